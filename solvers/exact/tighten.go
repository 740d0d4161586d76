package exact

import (
	"context"
	"math"

	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/relax"
)

// tighten improves the multipliers in rounds, until they reach the goal or
// gain too slowly, and returns the best. Each round narrows the smoothing,
// climbs, and renews the cuts.
func (b *bounder) tighten(ctx context.Context, sub subproblem) (*node.Value, *relax.Point, error) {
	nd, width := sub.node, 0.06
	if !nd.Dense() {
		value, err := b.tightenLarge(ctx, nd)
		return value, nil, err
	}
	count := len(nd.Groups)
	rounds := 3
	patience := min(0.3, 20/float64(count))
	if sub.point == nil {
		rank := 32
		if count <= 30 {
			rank = 16
		}
		sub.point, width = relax.Start(nd, b.best.labels, b.best.cost, rank, b.rng), 0.3
		patience *= 0.5
	}
	r := relax.New(nd, sub.point, b.Threads)
	var estimates []float64
	for {
		r.Smooth(width, 0.9)
		r.Ascend(ctx, 40)
		if c, ok := round(nd, r); ok {
			b.offer(c)
		}
		estimate, goal := r.Estimate(ctx), b.goal(b.best.cost)
		b.report(estimate)
		estimates = append(estimates, estimate)
		short := float64(goal) - estimate
		stalled := len(estimates) > rounds && !(estimate-estimates[len(estimates)-1-rounds] > patience*math.Abs(short))
		if done := stalled || ctx.Err() != nil || len(estimates) > 1000; done || short < 1+1e-6*float64(goal-nd.Paid) {
			value, err := r.Certify(context.WithoutCancel(ctx))
			if err != nil {
				return nil, nil, err
			}
			if done || value.Bound() >= goal || short < 1e-6*float64(goal-nd.Paid) && len(value.Fix(ctx, b.best.cost)) > count/2 {
				return value, r.Point(), nil
			}
		}
		r.Separate(b.rng)
		width = max(width*0.8, 0.01)
	}
}

func (b *bounder) report(estimate float64) {
	if b.Progress != nil && estimate > 0 {
		b.Progress(b.best.cost, int64(min(estimate, float64(b.best.cost))))
	}
}

func (b *bounder) tightenLarge(ctx context.Context, nd *node.Node) (*node.Value, error) {
	r := relax.New(nd, relax.Start(nd, b.best.labels, b.best.cost, 32, b.rng), b.Threads)
	width := 0.3
	for ctx.Err() == nil {
		r.Smooth(width, 0)
		r.Ascend(ctx, 40)
		r.Watch(context.WithoutCancel(ctx), 0.1+width)
		estimate := r.Estimate(context.WithoutCancel(ctx))
		b.report(estimate)
		if estimate > float64(b.goal(b.best.cost)) {
			break
		}
		width = max(width*0.8, 0.01)
	}
	return r.Certify(context.WithoutCancel(ctx))
}
