package repaired

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func newSearch(in *spec.Instance, p Parameters) *Search { return New(in, p, math.Inf(1)) }

func whole(x int64) *big.Rat { return big.NewRat(x, 1) }

// estimateOf returns the current guess's e_j(v).
func (s *Search) estimateOf(j, v int) *big.Rat {
	e := s.guess[j].estimate[v]
	value := new(big.Rat).SetUint64(e.whole)
	return value.Sub(value, whole(lift)).Add(value, big.NewRat(e.part, s.scale()))
}

// value returns the objective g at the point where v has the share x[j][v]/below
// in cluster j, or nil if that is not feasible.
func (s *Search) value(x [][]int64, below int64) *big.Rat {
	s.findCandidates()
	g := new(big.Rat)
	for v := range s.in.N() {
		left := below
		for j := range x {
			if left -= x[j][v]; !slices.Contains(s.open[v], j) {
				if x[j][v] != 0 {
					return nil
				}
				continue
			}
			e, excess := s.estimateOf(j, v), new(big.Rat)
			for u, share := range x[j] {
				excess.Add(excess, new(big.Rat).Mul(whole(s.in.Weight(u, v)), big.NewRat(share, below)))
			}
			if excess.Sub(excess, e).Sign() < 0 {
				excess.SetInt64(0)
			}
			e.Mul(e, big.NewRat(x[j][v], below)).Add(e, excess)
			g.Add(g, e.Quo(e, whole(2)))
		}
		g.Add(g, new(big.Rat).Mul(whole(s.in.Penalty(v)), big.NewRat(left, below)))
	}
	return g
}

func pointOf(labels []int, k int) [][]int64 {
	x := make([][]int64, k)
	for j := range x {
		x[j] = make([]int64, len(labels))
	}
	for v, j := range labels {
		if j != spec.Outlier {
			x[j][v] = 1
		}
	}
	return x
}

// somePoint returns a feasible point, in sixths.
func (s *Search) somePoint(rng *rand.Rand) [][]int64 {
	s.findCandidates()
	x := pointOf(slices.Repeat([]int{spec.Outlier}, s.in.N()), len(s.guess))
	for v, open := range s.open {
		for range 6 {
			if at := rng.IntN(len(open) + 1); at < len(open) {
				x[open[at]][v]++
			}
		}
	}
	return x
}

// answer returns the first of the cheapest clusterings of the descent.
func (s *Search) answer(ctx context.Context) (labels []int, cost int64) {
	err := s.descend(ctx, func() {
		if labels == nil || s.cost < cost {
			labels, cost = append([]int{}, s.labels...), s.cost
		}
	})
	return labels, testkit.Must(cost, err)
}

// rightValue returns the least value of an optimum over the guesses that are
// right about it, taking each sketch from those that the search enumerates.
func rightValue(ctx context.Context, s *Search, best []int) (least *big.Rat, err error) {
	outlines := testkit.Must(s.outlines(ctx, best))
	var from func(j int)
	from = func(j int) {
		if j == len(outlines) {
			if g := s.value(pointOf(best, j), 1); g == nil {
				err = fmt.Errorf("the optimum %v is not feasible at a right guess", best)
			} else if least == nil || g.Cmp(least) < 0 {
				least = g
			}
			return
		}
		o := outlines[j]
		for c := range s.sketches(o.population) {
			outside := slices.ContainsFunc(c.sample, func(u int) bool { return best[u] != j })
			if c.centre == o.centre && c.population == o.population && c.spread == o.spread && !outside {
				testkit.Must(0, s.setSketch(ctx, j, c))
				from(j + 1)
			}
		}
	}
	if from(0); least == nil && err == nil {
		err = fmt.Errorf("no guess is right about %v", best)
	}
	return least, err
}

func anyMetric(rng *rand.Rand, n int) *spec.Instance { return papertest.Metric(rng, n, 1+rng.IntN(3)) }

// The final cost would say little, as almost any guess solves so small a case.
func TestValueAtTheRightGuessIsWithinTheRatio(t *testing.T) {
	for _, p := range []Parameters{ForSample(1), ForSample(2), {Draws: 4, Steps: 30}, {Draws: 1, Steps: 1}} {
		papertest.ForAll(t, 150, 8-p.Draws/2, anyMetric, func(in *spec.Instance) error {
			optimum, best := testkit.Optimum(in)
			g, err := rightValue(t.Context(), newSearch(in, p), best)
			ratio := p.Ratio(Clusters(in))
			if err == nil && (g.Cmp(whole(optimum)) < 0 || g.Cmp(ratio.Mul(ratio, whole(optimum))) > 0) {
				err = fmt.Errorf("with %+v the value is %v, and the optimum %d", p, g, optimum)
			}
			return err
		})
	}
}

// One cluster has the most room to reach its ratio. With a hub and two spokes,
// the value is far above the optimum at one draw, and equal to it at two.
func TestValueFallsAsTheSampleGrows(t *testing.T) {
	in := papertest.Line(1, []int64{0, -5, 5}, []int64{100, 100, 100})
	for draws, want := range map[int]*big.Rat{1: whole(25), 2: whole(20)} {
		if g := testkit.Must(rightValue(t.Context(), newSearch(in, ForSample(draws)), []int{0, 0, 0})); g.Cmp(want) != 0 {
			t.Errorf("with %d draws the value is %v, want %v", draws, g, want)
		}
	}
}

// someGuesses visits about so many of the guesses, at random.
func someGuesses(ctx context.Context, s *Search, rng *rand.Rand, count int, visit func()) {
	var all []sketch
	for c := range s.sketches(s.in.N()) {
		c.sample = slices.Clone(c.sample)
		all = append(all, c)
	}
	for range count {
		room := s.in.N()
		for j := range s.guess {
			c := all[rng.IntN(len(all))]
			if c.population > room {
				c = sketch{}
			}
			room -= c.population
			testkit.Must(0, s.setSketch(ctx, j, c))
		}
		visit()
	}
}

func TestDescentCostsNoMoreThanAnyPoint(t *testing.T) {
	rng := papertest.Rand(1)
	papertest.ForAll(t, 100, 6, anyMetric, func(in *spec.Instance) (err error) {
		s := newSearch(in, ForSample(1+rng.IntN(2)))
		_, best := testkit.Optimum(in)
		someGuesses(t.Context(), s, rng, 20, func() {
			labels, cost := s.answer(t.Context())
			if recounted := testkit.Must(in.Cost(labels)); recounted != cost {
				err = fmt.Errorf("%v costs %d, not %d", labels, recounted, cost)
			}
			k := len(s.guess)
			for _, g := range []*big.Rat{s.value(s.somePoint(rng), 6), s.value(pointOf(best, k), 1), s.value(pointOf(labels, k), 1)} {
				if g != nil && g.Cmp(whole(cost)) < 0 {
					err = fmt.Errorf("the descent ends at %d, but a point has the value %v", cost, g)
				}
			}
		})
		return err
	})
}

func TestEstimatesMatchTheirFormula(t *testing.T) {
	rng := papertest.Rand(1)
	check := func(in *spec.Instance) (err error) {
		s := newSearch(in, ForSample(1+rng.IntN(3)))
		someGuesses(t.Context(), s, rng, 20, func() {
			c := s.guess[0]
			for v := range in.N() {
				want := new(big.Rat).Mul(whole(int64(c.population)), whole(in.Weight(v, c.centre)))
				for _, u := range c.sample {
					slope := big.NewInt(in.Weight(v, u) - in.Weight(v, c.centre))
					slope.Mul(slope, big.NewInt(s.resolution())).Div(slope, big.NewInt(in.Weight(c.centre, u)))
					want.Add(want, new(big.Rat).SetFrac(slope.Mul(slope, big.NewInt(c.spread)), big.NewInt(s.scale())))
				}
				if got := s.estimateOf(0, v); got.Cmp(want) != 0 {
					err = fmt.Errorf("%+v estimates %v for %d, want %v", c.sketch, got, v, want)
				}
			}
		})
		return err
	}
	papertest.ForAll(t, 100, 5, anyMetric, check)
	for _, far := range [][]int64{{0, spec.MaxTotal / 2}, {0, 1, spec.MaxTotal / 5}} {
		if err := check(papertest.Line(1, far, spec.Uniform(len(far), spec.MaxTotal/8))); err != nil {
			t.Error(err)
		}
	}
}
