package star

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// transport is the transportation problem of one choice of stars. Each star is
// a bin, and the last bin holds the outliers. Its buffers are reused.
type transport struct {
	costs [][]int64 // costs[bin][u]
	room  []int
	bin   []int // of each object placed so far

	// The cheapest chain of moves that brings one more object to each bin.
	distance []int64
	mover    []int // the object whose arrival ends the chain
}

// try solves the transportation problem of some stars with distinct centres,
// and reports whether that improved on the best solution. It gives up if the
// context ends, so a caller that needs the answer must then test the context.
func (s *search) try(ctx context.Context, stars []star) bool {
	t := &s.transport
	if !t.reset(s, stars) {
		return false
	}
	var cost int64
	for u := range s.n {
		// Costs are not negative, so the total only grows.
		if cost += t.place(u); cost > s.target() || u%64 == 63 && ctx.Err() != nil {
			return false
		}
	}
	s.best.stars, s.best.cost = slices.Clone(stars), cost
	for u, bin := range t.bin {
		if bin == len(stars) {
			bin = spec.Outlier
		}
		s.best.labels[u] = bin
	}
	return true
}

// reset empties the bins, and reports whether the sizes fit.
func (t *transport) reset(s *search, stars []star) bool {
	for len(t.costs) <= len(stars) {
		t.costs = append(t.costs, make([]int64, s.n))
		t.distance, t.mover = append(t.distance, 0), append(t.mover, 0)
	}
	t.room, t.bin = t.room[:0], t.bin[:0]
	outliers := s.n
	for bin, star := range stars {
		costs := t.costs[bin]
		s.weights.Span(star.centre, 0, costs)
		for u, weight := range costs {
			// The cap keeps sums within 64 bits, and no improvement pays it.
			costs[u] = min(int64(star.size)*weight, s.best.cost)
		}
		t.room = append(t.room, star.size)
		outliers -= star.size
	}
	copy(t.costs[len(stars)], s.penalties)
	t.room = append(t.room, outliers)
	return outliers >= 0
}

// place adds object u along a shortest augmenting path, which keeps the
// placement of objects 0 to u optimal, and returns the rise in cost.
func (t *transport) place(u int) int64 {
	cheapest := 0
	for bin := range t.room {
		t.distance[bin], t.mover[bin] = t.costs[bin][u], u
		if t.distance[bin] < t.distance[cheapest] {
			cheapest = bin
		}
	}
	if t.room[cheapest] == 0 {
		t.findChains()
		least := int64(math.MaxInt64)
		for bin, room := range t.room {
			if room > 0 && t.distance[bin] < least {
				cheapest, least = bin, t.distance[bin]
			}
		}
	}
	t.room[cheapest]--
	bin := cheapest
	for t.mover[bin] != u {
		moved := t.mover[bin]
		t.bin[moved], bin = bin, t.bin[moved]
	}
	t.bin = append(t.bin, bin)
	return t.distance[cheapest]
}

// findChains is Bellman–Ford on the bins, where a full bin passes on one of
// its objects. The placement is optimal, so there is no negative cycle.
func (t *transport) findChains() {
	costs, distance := t.costs[:len(t.room)], t.distance[:len(t.room)]
	for again := true; again; {
		again = false
		for u, from := range t.bin {
			if t.room[from] > 0 {
				continue
			}
			freed := distance[from] - costs[from][u]
			for to := range distance {
				if through := freed + costs[to][u]; through < distance[to] {
					distance[to], t.mover[to] = through, u
					again = again || t.room[to] == 0
				}
			}
		}
	}
}
