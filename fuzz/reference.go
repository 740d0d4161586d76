package fuzz

import (
	"cmp"
	"context"
	"time"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// reference is what is known of an instance's optimum: a clustering above it and
// a bound below. Both come from enumeration, or have passed the checker.
// The cost is noCost until some labels obey the rules, and the bound too if none can.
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
func newReference(ctx context.Context, c Case, limit time.Duration, thorough bool) *reference {
	in := c.Instance
	r := &reference{in: in, limit: limit, cost: noCost, bound: in.Floor()}
	if in.N() <= MaxObjects {
		r.cost, r.labels, _ = Optimum(in) // it is small enough, and no clustering is noCost
		r.bound = r.cost
		return r
	}
	start := *cmp.Or(c.obeying, new(make([]int, in.N())))
	if cost, err := in.Cost(start); err == nil {
		r.offer(start, cost)
	}
	r.search(ctx, solvers.Options{Algorithm: solvers.Local})
	if thorough && in.K() == 1 && in.Plain() {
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
		o := solvers.Options{Algorithm: r.searches[0], Start: r.labels}
		if r.labels != nil {
			o.Gap = 0.999 * r.in.Gap(r.cost, threshold) // the factor allows for rounding
		}
		r.search(ctx, o)
		r.searches = r.searches[1:]
	}
	return true
}

// search learns nothing from a solver that fails, which leaves the case undecided.
func (r *reference) search(ctx context.Context, o solvers.Options) {
	limited, cancel := context.WithTimeout(ctx, r.limit)
	defer cancel()
	switch c, err := solvers.Solve(limited, r.in, o); {
	case err != nil || verify.Check(ctx, r.in, c) != nil:
	case c.Infeasible:
		r.raise(noCost)
	default:
		r.offer(c.Labels, c.Cost)
		r.raise(c.LowerBound)
	}
}
