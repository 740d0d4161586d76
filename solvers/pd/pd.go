// Package pd is algorithm PD of Hassin and Or, "Min Sum Clustering with
// Penalties", section 3: a primal-dual 2-approximation for one cluster, with
// any weights and penalties, in O(n²) time and O(n) space.
package pd

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/spec"
)

// Solve finds a maximal solution z of the LP dual, and leaves out the objects
// whose penalty it uses up (Figure 1). The certificate holds z, and its lower
// bound is the value of z, which is at least half the cost (Claim 3.1).
//
// The error wraps [spec.ErrCondition] unless k is 1. If the context ends, Solve
// returns its error along with a certificate that leaves every object out and
// holds the dual so far, with PrimalDual unset.
func Solve(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	if err := condition.OneCluster("pd", in); err != nil {
		return nil, err
	}
	n := in.N()
	s := newScan(in)
	var err error
	weights := make([]int64, n)
	for i := range n {
		if err = ctx.Err(); err != nil {
			s.stopBefore(i)
			break
		}
		if s.slack[i] > 0 {
			in.Weights().Span(i, i+1, weights[i+1:])
			s.raiseRow(i, weights)
		}
	}

	c := &spec.Certificate{Instance: in.Hash(), Labels: make([]int, n), LowerBound: s.value, Dual: &s.dual, PrimalDual: err == nil}
	for i, slack := range s.slack {
		if slack == 0 || err != nil {
			c.Labels[i] = spec.Outlier
		}
	}
	c.Cost, _ = in.Cost(c.Labels) // labels of 0 and −1 cannot fail
	return c, err
}

// scan is a feasible dual that grows as the pairs are visited in order.
type scan struct {
	dual  spec.Dual
	slack []int64 // u(i): the part of each penalty that z has not used
	value int64
}

func newScan(in *spec.Instance) *scan {
	n := int64(in.N())
	s := &scan{dual: spec.Dual{FullUntil: make([]int64, n)}, slack: in.Penalties()}
	for i, slack := range s.slack {
		if slack > 0 {
			s.dual.FullUntil[i] = n * n
		}
	}
	return s
}

func (s *scan) position(i, j int) int64 { return int64(i)*int64(len(s.slack)) + int64(j) }

// raiseRow sets z(i,j) = min(u(i), u(j), w(i,j)) for each j > i in turn. That
// is the full weight until an end becomes tight, so at most n pairs are listed.
func (s *scan) raiseRow(i int, weights []int64) {
	slack, own := s.slack[:len(weights)], s.slack[i]
	for j := i + 1; j < len(weights) && own > 0; j++ {
		if slack[j] == 0 {
			continue
		}
		z := min(own, slack[j], weights[j])
		own -= z
		slack[j] -= z
		if own == 0 {
			s.dual.FullUntil[i] = s.position(i, j)
		}
		if slack[j] == 0 {
			s.dual.FullUntil[j] = s.position(i, j)
		}
		if own == 0 || slack[j] == 0 {
			s.dual.Pairs = append(s.dual.Pairs, spec.DualPair{I: i, J: j, Halves: 2 * z})
		}
	}
	s.value += slack[i] - own
	slack[i] = own
}

// stopBefore leaves z at 0 from the given row on.
func (s *scan) stopBefore(row int) {
	for i, until := range s.dual.FullUntil {
		s.dual.FullUntil[i] = min(until, s.position(row, 0))
	}
}
