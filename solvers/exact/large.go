package exact

import (
	"context"
	"errors"
	"time"

	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/relax"
)

// A node too large to store is bounded without cuts. Its vectors are learnt on
// a small sample, and extended to ever larger ones.
const (
	sampleRatio = 4
	// The smallest sample starts cold. Each other takes sampleSteps steps, which
	// cost as much as four on the next.
	coldRounds, coldNarrowing, sampleSteps = 7, 0.7, 64
	// sampleWidth is the smoothing at which a sample has taught all it can.
	sampleWidth = 0.05
	finestWidth = 0.002
	// watchMargin is how far a reduced weight may move in a round unseen.
	watchMargin = 0.1
	// Rounds start short, as a step is dear and the goal may be near, and grow,
	// as each forgets the curvature that the last had learnt.
	shortestRound, longestRound = 6, 200
	// A round that closes less than slowGain of the remaining gap narrows the
	// smoothing. At the finest, less than leastGain ends the search.
	slowGain, leastGain = 0.2, 0.002
)

// tightenLarge returns nil if there is no time to evaluate any multipliers.
func (b *bounder) tightenLarge(ctx context.Context, nd *node.Node) (*node.Value, error) {
	point, certifying, err := b.learn(ctx, nd, float64(b.best.cost-nd.Paid))
	if err != nil {
		return nil, err
	}
	if deadline, limited := ctx.Deadline(); limited {
		if time.Until(deadline) < certifying {
			b.outOfTime()
			return nil, nil
		}
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-certifying))
		defer cancel()
	}
	r := relax.New(nd, point, b.Threads)
	point, estimate := b.climb(ctx, r)
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		b.outOfTime()
	}
	// An interrupt must not lose the work, so this goes on regardless.
	ctx = context.WithoutCancel(ctx)
	value, err := r.Certify(ctx)
	// The last round may have been cut off at a worse point.
	if err != nil || point == nil || float64(b.best.cost-value.Bound()) < 1.1*(float64(b.best.cost)-estimate) {
		return value, err
	}
	r.Load(point)
	return r.Certify(ctx)
}

func (b *bounder) outOfTime() {
	if b.OutOfTime != nil {
		b.OutOfTime()
	}
}

// learn returns a first point for a node whose clusterings cost about that
// much, and how long the node will take to certify.
func (b *bounder) learn(ctx context.Context, nd *node.Node, cost float64) (*relax.Point, time.Duration, error) {
	sample, err := nd.Sample(sampleRatio)
	if err != nil {
		return nil, 0, err
	}
	const pairsPerSampled = sampleRatio * sampleRatio
	var point *relax.Point
	width, rounds, steps := sampleWidth, 1, sampleSteps
	if sample.Dense() {
		point = relax.Start(sample, b.best.labels, int64(cost/pairsPerSampled), rankFor(nd), b.rng)
		width, rounds, steps = startWidth, coldRounds, roundSteps
	} else if point, _, err = b.learn(ctx, sample, cost/pairsPerSampled); err != nil {
		return nil, 0, err
	}
	r := relax.New(sample, point, b.Threads)
	for range rounds {
		r.Watch(ctx, watchMargin+width)
		r.Smooth(width, 0)
		r.Ascend(ctx, steps)
		width = max(coldNarrowing*width, sampleWidth)
	}
	began := time.Now()
	if _, err := r.Certify(ctx); err != nil {
		return nil, 0, err
	}
	return r.Point().Extend(nd, sampleRatio), pairsPerSampled * time.Since(began), nil
}

// climb improves the relaxation until it reaches the goal or stalls. It returns
// the best point that it has estimated, and the estimate.
func (b *bounder) climb(ctx context.Context, r *relax.Relaxation) (best *relax.Point, highest float64) {
	goal := float64(b.goal(b.best.cost))
	width := sampleWidth
	for steps := shortestRound; ; steps = min(steps*3/2, longestRound) {
		r.Watch(ctx, watchMargin+width)
		estimate := r.Estimate(ctx)
		if ctx.Err() != nil {
			return best, highest
		}
		gain := estimate - highest
		if gain > 0 {
			best, highest = r.Point(), estimate
			b.report(estimate)
		}
		slow, stuck := !(gain > slowGain*(goal-estimate)), !(gain > leastGain*(goal-estimate))
		if estimate > goal*(1+floatError) || width == finestWidth && stuck {
			return best, highest
		}
		if slow && steps > shortestRound {
			width = max(narrowing*width, finestWidth)
		}
		r.Smooth(width, 0)
		r.Ascend(ctx, steps)
	}
}
