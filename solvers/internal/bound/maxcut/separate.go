package maxcut

import (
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
	// mostExchanges is low, as longer searches end at fewer distinct cuts.
	mostExchanges = 2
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
	turned        []float32 // a square of the vectors, transposed

	members  []literal
	exchange kernel.Exchange
	load     []float32 // per vertex: its product with the members' sum
	masks    []int32   // per vertex: open, or 0 for a member
	open     int32     // keeps a magnitude, less the bits that number a vertex

	known cutSet // the priced cuts, and then those found, with the violation per member for a price
}

func newSeparator(count int) *separator {
	stride := (count + rank - 1) / rank * rank
	s := &separator{
		members: make([]literal, longestCut), turned: make([]float32, rank*rank), count: count, stride: stride, products: make([]float32, count*stride), load: make([]float32, kernel.Pad(count)),
		masks: make([]int32, stride), open: math.MaxInt32 &^ (1<<bits.Len(uint(stride-1)) - 1),
	}
	copy(s.masks, slices.Repeat([]int32{s.open}, count))
	return s
}

func (s *separator) row(v int32) []float32 { return s.products[int(v)*s.stride:][:s.stride] }

func (s *separator) measure(vectors []float32) {
	for first := 0; first < s.count; first += rank {
		clear(s.turned)
		for u := range min(rank, s.count-first) {
			for d, entry := range vectorAt(vectors, first+u) {
				s.turned[d*rank+u] = entry
			}
		}
		asRows(vectors).Multiply(s.turned, s.products[first:], s.stride)
	}
}

// separate replaces the cuts that have no price by the most violated it finds.
func (s *separator) separate(p *primal, rng *rand.Rand) {
	if p.dropIdle(); s.count < 3 {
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
	p.cuts = slices.Grow(p.cuts[:0], len(chosen))[:len(chosen)]
	for _, c := range chosen {
		p.cuts[starts[c.size]] = c
		starts[c.size]++
	}
}

// keepMostViolated moves up to so many cuts to the front, clears their prices, and returns
// their number. It grades the violations rather than sort them.
func keepMostViolated(found []pricedCut, most int) (kept int) {
	const grades = 256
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

// search grows a cut to that size, and then makes the best exchange while one gains.
func (s *separator) search(from []literal, size int) {
	s.members, s.exchange.Factors = s.members[:size], [longestCut]float32{}
	for at, l := range from {
		s.seat(at, l)
	}
	for at := len(from); at < size; at++ {
		s.exchange.Scan(s.products, s.load, s.masks)
		v := s.exchange.Peaks[longestCut] &^ s.open
		if int(v) >= s.count || s.masks[v] == 0 {
			v = int32(slices.Index(s.masks, s.open)) // every load is 0
		}
		s.seat(at, against(v, s.load[v]))
	}
	square, exchanged := s.improve()
	for left := mostExchanges - 1; exchanged && left > 0; left-- {
		square, exchanged = s.improve()
	}
	for _, l := range s.members {
		s.masks[l.vertex()] = s.open
	}
	if violation := 1 - square; violation > leastViolation {
		c := newCut(s.members)
		s.known.add(&c, violation/float32(size))
	}
}

// improve makes the exchange that shortens the sum most, if any does, and returns the sum's square.
func (s *separator) improve() (square float32, exchanged bool) {
	s.exchange.Scan(s.products, s.load, s.masks)
	// Positive floats have the order of their bits, and the lowest can name the place.
	const places = 7
	var best int32
	for at, l := range s.members {
		own := s.exchange.Factors[at] * s.load[l.vertex()]
		square += own
		best = max(best, int32(math.Float32bits(own+math.Float32frombits(uint32(s.exchange.Peaks[at]&s.open))))&^places|int32(at))
	}
	at, gain := int(best&places), 2*(math.Float32frombits(uint32(best))-1)
	old, v := s.members[at], s.exchange.Peaks[at]&^s.open
	if !(gain > 0) || int(v) >= s.count || s.masks[v] == 0 {
		return square, false
	}
	s.masks[old.vertex()] = s.open
	s.seat(at, against(v, s.load[v]-old.sign()*s.row(old.vertex())[v]))
	return square - gain, true
}

func (s *separator) seat(at int, l literal) {
	s.members[at], s.masks[l.vertex()] = l, 0
	s.exchange.Starts[at], s.exchange.Factors[at] = l.vertex()*int32(s.stride), l.sign()
}

// against returns the vertex with the sign that shortens a sum with which it has that product.
func against(vertex int32, product float32) literal {
	return literal(2*vertex) | literal(^math.Float32bits(product)>>31)
}
