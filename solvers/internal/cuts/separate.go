package cuts

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/parallel"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// Separate returns the priced cuts, followed in each set by some new ones that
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
	s.grow(priced)
	return s.pool.sets
}

type separator struct {
	*Board
	pool *pool
	rng  *rand.Rand
}

func (s *separator) try(kind Shape, groups ...int32) {
	if s.violation(kind, groups) > tuning.LeastViolation {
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
	// A value is within ±1.2, so a sum of two fits in 32 bits.
	const valueBits, excluded = 28, -1 << 29
	indexBits := bits.Len(uint(s.Stride - 1))
	one := float32(int32(1) << (valueBits - indexBits))
	noise := uint32(one * tuning.TripleNoise)
	values := slices.Repeat([]int32{excluded}, s.Count*s.Stride)
	for g := range s.Count {
		for third := range s.Count {
			if third != g {
				value := int32(one*sign*(s.Together(g, third)-s.Shares[third]/2)) + int32(s.rng.Uint32N(noise))
				values[g*s.Stride+third] = value << indexBits
			}
		}
	}
	found := make([][]violated, s.Count)
	numbered := parallel.Scratch[int32](s.threads, s.Stride)
	parallel.For(s.threads, s.Count, func(worker, g int) {
		for third := range s.Stride {
			numbered[worker][third] = values[g*s.Stride+third] | int32(third)
		}
		for h := range g {
			third := kernel.MaxSum(numbered[worker], values[h*s.Stride:]) & (1<<indexBits - 1)
			groups := [...]int32{int32(g), int32(h), third}
			if int(third) >= s.Count || int(third) == g || int(third) == h {
				continue
			}
			if by := s.violation(kind, groups[:]); by > tuning.LeastViolation {
				found[g] = append(found[g], violated{groups: groups, by: by})
			}
		}
	})
	// The cuts keep their order, in which they touch the matrices row by row.
	all := slices.Concat(found...)
	least := threshold(all, s.Count*max(tuning.TriplesPerGroup, s.Count/tuning.GroupsPerTriple))
	for _, cut := range all {
		if cut.by >= least {
			s.try(kind, cut.groups[:]...)
		}
	}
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
	k := s.k
	load, groups := make([]float32, s.Count), make([]int32, 0, k+1)
	for start := range s.Count {
		for g := range load {
			load[g] = tuning.CliqueNoise*s.rng.Float32() - s.Shares[g]
		}
		groups = groups[:0]
		for next := start; len(groups) <= k; next = slices.Index(load, slices.Min(load)) {
			groups = append(groups, int32(next))
			for g := range load {
				load[g] += s.Together(next, g)
			}
			load[next] = math.MaxFloat32
		}
		s.try(clique(k+1, -1), groups...)
	}
}
