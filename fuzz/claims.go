package fuzz

import (
	"context"
	"errors"
	"slices"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Claims are what a solver says beyond its certificate. A false one breaks the
// promise [Certificate], and one that cannot be settled leaves the case undecided.
//
//   - LowerBound says, with no proof, that no clustering costs less. 0 claims
//     nothing, so where costs can be negative, −1 is the nearest claim to it.
//   - Optimum, if set, says what the cheapest clustering costs.
//   - LP has a dual or a point of the linear program, for k = 1. Each must be
//     feasible, and have the properties in [Options].Require.
//   - Score is not checked, but handed to [Options].Objective.
type Claims = claims.Claims

// WithClaims makes a [Solver] of one that has further claims. The kit receives
// them through the context, so a wrapper round the result must pass that on.
func WithClaims(solve func(context.Context, *spec.Instance) (*spec.Certificate, Claims, error)) Solver {
	return func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		certificate, stated, err := solve(ctx, in)
		if current, ok := ctx.Value(callKey{}).(*call); ok {
			current.claims = stated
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

// hear checks the claims as far as that needs no optimum.
func (j *judge) hear(ctx context.Context, c Case, a *answer) *Counterexample {
	var err error
	a.hearing, err = claims.Judge{
		Instance: c.Instance, Labels: append([]int{}, a.Labels...), Cost: a.Cost,
		Require: j.Require, Tolerance: claims.DefaultTolerance, SolveTime: j.SearchTime,
	}.Hear(ctx, &a.claims)
	if doubt := a.hearing.Doubt(); err == nil && doubt != nil && doubt.Code == claims.Elsewhere {
		return broken(c, a, Certificate, "problem: %s", doubt.Text)
	}
	return falseClaim(c, a, err)
}

// settleClaims holds what the solver says of the optimum to what can be learnt of it.
func (t *trial) settleClaims(ctx context.Context, a *answer) *Counterexample {
	proved := max(a.LowerBound, a.hearing.Proved)
	if t.known.raise(proved); t.known.cost < proved {
		return broken(t.Case, a, Certificate, "bound: the solver proves that no clustering costs less than %d, but one costs %d", proved, t.known.cost)
	}
	for _, threshold := range a.hearing.Thresholds() {
		t.known.place(ctx, threshold)
	}
	err := a.hearing.Settle(append([]int{}, t.known.labels...), t.known.cost, t.known.bound)
	// The caller that read the answer reports its unknown keys, once for all cases.
	t.undecided = t.undecided || slices.ContainsFunc(a.hearing.Notes, func(n claims.Note) bool { return n.Code == claims.Open })
	return falseClaim(t.Case, a, err)
}

func falseClaim(c Case, a *answer, err error) *Counterexample {
	switch rejection, isFalse := errors.AsType[*verify.Rejection](err); {
	case err == nil:
		return nil
	case !isFalse:
		return broken(c, a, Certificate, "malformed: %v", err)
	case rejection.Rule == string(Cost):
		return broken(c, a, Cost, "%s", rejection.Detail)
	}
	return broken(c, a, Certificate, "%v", err)
}
