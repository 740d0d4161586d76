package repaired

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestRatios(t *testing.T) {
	for k, want := range map[int]*big.Rat{1: big.NewRat(1601, 1000), 2: big.NewRat(34641, 10000)} {
		if got := ForSample(1).Ratio(k); got.Cmp(want) != 0 {
			t.Errorf("one draw at k = %d gives %v, want %v", k, got, want)
		}
	}
	for k := 1; k <= 6; k++ {
		for _, epsilon := range []float64{0.999, 0.5, 0.5 - 1e-12, 1.0 / 3, 0.2, 0.017} {
			p, ok := ForEpsilon(k, epsilon)
			if ratio, _ := p.Ratio(k).Float64(); !ok || ratio > 1+0.94*epsilon {
				t.Errorf("ε = %v at k = %d gives %+v, with the ratio %v", epsilon, k, p, ratio)
			}
		}
	}
}

func TestMultisets(t *testing.T) {
	var got []string
	for chosen := range multisets(2, []int{1, 4, 5}) {
		got = append(got, fmt.Sprint(chosen))
	}
	if want := []string{"[1 1]", "[1 4]", "[1 5]", "[4 4]", "[4 5]", "[5 5]"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLikelyGuessesAreAmongAllGuesses(t *testing.T) {
	rng := papertest.Rand(1)
	papertest.ForAll(t, 60, 6, anyMetric, func(in *spec.Instance) error {
		s, listed := newSearch(in, ForSample(2)), map[string]bool{}
		for c := range s.sketches(in.N()) {
			listed[fmt.Sprint(c)] = true
		}
		labels := make([]int, in.N())
		for v := range labels {
			labels[v] = rng.IntN(len(s.guess)+1) - 1
		}
		for _, o := range testkit.Must(s.outlines(t.Context(), labels)) {
			if c := o.draw(rng, s.Draws); !listed[fmt.Sprint(c)] {
				return fmt.Errorf("%v gives %+v, which is not listed", labels, c)
			}
		}
		return nil
	})
}

func TestEveryClusteringGivesTheOptimum(t *testing.T) {
	papertest.ForAll(t, 200, 7, anyMetric, func(in *spec.Instance) error {
		s := newSearch(in, ForSample(1))
		err := s.TryEveryClustering(t.Context())
		if optimum, _ := testkit.Optimum(in); err == nil && (s.BestCost != optimum || testkit.Must(in.Cost(s.Best)) != optimum) {
			err = fmt.Errorf("%v at %d, but the optimum is %d", s.Best, s.BestCost, optimum)
		}
		return err
	})
}
