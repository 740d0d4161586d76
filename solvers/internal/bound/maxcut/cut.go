package maxcut

import "slices"

// longestCut is 7, as cuts of 9 and 11 save no time.
const longestCut = 7

// literal is a vertex with a sign: twice the vertex, plus 1 if it is negated.
type literal uint16

func newLiteral(vertex int32, negated bool) literal {
	if negated {
		return literal(2*vertex + 1)
	}
	return literal(2 * vertex)
}

func (l literal) vertex() int32 { return int32(l >> 1) }
func (l literal) sign() float32 { return float32(1 - 2*int(l&1)) }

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

func newCut(literals []literal) cut {
	c := cut{size: uint16(len(literals))}
	sorted := c.literals[:copy(c.literals[:], literals)]
	slices.Sort(sorted)
	flip := sorted[0] & 1
	for t := range sorted {
		sorted[t] ^= flip
	}
	return c
}

func (c *cut) members() []literal { return c.literals[:c.size] }

// carry restates a cut after a contraction, given where each vertex went. Two members that merge either
// cancel, or end the cut, as a certificate's cut counts each group once.
func (c *cut) carry(places []place) (carried cut, ok bool) {
	literals := make([]literal, 0, longestCut)
	for _, l := range c.members() {
		to := places[l.vertex()]
		moved := newLiteral(to.at, to.side < 0) ^ l&1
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
