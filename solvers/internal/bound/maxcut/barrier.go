package maxcut

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// barrier is −log det(VᵀV + δI), which keeps the vectors from collapsing into
// fewer dimensions. Once they do, the gradient cannot see a negative eigenvalue
// of the slack outside their span, and the bound loses it once for each vertex.
type barrier struct {
	inverse, pivotRow, product []float32
}

func newBarrier(count int) *barrier {
	return &barrier{inverse: make([]float32, rank*rank), pivotRow: make([]float32, rank), product: make([]float32, count*rank)}
}

// add adds half the gradient, times the weight, and returns the weighted value.
func (b *barrier) add(vectors, gradient []float32, weight float32) float64 {
	count := len(vectors) / rank
	columns := kernel.Dense{Values: vectors, Rows: rank, Columns: count, RowStep: 1, ColumnStep: rank}
	columns.Multiply(vectors, b.inverse, rank)
	for d := range rank {
		b.inverse[d*rank+d] += 0.01 // finite even with fewer vertices than dimensions
	}
	determinant := b.invert()
	asRows(vectors).Multiply(b.inverse, b.product, rank)
	kernel.Combine(gradient, 1, gradient, -weight, b.product)
	return -float64(weight) * math.Log(determinant)
}

// invert inverts the positive definite matrix in place, by Gauss–Jordan
// elimination, and returns its determinant.
func (b *barrier) invert() (determinant float64) {
	determinant = 1
	for d := range rank {
		row := vectorAt(b.inverse, d)
		pivot := row[d]
		determinant *= float64(pivot)
		kernel.Combine(b.pivotRow, 1/pivot, row, 0, row)
		// The extra 1 leaves the inverse's column where the eliminated one was.
		b.pivotRow[d] = 1 + 1/pivot
		kernel.Eliminate(b.inverse, (*[rank]float32)(b.pivotRow), d)
		copy(row, b.pivotRow)
		row[d] = 1 / pivot
	}
	return determinant
}
