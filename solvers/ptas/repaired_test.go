package ptas_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/ptas"
	"github.com/minsum/minsum/spec"
)

func TestRepairedNamesWhatItRefuses(t *testing.T) {
	small := testkit.Plane(papertest.Rand(1), 8, 1, 0.5)
	for _, c := range []struct {
		in      *spec.Instance
		options ptas.Options
		want    string
	}{
		{small, ptas.Options{Epsilon: 1}, "needs an epsilon"},
		{small, ptas.Options{Epsilon: math.NaN()}, "needs an epsilon"},
		{small, ptas.Options{Epsilon: 1e-300}, "raise `epsilon`"},
		{small, ptas.Options{Epsilon: 0.5, Sample: 2}, "not both"},
		{small, ptas.Options{Sample: -1}, "a sample of 1 to"},
		{small, ptas.Options{Sample: 1 << 30}, "a sample of 1 to"},
		{small, ptas.Options{Guide: make([]int, 8)}, "only in the guided mode"},
		{testkit.Plane(papertest.Rand(1), 5000, 4000, 0.5), ptas.Options{Sample: 1}, "n·k"},
		{papertest.NonMetric(), ptas.Options{}, "triangle"},
	} {
		c.options.Mode = bc.Repaired
		if _, err := ptas.Solve(t.Context(), c.in, c.options); !errors.Is(err, spec.ErrCondition) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.options, err, c.want)
		}
	}
	if _, err := bc.Solve(t.Context(), small, bc.Options{Mode: bc.Repaired}); !errors.Is(err, spec.ErrCondition) {
		t.Errorf("bc in the repaired mode: got %v", err)
	}
}

func TestRepairedStopsAnywhereWithNoGuarantee(t *testing.T) {
	in := papertest.Line(2, []int64{0, 1, 5, 7}, []int64{3, 1, 4, 2})
	for _, o := range []ptas.Options{{Sample: 1}, {Epsilon: 0.5}} {
		papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) {
			c, guarantee, err := ptas.SolveRepaired(ctx, in, o)
			if (guarantee == nil) != (err != nil) {
				t.Errorf("got the guarantee %+v with the error %v", guarantee, err)
			}
			return c, err
		})
	}
}

func TestRepairedTriesEveryGuess(t *testing.T) {
	for _, c := range []struct {
		in    *spec.Instance
		ratio *big.Rat
	}{
		{testkit.Plane(papertest.Rand(1), 9, 1, 0.3), big.NewRat(1601, 1000)},
		{papertest.Line(2, []int64{0, 130, 900, 1100}, []int64{500, 90, 700, 0}), big.NewRat(34641, 10000)},
		{papertest.Line(9, []int64{0, 3}, []int64{5, 9}), big.NewRat(34641, 10000)},
	} {
		answer, guarantee, err := ptas.SolveRepaired(t.Context(), c.in, ptas.Options{Sample: 1})
		if optimum, _ := testkit.Optimum(c.in); err != nil || answer.Cost != optimum || guarantee.Guesses == 0 || guarantee.Ratio.Cmp(c.ratio) != 0 {
			t.Errorf("got %+v, %+v and %v; the optimum is %d", answer, guarantee, err, optimum)
		}
	}
}

func TestRepairedEpsilonFinishesOnFewObjects(t *testing.T) {
	in, best := papertest.PlantedClique(papertest.Rand(1), 22, 9, 0.5)
	c, guarantee, err := ptas.SolveRepaired(t.Context(), in, ptas.Options{})
	if err != nil || c.Cost != testkit.Must(in.Cost(best)) || guarantee.Guesses != 0 || guarantee.Ratio.Cmp(big.NewRat(6, 5)) > 0 {
		t.Errorf("got %+v, %+v and %v", c, guarantee, err)
	}
}

// The work suffices for under a thousandth of the guesses.
func TestRepairedTriesLikelyGuessesFirst(t *testing.T) {
	in, best := papertest.PlantedClique(papertest.Rand(1), 170, 70, 0.5)
	c, guarantee, err := ptas.SolveRepaired(t.Context(), in, ptas.Options{Sample: 1, MaxWork: 1e6})
	if optimum := testkit.Must(in.Cost(best)); err == nil || guarantee != nil || c.Cost > optimum+optimum/100 {
		t.Errorf("got the cost %d, %+v and %v; the optimum is %d", c.Cost, guarantee, err, optimum)
	}
}
