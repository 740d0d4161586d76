package tree

import (
	"context"
	"errors"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/spec"
)

const (
	// shrunk is the share of its groups below which a node that fixing has reduced is
	// bounded again, rather than split: that often closes it.
	shrunk = 0.7
	// fixesPerGroup is how many parted pairs pay for keeping a step's multipliers in
	// the proof, if no group is removed.
	fixesPerGroup = 2
)

// Tighten finds multipliers for a node, from a point or afresh if that is nil. It
// returns their value, if any, and their point, if the search can branch from there.
type Tighten func(ctx context.Context, job *Job, nd *node.Node, from *sdp.Point) (*node.Value, *sdp.Point, error)

// OfNode returns the subproblem of all the node's clusterings. Without a way to tighten,
// it branches by the rules alone: that finds some clustering, or proves that there is none.
func OfNode(nd *node.Node, tighten Tighten) Subproblem {
	return state{node: nd, tighten: tighten}.under()
}

// state is a node to be bounded, and where to start.
type state struct {
	node    *node.Node
	point   *sdp.Point
	tighten Tighten
}

// under returns the part of the node that obeys the choices.
func (s state) under(choices ...node.Choice) Subproblem {
	return func(ctx context.Context, job *Job) (*vertex, error) {
		v := &vertex{bound: unproved}
		part, err := s.narrow(ctx, choices)
		if errors.Is(err, node.ErrContradiction) {
			return &vertex{bound: impossible}, nil
		}
		if err == nil {
			err = part.fill(ctx, job, v)
		}
		if errors.Is(err, ctx.Err()) {
			err = nil
		}
		return v, err
	}
}

func (s state) narrow(ctx context.Context, choices []node.Choice) (state, error) {
	if len(choices) == 0 {
		return s, nil
	}
	child, moved, err := s.node.Apply(ctx, choices)
	if err == nil && s.point != nil {
		s.point = s.point.Carry(s.node, child, moved)
	}
	s.node = child
	return s, err
}

func (s state) fill(ctx context.Context, job *Job, v *vertex) error {
	if g, barred := s.node.Barred(); barred {
		s.branch(v, node.Choice{Relation: spec.Out, G: g})
		return nil
	}
	dominated := s.node.Dominated(ctx)
	part, err := s.narrow(ctx, dominated)
	if errors.Is(err, node.ErrContradiction) {
		v.step.Dominated, v.bound = s.node.Decisions(dominated), impossible
		return nil
	} else if err != nil {
		return err
	}
	nd := part.node
	if v.step.Dominated = s.node.Decisions(dominated); !nd.Signed && s.tighten != nil {
		v.bound = nd.Paid
	}
	decided := nd.Decided()
	if v.bound >= job.Best.Cost || (decided || s.tighten == nil) && closeByRules(job, v, nd) {
		return nil
	}
	if s.tighten == nil {
		if nd.Dense() {
			part.branch(v, chooseByRules(nd))
		}
		return nil
	}

	var value *node.Value
	if value, part.point, err = s.tighten(ctx, job, nd, part.point); value == nil {
		return err
	}
	v.step.Bound, v.bound = value.Multipliers(), value.Bound()
	if v.bound >= job.Best.Cost || part.point == nil || ctx.Err() != nil {
		return err
	}
	return part.split(ctx, v, value.Fix(ctx, job.Best.Cost))
}

// closeByRules closes a node that plainly has no clustering, or whose groups are all in
// and all apart, and reports whether it did. Floats may fail to close any other node,
// but branching always ends at one of these.
func closeByRules(job *Job, v *vertex, nd *node.Node) bool {
	if value := nd.Refute(); value != nil {
		v.step.Bound, v.bound = value.Multipliers(), impossible
		return true
	}
	if !nd.Decided() {
		return false
	}
	labels := make([]int, len(nd.Groups))
	for g := range labels {
		labels[g] = g
	}
	job.Offer(nd.Paid, func() []int { return nd.Labels(labels) })
	if v.bound = nd.Paid; nd.FinestShift() < 0 {
		v.step.Bound = &spec.Multipliers{Shift: nd.FinestShift()}
	}
	return true
}

// split applies what the multipliers have fixed, and chooses the vertex's children.
func (s state) split(ctx context.Context, v *vertex, fixed []node.Choice) error {
	rest, err := s.narrow(ctx, fixed)
	if errors.Is(err, node.ErrContradiction) {
		v.step.Fixed, v.children = s.node.Decisions(fixed), []*vertex{{bound: impossible}}
		return nil
	}
	if err != nil {
		return err
	}
	// Fixing keeps this step's multipliers in the proof, so it has to pay: by
	// removing a group, or by parting a few pairs for each.
	before, after := len(s.node.Groups), len(rest.node.Groups)
	if after == before && len(fixed) < fixesPerGroup*before && !rest.node.Decided() {
		fixed, rest = nil, s
	}
	v.step.Fixed, v.rest = s.node.Decisions(fixed), []Subproblem{rest.under()}
	v.memoryBytes = rest.memoryBytes()
	if float64(after) > shrunk*float64(before) && !rest.node.Decided() {
		rest.branch(v, chooseBranch(rest.node, rest.point))
	}
	return nil
}

func (s state) branch(v *vertex, c node.Choice) {
	v.step.Branch, v.rest, v.memoryBytes = new(s.node.Decision(c)), []Subproblem{s.under(c), s.under(c.Opposite())}, s.memoryBytes()
}

// memoryBytes is for the weights, and the fractional clustering.
func (s state) memoryBytes() int { return (8 + 4) * len(s.node.Groups) * len(s.node.Groups) }
