package spec_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/shortest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

var distances = []spec.Distance{spec.Euclidean, spec.Manhattan, spec.Chebyshev}

// plainDistance follows the definitions in big integers.
func plainDistance(a, b []int64, distance spec.Distance) int64 {
	var total, longest int64
	squares := new(big.Int)
	for d := range a {
		side := new(big.Int).Sub(big.NewInt(a[d]), big.NewInt(b[d]))
		side.Abs(side)
		total, longest = total+side.Int64(), max(longest, side.Int64())
		squares.Add(squares, side.Mul(side, side))
	}
	root := new(big.Int).Sqrt(squares)
	up := root.Int64() + int64(squares.Cmp(new(big.Int).Mul(root, root)))
	return map[spec.Distance]int64{spec.Euclidean: up, spec.Manhattan: total, spec.Chebyshev: longest}[distance]
}

func checkDistances(t *testing.T, points [][]int64, distance spec.Distance) {
	t.Helper()
	w, row := testkit.Must(spec.Points(points, distance)), make([]int64, len(points))
	var total int64
	for i, a := range points {
		w.Span(i, i, row[i:])
		for j := i; j < len(points); j++ {
			want := plainDistance(a, points[j], distance)
			if total += want; w.At(i, j) != want || w.At(j, i) != want || row[j] != want {
				t.Fatalf("%s from %v to %v: got %d and %d, want %d", distance, a, points[j], w.At(i, j), row[j], want)
			}
		}
	}
	if total > w.Total() {
		t.Fatalf("%s on %v: the weights sum to %d, above the total %d", distance, points, total, w.Total())
	}
}

func TestDistancesAreExactAtEveryScale(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 2000 {
		side, dimension := int64(1)<<rng.IntN(55), rng.IntN(5)
		corner := []int64{0, math.MinInt64, math.MaxInt64 - side}[rng.IntN(3)]
		points := make([][]int64, 1+rng.IntN(4))
		for i := range points {
			for range dimension {
				points[i] = append(points[i], corner+rng.Int64N(side+1))
			}
		}
		checkDistances(t, points, distances[rng.IntN(3)])
	}
}

// A float cannot tell these roots from an integer.
func TestEuclideanRoundsUpNextToPerfectSquares(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for power := 1; power <= 60; power++ {
		for _, r := range []int64{1<<power - 2, 1<<power - 1, 1 << power, 1<<power + 1, 1<<(power-1) + rng.Int64N(1<<power)} {
			checkDistances(t, [][]int64{{0, 0}, {r, 0}}, spec.Euclidean)
			checkDistances(t, [][]int64{{0, 0}, {r, 1}}, spec.Euclidean)
			// The squared length of (2m², 2m) is one short of (2m²+1)².
			m := r >> (power/2 + 2)
			checkDistances(t, [][]int64{{0, 0}, {2 * m * m, 2 * m}}, spec.Euclidean)
		}
	}
	checkDistances(t, [][]int64{{0}, {spec.MaxTotal}}, spec.Euclidean)
}

func TestBadPointsAreRefused(t *testing.T) {
	expectError(t, errorOf(spec.Points(nil, "cosine")), `"cosine"`)
	expectError(t, errorOf(spec.Points([][]int64{{0, 0}, {1}}, spec.Euclidean)), "point 1 has 1 coordinates")
	expectError(t, errorOf(spec.Points(make([][]int64, spec.MaxPoints+1), spec.Euclidean)), "1048577 points")
	for name, points := range map[string][][]int64{
		"a side that wraps":    {{math.MinInt64}, {math.MaxInt64}},
		"a side":               {{0}, {spec.MaxTotal + 1}},
		"the sides":            {{0, 0}, {spec.MaxTotal, 1}},
		"the pairs":            {{0}, {0}, {spec.MaxTotal/2 + 1}},
		"a product that wraps": {{0}, {0}, {0}, {0}, {0}, {0}, {0}, {0}, {spec.MaxTotal}},
	} {
		for _, distance := range distances {
			if _, err := spec.Points(points, distance); !errors.Is(err, spec.ErrOverflow) {
				t.Errorf("%s, %s: %v", name, distance, err)
			}
		}
	}
}

func TestSquaredDistancesAreExactAndNoMetric(t *testing.T) {
	weights, err := spec.Points([][]int64{{0, 0}, {1, -2}, {3, -4}}, spec.SquaredEuclidean)
	if err != nil || weights.At(0, 1) != 5 || weights.At(1, 2) != 8 || weights.At(2, 0) != 25 || weights.Total() < 38 {
		t.Fatalf("got %+v, %v", weights, err)
	}
	if weights.KnownMetric() || weights.CheckMetric(t.Context()) == nil {
		t.Error("they pass for a metric")
	}
	if closed, err := shortest.Paths(t.Context(), weights); err != nil || closed.At(0, 2) != 13 {
		t.Errorf("got the closure %+v, %v", closed, err)
	}
	for _, far := range []int64{1 << 30, 1 << 31, 1 << 32, 1 << 60} {
		if _, err := spec.Points([][]int64{{0, 0}, {far, far}}, spec.SquaredEuclidean); !errors.Is(err, spec.ErrOverflow) {
			t.Errorf("at %d: got %v", far, err)
		}
	}
}
