// Package tree is branch and bound, for any k and any weights; see docs/engine.md.
//
// It writes a proof that verify.Check replays without search. Stopped early, the
// tree still proves a lower bound.
package tree

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/minsum/minsum/spec"
)

// Options steer [Search]. None has a default.
type Options struct {
	// Gap lets the search stop once (cost − bound) / (cost − Floor) is at most this.
	Gap float64
	// Floor is the instance's, and Obeys tests labels against its rules.
	Floor int64
	Obeys func(labels []int) error
	// Seed picks the random choices. The thread count does not change them.
	Seed    uint64
	Threads int
	// MaxProofBytes stops the search before its proof, as JSON, would pass about this size.
	MaxProofBytes int
	// Progress is told the best cost and an estimate of the bound, one call at a time.
	Progress func(cost, estimate int64)
}

// Clustering is a label for each object, and their cost. Until one is known, the
// labels are nil, and the cost is above that of any.
type Clustering struct {
	Labels []int
	Cost   int64
}

// Result is the best clustering that a search knows, and what it has proved.
type Result struct {
	Clustering
	Bound int64
	Proof []spec.Step
	// OutOfTime says that a [Job] stopped ahead of the deadline, to have a bound by then.
	OutOfTime bool
}

// A Subproblem bounds a part of the clusterings. If the context ends first, its
// vertex proves what it can, which may be nothing.
type Subproblem func(ctx context.Context, job *Job) (*vertex, error)

// Search bounds the root, starting from a good clustering. It stops at the gap, when
// the context ends, or when it has nothing left to try.
func Search(ctx context.Context, root Subproblem, start Clustering, o Options) (Result, error) {
	f, top := &frontier{Options: o, Result: Result{Clustering: start}}, &vertex{bound: unproved, inherited: o.Floor, rest: []Subproblem{root}}
	for batch := []*vertex{top}; len(batch) > 0; batch = f.nextBatch(ctx) {
		if err := f.expand(ctx, batch); err != nil {
			return Result{}, err
		}
	}
	if f.Bound = max(min(top.proves(), f.Cost), o.Floor); f.Bound > o.Floor {
		f.Proof = top.children[0].appendSteps(nil, f.Bound)
	}
	return f.Result, nil
}

// Job is the work on one subproblem. It shares nothing with the others, so its
// vertex does not depend on what other threads have found meanwhile.
type Job struct {
	Options
	Best      Clustering
	Rand      *rand.Rand
	OutOfTime bool
}

// Goal returns the bound at which the best clustering is within the gap.
func (j *Job) Goal() int64 {
	switch {
	case j.Best.Labels == nil:
		return j.Best.Cost
	case j.Gap >= 1:
		return j.Floor
	}
	return j.Best.Cost - int64(math.Floor(float64(j.Best.Cost-j.Floor)*j.Gap*(1-1e-9)))
}

// Cutoff returns the best cost.
func (j *Job) Cutoff() int64 { return j.Best.Cost }

// Offer asks for the labels of a clustering if it is the best so far, and keeps them
// if they obey the rules.
func (j *Job) Offer(cost int64, labels func() []int) {
	if cost >= j.Best.Cost {
		return
	}
	if offered := labels(); j.Obeys(offered) == nil {
		j.Best = Clustering{Labels: offered, Cost: cost}
	}
}

// Report passes on an estimate of the root's bound.
func (j *Job) Report(estimate float64) {
	if j.Progress != nil && estimate > float64(j.Floor) && j.Best.Labels != nil {
		j.Progress(j.Best.Cost, int64(min(estimate, float64(j.Best.Cost))))
	}
}
