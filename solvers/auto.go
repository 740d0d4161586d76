package solvers

import (
	"context"

	"github.com/minsum/minsum/solvers/exact"
	"github.com/minsum/minsum/solvers/internal/bound/neighbour"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// StageOutOfTime is a [Progress] stage of [Auto] and [Exact]. It says that the
// search stops ahead of the context's deadline, to finish its proof by then.
const StageOutOfTime = "finishing the proof"

// solveAuto runs ever dearer stages until one meets the gap. The clock matters
// only when time runs short, so otherwise every run gives the same result.
func solveAuto(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	labels, cost, err := searchLocally(ctx, in, o)
	if err != nil {
		return nil, err
	}
	bound, proof := boundByNeighbours(ctx, in, cost, o)
	if o.Algorithm == Local || spec.Gap(cost, bound) <= o.Gap || ctx.Err() != nil {
		return &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost, LowerBound: bound, Proof: proof}, nil
	}

	shown := bound
	progress := func(cost, estimate int64) {
		shown = min(max(shown, estimate), cost)
		o.tell("tightening the bound", cost, shown)
	}
	progress(cost, bound)
	c, err := exact.Prove(ctx, in, labels, exact.Options{
		Gap: o.Gap, Seed: o.Seed, Threads: o.Threads, MaxProofBytes: o.MaxProofBytes, Progress: progress,
		OutOfTime: func() {
			if o.Progress != nil {
				o.Progress(Progress{Stage: StageOutOfTime, Cost: cost, LowerBound: shown, Stop: OutOfTime})
			}
		},
	})
	if err == nil && c.LowerBound < bound {
		c.LowerBound, c.Proof = bound, proof
	}
	return c, err
}

// searchLocally leaves most of the time for a bound. The search gains little
// late on, and a clustering without a bound proves nothing.
func searchLocally(ctx context.Context, in *spec.Instance, o Options) (labels []int, cost int64, err error) {
	row := make([]int64, in.N())
	ctx, cancel := budget.BeforeBound(ctx, in.N(), o.Threads, func(i int) { in.Weights().Span(i, 0, row) })
	defer cancel()
	ctx, cancel = budget.Part(ctx, 3)
	defer cancel()
	g, parts := graph.Of(in.Weights()), 1
	if g != nil {
		parts = 6 // annealing makes far better use of a graph's time
	}
	searching, cancel := budget.Part(ctx, parts)
	defer cancel()
	labels, cost, err = local.Search(searching, in, o.forLocal())
	if g != nil && err == nil && cost > 0 {
		labels, cost = g.Anneal(ctx, in, labels, o.Seed, o.Threads)
	}
	return labels, cost, err
}

// boundByNeighbours gives the neighbour bound only a part of the time if the
// semidefinite one is to follow. That is tighter and hardly dearer, unless the
// clusters outnumber the entries of its vectors.
func boundByNeighbours(ctx context.Context, in *spec.Instance, cost int64, o Options) (int64, []spec.Step) {
	const manyClusters = 32
	parts := 6
	if o.Algorithm == Local || in.K() > manyClusters {
		parts = 1
	}
	ctx, cancel := budget.Part(ctx, parts)
	defer cancel()
	o.tell("bounding by neighbours", cost, 0)
	return neighbour.Bound(ctx, in, cost, o.Threads)
}

func (o Options) forLocal() local.Options {
	return local.Options{Seed: o.Seed, Threads: o.Threads, Start: o.Start, Tuning: o.Tuning}
}

func (o Options) tell(stage string, cost, bound int64) {
	if o.Progress != nil {
		o.Progress(Progress{Stage: stage, Cost: cost, LowerBound: bound})
	}
}
