package maxcut

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

const (
	// searchesPerVertex keeps the search to a fifth of the time.
	searchesPerVertex = 8
	// That share start from a priced cut, near which violated ones lie, and some of those
	// first add two vertices. The rest start from an edge, and find triangles.
	searchFromCut, searchLonger = 0.7, 0.6
	// cutsPerVertex limits a round's new cuts, which slow every step.
	cutsPerVertex = 3
	// leastViolation keeps out cuts that only the vectors' lag violates.
	leastViolation = 0.08
)

// separator finds violated cuts by local search: it gives a member's place to
// the vertex that shortens the sum of the signed vectors most.
type separator struct {
	count, stride int
	products      []float32 // of each pair of vectors

	members []literal
	square  float32   // of the members' sum
	load    []float32 // per vertex: its product with that sum
	masks   []int32   // per vertex: open, or 0 for a member
	open    int32     // keeps a magnitude, less the bits that number a vertex

	known map[cut]struct{}
	found []pricedCut // with the violation per member for a price
}

func newSeparator(count int) *separator {
	stride := kernel.Pad(count)
	s := &separator{
		count: count, stride: stride, products: make([]float32, count*stride), load: make([]float32, stride),
		masks: make([]int32, stride), open: math.MaxInt32 &^ (1<<bits.Len(uint(stride-1)) - 1), known: map[cut]struct{}{},
	}
	copy(s.masks, slices.Repeat([]int32{s.open}, count))
	return s
}

func (s *separator) row(v int32) []float32 { return s.products[int(v)*s.stride:][:s.stride] }

func (s *separator) measure(vectors []float32) {
	for v := range s.count {
		for u := range v + 1 {
			product := kernel.Dot(vectorAt(vectors, v), vectorAt(vectors, u))
			s.products[v*s.stride+u], s.products[u*s.stride+v] = product, product
		}
	}
}

// separate replaces the cuts that have no price by the most violated it finds.
func (s *separator) separate(p *primal, rng *rand.Rand) {
	if p.dropIdle(); s.count < 3 {
		return
	}
	s.measure(p.vectors)
	clear(s.known)
	s.found = s.found[:0]
	for _, c := range p.cuts {
		s.known[c.cut] = struct{}{}
	}
	for range searchesPerVertex * s.count {
		v := rng.IntN(s.count)
		switch {
		case len(p.cuts) > 0 && rng.Float64() < searchFromCut:
			from := p.cuts[rng.IntN(len(p.cuts))].members()
			size := len(from)
			if size+2 <= min(longestCut, s.count) && rng.Float64() < searchLonger {
				size += 2
			}
			s.search(from, size, rng)
		case len(p.edges[v]) > 0:
			u := p.edges[v][rng.IntN(len(p.edges[v]))].To
			s.search([]literal{newLiteral(int32(v), false), newLiteral(u, s.row(u)[v] > 0)}, 3, rng)
		}
	}
	slices.SortFunc(s.found, func(a, b pricedCut) int { return cmp.Compare(b.price, a.price) })
	for _, c := range s.found[:min(len(s.found), cutsPerVertex*s.count)] {
		p.cuts = append(p.cuts, pricedCut{cut: c.cut})
	}
	// The kernel runs best on cuts of one size in a row.
	bySize := make([]pricedCut, 0, len(p.cuts))
	for size := uint16(3); len(bySize) < len(p.cuts); size += 2 {
		for _, c := range p.cuts {
			if c.size == size {
				bySize = append(bySize, c)
			}
		}
	}
	p.cuts = bySize
}

// search grows a cut to that size, and exchanges members until none gains. Nearly
// all come to rest within two passes.
func (s *separator) search(from []literal, size int, rng *rand.Rand) {
	s.members, s.square = s.members[:0], 0
	clear(s.load)
	var best literal
	for _, l := range from {
		best = s.add(l)
	}
	for len(s.members) < size {
		best = s.add(best)
	}
	at := rng.IntN(size)
	for settled, left := 0, 2*size; settled < size && left > 0; at, left = (at+1)%size, left-1 {
		old := s.members[at]
		if settled++; s.exchange(at) != old {
			settled = 1
		}
	}
	for _, l := range s.members {
		s.masks[l.vertex()] = s.open
	}
	if violation := 1 - s.square; violation > leastViolation {
		c := newCut(s.members)
		if _, known := s.known[c]; !known {
			s.known[c], s.found = struct{}{}, append(s.found, pricedCut{cut: c, price: violation / float32(size)})
		}
	}
}

// shift adds a signed vector to the sum, and returns the best one to add next.
func (s *separator) shift(l literal) literal {
	s.square += 1 + 2*l.sign()*s.load[l.vertex()]
	v := kernel.AddThenPeak(s.load, l.sign(), s.row(l.vertex()), s.masks) &^ s.open
	if int(v) >= s.count || s.masks[v] == 0 {
		v = int32(max(slices.Index(s.masks, s.open), 0)) // every load is 0
	}
	return newLiteral(v, s.load[v] > 0)
}

func (s *separator) add(l literal) (next literal) {
	s.members, s.masks[l.vertex()] = append(s.members, l), 0
	return s.shift(l)
}

func (s *separator) exchange(at int) literal {
	old := s.members[at]
	s.masks[old.vertex()] = s.open
	l := s.shift(old ^ 1)
	s.members[at], s.masks[l.vertex()] = l, 0
	s.square += 1 + 2*l.sign()*s.load[l.vertex()]
	kernel.Combine(s.load, 1, s.load, l.sign(), s.row(l.vertex()))
	return l
}
