package schedule

import (
	"context"
	"encoding/json"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func prove(ctx context.Context, t *testing.T, in *spec.Instance, start []int, o tree.Options) *spec.Certificate {
	t.Helper()
	c, _, err := Prove(ctx, in, start, o)
	if err != nil {
		t.Fatal(err)
	}
	if err := verify.Check(t.Context(), in, c); err != nil {
		t.Fatal(err)
	}
	return c
}

// shapeless has random weights, on which the bound is weak.
func shapeless(n, k int) *spec.Instance {
	rng := rand.New(rand.NewPCG(uint64(n), 0))
	weights := testkit.Must(spec.Formula(n, func(int, int) int64 { return rng.Int64N(1000) }))
	return testkit.Must(spec.New(weights, k, spec.Uniform(n, int64(400*n/k)), 0))
}

func searched(t *testing.T, in *spec.Instance) []int {
	t.Helper()
	labels, _, err := local.Search(t.Context(), in, local.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return labels
}

// With everything in one cluster at first, the tree must find the optimum.
func TestFindsTheOptimumFromAPoorStart(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Random(rng, rng.IntN(10), 1+rng.IntN(4))
		c := prove(t.Context(), t, in, make([]int, in.N()), tree.Options{Seed: seed})
		if optimum, _ := testkit.Optimum(in); c.LowerBound != optimum || c.Cost != optimum {
			t.Fatalf("seed %d: got [%d, %d], but the optimum is %d", seed, c.LowerBound, c.Cost, optimum)
		}
	}
}

func TestTheThreadCountDoesNotChangeTheProof(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for name, c := range map[string]struct {
		in       *spec.Instance
		gap      float64
		minSteps int
	}{
		"tree":    {shapeless(28, 3), 0, 5},
		"root":    {testkit.Plane(rng, 300, 3, 0.1), 0.03, 1},
		"sampled": {testkit.Plane(rng, 1700, 2, 0.3), 0.05, 1},
	} {
		start := searched(t, c.in)
		one := prove(t.Context(), t, c.in, start, tree.Options{Gap: c.gap, Threads: 1})
		if spec.Gap(one.Cost, one.LowerBound) > c.gap || len(one.Proof) < c.minSteps {
			t.Errorf("%s: got [%d, %d] in %d steps", name, one.LowerBound, one.Cost, len(one.Proof))
		}
		if all := prove(t.Context(), t, c.in, start, tree.Options{Gap: c.gap}); !cmp.Equal(one, all) {
			t.Errorf("%s: the certificates differ", name)
		}
	}
}

func TestStoppedAtAnyPointItStillProvesABound(t *testing.T) {
	for _, in := range []*spec.Instance{shapeless(45, 3), testkit.Plane(rand.New(rand.NewPCG(2, 0)), 1700, 4, 0.1)} {
		start := searched(t, in)
		for _, reports := range []int{0, 1, 4, 20 * 45 / in.N()} {
			ctx, cancel := context.WithCancel(t.Context())
			left := reports
			countDown := func(int64, int64) {
				if left--; left < 0 {
					cancel()
				}
			}
			if c := prove(ctx, t, in, start, tree.Options{Progress: countDown}); c.LowerBound <= 0 && reports > 0 {
				t.Errorf("n=%d: no bound after %d reports", in.N(), reports)
			}
			cancel()
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		prove(ctx, t, in, start, tree.Options{})
	}
}

// overdue has a deadline that has passed, but does not end.
type overdue struct{ context.Context }

func (overdue) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

func TestItSaysWhenItStopsAheadOfTheDeadline(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(2, 0)), 1700, 4, 0.1)
	c, told, err := Prove(overdue{t.Context()}, in, searched(t, in), tree.Options{})
	if err != nil || !told || c.LowerBound == c.Cost || verify.Check(t.Context(), in, c) != nil {
		t.Errorf("told is %v, the bound %d, and the error %v", told, c.LowerBound, err)
	}
}

func TestTheProofKeepsToItsSize(t *testing.T) {
	const limit = 150_000
	in := shapeless(60, 3)
	c := prove(t.Context(), t, in, searched(t, in), tree.Options{MaxProofBytes: limit})
	if size := len(testkit.Must(json.Marshal(c.Proof))); size > limit*11/10 || len(c.Proof) < 3 || c.LowerBound == c.Cost {
		t.Errorf("%d steps take %d bytes, and prove [%d, %d]", len(c.Proof), size, c.LowerBound, c.Cost)
	}
}

// Without cuts, the bound stays over 4% short on this instance.
func TestCutsOnCellsCloseMostOfALargeGap(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(3, 0)), 1700, 3, 0.05)
	c := prove(t.Context(), t, in, searched(t, in), tree.Options{Gap: 0.03})
	if gap := spec.Gap(c.Cost, c.LowerBound); gap > 0.03 || len(c.Proof[0].Bound.Cells) == 0 {
		t.Errorf("the gap is %g, with %d cells", gap, len(c.Proof[0].Bound.Cells))
	}
}

func TestCellsServeAwkwardWeights(t *testing.T) {
	const n = 900
	for name, weight := range map[string]func(i, j int) int64{
		"three places": func(i, j int) int64 { return int64(max(i%3-j%3, j%3-i%3)) },
		"one far away": func(i, j int) int64 { return int64(j-i) + int64(j/(n-1))*1e15 },
		"no metric":    func(i, j int) int64 { return int64((j - i) * (j - i)) },
	} {
		in := testkit.Must(spec.New(testkit.Must(spec.Formula(n, weight)), 2, spec.Uniform(n, 1e7), 0))
		if c := prove(t.Context(), t, in, searched(t, in), tree.Options{Gap: 0.3}); spec.Gap(c.Cost, c.LowerBound) > 0.3 {
			t.Errorf("%s: got [%d, %d]", name, c.LowerBound, c.Cost)
		}
	}
}
