package lp

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/spec"
)

const (
	// maxDense is the most objects that may all have weights to each other.
	maxDense = 6000
	// maxArcs limits the flow, which takes 16 bytes for each ordered pair that it lists.
	maxArcs = maxDense * maxDense
)

// neighbours lists for each object, in order, those to which its weight may be above 0.
type neighbours [][]int32

// findNeighbours lets the objects that have few weights of 0 share one list of all.
func findNeighbours(ctx context.Context, w *spec.Weights) (neighbours, error) {
	n := w.N()
	near, all, row := make(neighbours, n), make([]int32, n), make([]int64, n)
	for j := range all {
		all[j] = int32(j)
	}
	var found []int32
	for i, arcs := 0, 0; i < n; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		w.Span(i, 0, row)
		found = found[:0]
		for j, weight := range row {
			if weight > 0 {
				found = append(found, int32(j))
			}
		}
		if arcs += len(found); arcs > maxArcs {
			return nil, condition.Failed("lp", "takes at most %d objects, or more with at most %d weights above 0, but there are %d objects with more: pd has the same ratio at any size", maxDense, maxArcs/2, n)
		}
		// A list of its own adds a quarter to the bytes of each arc.
		if near[i] = all; 5*len(found) < 4*n {
			near[i] = slices.Clone(found)
		}
	}
	return near, nil
}

// place returns how many of i's neighbours come before j.
func (near neighbours) place(i, j int) int {
	if len(near[i]) == len(near) {
		return j
	}
	t, _ := slices.BinarySearch(near[i], int32(j))
	return t
}

// weights returns those from i to its neighbours.
func (near neighbours) weights(w *spec.Weights, i int) []int64 {
	row := make([]int64, len(near[i]))
	if len(row) == len(near) {
		w.Span(i, 0, row)
		return row
	}
	for t, j := range near[i] {
		row[t] = w.At(i, int(j))
	}
	return row
}
