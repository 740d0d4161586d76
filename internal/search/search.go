// Package search decides how the solvers are run: with which penalty, for how
// long, and how often. Nothing that it returns is checked.
package search

import (
	"cmp"
	"context"
	"errors"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// Found is a solver's result, and what cut it short.
type Found struct {
	*spec.Certificate
	Stop solvers.Stop
	// Cause is the error behind [solvers.DiskFailed].
	Cause error
	// Guarantee is set if the repaired scheme finished.
	Guarantee *solvers.Guarantee
}

// Func runs a solver once.
type Func func(context.Context, solvers.Options) (Found, error)

// On returns the search of an instance.
func On(in *spec.Instance) Func {
	return By(func(ctx context.Context, o solvers.Options) (*spec.Certificate, error) {
		return solvers.Solve(ctx, in, o)
	})
}

// By returns the search that a solver makes.
func By(solve func(context.Context, solvers.Options) (*spec.Certificate, error)) Func {
	return func(ctx context.Context, o solvers.Options) (Found, error) {
		var stop solvers.Stop
		var last solvers.Progress
		tell := o.Progress
		o.Progress = func(now solvers.Progress) {
			stop, last = cmp.Or(now.Stop, stop), now
			tell(now)
		}
		tell(solvers.Progress{Stage: "searching"})
		c, err := solve(ctx, o)
		switch {
		case stop != "" || ctx.Err() == nil:
		case errors.Is(ctx.Err(), context.Canceled):
			stop = solvers.Interrupted
		default:
			stop = solvers.OutOfTime
		}
		return Found{c, stop, last.Cause, last.Guarantee}, err
	}
}

// UntilSettled stops once the optimum is known to lie on one side of the
// threshold, if there is one.
func (search Func) UntilSettled(ctx context.Context, o solvers.Options, threshold *int64) (Found, error) {
	settles := func(cost, bound int64) bool { return threshold != nil && (cost <= *threshold || bound > *threshold) }
	early, stop := context.WithCancel(ctx)
	defer stop()
	watched := o
	watched.Progress = func(now solvers.Progress) {
		if o.Progress(now); now.Cost != 0 && settles(now.Cost, now.LowerBound) {
			stop()
		}
	}
	best, err := search(early, watched)
	switch {
	case err != nil || best.Infeasible || early.Err() == nil || ctx.Err() != nil:
		return best, err
	case settles(best.Cost, best.LowerBound):
		return Found{Certificate: best.Certificate, Guarantee: best.Guarantee}, nil
	}
	// The bound that stopped the search was an estimate, and its proof fell short.
	o.Start = best.Labels
	return search(ctx, o)
}

// UntilDecided searches again while the optimum may lie on either side of
// a threshold, at the gap that would close it, since a solver stops at the gap
// of its own clustering.
func (search Func) UntilDecided(ctx context.Context, o solvers.Options, floor int64, thresholds []int64) (cheapest Found, strongest *spec.Certificate, err error) {
	for {
		next, err := search(ctx, o)
		if err != nil {
			return Found{}, nil, err
		}
		if cheapest.Stop = next.Stop; cheapest.Certificate == nil || next.Cost < cheapest.Cost {
			cheapest = next
		}
		if strongest == nil || next.LowerBound > strongest.LowerBound {
			strongest = next.Certificate
		}
		threshold := floor // the highest that no clustering has come in under
		for _, cost := range thresholds {
			if cost <= cheapest.Cost {
				threshold = max(threshold, cost)
			}
		}
		if strongest.LowerBound >= threshold || o.Gap == 0 || next.Stop != "" {
			return cheapest, strongest, nil
		}
		// The factor allows for rounding. The same gap again would gain nothing.
		needed := 0.999 * spec.Gap(cheapest.Cost-floor, threshold-floor)
		if needed >= o.Gap {
			needed = 0
		}
		o.Start, o.Gap = cheapest.Labels, needed
	}
}
