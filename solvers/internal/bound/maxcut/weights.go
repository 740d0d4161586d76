package maxcut

import (
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// denseShare is the share of pairs with an edge from which a product is faster with the zeros in place.
const denseShare = 0.4

// weights is a graph's matrix in floats, in the one form that multiplies faster.
type weights struct {
	rank   int
	dense  *kernel.Dense
	sparse kernel.Sparse
}

func newWeights(edges [][]graph.Edge, unit float64, rank int, buffer *[]float32) *weights {
	count, listed, w := len(edges), 0, &weights{rank: rank}
	for _, row := range edges {
		listed += len(row)
	}
	if float64(listed) > denseShare*float64(count*count) {
		w.dense = &kernel.Dense{Values: zeros(buffer, count*count), Rows: count, Columns: count, RowStep: count, ColumnStep: 1}
	} else {
		w.sparse.Reserve(listed)
	}
	for v, row := range edges {
		for _, e := range row {
			if weight := float32(float64(e.Weight) / unit); w.dense != nil {
				w.dense.Values[v*count+int(e.To)] = weight
			} else {
				w.sparse.Add(e.To*int32(rank/kernel.Length), weight)
			}
		}
		w.sparse.EndRow()
	}
	return w
}

func (w *weights) multiply(vectors, product []float32) {
	if w.dense != nil {
		w.dense.Multiply(vectors, w.rank, product, w.rank)
		return
	}
	for v := range len(vectors) / w.rank {
		for d := 0; d < w.rank; d += kernel.Length {
			w.sparse.MultiplyRow(v, vectors[d:], product[v*w.rank+d:])
		}
	}
}
