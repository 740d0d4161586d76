// Package bc is algorithm BC of Hassin and Or, "Min Sum Clustering with
// Penalties", Figure 4: metric sampling and hybrid partition, for one cluster
// in a metric. It is the part of the approximation scheme for instances where
// both the cluster and the outliers are a large share.
//
// It departs from the figure where that misreports its own cost. Every
// candidate is scored by its true cost; the sample keeps its multiplicities and
// is not added to the cluster; and the size l is not guessed apart from the l_j.
package bc

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// Solve returns the cheapest cluster that any guess leads to, or the empty one.
// The certificate has no lower bound. No ratio is promised in any mode, as the
// proof of Theorem 4.11 has gaps.
//
// The error wraps [spec.ErrCondition] unless k is 1, the weights are a metric,
// the penalties take at most 8 values and do not mix zero with others, and the
// options are valid. If the context ends, Solve returns its error along with
// the best cluster so far.
func Solve(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	s, err := newSearch(in, o)
	if err != nil {
		return nil, err
	}
	if work, limit := s.printedWork(), scheme.Limit(o.MaxWork); s.mode == Printed && work > limit {
		return nil, condition.Failed("bc", "as printed draws a sample of %.0f and needs up to %v, past the limit of %v: use the budgeted mode", s.draws, work, limit)
	}
	s.rng = rand.New(rand.NewPCG(o.Seed, 0))
	return s.Run(ctx, "bc", func() error { return s.run(ctx) })
}

// search holds the parameters of BC, and through [scheme.Search] its best cluster.
type search struct {
	*scheme.Search
	mode    Mode
	guide   []int
	runs    int
	parts   int // r
	epsilon float64
	draws   float64 // |T|
	rng     *rand.Rand

	degree []int64 // d_u = w(u,V)
	total  int64   // D_V = 2·w(V)
}

func (s *search) run(ctx context.Context) error {
	all := s.Empty()
	if err := all.Add(ctx, scheme.Everyone(s.In.N())); err != nil {
		return err
	}
	s.degree = all.Distance
	for _, degree := range s.degree {
		s.total += degree
	}
	if s.total == 0 || s.In.Penalty(0) == 0 {
		// No estimate is defined, but V or the empty cluster costs nothing.
		all.Offer()
		return nil
	}
	guess := s.guessSubsets
	if s.mode == Guided {
		guess = s.followGuide
	}
	for range s.runs {
		if err := guess(ctx, metricSample(s.rng, s.degree, s.draws)); err != nil {
			return err
		}
	}
	return nil
}

// guessSubsets tries each non-empty subset of the sample as T* = T ∩ C*.
func (s *search) guessSubsets(ctx context.Context, sample []draw) error {
	var extend func(chosen, rest []draw) error
	extend = func(chosen, rest []draw) error {
		for t, next := range rest {
			subset := append(slices.Clip(chosen), next)
			if err := s.guessScales(ctx, s.estimate(subset)); err != nil {
				return err
			}
			if err := extend(subset, rest[t+1:]); err != nil {
				return err
			}
		}
		return nil
	}
	return extend(nil, sample)
}

// guessScales tries each D̂ = (1+ε)^j ≤ D_V. It goes downwards, so that C−ε only grows.
func (s *search) guessScales(ctx context.Context, e *estimates) error {
	// The figure's early return, for every l. The least D̂ has the largest C−ε,
	// whose prefixes include those of the others.
	sure, _ := s.split(e, 1)
	lists := [][]int{sure}
	if s.mode == Printed {
		lists = s.ByClass(sure)
	}
	if err := s.OfferPrefixes(ctx, lists); err != nil {
		return err
	}

	start, size := s.Empty(), 0
	for j := s.exponent(s.total); j >= 0; j-- {
		scale := math.Pow(1+s.epsilon, j)
		sure, unsure := s.split(e, scale)
		if len(unsure) == 0 {
			continue
		}
		if err := start.Add(ctx, sure[size:]); err != nil {
			return err
		}
		size = len(sure)
		if err := s.partition(start, unsure, e, scale).guessCounts(ctx); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// exponent returns the j with (1+ε)^j ≤ value < (1+ε)^(j+1).
func (s *search) exponent(value int64) float64 {
	return math.Floor(math.Log(float64(value)) / math.Log1p(s.epsilon))
}

// split returns C−ε and C±ε for the given D̂, in order of ê_v / p_v.
func (s *search) split(e *estimates, scale float64) (sure, unsure []int) {
	within := func(limit float64) int {
		return sort.Search(len(e.order), func(t int) bool { return scale*e.relative[e.order[t]] > limit })
	}
	low, high := within(1-s.epsilon), within(1+s.epsilon)
	return e.order[:low], e.order[low:high]
}
