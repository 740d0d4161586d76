package exact

import (
	"context"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/relax"
)

const (
	// The smoothing narrows with the gap, as its error need only be less.
	widthPerGap, finestWidth = 4, 0.002
	// watchMargin is how far a reduced weight may move in a round unseen.
	watchMargin = 0.1
	// Rounds start short, as a step is dear and the goal may be near, and grow,
	// as each forgets the curvature that the last had learnt.
	shortestRound, longestRound = 8, 200
	// A round that closes less than this share of the gap narrows the smoothing.
	slowGain = 0.2
	// A round that closes less than this share of the gap ends a climb: on a
	// sample, where something better is left to try, and where nothing is.
	sampleGain, hastyGain, patientGain = 0.04, 0.02, 0.002
)

// climber improves a relaxation whose cuts are on cells.
type climber struct {
	cost, goal float64
	steps      int // in the first round
	leastGain  float64
	report     func(estimate float64)
}

// climb goes on until the estimate reaches the goal or stalls. It leaves the
// relaxation at its best point, and reports whether that is a new one.
func (c climber) climb(ctx context.Context, r *relax.Relaxation, rng *rand.Rand) (moved bool) {
	width := leastWidth
	r.Watch(ctx, watchMargin+width)
	best, highest := r.Point(), r.Estimate(ctx)
	for steps := c.steps; ctx.Err() == nil && highest <= c.goal; steps = min(steps*3/2, longestRound) {
		r.Smooth(width, 0)
		r.Ascend(ctx, steps)
		r.Watch(ctx, watchMargin+width)
		estimate := r.Estimate(ctx)
		if ctx.Err() != nil {
			break
		}
		gain := estimate - highest
		if gain > 0 {
			best, highest, moved = r.Point(), estimate, true
			c.report(estimate)
		}
		gap := max(c.cost-highest, floatError*c.cost)
		finest := max(widthPerGap*gap/c.cost, finestWidth)
		if width <= finest && steps >= roundSteps/2 && !(gain > c.leastGain*gap) {
			break
		}
		if !(gain > slowGain*gap) && width > finest {
			width *= narrowing
		}
		r.Separate(rng)
	}
	r.Load(best)
	return moved
}
