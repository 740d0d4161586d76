package fuzz

import (
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
)

// hardFamilies hold the classical traps for greedy and local algorithms. Each
// fixes the shape of a graph or the series of its values, and draws the other.
var hardFamilies = []Family{Stars, Sparse, Harmonic, Geometric, NearTies}

// series gives the value of each rank from 0, which is at most top.
type series func(top int64, rank int) int64

func level(top int64, _ int) int64        { return top }
func harmonic(top int64, rank int) int64  { return top / int64(rank+1) }
func geometric(top int64, rank int) int64 { return max(1, top>>rank) }

// A shape says which pairs j < i are edges.
type shape func(i, j int) bool

func (b *builder) shape() shape {
	hubs, side := choice.Among(b.choose, 1, 1, 2), b.choose.Index(b.n)
	star := func(i, j int) bool { return j < hubs && i >= hubs }
	sparse := func(int, int) bool { return b.choose.Index(b.n) < 3 }
	path := func(i, j int) bool { return i == j+1 }
	spider := func(i, j int) bool { return j == 0 && i%2 == 1 || i == j+1 && i%2 == 0 }
	switch b.family {
	case Stars:
		return choice.Among[shape](b.choose, star, star, star, spider)
	case Sparse:
		return choice.Among[shape](b.choose, sparse, sparse, path, spider)
	}
	bipartite := func(i, j int) bool { return j < side && i >= side }
	complete := func(int, int) bool { return true }
	return choice.Among[shape](b.choose, star, sparse, path, bipartite, complete)
}

func (b *builder) series() series {
	switch b.family {
	case Harmonic:
		return harmonic
	case Geometric:
		return geometric
	case NearTies:
		return level
	}
	return choice.Among[series](b.choose, harmonic, level, harmonic, geometric)
}

// buildHard draws a graph, and moves its values by a unit so that ties fall
// either way. Edges are too heavy to pay for, or follow a series too.
func (b *builder) buildHard() {
	// 840 is a multiple of 1 to 8, so a harmonic series starts exactly.
	top := min(b.largest/2, choice.Among[int64](b.choose, 840, 840, 12, 60_480))
	jitter := func(value int64) int64 { return value }
	if b.family == NearTies || b.choose.OneIn(3) {
		jitter = func(value int64) int64 { return max(0, value+choice.Among[int64](b.choose, 0, -1, 1)) }
	}
	joined, lengths, heavy := b.shape(), b.series(), min(b.largest, 4*top*int64(b.n))
	forbidding, absent := b.family != NearTies && !b.choose.OneIn(4), int64(0)
	if b.domain.Metric {
		forbidding, absent = false, choice.Among(b.choose, heavy, 2*top, top/2)
	}
	b.rows = table(b.n, func(i, j int) int64 {
		switch {
		case !joined(i, j):
			return absent
		case forbidding:
			return heavy
		}
		return jitter(lengths(top, i-1))
	})
	if b.domain.Metric {
		b.rows = closure(b.rows)
	}
	if !forbidding && b.choose.OneIn(2) {
		b.buildPenalties()
	} else {
		b.rankPenalties(top, jitter)
	}
	b.shuffle()
}

// rankPenalties gives the first object, which is a star's hub, about as much as
// the dearest of the others, or a multiple of that.
func (b *builder) rankPenalties(top int64, jitter func(int64) int64) {
	values := b.series()
	b.penalties = make([]int64, b.n)
	for i := range b.penalties {
		switch {
		case i == 0:
			b.penalties[i] = min(b.largest, choice.Among(b.choose, top+1, top, top+1, top-1, 2*top+1, top*int64(b.n)/2))
		case b.domain.UniformPenalty:
			b.penalties[i] = b.penalties[0]
		default:
			b.penalties[i] = jitter(values(top, i-1))
		}
	}
}

// shuffle reorders the objects, since most algorithms break ties by position.
func (b *builder) shuffle() {
	order := everyObject(b.n)
	switch b.choose.Index(3) {
	case 1:
		slices.Reverse(order)
	case 2:
		for i := range order {
			j := b.choose.Index(i + 1)
			order[i], order[j] = order[j], order[i]
		}
	}
	b.keep(order)
}
