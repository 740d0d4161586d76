package schedule

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/bound/landmark"
	"github.com/minsum/minsum/solvers/internal/bound/maxcut"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

const (
	// leastCutVertices leaves tiny graphs to the general method, which proves them at
	// once, with the plainest kind of proof.
	leastCutVertices = 24
	// mostCutVertices keeps the root's proof to about 35 MB, and its check to seconds.
	mostCutVertices = 4096
)

// root picks the method for the whole tree, and returns the landmarks that it rests
// on. It returns no root if the objects are too many, and landmarks do not serve.
func (r run) root(ctx context.Context, labels []int) (tree.Subproblem, *spec.Landmarks, error) {
	if r.isMaxCut() {
		return tree.OfGraph(r.graph), nil, nil
	}
	var set *landmark.Set
	if r.distinct {
		set = landmark.Distinct(r.in, labels)
	} else if r.blended {
		set = landmark.Blended(ctx, r.in, labels, r.groups)
	}
	if set != nil {
		if nd, err := set.Node(ctx, r.in.K(), r.Threads); err == nil {
			return tree.OfNode(nd, r.tightener(ctx, set.Labels)), set.Lists, nil
		}
	}
	if r.rough && (ctx.Err() != nil || r.in.N() > max(r.groups, spec.MaxObjects)) {
		return nil, nil, nil
	}
	objects := order.ByCluster(ctx, r.in.Weights(), labels)
	if r.rough {
		return tree.OfNode(node.Large(cloud.New(r.in.Weights()), objects, r.in.K(), r.in.Penalty), r.tightener(ctx, labels)), nil, nil
	}
	nd, err := node.Root(r.in, objects)
	if err != nil {
		return nil, nil, err
	}
	return tree.OfNode(nd, r.tightener(ctx, labels)), nil, nil
}

// isMaxCut reports whether package maxcut is the better method.
func (r run) isMaxCut() bool {
	if r.graph == nil || r.in.K() != 2 || r.in.N() < leastCutVertices || r.in.N() > mostCutVertices || !maxcut.Fits(r.graph) {
		return false
	}
	for i, edges := range r.graph.Edges {
		var degree int64
		for _, e := range edges {
			degree += e.Weight
		}
		// The cheaper cluster asks at most half, so then i need never be out.
		if degree/2 > r.in.Penalty(i) {
			return false
		}
	}
	return true
}

// tightener puts the cuts on cells first, where that is quicker, and then on groups,
// where the node is dense: only those lead on to fixing, and to branches. The labels
// are those of the root's groups, by leader.
func (r run) tightener(ctx context.Context, labels []int) tree.Tighten {
	return func(aimed context.Context, job *tree.Job, nd *node.Node, from *sdp.Point) (*node.Value, *sdp.Point, error) {
		if from != nil || nd.Dense() && !startsOnCells(len(nd.Groups), nd.K) {
			return onGroups(aimed, job, nd, from)
		}
		onCells, err := meshes{Job: job, plan: r.plan, node: nd, labels: labels}.tighten(ctx, aimed)
		if err != nil || !nd.Dense() || job.OutOfTime || aimed.Err() != nil || onCells.Bound() >= job.Goal() {
			return onCells, nil, err
		}
		value, point, err := onGroups(aimed, job, nd, nil)
		if better(value, onCells) == onCells {
			return onCells, nil, err
		}
		return value, point, err
	}
}

// better returns the value with the higher bound. Either may be nil.
func better(a, b *node.Value) *node.Value {
	if a == nil || b != nil && b.Bound() > a.Bound() {
		return b
	}
	return a
}
