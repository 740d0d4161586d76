package tree

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/bound/maxcut"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/spec"
)

// OfGraph returns the method for the cuts of a graph. The links, and then the
// dominated decisions, must put every object in.
func OfGraph(g *graph.Graph, dominated []spec.Decision) Method { return onGraph{g, dominated} }

type onGraph struct {
	graph     *graph.Graph
	dominated []spec.Decision
}

func (m onGraph) under(path []spec.Decision) subproblem {
	return func(ctx context.Context, job *Job) (*vertex, error) {
		nd, err := maxcut.Under(m.graph, path)
		if err != nil {
			return nil, err
		}
		v := boundCut(ctx, job, nd, nil)
		if len(path) == 0 {
			v.Dominated = m.dominated
		}
		return v, nil
	}
}

func (m onGraph) restore(record []byte) (rest, error) {
	saved, err := decode[maxcut.Saved](record)
	if err != nil {
		return nil, err
	}
	return cutRest{saved.Restore(m.graph)}, nil
}

func boundCut(ctx context.Context, job *Job, nd *maxcut.Node, from *maxcut.Point) *vertex {
	result := maxcut.Bound(ctx, nd, from, job, job.Rand)
	job.OutOfTime = result.OutOfTime
	v := &vertex{Bound: result.Bound}
	if v.prove(evidence{Multipliers: result.Multipliers, Fixed: result.Fixed}); result.Multipliers == nil {
		v.Bound = unproved
	}
	if result.Rest != nil {
		v.Branch, v.rest = result.Rest.Branch(), cutRest{result.Rest}
	}
	return v
}

type cutRest struct{ *maxcut.Rest }

func (r cutRest) children() (all []subproblem) {
	count := 2
	if r.Branch() == nil {
		count = 1
	}
	for index := range count {
		all = append(all, func(ctx context.Context, job *Job) (*vertex, error) {
			child, carried := r.Child(index)
			return boundCut(ctx, job, child, carried), nil
		})
	}
	return all
}

func (r cutRest) save() ([]byte, error) { return encode(r.Save()) }
func (r cutRest) bytes() int            { return r.Bytes() }
