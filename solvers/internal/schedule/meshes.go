package schedule

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

const (
	// leastMeshed is the number of groups from which cells are the quicker start.
	leastMeshed = 900
	// firstCells is few enough to learn on in about a second.
	firstCells = 400
	// mostCells keeps a step on the cells cheaper than one on a large node.
	mostCells = 1600 - mesh.MaxExcess
	// mostLocalCells does so in few dimensions, where a step skips the distant cells.
	mostLocalCells = 1800
	// cellsPerCluster is the fewest centres on which a cluster takes shape.
	cellsPerCluster = 14
	// stalledGap, left by a mesh, is more than twice the cells would close.
	stalledGap = 0.007
	// misfitGap is a first gap that is too wide for a dense node of mostCells groups.
	misfitGap = 0.06
	// climbingPasses is the time, in passes, below which the node's own steps are too
	// few to gain as much as a sample's.
	climbingPasses = 16
	// nearGoal is the share of the allowed gap that such steps soon close.
	nearGoal = 0.15
	// doubledGoal is the share that twice the cells close. Past it, only the finest will do.
	doubledGoal = 0.5
)

// startsOnCells reports whether a dense node has enough groups to blend into cells.
func startsOnCells(groups, k int) bool { return groups >= max(leastMeshed, 64*k) }

// meshes is the work on a node with cuts on cells.
type meshes struct {
	*tree.Job
	plan
	node   *node.Node
	labels []int
}

// attempt is one mesh's turn.
type attempt struct {
	cells int
	first bool // it may pass the aim
	last  bool // nothing is left to try after it
	hasty bool // something far better is: cuts on groups, or a rough node's last mesh
}

// tighten returns the best value from ever finer meshes, or nil if there is no time for any.
func (m meshes) tighten(ctx, aimed context.Context) (best *node.Value, err error) {
	for a := m.firstAttempt(aimed); a.cells > 0; a = m.nextAttempt(aimed, a, best.Bound()) {
		value, err := m.try(ctx, aimed, a)
		best, ctx = better(best, value), aimed
		if m.OutOfTime = errors.Is(err, context.DeadlineExceeded); m.OutOfTime || errors.Is(err, context.Canceled) {
			return best, nil
		}
		if err != nil || best.Bound() >= m.Goal() {
			return best, err
		}
	}
	return best, nil
}

func (m meshes) count() int { return len(m.node.Groups) }

func (m meshes) finest() int { return min(m.mostCells(), max(m.count()/2, min(m.count(), firstCells))) }

// affordable returns the finest mesh that there is time for after that work.
func (m meshes) affordable(aimed context.Context, work time.Duration) int {
	cells := m.finest()
	for cells > 1 && !budget.Allows(aimed, work+m.learning(cells)+2*m.pass(m.count())) {
		cells = cells * 9 / 10
	}
	return cells
}

// noneFiner reports whether no time would be left after that mesh for a much finer one.
func (m meshes) noneFiner(aimed context.Context, cells int) bool {
	return 2*m.affordable(aimed, m.learning(cells)) < 3*cells
}

// attemptOn takes a mesh for the last if a second's passes would cost more than it
// gains. Cuts on groups soon overtake the first mesh, where that is the only one.
func (m meshes) attemptOn(aimed context.Context, cells int, first bool) attempt {
	last := m.plain || m.noneFiner(aimed, cells) || !budget.Allows(aimed, climbingPasses*m.pass(m.count()))
	last = last && (!first || !m.node.Dense())
	return attempt{cells: cells, first: first, last: last, hasty: !last && (m.node.Dense() || m.node.Rough)}
}

// firstAttempt is coarse, unless passes are dear, and only the best bound within the time will do.
func (m meshes) firstAttempt(aimed context.Context) attempt {
	cells := min(max(firstCells, cellsPerCluster*m.node.K), m.finest())
	if m.Gap == 0 && budget.Left(aimed) > 0 && !m.plain && m.node.Rough {
		cells = max(cells, m.affordable(aimed, 0))
	}
	return m.attemptOn(aimed, cells, true)
}

// nextAttempt has no cells if meshes have no more to give, after one that left that bound.
func (m meshes) nextAttempt(aimed context.Context, done attempt, bound int64) attempt {
	most, wide := m.affordable(aimed, 0), spec.Gap(m.Best.Cost-m.Floor, bound-m.Floor) > stalledGap
	overtaken := m.node.Dense() && (m.finest() < 2*firstCells || most == m.finest() && wide)
	if overtaken || m.plain || done.last && most <= done.cells {
		m.OutOfTime = !overtaken && !m.plain && done.cells < m.finest()
		return attempt{}
	}
	cells := min(2*done.cells, most)
	if budget.Left(aimed) > 0 && (wide && !m.near(bound, doubledGoal) || m.noneFiner(aimed, cells)) {
		cells = most
	}
	return m.attemptOn(aimed, max(cells, done.cells), false)
}

// near reports whether a bound misses the goal by less than that share of the allowed gap.
func (m meshes) near(bound int64, share float64) bool {
	return float64(m.Goal()-bound) < share*float64(m.Best.Cost-m.Goal())
}

// climbs reports whether to take steps on the node, from that bound. On a rough one
// they are dear, so they wait for the last mesh, unless the goal is near. A dense one skips
// them if cells start badly, as in many dimensions; it bears more if its groups are many.
func (m meshes) climbs(a attempt, bound int64) bool {
	share := float64(m.count()) / mostCells
	misfit := m.node.Dense() && spec.Gap(m.Best.Cost, bound) > misfitGap*share*share
	return bound < m.Goal() && !misfit && (a.last || !m.node.Rough || m.near(bound, nearGoal))
}

// try may return a value together with the error that cut it short.
func (m meshes) try(ctx, aimed context.Context, a attempt) (*node.Value, error) {
	learning, cancel := budget.Sparing(aimed, m.value(m.count()))
	defer cancel()
	point, err := m.learn(ctx, learning, a, m.samples(aimed, a.cells))
	if err != nil {
		return nil, err
	}
	// A first value secures what was learnt, and shows how long another takes.
	cutShort, ascent, watch := learning.Err(), sdp.New(m.node, point, m.Threads), budget.Stopwatch()
	first, err := ascent.Certify(ctx)
	if err != nil {
		return nil, err
	}
	if m.Report(float64(first.Bound())); !m.climbs(a, first.Bound()) {
		return first, nil
	}
	// The first few steps gain the most, and each takes less than a pass.
	if !budget.Allows(aimed, watch()+min(watch(), m.pass(m.count()))) {
		return first, cmp.Or(cutShort, context.DeadlineExceeded)
	}
	climbing, cancel := budget.Sparing(aimed, watch())
	defer cancel()
	moved := m.nodeClimber(ascent, a, first.Bound()).climb(climbing, ascent, m.Rand)
	// An interrupt must not lose the work, so a last value is found regardless, if that is brief.
	if cutShort = climbing.Err(); !moved || errors.Is(cutShort, context.Canceled) && m.node.Rough {
		return first, cutShort
	}
	value, err := ascent.Certify(context.WithoutCancel(ctx))
	return better(first, value), cmp.Or(err, cutShort)
}
