package fuzz

import (
	"context"
	"time"
)

const (
	shrinkTries = 20_000 // times the runs of a case
	// shrinkRuns is how many seeds a simpler case gets in which to look bad.
	shrinkRuns = 8
	// A failure must come this many times again, or as often as slowRepeats allows.
	repeats     = 5
	slowRepeats = 2 * time.Second
)

// shrunk returns the simplest failure with the same fault that it can reach, or
// the failure itself if it is flaky.
func (j *judge) shrunk(ctx context.Context, found *Counterexample) *Counterexample {
	if found.Flaky = !j.repeats(ctx, found); found.Flaky {
		return found
	}
	failure := found
	// If local search refutes this case, the simpler ones need no more.
	thorough := failure.Case.N() > MaxObjects && failure.Optimum < newReference(ctx, failure.Case, j.SearchTime, false).cost
	finished := j.Domain.shrink(failure.Case, func(c Case) bool {
		p := plan{runs: min(max(1, j.Runs), shrinkRuns), thorough: thorough}
		if !failure.statistical() {
			p.seed = failure.Seed
		}
		_, again := j.follow(ctx, c, p)
		// A variant may fail in place of c, and need not be any simpler.
		if ctx.Err() != nil || !failure.sameFault(again) || again.Case != c {
			return false
		}
		failure = again
		return true
	}, j.shrinking(ctx, failure.Case, failure.Broken == Hang))
	if failure != found && !j.repeats(ctx, failure) {
		found.Flaky = true
		return found
	}
	if failure.CutShort = !finished; failure.Unproved {
		known := newReference(ctx, failure.Case, j.SearchTime, true)
		known.offer(failure.OptimalLabels, failure.Optimum)
		known.place(ctx, known.cost)
		failure.Optimum, failure.OptimalLabels, failure.Unproved = known.cost, known.labels, known.bound < known.cost
	}
	return failure
}

// shrinking starts the clock, and returns whether to try another case.
func (j *judge) shrinking(ctx context.Context, c Case, hangs bool) func() bool {
	var limit time.Duration
	if j.TimeLimit != 0 || hangs || j.unasked(c.N()) {
		limit = max(j.TimeLimit, 2*j.timeout(0))
	}
	if c.N() > MaxObjects || j.MinCases != 0 {
		limit *= 2
	}
	j.inTime = timer(limit)
	lastCall := j.calls + shrinkTries*max(1, j.Runs)
	return func() bool { return ctx.Err() == nil && j.calls < lastCall && j.inTime() }
}

// repeats runs the solver again as it was run when it failed. A mean or a
// chance has had its own test.
func (j *judge) repeats(ctx context.Context, failure *Counterexample) bool {
	if failure.statistical() {
		return true
	}
	inTime := timer(slowRepeats)
	for count := 0; count < repeats && (count == 0 || inTime()); count++ {
		t := &trial{judge: j, Case: failure.Case, began: time.Now()}
		t.known = newReference(ctx, t.Case, j.SearchTime, failure.Broken == Certificate)
		t.known.offer(failure.OptimalLabels, failure.Optimum)
		if _, again := t.run(ctx, failure.Seed); ctx.Err() == nil && !failure.sameFault(again) {
			return false
		}
	}
	return true
}

// shrinkWorst simplifies the worst case, and returns any failure that it meets.
func (j *judge) shrinkWorst(ctx context.Context, s *Summary) error {
	var failure *Counterexample
	proceed := j.shrinking(ctx, s.Worst, false)
	j.Domain.shrink(s.Worst, func(c Case) bool {
		var found finding
		if found, failure = j.try(ctx, c); failure != nil || ctx.Err() != nil || found.score < s.WorstScore {
			return false
		}
		s.Worst, s.WorstScore, s.WorstRatio = c, found.score, max(s.WorstRatio, found.ratio)
		return true
	}, func() bool { return failure == nil && proceed() })
	if ctx.Err() != nil || failure == nil {
		return context.Cause(ctx)
	}
	return j.shrunk(ctx, failure)
}
