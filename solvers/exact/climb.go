package exact

import (
	"context"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/tuning"
)

// climber schedules an ascent whose cuts are on cells.
type climber struct {
	cost, goal float64
	from       float64 // the estimate at the start, or 0 if that is not known
	steps      int     // in the first round
	leastGain  float64
	report     func(estimate float64)
}

// climb goes on until the estimate reaches the goal or stalls. It leaves the
// ascent at its best point or its last, and reports whether that is a new one.
func (c climber) climb(ctx context.Context, a *sdp.Ascent, rng *rand.Rand) (moved bool) {
	highest := c.from
	if highest == 0 {
		highest = a.Estimate(ctx, tuning.LeastWidth)
	}
	if highest > c.goal || ctx.Err() != nil {
		return false
	}
	best := a.Point()
	width := min(max(tuning.WidthPerGap*(c.cost-highest)/c.cost, tuning.NarrowestStart), tuning.WidestStart)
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
		gap := max(c.cost-highest, tuning.FloatError*c.cost)
		finest := max(tuning.WidthPerGap*gap/c.cost, tuning.FinestWidth)
		if (round.Width <= finest || c.leastGain == tuning.RivalGain) && round.Steps >= tuning.RoundSteps/2 && !(gain > c.leastGain*gap) {
			return false
		}
		if !(gain > tuning.SlowGain*gap) && round.Width > finest {
			round.Width *= tuning.Narrowing
		}
		round.Steps = min(round.Steps*3/2, tuning.LongestRound)
		return highest <= c.goal
	})
	a.Load(best)
	return moved
}
