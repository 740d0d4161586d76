package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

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

func TestScanFindsThePeakWithoutEachRow(t *testing.T) {
	const index = 1<<8 - 1
	rng := rand.New(rand.NewPCG(11, 11))
	for length := Width; length <= index; length += Width {
		matrix, masks, got := make([]float32, 9*length), make([]int32, length), randomFloats(rng, length)
		for i := range matrix {
			// Whole numbers add up alike in any order.
			matrix[i], masks[i%length] = float32(rng.IntN(200)-100), rng.Int32N(2)*(math.MaxInt32&^index)
		}
		var e Exchange
		used := 1 + length/Width%Places
		for place := range used {
			e.Starts[place], e.Factors[place] = rng.Int32N(8*int32(length)), float32(1-2*rng.IntN(2))
		}
		e.Scan(matrix, got, masks)
		for without, peak := range e.Peaks {
			sum := make([]float32, length)
			for place := range used {
				if place != without {
					combinePortable(sum, 1, sum, e.Factors[place], matrix[e.Starts[place]:])
				}
			}
			if want := addThenPeakPortable(sum, 0, sum, masks); peak != want && (without < used || without == Places) {
				t.Fatalf("without row %d the peak is %x, not %x", without, peak, want)
			}
			if without == Places {
				expectClose(t, "sum", sum, got)
			}
		}
	}
}
