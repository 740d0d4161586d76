package solvers_test

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

var enumerated = flag.Int("enumerated", 2000, "how many random instances to compare with enumeration")

func solveChecked(tb testing.TB, in *spec.Instance, o solvers.Options) *spec.Certificate {
	tb.Helper()
	c, err := solvers.Solve(tb.Context(), in, o)
	if err != nil {
		tb.Fatal(err)
	}
	if err := verify.Check(tb.Context(), in, c); err != nil {
		tb.Fatalf("n=%d k=%d: %v", in.N(), in.K(), err)
	}
	return c
}

func TestLocalBracketsTheOptimum(t *testing.T) {
	for seed := range uint64(*enumerated) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := testkit.Random(rng, rng.IntN(9), 1+rng.IntN(4))
		c := solveChecked(t, in, solvers.Options{Algorithm: solvers.Local, Seed: seed})
		if optimum, _ := testkit.Optimum(in); c.LowerBound > optimum || c.Cost < optimum {
			t.Fatalf("seed %d: the optimum %d is outside [%d, %d]", seed, optimum, c.LowerBound, c.Cost)
		}
	}
}

func TestExactMatchesEnumeration(t *testing.T) {
	for seed := range uint64(*enumerated) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := testkit.Random(rng, rng.IntN(10), 1+rng.IntN(4))
		c := solveChecked(t, in, solvers.Options{Algorithm: solvers.Exact, Seed: seed})
		if optimum, _ := testkit.Optimum(in); c.LowerBound != optimum || c.Cost != optimum {
			t.Fatalf("seed %d: got [%d, %d], but the optimum is %d", seed, c.LowerBound, c.Cost, optimum)
		}
	}
}
