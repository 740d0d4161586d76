package schedule

import (
	"context"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
)

const (
	// A first width lies between these. It lets the steps from a spread point be long,
	// but is less than the gap there suggests, as that soon falls.
	narrowestStart, widestStart = 0.012, 0.035
	// The first round is short, as a step is dear and the goal may be near. Later ones
	// grow, as each forgets the last one's curvature.
	shortestRound, longestRound = 8, 200
	// sampleAim is the share of the allowed gap that a sample aims for, as spreading to
	// the node loses a little.
	sampleAim = 0.6
	// claimMargin is about how far below its estimate a rough value lies, as a share.
	claimMargin = 1e-4

	// slowGain is the share of the gap that a round must close, or the smoothing narrows.
	slowGain = 0.2
	// sampleGain is the share at the finest width, or the ascent leaves a sample.
	sampleGain = 0.04
	// nodeGain is the same on the node, where nothing is left to try.
	nodeGain = 0.002
)

// climber schedules an ascent whose cuts are on cells.
type climber struct {
	cost, goal, floor float64
	from              float64 // the estimate at the start, or 0 if that is not known
	steps             int     // in the first round
	leastGain         float64
	hasty             bool // something far better is left to try
	report            func(estimate float64)
}

func (m meshes) sampleClimber(sample *node.Node, a attempt) climber {
	cost := sample.SampledCost(m.labels)
	allowed := float64(m.Best.Cost-m.Goal()) * sampleAim
	return climber{floor: float64(m.Floor), cost: cost, goal: cost - allowed, steps: roundSteps / 2, leastGain: sampleGain, hasty: a.hasty, report: func(float64) {}}
}

// nodeClimber goes on from a first value, which has just chosen the tiles to watch.
func (m meshes) nodeClimber(ascent *sdp.Ascent, a attempt, first int64) climber {
	c := climber{floor: float64(m.Floor), cost: float64(m.Best.Cost), goal: float64(m.Goal()) + floatError*float64(m.Goal()-m.Floor), steps: shortestRound, leastGain: nodeGain, hasty: a.hasty, report: m.Report}
	if !a.last {
		c.leastGain = sampleGain / 2
	}
	if m.node.Rough {
		// Reading all the tiles after a round must take little of the time.
		c.from, c.goal, c.steps = float64(first), c.goal+claimMargin*(c.cost-c.floor), min(max(int(2*ascent.TilesPerWatched()), shortestRound), roundSteps)
	}
	return c
}

// climb goes on until the estimate reaches the goal or stalls. It leaves the
// ascent at its best point or its last, and reports whether that is a new one.
func (c climber) climb(ctx context.Context, a *sdp.Ascent, rng *rand.Rand) (moved bool) {
	highest := c.from
	if highest == 0 {
		highest = a.Estimate(ctx, sdp.LeastWidth)
	}
	if highest > c.goal || ctx.Err() != nil {
		return false
	}
	best := a.Point()
	width := min(max(c.fineWidth(highest), narrowestStart), widestStart)
	a.Climb(ctx, rng, sdp.Round{Width: width, Steps: c.steps}, func(estimate float64, round *sdp.Round) bool {
		if ctx.Err() != nil {
			best, moved = a.Point(), true // a round that is cut short has still gained
			return false
		}
		gain := estimate - highest
		if gain > 0 {
			best, highest, moved = a.Point(), estimate, true
			c.report(estimate)
		}
		return c.advance(round, highest, gain)
	})
	a.Load(best)
	return moved
}

// fineWidth is half of the gap, as the smoothing's error need only be less than that.
func (c climber) fineWidth(estimate float64) float64 { return max(c.gap(estimate)/2, finestWidth) }

func (c climber) gap(estimate float64) float64 { return (c.cost - estimate) / (c.cost - c.floor) }

// advance makes a round into the next, and reports whether to go on. A hasty ascent ends
// at any width, once it nears the goal slowly.
func (c climber) advance(round *sdp.Round, estimate, gain float64) bool {
	gap, fine := max(c.cost-estimate, floatError*(c.cost-c.floor)), round.Width <= c.fineWidth(estimate)
	if round.Steps >= roundSteps/2 && (fine && !(gain > c.leastGain*gap) || c.hasty && !(gain > slowGain*(c.goal-estimate))) {
		return false
	}
	longest := longestRound
	if !fine && !(gain > slowGain*gap) {
		// While the width holds the ascent back, longer rounds only delay its narrowing.
		round.Width, longest = round.Width*narrowing, max(round.Steps, roundSteps)
	}
	round.Steps = min(round.Steps*3/2, longest)
	return estimate <= c.goal
}
