package exact

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/bound/sdp"
	"github.com/minsum/minsum/spec"
)

// impossible is the bound of a node that has no clustering.
const impossible = math.MaxInt64

// vertex is one step of the proof tree.
type vertex struct {
	step     spec.Step
	bound    int64 // what the step proves as a leaf
	children []*vertex

	// inherited is the best bound of this vertex and those above it.
	inherited int64
	// rest is what its children start from. It is nil if it can have none.
	rest  remainder
	found *clustering // a clustering better than the best known, if it met one
}

// remainder is the part of a vertex that its multipliers leave open.
type remainder interface {
	// children returns 2 if the vertex branches, and otherwise 1.
	children() int
	child(ctx context.Context, b *bounder, index int) (*vertex, error)
	// bytes estimates the memory that it holds.
	bytes() int
}

// subproblem is a node to be bounded, and where to start.
type subproblem struct {
	node  *node.Node
	point *sdp.Point
	// branch splits the node. If nil, the node is to be bounded again whole.
	branch *node.Choice
}

func (sub *subproblem) children() int {
	if sub.branch == nil {
		return 1
	}
	return 2
}

func (sub *subproblem) child(ctx context.Context, b *bounder, index int) (*vertex, error) {
	var choices []node.Choice
	if sub.branch != nil {
		choices = append(choices, [...]node.Choice{*sub.branch, sub.branch.Opposite()}[index])
	}
	return b.boundChild(ctx, *sub, choices)
}

func (sub *subproblem) bytes() int { return sub.node.Bytes() + sub.point.Bytes() }

// proves returns the bound that the subtree establishes. Fixed decisions hold
// only below the best cost, so the caller must not claim more than that.
func (v *vertex) proves() int64 {
	if len(v.children) == 0 {
		return v.bound
	}
	least := int64(impossible)
	for _, child := range v.children {
		least = min(least, child.proves())
	}
	return max(v.bound, least)
}

// appendSteps lists as much of the subtree as the target needs.
func (v *vertex) appendSteps(steps []spec.Step, target int64) []spec.Step {
	step := v.step
	if v.bound >= target {
		return append(steps, spec.Step{Dominated: step.Dominated, Bound: step.Bound})
	}
	if len(step.Fixed) == 0 {
		step.Bound = nil
	}
	steps = append(steps, step)
	for _, child := range v.children {
		steps = child.appendSteps(steps, target)
	}
	return steps
}

// shed drops multipliers that the children have made useless.
func (v *vertex) shed() {
	if len(v.step.Fixed) == 0 && !slices.ContainsFunc(v.children, func(child *vertex) bool { return child.bound < v.bound }) {
		v.step.Bound, v.bound = nil, 0
	}
}

// proofBytes estimates the length of the step as JSON.
func (v *vertex) proofBytes() int {
	bytes := 64 + 20*(len(v.step.Fixed)+len(v.step.Dominated))
	if m := v.step.Bound; m != nil {
		bytes += digits(m.Origin) + digits(m.Vectors) + digits(m.Cells) + digits(m.CellWeights)
		for _, cuts := range m.Cuts {
			bytes += 64 + digits(cuts.Groups) + digits(cuts.Prices)
		}
	}
	return bytes
}

// digits counts the characters of the numbers, with a comma after each.
func digits[T int32 | int64](numbers []T) (count int) {
	for _, number := range numbers {
		if count += 2; number < 0 {
			count++
		}
		for ; number >= 10 || number <= -10; number /= 10 {
			count++
		}
	}
	return count
}

// memoryBytes estimates what the vertex holds for its children.
func (v *vertex) memoryBytes() int {
	if v.rest == nil {
		return 0
	}
	return v.rest.bytes()
}
