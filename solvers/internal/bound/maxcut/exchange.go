package maxcut

import (
	"math"
	"slices"
)

const (
	// mostExchanges is low, as longer searches end at fewer distinct cuts.
	mostExchanges = 2
	// leastViolation keeps out cuts that only the vectors' lag violates.
	leastViolation = 0.1
)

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
	// Positive floats have the order of their bits, and the lowest bits can name the place.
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
