package kernel

import (
	"math"
	"slices"
)

// Length is that of a row of a thin matrix, which is short enough to stay in registers.
const Length = 2 * Width

// Dense is a view of a matrix whose entry (i, j) is Values[i*RowStep+j*ColumnStep].
type Dense struct {
	Values              []float32
	Rows, Columns       int
	RowStep, ColumnStep int

	part     [Length]float32
	gathered []float32
}

// Multiply forms the product of a, which must not be empty, and the thin matrix v.
// Its row i goes to out[i*stride:].
func (a *Dense) Multiply(v, out []float32, stride int) {
	_ = a.Values[(a.Rows-1)*a.RowStep+(a.Columns-1)*a.ColumnStep]
	multiplyDense(a, v[:a.Columns*Length], out[:(a.Rows-1)*stride+Length], stride)
}

// Normalise sets the rows of the thin matrix units to the directions of those of x, and
// each inverse to 1 over that row's length.
func Normalise(units, x, inverses []float32) {
	normalise(units[:len(inverses)*Length], x[:len(inverses)*Length], inverses)
}

// Project takes from each row of the thin matrix x its part along that of units, and
// multiplies the rest by factor·scales[i]. It stores the parts' sizes in along.
func Project(x, units []float32, factor float32, scales, along []float32) {
	project(x[:len(along)*Length], units[:len(along)*Length], factor, scales[:len(along)], along)
}

// Eliminate subtracts from each row of the thin matrix x the pivot row, times the row's
// own entry in that column. The pivot row must not be a part of x.
func Eliminate(x []float32, pivotRow *[Length]float32, column int) {
	_ = pivotRow[column]
	eliminate(x[:len(x)/Length*Length], pivotRow, column)
}

// The forms below serve every processor without AVX-512, through its own vector kernels.

// counting lists the columns of a piece of a dense row.
var counting = func() (columns [256]int32) {
	for j := range columns {
		columns[j] = int32(j)
	}
	return columns
}()

func multiplyDenseByRows(a *Dense, v, out []float32, stride int) {
	for i := range a.Rows {
		sum := out[i*stride:][:Length]
		for first := 0; first < a.Columns; first += len(counting) {
			count, values := min(len(counting), a.Columns-first), a.Values[i*a.RowStep+first*a.ColumnStep:]
			if a.ColumnStep != 1 {
				a.gathered = slices.Grow(a.gathered[:0], count)[:count]
				for j := range a.gathered {
					a.gathered[j] = values[j*a.ColumnStep]
				}
				values = a.gathered
			}
			if first == 0 {
				multiplyRow(counting[:count], values[:count], v, sum)
			} else {
				multiplyRow(counting[:count], values[:count], v[first*Length:], a.part[:])
				combine(sum, 1, sum, 1, a.part[:])
			}
		}
	}
}

func normaliseByRows(units, x, inverses []float32) {
	for i := range inverses {
		row := x[i*Length:][:Length]
		inverses[i] = 1 / float32(math.Sqrt(float64(dot(row, row))))
	}
	for i, inverse := range inverses {
		row := x[i*Length:][:Length]
		combine(units[i*Length:][:Length], inverse, row, 0, row)
	}
}

func projectByRows(x, units []float32, factor float32, scales, along []float32) {
	for i := range along {
		along[i] = dot(x[i*Length:][:Length], units[i*Length:][:Length])
	}
	for i, scale := range scales {
		row := x[i*Length:][:Length]
		combine(row, factor*scale, row, -factor*scale*along[i], units[i*Length:][:Length])
	}
}

func eliminateByRows(x []float32, pivotRow *[Length]float32, column int) {
	for ; len(x) > 0; x = x[Length:] {
		combine(x[:Length], 1, x[:Length], -x[column], pivotRow[:])
	}
}
