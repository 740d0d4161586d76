package kernel

import (
	"math"
	"slices"
)

// Length is that of a block of a thin matrix's row, which is short enough to stay in
// registers. A row is a whole number of blocks.
const Length = 2 * Width

// Dense is a view of a matrix whose entry (i, j) is Values[i*RowStep+j*ColumnStep].
type Dense struct {
	Values              []float32
	Rows, Columns       int
	RowStep, ColumnStep int

	blocks   []int32 // per column: the block at which its row of the thin matrix starts
	gathered []float32
}

// Multiply forms the product of a, which must not be empty, and the thin matrix v, whose
// rows have that length. Its row i goes to out[i*stride:].
func (a *Dense) Multiply(v []float32, length int, out []float32, stride int) {
	_, _, _ = a.Values[(a.Rows-1)*a.RowStep+(a.Columns-1)*a.ColumnStep], v[a.Columns*length-1], out[(a.Rows-1)*stride+length-1]
	multiplyDense(a, v, length/Length*Length, out, stride)
}

// Normalise sets the rows of the thin matrix units to the directions of those of x, and
// each inverse to 1 over that row's length.
func Normalise(units, x, inverses []float32) {
	normalise(units[:len(x)], x, rowLength(x, len(inverses)), inverses)
}

// Project takes from each row of the thin matrix x its part along that of units, and
// multiplies the rest by factor·scales[i]. It stores the parts' sizes in along.
func Project(x, units []float32, factor float32, scales, along []float32) {
	project(x, units[:len(x)], rowLength(x, len(along)), factor, scales[:len(along)], along)
}

// Eliminate subtracts from each row of the thin matrix x the pivot row, times the row's
// own entry in that column. The pivot row must not be a part of x.
func Eliminate(x, pivotRow []float32, column int) {
	pivotRow = pivotRow[:rowLength(pivotRow, 1)]
	_ = pivotRow[column]
	eliminate(x, pivotRow, column)
}

func rowLength(thin []float32, rows int) int {
	length := len(thin) / rows / Length * Length
	_ = thin[length-1] // which must not be 0
	return length
}

// The forms below serve every processor without AVX-512, through its own vector kernels.

func multiplyDenseByRows(a *Dense, v []float32, length int, out []float32, stride int) {
	if last := len(a.blocks) - 1; last > 0 && int(a.blocks[last]) != last*length/Length {
		a.blocks = a.blocks[:0]
	}
	for j := len(a.blocks); j < a.Columns; j++ {
		a.blocks = append(a.blocks, int32(j*length/Length))
	}
	for i := range a.Rows {
		values := a.Values[i*a.RowStep:]
		if a.ColumnStep != 1 {
			a.gathered = slices.Grow(a.gathered[:0], a.Columns)[:a.Columns]
			for j := range a.gathered {
				a.gathered[j] = values[j*a.ColumnStep]
			}
			values = a.gathered
		}
		for d := 0; d < length; d += Length {
			multiplyRow(a.blocks[:a.Columns], values[:a.Columns], v[d:], out[i*stride+d:][:Length])
		}
	}
}

func normaliseByRows(units, x []float32, length int, inverses []float32) {
	for i := range inverses {
		row := x[i*length:][:length]
		inverses[i] = 1 / float32(math.Sqrt(float64(dot(row, row))))
	}
	for i, inverse := range inverses {
		row := x[i*length:][:length]
		combine(units[i*length:][:length], inverse, row, 0, row)
	}
}

func projectByRows(x, units []float32, length int, factor float32, scales, along []float32) {
	for i := range along {
		along[i] = dot(x[i*length:][:length], units[i*length:][:length])
	}
	for i, scale := range scales {
		row := x[i*length:][:length]
		combine(row, factor*scale, row, -factor*scale*along[i], units[i*length:][:length])
	}
}

func eliminateByRows(x, pivotRow []float32, column int) {
	for length := len(pivotRow); len(x) >= length; x = x[length:] {
		combine(x[:length], 1, x[:length], -x[column], pivotRow)
	}
}
