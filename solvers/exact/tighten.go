package exact

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/relax"
)

// The widths of the smoothing are in units of a typical weight in a cluster.
const (
	startWidth = 0.3  // from a first guess
	childWidth = 0.06 // from the parent's multipliers
	leastWidth = 0.05
	narrowing  = 0.8
	// pull draws each round toward the last one's fractional clustering.
	pull = 0.9

	roundSteps = 50
	maxRounds  = 1000
	// window is the number of rounds over which progress is judged.
	window = 3
	// floatError is about how far, as a share, an estimate can be off.
	floatError = 1e-6
)

// rankFor returns the length of the vectors for a node.
func rankFor(nd *node.Node) int {
	switch count := len(nd.Groups); {
	case count <= 30:
		return 16
	case count <= 100:
		return 32
	}
	return 48 // the cuts take most of the time here, so more entries cost little
}

// patienceFor returns the share of the remaining gap that a window of rounds
// must close, or else branching is the better use of time. One decision moves
// a large node's bound less, so large nodes are given longer.
func patienceFor(count int) float64 { return min(0.3, 20/float64(count)) }

// tighten returns the best value that it finds, if any, and its point, if the
// search can branch from there.
func (b *bounder) tighten(ctx context.Context, sub subproblem) (*node.Value, *relax.Point, error) {
	if sub.point != nil || !isLarge(sub.node) {
		return b.tightenDense(ctx, sub)
	}
	onCells, err := b.tightenLarge(ctx, sub.node)
	if err != nil || onCells == nil || !sub.node.Dense() || onCells.Bound() >= b.goal(b.best.cost) || ctx.Err() != nil {
		return onCells, nil, err
	}
	value, point, err := b.tightenDense(ctx, sub)
	if better(value, onCells) == onCells {
		return onCells, nil, err
	}
	return value, point, err
}

// tightenDense improves the multipliers in rounds, until they reach the goal or
// gain too slowly, and returns the last. Each round narrows the smoothing,
// climbs, and renews the cuts.
func (b *bounder) tightenDense(ctx context.Context, sub subproblem) (*node.Value, *relax.Point, error) {
	nd := sub.node
	count := len(nd.Groups)
	width, patience := childWidth, patienceFor(count)
	if sub.point == nil {
		sub.point = relax.Start(nd, b.best.labels, b.best.cost, rankFor(nd), b.rng)
		width, patience = startWidth, patience/2
	}
	r := relax.New(nd, sub.point, b.Threads)
	var estimates []float64
	for {
		r.Smooth(width, pull)
		r.Ascend(ctx, roundSteps)
		if c, ok := round(nd, r); ok {
			b.offer(c)
		}
		estimate, goal := r.Estimate(ctx), b.goal(b.best.cost)
		b.report(estimate)
		estimates = append(estimates, estimate)
		short, noise := float64(goal)-estimate, floatError*float64(goal-nd.Paid)
		if done := stalled(estimates, patience*max(short, -short)) || ctx.Err() != nil; done || short < 1+noise {
			value, err := r.Certify(context.WithoutCancel(ctx))
			if err != nil {
				return nil, nil, err
			}
			// Floats cannot close the last millionth, but fixing can.
			if done || value.Bound() >= goal || short < noise && len(value.Fix(ctx, b.best.cost)) > count/2 {
				return value, r.Point(), nil
			}
		}
		r.Separate(b.rng)
		width = max(width*narrowing, leastWidth)
	}
}

// stalled reports whether the last window of rounds gained too little.
func stalled(estimates []float64, leastGain float64) bool {
	last := len(estimates) - 1
	return last >= maxRounds || last >= window && !(estimates[last]-estimates[last-window] > leastGain)
}

func (b *bounder) report(estimate float64) {
	if b.Progress != nil && estimate > 0 {
		b.Progress(b.best.cost, int64(min(estimate, float64(b.best.cost))))
	}
}
