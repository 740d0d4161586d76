package solvers_test

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// With its aim long past, a run takes no step on all objects, so the gap is that of the refitted vectors.
func TestMixedTableGetsAUsefulFirstBound(t *testing.T) {
	const n, widest = 8300, 1e7
	weights := testkit.Must(spec.Points(testkit.WithGaps(rand.New(rand.NewPCG(1, 0)), n, 6, widest), spec.Gapped, widest, widest))
	in := testkit.Must(spec.New(weights, 3, spec.Uniform(n, n*widest), 0))
	if _, gap := largeGap(t.Context(), t, in, solvers.Options{Aim: time.Unix(1, 0)}); gap > 0.24 { // blends alone leave 0.26
		t.Errorf("the gap is %v", gap)
	}
}
