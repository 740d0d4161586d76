package solvers

import (
	"context"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers/exact"
	"github.com/minsum/minsum/solvers/internal/bound/neighbour"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/plan"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// Forecast says about how long [Auto] and the check of its result take together.
type Forecast struct {
	// Confirm is for a clustering and its cost, which no time limit can shorten.
	Confirm time.Duration
	// FirstBound is the least time limit that leaves room for a bound.
	FirstBound time.Duration
	// Useful leaves room to search for a good clustering and bound too.
	Useful time.Duration
}

// Foresee times some sample work, for a few hundredths of a second. The limit is
// the time that the run will have, or 0. The forecast is zero for instances so
// small that a first bound takes no time to speak of.
func Foresee(weights *spec.Weights, k int, limit time.Duration) Forecast {
	if k < 1 || k >= weights.N() || !budget.Large(weights) {
		return Forecast{}
	}
	p := plan.For(weights, k, true, limit)
	return Forecast{Confirm: p.Confirm(), FirstBound: p.FirstBound(), Useful: p.Useful()}
}

func isLarge(in *spec.Instance, o Options) bool {
	// With one cluster, dominance may leave so few objects as to prove the optimum.
	dominance := in.K() == 1 && o.Gap == 0 && in.N() > tuning.MostExact && in.N() <= tuning.MostDominated
	return in.K() < in.N() && budget.Large(in.Weights()) && !dominance
}

// solveTabulated reads the distances of a few wide points once, and solves their
// matrix. It returns nil if they are too many, or if there is no time.
func solveTabulated(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	n, watch := in.N(), budget.Start()
	if n > node.MaxDense {
		return nil, nil
	}
	reading, cancel := budget.Part(ctx, 3)
	defer cancel()
	rows := make([][]int64, n)
	if !budget.ForAll(reading, o.Threads, n, func(_, i int) {
		rows[i] = make([]int64, i)
		in.Weights().Span(i, 0, rows[i])
	}) {
		return nil, nil
	}
	weights, err := spec.Tabulate(n, func(i, j int) int64 { return rows[j][i] })
	if err != nil {
		return nil, err
	}
	matrix, err := spec.New(weights, in.K(), in.Penalties(), in.Precision())
	if err != nil {
		return nil, err
	}
	ctx, cancel = watch.SpareAsLong(ctx)
	defer cancel()
	c, err := solveAuto(ctx, matrix, o)
	if err == nil {
		c.Instance = in.Hash()
	}
	return c, err
}

// solveLarge makes no exact pass over all pairs, and ends in time for the checker
// to make its own before the deadline.
func solveLarge(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	deadline, limit := budget.DeadlineOf(ctx, o.Aim), budget.DeadlineOf(ctx, time.Time{}).Left()
	penalties := in.Penalties()
	p := plan.For(in.Weights(), in.K(), slices.Max(penalties)-slices.Min(penalties) <= slices.Min(penalties)/100, limit)

	// A bound that fits keeps its time, but the clustering comes first.
	parts, spared := 2, p.FirstBound()
	if o.Algorithm == Local || limit > 0 && limit < spared {
		parts, spared = 1, p.Confirm()
	}
	left := deadline.Left()
	searching, cancel := deadline.Before(left - max((left-spared)/time.Duration(parts), left/5)).Within(ctx)
	defer cancel()
	labels, cost, err := local.Search(searching, in, o.forLocal())
	if err != nil {
		return nil, err
	}
	c := &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost}
	if cost == 0 || o.Gap >= 1 {
		return c, nil
	}
	deadline = deadline.Before(p.Cost())

	outOfTime := func() {
		if o.Progress != nil && ctx.Err() == nil {
			o.Progress(Progress{Stage: StageOutOfTime, Cost: cost, LowerBound: c.LowerBound, Stop: OutOfTime})
		}
	}
	fits := func(work time.Duration) bool { return ctx.Err() == nil && (limit == 0 || deadline.Allows(work)) }
	byVectors := o.Algorithm != Local && fits(p.Pass(p.Groups)*2+p.Check(p.Groups))
	if (p.Neighbours && in.N() <= spec.MaxObjects || !byVectors) && fits(2*p.CheckNeighbours()) {
		o.tell("bounding by neighbours", cost, 0)
		c.LowerBound, c.Proof = neighbour.Bound(ctx, in, cost, o.Threads)
		byVectors = byVectors && deadline.Allows(p.FirstBound()+p.CheckNeighbours())
	}
	if spec.Gap(cost, c.LowerBound) <= o.Gap || o.Algorithm == Local && c.LowerBound > 0 {
		return c, nil
	}
	if !byVectors {
		outOfTime()
		return c, nil
	}
	shown := c.LowerBound
	o.tell("tightening the bound", cost, shown)
	bound, proof := exact.Large(ctx, deadline, in, labels, cost, p, exact.Options{
		Gap: o.Gap, Seed: o.Seed, Threads: o.Threads, OutOfTime: outOfTime,
		Progress: func(_, estimate int64) {
			shown = min(max(shown, estimate), cost)
			o.tell("tightening the bound", cost, shown)
		},
	})
	if bound > c.LowerBound {
		c.LowerBound, c.Proof = bound, proof
	}
	return c, nil
}
