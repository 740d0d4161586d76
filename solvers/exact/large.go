package exact

import (
	"context"
	"errors"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/plan"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// errMisfit reports that a dense node's time is better spent without cells.
var errMisfit = errors.New("cells do not suit these weights")

// errCoarse reports that the first mesh is far too coarse for the gap.
var errCoarse = errors.New("the cells are too few")

// misfitGap returns the first gap at which a dense node gives up on cells, as it
// does in many dimensions. Cuts on groups are slower for more groups.
func misfitGap(nd *node.Node) float64 {
	share := float64(len(nd.Groups)) / tuning.MostHandedOver
	return tuning.MisfitGap * share * share
}

// handsOver reports whether cuts on groups soon overtake cells that suit the node.
func handsOver(nd *node.Node) bool { return len(nd.Groups) <= tuning.MostHandedOver }

func isLarge(nd *node.Node) bool {
	return !nd.Dense() || len(nd.Groups) >= max(tuning.LeastLarge, tuning.LeastPerCluster*nd.K)
}

// tightenLarge returns the best value from ever finer meshes, or nil if there
// is no time to evaluate any multipliers.
func (b *bounder) tightenLarge(ctx context.Context, nd *node.Node) (best *node.Value, err error) {
	count := len(nd.Groups)
	for cells := min(tuning.FirstCells, count/2); ; cells *= 2 {
		last := 2*cells > min(tuning.MostCells, count/2)
		value, err := b.tightenOnCells(ctx, nd, cells, last && !handsOver(nd))
		if errors.Is(err, errCoarse) {
			return b.tightenRough(ctx, budget.DeadlineOf(ctx, time.Time{}), nd, plan.OnObjects(b.in.Weights(), count, nd.K), true), nil
		}
		if best = better(best, value); errors.Is(err, context.DeadlineExceeded) && b.OutOfTime != nil {
			b.OutOfTime()
		}
		if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, errMisfit) || interrupted(ctx, err) {
			return best, nil
		}
		if err != nil || last || best.Bound() >= b.goalOnCells(nd) {
			return best, err
		}
		if b.overtaken(ctx, nd, best) {
			return best, nil
		}
	}
}

// overtaken reports whether cuts on groups have the time to beat cells that gave that value.
func (b *bounder) overtaken(ctx context.Context, nd *node.Node, onCells *node.Value) bool {
	count := len(nd.Groups)
	return nd.Dense() && !handsOver(nd) && spec.Gap(b.best.cost, onCells.Bound()) > tuning.StalledGap &&
		budget.DeadlineOf(ctx, time.Time{}).Allows(plan.OnObjects(b.in.Weights(), count, nd.K).Learning(count)/tuning.OvertakingParts)
}

// goalOnCells leaves the last of the gap to the cuts on groups, where the node
// can have them: only those lead on to fixing, and to a proof of optimality.
func (b *bounder) goalOnCells(nd *node.Node) int64 {
	if handsOver(nd) {
		return Options{Gap: max(b.Gap, tuning.HandOverGap)}.goal(b.best.cost)
	}
	return b.goal(b.best.cost)
}

// better returns the value with the higher bound. Either may be nil.
func better(a, b *node.Value) *node.Value {
	if a == nil || b != nil && b.Bound() > a.Bound() {
		return b
	}
	return a
}

// tightenOnCells may return a value together with the error that cut it short.
func (b *bounder) tightenOnCells(ctx context.Context, nd *node.Node, cells int, patient bool) (*node.Value, error) {
	row := make([]int64, len(nd.Groups))
	learning, cancel := budget.BeforeBound(ctx, len(row), b.Threads, func(g int) { nd.Span(g, 0, row) })
	defer cancel()
	point, err := b.learn(ctx, learning, nd, lesson{cells: cells, trial: !nd.Dense() && cells == tuning.FirstCells && !tuning.Plain(nd.K, 0), rank: tuning.LargeRank, largest: tuning.LargestSample, sampleParts: 2})
	if err != nil {
		return nil, err
	}
	// A first value secures what was learnt, and shows how long another takes.
	a, watch := sdp.New(nd, point, b.Threads), budget.Start()
	first, err := a.Certify(ctx)
	if err != nil {
		return nil, err
	}
	goal := b.goalOnCells(nd)
	if b.report(float64(first.Bound())); first.Bound() >= goal {
		return first, nil
	}
	if nd.Dense() && spec.Gap(b.best.cost, first.Bound()) > misfitGap(nd) {
		return first, errMisfit
	}
	leastGain := tuning.HastyGain
	if patient {
		leastGain = tuning.PatientGain
	} else if nd.Dense() && !handsOver(nd) {
		leastGain = tuning.RivalGain
	}
	return b.climbNode(ctx, watch, a, first, goal, leastGain)
}

// climbNode improves on a first value, which took as long as the watch has run.
func (b *bounder) climbNode(ctx context.Context, watch budget.Stopwatch, a *sdp.Ascent, first *node.Value, goal int64, leastGain float64) (*node.Value, error) {
	climbing, cancel := watch.SpareAsLong(ctx)
	defer cancel()
	c := climber{cost: float64(b.best.cost), goal: float64(goal) * (1 + tuning.FloatError), steps: tuning.ShortestRound, leastGain: leastGain, report: b.report}
	if a.Rough() {
		// Its first value has just chosen the tiles, and a claim falls a little short.
		c.from, c.goal, c.steps = float64(first.Bound()), c.goal+tuning.ClaimMargin*c.cost, a.StepsPerSurvey()
	}
	if !c.climb(climbing, a, b.rng) {
		return first, climbing.Err()
	}
	cutShort := climbing.Err()
	// An interrupt must not lose the work, so this goes on regardless, if it is brief.
	if errors.Is(cutShort, context.Canceled) && a.Rough() {
		return first, cutShort
	}
	value, err := a.Certify(context.WithoutCancel(ctx))
	return better(first, value), errors.Join(err, cutShort)
}
