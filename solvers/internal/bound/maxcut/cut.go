package maxcut

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// longestCut is 7, as cuts of 9 and 11 save no time.
const longestCut = kernel.Places

// literal is a vertex with a sign: twice the vertex, plus 1 if it is negated.
type literal uint16

func newLiteral(vertex int32, negated bool) literal {
	if negated {
		return literal(2*vertex + 1)
	}
	return literal(2 * vertex)
}

func (l literal) vertex() int32 { return int32(l >> 1) }

// sign puts the low bit in the sign of a 1, which is quicker than a conversion.
func (l literal) sign() float32 { return math.Float32frombits(0x3f800000 | uint32(l)<<31) }

// cut is an odd number of signed vertices. Their signed sides sum to an odd
// number, whose square is at least 1. Equal cuts are equal values.
type cut struct {
	size     uint16
	literals [longestCut]literal // in increasing order, the first not negated
}

type pricedCut struct {
	cut
	price float32
}

// newCut sorts by counting, as branches on so few would mostly be mispredicted.
func newCut(literals []literal) cut {
	c, first := cut{size: uint16(len(literals))}, literal(math.MaxUint16)
	for _, l := range literals {
		first = min(first, l)
	}
	for _, l := range literals {
		var below uint32
		for _, other := range literals {
			below += (uint32(other) - uint32(l)) >> 31
		}
		c.literals[below] = l ^ first&1
	}
	return c
}

func (c *cut) members() []literal { return c.literals[:c.size] }

// carry restates a cut after a contraction, given where each vertex went. Two members that merge either
// cancel, or end the cut, as a certificate's cut counts each group once.
func (c *cut) carry(places []place) (carried cut, ok bool) {
	// Most cuts keep their order, and with it their form.
	carried, ordered, last := cut{size: c.size}, true, int32(-1)
	for t, l := range c.members() {
		to := places[l.vertex()]
		carried.literals[t], ordered, last = newLiteral(to.at, to.side < 0)^l&1, ordered && to.at > last, to.at
	}
	if ordered && carried.literals[0]&1 == 0 {
		return carried, true
	}
	literals := make([]literal, 0, longestCut)
	for _, moved := range carried.members() {
		if slices.Contains(literals, moved) {
			return cut{}, false
		} else if at := slices.Index(literals, moved^1); at >= 0 {
			literals = slices.Delete(literals, at, at+1)
		} else {
			literals = append(literals, moved)
		}
	}
	return newCut(literals), len(literals) > 1
}
