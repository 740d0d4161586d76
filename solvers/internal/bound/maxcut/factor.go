package maxcut

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// band is how many rows meet all earlier ones together, so as to stay in the cache.
const band = 16

// triangle is a lower-triangular matrix, with each row padded with zeros for the
// kernels.
type triangle[T float32 | int32] [][]T

func newTriangle[T float32 | int32](count int) triangle[T] {
	entries := 0
	for v := range count {
		entries += kernel.Pad(v + 1)
	}
	rows, all := make(triangle[T], count), make([]T, entries)
	for v := range rows {
		rows[v], all = all[:kernel.Pad(v+1)], all[kernel.Pad(v+1):]
	}
	return rows
}

// slack returns A − Σ price·σσᵀ − diagonal, which would be positive semidefinite
// if the descent had converged.
func (p *primal) slack() triangle[float32] {
	s := newTriangle[float32](p.count)
	for v, row := range s {
		columns, values := p.weights.Row(v)
		for t, u := range columns {
			if int(u) < v {
				row[u] = values[t]
			}
		}
		row[v] = -p.diagonal[v]
	}
	for c := range p.cuts {
		members := p.cuts[c].members()
		for t, l := range members {
			row, signed := s[l.vertex()], p.cuts[c].price*l.sign()
			for _, other := range members[:t+1] {
				row[other.vertex()] -= signed * other.sign()
			}
		}
	}
	return s
}

// cholesky sets factor·factorᵀ to s + lift·I, and reports whether that matrix is
// positive definite. It is quicker than finding an eigenvalue, and the factor is
// what a certificate holds.
func cholesky(factor, s triangle[float32], lift float32) bool {
	inverses := make([]float32, len(s))
	for first := 0; first < len(s); first += band {
		end := min(first+band, len(s))
		for _, row := range factor[first:end] {
			clear(row)
		}
		for u, above := range factor[:end] {
			if u >= first {
				pivot := s[u][u] + lift - kernel.Dot(above, above)
				if !(pivot > 0) {
					return false
				}
				above[u] = float32(math.Sqrt(float64(pivot)))
				inverses[u] = 1 / above[u]
			}
			for v := max(first, u+1); v < end; v++ {
				factor[v][u] = (s[v][u] - kernel.Dot(above, factor[v])) * inverses[u]
			}
		}
	}
	return true
}
