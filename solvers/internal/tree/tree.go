// Package tree is branch and bound, for any k and any weights; see docs/engine.md.
//
// It writes a proof that verify.Check replays without search. Stopped early, the
// tree still proves a lower bound.
package tree

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"time"

	"github.com/minsum/minsum/solvers/internal/store"
	"github.com/minsum/minsum/spec"
)

// Options steer [Search]. Those up to Threads have no default.
type Options struct {
	// Gap lets the search stop once (cost − bound) / (cost − Floor) is at most this.
	Gap float64
	// Floor is the instance's, and Obeys tests labels against its rules.
	Floor int64
	Obeys func(labels []int) error
	// Seed picks the random choices. The thread count does not change them.
	Seed    uint64
	Threads int
	// MaxProofBytes, unless it is 0, stops the search before its proof, as JSON, would pass about this size.
	MaxProofBytes int
	// Progress is told the best cost and an estimate of the bound, one call at a time.
	Progress func(cost, estimate int64)
	// Outlook is told now and then how many vertices are open, and about how long they will take, or 0.
	Outlook func(open int, left time.Duration)

	// Store, if set, keeps the search, which goes on from Resumed if that is set. Its start
	// must then be the clustering of Resumed, or a cheaper one.
	Store   *store.Store
	Resumed *State
	// Path restricts the search to the clusterings that obey it. It must come from a [Piece].
	Path []spec.Decision
	// Parts, unless it is 0, ends the search with an outline once so many vertices are open.
	Parts int

	room room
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
	Proved
	Outline []Piece
	// OutOfTime says that the search stopped ahead of the deadline, to have a checked bound
	// by then, and Full that it did so at the limit on the proof.
	OutOfTime, Full bool
	// Unsaved is the failure of the store that ended the search. The result is still whole.
	Unsaved error
}

// Proved is a bound, and its proof in one of the two forms of a certificate.
type Proved struct {
	Bound     int64
	Proof     []spec.Step
	LongProof iter.Seq2[spec.Step, error]
}

// A Method bounds the nodes of one instance.
type Method interface {
	// under returns the clusterings that obey a path, with no point to start from.
	under(path []spec.Decision) subproblem
	restore(saved []byte) (rest, error)
}

// A subproblem bounds a part of the clusterings. If the context ends first, its
// vertex proves what it can, which may be nothing.
type subproblem func(ctx context.Context, job *Job) (*vertex, error)

// Search bounds the root, starting from a good clustering. It stops at the gap, when
// the context ends, or when it has nothing left to try. Without a method it
// proves only what was saved.
func Search(ctx context.Context, method Method, start Clustering, o Options) (Result, error) {
	o.Store, o.room = cmp.Or(o.Store, new(store.Store)), cmp.Or(o.room, usualRoom)
	f := &frontier{Options: o, method: method, deciding: start.Labels == nil, State: State{Clustering: start, Top: &vertex{Bound: unproved, Inherited: o.Floor}}}
	if o.Resumed != nil {
		f.Top, f.Made, f.Trend = o.Resumed.Top, o.Resumed.Made, o.Resumed.Trend
	}
	if err := f.reopen(f.Top, nil); err != nil {
		return Result{}, err
	}
	if err := f.run(ctx); err != nil {
		return Result{}, err
	}
	return f.result()
}

func (f *frontier) result() (r Result, err error) {
	r = Result{Clustering: f.Clustering, OutOfTime: f.outOfTime, Full: f.full, Unsaved: f.unsaved}
	if f.Parts > 0 {
		r.Outline, err = f.outline()
		return r, err
	}
	if r.Bound = max(min(f.Top.proves(), f.Cost), f.Floor); r.Bound == f.Floor {
		return r, nil
	}
	steps := reader{f.Store}.steps(f.Top, r.Bound)
	if bytes, count := f.Top.size(r.Bound); bytes > f.room.shortProof && count > 1 {
		r.LongProof = steps
		return r, nil
	}
	for step, err := range steps {
		if err != nil {
			return Result{}, err
		}
		r.Proof = append(r.Proof, step)
	}
	return r, nil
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
