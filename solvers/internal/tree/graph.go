package tree

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/bound/maxcut"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/spec"
)

// OfGraph returns the subproblem of all cuts of a graph. The links, and then the
// dominated decisions, must put every object in.
func OfGraph(g *graph.Graph, dominated []spec.Decision) Subproblem {
	return func(ctx context.Context, job *Job) (*vertex, error) {
		v := boundCut(ctx, job, maxcut.Root(g), nil)
		v.step.Dominated = dominated
		return v, nil
	}
}

func boundCut(ctx context.Context, job *Job, nd *maxcut.Node, from *maxcut.Point) *vertex {
	result := maxcut.Bound(ctx, nd, from, job, job.Rand)
	job.OutOfTime = result.OutOfTime
	v := &vertex{step: spec.Step{Bound: result.Multipliers}, bound: result.Bound}
	if result.Multipliers == nil {
		v.bound = unproved
	}
	if result.Rest == nil {
		return v
	}
	v.step.Fixed, v.step.Branch = result.Fixed, result.Rest.Branch()
	children := 2
	if v.step.Branch == nil {
		children = 1
	}
	for index := range children {
		v.rest = append(v.rest, func(ctx context.Context, job *Job) (*vertex, error) {
			child, carried := result.Rest.Child(index)
			return boundCut(ctx, job, child, carried), nil
		})
	}
	return v
}
