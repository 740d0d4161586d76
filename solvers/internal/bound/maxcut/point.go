package maxcut

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// The rank is the length of a vertex's vector. A search starts with the low one.
const lowRank, highRank = kernel.Length, 2 * kernel.Length

// Point is a vector per vertex, whose direction stands for its side, and the
// cuts with their prices.
type Point struct {
	vectors []float32
	cuts    []pricedCut
}

func vectorAt(vectors []float32, rank, vertex int) []float32 { return vectors[vertex*rank:][:rank] }

func asRows(vectors []float32, rank int) *kernel.Dense {
	return &kernel.Dense{Values: vectors, Rows: len(vectors) / rank, Columns: rank, RowStep: rank, ColumnStep: 1}
}

func randomVectors(vertices, rank int, rng *rand.Rand) []float32 {
	vectors := make([]float32, vertices*rank)
	for t := range vectors {
		vectors[t] = float32(rng.NormFloat64())
	}
	return vectors
}

// raised returns vectors of the low rank in the high one.
func raised(vectors []float32, rng *rand.Rand) []float32 {
	// The new entries must not be 0, where they would have no gradient.
	const noise = 0.03
	count := len(vectors) / lowRank
	high := randomVectors(count, highRank, rng)
	kernel.Combine(high, noise, high, 0, high)
	for v := range count {
		copy(vectorAt(high, highRank, v), vectorAt(vectors, lowRank, v))
	}
	return high
}

// carry returns the point that stands for p once its node is contracted to the child.
func (p *Point) carry(parent, child *Node) *Point {
	rank := len(p.vectors) / parent.Vertices()
	carried, moved := &Point{vectors: make([]float32, child.Vertices()*rank)}, make([]place, parent.Vertices())
	for v, first := range parent.firsts {
		moved[v] = child.places[first]
		// Unequal parts, so that opposite vectors cannot cancel.
		sum, part := vectorAt(carried.vectors, rank, int(moved[v].at)), float32(0.9)
		if child.firsts[moved[v].at] == first {
			part = 1
		}
		kernel.Combine(sum, 1, sum, part*float32(moved[v].side), vectorAt(p.vectors, rank, v))
	}
	var set cutSet
	set.reset(len(p.cuts))
	for _, old := range p.cuts {
		if c, ok := old.carry(moved); ok {
			if known := set.add(&c, old.price); known != nil {
				known.price += old.price
			}
		}
	}
	carried.cuts = set.cuts
	return carried
}
