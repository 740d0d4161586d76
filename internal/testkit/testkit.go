// Package testkit holds what the tests of many packages need: small random
// instances, their optimum by enumeration, and the optional public data sets.
package testkit

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/minsum/minsum/spec"
)

// Shared returns the path of a file in the folder "shared" beside the
// checkout, and skips the test if the file is not there.
func Shared(tb testing.TB, name string) string {
	tb.Helper()
	_, source, _, _ := runtime.Caller(0)
	path := filepath.Join(filepath.Dir(source), "..", "..", "..", "shared", filepath.FromSlash(name))
	if _, err := os.Stat(path); err != nil {
		tb.Skipf("the public data set %s is not in ../shared", name)
	}
	return path
}

// EachClustering calls visit with every clustering that obeys the rules, and its cost, with clusters
// numbered in order of first appearance. It reuses the labels.
func EachClustering(in *spec.Instance, visit func(labels []int, cost int64)) {
	labels := make([]int, in.N())
	var place func(i, used int, cost int64)
	place = func(i, used int, cost int64) {
		if i == in.N() {
			if in.Obeys(labels) == nil {
				visit(labels, cost)
			}
			return
		}
		labels[i] = spec.Outlier
		place(i+1, used, cost+in.Penalty(i))
		for cluster := range min(used+1, in.K()) {
			labels[i] = cluster
			joined := cost
			for j, label := range labels[:i] {
				if label == cluster {
					joined += in.Weight(i, j)
				}
			}
			place(i+1, max(used, cluster+1), joined)
		}
	}
	place(0, 0, 0)
}

// Optimum returns the least cost and a clustering that has it, by enumeration.
// If nothing obeys the rules, they are the largest int64 and nil.
func Optimum(in *spec.Instance) (cost int64, labels []int) {
	cost = math.MaxInt64
	EachClustering(in, func(candidate []int, candidateCost int64) {
		if candidateCost < cost {
			cost, labels = candidateCost, slices.Clone(candidate)
		}
	})
	return cost, labels
}

// Random returns an instance of a random kind: points or free weights, with
// many ties or with huge values, and with equal or unequal penalties.
func Random(rng *rand.Rand, n, k int) *spec.Instance {
	largest := []int64{2, 10, 1000, 1_000_000, spec.MaxTotal / int64(4*n*n+4)}[rng.IntN(5)]
	var weights *spec.Weights
	if rng.IntN(2) == 0 {
		weights = Must(spec.Formula(n, func(int, int) int64 { return rng.Int64N(largest + 1) }))
	} else {
		distance := []spec.Distance{spec.Euclidean, spec.Manhattan, spec.Chebyshev}[rng.IntN(3)]
		weights = Must(spec.Points(square(rng, n, largest), distance))
	}
	highest := largest*int64(1+n/k)/2 + 1
	penalties := spec.Uniform(n, rng.Int64N(highest+1))
	if rng.IntN(2) == 0 {
		for i := range penalties {
			penalties[i] = rng.Int64N(highest + 1)
		}
	}
	return Must(spec.New(weights, k, penalties, 0))
}

// Plane returns uniform points in a square, with one penalty for all that
// leaves out roughly the given share of them.
func Plane(rng *rand.Rand, n, k int, share float64) *spec.Instance {
	const side = 1_000_000
	// On the rim of a disc, the mean distance to its points is 1.13 radii.
	kept := (1 - share) / float64(k)
	penalty := 1.13 * side * math.Sqrt(kept/math.Pi) * kept * float64(n)
	return Must(spec.New(Must(spec.Points(square(rng, n, side), spec.Euclidean)), k, spec.Uniform(n, int64(penalty)), 0))
}

func square(rng *rand.Rand, n int, side int64) [][]int64 {
	points := make([][]int64, n)
	for i := range points {
		points[i] = []int64{rng.Int64N(side + 1), rng.Int64N(side + 1)}
	}
	return points
}

// Must returns value, and panics if a test's own set-up has failed.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
