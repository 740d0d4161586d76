// Package kernel holds the loops in which the engine spends its
// time. Each has a portable form, and forms in assembly for AVX2 with FMA and for NEON.
// Those of the max-cut descent also have forms for AVX-512.
//
// The matrix kernels work on panels of [Rows] rows, cut into tiles of [Width]
// columns, and visit only the tiles that they are given. Every vector's length
// must be a multiple of Width.
package kernel

// The shape of a tile.
const (
	Rows  = 4
	Width = 16
)

// Pad rounds n up to a multiple of Width.
func Pad(n int) int { return (n + Width - 1) / Width * Width }

// Panel is the data of the matrix kernels for one panel of rows.
type Panel struct {
	// Rank is the length of a vector, and Stride the length of a matrix row.
	Rank, Stride int
	// Half holds the panel's half-weights, and Slopes receives its slopes.
	Half, Slopes []float32
	// Left holds the vectors of the panel's rows, end to end.
	Left []float32
	// Packed holds the vectors of all columns, indexed by tile, entry, column.
	Packed []float32
	// Sizes weighs each column.
	Sizes []float32
	// Smoothing is the width s, and Offset is taken from every reduced weight.
	Smoothing, Offset float32
}

// RowPass forms a = Half − Left·Packed − Offset on the tiles, stores the slopes
// X = clamp(−a/s, 0, 1), and returns each row's Σ size·X·(a + s·X/2). It sets
// least[t] to the smallest a of tiles[t].
func (p *Panel) RowPass(tiles []int32, least []float32) [Rows]float32 {
	if len(tiles) == 0 {
		return [Rows]float32{}
	}
	return rowPass(p, tiles, least[:len(tiles)])
}

// Gather multiplies each slope on the tiles by rowShare[i] + columnShare[j], in
// place, and sets out to the product of the result and the matrix right, which
// has one vector per column. Out has one vector per row of the panel.
func (p *Panel) Gather(tiles []int32, rowShare, columnShare, right, out []float32) {
	out = out[:Rows*p.Rank]
	if len(tiles) == 0 {
		clear(out)
		return
	}
	gather(p, tiles, rowShare[:Rows], columnShare[:p.Stride], right[:p.Stride*p.Rank], out)
}

// Dot returns a·b.
func Dot(a, b []float32) float32 { return dot(a, b[:len(a)]) }

// AddThenDot adds factor·x to y, and returns the new y·z.
func AddThenDot(y []float32, factor float32, x, z []float32) float32 {
	return addThenDot(y, factor, x[:len(y)], z[:len(y)])
}

// Combine sets dst to a·x + b·y. The slices may be the same.
func Combine(dst []float32, a float32, x []float32, b float32, y []float32) {
	combine(dst, a, x[:len(dst)], b, y[:len(dst)])
}

// ZeroBlocked zeroes dst wherever x ≤ 0 and gradient ≤ 0: where a variable
// rests on its bound and would be pushed through it.
func ZeroBlocked(dst, x, gradient []float32) { zeroBlocked(dst, x[:len(dst)], gradient[:len(dst)]) }

// MaxSum returns the largest a[i] + b[i]. The slices must not be empty.
func MaxSum(a, b []int32) int32 { return maxSum(a, b[:len(a)]) }

// ExactDot returns a·b, which must fit in 64 bits.
func ExactDot(a, b []int32) int64 { return exactDot(a, b[:len(a)]) }
