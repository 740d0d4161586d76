package solvers_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func TestExtremeInstancesAreProvedOptimal(t *testing.T) {
	line := func(k int, penalty int64, positions ...int64) *spec.Instance {
		var points [][]int64
		for _, x := range positions {
			points = append(points, []int64{x})
		}
		return testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Euclidean)), k, spec.Uniform(len(points), penalty), 0))
	}
	const huge = spec.MaxTotal / 22
	heavy := testkit.Must(spec.Formula(6, func(i, j int) int64 { return huge - int64(i*j) }))
	for name, in := range map[string]*spec.Instance{
		"no object":            line(2, 5),
		"one object":           line(1, 5, 7),
		"k above n":            line(math.MaxInt32, 5, 0, 3, 9),
		"zero penalties":       line(2, 0, 0, 3, 9, 20),
		"duplicates":           line(2, 5, 4, 4, 4, 9, 9, 9, 30, 30),
		"one far point":        line(2, 9, 0, 1, 3, 10, 12, 13, 1e9),
		"one far point, kept":  line(2, 1e12, 0, 1, 3, 10, 12, 13, 1e9),
		"weights near the top": testkit.Must(spec.New(heavy, 2, spec.Uniform(6, huge), 0)),
	} {
		c := solveChecked(t, in, solvers.Options{})
		if optimum, _ := testkit.Optimum(in); c.Cost != optimum || c.LowerBound != optimum {
			t.Errorf("%s: got [%d, %d], but the optimum is %d", name, c.LowerBound, c.Cost, optimum)
		}
	}
}

func TestAFarPointAndDuplicatesDoNotSpoilALargeBound(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	points := [][]int64{{1e9, 1e9}}
	for i := range 900 {
		points = append(points, slices.Repeat([][]int64{{int64(i%3)*100 + rng.Int64N(30), rng.Int64N(30)}}, 2)...)
	}
	in := testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Euclidean)), 3, spec.Uniform(len(points), 12_000), 0))
	c := solveChecked(t, in, solvers.Options{Gap: 0.01})
	if c.Labels[0] != spec.Outlier || spec.Gap(c.Cost, c.LowerBound) > 0.01 {
		t.Errorf("the far point has label %d, and the result is [%d, %d]", c.Labels[0], c.LowerBound, c.Cost)
	}
	if one := solveChecked(t, in, solvers.Options{Gap: 0.01, Threads: 1}); !cmp.Equal(c, one) {
		t.Error("one thread gives another certificate")
	}
}

var larger = flag.Int("larger", 12, "how many random instances beyond enumeration to solve and check")

// Cuts, merged groups and samples appear only at sizes that no oracle reaches.
// There the checker must still accept whatever stage the solver is stopped in.
func TestLargerInstancesOfEveryKindAreAccepted(t *testing.T) {
	for seed := range uint64(*larger) {
		rng := rand.New(rand.NewPCG(seed, 4))
		n, reports := 12+rng.IntN(40), 1+rng.IntN(40)
		if seed%25 == 24 {
			n, reports = 1601+rng.IntN(100), 1+rng.IntN(4)
		}
		in := testkit.Random(rng, n, 1+rng.IntN(7))
		ctx, cancel := context.WithCancel(t.Context())
		c, err := solvers.Solve(ctx, in, solvers.Options{Seed: seed, MaxProofBytes: 300_000, Progress: func(solvers.Progress) {
			if reports--; reports < -1 {
				cancel()
			}
		}})
		if cancel(); err == nil {
			err = verify.Check(t.Context(), in, c)
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}
