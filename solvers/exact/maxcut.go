package exact

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/bound/maxcut"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// asMaxCut returns the instance's graph if package maxcut is the better method
// for it, or else nil.
func asMaxCut(in *spec.Instance) *graph.Graph {
	if in.K() != 2 || in.N() < tuning.LeastCutVertices || in.N() > tuning.MostCutVertices {
		return nil
	}
	g := graph.Of(in.Weights())
	if g == nil || !maxcut.Fits(g) {
		return nil
	}
	for i, edges := range g.Edges {
		var degree int64
		for _, e := range edges {
			degree += e.Weight
		}
		// The cheaper cluster asks at most half, so then i need never be out.
		if degree/2 > in.Penalty(i) {
			return nil
		}
	}
	return g
}

// boundGraph returns the root of a max-cut problem, where every object is in.
func (b *bounder) boundGraph(ctx context.Context, g *graph.Graph) *vertex {
	v := b.boundCut(ctx, maxcut.Root(g), nil)
	for i := range int32(b.in.N()) {
		v.step.Dominated = append(v.step.Dominated, spec.Decision{Relation: spec.In, I: i})
	}
	return v
}

func (b *bounder) boundCut(ctx context.Context, nd *maxcut.Node, from *maxcut.Point) *vertex {
	result := maxcut.Bound(ctx, nd, from, cutTree{b}, b.rng)
	if result.OutOfTime && b.root && b.OutOfTime != nil {
		b.OutOfTime()
	}
	v := &vertex{step: spec.Step{Bound: result.Multipliers}, bound: result.Bound}
	if result.Branch != nil {
		v.step.Branch, v.rest = new(result.Branch.Decision()), cutBranch{result.Branch}
	}
	if b.improved {
		v.found = &b.best
	}
	return v
}

// cutTree is a bounder as package maxcut sees it.
type cutTree struct{ *bounder }

func (t cutTree) Goal() int64             { return t.goal(t.best.cost) }
func (t cutTree) Report(estimate float64) { t.report(estimate) }

func (t cutTree) Offer(cost int64, labels func() []int) {
	if cost < t.best.cost {
		t.offer(clustering{labels: labels(), cost: cost})
	}
}

// cutBranch is the remainder of a vertex of a max-cut problem.
type cutBranch struct{ *maxcut.Branch }

func (cutBranch) children() int { return 2 }
func (c cutBranch) bytes() int  { return c.Bytes() }

func (c cutBranch) child(ctx context.Context, b *bounder, index int) (*vertex, error) {
	nd, from := c.Child(index)
	return b.boundCut(ctx, nd, from), nil
}
