package fuzz

import (
	"fmt"
	"math/bits"

	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

// Optimum returns the least cost of an instance, and a clustering of that cost.
// It works over all subsets, in O(2ⁿ) time for k = 1 and O(k·3ⁿ) otherwise, and
// shares no code with the solvers or the checker. It refuses more than
// [MaxObjects] objects, with an error that wraps [reductions.ErrTooLarge].
// If nothing obeys the rules, the error is [ErrInfeasible].
func Optimum(in *spec.Instance) (cost int64, labels []int, err error) {
	n := in.N()
	if n > MaxObjects {
		return 0, nil, fmt.Errorf("the exact optimum of %d objects is %w: the limit is %d", n, reductions.ErrTooLarge, MaxObjects)
	}
	s := newSubsets(in)
	if in.Rules().Forbids() {
		return s.ruledOptimum()
	}
	clusters, everyone := min(in.K(), n), 1<<n-1
	for allowed := 1; allowed <= clusters; allowed++ {
		s.least = append(s.least, make([]int64, 1<<n))
		// With every cluster still free, only the first few objects can remain.
		for set := 1; set <= everyone; set++ {
			if allowed == clusters {
				set = 1<<bits.Len(uint(set)) - 1
			}
			s.least[allowed][set], _ = s.placeLast(allowed, set)
		}
	}
	labels = make([]int, n)
	for set, allowed := everyone, clusters; set != 0; {
		_, cluster := s.placeLast(allowed, set)
		if cluster == 0 {
			labels[last(set)] = spec.Outlier
			set ^= 1 << last(set)
			continue
		}
		allowed--
		set ^= cluster
		for ; cluster != 0; cluster ^= 1 << last(cluster) {
			labels[last(cluster)] = allowed
		}
	}
	return s.least[clusters][everyone], spec.Renumber(labels), nil
}

// subsets holds tables indexed by sets of objects, written as bit masks.
type subsets struct {
	in       *spec.Instance
	together []int64   // the cost of the set as one cluster
	least    [][]int64 // its least cost with 0, 1, … clusters allowed
}

func last(set int) int { return bits.Len(uint(set)) - 1 }

func newSubsets(in *spec.Instance) *subsets {
	together, leftOut := make([]int64, 1<<in.N()), make([]int64, 1<<in.N())
	for i := range in.N() {
		// First the weights from i to each set of earlier objects.
		withI := together[1<<i : 2<<i]
		for j := range i {
			weight := in.Weight(i, j)
			for set := range 1 << j {
				withI[1<<j|set] = withI[set] + weight
			}
		}
		for set := range withI {
			withI[set] += together[set]
			leftOut[1<<i|set] = leftOut[set] + in.Penalty(i)
		}
	}
	return &subsets{in: in, together: together, least: [][]int64{leftOut}}
}

// placeLast returns the least cost of a set, and the cluster that its last
// object then has, which is empty if it is left out.
func (s *subsets) placeLast(allowed, set int) (cost int64, cluster int) {
	object := 1 << last(set)
	others := set ^ object
	cost = s.in.Penalty(last(set)) + s.least[allowed][others]
	if allowed == 0 {
		return cost, 0
	}
	fewer := s.least[allowed-1]
	for company := others; ; company = (company - 1) & others {
		if total := s.together[company|object] + fewer[others^company]; total < cost {
			cost, cluster = total, company|object
		}
		if company == 0 {
			return cost, cluster
		}
	}
}
