package exact

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// bounder makes one vertex of the tree. It shares nothing with the others, so
// the vertex does not depend on what other threads have found meanwhile.
type bounder struct {
	in *spec.Instance
	Options
	best     clustering
	improved bool
	rng      *rand.Rand
	root     bool
}

// narrow applies choices to a subproblem.
func (sub subproblem) narrow(ctx context.Context, choices []node.Choice) (subproblem, error) {
	if len(choices) == 0 {
		return subproblem{node: sub.node, point: sub.point}, nil
	}
	child, moved, err := sub.node.Apply(ctx, choices)
	if err != nil || sub.point == nil {
		return subproblem{node: child}, err
	}
	return subproblem{node: child, point: sub.point.Carry(sub.node, child, moved)}, nil
}

// boundRoot picks the method for the whole tree.
func (b *bounder) boundRoot(ctx context.Context) (*vertex, error) {
	if g := asMaxCut(b.in); g != nil {
		return b.boundGraph(ctx, g), nil
	}
	whole, err := node.Root(b.in, node.Order(b.in.Weights(), b.best.labels))
	if err != nil {
		return nil, err
	}
	return b.bound(ctx, subproblem{node: whole})
}

// boundChild bounds the part of the parent that obeys the choices.
func (b *bounder) boundChild(ctx context.Context, parent subproblem, choices []node.Choice) (*vertex, error) {
	sub, err := parent.narrow(ctx, choices)
	switch {
	case errors.Is(err, node.ErrContradiction):
		return &vertex{bound: impossible}, nil
	case interrupted(ctx, err):
		return &vertex{}, nil
	case err != nil:
		return nil, err
	}
	return b.bound(ctx, sub)
}

// bound returns the vertex for a subproblem. If the context ends first, the
// vertex proves what it can, which may be nothing.
func (b *bounder) bound(ctx context.Context, sub subproblem) (*vertex, error) {
	v := &vertex{}
	if err := b.fill(ctx, v, sub); err != nil && !interrupted(ctx, err) {
		return nil, err
	}
	if b.improved {
		v.found = &b.best
	}
	return v, nil
}

func (b *bounder) fill(ctx context.Context, v *vertex, whole subproblem) error {
	dominated := whole.node.Dominated(ctx)
	sub, err := whole.narrow(ctx, dominated)
	if err != nil {
		return err
	}
	nd := sub.node
	v.step.Dominated, v.bound = whole.node.Decisions(dominated), nd.Paid
	if v.bound >= b.best.cost {
		return nil
	}
	if nd.Decided() {
		b.closeDecided(v, nd)
		return nil
	}

	value, point, err := b.tighten(ctx, sub)
	if value == nil {
		return err
	}
	v.step.Bound, v.bound = value.Multipliers(), value.Bound()
	if v.bound >= b.best.cost || point == nil || ctx.Err() != nil {
		return err
	}
	return b.plan(ctx, v, subproblem{node: nd, point: point}, value)
}

// closeDecided handles a node whose groups are all in and all apart. Floats
// may fail to close any other node, but branching always ends at one of these.
func (b *bounder) closeDecided(v *vertex, nd *node.Node) {
	count := len(nd.Groups)
	if count <= nd.K {
		labels := make([]int, count)
		for g := range labels {
			labels[g] = g
		}
		b.offer(clustering{labels: nd.Labels(labels), cost: nd.Paid})
		return
	}
	// These make the formula k·count·(count−k) > 0, in units above any cost.
	m := &spec.Multipliers{Shift: -spec.MaxShift, Origin: []int32{int32(count)}}
	for range count {
		m.Vectors = append(m.Vectors, int32(-nd.K))
	}
	v.step.Bound, v.bound = m, impossible
}

func (b *bounder) offer(c clustering) {
	if c.cost < b.best.cost {
		b.best, b.improved = c, true
	}
}

// plan fixes what the multipliers allow, and chooses the vertex's children.
func (b *bounder) plan(ctx context.Context, v *vertex, sub subproblem, value *node.Value) error {
	fixed := value.Fix(ctx, b.best.cost)
	rest, err := sub.narrow(ctx, fixed)
	if errors.Is(err, node.ErrContradiction) {
		v.step.Fixed, v.children = sub.node.Decisions(fixed), []*vertex{{bound: impossible}}
		return nil
	}
	if err != nil {
		return err
	}
	// Fixing keeps this step's multipliers in the proof, so it has to pay: by
	// removing a group, or by parting a few pairs for each.
	before, after := len(sub.node.Groups), len(rest.node.Groups)
	if after == before && len(fixed) < tuning.FixesPerGroup*before && !rest.node.Decided() {
		fixed, rest = nil, sub
	}
	v.step.Fixed, v.rest = sub.node.Decisions(fixed), &rest
	if float64(after) > tuning.Shrunk*float64(before) && !rest.node.Decided() {
		branch := chooseBranch(rest.node, rest.point)
		decision := rest.node.Decision(branch)
		rest.branch, v.step.Branch = &branch, &decision
	}
	return nil
}
