// Package star is the algorithm in section 4.1 of Hassin and Or, "Min Sum
// Clustering with Penalties": a 2-approximation for k clusters in a metric,
// with any penalties, in polynomial time for fixed k.
//
// A cluster S with centre v has the star cost |S|·w(v,S), which is at least
// w(S), and for the best v at most 2·w(S). Once the centres and sizes are
// chosen, the least star cost is a transportation problem. The paper solves one
// for every choice. This package skips the choices that a lower bound rules
// out, and so finds the same minimum; docs/algorithms.md has the proof.
package star

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/spec"
)

// Solve returns a clustering of least star cost, with its centres. Its cost is
// at most twice the optimum (Claim 4.14). The certificate has no lower bound.
//
// The error wraps [spec.ErrCondition] unless the weights are a metric and
// n × k is at most 2²⁴. If the context ends, Solve returns its error along with
// the best clustering so far, which has no guarantee, and so no Star.
func Solve(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	if err := condition.Plain("star", in); err != nil {
		return nil, err
	}
	if n, k := in.N(), in.K(); k < n && n > maxCells/k {
		return nil, condition.Failed("star", "needs n × k to be at most %d, but n is %d and k is %d", maxCells, n, k)
	}
	err := condition.Metric(ctx, "star", in)
	if condition.Is(err) {
		return nil, err
	}
	s := newSearch(in)
	switch {
	case in.N() <= in.K():
		s.useSingletons()
	case err == nil:
		err = s.run(ctx)
	}

	c := &spec.Certificate{Instance: in.Hash(), Labels: spec.Renumber(s.best.labels)}
	c.Cost, _ = in.Cost(c.Labels) // at most k clusters, so it cannot fail
	if err != nil {
		return c, err
	}
	c.Star = &spec.Star{Centres: []int{}, Cost: s.best.cost / s.unit}
	for u, label := range c.Labels {
		if label == len(c.Star.Centres) {
			c.Star.Centres = append(c.Star.Centres, s.best.stars[s.best.labels[u]].centre)
		}
	}
	return c, nil
}

// star is the choice made for one cluster.
type star struct{ centre, size int }

// solution assigns each object to one of the stars, or leaves it out.
type solution struct {
	stars  []star
	labels []int
	cost   int64
}

// search works in amounts multiplied by unit, so that integer prices can stand
// for fractions.
type search struct {
	n, k      int
	unit      int64
	weights   *spec.Weights
	penalties []int64
	best      solution
	transport transport
}

const (
	// maxCells limits the table of a transportation problem to 128 MB.
	maxCells = 1 << 24
	maxUnit  = 1 << 10
	// tabulatedObjects is the size up to which spec.Formula keeps its values.
	tabulatedObjects = 2048
)

func newSearch(in *spec.Instance) *search {
	n := in.N()
	s := &search{n: n, k: min(in.K(), n), unit: 1, weights: in.Weights(), penalties: in.Penalties()}
	s.best.labels = slices.Repeat([]int{spec.Outlier}, n)
	for _, penalty := range s.penalties {
		s.best.cost += penalty
	}
	if n <= tabulatedObjects {
		unit := min(maxUnit, spec.MaxTotal/max(1, s.best.cost+s.weights.Total()))
		if scaled, err := spec.Formula(n, func(i, j int) int64 { return unit * in.Weight(i, j) }); err == nil {
			s.unit, s.weights = unit, scaled
		}
	}
	s.best.cost *= s.unit
	for u := range s.penalties {
		s.penalties[u] *= s.unit
	}
	return s
}

func (s *search) useSingletons() {
	s.best.cost = 0
	for u := range s.best.labels {
		s.best.stars = append(s.best.stars, star{centre: u, size: 1})
		s.best.labels[u] = u
	}
}

// target is the most that an improvement on the best solution can cost.
func (s *search) target() int64 { return s.best.cost - s.unit }

func (s *search) run(ctx context.Context) error {
	if s.k == 1 {
		// At prices equal to the penalties, the bound is exact for one star.
		cheapest, err := s.cheapestStars(ctx, s.penalties)
		// The best star so far is worth filling even if the context has ended.
		s.try(context.WithoutCancel(ctx), starsOf(cheapest))
		return err
	}
	if err := s.seed(ctx); err != nil {
		return err
	}
	prices, err := s.choosePrices(ctx)
	if err != nil {
		return err
	}
	return s.enumerate(ctx, prices)
}
