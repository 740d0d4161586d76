package sdp

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/bound/cuts"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// Point is a choice of multipliers for one node, in units where a typical
// weight inside a cluster is 1.
type Point struct {
	unit     float64 // in the instance's units
	clusters float64 // about how many are in use
	rank     int
	limits   limitPrices
	vectors  []float32 // per group: the mean of its objects' vectors
	origin   []float32
	cuts     []cuts.Set
	mesh     *mesh.Mesh // if set, the cuts name its cells
	plain    bool       // ascents from here seek no cuts
	// The fractional clustering at which the smoothing is centred, if any.
	shares, together []float32
}

// ForgoCuts makes every ascent from a point without cuts, and from those that it
// leads to, leave them out. On cells, that halves the time of a step.
func (p *Point) ForgoCuts() { p.plain = true }

// Share returns how far group g of a dense node is in a cluster, from 0 to 1.
func (p *Point) Share(g int) float32 { return p.shares[g] }

// Together returns how far two groups of a dense node share a cluster.
func (p *Point) Together(g, h int) float32 { return p.together[g*len(p.shares)+h] }

// Carry returns the point of the child node that stands for p on its parent.
// moved says where each of the parent's groups went.
func (p *Point) Carry(parent, child *node.Node, moved []int) *Point {
	count, rank := len(child.Groups), p.rank
	carried := &Point{unit: p.unit, clusters: p.clusters, rank: rank, vectors: make([]float32, count*rank), origin: slices.Clone(p.origin)}
	parts := make([]float32, len(moved)) // how much of its new group each old one is
	for g, to := range moved {
		vector := p.vectors[g*rank:][:rank]
		switch to {
		case node.Gone:
		case node.Settled:
			kernel.Combine(carried.origin, 1, carried.origin, 1, vector)
		default:
			parts[g] = float32(parent.Groups[g].Size / child.Groups[to].Size)
			mean := carried.vectors[to*rank:][:rank]
			kernel.Combine(mean, 1, mean, parts[g], vector)
		}
	}

	carried.cuts, carried.limits = cuts.Carry(p.cuts, moved), p.limits.carry(moved, parts, count)

	if p.together != nil {
		from, to := kernel.Pad(len(moved)), kernel.Pad(count)
		carried.shares, carried.together = make([]float32, to), make([]float32, to*to)
		for g, part := range parts {
			if part == 0 {
				continue
			}
			carried.shares[moved[g]] += part * p.shares[g]
			for h, other := range parts {
				if other > 0 && moved[h] != moved[g] {
					carried.together[moved[g]*to+moved[h]] += part * other * p.together[g*from+h]
				}
			}
		}
	}
	return carried
}

// Spread returns a point for the groups of a mesh, from p on the centres of that
// mesh: each group takes the blend of their vectors. The cuts keep their prices,
// and name the given cells, which must be those that p's cuts stand for.
func (p *Point) Spread(over, cells *mesh.Mesh) *Point {
	rank := p.rank
	spread := &Point{plain: p.plain, unit: p.unit, clusters: p.clusters, rank: rank, limits: limitPrices{outlier: p.limits.outlier}, origin: p.origin, cuts: p.cuts, mesh: cells, vectors: make([]float32, len(over.Parts)*rank)}
	for g, parts := range over.Parts {
		vector := spread.vectors[g*rank:][:rank]
		for _, part := range parts {
			kernel.Combine(vector, 1, vector, float32(part.Weight)/mesh.Whole, p.vectors[int(part.Cell)*rank:])
		}
	}
	return spread
}
