//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func hasWide() bool {
	return hasSIMD() && cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW
}

// widen replaces the kernels that have a form for AVX-512.
func widen() {
	if hasWide() {
		dot, addThenDot, combine, scan = dotWide, addThenDotWide, combineWide, scanWide
		multiplyRow, push, pushRoughly = multiplyRowWide, pushWide, pushShort
		multiplyDense, normalise, project, eliminate = multiplyDenseByBlocks, normaliseWide, projectWide, eliminateWide
	}
}

// blockRows is how many rows of a product the registers hold.
const blockRows = 8

func multiplyDenseByBlocks(a *Dense, v, out []float32, stride int) {
	if a.Rows < blockRows {
		multiplyDenseByRows(a, v, out, stride)
		return
	}
	for next := 0; next < a.Rows; next += blockRows {
		first := min(next, a.Rows-blockRows) // the last block may repeat some rows
		multiplyBlockWide(a.Values[first*a.RowStep:], a.RowStep, a.ColumnStep, v, out[first*stride:], stride)
	}
}

//go:noescape
func dotWide(a, b []float32) float32

//go:noescape
func addThenDotWide(y []float32, factor float32, x, z []float32) float32

//go:noescape
func combineWide(dst []float32, a float32, x []float32, b float32, y []float32)

//go:noescape
func scanWide(e *Exchange, matrix, sum []float32, masks []int32)

//go:noescape
func multiplyRowWide(columns []int32, values, v, out []float32)

//go:noescape
func pushWide(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32)

//go:noescape
func multiplyBlockWide(a []float32, rowStep, columnStep int, v, out []float32, stride int)

//go:noescape
func normaliseWide(units, x, inverses []float32)

//go:noescape
func projectWide(x, units []float32, factor float32, scales, along []float32)

//go:noescape
func eliminateWide(x []float32, pivotRow *[Length]float32, column int)
