package solvers

import (
	"context"
	"time"

	"github.com/minsum/minsum/solvers/exact"
	"github.com/minsum/minsum/solvers/internal/neighbour"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// StageOutOfTime is a [Progress] stage of [Auto] and [Exact]. It says that the
// search stops ahead of the context's deadline, to finish its proof by then.
const StageOutOfTime = "finishing the proof"

// solveAuto runs ever dearer stages until one meets the gap. The clock matters
// only when time runs short, so otherwise every run gives the same result.
func solveAuto(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	if o.Algorithm == Exact {
		o.Gap = 0
	}
	searching, cancel := halfOf(ctx)
	defer cancel()
	labels, cost, err := local.Search(searching, in, local.Options{Seed: o.Seed, Threads: o.Threads, Start: o.Start})
	if err != nil {
		return nil, err
	}
	o.tell("bounding by neighbours", cost, 0)
	bound, proof := neighbour.Bound(ctx, in, cost, o.Threads)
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
		OutOfTime: func() { o.tell(StageOutOfTime, cost, shown) },
	})
	if err == nil && c.LowerBound < bound {
		c.LowerBound, c.Proof = bound, proof
	}
	return c, err
}

// halfOf leaves half of the time for a bound. The search gains little late on,
// and a clustering without a bound proves nothing.
func halfOf(ctx context.Context) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, time.Until(deadline)/2)
}

func (o Options) tell(stage string, cost, bound int64) {
	if o.Progress != nil {
		o.Progress(Progress{Stage: stage, Cost: cost, LowerBound: bound})
	}
}
