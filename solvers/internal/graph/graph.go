// Package graph sees an instance as a weighted graph, where its weights have no
// geometry for the other methods to use.
package graph

import "github.com/minsum/minsum/spec"

// Edge leads from one object to another.
type Edge struct {
	To     int32
	Weight int64
}

// Graph lists the pairs of an instance whose weight is not 0.
type Graph struct {
	// Edges has each object's edges, so that every pair is listed twice.
	Edges [][]Edge
	// Total is the sum of the weights of all pairs, and Absolute that of their absolute values.
	Total, Absolute int64
}

// mostEdges keeps a graph within about 130 MB.
const mostEdges = 1 << 23

// Of returns the graph of some weights, or nil if they are unlike a graph's, or
// too many.
func Of(weights *spec.Weights) *Graph {
	if weights.N() > spec.MaxMatrixObjects || !resembles(weights) {
		return nil
	}
	return New(weights)
}

// New returns the graph of any weights, or nil if it would be too large.
func New(weights *spec.Weights) *Graph {
	edges := 0
	g, row := &Graph{Edges: make([][]Edge, weights.N())}, make([]int64, weights.N())
	for i := range g.Edges {
		weights.Span(i, 0, row)
		for j, w := range row {
			if w != 0 {
				g.Edges[i] = append(g.Edges[i], Edge{To: int32(j), Weight: w})
			}
			if j < i {
				g.Total, g.Absolute = g.Total+w, g.Absolute+max(w, -w)
			}
		}
		if edges += len(g.Edges[i]); edges > mostEdges {
			return nil
		}
	}
	return g
}
