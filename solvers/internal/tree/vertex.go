package tree

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/store"
	"github.com/minsum/minsum/spec"
)

const (
	// impossible is the bound of a node that has no clustering.
	impossible = math.MaxInt64
	// unproved is that of a step that says nothing, as costs may be negative.
	unproved = math.MinInt64
)

// vertex is one step of the proof tree. Its exported fields are what a store keeps.
// One that neither branches nor fixes may still have a child: a new try at the same node.
type vertex struct {
	Dominated []spec.Decision
	Branch    *spec.Decision
	Fixes     bool
	// Bound is what the step proves as a leaf, and Inherited the best of that and of those above it.
	Bound, Inherited int64
	Children         []*vertex

	// The evidence takes Bytes. It is in memory, or else stored, or there is none.
	evidence       *evidence
	StoredEvidence store.Extent
	Bytes          int64
	// The rest is what the multipliers leave open, and is held in the same way.
	rest       rest
	StoredRest store.Extent
	// Sealed, if set, holds a closed subtree that this vertex stands for, with its Bound and Bytes.
	Sealed store.Extent

	busy bool // its children are being bounded, which may change its rest
}

// evidence is the bulk of a step.
type evidence struct {
	Landmarks   *spec.Landmarks
	Multipliers *spec.Multipliers
	Fixed       []spec.Decision
}

// rest is a node that is still open, with the point to go on from.
type rest interface {
	// children returns a subproblem for each child to come. They may be run once.
	children() []subproblem
	// save returns what the method's restore takes, and bytes about the memory that it holds.
	save() ([]byte, error)
	bytes() int
}

// prove gives the vertex its evidence.
func (v *vertex) prove(e evidence) {
	v.evidence, v.Fixes, v.Bytes = &e, len(e.Fixed) > 0, int64(e.bytes())
}

// bytes is about its size as JSON, which is a little more than in memory.
func (e *evidence) bytes() int {
	bytes := 64 + 16*len(e.Fixed)
	if l := e.Landmarks; l != nil {
		bytes += 8*len(l.Points) + 8*len(l.Blends)
	}
	if m := e.Multipliers; m != nil {
		bytes += 6*(len(m.Origin)+len(m.Vectors)) + 8*(len(m.Cells)+len(m.Radii)+len(m.Upper)+len(m.Lower))
		for _, cuts := range m.Cuts {
			bytes += 64 + 4*len(cuts.Groups) + 9*len(cuts.Prices)
		}
	}
	return bytes
}

// memory returns about how much a store could take off it.
func (v *vertex) memory() (bytes int64) {
	if v.evidence != nil {
		bytes = v.Bytes
	}
	if v.rest != nil {
		bytes += int64(v.rest.bytes())
	}
	return bytes
}

// stuck reports whether the search cannot go on below the vertex.
func (v *vertex) stuck() bool { return v.rest == nil && v.StoredRest.Length == 0 }

// decides reports whether the step restricts its children.
func (v *vertex) decides() bool { return v.Branch != nil || v.Fixes }

// proves returns the bound that the subtree establishes. Fixed decisions hold
// only below the best cost, so the caller must not claim more than that.
func (v *vertex) proves() int64 {
	if len(v.Children) == 0 {
		return v.Bound
	}
	least := int64(impossible)
	for _, child := range v.Children {
		least = min(least, child.proves())
	}
	return max(v.Bound, least)
}

// size returns about the bytes of as much of the subtree as the target needs, and how many steps hold them.
func (v *vertex) size(target int64) (bytes int64, steps int) {
	switch {
	case v.Sealed.Length > 0:
		return v.Bytes, 2
	case v.Bound >= target:
		return v.Bytes, 1
	case v.Fixes:
		bytes, steps = v.Bytes, 1
	}
	for _, child := range v.Children {
		below, count := child.size(target)
		bytes, steps = bytes+below, steps+count
	}
	return bytes, steps
}

// shed drops what the children have made useless.
func (v *vertex) shed(s *store.Store) {
	s.Free(v.StoredRest)
	v.rest, v.StoredRest = nil, store.Extent{}
	if !v.Fixes && len(v.Children) > 0 && !slices.ContainsFunc(v.Children, func(child *vertex) bool { return child.Bound < v.Bound }) {
		s.Free(v.StoredEvidence)
		v.evidence, v.StoredEvidence, v.Bytes, v.Bound = nil, store.Extent{}, 0, unproved
	}
}

// each visits the vertices that are in memory, parents first.
func (v *vertex) each(visit func(*vertex)) {
	visit(v)
	for _, child := range v.Children {
		child.each(visit)
	}
}
