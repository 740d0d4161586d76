package graph

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/minsum/minsum/spec"
)

// resembles reports whether weights are like a graph's, and unlike distances in
// a few dimensions: some are negative, most are 0, or no few directions explain them. It reads only
// a sample.
func resembles(weights *spec.Weights) bool {
	if weights.Distance() != "" {
		return false
	}
	if weights.Signed() {
		return true
	}
	const sampled = 128 // enough to tell, in a millisecond
	rng := rand.New(rand.NewPCG(0, 0))
	objects := rng.Perm(weights.N())[:min(weights.N(), sampled)]
	matrix, zeros := make([][]float64, len(objects)), 0
	for s, i := range objects {
		for _, j := range objects {
			w := weights.At(i, j)
			if matrix[s] = append(matrix[s], float64(w)); w == 0 && i != j {
				zeros++
			}
		}
	}
	if sparse := 2*zeros > len(objects)*len(objects); sparse {
		return true
	}
	centre(matrix)
	// Random weights have about a quarter of their number, and distances 1 to 4.
	return stableRank(matrix, rng) >= min(5, 2+float64(len(objects))/16)
}

// centre makes every row and column of a symmetric matrix sum to 0.
func centre(matrix [][]float64) {
	means, count, mean := make([]float64, len(matrix)), float64(len(matrix)), 0.0
	for i, row := range matrix {
		means[i] = floats.Sum(row) / count
		mean += means[i] / count
	}
	for i, row := range matrix {
		for j := range row {
			row[j] += mean - means[i] - means[j]
		}
	}
}

// stableRank returns about the sum of the squared eigenvalues over the largest,
// by the power method.
func stableRank(matrix [][]float64, rng *rand.Rand) float64 {
	const iterations = 12
	x, y := make([]float64, len(matrix)), make([]float64, len(matrix))
	var total, largest float64
	for i, row := range matrix {
		x[i], total = rng.NormFloat64(), total+floats.Dot(row, row)
	}
	for range iterations {
		for i, row := range matrix {
			y[i] = floats.Dot(row, x)
		}
		if largest = floats.Dot(y, y); largest == 0 {
			return 0
		}
		floats.ScaleTo(x, 1/math.Sqrt(largest), y)
	}
	return total / largest
}
