package minsum

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// What a search does unless it is told otherwise.
const (
	DefaultGap       = 0.01
	DefaultOutliers  = binding.DefaultOutliers
	DefaultTimeLimit = search.DefaultTimeLimit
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
	// a large problem needs for a first useful bound. It never cuts short the
	// choice of a penalty, so it does not change the problem.
	TimeLimit time.Duration
	// Seed picks the random choices.
	Seed uint64
	// Threads limits the threads of the search; 0 means all.
	Threads  int
	Progress ProgressFunc
}

// Progress describes work that is under way. Nothing in it is checked.
type Progress struct {
	// Stage says in a few words what is being done.
	Stage string
	// Cost and LowerBound are the best so far, if Cost is not 0. Gaps count from Floor.
	Cost, LowerBound, Floor Amount
	// Open counts the branches that a search has yet to close, and Left, unless it
	// is 0, is a rough estimate of the time that they will take.
	Open int
	Left time.Duration
	// Expected and Note come once, at the start, if at all. Expected is about how
	// long a large problem will take, and Note warns of that, or of too short a limit.
	Expected time.Duration
	Note     string
}

func (p Progress) String() string {
	if p.Open > 0 {
		return report.Outlook(p.Cost.String(), p.LowerBound.String(), p.Open, p.Left)
	}
	return report.Progress(p.Stage, p.Cost.Float64(), spec.Gap(p.Cost.Units-p.Floor.Units, p.LowerBound.Units-p.Floor.Units))
}

// ProgressFunc is told of progress, one call at a time. It may be nil.
type ProgressFunc func(Progress)

func (f ProgressFunc) tell(now Progress) {
	if f != nil {
		f(now)
	}
}

func (f ProgressFunc) stage(text string) { f.tell(Progress{Stage: text}) }

func (o SearchOptions) forSolvers(p *Problem) solvers.Options {
	return solvers.Options{Gap: *cmp.Or(o.Gap, new(DefaultGap)), Seed: o.Seed, Threads: o.Threads, Progress: func(now solvers.Progress) {
		o.Progress.tell(Progress{Stage: now.Stage, Cost: p.amount(now.Cost), LowerBound: p.amount(now.LowerBound), Floor: p.amount(now.Floor), Open: now.Open, Left: now.Left})
	}}
}

// run is a problem that has its penalty, and how to search it.
type run struct {
	*Problem
	in       *spec.Instance
	solver   solvers.Options
	progress ProgressFunc
	like     search.Like
}

// settle chooses a penalty if the problem needs one.
func (o SearchOptions) settle(ctx context.Context, p *Problem) (r run, err error) {
	r = run{Problem: p, solver: o.forSolvers(p), progress: o.Progress}
	if share := search.Share(p.data, o.Outliers); share != nil {
		o.Progress.stage("choosing a penalty")
		r.Problem = &Problem{source: p.source, outliers: share}
		if r.data, r.solver.Tuning, err = search.Price(ctx, p.data, *share, local.Options{Seed: o.Seed, Threads: o.Threads}); err != nil {
			return r, fmt.Errorf("%s: choosing a penalty: %w", p.source, err)
		}
	}
	r.in, err = r.Instance()
	return r, err
}

// within settles the problem, and only then sets the clock for the work.
func (o SearchOptions) within(ctx context.Context, p *Problem, algorithm Algorithm, work func(context.Context, run) (*Result, error)) (*Result, error) {
	budget := search.Plan(p.data.Weights, p.K(), algorithm, o.TimeLimit)
	if budget.Expected > 0 {
		o.Progress.tell(Progress{Stage: "planning", Expected: budget.Expected, Note: budget.Note})
	}
	r, err := o.settle(context.WithoutCancel(ctx), p) // brief, and no result can do without it
	if err != nil {
		return nil, err
	}
	ctx, cancel, aim := budget.Start(ctx)
	defer cancel()
	r.solver.Aim = aim
	return work(ctx, r)
}
