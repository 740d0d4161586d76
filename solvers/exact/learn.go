package exact

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/mesh"
	"github.com/minsum/minsum/solvers/internal/node"
	"github.com/minsum/minsum/solvers/internal/sdp"
	"github.com/minsum/minsum/solvers/internal/tuning"
)

// learn returns a first point for the node, with about that many cells. A step
// on a large node is dear, so the multipliers are learnt on the cells' centres,
// and spread to ever finer samples, and only then to the node.
func (b *bounder) learn(ctx context.Context, nd *node.Node, count int) (*sdp.Point, error) {
	row := make([]int64, len(nd.Groups))
	spare, cancel := budget.BeforeBound(ctx, len(row), b.Threads, func(g int) { nd.Span(g, 0, row) })
	defer cancel()
	cells := mesh.New(nd, b.best.labels, min(count, tuning.MostCells-mesh.MaxExcess), b.Threads)
	sample, err := nd.Sample(cells.Centres, cells.Sizes())
	if err != nil {
		return nil, err
	}
	a, over := sdp.New(sample, sdp.Start(sample, b.best.labels, b.best.cost-nd.Paid, tuning.LargeRank, b.rng), b.Threads), cells
	b.learnOnCentres(spare, a, b.sampleClimber(nd, sample))

	// Whatever the samples do not use of their share is left to the node.
	learning, cancel := budget.Part(spare, 2)
	defer cancel()
	for count *= tuning.Refinement; count <= min(tuning.LargestSample, len(nd.Groups)/2) && learning.Err() == nil; count *= tuning.Refinement {
		finer := mesh.New(nd, b.best.labels, count, b.Threads)
		if sample, err = nd.Sample(finer.Centres, finer.Sizes()); err != nil {
			return nil, err
		}
		a, over = sdp.New(sample, a.Point().Spread(over.Select(finer.Centres), cells.Select(finer.Centres)), b.Threads), finer
		b.sampleClimber(nd, sample).climb(learning, a, b.rng)
	}
	return a.Point().Spread(over, cells), ctx.Err()
}

func (b *bounder) sampleClimber(nd, sample *node.Node) climber {
	cost := sample.SampledCost(b.best.labels)
	allowed := float64(b.best.cost-b.goalOnCells(nd)) * tuning.SampleAim
	return climber{cost: cost, goal: cost - allowed, steps: tuning.RoundSteps / 2, leastGain: tuning.SampleGain, report: func(float64) {}}
}

// learnOnCentres finds the cuts, which is quickest where each is one group.
func (b *bounder) learnOnCentres(ctx context.Context, a *sdp.Ascent, c climber) {
	ctx, cancel := budget.Part(ctx, 2)
	defer cancel()
	last, first := 0.0, sdp.Round{Width: tuning.StartWidth, Pull: tuning.Pull, Steps: tuning.RoundSteps}
	a.Climb(ctx, b.rng, first, func(estimate float64, next *sdp.Round) bool {
		gain := estimate - last
		last, next.Width = estimate, narrower(next.Width)
		return ctx.Err() == nil && estimate <= c.goal && gain > tuning.CentresGain*(c.cost-estimate)
	})
}
