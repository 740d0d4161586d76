package papertest

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// shapes are metrics that stress different parts of the algorithms.
var shapes = []struct {
	name  string
	build func(rng *rand.Rand, n int) *spec.Weights
}{
	{"plane", func(rng *rand.Rand, n int) *spec.Weights { return testkit.Plane(rng, n, 1, 0).Weights() }},
	{"blobs", func(rng *rand.Rand, n int) *spec.Weights { return gaussian(rng, n, 4, 5) }},
	{"cloud", func(rng *rand.Rand, n int) *spec.Weights { return gaussian(rng, n, 12, 1) }},
	{"one-two", func(rng *rand.Rand, n int) *spec.Weights {
		return testkit.Must(spec.Formula(min(n, 2000), func(int, int) int64 { return 1 + rng.Int64N(2) }))
	}},
}

func gaussian(rng *rand.Rand, n, dimension, blobs int) *spec.Weights {
	points := make([][]int64, n)
	for i := range points {
		points[i] = make([]int64, dimension)
		for d := range points[i] {
			points[i][d] = int64(1e5 * rng.NormFloat64())
			if i >= blobs {
				points[i][d] = points[i][d]/3 + points[i%blobs][d]
			}
		}
	}
	return testkit.Must(spec.Points(points, spec.Euclidean))
}

// Benchmark times an algorithm and the check of its result on each shape of
// metric, with penalties that leave out many, some or none of the objects. The
// penalties take up to the given number of values, within 50% of their mean.
func Benchmark(b *testing.B, n, k, values int, solve func(context.Context, *spec.Instance) (*spec.Certificate, error)) {
	b.Helper()
	for _, shape := range shapes {
		for _, percent := range []int{40, 70, 100, 400} {
			b.Run(fmt.Sprintf("%s/penalty=%d%%", shape.name, percent), func(b *testing.B) {
				rng := Rand(uint64(n + percent))
				in := priced(rng, shape.build(rng, n), k, values, percent)
				for b.Loop() {
					c, err := solve(b.Context(), in)
					if err != nil {
						b.Fatal(err)
					}
					if err := verify.Check(b.Context(), in, c); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

// priced sets the mean penalty to a percentage of what a typical object would
// pay to join its n/k nearest neighbours.
func priced(rng *rand.Rand, weights *spec.Weights, k, values, percent int) *spec.Instance {
	const probes = 20
	n := weights.N()
	var total int64
	row := make([]int64, n)
	for range probes {
		weights.Span(rng.IntN(n), 0, row)
		slices.Sort(row)
		for _, weight := range row[:n/k] {
			total += weight
		}
	}
	mean := total * int64(percent) / (100 * probes)
	penalties := make([]int64, n)
	for i := range penalties {
		penalties[i] = mean/2 + mean*int64(1+rng.IntN(values))/int64(values+1)
	}
	return testkit.Must(spec.New(weights, k, penalties, 0))
}
