package schedule

import (
	"cmp"
	"context"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

// A wide smoothing is easy to climb, and a narrow one errs less. Widths are in units
// of a typical weight inside a cluster.
const (
	// startWidth lets a first guess move far.
	startWidth = 0.3
	// childWidth keeps what a parent's multipliers have already gained.
	childWidth = 0.06
	// narrowing is slow enough that each round starts near its own peak.
	narrowing = 0.8
	// finestWidth is where the steps grow too short to gain from less.
	finestWidth = 0.002
	// pull cuts the error to a tenth, and still lets early rounds move far.
	pull = 0.9
	// latePull follows at the least width, whose error is then most of the gap,
	// unless the node is small. At 1 the rounds would oscillate.
	latePull = 0.985
	// finishingRounds before a deadline, the smoothing narrows on. That takes a
	// quarter off the gap at once, but leaves later rounds too little room to move.
	finishingRounds = 5
	// finishingNarrowing brings the width to a twentieth within those.
	finishingNarrowing = 0.55

	// roundSteps balances the steps against the search for cuts between rounds.
	roundSteps = 50
	// window is the rounds over which progress is judged, as one alone is noisy.
	window = 3
	// floatError is about how far, as a share, a float32 estimate can be off.
	floatError = 1e-6
	// mostCutBytes keeps one step well within what a checker reads.
	mostCutBytes = 250_000_000
)

// onGroups improves the multipliers of a dense node in rounds, until they reach the
// goal or gain too slowly, and returns the last.
func onGroups(ctx context.Context, job *tree.Job, nd *node.Node, from *sdp.Point) (value *node.Value, point *sdp.Point, err error) {
	count, fresh := len(nd.Groups), from == nil
	first := sdp.Round{Width: childWidth, Pull: pull, Steps: roundSteps}
	if fresh {
		from, first.Width = sdp.Start(nd, job.Best.Labels, job.Best.Cost, denseRank(count, nd.Spatial()), job.Rand), startWidth
	}
	var estimates []float64
	a, watch := sdp.New(nd, from, job.Threads), budget.Stopwatch()
	a.Climb(ctx, job.Rand, first, func(estimate float64, next *sdp.Round) bool {
		if labels, cost, ok := a.Clustering(); ok {
			job.Offer(cost, func() []int { return nd.Labels(labels) })
		}
		job.Report(estimate)
		estimates = append(estimates, estimate)
		short, noise := float64(job.Goal())-estimate, floatError*float64(job.Goal()-nd.Paid+nd.Depth)
		rounds, share := patience(count, len(estimates), fresh)
		done := stalled(estimates, rounds, share*max(short, -short)) || ctx.Err() != nil || a.CutBytes() > cmp.Or(job.MaxProofBytes, mostCutBytes)
		if done || short < 1+noise {
			if value, err = a.Certify(context.WithoutCancel(ctx)); err != nil {
				return false
			}
			// Floats cannot close the last millionth, but fixing can.
			if done || value.Bound() >= job.Goal() || short < noise && len(value.Fix(ctx, job.Best.Cost)) > count/2 {
				return false
			}
		}
		advance(next, count, len(estimates) > window && !budget.Allows(ctx, finishingRounds*watch()))
		watch = budget.Stopwatch()
		return true
	})
	return value, a.Point(), err
}

// denseRank returns the length of the vectors. A small node has no use for more
// entries. On a larger one the cuts take most of the time, so more cost little.
func denseRank(groups int, distances bool) int {
	switch {
	case !distances: // no few directions explain them
		return min(kernel.Pad(groups), spec.MaxRank)
	case groups <= 30:
		return 16
	case groups <= 100:
		return 32
	case cuts.Small(groups):
		return 48
	}
	return 64
}

// patience returns how many of the last rounds must close what share of the remaining
// gap, or else branching is the better use of time. One decision moves a large node's
// bound less. A large root goes on gaining for hundreds of rounds, far more than a
// tree would in that time, and its late gains are small beside the noise.
func patience(groups, done int, root bool) (rounds int, share float64) {
	share = min(0.3, 20/float64(groups))
	switch {
	case !root:
		return window, share
	case cuts.Small(groups):
		return window, share / 2
	}
	return max(window, done/3), 0.03
}

// advance narrows the smoothing to its least width, and then raises the pull. It
// narrows further only if the deadline is near.
func advance(round *sdp.Round, groups int, finishing bool) {
	if round.Width > sdp.LeastWidth {
		round.Width = max(round.Width*narrowing, sdp.LeastWidth)
	} else if !cuts.Small(groups) {
		round.Pull = latePull
	}
	if finishing {
		round.Width = max(round.Width*finishingNarrowing, finestWidth)
	}
}

// stalled reports whether the last so many rounds gained too little, or the ascent
// creeps on without ever stalling.
func stalled(estimates []float64, rounds int, leastGain float64) bool {
	const mostRounds = 1000
	last := len(estimates) - 1
	return last >= rounds && (last >= mostRounds || !(slices.Max(estimates[last-rounds+1:])-estimates[last-rounds] > leastGain))
}
