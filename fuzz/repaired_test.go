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

var repairedDomain = fuzz.Domain{K: 1, Metric: true, UniformPenalty: true}

// repairedFault returns "" if the repaired scheme keeps its promise: with
// samples of t draws, 2 × optimum and optimum + np/(2√t); with t = 0, which asks
// for the default ε, 6/5 × optimum.
func repairedFault(ctx context.Context, in *spec.Instance, draws int) string {
	var stage string
	c, err := solvers.Solve(ctx, in, solvers.Options{
		Algorithm: solvers.PTAS, Scheme: solvers.SchemeOptions{Mode: bc.Repaired, Sample: draws}, Threads: 1,
		Progress: func(p solvers.Progress) { stage = p.Stage },
	})
	if err == nil {
		err = verify.Check(ctx, in, c)
	}
	if err != nil || stage == solvers.StageCutShort {
		return fmt.Sprintf("stage %q: %v", stage, err)
	}
	optimum, _ := testkit.Optimum(in)
	kept := c.Cost-optimum <= optimum/5
	if draws > 0 && in.N() > 0 {
		excess, all := big.NewInt(c.Cost-optimum), big.NewInt(int64(in.N())*in.Penalty(0))
		excess.Mul(excess, excess).Mul(excess, big.NewInt(int64(4*draws)))
		kept = c.Cost <= 2*optimum && excess.Cmp(all.Mul(all, all)) <= 0
	}
	if !kept {
		return fmt.Sprintf("with %d draws the cost is %d, and the optimum %d", draws, c.Cost, optimum)
	}
	return ""
}

func TestRepairedSchemeKeepsItsPromise(t *testing.T) {
	parameters := gopter.DefaultTestParametersWithSeed(1)
	parameters.MinSuccessfulTests = 300
	properties := gopter.NewProperties(parameters)
	properties.Property("repaired", prop.ForAll(func(c fuzz.Case, draws int) string {
		return repairedFault(t.Context(), c.Instance, draws)
	}, repairedDomain.Gen(), gen.IntRange(0, 4)))
	properties.TestingRun(t)
}

func FuzzRepaired(f *testing.F) {
	for draws := range uint8(5) {
		f.Add([]byte("\x07a metric with one penalty for every object, of a few points"), draws)
	}
	f.Fuzz(func(t *testing.T, data []byte, draws uint8) {
		c := repairedDomain.Decode(data)
		if fault := repairedFault(t.Context(), c.Instance, int(draws%5)); fault != "" {
			t.Fatalf("on %v: %s", c, fault)
		}
	})
}
