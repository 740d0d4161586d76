package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// What a search does unless it is told otherwise.
const (
	DefaultGap       = 0.01
	DefaultOutliers  = binding.DefaultOutliers
	DefaultTimeLimit = 10 * time.Second
)

// SearchOptions say how long and how hard to search. When the time is up or the
// context ends, the best result so far is checked and returned, with no error.
type SearchOptions struct {
	// Outliers asks for the penalty that leaves out about this share, from 0 to
	// 1. If it is nil, a problem with no penalty gets [DefaultOutliers].
	Outliers *float64
	// Gap ends the search once (cost − bound) / cost is at most this. Nil means
	// [DefaultGap], and new(0.0) asks for a proof of optimality.
	Gap *float64
	// TimeLimit covers the search and the check of its result, but a run always
	// confirms the cost. If it is 0, a run takes [DefaultTimeLimit], or as long as
	// a large problem needs for a first useful bound.
	TimeLimit time.Duration
	// Seed picks the random choices.
	Seed uint64
	// Threads limits the threads of the search; 0 means all.
	Threads  int
	Progress ProgressFunc

	aim time.Time // stands in for a deadline that a first bound may pass
}

// Progress describes work that is under way. Nothing in it is checked.
type Progress struct {
	// Stage says in a few words what is being done.
	Stage string
	// Cost and LowerBound are the best so far, if Cost is above 0.
	Cost, LowerBound Amount
	// Expected and Note come once, at the start, if at all. Expected is about how
	// long a large problem will take, and Note warns of that, or of too short a limit.
	Expected time.Duration
	Note     string
}

func (p Progress) String() string {
	if p.Cost.Units == 0 {
		return p.Stage
	}
	gap, digits := 100*spec.Gap(p.Cost.Units, p.LowerBound.Units), 2
	if gap > 99 {
		digits = 3 // two would need an exponent
	}
	return fmt.Sprintf("%s: cost %.7g, gap about %.*g%%", p.Stage, p.Cost.Float64(), digits, gap)
}

// ProgressFunc is told of progress, one call at a time. It may be nil.
type ProgressFunc func(Progress)

func (f ProgressFunc) tell(now Progress) {
	if f != nil {
		f(now)
	}
}

func (f ProgressFunc) stage(text string) { f.tell(Progress{Stage: text}) }

func (o SearchOptions) forSolvers() solvers.Options {
	return solvers.Options{Gap: *cmp.Or(o.Gap, new(DefaultGap)), Seed: o.Seed, Threads: o.Threads, Aim: o.aim}
}

// partOf returns a context with one of so many equal parts of the time left.
func partOf(ctx context.Context, parts int) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/time.Duration(parts))
}

// found is a solver's result, which is not yet checked.
type found struct {
	*spec.Certificate
	stop Stop
}

// search runs a solver once.
func (p *Problem) search(ctx context.Context, in *spec.Instance, o solvers.Options, progress ProgressFunc) (found, error) {
	var stop Stop
	o.Progress = func(now solvers.Progress) {
		stop = cmp.Or(now.Stop, stop)
		progress.tell(Progress{Stage: now.Stage, Cost: p.amount(now.Cost), LowerBound: p.amount(now.LowerBound)})
	}
	progress.stage("searching")
	c, err := solvers.Solve(ctx, in, o)
	if triangle, ok := errors.AsType[*spec.TriangleError](err); ok {
		return found{}, p.notMetric(o.Algorithm, triangle)
	}
	switch {
	case stop != "" || ctx.Err() == nil:
	case errors.Is(ctx.Err(), context.Canceled):
		stop = Interrupted
	default:
		stop = OutOfTime
	}
	return found{c, stop}, err
}

// conditionError restates [spec.ErrCondition] in the user's names and units.
type conditionError struct{ error }

func (conditionError) Is(target error) bool { return target == spec.ErrCondition }

func (p *Problem) notMetric(algorithm Algorithm, t *spec.TriangleError) error {
	name := func(i int) string { return report.Shorten(p.data.Names[i], listedLength) }
	return conditionError{fmt.Errorf("`algorithm=%s` needs a metric, but %s breaks the triangle inequality:\n"+
		"from %q to %q is %s, but by way of %q only %s\n`metric_closure` repairs it, replacing each distance by the shortest path",
		algorithm, p.source, name(t.I), name(t.J), p.amount(t.Direct), name(t.Via), p.amount(t.Detour))}
}
