package solvers

import (
	"cmp"
	"context"
	"math"
	"time"

	"github.com/minsum/minsum/solvers/internal/schedule"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

func solveByEngine(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	result, err := runEngine(ctx, in, o, schedule.Options{Start: o.Start, NoTree: o.Algorithm == Local})
	if err != nil {
		return nil, err
	}
	return certificateOf(in, result)
}

func certificateOf(in *spec.Instance, result tree.Result) (*spec.Certificate, error) {
	c := &spec.Certificate{Instance: in.Hash(), Proof: result.Proof, LongProof: result.LongProof}
	switch {
	case result.Labels != nil:
		c.Labels, c.Cost, c.LowerBound = spec.Renumber(result.Labels), result.Cost, result.Bound
	case c.HasProof():
		c.Infeasible = true
	default:
		return nil, cmp.Or(result.Unsaved, ErrUndecided)
	}
	return c, nil
}

// runEngine fills in the rest of the engine's options, and says why it ends short of the gap, if it does.
func runEngine(ctx context.Context, in *spec.Instance, o Options, engine schedule.Options) (result tree.Result, err error) {
	now := Progress{Stage: "tightening the bound", LowerBound: math.MinInt64}
	tell := func(cost, estimate int64) {
		if now.Cost, now.LowerBound = cost, min(max(now.LowerBound, estimate), cost); o.Progress != nil {
			now.Floor = in.Floor()
			o.Progress(now)
		}
	}
	engine.Gap, engine.Seed, engine.Threads, engine.MaxProofBytes = o.Gap, o.Seed, o.Threads, o.MaxProofBytes
	engine.Tuning, engine.Aim, engine.Progress = o.Tuning, o.Aim, tell
	engine.Outlook = func(open int, left time.Duration) { now.Open, now.Left = open, left }
	if o.Checkpoint != nil {
		engine.Store = o.Checkpoint.store
		if engine.Resumed, err = tree.Saved(engine.Store, owner(in, engine.Path)); err != nil {
			return result, err
		}
	}
	if result, err = schedule.Run(ctx, in, engine); err != nil || result.Labels == nil {
		return result, err
	}
	switch {
	case result.Unsaved != nil:
		now.Stop, now.Cause = DiskFailed, result.Unsaved
	case ctx.Err() != nil, engine.Parts > 0, in.Gap(result.Cost, result.Bound) <= o.Gap:
	case result.OutOfTime:
		now.Stop = OutOfTime
	case result.Full:
		now.Stop = ProofLimit
	case !engine.NoTree:
		now.Stop = Stalled
	}
	if now.Stop != "" {
		tell(result.Cost, result.Bound)
	}
	return result, nil
}
