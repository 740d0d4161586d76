package fuzz

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

// Claims are what a solver says beyond its certificate. A false one breaks the
// promise [Certificate], and one that cannot be settled leaves the case undecided.
type Claims struct {
	// LowerBound says, with no proof, that no clustering costs less.
	LowerBound int64
	// Optimum, if set, says what the cheapest clustering costs.
	Optimum *int64
	// LP has a dual or a point of the linear program, for k = 1. Each must be
	// feasible, and have the properties in [Options].Require.
	LP lp.Claims
	// Score is not checked, but handed to [Options].Objective.
	Score float64
}

// WithClaims makes a [Solver] of one that has further claims. The kit receives
// them through the context, so a wrapper round the result must pass that on.
func WithClaims(solve func(context.Context, *spec.Instance) (*spec.Certificate, Claims, error)) Solver {
	return func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		certificate, claims, err := solve(ctx, in)
		if current, ok := ctx.Value(callKey{}).(*call); ok {
			current.claims = claims
		}
		return certificate, err
	}
}

// RunSeed returns the seed for this run of a randomised solver, given the
// solver's context. It is below 2³¹, and is given only with [Options].Runs.
func RunSeed(ctx context.Context) (seed uint64, given bool) {
	if current, ok := ctx.Value(callKey{}).(*call); ok && current.seed != nil {
		return *current.seed, true
	}
	return 0, false
}

// checkLP holds z and y to their properties, and lets a feasible z bound the optimum.
func (t *trial) checkLP(ctx context.Context, a *answer) *Counterexample {
	claims := a.claims.LP
	if claims.Z == nil && claims.Y == nil && len(t.Require) == 0 {
		return nil
	}
	report, err := lp.Check(ctx, t.Instance, claims)
	if errors.Is(err, lp.ErrTooFine) {
		t.undecided = true
		return nil
	} else if err != nil {
		return broken(t.Case, a, Certificate, "lp: %v", err)
	}
	if slices.Contains(t.Require, lp.Optimal) && !compareWithOptimum(ctx, t.Instance, report, t.SearchTime) {
		t.undecided = true
	}
	if property, reason := report.Broken(t.Require); reason != nil {
		return broken(t.Case, a, Certificate, "not %s: %v", property, reason)
	}
	if report.DualValue != nil {
		t.known.raise(ceiling(report.DualValue))
	}
	return nil
}

func compareWithOptimum(ctx context.Context, in *spec.Instance, report *lp.Report, limit time.Duration) bool {
	if _, decided := report.Findings[lp.Optimal]; decided {
		return true
	}
	search, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	optimum, err := solvers.Solve(search, in, solvers.Options{Algorithm: solvers.LP})
	return err == nil && report.Compare(ctx, in, optimum) == nil
}

// checkBounds holds what the solver says of the optimum to what can be learnt of it.
func (t *trial) checkBounds(ctx context.Context, a *answer) *Counterexample {
	bound := max(a.LowerBound, a.claims.LowerBound)
	claimed := a.claims.Optimum
	if claimed != nil {
		bound = max(bound, *claimed)
	}
	if t.below(ctx, bound) {
		return broken(t.Case, a, Certificate, "bound: the solver claims that no clustering costs less than %d, but one costs %d", bound, t.known.cost)
	}
	if claimed != nil && !t.below(ctx, *claimed+1) && t.known.bound > *claimed {
		return broken(t.Case, a, Certificate, "optimum: the solver claims that it is %d, but no clustering costs less than %d", *claimed, t.known.bound)
	}
	return nil
}

// ceiling rounds up a number from 0 to [spec.MaxTotal].
func ceiling(x *big.Rat) int64 {
	quotient, remainder := new(big.Int).QuoRem(x.Num(), x.Denom(), new(big.Int))
	return quotient.Int64() + int64(remainder.Sign())
}
