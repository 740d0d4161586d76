package maxcut

import (
	"math/rand/v2"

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

func asRows(vectors []float32) *kernel.Dense {
	return &kernel.Dense{Values: vectors, Rows: len(vectors) / rank, Columns: rank, RowStep: rank, ColumnStep: 1}
}

func randomPoint(vertices int, rng *rand.Rand) *Point {
	p := &Point{vectors: make([]float32, vertices*rank)}
	for t := range p.vectors {
		p.vectors[t] = float32(rng.NormFloat64())
	}
	return p
}

// carry returns the point that stands for p once its node is contracted to the child.
func (p *Point) carry(parent, child *Node) *Point {
	carried, moved := &Point{vectors: make([]float32, child.Vertices()*rank)}, make([]place, parent.Vertices())
	for v, first := range parent.firsts {
		moved[v] = child.places[first]
		// Unequal parts, so that opposite vectors cannot cancel.
		sum, part := vectorAt(carried.vectors, int(moved[v].at)), float32(0.9)
		if child.firsts[moved[v].at] == first {
			part = 1
		}
		kernel.Combine(sum, 1, sum, part*float32(moved[v].side), vectorAt(p.vectors, v))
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
