package exact

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/tuning"
)

// tighten returns the best value that it finds, if any, and its point, if the
// search can branch from there.
func (b *bounder) tighten(ctx context.Context, sub subproblem) (*node.Value, *sdp.Point, error) {
	if sub.point != nil || !isLarge(sub.node) {
		return b.tightenDense(ctx, sub)
	}
	watch := budget.Start()
	onCells, err := b.tightenLarge(ctx, sub.node)
	if err != nil || onCells == nil || !sub.node.Dense() || onCells.Bound() >= b.goal(b.best.cost) || ctx.Err() != nil {
		return onCells, nil, err
	}
	if !handsOver(sub.node) && !watch.Fits(ctx, 1) {
		return onCells, nil, nil
	}
	value, point, err := b.tightenDense(ctx, sub)
	if better(value, onCells) == onCells {
		return onCells, nil, err
	}
	return value, point, err
}

// tightenDense improves the multipliers in rounds, until they reach the goal or
// gain too slowly, and returns the last.
func (b *bounder) tightenDense(ctx context.Context, sub subproblem) (value *node.Value, point *sdp.Point, err error) {
	nd := sub.node
	count := len(nd.Groups)
	width, patience := tuning.ChildWidth, tuning.Patience(count)
	fresh := sub.point == nil
	if fresh {
		sub.point = sdp.Start(nd, b.best.labels, b.best.cost, tuning.Rank(count), b.rng)
		width, patience = tuning.StartWidth, patience/2
	}
	a := sdp.New(nd, sub.point, b.Threads)
	var estimates []float64
	window := func() int { return tuning.Window }
	if fresh && !tuning.Small(count) {
		patience, window = tuning.LongPatience, func() int { return tuning.LongWindow(len(estimates)) }
	}
	watch := budget.Start()
	first := sdp.Round{Width: width, Pull: tuning.Pull, Steps: tuning.RoundSteps}
	a.Climb(ctx, b.rng, first, func(estimate float64, next *sdp.Round) bool {
		if c, ok := round(nd, a); ok {
			b.offer(c)
		}
		goal := b.goal(b.best.cost)
		b.report(estimate)
		estimates = append(estimates, estimate)
		short, noise := float64(goal)-estimate, tuning.FloatError*float64(goal-nd.Paid)
		done := stalled(estimates, window(), patience*max(short, -short)) || ctx.Err() != nil || a.CutBytes() > b.MaxProofBytes
		if done || short < 1+noise {
			if value, err = a.Certify(context.WithoutCancel(ctx)); err != nil {
				return false
			}
			// Floats cannot close the last millionth, but fixing can.
			if done || value.Bound() >= goal || short < noise && len(value.Fix(ctx, b.best.cost)) > count/2 {
				return false
			}
		}
		advance(next, count, len(estimates) > tuning.Window && !watch.Fits(ctx, tuning.FinishingRounds))
		watch = budget.Start()
		return true
	})
	return value, a.Point(), err
}

// advance narrows the smoothing to its least width, and then raises the pull. It
// narrows further only if the deadline is near.
func advance(round *sdp.Round, groups int, finishing bool) {
	if round.Width > tuning.LeastWidth {
		round.Width = narrower(round.Width)
	} else if !tuning.Small(groups) {
		round.Pull = tuning.LatePull
	}
	if finishing {
		round.Width = max(round.Width*tuning.FinishingNarrowing, tuning.FinestWidth)
	}
}

func narrower(width float64) float64 { return max(width*tuning.Narrowing, tuning.LeastWidth) }

// stalled reports whether the last window of rounds gained too little.
func stalled(estimates []float64, window int, leastGain float64) bool {
	last := len(estimates) - 1
	if last < window {
		return false
	}
	return last >= tuning.MaxRounds || !(slices.Max(estimates[last-window+1:])-estimates[last-window] > leastGain)
}

func (b *bounder) report(estimate float64) {
	if b.Progress != nil && estimate > 0 {
		b.Progress(b.best.cost, int64(min(estimate, float64(b.best.cost))))
	}
}
