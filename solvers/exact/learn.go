package exact

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/mesh"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/relax"
)

// A step on a large node is dear. So its multipliers are learnt on the cells'
// centres, and spread to ever finer samples, and only then to the node.
const (
	// refinement is by how much a sample outnumbers the one before.
	refinement = 4
	// largestSample is one whose weights can still be stored.
	largestSample = 6400
	largeRank     = 32
	// A round on the centres that closes less than this share of the gap is the last.
	centresGain = 0.07
	// sampleAim is the share of the allowed gap that a sample aims for, as
	// spreading to the node loses a little.
	sampleAim = 0.6
)

// learn returns a first point for the node, with about that many cells.
func (b *bounder) learn(ctx context.Context, nd *node.Node, count int) (*relax.Point, error) {
	row := make([]int64, len(nd.Groups))
	spare, cancel := budget.BeforeBound(ctx, len(row), b.Threads, func(g int) { nd.Span(g, 0, row) })
	defer cancel()
	cells := mesh.New(nd, b.best.labels, min(count, mostCells-mesh.MaxExcess), b.Threads)
	sample, err := nd.Sample(cells.Centres, cells.Sizes())
	if err != nil {
		return nil, err
	}
	r, over := relax.New(sample, relax.Start(sample, b.best.labels, b.best.cost-nd.Paid, largeRank, b.rng), b.Threads), cells
	b.learnOnCentres(spare, r, b.sampleClimber(nd, sample))

	// Whatever the samples do not use of their share is left to the node.
	learning, cancel := budget.Part(spare, 2)
	defer cancel()
	for count *= refinement; count <= min(largestSample, len(nd.Groups)/2) && learning.Err() == nil; count *= refinement {
		finer := mesh.New(nd, b.best.labels, count, b.Threads)
		if sample, err = nd.Sample(finer.Centres, finer.Sizes()); err != nil {
			return nil, err
		}
		r, over = relax.New(sample, r.Point().Spread(over.Select(finer.Centres), cells.Select(finer.Centres)), b.Threads), finer
		b.sampleClimber(nd, sample).climb(learning, r, b.rng)
	}
	return r.Point().Spread(over, cells), ctx.Err()
}

func (b *bounder) sampleClimber(nd, sample *node.Node) climber {
	cost := sample.SampledCost(b.best.labels)
	allowed := float64(b.best.cost-b.goalOnCells(nd)) * sampleAim
	return climber{cost: cost, goal: cost - allowed, steps: roundSteps / 2, leastGain: sampleGain, report: func(float64) {}}
}

// learnOnCentres finds the cuts, which is quickest where each is one group.
func (b *bounder) learnOnCentres(ctx context.Context, r *relax.Relaxation, c climber) {
	ctx, cancel := budget.Part(ctx, 2)
	defer cancel()
	for width, last := startWidth, 0.0; ; width = max(width*narrowing, leastWidth) {
		r.Smooth(width, pull)
		r.Ascend(ctx, roundSteps)
		estimate := r.Estimate(ctx)
		if ctx.Err() != nil || estimate > c.goal || !(estimate-last > centresGain*(c.cost-estimate)) {
			return
		}
		last = estimate
		r.Separate(b.rng)
	}
}
