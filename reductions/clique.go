package reductions

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// CliqueReduction reduces "has g a clique of this size?" to "does some
// clustering cost at most the threshold?".
type CliqueReduction interface {
	// Forward returns an instance that has a clustering of cost at most
	// threshold exactly when g has a clique of the size, which is at least 1.
	Forward(g *Graph, size int) (in *spec.Instance, threshold int64, err error)
	// Back turns any such clustering into a clique of exactly that size.
	Back(g *Graph, size int, labels []int) []int
}

// Clique is the reduction of Theorem 2.1, doubled to make it integral: an edge
// weighs 2, any other pair 4, and every penalty is 2·size − 1. The weights are
// a metric, and k is 1.
type Clique struct{}

// Forward implements [CliqueReduction]. The threshold is what a clique of the
// size would cost. No clustering costs less.
func (Clique) Forward(g *Graph, size int) (in *spec.Instance, threshold int64, err error) {
	if size < 1 || size > MaxVertices+1 {
		return nil, 0, fmt.Errorf("clique size %d is outside the limits of 1 to %d", size, MaxVertices+1)
	}
	l := int64(size)
	penalty := 2*l - 1
	in, err = g.instance(1, 2, 4, penalty)
	return in, l*(l-1) + (int64(g.n)-l)*penalty, err
}

// Back implements [CliqueReduction]: the clique is the cluster.
func (Clique) Back(_ *Graph, _ int, labels []int) []int {
	clique := []int{}
	for v, label := range labels {
		if label != spec.Outlier {
			clique = append(clique, v)
		}
	}
	return clique
}

// Labels turns a clique into a clustering that costs exactly the threshold for
// its size. It fails if the vertices are not a clique.
func (Clique) Labels(g *Graph, clique []int) ([]int, error) {
	if err := g.CheckClique(clique, len(clique)); err != nil {
		return nil, err
	}
	return g.labels(clique, 0, spec.Outlier), nil
}
