package schedule

import (
	"context"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
)

const (
	// refinement is the most by which a sample outnumbers the one before. Its steps
	// cost the square of that, so the last sample takes most of the time.
	refinement = 4
	// nodePerSample keeps a step on a sample far cheaper than one on the node.
	nodePerSample = 3
	// samplePasses is the time, in its own passes, that a sample needs to be of use.
	samplePasses = 60
	// earlySampleParts gives a sample that a finer one follows little of the time, as
	// little of its gain carries over.
	earlySampleParts = 6
	// neededRounds on the centres give a first bound that is of use.
	neededRounds = 4
	// centresGain is the share of the gap that rounds on the centres must close.
	centresGain = 0.065
)

// samples are the steps between the centres and the node.
type samples struct {
	sizes []int
	parts int // they get one of so many parts of the time, and the node the rest
}

// samples returns ever larger ones, each at least twice the one before, as time allows.
func (m meshes) samples(aimed context.Context, cells int) samples {
	s, pass := samples{parts: 1}, m.pass(m.count())
	if budget.Allows(aimed, climbingPasses*pass) {
		s.parts = 2
	}
	if s.parts > 1 && cells > mostLocalCells {
		s.parts = 4 // so many cells make a sample's steps nearly as dear as the node's
	}
	largest := refinement * max(refinement*firstCells, cells)
	for largest > cells && !budget.Allows(aimed, 2*pass+time.Duration(s.parts*samplePasses)*m.step(largest)) {
		largest = largest * 9 / 10
	}
	// From a fine mesh, the node's own steps gain more than a sample that is little finer.
	if largest = min(largest, m.count()/nodePerSample); s.parts > 1 && !m.plain && largest < refinement*cells {
		return s
	}
	for size := cells; 2*size <= largest; {
		size = min(size*refinement, largest)
		s.sizes = append(s.sizes, size)
	}
	return s
}

// learn returns a first point for the node. A step on it is dear, so the multipliers
// are learnt on the cells' centres, and spread to the samples, and only then to the node.
func (m meshes) learn(ctx, aimed context.Context, a attempt, s samples) (*sdp.Point, error) {
	cells, sample, err := m.cover(ctx, a.cells)
	if err != nil {
		return nil, err
	}
	point, gap := m.learnOnCentres(ctx, aimed, a, sample)
	if a.hasty && gap > sampleAim*m.Gap {
		s.sizes = nil // samples cannot mend cells that are too few
	}
	if m.refitted >= 2*a.cells {
		s = samples{parts: 1, sizes: slices.Compact([]int{min(refinement*firstCells, m.refitted), m.refitted})}
		if budget.Left(ctx) == 0 {
			aimed = ctx // without these steps, a first bound is of little use
		}
	}
	sampling, cancel := budget.Sparing(aimed, m.refit())
	defer cancel()
	learning, cancel := budget.Part(sampling, s.parts)
	defer cancel()
	over := cells
	for t, size := range s.sizes {
		finer, sample, err := m.cover(learning, size)
		if err != nil {
			break // the node starts from what has been learnt
		}
		parts := earlySampleParts
		if t == len(s.sizes)-1 {
			parts = 1
		}
		ascent := sdp.New(sample, point.Spread(over.Select(finer.Centres), cells.Select(finer.Centres)), m.Threads)
		turn, cancel := budget.Part(learning, parts)
		m.sampleClimber(sample, a).climb(turn, ascent, m.Rand)
		cancel()
		point, over = ascent.Point(), finer
	}
	spread := point.Spread(over, cells)
	if m.refitted > 0 {
		spread.Refit(aimed, m.node, point, over.Centres, over.Masses(m.node), m.Threads)
	}
	return spread, ctx.Err()
}

// cover returns a mesh of about that many cells, and the sample of its centres.
func (m meshes) cover(ctx context.Context, count int) (*mesh.Mesh, *node.Node, error) {
	cells := mesh.New(ctx, m.node, m.labels, count, m.Threads)
	if ctx.Err() != nil {
		return nil, nil, ctx.Err()
	}
	sample, err := m.node.Sample(cells.Centres, cells.Masses(m.node))
	return cells, sample, err
}

// learnOnCentres finds the cuts, which is quickest where each cell is one group. It takes
// half of the time at most, and returns the gap that is left. Early on the last mesh, it
// judges its gains over several rounds, unless clusters have so few cells that little of those would carry over.
func (m meshes) learnOnCentres(ctx, aimed context.Context, a attempt, centres *node.Node) (*sdp.Point, float64) {
	start := sdp.Start(centres, m.labels, m.Best.Cost-m.node.Paid, m.rank, m.Rand)
	if m.plain {
		start.ForgoCuts()
	}
	half, cancel := budget.Part(aimed, 2)
	defer cancel()
	early, cancel := budget.Part(aimed, 3)
	defer cancel()
	needed := neededRounds
	if !a.first {
		ctx, needed = half, 0
	}
	var estimates []float64
	ascent, c := sdp.New(centres, start, m.Threads), m.sampleClimber(centres, a)
	ascent.Climb(ctx, m.Rand, sdp.Round{Width: startWidth, Pull: pull, Steps: roundSteps}, func(estimate float64, next *sdp.Round) bool {
		estimates, next.Width = append(estimates, estimate), max(next.Width*narrowing, sdp.LeastWidth)
		rounds := 1
		if a.last && !m.plain && len(centres.Groups) > 2*leastCellsForCuts*m.k && early.Err() == nil {
			rounds = window
		}
		inTime := ctx.Err() == nil && (len(estimates) < needed || half.Err() == nil)
		return inTime && estimate <= c.goal && !stalled(estimates, rounds, centresGain*(c.cost-estimate))
	})
	return ascent.Point(), c.gap(estimates[len(estimates)-1])
}
