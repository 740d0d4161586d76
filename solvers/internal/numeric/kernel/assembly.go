//go:build (amd64 || arm64) && !purego

package kernel

func init() {
	if hasSIMD() {
		useSIMD()
		widen()
	}
}

func useSIMD() {
	rowPass, gather, exactDot = rowPassChecked, gatherChecked, exactDotSIMD
	dot, addThenDot, combine, zeroBlocked, maxSum = dotSIMD, addThenDotSIMD, combineSIMD, zeroBlockedSIMD, maxSumSIMD
	multiplyRow, push, addThenPeak = multiplyRowSIMD, pushSIMD, addThenPeakSIMD
}

// checkTiles does for the assembly what bounds checks do for Go.
func (p *Panel) checkTiles(tiles []int32) {
	_, _ = p.Slopes[Rows*p.Stride-1], p.Sizes[p.Stride-1]
	for _, tile := range tiles {
		_ = p.Sizes[:p.Stride][int(tile)*Width+Width-1]
	}
}

func rowPassChecked(p *Panel, tiles []int32, least []float32) (sums [Rows]float32) {
	p.checkTiles(tiles)
	_, _, _ = p.Half[Rows*p.Stride-1], p.Left[Rows*p.Rank-1], p.Packed[p.Stride*p.Rank-1]
	constants := [...]float32{p.Offset, -1 / p.Smoothing, 1, p.Smoothing / 2}
	rowPassSIMD(p, tiles, least, &constants, &sums)
	return sums
}

func gatherChecked(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32) {
	p.checkTiles(tiles)
	gatherSIMD(p, tiles, rowShare, columnShare, right, out)
}

//go:noescape
func rowPassSIMD(p *Panel, tiles []int32, least []float32, constants *[4]float32, sums *[Rows]float32)

//go:noescape
func gatherSIMD(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32)

//go:noescape
func dotSIMD(a, b []float32) float32

//go:noescape
func addThenDotSIMD(y []float32, factor float32, x, z []float32) float32

//go:noescape
func combineSIMD(dst []float32, a float32, x []float32, b float32, y []float32)

//go:noescape
func zeroBlockedSIMD(dst, x, gradient []float32)

//go:noescape
func maxSumSIMD(a, b []int32) int32

//go:noescape
func exactDotSIMD(a, b []int32) int64

//go:noescape
func multiplyRowSIMD(columns []int32, values, v, out []float32)

//go:noescape
func pushSIMD(s *Sparse, v, out []float32, bases []float32, stiffness float32, forces []float32)

//go:noescape
func addThenPeakSIMD(y []float32, factor float32, x []float32, masks []int32) int32
