// Package scheme holds what UC, BC and Al share: their conditions, and a
// cluster that is grown one object at a time and scored by its true cost.
package scheme

import (
	"cmp"
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/spec"
)

// maxPenaltyValues is the "constant" of Remark 4.13.
const maxPenaltyValues = 8

// Search remembers the cheapest cluster that it has been offered, starting
// from the empty one.
type Search struct {
	In *spec.Instance
	*Rows
	// Class numbers each object's penalty among the distinct values, and
	// ClassSizes counts the objects with each: the sets D_i of Remark 4.13.
	Class, ClassSizes []int

	best     []bool
	bestCost int64
}

// New checks the conditions of section 4, other than the metric.
func New(algorithm string, in *spec.Instance) (*Search, error) {
	if err := condition.OneCluster(algorithm, in); err != nil {
		return nil, err
	}
	values := slices.Compact(slices.Sorted(slices.Values(in.Penalties())))
	if len(values) > maxPenaltyValues {
		return nil, condition.Failed(algorithm, "needs equal penalties, or at most %d different values, but there are %d", maxPenaltyValues, len(values))
	}
	n := in.N()
	s := &Search{
		In: in, Class: make([]int, n), ClassSizes: make([]int, len(values)),
		best: make([]bool, n), Rows: NewRows(in),
	}
	for v := range n {
		s.Class[v], _ = slices.BinarySearch(values, in.Penalty(v))
		s.ClassSizes[s.Class[v]]++
		s.bestCost += in.Penalty(v)
	}
	return s, nil
}

// Run checks the metric, runs the algorithm, and returns the best cluster with
// no lower bound. If the context ends, it returns that error too.
func (s *Search) Run(ctx context.Context, algorithm string, run func() error) (*spec.Certificate, error) {
	err := condition.Metric(ctx, algorithm, s.In)
	if err == nil && s.In.N() > 0 {
		err = run()
	}
	if condition.Is(err) {
		return nil, err
	}
	labels := make([]int, len(s.best))
	for v, member := range s.best {
		if !member {
			labels[v] = spec.Outlier
		}
	}
	return &spec.Certificate{Instance: s.In.Hash(), Labels: labels, Cost: s.bestCost}, err
}

// ByClass splits objects by their penalty, keeping their order.
func (s *Search) ByClass(objects []int) [][]int {
	lists := make([][]int, len(s.ClassSizes))
	for _, v := range objects {
		lists[s.Class[v]] = append(lists[s.Class[v]], v)
	}
	return lists
}

// SortBy sorts objects by their key, and breaks ties by index.
func SortBy[K int64 | float64](objects []int, key []K) {
	slices.SortFunc(objects, func(u, v int) int { return cmp.Or(cmp.Compare(key[u], key[v]), u-v) })
}

// Everyone returns the objects 0 to n−1.
func Everyone(n int) []int {
	objects := make([]int, n)
	for v := range objects {
		objects[v] = v
	}
	return objects
}
