package schedule

import (
	"context"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

func TestWhichInstancesAreRough(t *testing.T) {
	for name, c := range map[string]struct {
		n, dimension, k int
		gap             float64
		want            bool
	}{
		"few":                     {8192, 1, 2, 0, false},
		"many":                    {8193, 1, 2, 0, true},
		"wide":                    {2000, 400, 2, 0, true},
		"a cluster for each":      {8193, 1, 8193, 0, false},
		"one cluster, to optimum": {8193, 1, 1, 0, false},
		"one cluster, to a gap":   {8193, 1, 1, 0.01, true},
		"too many for dominance":  {1<<15 + 1, 1, 1, 0, true},
	} {
		in := testkit.Must(spec.New(scattered(c.n, c.dimension, 100, spec.Euclidean), c.k, spec.Uniform(c.n, 1), 0))
		if got := isRough(in, c.gap); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestOnlyFewWidePointsAreTabulated(t *testing.T) {
	of := func(dimension int) *spec.Instance {
		return testkit.Must(spec.New(scattered(300, dimension, 100, spec.Manhattan), 2, spec.Uniform(300, 1), 0))
	}
	wide := of(14_000)
	if matrix := tabulate(t.Context(), wide, 1); matrix == nil || isRough(matrix, 0) || matrix.Weight(3, 7) != wide.Weight(3, 7) {
		t.Error("wide points do not become their matrix")
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if tabulate(ended, wide, 1) != nil || tabulate(t.Context(), of(2), 1) != nil {
		t.Error("points are tabulated without time, or without need")
	}
}

func TestEachStageRunsOnlyIfTheGapIsOpenAndThereIsTime(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(1, 0)), 60, 3, 0.1)
	labels := searched(t, in)
	start := tree.Clustering{Labels: labels, Cost: testkit.Must(in.Cost(labels))}
	slow := pace{weight: 1, product: 1}
	// Only the neighbour bound is quick at this pace, as it takes few products.
	slowProducts := pace{product: 3600. / 100_000}
	for name, c := range map[string]struct {
		gap       float64
		noTree    bool
		pace      pace
		want      string
		outOfTime bool
	}{
		"a wide gap":         {0.9, false, steady, "neighbours", false},
		"a narrow gap":       {0.02, false, steady, "tree", false},
		"no tree":            {0.02, true, steady, "neighbours", false},
		"no time for a tree": {0.02, false, slowProducts, "neighbours", true},
		"no time":            {0.02, false, slow, "none", true},
	} {
		o := tree.Options{Gap: c.gap, Threads: 1, MaxProofBytes: 1e6, Progress: func(int64, int64) {}}
		r := run{Options: Options{Options: o, NoTree: c.noTree}, plan: plan{pace: c.pace, n: 60, k: 3, groups: 60, rank: 256}, in: in}
		ctx := leaving{t.Context(), time.Hour}
		result, got := testkit.Must(r.bound(ctx, ctx, start)), "none"
		if result.Proof != nil {
			if got = "tree"; result.Proof[0].Bound.Radii != nil {
				got = "neighbours"
			}
		}
		if got != c.want || result.OutOfTime != c.outOfTime {
			t.Errorf("%s: the bound is from %s, and out of time is %v", name, got, result.OutOfTime)
		}
	}
}
