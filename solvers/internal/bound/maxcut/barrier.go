package maxcut

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// barrier is −log det(VᵀV + δI), which keeps the vectors from collapsing into
// fewer dimensions. Once they do, the gradient cannot see a negative eigenvalue
// of the slack outside their span, and the bound loses it once for each vertex.
type barrier struct {
	rows, columns *kernel.Sparse // V, and its transpose
	inverse       [rank * rank]float32
}

func newBarrier(count int) *barrier {
	return &barrier{rows: kernel.Full(count, rank), columns: kernel.Full(rank, count)}
}

// add adds half the gradient, times the weight, and returns the weighted value.
func (b *barrier) add(vectors, gradient []float32, weight float32) float64 {
	count, columns := len(vectors)/rank, b.columns.Values()
	copy(b.rows.Values(), vectors)
	for d := range rank {
		column := columns[d*count:][:count]
		for v := range column {
			column[v] = vectors[v*rank+d]
		}
		b.columns.MultiplyRow(d, vectors, vectorAt(b.inverse[:], d))
		b.inverse[d*rank+d] += 0.01 // finite even with fewer vertices than dimensions
	}
	determinant := invert(b.inverse[:])
	var product [rank]float32
	for v := range count {
		b.rows.MultiplyRow(v, b.inverse[:], product[:])
		kernel.Combine(vectorAt(gradient, v), 1, vectorAt(gradient, v), -weight, product[:])
	}
	return -float64(weight) * math.Log(determinant)
}

// invert inverts a positive definite matrix in place, by Gauss–Jordan
// elimination, and returns its determinant.
func invert(matrix []float32) (determinant float64) {
	determinant = 1
	for d := range rank {
		pivotRow := vectorAt(matrix, d)
		pivot := pivotRow[d]
		determinant *= float64(pivot)
		// The extra 1 leaves the inverse's column where the eliminated one was.
		pivotRow[d] = pivot + 1
		for other := range rank {
			if row := vectorAt(matrix, other); other != d {
				kernel.Combine(row, 1, row, -row[d]/pivot, pivotRow)
			}
		}
		kernel.Combine(pivotRow, 1/pivot, pivotRow, 0, pivotRow)
		pivotRow[d] = 1 / pivot
	}
	return determinant
}
