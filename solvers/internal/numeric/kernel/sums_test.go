package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomUnits(rng *rand.Rand, count, length int) []float32 {
	units := randomFloats(rng, count*length)
	Normalise(units, units, make([]float32, count))
	return units
}

// randomSums returns rows of those sizes, and their terms.
func randomSums(rng *rand.Rand, columns, length int, sizes []int) (sums *Sums, rows [][]uint16) {
	sums = &Sums{}
	sums.Reset(columns, length)
	for _, size := range sizes {
		terms := make([]uint16, size)
		for t := range terms {
			terms[t] = uint16(rng.IntN(2 * columns))
		}
		AddSum(sums, terms)
		rows = append(rows, terms)
	}
	return sums, rows
}

func pushNaively(terms []uint16, length int, v, out []float32, base, stiffness float32) (force float32) {
	sum := make([]float32, length)
	for _, term := range terms {
		combinePortable(sum, 1, sum, 1-2*float32(term%2), v[int(term/2)*length:])
	}
	force = max(0, base-stiffness*dotPortable(sum, sum))
	for _, term := range terms {
		row := out[int(term/2)*length:][:length]
		combinePortable(row, 1, row, -force*(1-2*float32(term%2)), sum)
	}
	return force
}

func TestSumsPushAsDefined(t *testing.T) {
	const stiffness, reach = 0.1, 4
	rng := rand.New(rand.NewPCG(10, 10))
	for trial := range 60 {
		columns, length, sizes := [...]int{7, 30, MostSummed}[trial%3], Length*(1+rng.IntN(2)), make([]int, rng.IntN(40))
		bases := make([]float32, len(sizes))
		for i := range sizes {
			if sizes[i], bases[i] = 3+2*rng.IntN(3), rng.Float32()*0.3; trial%10 == 0 {
				sizes[i]--
			}
		}
		sums, rows := randomSums(rng, columns, length, sizes)
		// Each result is the pushed matrix, and then the forces.
		v, end := randomUnits(rng, columns, length), columns*length
		want := randomFloats(rng, end+len(rows))
		got, rough := slices.Clone(want), slices.Clone(want)
		for i, terms := range rows {
			want[end+i] = pushNaively(terms, length, v, want, bases[i], stiffness)
		}
		sums.PushRoughly(v, rough[:end], bases, stiffness, reach, rough[end:])
		for i, entry := range rough {
			if !(math.Abs(float64(entry-want[i])) < 5e-4*reach) {
				t.Fatalf("trial %d: entry %d is roughly %g, not %g", trial, i, entry, want[i])
			}
		}
		sums.Push(v, got[:end], bases, stiffness, got[end:])
		expectClose(t, "pushed", want, got)
	}
}
