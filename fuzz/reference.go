package fuzz

import (
	"context"
	"time"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// reference is what is known of an instance's optimum: a clustering above it and
// a bound below. Both come from enumeration, or have passed the checker.
type reference struct {
	in          *spec.Instance
	labels      []int
	cost, bound int64
	// limit is the time for each search.
	limit time.Duration
	// searches lists those still to try, cheapest first.
	searches []solvers.Algorithm
}

// newReference enumerates a small instance, and searches a large one locally.
// Unless it is thorough, it will never search further.
func newReference(ctx context.Context, in *spec.Instance, limit time.Duration, thorough bool) *reference {
	r := &reference{in: in, limit: limit}
	if in.N() <= MaxObjects {
		r.cost, r.labels, _ = Optimum(in) // it is small enough
		r.bound = r.cost
		return r
	}
	r.labels = make([]int, in.N())
	r.cost, _ = in.Cost(r.labels) // one cluster is always allowed
	r.search(ctx, solvers.Options{Algorithm: solvers.Local})
	if thorough && in.K() == 1 {
		r.searches = append(r.searches, solvers.LP)
	}
	if thorough {
		r.searches = append(r.searches, solvers.Auto)
	}
	return r
}

func (r *reference) offer(labels []int, cost int64) {
	if cost < r.cost {
		r.labels, r.cost = append([]int{}, labels...), cost
	}
}

// raise keeps an enumerated optimum, against which even a checked bound is tested.
func (r *reference) raise(bound int64) { r.bound = max(r.bound, min(bound, r.cost)) }

// place searches until the optimum is known to be below the threshold or not,
// and reports whether it is known.
func (r *reference) place(ctx context.Context, threshold int64) bool {
	for r.bound < threshold && threshold <= r.cost {
		if len(r.searches) == 0 {
			return false
		}
		// The factor allows for rounding.
		r.search(ctx, solvers.Options{Algorithm: r.searches[0], Gap: 0.999 * spec.Gap(r.cost, threshold), Start: r.labels})
		r.searches = r.searches[1:]
	}
	return true
}

// search learns nothing from a solver that fails, which leaves the case undecided.
func (r *reference) search(ctx context.Context, o solvers.Options) {
	limited, cancel := context.WithTimeout(ctx, r.limit)
	defer cancel()
	if c, err := solvers.Solve(limited, r.in, o); err == nil && verify.Check(ctx, r.in, c) == nil {
		r.offer(c.Labels, c.Cost)
		r.raise(c.LowerBound)
	}
}
