package relax

import (
	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/mesh"
)

// Spread returns a point for the groups of a mesh, from p on the centres of that
// mesh: each group takes the blend of their vectors. The cuts keep their prices,
// and name the given cells, which must be those that p's cuts stand for.
func (p *Point) Spread(over, cells *mesh.Mesh) *Point {
	rank := p.rank
	spread := &Point{unit: p.unit, rank: rank, origin: p.origin, cuts: p.cuts, mesh: cells, vectors: make([]float32, len(over.Parts)*rank)}
	for g, parts := range over.Parts {
		vector := spread.vectors[g*rank:][:rank]
		for _, part := range parts {
			kernel.Combine(vector, 1, vector, float32(part.Weight)/mesh.Whole, p.vectors[int(part.Cell)*rank:])
		}
	}
	return spread
}
