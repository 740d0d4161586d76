package fuzz_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/leanovate/gopter"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

var (
	enumeratedCases = flag.Int("enumerated", 2000, "how many instances of Exact to compare with enumeration")
	z3Cases         = flag.Int("z3", 60, "how many instances of Exact to compare with Z3")
	oracleSeed      = flag.Int64("seed", 1, "the seed of those instances")
)

func provesOptimality(c *spec.Certificate) bool { return c.LowerBound == c.Cost }

// requireExactAgrees compares the checked optimum of Exact with an oracle's, on
// seeded cases of every family.
func requireExactAgrees(t *testing.T, cases int, d fuzz.Domain, oracle func(*spec.Instance) (int64, error)) {
	t.Helper()
	solver := func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		answer, err := ours(solvers.Exact)(ctx, in)
		if err != nil {
			return nil, err
		}
		if optimum, err := oracle(in); err != nil || answer.Cost != optimum || answer.LowerBound != optimum {
			return nil, errors.Join(fmt.Errorf("got [%d, %d], but the oracle gives %d", answer.LowerBound, answer.Cost, optimum), err)
		}
		return answer, nil
	}
	gen, parameters := d.Gen(), gopter.DefaultGenParameters().CloneWithSeed(*oracleSeed)
	met := map[string]int{"non-metric": 0, "unequal penalties": 0, "huge": 0, "k > 1": 0}
	for range cases {
		c := gen(parameters).Result.(fuzz.Case)
		// Replay runs the checker, and turns a panic into a report with the instance.
		if err := fuzz.Replay(t.Context(), solver, c.Instance, fuzz.Options{Timeout: 5 * time.Minute}); err != nil {
			t.Error(err)
		}
		for kind, is := range map[string]bool{
			"non-metric":        c.Weights().CheckMetric(t.Context()) != nil,
			"unequal penalties": len(slices.Compact(c.Penalties())) > 1,
			"huge":              c.Weights().Total() > 1<<53,
			"k > 1":             c.K() > 1,
		} {
			if is {
				met[kind]++
			}
		}
	}
	t.Logf("%d cases, of the kinds %v", cases, met)
	for kind, count := range met {
		if count == 0 {
			t.Errorf("no case of the kind %q", kind)
		}
	}
}

func TestExactAgreesWithEnumeration(t *testing.T) {
	requireExactAgrees(t, *enumeratedCases, fuzz.Domain{MinObjects: 2, MaxObjects: 10}, func(in *spec.Instance) (int64, error) {
		optimum, _ := testkit.Optimum(in)
		return optimum, nil
	})
}

func TestExactAgreesWithZ3(t *testing.T) {
	requireExactAgrees(t, *z3Cases, fuzz.Domain{MinObjects: 4, MaxObjects: 11}, func(in *spec.Instance) (int64, error) {
		_, optimum, err := smt.Solver{}.Optimum(t.Context(), in, nil)
		return optimum, err
	})
}
