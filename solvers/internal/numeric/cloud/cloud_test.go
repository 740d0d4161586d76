package cloud

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

func TestRowsAreJustBelowTheWeights(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 0))
		distance := []spec.Distance{spec.Euclidean, spec.Manhattan, spec.Chebyshev, spec.SquaredEuclidean}[seed%4]
		points, dimension, side := make([][]int64, 1+rng.IntN(40)), 1+rng.IntN(1+rng.IntN(40)), int64(2)<<rng.IntN(40)
		if distance == spec.SquaredEuclidean {
			side = int64(2) << rng.IntN(22)
		}
		apart := side << rng.IntN(2) * rng.Int64N(2)
		if seed%8 == 0 {
			side = 100 // two tight clumps, which float32 may not both resolve
		}
		for i := range points {
			for range dimension {
				points[i] = append(points[i], 1<<50+rng.Int64N(side)+apart*int64(i%2))
			}
		}
		weights, objects := testkit.Must(spec.Points(points, distance)), rng.Perm(len(points))
		columns := New(weights).Columns(objects)
		row, from := make([]float32, columns.Stride()), rng.IntN(columns.Stride()/kernel.Width)*kernel.Width
		for i := range points {
			columns.Fill(row[from:], i, from, 0.5)
			for u := from; u < len(objects); u++ {
				got, want := 2*float64(row[u]), float64(weights.At(i, objects[u]))
				if got > want*(1+0x1p-24) || got < want*0.998 {
					t.Fatalf("seed %d: objects %d and %d are %v apart, not %v", seed, i, objects[u], want, got)
				}
			}
		}
	}
}

func TestCostIsExact(t *testing.T) {
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		points, dimension, side := make([][]int64, 1+rng.IntN(1400)), rng.IntN(5), int64(2)<<rng.IntN(26)
		labels := make([]int, len(points))
		for i := range points {
			for range dimension {
				points[i] = append(points[i], 1<<55+rng.Int64N(side))
			}
			labels[i] = max(rng.IntN(10)-8, 0) - rng.IntN(10)/9
		}
		in := testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Euclidean)), 2, spec.Uniform(len(points), 7), 0))
		if got, err := Cost(in, labels, 2); err != nil || got != testkit.Must(in.Cost(labels)) {
			t.Fatalf("seed %d: got %d and %v", seed, got, err)
		}
	}
}
