package spec_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/shortest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// CheckMetric takes points on trust, so they are copied to a table here.
func TestRoundedDistancesAreMetrics(t *testing.T) {
	var grid [][]int64
	for i := range int64(49) {
		grid = append(grid, []int64{i / 7, i % 7})
	}
	for _, distance := range distances {
		table := testkit.Must(spec.Formula(len(grid), testkit.Must(spec.Points(grid, distance)).At))
		if err := table.CheckMetric(t.Context()); err != nil {
			t.Errorf("%s: %v", distance, err)
		}
	}
}

func TestClosureChangesExactlyTheNonMetrics(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 300 {
		w := testkit.Random(rng, rng.IntN(7), 1).Weights()
		closed := testkit.Must(shortest.Paths(t.Context(), w))
		if err := closed.CheckMetric(t.Context()); err != nil {
			t.Fatal(err)
		}
		e, broken := errors.AsType[*spec.TriangleError](w.CheckMetric(t.Context()))
		if broken != (closed.Total() < w.Total()) {
			t.Fatalf("the total goes from %d to %d, and the violation is %v", w.Total(), closed.Total(), e)
		}
		if broken && (e.Direct != w.At(e.I, e.J) || e.Detour != w.At(e.I, e.Via)+w.At(e.Via, e.J) || e.Detour >= e.Direct) {
			t.Fatalf("not a violation: %v", e)
		}
	}
}

func TestMetricWorkCanBeStopped(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	w := testkit.Must(spec.Formula(3, constant(1)))
	for _, err := range []error{w.CheckMetric(ctx), errorOf(shortest.Paths(ctx, w))} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
