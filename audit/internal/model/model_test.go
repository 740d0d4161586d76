package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/internal/testkit"
)

func TestOptimaAgreeWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	spaces := []*Space{TwoHalves(3), OneOut(5), Line([]int64{0, 4, -3}, []int{3, 2, 2}, 9).WithPenalties(9, 2, 20)}
	for range 100 {
		spaces = append(spaces, Random(rng, 1+rng.IntN(6)))
	}
	for _, s := range spaces {
		for k := 1; k <= 3; k++ {
			in := testkit.Must(s.Instance(k))
			want, _ := testkit.Optimum(in)
			if got := s.OptimumOf(k); got != want {
				t.Errorf("%v, k = %d: got %d, want %d", s, k, got, want)
			}
			if err := in.Weights().CheckMetric(t.Context()); err != nil {
				t.Errorf("%v: %v", s, err)
			}
		}
		if cluster, cost := s.Optimum(); cost != s.OptimumOf(1) || s.Cost(cluster) != cost {
			t.Errorf("%v: %v costs %d, want %d", s, cluster, cost, s.OptimumOf(1))
		}
	}
}

// eachSample visits every sequence of draws from a set, with its probability.
func eachSample(s *Space, set []int, size int, visit func(draws []int, chance exact.Number)) {
	if size == 0 {
		visit(make([]int, s.N()), exact.Int(1))
		return
	}
	eachSample(s, set, size-1, func(draws []int, chance exact.Number) {
		for _, u := range set {
			draws[u]++
			visit(draws, chance.Times(exact.Frac(s.Degree(u), s.Degree(set...))))
			draws[u]--
		}
	})
}

// The refutation of Lemma 4.6 rests on Estimator.
func TestEstimatorAgreesWithEverySample(t *testing.T) {
	for _, c := range []struct {
		s   *Space
		set []int
	}{{OneOut(7), []int{0, 6}}, {Line([]int64{0, 2, 7}, []int{2, 1, 2}, 1), []int{0, 1, 2, 4}}} {
		const size = 5
		v, got := c.s.N()-1, c.s.Estimator(c.s.N()-1, c.set, size)
		var want exact.Distribution
		eachSample(c.s, c.set, size, func(draws []int, chance exact.Number) {
			want = want.With(c.s.Estimates(c.set, draws, exact.Int(c.s.Degree(c.set...)))[v], chance)
		})
		for _, outcome := range want {
			if chance := got.Within(outcome.Value, exact.Number{}); chance.Cmp(outcome.Weight) != 0 {
				t.Errorf("%v: the estimate %v has chance %v, want %v", c.s, outcome.Value, chance, outcome.Weight)
			}
		}
		if truth := exact.Int(c.s.From(v, c.set)); got.Expectation().Cmp(truth) != 0 {
			t.Errorf("%v: the mean is %v, want %v", c.s, got.Expectation(), truth)
		}
	}
}

func TestDistinctAtLeastAgreesWithEverySample(t *testing.T) {
	const size = 4
	for _, n := range []int{3, 6} {
		s := OneOut(n)
		for distinct := range size + 2 {
			var want exact.Number
			eachSample(s, s.All(), size, func(draws []int, chance exact.Number) {
				if len(Without(draws, []int{0})) >= distinct {
					want = want.Plus(chance)
				}
			})
			if got := DistinctAtLeast(n, size, distinct); got.Cmp(want) != 0 {
				t.Errorf("%d distinct of %d points: got %v, want %v", distinct, n, got, want)
			}
		}
	}
}

func TestSampleFollowsTheDegrees(t *testing.T) {
	const size = 100_000
	s, set := OneOut(5), []int{0, 2, 4}
	draws := s.Sample(rand.New(rand.NewPCG(1, 2)), set, size)
	for u, sixths := range []float64{1, 0, 1, 0, 4} {
		if math.Abs(float64(draws[u])/size-sixths/6) > 0.01*sixths {
			t.Errorf("point %d was drawn %d times, want about %v/6 of %d", u, draws[u], sixths, size)
		}
	}
}

func TestEachPartitionVisitsEachOnce(t *testing.T) {
	visits, seen := 0, map[string]bool{}
	EachPartition(3, 2, func(partOf []int) { visits, seen[fmt.Sprint(partOf)] = visits+1, true })
	if visits != 90 || len(seen) != 90 {
		t.Errorf("%d visits to %d partitions, want 6!/2³ = 90", visits, len(seen))
	}
}

func TestBCKeepsItsSampleOnlyAsPrinted(t *testing.T) {
	s, optimal := Listed(5, []int64{2, 2, 1, 1, 2, 1, 1, 3, 1, 2}, 3), []int{0, 1, 4}
	for asPrinted, size := range map[bool]int{true: 4, false: 3} {
		run := StartBC(s, optimal, 2, s.Once(optimal), RoundDown(s.Degree(optimal...), 2))
		cluster := run.Finish([][]int{{0, 2}, {1, 3}}, asPrinted)
		if len(cluster) != size || !slices.Equal(run.Hybrid(0), optimal) || !slices.Equal(run.Hybrid(2), cluster) {
			t.Errorf("as printed %v: the hybrids go from %v to %v, and the cluster is %v", asPrinted, run.Hybrid(0), run.Hybrid(2), cluster)
		}
	}
}
