package tree

import (
	"cmp"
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

// OfNode returns the method for the clusterings of a root, which may be on landmarks. Without a
// way to tighten, it branches by the rules alone: that finds some clustering, or proves that there is none.
func OfNode(root *node.Node, landmarks *spec.Landmarks, tighten Tighten) Method {
	return onNode{state{node: root, tighten: tighten}, landmarks}
}

type onNode struct {
	root      state
	landmarks *spec.Landmarks
}

func (m onNode) under(path []spec.Decision) subproblem {
	return func(ctx context.Context, job *Job) (*vertex, error) {
		if len(path) > 0 && m.root.node.Rough { // the run that took this path had more time
			return &vertex{Bound: unproved}, nil
		}
		choices, err := m.root.node.Choices(path)
		if err != nil {
			return nil, err
		}
		v, err := m.root.under(choices...)(ctx, job)
		if err == nil && m.landmarks != nil {
			e := *cmp.Or(v.evidence, new(evidence))
			e.Landmarks = m.landmarks
			v.prove(e)
		}
		return v, err
	}
}

// savedState is a state, for encoding.
type savedState struct {
	Node   node.Saved
	Point  *sdp.Saved
	Choice *node.Choice
}

func (m onNode) restore(record []byte) (rest, error) {
	saved, err := decode[savedState](record)
	if err != nil {
		return nil, err
	}
	return state{node: saved.Node.Restore(m.root.node.Terms), point: saved.Point.Restore(), choice: saved.Choice, tighten: m.root.tighten}, nil
}

// state is a node to be bounded, and where to start. As a rest, it may have a choice to split on.
type state struct {
	node    *node.Node
	point   *sdp.Point
	choice  *node.Choice
	tighten Tighten
}

func (s state) children() []subproblem {
	if s.choice == nil {
		return []subproblem{s.under()}
	}
	return []subproblem{s.under(*s.choice), s.under(s.choice.Opposite())}
}

// save leaves a large node, which has no point, to be made again from its path.
func (s state) save() ([]byte, error) {
	if !s.node.Dense() {
		return nil, nil
	}
	return encode(savedState{s.node.Save(), s.point.Save(), s.choice})
}

func (s state) bytes() int { return s.node.Bytes() + s.point.Bytes() }

// under returns the part of the node that obeys the choices.
func (s state) under(choices ...node.Choice) subproblem {
	s.choice = nil
	return func(ctx context.Context, job *Job) (*vertex, error) {
		v := &vertex{Bound: unproved}
		part, err := s.narrow(ctx, choices)
		if errors.Is(err, node.ErrContradiction) {
			return &vertex{Bound: impossible}, nil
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
		v.Dominated, v.Bound = s.node.Decisions(dominated), impossible
		return nil
	} else if err != nil {
		return err
	}
	nd := part.node
	if v.Dominated = s.node.Decisions(dominated); !nd.Signed && s.tighten != nil {
		v.Bound = nd.Paid
	}
	decided := nd.Decided()
	if v.Bound >= job.Best.Cost || (decided || s.tighten == nil) && closeByRules(job, v, nd) {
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
	v.prove(evidence{Multipliers: value.Multipliers()})
	if v.Bound = value.Bound(); v.Bound >= job.Best.Cost || part.point == nil {
		return err
	} else if ctx.Err() != nil {
		if len(dominated) == 0 { // a later run climbs on from here
			v.rest = part
		}
		return err
	}
	return part.split(ctx, v, value.Fix(ctx, job.Best.Cost))
}

// closeByRules closes a node that plainly has no clustering, or whose groups are all in
// and all apart, and reports whether it did. Floats may fail to close any other node,
// but branching always ends at one of these.
func closeByRules(job *Job, v *vertex, nd *node.Node) bool {
	if value := nd.Refute(); value != nil {
		v.prove(evidence{Multipliers: value.Multipliers()})
		v.Bound = impossible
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
	if v.Bound = nd.Paid; nd.FinestShift() < 0 {
		v.prove(evidence{Multipliers: &spec.Multipliers{Shift: nd.FinestShift()}})
	}
	return true
}

// split applies what the multipliers have fixed, and chooses the vertex's children.
func (s state) split(ctx context.Context, v *vertex, fixed []node.Choice) error {
	rest, err := s.narrow(ctx, fixed)
	if errors.Is(err, node.ErrContradiction) {
		v.prove(evidence{Multipliers: v.evidence.Multipliers, Fixed: s.node.Decisions(fixed)})
		v.Children = []*vertex{{Bound: impossible, Inherited: impossible}}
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
	v.prove(evidence{Multipliers: v.evidence.Multipliers, Fixed: s.node.Decisions(fixed)})
	if float64(after) > shrunk*float64(before) && !rest.node.Decided() {
		rest.branch(v, chooseBranch(rest.node, rest.point))
	} else {
		v.rest = rest
	}
	return nil
}

func (s state) branch(v *vertex, c node.Choice) {
	s.choice = &c
	v.Branch, v.rest = new(s.node.Decision(c)), s
}
