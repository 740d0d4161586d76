package bc_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func Example() {
	in, _ := spec.FromMatrix([][]int64{{0, 2, 5}, {2, 0, 3}, {5, 3, 0}}, 1, spec.Uniform(3, 3))
	c, _ := bc.Solve(context.Background(), in, bc.Options{Mode: bc.Printed, Epsilon: 0.5})
	fmt.Println(c.Labels, c.Cost)
	// Output: [0 0 -1] 5
}

func TestEveryModeReportsItsTrueCost(t *testing.T) {
	papertest.ForAll(t, 150, 7, papertest.FewPenalties, func(in *spec.Instance) error {
		_, optimum := testkit.Optimum(in)
		for _, o := range []bc.Options{{}, {Mode: bc.Printed}, {Mode: bc.Guided, Guide: optimum}, {Mode: bc.Guided, Guide: optimum, Epsilon: 0.5, Sample: 1}} {
			if err := verify.Check(t.Context(), in, testkit.Must(bc.Solve(t.Context(), in, o))); err != nil {
				return fmt.Errorf("%+v: %w", o, err)
			}
		}
		return nil
	})
}

// On these, the figure's own bookkeeping reports 3 for a cluster that costs 6,
// and 14 for one that costs 11.
func TestInstancesThatTheFigureMisreports(t *testing.T) {
	overlap := [][]int64{{0, 2, 2, 1, 1}, {2, 0, 2, 1, 1}, {2, 2, 0, 3, 1}, {1, 1, 3, 0, 2}, {1, 1, 1, 2, 0}}
	for _, in := range []*spec.Instance{
		papertest.Line(1, []int64{1, 3, 6}, spec.Uniform(3, 3)),
		testkit.Must(spec.FromMatrix(overlap, 1, spec.Uniform(5, 3))),
	} {
		_, optimum := testkit.Optimum(in)
		for seed := range uint64(200) {
			o := bc.Options{Mode: bc.Guided, Guide: optimum, Epsilon: 0.5, Sample: 1 + int(seed%4), Seed: seed}
			if err := verify.Check(t.Context(), in, testkit.Must(bc.Solve(t.Context(), in, o))); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// worstRatio returns the highest cost over several seeds, as a multiple of the optimum's.
func worstRatio(t *testing.T, in *spec.Instance, optimum []int, o bc.Options) float64 {
	t.Helper()
	if o.Mode == bc.Guided {
		o.Guide = optimum
	}
	var worst int64
	for o.Seed = range uint64(3) {
		c := testkit.Must(bc.Solve(t.Context(), in, o))
		if err := verify.Check(t.Context(), in, c); err != nil {
			t.Fatal(err)
		}
		worst = max(worst, c.Cost)
	}
	return float64(worst) / float64(testkit.Must(in.Cost(optimum)))
}

// Choosing by the estimates alone would take B, at 4/3 of the optimum. The
// hybrid partition can go wrong only in the first part.
func TestAUnionB(t *testing.T) {
	in, optimum := papertest.AUnionB(150)
	for _, o := range []bc.Options{{Mode: bc.Guided}, {Mode: bc.Guided, Epsilon: 0.1}, {Mode: bc.Guided, Sample: 12}, {Sample: 4}} {
		if ratio := worstRatio(t, in, optimum, o); ratio > 1.02 {
			t.Errorf("%+v: ratio %.4f", o, ratio)
		}
	}
	in, optimum = papertest.AUnionB(4)
	if ratio := worstRatio(t, in, optimum, bc.Options{Mode: bc.Printed}); ratio != 1 {
		t.Errorf("as printed: ratio %.4f", ratio)
	}
}

// Theorem 4.11 allows 1 + 32ε, which even the empty cluster meets. This asks
// BC to save 95% of what the optimum saves on the empty cluster.
func TestGuidedOnPlantedCliques(t *testing.T) {
	for _, density := range []float64{0.2, 0.5, 0.9} {
		for _, size := range []int{90, 150, 210} {
			in, optimum := papertest.PlantedClique(papertest.Rand(1), 300, size, density)
			empty := float64(300*in.Penalty(0)) / float64(testkit.Must(in.Cost(optimum)))
			if ratio := worstRatio(t, in, optimum, bc.Options{Mode: bc.Guided}); ratio-1 > (empty-1)/20 {
				t.Errorf("density %g, size %d: ratio %.4f, and %.4f for the empty cluster", density, size, ratio, empty)
			}
		}
	}
}

func TestZeroDistancesAndZeroPenalties(t *testing.T) {
	for _, in := range []*spec.Instance{
		papertest.Line(1, []int64{4, 4, 4}, spec.Uniform(3, 5)),
		papertest.Line(1, []int64{1, 4, 9}, spec.Uniform(3, 0)),
	} {
		if c := testkit.Must(bc.Solve(t.Context(), in, bc.Options{})); c.Cost != 0 {
			t.Errorf("cost %d", c.Cost)
		}
	}
}

func TestSeedDecidesTheResult(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 100, 1, 0.5)
	labels := func(seed uint64) []int {
		return testkit.Must(bc.Solve(t.Context(), in, bc.Options{Sample: 2, Seed: seed})).Labels
	}
	if first := labels(1); !slices.Equal(first, labels(1)) || slices.Equal(first, labels(2)) {
		t.Fatal("the labels do not follow the seed")
	}
}

func TestPrintedWorkIsFiniteAndAstronomical(t *testing.T) {
	work := testkit.Must(bc.PrintedWork(testkit.Plane(papertest.Rand(1), 5000, 1, 0.5), bc.Options{}))
	if subsets := 5000 * math.Log10(2); work < subsets || work > subsets+30 {
		t.Fatalf("10^%g steps for 10^%g subsets", work, subsets)
	}
}

func TestStopsAnywhere(t *testing.T) {
	in, optimum := papertest.AUnionB(4)
	for _, o := range []bc.Options{{Sample: 2}, {Mode: bc.Printed}, {Mode: bc.Guided, Guide: optimum}} {
		papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) { return bc.Solve(ctx, in, o) })
	}
}

func BenchmarkBudgeted1000(b *testing.B) {
	papertest.Benchmark(b, 1000, 1, 1, func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		return bc.Solve(ctx, in, bc.Options{})
	})
}
