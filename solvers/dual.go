package solvers

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/solvers/lp"
	"github.com/minsum/minsum/solvers/pd"
	"github.com/minsum/minsum/spec"
)

const (
	// trialObjects are enough to time PD on, and few enough to search in hundredths of a second.
	trialObjects = 512
	// hopelessGap is more than the engine's first bound leaves on distances.
	hopelessGap = 0.2
)

// solveWithDual is the engine, and for one cluster also the dual of the paper's linear
// program. That is far the better bound on a sparse graph, and seldom on distances.
func solveWithDual(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	if o.Algorithm == Local || in.K() != 1 || !in.Plain() || in.N() == 0 {
		return solveByEngine(ctx, in, o)
	}
	aimed, cancel := budget.Until(ctx, o.Aim)
	defer cancel()
	if dualLeads(aimed, in, o) {
		return solveFromDual(ctx, in, bestDual(ctx, in), o)
	}
	c, err := solveByEngine(ctx, in, o)
	// On a large instance, the time that the engine leaves is for the check.
	if err != nil || in.Gap(c.Cost, c.LowerBound) <= o.Gap || aimed.Err() != nil || budget.Large(in.Weights()) && budget.Left(aimed) > 0 {
		return c, err
	}
	return bestOfBoth(c, bestDual(aimed, in)), nil
}

// dualLeads reports whether the dual goes before the engine: on a graph, or where no gap is allowed. On
// many distances it does not if it would not finish, or would take the time of a far better bound.
func dualLeads(aimed context.Context, in *spec.Instance, o Options) bool {
	if o.Gap > 0 {
		return in.Weights().Distance() == "" && graph.Of(miniature(in).Weights()) != nil
	}
	if !budget.Large(in.Weights()) || budget.Left(aimed) == 0 {
		return true
	}
	small := miniature(in)
	if graph.Of(small.Weights()) != nil {
		return true
	}
	bound, took := tryPD(aimed, small)
	scale := float64(in.N()) / float64(small.N())
	needed, left := time.Duration(float64(took)*scale*scale), budget.Left(aimed)
	if f := Foresee(in.Weights(), 1, left); left < f.FirstBound || left > needed+f.Useful {
		return left > needed/2 // the trial may be that far off
	}
	_, cost, err := local.Search(aimed, small, local.Options{Threads: o.Threads})
	return err == nil && spec.Gap(cost, bound) < hopelessGap && left > needed/2
}

// miniature returns a sample of the objects, in order, whose penalties shrink with their number.
func miniature(in *spec.Instance) *spec.Instance {
	if in.N() <= trialObjects {
		return in
	}
	objects := rand.New(rand.NewPCG(0, 0)).Perm(in.N())[:trialObjects]
	slices.Sort(objects)
	penalties := make([]int64, len(objects))
	for t, i := range objects {
		penalties[t] = int64(float64(in.Penalty(i)) * trialObjects / float64(in.N()))
	}
	// These cannot fail, as larger numbers already make an instance.
	weights, _ := in.Weights().Select(objects)
	small, _ := spec.New(weights, 1, penalties, 0)
	return small
}

// tryPD returns PD's bound, and the least of a few timings, since one may hold a pause.
func tryPD(ctx context.Context, in *spec.Instance) (bound int64, took time.Duration) {
	var timings [3]time.Duration
	for t := range timings {
		watch := budget.Stopwatch()
		c, _ := pd.Solve(ctx, in)
		bound, timings[t] = c.LowerBound, watch()
	}
	return bound, slices.Min(timings[:])
}

// bestDual returns the answer of the LP, or of PD if the flow is too large or too slow. That is valid even if cut short.
func bestDual(ctx context.Context, in *spec.Instance) *spec.Certificate {
	c, err := pd.Solve(ctx, in)
	if err == nil {
		c, _ = lp.Improve(ctx, in, c)
	}
	return c
}

// solveFromDual runs the engine until it has a clustering within the gap of either bound.
func solveFromDual(ctx context.Context, in *spec.Instance, dual *spec.Certificate, o Options) (*spec.Certificate, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	tell := o.Progress
	o.Progress = func(now Progress) {
		now.Cost = min(now.Cost, dual.Cost)
		now.LowerBound = min(max(now.LowerBound, dual.LowerBound), now.Cost)
		if in.Gap(now.Cost, dual.LowerBound) <= o.Gap {
			now.Stop = ""
			stop()
		}
		if tell != nil {
			tell(now)
		}
	}
	// The caller's clustering must still win a tie, as it may be the one that reaches a share of outliers.
	if o.Start == nil && o.Tuning.Penalty == 0 {
		if dual.Cost == dual.LowerBound {
			o.Progress(Progress{Stage: string(LP), Cost: dual.Cost})
			return withDual(dual, dual), nil
		}
		if dual.Relaxation != nil {
			o.Start = dual.Labels // some optimum agrees with it wherever y is whole
		}
	}
	c, err := solveByEngine(ctx, in, o)
	if err != nil {
		return nil, err
	}
	return bestOfBoth(c, dual), nil
}

// bestOfBoth returns the cheaper clustering with the higher bound. The engine's win ties.
func bestOfBoth(engine, dual *spec.Certificate) *spec.Certificate {
	if dual.Cost < engine.Cost {
		engine.Labels, engine.Cost = dual.Labels, dual.Cost
	}
	if dual.LowerBound > engine.LowerBound {
		return withDual(engine, dual)
	}
	return engine
}

// withDual returns the clustering of one certificate with the bound of another, and no other claim.
func withDual(clustering, dual *spec.Certificate) *spec.Certificate {
	return &spec.Certificate{Instance: dual.Instance, Labels: clustering.Labels, Cost: clustering.Cost, LowerBound: dual.LowerBound, Dual: dual.Dual}
}
