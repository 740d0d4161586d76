package cuts

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	// leastViolation, in pairs that are together, keeps out cuts that would gain less
	// than they cost in time.
	leastViolation = 0.02
	// A round's new triples slow every step, so they are limited to so many for each
	// group, or on large nodes, where rounds are dear, to one for so many pairs.
	triplesPerGroup, pairsPerTriple = 5, 15
	// cliqueNoise lets each round find other cliques.
	cliqueNoise = 0.05
)

// Separate returns the priced cuts, and some new ones that
// the fractional clustering violates, at no price.
func (b *Board) Separate(priced []Set, rng *rand.Rand) []Set {
	s := separator{Board: b, pool: newPool(priced), rng: rng}
	s.pairs()
	s.triples(triangle, 1)
	if b.k == 1 {
		s.triples(clique(3, -1), -1)
	} else if b.k < min(b.Count, spec.MaxCutSize) {
		s.cliques()
	}
	if b.Stars {
		s.stars()
	}
	s.grow(priced, b.growths(priced))
	return s.pool.sets
}

// growths returns how many cuts to grow. Long cuts are dear, so few are tried
// while the triangles still multiply.
func (b *Board) growths(priced []Set) int {
	const small, early, late, multiplying = 4, 2, 24, 1.08
	if Small(b.Count) {
		return small * b.Count
	}
	before := b.triangles
	if at := slices.IndexFunc(priced, func(set Set) bool { return set.Shape == triangle }); at >= 0 {
		b.triangles = len(priced[at].Prices)
	}
	if float64(b.triangles) > multiplying*float64(before) {
		return early * b.Count
	}
	return late * b.Count
}

type separator struct {
	*Board
	pool *pool
	rng  *rand.Rand
}

func (s *separator) try(kind Shape, groups ...int32) {
	if s.violation(kind, groups) > leastViolation {
		s.pool.add(kind, groups, 0)
	}
}

func (s *separator) pairs() {
	for g := range int32(s.Count) {
		for h, together := range s.Slopes[int(g)*s.Stride:][:s.Count] {
			if together > s.Shares[g] {
				s.try(pair, int32(h), g)
			}
			if s.k == 1 && int32(h) < g && together < s.Shares[g]+s.Shares[h]-1 {
				s.try(clique(2, -1), int32(h), g)
			}
		}
	}
}

// triples tries, for each pair, the third group with the largest value of
// sign·(how far it is with either − its share). The values are integers with
// the third's number in the low bits, so that one maximum finds both. A little
// noise keeps the pairs from all choosing the same third.
func (s *separator) triples(kind Shape, sign float32) {
	// A value is within ±1.6, so a sum of two fits in 32 bits.
	const valueBits, excluded = 28, -1 << 29
	indexBits := bits.Len(uint(s.Stride - 1))
	one := float32(int32(1) << (valueBits - indexBits))
	noise := uint32(one * 0.6)
	if Small(s.Count) {
		noise = uint32(one * 0.2)
	}
	values := slices.Repeat([]int32{excluded}, s.Count*s.Stride)
	for g := range s.Count {
		for third := range s.Count {
			if third != g {
				value := int32(one*sign*(s.Together(g, third)-s.Shares[third]/2)) + int32(s.rng.Uint32N(noise))
				values[g*s.Stride+third] = value << indexBits
			}
		}
	}
	found, company := make([][]violated, s.Count), s.company()
	numbered := parallel.Scratch[int32](s.threads, s.Stride)
	parallel.For(s.threads, s.Count, func(worker, g int) {
		for third := range s.Stride {
			numbered[worker][third] = values[g*s.Stride+third] | int32(third)
		}
		for h := range g {
			if sign > 0 && !overlap(company[g], company[h]) {
				continue // no third is with both, as holds for most pairs among many clusters
			}
			third := kernel.MaxSum(numbered[worker], values[h*s.Stride:]) & (1<<indexBits - 1)
			groups := [...]int32{int32(g), int32(h), third}
			if int(third) >= s.Count || int(third) == g || int(third) == h {
				continue
			}
			if by := s.violation(kind, groups[:]); by > leastViolation {
				found[g] = append(found[g], violated{groups: groups, by: by})
			}
		}
	})
	// The cuts keep their order, in which they touch the matrices row by row.
	all := slices.Concat(found...)
	least := threshold(all, s.Count*max(triplesPerGroup, s.Count/pairsPerTriple))
	for _, cut := range all {
		if cut.by >= least {
			s.try(kind, cut.groups[:]...)
		}
	}
}

// company returns a set of bits for each group: those that it is with at all.
func (s *separator) company() [][]uint64 {
	sets := parallel.Scratch[uint64](s.Count, (s.Count+63)/64)
	for g := range s.Count {
		for h, together := range s.Slopes[g*s.Stride:][:s.Count] {
			if together > 0 {
				sets[g][h/64] |= 1 << (h % 64)
			}
		}
	}
	return sets
}

func overlap(a, b []uint64) bool {
	for t, word := range a {
		if word&b[t] != 0 {
			return true
		}
	}
	return false
}

// threshold returns a violation that about that many of the cuts reach.
func threshold(cuts []violated, count int) float32 {
	if len(cuts) <= count {
		return 0
	}
	const sampled = 1000
	sample := make([]float32, sampled)
	for t := range sample {
		sample[t] = cuts[t*len(cuts)/sampled].by
	}
	slices.Sort(sample)
	return sample[sampled-1-sampled*count/len(cuts)]
}

type violated struct {
	groups [3]int32
	by     float32
}

// cliques grows, from each group, a set of k+1 that are in but seldom together.
func (s *separator) cliques() {
	found := make([][]int32, s.Count)
	noise := make([]float32, 2*s.Stride)
	for g := range noise {
		noise[g] = cliqueNoise * s.rng.Float32()
	}
	// Each search maximises ceiling + share − load, which stays positive.
	ceiling, index := float32(s.k+2), int32(1)<<bits.Len(uint(s.Stride-1))-1
	open := make([]int32, s.Stride)
	copy(open, slices.Repeat([]int32{math.MaxInt32 &^ index}, s.Count))
	rooms, masks := parallel.Scratch[float32](s.threads, s.Stride), parallel.Scratch[int32](s.threads, s.Stride)
	parallel.For(s.threads, s.Count, func(worker, start int) {
		room, mask := rooms[worker], masks[worker]
		copy(mask, open)
		for g := range room {
			room[g] = ceiling + s.Shares[g] - noise[start+g]
		}
		for next := int32(start); len(found[start]) <= s.k; {
			found[start], mask[next] = append(found[start], next), 0
			next = kernel.AddThenPeak(room, -1, s.Slopes[int(next)*s.Stride:], mask) & index
		}
	})
	for _, groups := range found {
		s.try(clique(s.k+1, -1), groups...)
	}
}

// violation returns −Σ t·(t−1) over the clusters of the fractional clustering.
func (b *Board) violation(s Shape, groups []int32) float32 {
	sum := float32(b.k * s.Offset * (s.Offset - 1))
	for position, g := range groups {
		var with float32
		row, split := b.Slopes[int(g)*b.Stride:], min(position, s.Plus)
		for _, h := range groups[:split] {
			with += row[h]
		}
		for _, h := range groups[split:position] {
			with -= row[h]
		}
		sum += s.alone(position)*b.Shares[g] + 2*s.sign(position)*with
	}
	return -sum
}
