package relax

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/parallel"
	"github.com/minsum/minsum/spec"
)

const (
	leastViolation = 0.02
	// New triples slow every step, so a round adds at most triplesPerGroup for
	// each group, or a groupsPerTriple-th of their number if that is more.
	triplesPerGroup, groupsPerTriple = 5, 15
)

// Separate drops the cuts with no price, and adds some that the fractional
// clustering violates. It returns how many it added.
func (r *Relaxation) Separate(rng *rand.Rand) int {
	priced := r.pricedCuts()
	s := separator{board: r.board, pool: newCutPool(priced), rng: rng, tolerance: leastViolation}
	s.pairs()
	s.triples(triangle, 1)
	if r.node.K == 1 {
		s.triples(clique(3, -1), -1)
	} else if r.node.K < min(s.count, spec.MaxCutSize) {
		s.cliques()
	}
	s.grow(priced)
	r.setCuts(s.pool.sets)
	return s.added
}

type separator struct {
	*board
	pool      *cutPool
	rng       *rand.Rand
	tolerance float32
	added     int
}

func (s *separator) try(kind shape, groups ...int32) {
	if s.violation(kind, groups) > s.tolerance && s.pool.add(kind, groups, 0) {
		s.added++
	}
}

func (s *separator) pairs() {
	for g := range int32(s.count) {
		for h, together := range s.slopes[int(g)*s.stride:][:s.count] {
			if together > s.shares[g] {
				s.try(pair, int32(h), g)
			}
			if s.k == 1 && int32(h) < g && together < s.shares[g]+s.shares[h]-1 {
				s.try(clique(2, -1), int32(h), g)
			}
		}
	}
}

// triples tries, for each pair, the third group with the largest value of
// sign·(how far it is with either − its share). The values are integers with
// the third's number in the low bits, so that one maximum finds both. A little
// noise keeps the pairs from all choosing the same third.
func (s *separator) triples(kind shape, sign float32) {
	const indexBits, one = 11, 1 << 17
	noise := uint32(one / 5)
	values := slices.Repeat([]int32{-1 << 29}, s.count*s.stride)
	for g := range s.count {
		for third := range s.count {
			if third != g {
				value := int32(one*sign*(s.together(g, third)-s.shares[third]/2)) + int32(s.rng.Uint32N(noise))
				values[g*s.stride+third] = value << indexBits
			}
		}
	}
	found := make([][]violated, s.count)
	numbered := parallel.Scratch[int32](s.threads, s.stride)
	parallel.For(s.threads, s.count, func(worker, g int) {
		for third := range s.stride {
			numbered[worker][third] = values[g*s.stride+third] | int32(third)
		}
		for h := range g {
			third := kernel.MaxSum(numbered[worker], values[h*s.stride:]) & (1<<indexBits - 1)
			groups := [...]int32{int32(g), int32(h), third}
			if int(third) >= s.count || int(third) == g || int(third) == h {
				continue
			}
			if by := s.violation(kind, groups[:]); by > s.tolerance {
				found[g] = append(found[g], violated{groups: groups, by: by})
			}
		}
	})
	// The cuts keep their order, in which they touch the matrices row by row.
	all := slices.Concat(found...)
	least := threshold(all, s.count*max(triplesPerGroup, s.count/groupsPerTriple))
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
	load, groups := make([]float32, s.count), make([]int32, 0, k+1)
	for start := range s.count {
		for g := range load {
			load[g] = 0.05*s.rng.Float32() - s.shares[g]
		}
		groups = groups[:0]
		for next := start; len(groups) <= k; next = slices.Index(load, slices.Min(load)) {
			groups = append(groups, int32(next))
			for g := range load {
				load[g] += s.together(next, g)
			}
			load[next] = far
		}
		s.try(clique(k+1, -1), groups...)
	}
}
