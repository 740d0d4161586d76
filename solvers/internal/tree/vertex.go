package tree

import (
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

const (
	// impossible is the bound of a node that has no clustering.
	impossible = math.MaxInt64
	// unproved is that of a step that says nothing, as costs may be negative.
	unproved = math.MinInt64
)

// vertex is one step of the proof tree.
type vertex struct {
	step     spec.Step
	bound    int64 // what the step proves as a leaf
	children []*vertex

	// inherited is the best bound of this vertex and those above it.
	inherited int64
	// rest is what its multipliers leave open: a subproblem for each child to come.
	// They hold about memoryBytes, besides what grows with the proof.
	rest        []Subproblem
	memoryBytes int
}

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

// shed drops what the children have made useless.
func (v *vertex) shed() {
	v.rest = nil
	if len(v.step.Fixed) == 0 && !slices.ContainsFunc(v.children, func(child *vertex) bool { return child.bound < v.bound }) {
		v.step.Bound, v.bound = nil, unproved
	}
}

// proofBytes estimates the length of the step as JSON.
func (v *vertex) proofBytes() int {
	bytes := 64 + 20*(len(v.step.Fixed)+len(v.step.Dominated))
	if m := v.step.Bound; m != nil {
		bytes += digits(m.Origin) + digits(m.Vectors) + digits(m.Cells) + digits(m.CellWeights) + digits(m.Upper) + digits(m.Lower)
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
