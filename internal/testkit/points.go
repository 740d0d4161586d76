package testkit

import (
	"math"
	"math/rand/v2"
)

// OnSphere returns the whole points nearest to random ones of a sphere.
func OnSphere(rng *rand.Rand, n int, radius int64) [][]int64 {
	points := make([][]int64, n)
	for i := range points {
		height := 2*rng.Float64() - 1
		sine, cosine := math.Sincos(2 * math.Pi * rng.Float64())
		reach := math.Sqrt(1 - height*height)
		for _, x := range []float64{reach * cosine, reach * sine, height} {
			points[i] = append(points[i], int64(math.Round(x*float64(radius))))
		}
	}
	return points
}

// WithGaps returns points for spec.Gapped. Every third column holds a category,
// and about one cell in twelve is a gap.
func WithGaps(rng *rand.Rand, n, dimension int, widest int64) [][]int64 {
	points := make([][]int64, n)
	for i := range points {
		for d := range dimension {
			x := rng.Int64N(widest + 1)
			if rng.IntN(12) == 0 {
				x = -1 - x
			} else if d%3 == 2 {
				x = widest * rng.Int64N(4)
			}
			points[i] = append(points[i], x)
		}
	}
	return points
}
