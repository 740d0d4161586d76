package exact

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/tuning"
)

// lesson says how to learn a first point.
type lesson struct {
	cells, rank int
	plain       bool // without cuts
	hasty       bool // a finer mesh is to follow
	last        bool // none is
	trial       bool // it gives up if the cells are too few, and there is time for more
	needed      bool // a few rounds are taken however short the time
	largest     int  // the most groups in a sample
	sampleParts int  // the samples get one of so many parts of the time
}

// learn returns a first point for the node. A step on a large node is dear, so the
// multipliers are learnt on the cells' centres, and spread to ever finer samples,
// and only then to the node. The steps end with spare, and only an end of ctx
// leaves no point.
func (b *bounder) learn(ctx, spare context.Context, nd *node.Node, l lesson) (*sdp.Point, error) {
	count, watch := l.cells, budget.Start()
	cells := mesh.New(ctx, nd, b.best.labels, min(count, tuning.MostCells-mesh.MaxExcess), b.Threads)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	sample, err := nd.Sample(cells.Centres, cells.Masses(nd))
	if err != nil {
		return nil, err
	}
	start := sdp.Start(sample, b.best.labels, b.best.cost-nd.Paid, l.rank, b.rng)
	if l.plain {
		start.ForgoCuts()
	}
	a, over := sdp.New(sample, start, b.Threads), cells
	centres, cancel := budget.Part(spare, 2)
	defer cancel()
	steps, rounds := centres, 0
	if l.needed {
		steps, rounds = ctx, tuning.NeededRounds
	}
	early, cancel := budget.Part(spare, 3)
	defer cancel()
	onCentres, patient := b.sampleClimber(nd, sample), func() bool { return l.last && !l.plain && early.Err() == nil }
	gap := b.learnOnCentres(steps, a, onCentres, patient, func(round int) bool { return round < rounds || centres.Err() == nil })
	if l.trial && gap > max(tuning.CoarseGap, b.Gap) && watch.Fits(spare, tuning.FinerMesh) {
		return nil, errCoarse
	}

	// Samples cannot mend cells that are too few.
	if l.hasty && gap > 1-onCentres.goal/onCentres.cost {
		return a.Point().Spread(over, cells), ctx.Err()
	}

	// Whatever the samples do not use of their share is left to the node.
	learning, cancel := budget.Part(spare, l.sampleParts)
	defer cancel()
	largest := min(l.largest, len(nd.Groups)/tuning.NodePerSample)
	for tuning.LeastRefinement*count <= largest && learning.Err() == nil {
		count = min(count*tuning.Refinement, largest)
		finer := mesh.New(learning, nd, b.best.labels, count, b.Threads)
		if learning.Err() != nil {
			break
		}
		if sample, err = nd.Sample(finer.Centres, finer.Masses(nd)); err != nil {
			return nil, err
		}
		a, over = sdp.New(sample, a.Point().Spread(over.Select(finer.Centres), cells.Select(finer.Centres)), b.Threads), finer
		c := b.sampleClimber(nd, sample)
		if l.hasty {
			c.leastGain = tuning.SlowGain
		}
		// A sample that a finer one follows must leave that one most of the time.
		parts := 1
		if tuning.LeastRefinement*count <= largest {
			parts = tuning.EarlySampleParts
		}
		turn, cancel := budget.Part(learning, parts)
		c.climb(turn, a, b.rng)
		cancel()
	}
	return a.Point().Spread(over, cells), ctx.Err()
}

func (b *bounder) sampleClimber(nd, sample *node.Node) climber {
	cost := sample.SampledCost(b.best.labels)
	allowed := float64(b.best.cost-b.goalOnCells(nd)) * tuning.SampleAim
	return climber{cost: cost, goal: cost - allowed, steps: tuning.RoundSteps / 2, leastGain: tuning.SampleGain, report: func(float64) {}}
}

// learnOnCentres finds the cuts, which is quickest where each is one group. While
// it is patient, it judges its gains over several rounds. It returns the gap that is left.
func (b *bounder) learnOnCentres(ctx context.Context, a *sdp.Ascent, c climber, patient func() bool, allowed func(round int) bool) (gap float64) {
	var estimates []float64
	first := sdp.Round{Width: tuning.StartWidth, Pull: tuning.Pull, Steps: tuning.RoundSteps}
	a.Climb(ctx, b.rng, first, func(estimate float64, next *sdp.Round) bool {
		estimates, gap, next.Width = append(estimates, estimate), 1-estimate/c.cost, narrower(next.Width)
		window, leastGain := 1, tuning.CentresGain
		if patient() {
			window, leastGain = tuning.Window, tuning.LastCentresGain
		}
		return ctx.Err() == nil && allowed(len(estimates)) && estimate <= c.goal && !stalled(estimates, window, leastGain*(c.cost-estimate))
	})
	return gap
}
