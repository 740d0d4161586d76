package local

import (
	"context"
	"testing"
	"testing/synctest"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// On a fake clock, the sums are given up while there is still time left.
func TestTuningDoesNotUseUnfinishedSums(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		const n, penalty = tabulated + 1, 1000
		weights := testkit.Must(spec.Formula(n, func(i, j int) int64 {
			if j == i+1 {
				time.Sleep(time.Millisecond)
			}
			return 1
		}))
		in := testkit.Must(spec.New(weights, 1, spec.Uniform(n, penalty), 0))
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		got, labels, err := search{in: in}.tune(ctx, make([]int, n), 100, 1e9)
		if err != nil || got != penalty || countOutliers(labels) != 0 || ctx.Err() != nil {
			t.Errorf("got the penalty %d and %d outliers, with the errors %v and %v", got, countOutliers(labels), err, ctx.Err())
		}
	})
}

func TestAProposalOutsideItsBracketGoesToTheJump(t *testing.T) {
	low, high := tangent{penalty: 80, cost: 1000, outliers: 8}, tangent{penalty: 96, cost: 1056, outliers: 2}
	for proposal, want := range map[float64]float64{90: 90, 95: 84, 70: 84} {
		if got := bracketed(proposal, low, high); got != want {
			t.Errorf("%v became %v, not %v", proposal, got, want)
		}
	}
	if got := bracketed(70, tangent{}, high); got != 70 {
		t.Errorf("without a bracket, 70 became %v", got)
	}
}
