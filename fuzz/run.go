package fuzz

import (
	"context"
	"fmt"
	"time"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// Summary describes the cases that a solver passed.
type Summary struct {
	Cases int
	// WorstRatio is the highest cost ÷ optimum, met on Worst. It is +Inf for a
	// positive cost where the optimum is 0, and 0 if no case was passed.
	WorstRatio float64
	Worst      Case
}

const (
	warmUpCases = 100    // drawn before the climb joins in
	shrinkTries = 20_000 // runs of the solver
)

// Run tests a solver on cases of every family, small ones first, and then in
// turn with steps of [Climb]. It stops at the first broken promise, and returns
// it as a shrunk [*Counterexample]. Any other error is from the options or the
// context.
func Run(ctx context.Context, solver Solver, o Options) (Summary, error) {
	return search(ctx, solver, o, func(passed int) bool { return passed >= warmUpCases && passed%2 == 0 })
}

// Climb is [Run] with the guided search alone. From random starts, it keeps
// each small edit that does not lower the solver's ratio. It does not start from
// [TightPD] or [TightStar] unless the domain has no other family.
func Climb(ctx context.Context, solver Solver, o Options) (Summary, error) {
	return search(ctx, solver, o, func(int) bool { return true })
}

// Replay tests a solver on one instance, such as a saved counterexample. It
// ignores the domain, and returns a [*Counterexample], not shrunk, if a promise
// is broken.
func Replay(ctx context.Context, solver Solver, in *spec.Instance, o Options) error {
	o.Domain = Domain{MaxObjects: MaxObjects}
	j, err := newJudge(solver, o)
	if err != nil {
		return err
	}
	if in.N() > MaxObjects {
		return fmt.Errorf("an instance of %d objects is past the limit of %d", in.N(), MaxObjects)
	}
	_, failure := j.try(ctx, Case{in, General})
	if ctx.Err() != nil || failure == nil {
		return context.Cause(ctx)
	}
	return failure
}

func search(ctx context.Context, solver Solver, o Options, climbs func(passed int) bool) (Summary, error) {
	j, err := newJudge(solver, o)
	if err != nil {
		return Summary{}, err
	}
	if o.Cases == 0 && o.TimeLimit == 0 {
		o.Cases = defaultCases
	}
	var summary Summary
	choose, inTime := choice.Random(o.Seed), timer(o.TimeLimit)
	guide := newClimber(o.Domain, choose)
	for summary.Cases == 0 || summary.Cases != o.Cases && inTime() {
		var c Case
		climbing := climbs(summary.Cases)
		if climbing {
			c = guide.propose()
		} else {
			c = o.Domain.upTo(2 + summary.Cases/10).draw(choose)
		}
		ratio, failure := j.try(ctx, c)
		if ctx.Err() != nil {
			return summary, context.Cause(ctx)
		}
		if failure != nil {
			return summary, j.shrunk(ctx, failure)
		}
		if climbing {
			guide.observe(c, ratio)
		}
		if summary.Cases++; ratio > summary.WorstRatio {
			summary.WorstRatio, summary.Worst = ratio, c
		}
	}
	return summary, nil
}

// upTo narrows the domain to n objects, as far as it allows.
func (d Domain) upTo(n int) Domain {
	d.MaxObjects = min(d.mostObjects(), max(n, d.MinObjects))
	return d
}

// timer reports whether the limit is still ahead. A limit of 0 always is.
func timer(limit time.Duration) func() bool {
	start := time.Now()
	return func() bool { return limit == 0 || time.Since(start) < limit }
}

// shrunk returns the simplest failure of the same kind that it can reach.
func (j *judge) shrunk(ctx context.Context, failure *Counterexample) *Counterexample {
	var limit time.Duration
	if j.TimeLimit != 0 || failure.Broken == Hang {
		limit = max(j.TimeLimit, 2*j.Timeout)
	}
	tries, inTime := 0, timer(limit)
	fails := func(c Case) bool {
		tries++
		_, again := j.try(ctx, c)
		// A variant may fail in place of c, and need not be any simpler.
		if ctx.Err() != nil || again == nil || again.Broken != failure.Broken || again.Case != c {
			return false
		}
		failure = again
		return true
	}
	j.Domain.shrink(failure.Case, fails, func() bool { return ctx.Err() == nil && tries < shrinkTries && inTime() })
	return failure
}
