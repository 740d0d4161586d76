//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func init() {
	if cpu.X86.HasAVX2 && cpu.X86.HasFMA {
		rowPass, gather, exactDot = rowPassVector, gatherVector, exactDotAVX2
		dot, addThenDot, combine, zeroBlocked, maxSum = dotAVX2, addThenDotAVX2, combineAVX2, zeroBlockedAVX2, maxSumAVX2
		multiplyRow, push, addThenPeak = multiplyRowAVX2, pushAVX2, addThenPeakAVX2
	}
}

// checkTiles does for the assembly what bounds checks do for Go.
func (p *Panel) checkTiles(tiles []int32) {
	_, _ = p.Slopes[Rows*p.Stride-1], p.Sizes[p.Stride-1]
	for _, tile := range tiles {
		_ = p.Sizes[:p.Stride][int(tile)*Width+Width-1]
	}
}

func rowPassVector(p *Panel, tiles []int32, least []float32) (sums [Rows]float32) {
	p.checkTiles(tiles)
	_, _, _ = p.Half[Rows*p.Stride-1], p.Left[Rows*p.Rank-1], p.Packed[p.Stride*p.Rank-1]
	constants := [...]float32{p.Offset, -1 / p.Smoothing, 1, p.Smoothing / 2}
	rowPassAVX2(p, tiles, least, &constants, &sums)
	return sums
}

func gatherVector(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32) {
	p.checkTiles(tiles)
	gatherAVX2(p, tiles, rowShare, columnShare, right, out)
}

//go:noescape
func rowPassAVX2(p *Panel, tiles []int32, least []float32, constants *[4]float32, sums *[Rows]float32)

//go:noescape
func gatherAVX2(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32)

//go:noescape
func dotAVX2(a, b []float32) float32

//go:noescape
func addThenDotAVX2(y []float32, factor float32, x, z []float32) float32

//go:noescape
func combineAVX2(dst []float32, a float32, x []float32, b float32, y []float32)

//go:noescape
func zeroBlockedAVX2(dst, x, gradient []float32)

//go:noescape
func maxSumAVX2(a, b []int32) int32

//go:noescape
func exactDotAVX2(a, b []int32) int64

//go:noescape
func multiplyRowAVX2(columns []int32, values, v, out []float32)

//go:noescape
func pushAVX2(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32)

//go:noescape
func addThenPeakAVX2(y []float32, factor float32, x []float32, masks []int32) int32
