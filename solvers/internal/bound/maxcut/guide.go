package maxcut

import (
	"math"
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// hyperplane splits the vectors by a random plane, moves single vertices while
// that pays, and returns the sides and their cost.
func (p *primal) hyperplane(rng *rand.Rand) (sides []int64, cost int64) {
	normal := randomPoint(1, rng).vectors
	sides, pulls := make([]int64, p.count), make([]int64, p.count)
	for v, edges := range p.edges {
		if sides[v] = 1; kernel.Dot(normal, vectorAt(p.vectors, v)) < 0 {
			sides[v] = -1
		}
		for _, e := range edges {
			pulls[e.To] += sides[v] * e.Weight
		}
	}
	for moved := true; moved; {
		moved = false
		for v, edges := range p.edges {
			if sides[v]*pulls[v] > 0 {
				sides[v], moved = -sides[v], true
				for _, e := range edges {
					pulls[e.To] += 2 * sides[v] * e.Weight
				}
			}
		}
	}
	for v, pull := range pulls {
		cost += sides[v] * pull
	}
	return sides, (p.twiceConstant + cost/2) / 2
}

// doubtfulPair returns a pair whose vectors are far from parallel, dear to turn, and
// in line with many others, so that both children must rise. Joining two components
// would gain nothing. The separator must have measured the vectors.
func (p *primal) doubtfulPair(s *separator) pair {
	best, highest, components := pair{kept: 0, merged: 1}, float32(math.Inf(-1)), p.components()
	sways := make([]float32, p.count)
	for v := range int32(p.count) {
		sways[v] = p.diagonal[v] * kernel.Dot(s.row(v), s.row(v))
		for u, product := range s.row(v)[:v] {
			score := sways[v] * sways[u] * (1 - product*product)
			if score > highest && components[u] == components[v] {
				best, highest = pair{kept: int32(u), merged: v}, score
			}
		}
	}
	return best
}

// surestPair returns the edge whose sides are dearest to change. One child then
// closes at once, and the other is nearer to having no edges, where the bound is
// exact.
func (p *primal) surestPair() pair {
	best, highest := pair{kept: 0, merged: 1}, math.Inf(-1)
	for v, edges := range p.edges {
		for _, e := range edges {
			product := kernel.Dot(vectorAt(p.vectors, v), vectorAt(p.vectors, int(e.To)))
			if score := -float64(e.Weight) * float64(product); score > highest && int(e.To) < v {
				best, highest = pair{kept: e.To, merged: int32(v)}, score
			}
		}
	}
	return best
}

// components numbers the connected components from 1, and returns each vertex's.
func (c contraction) components() []int {
	components := make([]int, len(c.edges))
	var visit func(v, component int)
	visit = func(v, component int) {
		if components[v] == 0 {
			components[v] = component
			for _, e := range c.edges[v] {
				visit(int(e.To), component)
			}
		}
	}
	for v := range components {
		visit(v, v+1)
	}
	return components
}
