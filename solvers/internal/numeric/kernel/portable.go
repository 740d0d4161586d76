package kernel

import "math"

// tile is the part of a panel that the matrix kernels handle at a time.
type tile [Rows][Width]float32

// loadTile copies a tile from a matrix with that stride.
func loadTile(matrix []float32, stride int) (t tile) {
	for i := range t {
		t[i] = [Width]float32(matrix[i*stride:])
	}
	return t
}

func rowPassPortable(p *Panel, tiles []int32, least []float32) (sums [Rows]float32) {
	perWidth, halfWidth := -1/p.Smoothing, p.Smoothing/2
	for t, index := range tiles {
		first := int(index) * Width
		var products tile
		for d := 0; d < p.Rank; d += Width {
			left := loadTile(p.Left[d:], p.Rank)
			products.addProduct(&left, p.Packed[first*p.Rank+d*Width:], Width)
		}
		lowest, sizes := float32(math.MaxFloat32), (*[Width]float32)(p.Sizes[first:])
		for i := range Rows {
			half, slopes := (*[Width]float32)(p.Half[i*p.Stride+first:]), (*[Width]float32)(p.Slopes[i*p.Stride+first:])
			var sum float32
			for j := range Width {
				a := half[j] - products[i][j] - p.Offset
				if a < lowest {
					lowest = a
				}
				// Floats that are not negative have the order of their bits, and
				// integers are clamped without a branch or a test for NaN.
				const one = 0x3f800000
				slope := math.Float32frombits(uint32(min(max(int32(math.Float32bits(a*perWidth)), 0), one)))
				slopes[j], sum = slope, sum+sizes[j]*slope*(a+halfWidth*slope)
			}
			sums[i] += sum
		}
		least[t] = lowest
	}
	return sums
}

func gatherPortable(p *Panel, tiles []int32, rowShare, columnShare, right, out []float32) {
	for _, index := range tiles {
		shares := (*[Width]float32)(columnShare[index*Width:])
		for i, share := range rowShare {
			slopes := (*[Width]float32)(p.Slopes[i*p.Stride+int(index)*Width:])
			for j := range Width {
				slopes[j] *= share + shares[j]
			}
		}
	}
	for d := 0; d < p.Rank; d += Width {
		var sums tile
		for _, index := range tiles {
			slopes := loadTile(p.Slopes[index*Width:], p.Stride)
			sums.addProduct(&slopes, right[int(index)*Width*p.Rank+d:], p.Rank)
		}
		for i := range sums {
			copy(out[i*p.Rank+d:], sums[i][:])
		}
	}
}

func dotPortable(a, b []float32) float32 {
	var s0, s1, s2, s3 float32
	for i := 0; i+8 <= len(a); i += 8 {
		x, y := (*[8]float32)(a[i:]), (*[8]float32)(b[i:])
		s0, s1 = s0+(x[0]*y[0]+x[4]*y[4]), s1+(x[1]*y[1]+x[5]*y[5])
		s2, s3 = s2+(x[2]*y[2]+x[6]*y[6]), s3+(x[3]*y[3]+x[7]*y[7])
	}
	return (s0 + s1) + (s2 + s3)
}

func addThenDotPortable(y []float32, factor float32, x, z []float32) float32 {
	combinePortable(y, 1, y, factor, x)
	return dotPortable(y, z)
}

func combinePortable(dst []float32, a float32, x []float32, b float32, y []float32) {
	for i := 0; i+4 <= len(dst); i += 4 {
		to, u, v := (*[4]float32)(dst[i:]), (*[4]float32)(x[i:]), (*[4]float32)(y[i:])
		to[0], to[1], to[2], to[3] = a*u[0]+b*v[0], a*u[1]+b*v[1], a*u[2]+b*v[2], a*u[3]+b*v[3]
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
