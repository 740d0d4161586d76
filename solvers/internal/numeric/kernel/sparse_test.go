package kernel

import (
	"math"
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

func TestAddThenPeakFindsTheLargestOpenMagnitude(t *testing.T) {
	const index = 1<<8 - 1
	rng := rand.New(rand.NewPCG(5, 5))
	for length := Width; length <= index; length += Width {
		x, got, masks := randomFloats(rng, length), randomFloats(rng, length), make([]int32, length)
		want, place := slices.Clone(got), 0
		for i := range masks {
			if sum := func(i int) float64 { return math.Abs(float64(want[i] - x[i])) }; i == 0 || rng.IntN(2) == 0 {
				if masks[i] = math.MaxInt32 &^ index; sum(i) > sum(place) {
					place = i
				}
			}
		}
		if twin, peak := addThenPeakPortable(want, -1, x, masks), AddThenPeak(got, -1, x, masks); peak != twin || int(peak&index) != place {
			t.Fatalf("the peaks are %x and %x, but the place is %x", twin, peak, place)
		}
		expectClose(t, "sum", want, got)
	}
}
