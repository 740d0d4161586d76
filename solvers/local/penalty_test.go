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
		got, labels, err := search{in: in}.bisect(ctx, make([]int, n), 100, 1e9)
		if err != nil || got != penalty || countOutliers(labels) != 0 || ctx.Err() != nil {
			t.Errorf("got the penalty %d and %d outliers, with the errors %v and %v", got, countOutliers(labels), err, ctx.Err())
		}
	})
}
