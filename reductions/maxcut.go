package reductions

import (
	"github.com/minsum/minsum/spec"
)

// WithWeights returns g with a weight of either sign on each edge. [Clique],
// [VertexCover] and [Colouring] ignore weights. The function is given U < V.
func (g *Graph) WithWeights(weight func(Edge) int64) (*Graph, error) {
	weighted, room := &Graph{n: g.n, pairs: g.pairs, weights: map[Edge]int64{}}, maxTotalWeight(g.n)
	for e := range g.eachEdge {
		w := weight(e)
		if w > room || w < -room {
			return nil, tooHeavy(g.n)
		}
		room -= max(w, -w)
		if w != 1 {
			weighted.weights[e] = w
		}
	}
	return weighted, nil
}

// Weight returns the weight of the edge between u and v, which is 1 unless it
// was given, and 0 if there is no edge.
func (g *Graph) Weight(u, v int) int64 {
	if !g.Adjacent(u, v) {
		return 0
	}
	if w, given := g.weights[Edge{min(u, v), max(u, v)}]; given {
		return w
	}
	return 1
}

// TotalWeight returns the sum of the weights of all edges.
func (g *Graph) TotalWeight() int64 {
	total := int64(g.M())
	for _, w := range g.weights {
		total += w - 1
	}
	return total
}

// Cut returns the weight of the edges with just one end on the side. It fails
// unless side lists distinct vertices.
func (g *Graph) Cut(side []int) (int64, error) {
	listed := make([]bool, g.n)
	if err := mark(side, listed); err != nil {
		return 0, err
	}
	var cut int64
	for e := range g.eachEdge {
		if listed[e.U] != listed[e.V] {
			cut += g.Weight(e.U, e.V)
		}
	}
	return cut, nil
}

// MaxCut reduces maximum cut to clustering with k = 2. A pair weighs what its
// edge does, and every penalty is 1 more than the absolute sum of the weights,
// so that no cheap clustering has an outlier.
type MaxCut struct{}

// Forward returns an instance whose optimum is [Graph.TotalWeight] less the
// maximum cut.
func (MaxCut) Forward(g *Graph) (*spec.Instance, error) {
	return withoutOutliers(g.n, 2, g.Weight)
}

// Back turns any clustering into one side of a cut, which is cluster 0. The cut
// weighs at least the total weight less the cost.
func (MaxCut) Back(_ *Graph, labels []int) []int {
	side := []int{}
	for v, label := range labels {
		if label == 0 {
			side = append(side, v)
		}
	}
	return side
}

// Labels turns one side of a cut into a clustering that costs the weight of the
// edges that are not cut. It fails unless side lists distinct vertices.
func (MaxCut) Labels(g *Graph, side []int) ([]int, error) {
	if err := mark(side, make([]bool, g.n)); err != nil {
		return nil, err
	}
	return g.labels(side, 0, 1), nil
}
