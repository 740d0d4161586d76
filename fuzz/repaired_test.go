package fuzz_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	"github.com/leanovate/gopter/prop"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Every guess is tried, so the cases are small, and smaller with two clusters.
var repairedDomains = []fuzz.Domain{{K: 1, Metric: true, MaxObjects: 6}, {K: 2, Metric: true, MaxObjects: 3, MaxValue: 30}}

// repairedFault returns "" if the repaired scheme finishes within the ratio that
// it states. No draws ask for the default ε.
func repairedFault(ctx context.Context, in *spec.Instance, draws int) string {
	var guarantee *solvers.Guarantee
	c, err := solvers.Solve(ctx, in, solvers.Options{
		Algorithm: solvers.PTAS, Scheme: solvers.SchemeOptions{Mode: bc.Repaired, Sample: draws}, Threads: 1,
		Progress: func(p solvers.Progress) { guarantee = p.Guarantee },
	})
	if err == nil {
		err = verify.Check(ctx, in, c)
	}
	if err != nil || guarantee == nil {
		return fmt.Sprintf("the guarantee is %v: %v", guarantee, err)
	}
	optimum, _ := testkit.Optimum(in)
	if allowed := new(big.Rat).Mul(guarantee.Ratio, big.NewRat(optimum, 1)); big.NewRat(c.Cost, 1).Cmp(allowed) > 0 {
		return fmt.Sprintf("with %d draws the cost is %d, and the optimum %d", draws, c.Cost, optimum)
	}
	return ""
}

func TestRepairedSchemeKeepsItsPromise(t *testing.T) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 100
	properties := gopter.NewProperties(parameters)
	for _, domain := range repairedDomains {
		properties.Property(fmt.Sprint("k = ", domain.K), prop.ForAll(func(c fuzz.Case, draws int) string {
			return repairedFault(t.Context(), c.Instance, draws)
		}, domain.Gen(), gen.IntRange(0, 2)))
	}
	properties.TestingRun(t)
}

func FuzzRepaired(f *testing.F) {
	for draws := range uint8(6) {
		f.Add([]byte("\x07a metric with any penalty for every object, of a few points"), draws)
	}
	f.Fuzz(func(t *testing.T, data []byte, draws uint8) {
		c := repairedDomains[draws%2].Decode(data)
		if fault := repairedFault(t.Context(), c.Instance, int(draws%3)); fault != "" {
			t.Fatalf("on %v: %s", c, fault)
		}
	})
}
