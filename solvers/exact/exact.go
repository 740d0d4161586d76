// Package exact proves how good a clustering is, for any k and any weights, by
// branch and bound on a semidefinite program with cuts; see docs/engine.md.
//
// It writes a proof tree that verify.Check replays without search. Stopped
// early, the tree still proves a lower bound.
package exact

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

// Options steer [Prove]. The zero value asks for a proof of optimality.
type Options struct {
	// Gap lets the search stop once (cost − bound) / cost is at most this.
	Gap float64
	// Seed picks the random choices. The thread count does not change them.
	Seed uint64
	// Threads limits the threads used; 0 means all.
	Threads int
	// MaxProofBytes stops the search before its proof, written as JSON, would
	// pass about this size; 0 means 45 MB.
	MaxProofBytes int
	// Progress, if set, is told the best cost and bound so far, one call at a
	// time. The bound may be an estimate.
	Progress func(cost, bound int64)
	// OutOfTime, if set, is called when the search stops ahead of the context's
	// deadline, so as to have its multipliers evaluated by then.
	OutOfTime func()
}

// Prove bounds the optimum, starting from a good clustering, and returns the
// certificate of the best clustering that it knows at the end. It stops at the
// gap, when the context ends, or when it has nothing left to try; the
// clustering is proved optimal if Cost equals LowerBound.
//
// It branches only once at most 2,500 objects are undecided. Larger problems
// get the bound of the root, with cuts on cells of many objects.
func Prove(ctx context.Context, in *spec.Instance, start []int, o Options) (*spec.Certificate, error) {
	cost, err := in.Cost(start)
	if err != nil {
		return nil, fmt.Errorf("the clustering to start from: %w", err)
	}
	o.Threads, o.MaxProofBytes = parallel.Threads(o.Threads), cmp.Or(o.MaxProofBytes, 45_000_000)
	s := &search{in: in, Options: o, best: clustering{labels: start, cost: cost}}
	c := &spec.Certificate{Instance: in.Hash()}
	if cost > 0 {
		root, err := s.run(ctx)
		if err != nil {
			return nil, err
		}
		if c.LowerBound = min(root.proves(), s.best.cost); c.LowerBound > 0 {
			c.Proof = root.appendSteps(nil, c.LowerBound)
		}
	}
	c.Labels, c.Cost = spec.Renumber(s.best.labels), s.best.cost
	return c, nil
}

type clustering struct {
	labels []int
	cost   int64
}

// goal returns the bound at which a clustering of that cost is within the gap.
func (o Options) goal(cost int64) int64 {
	return cost - int64(math.Floor(float64(cost)*min(o.Gap, 1)*(1-1e-9)))
}
