package bc

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/scheme"
)

const (
	// budgetedCounts is the most vectors (l_1..l_r) that Budgeted tries in full.
	budgetedCounts = 32
	// budgetedShares is the number of vectors that it tries otherwise.
	budgetedShares = 8
)

// hybrid is one random partition of C±ε into V_1..V_r, from which the cluster
// is grown one part at a time.
type hybrid struct {
	*search
	start   *scheme.Cluster // C−ε
	pieces  [][]int         // the parts that are not empty
	pending []float64       // ê_v − w(v,C−ε): the expected distance to what is yet to join
	key     []float64       // c̄(v)
}

func (s *search) partition(start *scheme.Cluster, unsure []int, e *estimates, scale float64) *hybrid {
	n := s.In.N()
	h := &hybrid{search: s, start: start, pieces: make([][]int, min(s.parts, len(unsure))), pending: make([]float64, n), key: make([]float64, n)}
	for t, index := range s.rng.Perm(len(unsure)) {
		v := unsure[index]
		h.pieces[t%s.parts] = append(h.pieces[t%s.parts], v)
		h.pending[v] = float64(scale*e.unscaled[v]) - float64(start.Distance[v])
	}
	return h
}

// rank orders part j, counted from 0, by c̄(v) with the cluster as it stands,
// in one list per penalty value.
func (h *hybrid) rank(c *scheme.Cluster, j int) [][]int {
	remaining := float64(h.parts-j) / float64(h.parts)
	part := slices.Clone(h.pieces[j])
	for _, v := range part {
		h.key[v] = float64(c.Distance[v]) + float64(remaining*h.pending[v])
	}
	scheme.SortBy(part, h.key)
	return h.ByClass(part)
}

// guessCounts tries the counts l_j. Where they are too many for the budget, it
// takes the same share of every part: the partition is random, so the optimum
// does much the same.
func (h *hybrid) guessCounts(ctx context.Context) error {
	if h.mode == Printed || h.counts() <= budgetedCounts {
		return h.growAll(ctx, h.start, 0)
	}
	for share := 1; share <= budgetedShares; share++ {
		var seen, taken int
		err := h.grow(ctx, func(list []int) int {
			seen += len(list)
			count := seen*share/budgetedShares - taken
			taken += count
			return count
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// counts returns the number of vectors of counts.
func (h *hybrid) counts() float64 {
	product := 1.0
	for _, part := range h.pieces {
		for _, list := range h.ByClass(part) {
			product *= float64(len(list) + 1)
		}
	}
	return product
}

// grow offers the cluster that takes from each ranked list its first count(list) objects.
func (h *hybrid) grow(ctx context.Context, count func(list []int) int) error {
	c := h.start.Clone()
	for j := range h.pieces {
		for _, list := range h.rank(c, j) {
			if err := c.Add(ctx, list[:count(list)]); err != nil {
				return err
			}
		}
	}
	c.Offer()
	return nil
}

// growAll does what grow does for every choice of counts, from part j on.
func (h *hybrid) growAll(ctx context.Context, c *scheme.Cluster, j int) error {
	if j == len(h.pieces) {
		c.Offer()
		return nil
	}
	return c.EachExtension(ctx, h.rank(c, j), func(grown *scheme.Cluster) error { return h.growAll(ctx, grown, j+1) })
}
