package reductions

import "github.com/minsum/minsum/spec"

// CoverReduction reduces minimum vertex cover to clustering, in a way that
// carries approximation ratios over.
type CoverReduction interface {
	// Forward returns an instance whose optimum, in integer units, is the size
	// of a minimum cover of g.
	Forward(g *Graph) (*spec.Instance, error)
	// Back turns any clustering into a cover whose size is at most its cost.
	Back(g *Graph, labels []int) []int
}

// VertexCover is the reduction of Theorem 2.2: an edge weighs n, any other pair
// 0, every penalty is 1, and k is 1.
type VertexCover struct{}

// Forward implements [CoverReduction].
func (VertexCover) Forward(g *Graph) (*spec.Instance, error) { return g.instance(1, int64(g.n), 0, 1) }

// Back implements [CoverReduction], given one label per vertex. The cover is
// the outliers, and one end of each edge that is still uncovered. Such an edge
// lies inside the cluster, so the clustering has paid for it.
func (VertexCover) Back(g *Graph, labels []int) []int {
	covering := make([]bool, g.n)
	for v := range covering {
		covering[v] = labels[v] == spec.Outlier
	}
	for e := range g.eachEdge {
		if !covering[e.V] {
			covering[e.U] = true
		}
	}
	cover := make([]int, 0, g.n)
	for v, chosen := range covering {
		if chosen {
			cover = append(cover, v)
		}
	}
	return cover
}

// Labels turns a cover into a clustering whose cost is its size. It fails if
// the vertices are not a cover.
func (VertexCover) Labels(g *Graph, cover []int) ([]int, error) {
	if err := g.CheckCover(cover); err != nil {
		return nil, err
	}
	return g.labels(cover, spec.Outlier, 0), nil
}
