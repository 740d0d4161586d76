package schedule

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

// Prove runs the tree alone, from any clustering, and says whether it ran out of time.
func Prove(ctx context.Context, in *spec.Instance, start []int, o tree.Options) (*spec.Certificate, bool, error) {
	return proveBy(ctx, newPlan(in.Weights(), in.K(), kind{even: true, ruled: !in.Plain()}, 0), in, start, o)
}

func proveBy(ctx context.Context, p plan, in *spec.Instance, start []int, o tree.Options) (*spec.Certificate, bool, error) {
	cost, err := in.Cost(start)
	if err != nil {
		return nil, false, err
	}
	o.Threads = parallel.Threads(o.Threads)
	o.Floor, o.Obeys = in.Floor(), in.Obeys
	r := run{Options: Options{Options: o}, plan: p, in: in, graph: graph.Of(in.Weights())}
	result := tree.Result{Clustering: tree.Clustering{Labels: start, Cost: cost}, Proved: tree.Proved{Bound: o.Floor}}
	if cost > o.Floor {
		result, err = r.prove(ctx, ctx, result.Clustering)
	}
	return &spec.Certificate{Instance: in.Hash(), Labels: result.Labels, Cost: result.Cost, LowerBound: result.Bound, Proof: result.Proof, LongProof: result.LongProof}, result.OutOfTime, err
}
