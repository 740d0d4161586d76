package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSparseKernelsMatchTheirPortableTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for range 200 {
		rows, columns := rng.IntN(20), 1+rng.IntN(20)
		var s Sparse
		for range rows {
			for _, value := range randomFloats(rng, rng.IntN(9)) {
				s.Add(rng.Int32N(int32(columns)), value)
			}
			s.EndRow()
		}
		v, got := randomFloats(rng, columns*Length), randomFloats(rng, columns*Length)
		want := slices.Clone(got)
		for i := range rows {
			naive, twin := make([]float32, Length), randomFloats(rng, Length)
			listed, values := s.Row(i)
			for t, column := range listed {
				for d := range naive {
					naive[d] += values[t] * v[int(column)*Length+d]
				}
			}
			multiplyRowPortable(listed, values, v, twin)
			expectClose(t, "portable product", naive, twin)
			product := randomFloats(rng, Length)
			s.MultiplyRow(i, v, product)
			expectClose(t, "product", naive, product)
		}
		bases, wantForces, gotForces := randomFloats(rng, rows), randomFloats(rng, rows), randomFloats(rng, rows)
		pushPortable(&s, v, want, bases, 0.05, wantForces)
		s.Push(v, got, bases, 0.05, gotForces)
		expectClose(t, "forces", wantForces, gotForces)
		expectClose(t, "pushed", want, got)
	}
}
