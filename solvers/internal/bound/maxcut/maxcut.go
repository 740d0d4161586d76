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
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// Tree is what bounding a node needs from the search around it.
type Tree interface {
	// Goal returns the bound that would close the node.
	Goal() int64
	// Offer is told the cost of a clustering, and may ask for its labels.
	Offer(cost int64, labels func() []int)
	// Report is told each estimate of the bound.
	Report(estimate float64)
}

// Result is what is known of a node. The zero value proves nothing.
type Result struct {
	Bound       int64
	Multipliers *spec.Multipliers
	// Branch is nil if the node is closed, or if splitting it would be of no use.
	Branch *Branch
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
	root, watch := from == nil, budget.Start()
	if root {
		from = randomPoint(nd.Vertices(), rng)
	}
	d := &descent{primal: newPrimal(nd.contraction(), from), node: nd, tree: tree, rng: rng, cheapest: math.MaxInt64}
	patience, rest := tuning.CutPatience(d.count), childRest
	if root {
		// A first bound, without cuts, also shows how long the last one takes.
		d.descend(ctx, tuning.Stiffness, tuning.Centring, tuning.FirstSteps)
		d.secure(ctx)
		patience, rest = patience*tuning.RootPatience, rootRest
	}
	// Settling, and the factorisations after it, each take about that long.
	settling, cancel := watch.SpareAsLong(ctx)
	defer cancel()
	spare, cancel := watch.SpareAsLong(settling)
	defer cancel()
	separator := newSeparator(d.count)
	if !d.closed() && spare.Err() == nil {
		d.tighten(spare, separator, patience)
		d.settle(settling, rest)
	}
	result := Result{OutOfTime: spare.Err() != nil && !d.closed()}
	if d.best != nil {
		result.Bound, result.Multipliers = d.best.bound, nd.multipliers(d.best)
	}
	if !d.closed() && !result.OutOfTime && d.count > 1 && d.shortfall() < tuning.HopelessShortfall*d.unit {
		result.Branch = &Branch{node: nd, point: &Point{vectors: d.vectors, cuts: d.cuts}, pair: d.choosePair(separator)}
	}
	return result
}

// choosePair allows for a node that ties with the goal, where costs are too fine
// for floats to close it.
func (d *descent) choosePair(s *separator) pair {
	if d.cheapest <= d.tree.Goal() && d.shortfall()-d.toll() < tuning.TiedShortfall*d.unit {
		return d.surestPair()
	}
	return d.doubtfulPair(s)
}

func (d *descent) closed() bool { return d.best != nil && d.best.bound >= d.tree.Goal() }

// shortfall returns how far the estimate is from closing the node. Costs are
// integers, so it is enough to exceed the goal less 1.
func (d *descent) shortfall() float64 { return float64(d.tree.Goal()-1) - d.estimate() }

// step runs one round, and offers the clustering that it suggests.
func (d *descent) step(ctx context.Context, stiffness, centring float64) {
	d.descend(ctx, stiffness, centring, tuning.CutSteps)
	sides, cost := d.hyperplane(d.rng)
	d.cheapest = min(d.cheapest, cost)
	d.tree.Offer(cost, func() []int { return d.node.labels(sides) })
}

// tighten renews the cuts until the estimate is safely past the goal, or would
// not get there in so many more rounds at its present pace.
func (d *descent) tighten(ctx context.Context, s *separator, patience float64) {
	var estimates []float64
	for ctx.Err() == nil && len(estimates) < tuning.MaxRounds {
		s.separate(d.primal, d.rng)
		d.step(ctx, tuning.Stiffness, 0)
		d.tree.Report(d.estimate())
		estimates = append(estimates, d.estimate())
		short, last, window := d.shortfall()+tuning.Overshoot*d.unit, len(estimates)-1, tuning.CutWindow(len(estimates))
		if short < 0 || last >= window && !((estimates[last]-estimates[last-window])*patience > short*float64(window)) {
			return
		}
	}
}

// rest is how a node that stays open settles: in so many rounds, each of which
// multiplies the stiffness by the softening.
type rest struct {
	rounds    int
	softening float64
}

var (
	rootRest  = rest{rounds: tuning.SettlingRounds, softening: tuning.Softening}
	childRest = rest{rounds: tuning.HastyRounds, softening: tuning.HastySoftening}
)

// settle brings the multipliers to rest, and certifies them. While the prices
// move, the vectors lag behind, and the estimate is far above what can be proved.
func (d *descent) settle(ctx context.Context, open rest) {
	stiffness, centring := tuning.Stiffness, tuning.Centring
	for round := 0; round < tuning.SettlingRounds && ctx.Err() == nil; round++ {
		if over := d.toll() - d.shortfall(); over > 0 {
			stiffness *= tuning.Softening
			centring = min(max(tuning.CentringShare*over/(rank*d.unit/4), tuning.LeastCentring), tuning.Centring)
		} else if stiffness *= open.softening; round >= open.rounds {
			break
		}
		if d.step(ctx, stiffness, centring); d.close() {
			return
		}
	}
	d.secure(ctx)
}

// close tries to reach the goal, by spending all that the estimate has to spare.
func (d *descent) close() bool {
	if over := -d.shortfall(); over > 0 {
		d.keep(d.certify(d.node, (1-tuning.RoundingShare)*over, tuning.RoundingShare*over))
	}
	return d.closed()
}

// secure certifies about the most that the multipliers prove. Once the context
// has ended, it settles for less, in fewer attempts.
func (d *descent) secure(ctx context.Context) {
	if d.close() {
		return
	}
	lift := max(tuning.FirstLift*d.shortfall(), tuning.LeastLift*d.unit*float64(d.count))
	// No eigenvalue needs a lift beyond this, unless the floats have failed.
	for most := d.unit * math.Pow(float64(d.count), 3); lift < most; lift *= 2 {
		if r := d.certify(d.node, lift, tuning.RoundingShare*lift); r != nil {
			d.keep(r)
			return
		}
		if ctx.Err() != nil {
			lift *= 2
		}
	}
}

func (d *descent) keep(r *rounded) {
	if r != nil && (d.best == nil || r.bound > d.best.bound) {
		d.best = r
	}
}
