package relax

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solvers/internal/kernel"
	"github.com/minsum/minsum/solvers/internal/node"
)

const (
	// extendWindow is how far along the sample to look, each way. The groups
	// are ordered so that the nearest are seldom farther.
	extendWindow = 48
	// extendNeighbours is how many sampled groups lend their vectors.
	extendNeighbours = 4
)

// Extend returns a point for a node, from p on its sample of every step-th
// group. Each group takes a mean of the vectors of the sampled ones near it.
func (p *Point) Extend(nd *node.Node, step int) *Point {
	count, rank := len(nd.Groups), p.rank
	sampled := len(p.vectors) / rank
	extended := &Point{unit: p.unit, rank: rank, vectors: make([]float32, count*rank), origin: make([]float32, rank)}
	kernel.Combine(extended.origin, float32(count)/float32(sampled), p.origin, 0, p.origin)

	type lender struct {
		index  int
		weight int64
	}
	var near []lender
	for g := range count {
		near = near[:0]
		for s := max(g/step-extendWindow, 0); s < min(g/step+extendWindow, sampled); s++ {
			l := lender{index: s, weight: nd.Weight(g, s*step)}
			if len(near) < extendNeighbours || l.weight < near[len(near)-1].weight {
				at, _ := slices.BinarySearchFunc(near, l, func(a, b lender) int { return cmp.Compare(a.weight, b.weight) })
				near = slices.Insert(near, at, l)[:min(len(near)+1, extendNeighbours)]
			}
		}
		vector, total := extended.vectors[g*rank:][:rank], float32(0)
		for _, l := range near {
			closeness := float32(near[0].weight+1) / float32(l.weight+1)
			total += closeness
			kernel.Combine(vector, 1-closeness/total, vector, closeness/total, p.vectors[l.index*rank:])
		}
	}
	return extended
}
