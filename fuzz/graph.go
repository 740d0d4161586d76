package fuzz

import (
	"slices"

	"github.com/leanovate/gopter"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/reductions"
)

// Graphs returns a gopter generator of [*reductions.Graph] values with up to
// maxVertices vertices: of every density, multipartite, or with a planted
// clique. They shrink by losing a vertex or an edge.
func Graphs(maxVertices int) gopter.Gen {
	return generator(func(choose *choice.Source) *reductions.Graph { return drawGraph(choose, maxVertices) }, smallerGraphs)
}

// DecodeGraph maps any bytes to a graph of [Graphs], for native fuzzing.
func DecodeGraph(data []byte, maxVertices int) *reductions.Graph {
	return drawGraph(choice.Bytes(data), maxVertices)
}

func drawGraph(choose *choice.Source, maxVertices int) *reductions.Graph {
	const densities = 8
	n := choose.Between(0, min(maxVertices, reductions.MaxVertices))
	density, parts, planted := choose.Index(densities+1), choice.Among(choose, n, n, 2, 3), choose.OneIn(3)
	inClique := make([]bool, n)
	var edges []reductions.Edge
	for v := range n {
		inClique[v] = planted && choose.OneIn(2)
		for u := range v {
			if inClique[u] && inClique[v] || u%parts != v%parts && choose.Index(densities) < density {
				edges = append(edges, reductions.Edge{U: u, V: v})
			}
		}
	}
	return graphOf(n, edges)
}

func smallerGraphs(g *reductions.Graph) (list steps[*reductions.Graph]) {
	for v := range g.N() {
		list = append(list, func() (*reductions.Graph, bool) { return withoutVertex(g, v), true })
	}
	for e := range g.M() {
		list = append(list, func() (*reductions.Graph, bool) { return graphOf(g.N(), slices.Delete(g.Edges(), e, e+1)), true })
	}
	return list
}

// withoutVertex removes v, and gives its number to the last vertex.
func withoutVertex(g *reductions.Graph, v int) *reductions.Graph {
	edges := slices.DeleteFunc(g.Edges(), func(e reductions.Edge) bool { return e.U == v || e.V == v })
	for place, e := range edges {
		if e.V == g.N()-1 {
			edges[place].V = v
		}
	}
	return graphOf(g.N()-1, edges)
}

func graphOf(n int, edges []reductions.Edge) *reductions.Graph {
	g, err := reductions.NewGraph(n, edges)
	if err != nil {
		panic("fuzz: " + err.Error()) // the edges were made among these vertices
	}
	return g
}
