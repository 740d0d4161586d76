package fuzz

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/minsum/minsum/spec"
)

// Summary describes the cases on which a solver broke no promise.
type Summary struct {
	// Cases counts those that it passed, and Undecided those on which a promise
	// was neither confirmed nor refuted.
	Cases, Undecided int
	// Runs counts the calls of the solver, but for those that shrink a case.
	Runs int
	// LargestN is the most objects in a case that was tried, and LargestPassed
	// in one that was passed.
	LargestN, LargestPassed int
	// GaveUpAt, unless 0, is a size that the domain did not ask for, and at which
	// the solver ran out of time or declined. Later cases were smaller.
	GaveUpAt int
	// WorstScore is the highest [Options].Objective, met on Worst. By default
	// that is the ratio.
	WorstScore float64
	Worst      Case
	// WorstRatio is the highest cost ÷ optimum, both from the floor. It is +Inf for a positive cost
	// where the optimum is 0, and 0 if there was no case. With several runs it is
	// their mean, and for a large case it divides by the cheapest cost known.
	WorstRatio float64

	families uint64 // a bit for each of everyFamily
}

// Families lists those that the cases came from.
func (s Summary) Families() (families []Family) {
	for bit, family := range everyFamily {
		if s.families>>bit&1 != 0 {
			families = append(families, family)
		}
	}
	return families
}

func (s Summary) tried() int { return s.Cases + s.Undecided }

func (s *Summary) cover(c Case) {
	s.LargestN, s.families = max(s.LargestN, c.N()), s.families|1<<slices.Index(everyFamily, c.Family)
}

func (s *Summary) record(c Case, found finding) {
	if s.tried() == 0 || found.score > s.WorstScore {
		s.WorstScore, s.Worst = found.score, c
	}
	if s.WorstRatio = max(s.WorstRatio, found.ratio); found.undecided {
		s.Undecided++
	} else {
		s.Cases, s.LargestPassed = s.Cases+1, max(s.LargestPassed, c.N())
	}
}

// Run tests a solver on cases of every family, small ones first, and then in
// turn with steps of [Climb]. If the domain has large cases, they come in between
// from the start. It stops at the first broken promise, and returns it as a
// shrunk [*Counterexample]. If it decides fewer than [EnoughCases], and
// Options.Cases did not ask for so few, the error wraps [ErrUndecided]. Any other
// error is from the options or the context.
func Run(ctx context.Context, solver Solver, o Options) (Summary, error) {
	j, err := newJudge(solver, o)
	if err != nil {
		return Summary{}, err
	}
	return j.search(ctx, newSchedule(o, false))
}

// Climb is [Run] with the guided search alone. From random starts, it keeps
// each small edit that does not lower [Options].Objective, or else the solver's
// ratio. At the end it shrinks [Summary].Worst, as far as its score does not fall.
// It does not start from [TightPD] or [TightStar] unless the domain has no other family.
func Climb(ctx context.Context, solver Solver, o Options) (Summary, error) {
	j, err := newJudge(solver, o)
	if err != nil {
		return Summary{}, err
	}
	summary, err := j.search(ctx, newSchedule(o, true))
	if err == nil || errors.Is(err, ErrUndecided) {
		err = cmp.Or(j.shrinkWorst(ctx, &summary), err)
	}
	return summary, err
}

// Replay tests a solver on one instance, such as a saved counterexample. It
// ignores the domain, and returns a [*Counterexample], not shrunk, if a promise
// is broken, or [ErrUndecided]. With [Options].Runs, one run has Options.Seed
// for its own seed.
func Replay(ctx context.Context, solver Solver, in *spec.Instance, o Options) error {
	o.Domain = Domain{MaxObjects: MaxLargeObjects, Signed: in.Stated().Signed()}
	if len(o.Require) > 0 {
		o.Domain.K = 1
	}
	j, err := newJudge(solver, o)
	if err != nil {
		return err
	}
	if in.N() > MaxLargeObjects {
		return fmt.Errorf("an instance of %d objects is past the limit of %d", in.N(), MaxLargeObjects)
	}
	first := plan{runs: max(1, o.Runs), thorough: true}
	if o.Runs > 0 {
		first.seed = new(o.Seed % seedLimit)
	}
	if o.statistical() {
		first.runs = 1
	}
	found, failure := j.follow(ctx, Case{Instance: in, Family: General}, first)
	if failure == nil && o.statistical() {
		found, failure = j.try(ctx, Case{Instance: in, Family: General})
	}
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case failure != nil:
		return failure
	case found.undecided:
		return fmt.Errorf("%w: a promise was neither confirmed nor refuted", ErrUndecided)
	}
	return nil
}

func (j *judge) search(ctx context.Context, cases *schedule) (summary Summary, err error) {
	limit := j.Cases
	if limit == 0 && j.TimeLimit == 0 {
		limit = defaultCases
	}
	if cases.unasked {
		j.askedObjects, j.Domain.MaxObjects = j.Domain.mostObjects(), unaskedObjects
	}
	usual, overtime := timer(j.TimeLimit), timer(overtimeFactor*j.TimeLimit)
	j.inTime = func() bool { return usual() || summary.Cases < j.MinCases && overtime() }
	// An unasked case that stays undecided takes the place of no other.
	ranAll := func() bool { return limit != 0 && summary.tried()-cases.doubts >= limit }
	for summary.tried() == 0 || !ranAll() && j.inTime() {
		var found finding
		c, failure := j.scout(ctx, cases)
		if failure == nil {
			found, failure = j.try(ctx, c)
		}
		if ctx.Err() != nil {
			return summary, context.Cause(ctx)
		}
		if summary.Runs = j.calls; failure != nil && failure.gaveUp && j.unasked(c.N()) {
			summary.GaveUpAt = c.N()
			cases.keepBelow(c.N())
			continue
		}
		if summary.cover(c); failure != nil {
			return summary, j.shrunk(ctx, failure)
		}
		cases.observe(c, found)
		summary.record(c, found)
	}
	if summary.Cases < EnoughCases && (!ranAll() || 2*summary.Cases < limit) {
		return summary, fmt.Errorf("%w: only %d cases were decided, and a pass takes %d", ErrUndecided, summary.Cases, min(EnoughCases, cmp.Or(limit, EnoughCases)))
	}
	return summary, nil
}

// timer reports whether the limit is still ahead. A limit of 0 always is.
func timer(limit time.Duration) func() bool {
	start := time.Now()
	return func() bool { return limit == 0 || time.Since(start) < limit }
}
