package exact

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/landmark"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/plan"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// Large bounds an instance that is too large to branch on, given a good clustering
// and its cost. It follows the plan, and leaves the time to check its proof before
// the deadline. It takes an ended context for an interruption, and the deadline
// for a mere aim. If there is no bound, it returns 0 and no proof.
func Large(ctx context.Context, deadline budget.Deadline, in *spec.Instance, labels []int, cost int64, p plan.Plan, o Options) (int64, []spec.Step) {
	o.Threads = parallel.Threads(o.Threads)
	b := &bounder{in: in, Options: o, best: clustering{labels: labels, cost: cost}, rng: rand.New(rand.NewPCG(o.Seed, 0)), root: true}
	nd, set := b.roughNode(ctx, p)
	if nd == nil {
		return 0, nil
	}
	var step spec.Step
	if set != nil {
		step.Landmarks, b.best.labels = set.Lists, set.Labels
	}
	value := b.tightenRough(ctx, deadline.Before(p.Check(len(nd.Groups))), nd, p, b.Gap == 0)
	if value == nil || value.Bound() <= 0 {
		return 0, nil
	}
	step.Bound = value.Multipliers()
	return min(value.Bound(), cost), []spec.Step{step}
}

// tightenRough returns the best value from ever finer meshes. Only the first may
// pass the deadline. Steps on the node are dear, so they wait for the last mesh,
// unless the goal is near. If a fine mesh is known to be needed, it starts with the
// finest that there is time for.
func (b *bounder) tightenRough(ctx context.Context, deadline budget.Deadline, nd *node.Node, p plan.Plan, fine bool) (best *node.Value) {
	count, pass := len(nd.Groups), p.Pass(len(nd.Groups))
	most := min(tuning.MostCells-mesh.MaxExcess, max(count/2, min(count, tuning.FirstCells)))
	// affordable returns the finest mesh that there is time for after that work.
	affordable := func(work time.Duration) int {
		cells := most
		for cells > 1 && !deadline.Allows(work+p.Learning(cells)+2*pass) {
			cells = cells * 9 / 10
		}
		return cells
	}
	cells := min(max(tuning.FirstCells, tuning.CellsPerCluster*nd.K), most)
	if fine && deadline.Left() > 0 && !p.Plain {
		cells = max(cells, affordable(0))
	}
	for {
		// Where passes are dear, a second mesh's would cost more than it gains.
		last := p.Plain || 2*affordable(p.Learning(cells)) < 3*cells || !deadline.Allows(tuning.ClimbingPasses*pass)
		value, err := b.tightenOnMesh(ctx, deadline, nd, p, attempt{cells: cells, first: best == nil, last: last})
		if best = better(best, value); best != nil && best.Bound() >= b.goal(b.best.cost) {
			return best
		}
		if err != nil || p.Plain || affordable(0) <= cells && last {
			if b.OutOfTime != nil && (errors.Is(err, context.DeadlineExceeded) || err == nil && !p.Plain && cells < most) {
				b.OutOfTime()
			}
			return best
		}
		far := best == nil || !b.near(best, tuning.DoubledGoal)
		if cells = max(cells, min(2*cells, affordable(0))); deadline.Left() > 0 && (far || 2*affordable(p.Learning(cells)) < 3*cells) {
			cells = max(cells, affordable(0))
		}
	}
}

// near reports whether a value misses the goal by less than that share of the allowed gap.
func (b *bounder) near(value *node.Value, share float64) bool {
	goal := b.goal(b.best.cost)
	return float64(goal-value.Bound()) < share*float64(b.best.cost-goal)
}

// attempt is one mesh's turn at a rough node.
type attempt struct {
	cells       int
	first, last bool
}

// tightenOnMesh may return a value together with the error that cut it short.
func (b *bounder) tightenOnMesh(ctx context.Context, deadline budget.Deadline, nd *node.Node, p plan.Plan, a attempt) (*node.Value, error) {
	aimed, cancel := deadline.Within(ctx)
	defer cancel()
	if !a.first {
		ctx = aimed
	}
	pass := p.Pass(len(nd.Groups))
	l := lesson{cells: a.cells, rank: p.Rank, plain: p.Plain, hasty: !a.last, last: a.last, needed: a.first, sampleParts: 1}
	climbs := deadline.Allows(tuning.ClimbingPasses * pass)
	if climbs {
		l.sampleParts = 2
	}
	l.largest = tuning.LargestSample
	for l.largest > a.cells && !deadline.Allows(2*pass+time.Duration(l.sampleParts*tuning.SamplePasses)*p.Step(l.largest)) {
		l.largest = l.largest * 9 / 10
	}
	// From a fine mesh, the node's own steps gain more than a sample that is little finer.
	if climbs && !p.Plain && min(l.largest, len(nd.Groups)/tuning.NodePerSample) < tuning.Refinement*a.cells {
		l.largest = 0
	}
	learning, stop := budget.Sparing(aimed, pass*3/2)
	defer stop()
	point, err := b.learn(ctx, learning, nd, l)
	if err != nil {
		return nil, err
	}
	cutShort := learning.Err()
	ascent, watch := sdp.New(nd, point, b.Threads), budget.Start()
	first, err := ascent.Certify(ctx)
	if err != nil {
		return nil, err
	}
	goal := b.goal(b.best.cost)
	b.report(float64(first.Bound()))
	if first.Bound() >= goal || !a.last && !b.near(first, tuning.NearGoal) {
		return first, nil
	}
	// The first few steps gain the most, and each takes less than a pass.
	if !deadline.Allows(watch.Elapsed() + min(watch.Elapsed(), pass)) {
		return first, cmp.Or(cutShort, context.DeadlineExceeded)
	}
	leastGain := tuning.HastyGain
	if a.last {
		leastGain = tuning.PatientGain
	}
	return b.climbNode(aimed, watch, ascent, first, goal, leastGain)
}

// roughNode returns the node to bound, and the landmarks that it is made of.
func (b *bounder) roughNode(ctx context.Context, p plan.Plan) (*node.Node, *landmark.Set) {
	order := func(c *cloud.Cloud, labels []int) []int { return byCluster(ctx, c, labels) }
	var set *landmark.Set
	if p.Distinct {
		set = landmark.Distinct(b.in, b.best.labels)
	}
	if set == nil && p.Blended {
		set = landmark.Blended(ctx, b.in, b.best.labels, p.Groups)
	}
	if set != nil {
		if nd, err := set.Node(b.in.K(), order, b.Threads); err == nil {
			return nd, set
		}
	}
	if ctx.Err() != nil || b.in.N() > max(p.Groups, spec.MaxObjects) {
		return nil, nil
	}
	c := cloud.New(b.in.Weights())
	return node.Large(c, order(c, b.best.labels), b.in.K(), b.in.Penalty), nil
}

// byCluster is [node.Order] on a cloud.
func byCluster(ctx context.Context, c *cloud.Cloud, labels []int) []int {
	clusters := make([][]int, slices.Max(labels)+2)
	for i, label := range labels {
		clusters[label+1] = append(clusters[label+1], i)
	}
	for _, members := range clusters {
		c.Sort(ctx, members)
	}
	slices.Reverse(clusters)
	return slices.Concat(clusters...)
}
