package kernel

import "math"

func rowPassPortable(p *Panel, tiles []int32, least []float32) (sums [Rows]float32) {
	for t, tile := range tiles {
		first := int(tile) * Width
		packed := p.Packed[first*p.Rank:][:Width*p.Rank]
		least[t] = math.MaxFloat32
		for i := range Rows {
			reduced := [Width]float32(p.Half[i*p.Stride+first:])
			for d, entry := range p.Left[i*p.Rank:][:p.Rank] {
				column := (*[Width]float32)(packed[d*Width:])
				for j := 0; j < Width; j += 4 {
					reduced[j] -= entry * column[j]
					reduced[j+1] -= entry * column[j+1]
					reduced[j+2] -= entry * column[j+2]
					reduced[j+3] -= entry * column[j+3]
				}
			}
			for j, a := range reduced {
				a -= p.Offset
				slope := min(max(-a/p.Smoothing, 0), 1)
				p.Slopes[i*p.Stride+first+j] = slope
				sums[i] += p.Sizes[first+j] * slope * (a + p.Smoothing/2*slope)
				least[t] = min(least[t], a)
			}
		}
	}
	return sums
}

func gatherPortable(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32) {
	clear(out)
	for i, share := range rowShare {
		sum := out[i*p.Rank:][:p.Rank]
		for _, tile := range tiles {
			for j := int(tile) * Width; j < int(tile+1)*Width; j++ {
				slope := p.Slopes[i*p.Stride+j] * (share + columnShare[j])
				if p.Slopes[i*p.Stride+j] = slope; slope == 0 {
					continue
				}
				for d, entry := range right[j*p.Rank:][:len(sum)] {
					sum[d] += slope * entry
				}
			}
		}
	}
}

func dotPortable(a, b []float32) float32 {
	var even, odd float64
	for i := 0; i < len(a); i += 2 {
		even += float64(a[i] * b[i])
		odd += float64(a[i+1] * b[i+1])
	}
	return float32(even + odd)
}

func addThenDotPortable(y []float32, factor float32, x, z []float32) float32 {
	combinePortable(y, 1, y, factor, x)
	return dotPortable(y, z)
}

func combinePortable(dst []float32, a float32, x []float32, b float32, y []float32) {
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

func zeroBlockedPortable(dst, x, gradient []float32) {
	for i := range dst {
		if x[i] <= 0 && gradient[i] <= 0 {
			dst[i] = 0
		}
	}
}

func maxSumPortable(a, b []int32) int32 {
	largest := int32(math.MinInt32)
	for i := range a {
		largest = max(largest, a[i]+b[i])
	}
	return largest
}

func exactDotPortable(a, b []int32) int64 {
	var even, odd int64
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		even += int64(a[0])*int64(b[0]) + int64(a[2])*int64(b[2])
		odd += int64(a[1])*int64(b[1]) + int64(a[3])*int64(b[3])
	}
	return even + odd
}
