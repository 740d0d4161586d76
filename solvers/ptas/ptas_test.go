package ptas

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/solvers/uc"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func TestSmallCasesMatchEnumeration(t *testing.T) {
	papertest.ForAll(t, 400, 11, papertest.FewPenalties, func(in *spec.Instance) error {
		for limit := range in.N() + 1 {
			want := int64(math.MaxInt64)
			testkit.EachClustering(in, func(labels []int, cost int64) {
				if members := papertest.Members(labels); min(members, in.N()-members) <= limit {
					want = min(want, cost)
				}
			})
			s := testkit.Must(scheme.New("ptas", in))
			c := testkit.Must(s.Run(t.Context(), "ptas", func() error { return offerSmallCases(t.Context(), s, limit) }))
			if cost := testkit.Must(in.Cost(c.Labels)); cost != want || c.Cost != want {
				return fmt.Errorf("limit %d: cost %d, reported as %d, want %d", limit, cost, c.Cost, want)
			}
		}
		return nil
	})
}

func TestEveryModeIsOptimalWhenAllCasesAreSmall(t *testing.T) {
	papertest.ForAll(t, 100, 6, papertest.FewPenalties, func(in *spec.Instance) error {
		optimum, labels := testkit.Optimum(in)
		for _, o := range []Options{{}, {Mode: bc.Printed}, {Mode: bc.Guided, Guide: labels}} {
			c := testkit.Must(Solve(t.Context(), in, o))
			if err := verify.Check(t.Context(), in, c); err != nil || c.Cost != optimum {
				return fmt.Errorf("%+v: cost %d, optimum %d (%w)", o, c.Cost, optimum, err)
			}
		}
		return nil
	})
}

func TestTakesTheBetterOfUCAndBC(t *testing.T) {
	var wins [2]int
	plane := testkit.Plane(papertest.Rand(1), 120, 1, 0.5)
	planted, optimum := papertest.PlantedClique(papertest.Rand(1), 120, 60, 0.8)
	for in, o := range map[*spec.Instance]Options{
		planted: {Mode: bc.Guided, Guide: optimum},
		plane:   {Mode: bc.Guided, Guide: slices.Repeat([]int{0, spec.Outlier}, 60)},
	} {
		ball := testkit.Must(uc.Solve(t.Context(), in, uc.Options{})).Cost
		sampled := testkit.Must(bc.Solve(t.Context(), in, bc.Options{Mode: o.Mode, Guide: o.Guide, Runs: 7})).Cost
		if cost := testkit.Must(Solve(t.Context(), in, o)).Cost; cost != min(ball, sampled) {
			t.Errorf("cost %d, UC's %d, BC's %d", cost, ball, sampled)
		}
		if ball != sampled {
			wins[slices.Index([]int64{ball, sampled}, min(ball, sampled))]++
		}
	}
	if wins != [2]int{1, 1} {
		t.Errorf("UC and BC won %v times, want once each", wins)
	}
}

func TestBudgetedFitsEightPenaltyValues(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 200, 1, 0.3)
	penalties := in.Penalties()
	for v := range penalties {
		penalties[v] += penalties[v] * int64(v%8) / 20
	}
	in = papertest.WithPenalties(in, penalties)
	if err := verify.Check(t.Context(), in, testkit.Must(Solve(t.Context(), in, Options{}))); err != nil {
		t.Fatal(err)
	}
	if _, err := Solve(t.Context(), in, Options{Mode: bc.Guided, Guide: make([]int, 200)}); !errors.Is(err, spec.ErrCondition) {
		t.Fatalf("the guided mode, which runs UC in full, gave %v", err)
	}
}

func TestRepetitions(t *testing.T) {
	// At ε = 1/10, five runs all fail with chance 0.128, and six with 0.085.
	if runs, err := repetitions(10, 0.1); runs != 6 || err != nil {
		t.Errorf("got %d, %v", runs, err)
	}
	for _, failure := range []float64{-1, 1, math.NaN()} {
		if _, err := repetitions(10, failure); !errors.Is(err, spec.ErrCondition) {
			t.Errorf("a chance of %g gave %v", failure, err)
		}
	}
}

func TestStopsAnywhere(t *testing.T) {
	in, optimum := papertest.AUnionB(3)
	for _, o := range []Options{{}, {Mode: bc.Guided, Guide: optimum}} {
		papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) { return Solve(ctx, in, o) })
	}
}

func budgeted(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	return Solve(ctx, in, Options{})
}

func BenchmarkBudgeted1000(b *testing.B) { papertest.Benchmark(b, 1000, 1, 1, budgeted) }

func BenchmarkBudgeted1000ThreePenalties(b *testing.B) { papertest.Benchmark(b, 1000, 1, 3, budgeted) }
