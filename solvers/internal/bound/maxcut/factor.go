package maxcut

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// band is how many rows meet all earlier ones together, so as to stay in the cache and fill a block.
const band = kernel.Length

// triangle is a lower-triangular matrix, with each row padded with zeros for the
// kernels.
type triangle[T float32 | int32] [][]T

func newTriangle[T float32 | int32](count int) triangle[T] { return triangleIn(new([]T), count) }

// triangleIn returns a matrix of zeros in the buffer.
func triangleIn[T float32 | int32](buffer *[]T, count int) triangle[T] {
	entries := 0
	for v := range count {
		entries += kernel.Pad(v + 1)
	}
	rows, all := make(triangle[T], count), zeros(buffer, entries)
	for v := range rows {
		rows[v], all = all[:kernel.Pad(v+1)], all[kernel.Pad(v+1):]
	}
	return rows
}

// slack returns A − Σ price·σσᵀ − diagonal, which would be positive semidefinite
// if the descent had converged. It overwrites the last one.
func (p *primal) slack() triangle[float32] {
	s := triangleIn(&p.slackEntries, p.count)
	for v, row := range s {
		for _, e := range p.edges[v] {
			if int(e.To) < v {
				row[e.To] = float32(float64(e.Weight) / p.unit)
			}
		}
		row[v] = -p.diagonal[v]
	}
	for c := range p.cuts {
		members := p.cuts[c].members()
		var signed [longestCut]float32
		for t, l := range members {
			signed[t] = p.cuts[c].price * l.sign()
			row, sign := s[l.vertex()], l.sign()
			for k, other := range members[:t+1] {
				row[other.vertex()] -= sign * signed[k]
			}
		}
	}
	return s
}

// cholesky sets factor·factorᵀ to s + lift·I, and reports whether that matrix is
// positive definite. It is quicker than finding an eigenvalue, and the factor is
// what a certificate holds. Each entry is a multiple of the quantum. Later ones make up
// for its rounding, so a product is off by only that of its last entry, times a pivot.
func cholesky(factor, s triangle[float32], lift, quantum float32) bool {
	// Columns holds a band of the factor's rows, transposed, so that each column is one product.
	inverses, columns, taken := make([]float32, len(s)), make([]float32, len(s)*band), make([]float32, band)
	perQuantum := 1 / float64(quantum)
	snap := func(entry float32) float32 { return float32(math.RoundToEven(float64(entry)*perQuantum)) * quantum }
	above := kernel.Dense{Rows: 1, ColumnStep: 1}
	for first := 0; first < len(s); first += band {
		end := min(first+band, len(s))
		clear(taken)
		for u := range end {
			if above.Values, above.Columns = factor[u], u; u > 0 {
				above.Multiply(columns, band, taken, band)
			}
			if u >= first {
				pivot := s[u][u] + lift - taken[u-first]
				if !(pivot > 0) {
					return false
				}
				factor[u][u] = max(snap(float32(math.Sqrt(float64(pivot)))), quantum)
				inverses[u] = 1 / factor[u][u]
			}
			column := vectorAt(columns, band, u)
			for v := max(first, u+1); v < end; v++ {
				entry := snap((s[v][u] - taken[v-first]) * inverses[u])
				factor[v][u], column[v-first] = entry, entry
			}
		}
	}
	return true
}
