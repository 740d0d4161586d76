package landmark

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

const (
	// candidates is how many of the nearest landmarks a blend chooses among. Fewer seldom
	// surround a point.
	candidates = 23
	// pivotNoise is what float32 makes of 0, in a tableau of offsets of about 1.
	pivotNoise = 1e-4
)

// mixer finds the shares of some candidates that minimise their mean price plus the drift, which sums
// their mean offset's absolute coordinates. That is a linear program, with a row for each coordinate and one
// for the sum of the shares. So an optimum blends at most one candidate more than there are dimensions.
type mixer struct {
	dimension int
	// rows is the tableau, with the prices last. Its columns are the right side, the candidates,
	// and the two signs of each coordinate's drift.
	rows  [][]float32
	basis []int
}

func newMixer(dimension int) *mixer {
	m := &mixer{dimension: dimension, basis: make([]int, dimension+1)}
	for range dimension + 2 {
		m.rows = append(m.rows, make([]float32, kernel.Pad(1+candidates+2*dimension)))
	}
	return m
}

// mix takes the candidates' offsets, end to end, sets their shares, and returns that minimum.
func (m *mixer) mix(shares, offsets, prices []float32) float32 {
	for _, row := range m.rows {
		clear(row)
	}
	whole, reduced, drifts := m.rows[m.dimension], m.rows[m.dimension+1], 1+len(prices)
	for t, price := range prices {
		whole[1+t], reduced[1+t] = 1, price
		for d, x := range offsets[t*m.dimension:][:m.dimension] {
			m.rows[d][1+t] = x
		}
	}
	whole[0] = 1
	m.pivot(m.dimension, 1)
	for d, row := range m.rows[:m.dimension] {
		column := drifts + 2*d
		row[column], row[column+1], reduced[column], reduced[column+1] = 1, -1, 1, 1
		if row[0] < 0 {
			column++
		}
		m.pivot(d, column)
	}
	for range 4 * len(m.rows) { // ties could go round for ever, and any shares are valid
		if !m.improve(drifts + 2*m.dimension) {
			break
		}
	}
	clear(shares)
	for r, column := range m.basis {
		if column < drifts {
			shares[column-1] = max(m.rows[r][0], 0)
		}
	}
	return -reduced[0]
}

// improve takes a step of the simplex method on so many columns, and reports whether there was one.
func (m *mixer) improve(columns int) bool {
	entering, steepest := 0, float32(-pivotNoise)
	for t, slope := range m.rows[m.dimension+1][1:columns] {
		if slope < steepest {
			entering, steepest = 1+t, slope
		}
	}
	leaving, shortest := -1, float32(math.MaxFloat32)
	for r, row := range m.rows[:m.dimension+1] {
		if entering > 0 && row[entering] > pivotNoise && row[0] < shortest*row[entering] {
			leaving, shortest = r, row[0]/row[entering]
		}
	}
	if leaving >= 0 {
		m.pivot(leaving, entering)
	}
	return leaving >= 0
}

func (m *mixer) pivot(r, column int) {
	pivot := m.rows[r]
	kernel.Combine(pivot, 1/pivot[column], pivot, 0, pivot)
	for other, row := range m.rows {
		if other != r && row[column] != 0 {
			kernel.Combine(row, 1, row, -row[column], pivot)
		}
	}
	m.basis[r] = column
}
