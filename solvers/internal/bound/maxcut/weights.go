package maxcut

import (
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// denseShare is the share of pairs with an edge from which a product is faster with the zeros in place.
const denseShare = 0.4

// weights is a graph's matrix in floats, in the one form that multiplies faster.
type weights struct {
	dense  *kernel.Dense
	sparse kernel.Sparse
}

func newWeights(edges [][]graph.Edge, unit float64) *weights {
	count, listed, w := len(edges), 0, &weights{}
	for _, row := range edges {
		listed += len(row)
	}
	if float64(listed) > denseShare*float64(count*count) {
		w.dense = &kernel.Dense{Values: make([]float32, count*count), Rows: count, Columns: count, RowStep: count, ColumnStep: 1}
	}
	for v, row := range edges {
		for _, e := range row {
			if weight := float32(float64(e.Weight) / unit); w.dense != nil {
				w.dense.Values[v*count+int(e.To)] = weight
			} else {
				w.sparse.Add(e.To, weight)
			}
		}
		w.sparse.EndRow()
	}
	return w
}

func (w *weights) multiply(vectors, product []float32) {
	if w.dense != nil {
		w.dense.Multiply(vectors, product, rank)
		return
	}
	for v := range len(vectors) / rank {
		w.sparse.MultiplyRow(v, vectors, vectorAt(product, v))
	}
}
