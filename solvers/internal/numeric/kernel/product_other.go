//go:build !amd64 || purego

package kernel

// addProduct adds left times a square of a matrix with that stride. Each statement
// is short enough for the compiler to keep it in registers.
func (t *tile) addProduct(left *tile, right []float32, stride int) {
	for d := 0; d < Width-3; d += 4 {
		w, x := (*[Width]float32)(right[d*stride:]), (*[Width]float32)(right[(d+1)*stride:])
		y, z := (*[Width]float32)(right[(d+2)*stride:]), (*[Width]float32)(right[(d+3)*stride:])
		for i := range t {
			sums, a, b, c, e := &t[i], left[i][d], left[i][d+1], left[i][d+2], left[i][d+3]
			sums[0] += w[0]*a + x[0]*b + (y[0]*c + z[0]*e)
			sums[1] += w[1]*a + x[1]*b + (y[1]*c + z[1]*e)
			sums[2] += w[2]*a + x[2]*b + (y[2]*c + z[2]*e)
			sums[3] += w[3]*a + x[3]*b + (y[3]*c + z[3]*e)
			sums[4] += w[4]*a + x[4]*b + (y[4]*c + z[4]*e)
			sums[5] += w[5]*a + x[5]*b + (y[5]*c + z[5]*e)
			sums[6] += w[6]*a + x[6]*b + (y[6]*c + z[6]*e)
			sums[7] += w[7]*a + x[7]*b + (y[7]*c + z[7]*e)
			sums[8] += w[8]*a + x[8]*b + (y[8]*c + z[8]*e)
			sums[9] += w[9]*a + x[9]*b + (y[9]*c + z[9]*e)
			sums[10] += w[10]*a + x[10]*b + (y[10]*c + z[10]*e)
			sums[11] += w[11]*a + x[11]*b + (y[11]*c + z[11]*e)
			sums[12] += w[12]*a + x[12]*b + (y[12]*c + z[12]*e)
			sums[13] += w[13]*a + x[13]*b + (y[13]*c + z[13]*e)
			sums[14] += w[14]*a + x[14]*b + (y[14]*c + z[14]*e)
			sums[15] += w[15]*a + x[15]*b + (y[15]*c + z[15]*e)
		}
	}
}
