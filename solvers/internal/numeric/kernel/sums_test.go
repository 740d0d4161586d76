package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomUnits(rng *rand.Rand, count int) []float32 {
	units := randomFloats(rng, count*Length)
	Normalise(units, units, make([]float32, count))
	return units
}

// randomSums returns rows of those sizes, in both forms.
func randomSums(rng *rand.Rand, columns int, sizes []int) (sums *Sums, twin *Sparse) {
	sums, twin = &Sums{}, &Sparse{}
	sums.Reset(columns)
	for _, size := range sizes {
		terms := make([]uint16, size)
		for t := range terms {
			terms[t] = uint16(rng.IntN(2 * columns))
			twin.Add(int32(terms[t]/2), 1-2*float32(terms[t]%2))
		}
		AddSum(sums, terms)
		twin.EndRow()
	}
	return sums, twin
}

func TestSumsPushAsASparseMatrixDoes(t *testing.T) {
	const stiffness, reach = 0.04, 4
	rng := rand.New(rand.NewPCG(10, 10))
	for trial := range 100 {
		columns, sizes := [...]int{7, 30, MostSummed}[trial%3], make([]int, rng.IntN(40))
		bases := make([]float32, len(sizes))
		for i := range sizes {
			if sizes[i], bases[i] = 3+2*rng.IntN(3), rng.Float32()*reach/8; trial%10 == 0 {
				sizes[i]++
			}
		}
		sums, twin := randomSums(rng, columns, sizes)
		v, want := randomUnits(rng, columns), randomFloats(rng, columns*Length)
		got, rough := slices.Clone(want), slices.Clone(want)
		wantForces, gotForces := make([]float32, len(sizes)), make([]float32, len(sizes))
		pushPortable(twin, v, want, bases, stiffness, wantForces)
		sums.PushRoughly(v, rough, bases, stiffness, reach, gotForces)
		for i, entry := range slices.Concat(rough, gotForces) {
			exact := want[min(i, len(want)-1)]
			if i >= len(want) {
				exact = wantForces[i-len(want)]
			}
			if !(math.Abs(float64(entry-exact)) < 5e-4*reach) {
				t.Fatalf("trial %d: entry %d is roughly %g, not %g", trial, i, entry, exact)
			}
		}
		sums.Push(v, got, bases, stiffness, gotForces)
		expectClose(t, "pushed", want, got)
		expectClose(t, "forces", wantForces, gotForces)
	}
}
