package maxcut

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

const (
	// searchesPerVertex keeps the search to about a fifth of the time.
	searchesPerVertex = 8
	// That share start from a priced cut, near which violated ones lie, and some of those
	// first add two vertices. The rest start from an edge, and find triangles.
	searchFromCut, searchLonger = 0.85, 0.6
	// cutsPerVertex limits a round's new cuts, which slow every step.
	cutsPerVertex = 6
)

// separator finds violated cuts by local search: it gives a member's place to
// the vertex that shortens the sum of the signed vectors most.
type separator struct {
	*workspace
	count, rank, stride int
	turned              []float32 // a band of the vectors, transposed

	members  []literal
	exchange kernel.Exchange
	load     []float32 // per vertex: its product with the members' sum
	masks    []int32   // per vertex: open, or 0 for a member
	open     int32     // keeps a magnitude, less the bits that number a vertex
}

func newSeparator(p *primal) *separator {
	count, rank := p.count, p.rank
	stride := (count + band - 1) / band * band
	s := &separator{
		workspace: p.workspace, members: make([]literal, longestCut), turned: make([]float32, rank*band),
		count: count, rank: rank, stride: stride, load: make([]float32, kernel.Pad(count)),
		masks: make([]int32, stride), open: math.MaxInt32 &^ (1<<bits.Len(uint(stride-1)) - 1),
	}
	zeros(&s.products, count*stride)
	copy(s.masks, slices.Repeat([]int32{s.open}, count))
	return s
}

func (s *separator) row(v int32) []float32 { return s.products[int(v)*s.stride:][:s.stride] }

func (s *separator) measure(vectors []float32) {
	for first := 0; first < s.count; first += band {
		clear(s.turned)
		for u := range min(band, s.count-first) {
			for d, entry := range vectorAt(vectors, s.rank, first+u) {
				s.turned[d*band+u] = entry
			}
		}
		asRows(vectors, s.rank).Multiply(s.turned, band, s.products[first:], s.stride)
	}
}

// separate replaces the cuts that have no price by the most violated it finds.
func (s *separator) separate(p *primal, rng *rand.Rand) {
	if p.dropBelow(0); s.count < 3 {
		return
	}
	s.measure(p.vectors)
	s.known.reset(len(p.cuts) + searchesPerVertex*s.count)
	for c := range p.cuts {
		s.known.add(&p.cuts[c].cut, p.cuts[c].price)
	}
	priced := len(s.known.cuts)
	for range searchesPerVertex * s.count {
		v := rng.IntN(s.count)
		switch {
		case len(p.cuts) > 0 && rng.Float64() < searchFromCut:
			from := p.cuts[rng.IntN(len(p.cuts))].members()
			size := len(from)
			if size+2 <= min(longestCut, s.count) && rng.Float64() < searchLonger {
				size += 2
			}
			s.search(from, size)
		case len(p.edges[v]) > 0:
			u := p.edges[v][rng.IntN(len(p.edges[v]))].To
			s.search([]literal{newLiteral(int32(v), false), newLiteral(u, s.row(u)[v] > 0)}, 3)
		}
	}
	chosen := s.known.cuts[:priced+keepMostViolated(s.known.cuts[priced:], cutsPerVertex*s.count)]
	// The kernel runs best on cuts of one size in a row.
	var starts [longestCut + 2]int
	for c := range chosen {
		starts[chosen[c].size+1]++
	}
	for size := range longestCut {
		starts[size+1] += starts[size]
	}
	p.cuts, p.listed = slices.Grow(p.cuts[:0], len(chosen))[:len(chosen)], false
	for _, c := range chosen {
		p.cuts[starts[c.size]] = c
		starts[c.size]++
	}
}

// keepMostViolated moves up to so many cuts to the front, clears their prices, and returns
// their number. It grades the violations rather than sort them.
func keepMostViolated(found []pricedCut, most int) (kept int) {
	const grades = 256
	// A violation is at most 1, and a cut has at least three members.
	grade := func(c pricedCut) int { return min(int(3*grades*c.price), grades-1) }
	var counts [grades]int
	for _, c := range found {
		counts[grade(c)]++
	}
	lowest := grades - 1
	for ; lowest > 0 && counts[lowest] < most; lowest-- {
		most -= counts[lowest]
	}
	for _, c := range found {
		if grade(c) == lowest {
			most--
		}
		if grade(c) > lowest || grade(c) == lowest && most >= 0 {
			found[kept] = pricedCut{cut: c.cut}
			kept++
		}
	}
	return kept
}
