package schedule

import (
	"context"
	"errors"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/landmark"
	"github.com/minsum/minsum/solvers/internal/bound/maxcut"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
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

// method picks the method for the whole tree. It returns none if the objects are too
// many, and landmarks do not serve.
func (r run) method(ctx context.Context, labels []int) (tree.Method, error) {
	if dominated, ok := r.asMaxCut(); ok {
		return tree.OfGraph(r.graph, dominated), nil
	}
	var set *landmark.Set
	if r.distinct {
		set = landmark.Distinct(r.in, labels)
	} else if r.blended {
		set = landmark.Blended(ctx, r.in, labels, r.groups, r.Threads)
	}
	if set != nil {
		if nd, err := set.Node(ctx, r.in.K(), r.Threads); err == nil {
			return tree.OfNode(nd, set.Lists, r.tightener(ctx, set.Labels)), nil
		}
	}
	if r.rough && (ctx.Err() != nil || r.in.N() > max(r.groups, spec.MaxObjects)) {
		return nil, nil
	}
	nd, err := node.Root(ctx, r.in, order.ByCluster(ctx, r.in.Stated().Weights(), labels), r.rough)
	if errors.Is(err, ctx.Err()) && err != nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return tree.OfNode(nd, nil, r.tightener(ctx, labels)), nil
}

// asMaxCut reports whether package maxcut is the better method. It returns the decisions
// that put in every object that no link does.
func (r run) asMaxCut() (dominated []spec.Decision, ok bool) {
	if r.graph == nil || r.in.K() != 2 || r.in.N() < leastCutVertices || r.in.N() > mostCutVertices || !maxcut.Fits(r.graph) || !onlyKeepsIn(r.in) {
		return nil, false
	}
	linked := make([]bool, r.in.N())
	for _, link := range r.in.Rules().Links {
		linked[link.I] = true
	}
	for i, edges := range r.graph.Edges {
		var degree int64
		for _, e := range edges {
			degree += max(e.Weight, 0)
		}
		if linked[i] {
			continue
		}
		// The cheaper cluster asks at most half, so then i need never be out.
		if degree/2 > r.in.Penalty(i) {
			return nil, false
		}
		dominated = append(dominated, spec.Decision{Relation: spec.In, I: int32(i)})
	}
	return dominated, true
}

// onlyKeepsIn reports whether the rules forbid nothing but that some objects are out.
func onlyKeepsIn(in *spec.Instance) bool {
	return !in.Rules().Limits() && !slices.ContainsFunc(in.Rules().Links, func(link spec.Decision) bool { return link.Relation != spec.In })
}

// tightener puts the cuts on cells first, where that is quicker, and then on groups,
// where the node is dense: only those lead on to fixing, and to branches. The labels
// are those of the root's groups, by leader.
func (r run) tightener(ctx context.Context, labels []int) tree.Tighten {
	return func(aimed context.Context, job *tree.Job, nd *node.Node, from *sdp.Point) (*node.Value, *sdp.Point, error) {
		if from != nil || nd.Dense() && (!startsOnCells(len(nd.Groups), nd.K) || !nd.Spatial()) {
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
