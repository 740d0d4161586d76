package reductions

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// Colouring reduces "can g be coloured with so many colours?" to clustering
// with as many clusters. An edge weighs 1, any other pair 0, and every penalty
// is 1.
type Colouring struct{}

// Forward returns an instance that has a clustering of cost at most threshold,
// which is 0, exactly when g has such a colouring.
func (Colouring) Forward(g *Graph, colours int) (in *spec.Instance, threshold int64, err error) {
	if colours < 1 || colours > MaxVertices {
		return nil, 0, fmt.Errorf("%d colours is outside the limits of 1 to %d", colours, MaxVertices)
	}
	in, err = g.instance(colours, 1, 0, 1)
	return in, 0, err
}

// Back returns a colour for each vertex, from 0: its cluster, or 0 for an outlier.
func (Colouring) Back(_ *Graph, _ int, labels []int) []int {
	colours := make([]int, len(labels))
	for v, label := range labels {
		colours[v] = max(label, 0)
	}
	return colours
}

// CheckColouring returns nil if colouring gives each vertex a colour from 0 to
// colours−1, and no edge has one colour at both ends.
func (g *Graph) CheckColouring(colouring []int, colours int) error {
	if len(colouring) != g.n {
		return fmt.Errorf("there are %d colours for %d vertices", len(colouring), g.n)
	}
	for v, colour := range colouring {
		if colour < 0 || colour >= colours {
			return fmt.Errorf("vertex %d has the colour %d, outside 0..%d", v, colour, colours-1)
		}
	}
	for e := range g.eachEdge {
		if colouring[e.U] == colouring[e.V] {
			return fmt.Errorf("both ends of edge %d-%d have the colour %d", e.U, e.V, colouring[e.U])
		}
	}
	return nil
}
