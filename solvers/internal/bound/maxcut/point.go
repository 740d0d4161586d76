package maxcut

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// rank is the length of a vertex's vector.
const rank = kernel.Length

// Point is a vector per vertex, whose direction stands for its side, and the
// cuts with their prices.
type Point struct {
	vectors []float32
	cuts    []pricedCut
}

func vectorAt(vectors []float32, vertex int) []float32 { return vectors[vertex*rank:][:rank] }

func randomPoint(vertices int, rng *rand.Rand) *Point {
	p := &Point{vectors: make([]float32, vertices*rank)}
	for t := range p.vectors {
		p.vectors[t] = float32(rng.NormFloat64())
	}
	return p
}

// carry returns the point that stands for p once the pair is contracted.
func (p *Point) carry(contracted pair, side int32) *Point {
	vectors := slices.Clone(p.vectors)
	kept, merged := vectorAt(vectors, int(contracted.kept)), int(contracted.merged)
	// Unequal parts, so that opposite vectors cannot cancel.
	kernel.Combine(kept, 1, kept, 0.9*float32(side), vectorAt(vectors, merged))
	carried := &Point{vectors: slices.Delete(vectors, merged*rank, (merged+1)*rank)}
	index := make(map[cut]int, len(p.cuts))
	for _, old := range p.cuts {
		c, ok := old.carry(contracted, side)
		if at, known := index[c]; ok && known {
			carried.cuts[at].price += old.price
		} else if ok {
			index[c], carried.cuts = len(carried.cuts), append(carried.cuts, pricedCut{cut: c, price: old.price})
		}
	}
	return carried
}
