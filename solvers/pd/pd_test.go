package pd_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/pd"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func Example() {
	in, _ := spec.FromMatrix([][]int64{{0, 1, 9}, {1, 0, 8}, {9, 8, 0}}, 1, []int64{9, 9, 4})
	c, _ := pd.Solve(context.Background(), in)
	fmt.Println(c.Labels, c.Cost, c.LowerBound)
	// Output: [0 0 -1] 5 5
}

func naive(in *spec.Instance) (labels []int, value int64) {
	slack := in.Penalties()
	labels = make([]int, in.N())
	for i := range slack {
		for j := i + 1; j < len(slack); j++ {
			z := min(slack[i], slack[j], in.Weight(i, j))
			slack[i], slack[j], value = slack[i]-z, slack[j]-z, value+z
		}
		if slack[i] == 0 {
			labels[i] = spec.Outlier
		}
	}
	return labels, value
}

func TestMatchesNaiveScan(t *testing.T) {
	papertest.ForAll(t, 2000, 30, papertest.General, func(in *spec.Instance) error {
		c := testkit.Must(pd.Solve(t.Context(), in))
		if labels, value := naive(in); !slices.Equal(c.Labels, labels) || c.LowerBound != value {
			return fmt.Errorf("got %v and %d, want %v and %d", c.Labels, c.LowerBound, labels, value)
		}
		if !c.PrimalDual || len(c.Dual.Pairs) > in.N() {
			return fmt.Errorf("PrimalDual is %t, with %d pairs listed", c.PrimalDual, len(c.Dual.Pairs))
		}
		return verify.Check(t.Context(), in, c)
	})
}

func TestClaim31(t *testing.T) {
	papertest.ForAll(t, 2000, 9, papertest.General, func(in *spec.Instance) error {
		c := testkit.Must(pd.Solve(t.Context(), in))
		if optimum, _ := testkit.Optimum(in); c.LowerBound > optimum || c.Cost > 2*c.LowerBound {
			return fmt.Errorf("dual %d, optimum %d, cost %d", c.LowerBound, optimum, c.Cost)
		}
		return nil
	})
}

func TestUnitWeightsAreTight(t *testing.T) {
	for n := 2; n <= 10; n++ {
		in := papertest.Formula(n, int64(n-1), func(int, int) int64 { return 1 })
		optimum, _ := testkit.Optimum(in)
		if c := testkit.Must(pd.Solve(t.Context(), in)); c.Cost != 2*optimum {
			t.Errorf("n = %d: cost %d, want twice %d", n, c.Cost, optimum)
		}
	}
}

func TestStoppedScanKeepsItsBound(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 12, 1, 0.2)
	for rows := range in.N() {
		c, err := pd.Solve(papertest.EndsAfter(rows), in)
		if !errors.Is(err, context.Canceled) || c.PrimalDual || (c.LowerBound > 0) != (rows > 0) {
			t.Fatalf("after %d rows: %+v, %v", rows, c, err)
		}
		if err := verify.Check(t.Context(), in, c); err != nil {
			t.Fatal(err)
		}
	}
}

func TestNeedsOneCluster(t *testing.T) {
	if _, err := pd.Solve(t.Context(), testkit.Random(papertest.Rand(1), 4, 2)); !errors.Is(err, spec.ErrCondition) {
		t.Fatalf("got %v", err)
	}
}

func Benchmark5000(b *testing.B) { papertest.Benchmark(b, 5000, 1, 1, pd.Solve) }

func Benchmark8(b *testing.B) { papertest.Benchmark(b, 8, 1, 8, pd.Solve) }
