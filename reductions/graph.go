package reductions

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/minsum/minsum/spec"
)

// MaxVertices limits a graph, so that its instance can be saved as a matrix.
const MaxVertices = spec.MaxMatrixObjects

// Edge joins the vertices U and V.
type Edge struct{ U, V int }

// Graph is an undirected graph without loops. It is immutable, and safe for
// concurrent use.
type Graph struct {
	n       int
	pairs   []uint64       // bit u·n+v stands for the edge u < v
	weights map[Edge]int64 // those that are not 1
}

// NewGraph makes a graph on the vertices 0 to n−1. An edge may be listed in
// either direction, and more than once.
func NewGraph(n int, edges []Edge) (*Graph, error) {
	if n < 0 || n > MaxVertices {
		return nil, fmt.Errorf("%d vertices is outside the %ws of 0 to %d", n, spec.ErrLimit, MaxVertices)
	}
	g := edgeless(n)
	for _, e := range edges {
		if min(e.U, e.V) < 0 || max(e.U, e.V) >= n || e.U == e.V {
			return nil, fmt.Errorf("edge %d-%d does not join two of the %d vertices", e.U, e.V, n)
		}
		g.join(e.U, e.V)
	}
	return g, nil
}

func edgeless(n int) *Graph { return &Graph{n: n, pairs: make([]uint64, (n*n+63)/64)} }

// graphWhere calls joined once for each pair u < v, in order of v and then u.
func graphWhere(n int, joined func(u, v int) bool) *Graph {
	g := edgeless(n)
	for v := range n {
		for u := range v {
			if joined(u, v) {
				g.join(u, v)
			}
		}
	}
	return g
}

func (g *Graph) bit(u, v int) (word int, mask uint64) {
	index := min(u, v)*g.n + max(u, v)
	return index / 64, 1 << (index % 64)
}

func (g *Graph) join(u, v int) {
	word, mask := g.bit(u, v)
	g.pairs[word] |= mask
}

// N returns the number of vertices.
func (g *Graph) N() int { return g.n }

// M returns the number of edges.
func (g *Graph) M() int {
	count := 0
	for _, word := range g.pairs {
		count += bits.OnesCount64(word)
	}
	return count
}

// Adjacent reports whether an edge joins u and v, which must be vertices.
func (g *Graph) Adjacent(u, v int) bool {
	word, mask := g.bit(u, v)
	return g.pairs[word]&mask != 0
}

// Edges returns each edge once, with U < V, in increasing order.
func (g *Graph) Edges() []Edge {
	edges := make([]Edge, 0, g.M())
	for e := range g.eachEdge {
		edges = append(edges, e)
	}
	return edges
}

func (g *Graph) eachEdge(yield func(Edge) bool) {
	for position, word := range g.pairs {
		for ; word != 0; word &= word - 1 {
			index := 64*position + bits.TrailingZeros64(word)
			if !yield(Edge{index / g.n, index % g.n}) {
				return
			}
		}
	}
}

// String returns the graph on one line, as in "n=3 edges=[0-1 1-2]".
func (g *Graph) String() string {
	var edges []string
	for e := range g.eachEdge {
		edges = append(edges, fmt.Sprintf("%d-%d", e.U, e.V))
	}
	return fmt.Sprintf("n=%d edges=[%s]", g.n, strings.Join(edges, " "))
}

// CheckClique returns nil if vertices lists exactly size distinct vertices,
// every two of them adjacent.
func (g *Graph) CheckClique(vertices []int, size int) error {
	if len(vertices) != size {
		return fmt.Errorf("there are %d vertices, not %d", len(vertices), size)
	}
	if err := mark(vertices, make([]bool, g.n)); err != nil {
		return err
	}
	for position, v := range vertices {
		for _, u := range vertices[:position] {
			if !g.Adjacent(u, v) {
				return fmt.Errorf("vertices %d and %d are not adjacent", u, v)
			}
		}
	}
	return nil
}

// CheckCover returns nil if vertices lists distinct vertices that include an
// end of every edge.
func (g *Graph) CheckCover(vertices []int) error {
	listed := make([]bool, g.n)
	if err := mark(vertices, listed); err != nil {
		return err
	}
	for e := range g.eachEdge {
		if !listed[e.U] && !listed[e.V] {
			return fmt.Errorf("edge %d-%d is not covered", e.U, e.V)
		}
	}
	return nil
}

func mark(vertices []int, listed []bool) error {
	for _, v := range vertices {
		if v < 0 || v >= len(listed) {
			return fmt.Errorf("%d is not among the %d vertices", v, len(listed))
		}
		if listed[v] {
			return fmt.Errorf("vertex %d is listed twice", v)
		}
		listed[v] = true
	}
	return nil
}

// instance completes the graph with one weight for edges and another for the
// other pairs. Most reductions have this shape.
func (g *Graph) instance(k int, edge, nonEdge, penalty int64) (*spec.Instance, error) {
	weights, err := spec.Formula(g.n, func(u, v int) int64 {
		if g.Adjacent(u, v) {
			return edge
		}
		return nonEdge
	})
	if err != nil {
		return nil, err
	}
	return spec.New(weights, k, spec.Uniform(g.n, penalty), 0)
}

// labels gives one label to the listed vertices, and another to the rest.
func (g *Graph) labels(vertices []int, listed, others int) []int {
	labels := make([]int, g.n)
	for v := range labels {
		labels[v] = others
	}
	for _, v := range vertices {
		labels[v] = listed
	}
	return labels
}
