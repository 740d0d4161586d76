// Package maxcut bounds the instances that have two clusters and no outliers,
// which are max-cut problems.
//
// The program is that of package sdp, approached from the other side. For a
// graph the primal has low rank and the dual has not. So this descends on a thin
// factor of the primal, reads the dual from its multipliers, and factorises that
// once. See docs/engine.md.
package maxcut

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/spec"
)

// The unit is the length of a typical vertex's row of weights, so that these suit any
// density and scale.
const (
	// fullStiffness weighs a cut's squared violation. More moves the prices faster, and
	// leaves the vectors further behind.
	fullStiffness = 0.04
	// A round is short, as new cuts gain more than further steps would. The root's first
	// has no cuts, so its steps are cheap.
	roundSteps, firstSteps = 6, 100
	// roundUpdates is how often a round takes those steps, and updates the prices.
	roundUpdates = 2
	// tightCentring keeps the vectors spread while cuts are added, which finds better ones.
	tightCentring = 0.008
	// overshoot is about what settling needs of the estimate, beyond the barrier's toll.
	overshoot = 0.045
	// tiedShortfall is about the error of an estimate whose node is in truth closed.
	tiedShortfall = 0.02
	// shrunk is the share of its vertices below which a node that fixing has reduced is
	// bounded again, rather than split.
	shrunk = 0.7
	// From highRankFrom vertices, the low rank doubles the tree, which costs more than the high one.
	highRankFrom = 112
	// hopelessShortfall would take over twenty levels of branches to close.
	hopelessShortfall = 10.0
)

// Tree is what bounding a node needs from the search around it.
type Tree interface {
	// Goal returns the bound that would close the node.
	Goal() int64
	// Cutoff returns the cost from which a clustering is of no interest.
	Cutoff() int64
	// Offer is told the cost of a clustering, and may ask for its labels.
	Offer(cost int64, labels func() []int)
	// Report is told each estimate of the bound.
	Report(estimate float64)
}

// Result is what is known of a node. Without multipliers it proves nothing.
type Result struct {
	Bound       int64
	Multipliers *spec.Multipliers
	// Fixed lists what the multipliers show of every clustering below the cutoff.
	Fixed []spec.Decision
	// Rest is what is left open. It is nil if the node is closed, or if going on would be of no use.
	Rest *Rest
	// OutOfTime says that the descent stopped ahead of the context's deadline.
	OutOfTime bool
}

// descent is the work on one node.
type descent struct {
	*primal
	node *Node
	tree Tree
	rng  *rand.Rand
	best *rounded
	// cheapest is the least cost of the node's clusterings that it has met.
	cheapest int64
}

// Bound bounds a node, from its parent's point, or afresh if that is nil. When
// the context ends, it returns what it can prove.
func Bound(ctx context.Context, nd *Node, from *Point, tree Tree, rng *rand.Rand) Result {
	if ctx.Err() != nil {
		return Result{}
	}
	root, watch := from == nil, budget.Stopwatch()
	if root {
		from = &Point{vectors: randomVectors(nd.Vertices(), lowRank, rng)}
	}
	w := workspaces.Get().(*workspace)
	defer workspaces.Put(w)
	d := &descent{primal: newPrimal(nd.contraction(), from, w), node: nd, tree: tree, rng: rng, cheapest: math.MaxInt64}
	// One decision does far less for a large graph, and every node inherits the root's cuts.
	patience, window, open := 7*math.Pow(max(float64(d.count)/100, 1), 3), 2, hastyRest
	if root {
		// A first bound, without cuts, also shows how long the last one takes.
		d.descend(ctx, stage{stiffness: fullStiffness, centring: fullCentring, updates: 1, steps: firstSteps})
		d.secure(ctx)
		patience, window, open = 2*patience, 4, fullRest
	}
	// Settling, and the factorisations after it, each take about that long.
	settling, cancel := budget.Sparing(ctx, watch())
	defer cancel()
	spare, cancel := budget.Sparing(settling, watch())
	defer cancel()
	separator := newSeparator(d.primal)
	if !d.closed() && spare.Err() == nil {
		d.tighten(spare, separator, patience, window)
		if root || !d.leaveOpen(separator) {
			d.settle(settling, open)
		}
	}
	result := Result{OutOfTime: spare.Err() != nil && !d.closed()}
	if d.best != nil {
		result.Bound, result.Multipliers = d.best.bound, nd.multipliers(d.best)
	}
	if !d.closed() && !result.OutOfTime && d.count > 1 && d.shortfall() < hopelessShortfall*d.unit {
		d.split(&result, separator)
	}
	return result
}

// split fixes what it can, and chooses a pair to branch on unless that is enough.
func (d *descent) split(result *Result, s *separator) {
	s.measure(d.vectors)
	rest := &Rest{node: d.node, point: &Point{vectors: d.vectors, cuts: d.cuts}}
	r, ties := d.fix(s)
	if r != nil {
		result.Bound, result.Multipliers = r.bound, d.node.multipliers(r)
		rest.contract(ties)
	}
	for _, t := range ties {
		result.Fixed = append(result.Fixed, d.node.decision(t))
	}
	result.Rest = rest
	if len(ties) > 0 && (d.tied() || float64(rest.node.Vertices()) < shrunk*float64(d.count)) {
		return
	}
	// A node that fixes or ties is nearly tight, so its vectors have room enough.
	if d.rank == lowRank && d.count >= highRankFrom && len(ties) == 0 && !d.tied() {
		rest.point.vectors = raised(rest.point.vectors, d.rng)
	}
	// The pair's two vertices may have been fixed together, and then there is no branch.
	var branch pair
	if d.tied() {
		branch = d.surestPair()
	} else {
		branch = d.doubtfulPair(s)
	}
	if moved := rest.follow(d.node, tie{pair: branch}); moved.kept != moved.merged {
		rest.branch = &moved.pair
	}
}

// tied reports whether the node ties with the goal, where costs are too fine for floats to close it.
func (d *descent) tied() bool {
	return d.cheapest <= d.tree.Goal() && d.shortfall()-d.toll() < tiedShortfall*d.unit
}

func (d *descent) closed() bool { return d.best != nil && d.best.bound >= d.tree.Goal() }

// shortfall returns how far the estimate is from closing the node. Costs are
// integers, so it is enough to exceed the goal less 1.
func (d *descent) shortfall() float64 { return float64(d.tree.Goal()-1) - d.estimate() }

// suggest offers a clustering that the vectors suggest.
func (d *descent) suggest() {
	sides, cost := d.hyperplane(d.rng)
	d.cheapest = min(d.cheapest, cost)
	d.tree.Offer(cost, func() []int { return d.node.labels(sides) })
}

// tighten renews the cuts until the estimate is safely past the goal, or would
// not get there in so many more rounds at its pace over at least that window.
func (d *descent) tighten(ctx context.Context, s *separator, patience float64, leastWindow int) {
	var estimates []float64
	const mostRounds = 1000
	for ctx.Err() == nil && len(estimates) < mostRounds {
		s.separate(d.primal, d.rng)
		d.descend(ctx, stage{stiffness: fullStiffness, centring: tightCentring, updates: roundUpdates, steps: roundSteps})
		d.suggest()
		d.tree.Report(d.estimate())
		estimates = append(estimates, d.estimate())
		// Late gains are small beside the noise, so they are judged over more rounds.
		short, last, window := d.shortfall()+overshoot*d.unit, len(estimates)-1, max(leastWindow, len(estimates)/4)
		if short < 0 || last >= window && !((estimates[last]-estimates[last-window])*patience > short*float64(window)) {
			return
		}
	}
}
