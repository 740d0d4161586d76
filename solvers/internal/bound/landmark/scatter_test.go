package landmark

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/numeric/cloud"
	"github.com/minsum/minsum/spec"
)

func TestMixMatchesAGeneralSolver(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 200 {
		dimension, count := 1+rng.IntN(MostDimensions), 1+rng.IntN(candidates)
		offsets, prices, shares := make([]float32, count*dimension), make([]float32, count), make([]float32, count)
		rows, costs := mat.NewDense(dimension+1, count+2*dimension, nil), slices.Repeat([]float64{1}, count+2*dimension)
		for c := range count {
			prices[c] = rng.Float32()
			costs[c] = float64(prices[c])
			rows.Set(dimension, c, 1)
			for d := range dimension {
				offsets[c*dimension+d] = 2*rng.Float32() - 1
				rows.Set(d, c, float64(offsets[c*dimension+d]))
				rows.Set(d, count+2*d, 1)
				rows.Set(d, count+2*d+1, -1)
			}
		}
		want, _, err := lp.Simplex(costs, rows, append(make([]float64, dimension), 1), 1e-10, nil)
		if err != nil {
			t.Fatal(err)
		}
		got, reached, mean := newMixer(dimension).mix(shares, offsets, prices), 0.0, make([]float64, dimension)
		for c, share := range shares {
			reached += float64(share * prices[c])
			for d := range mean {
				mean[d] += float64(share * offsets[c*dimension+d])
			}
		}
		for _, x := range mean {
			reached += math.Abs(x)
		}
		if math.Abs(float64(got)-want) > 1e-3 || math.Abs(reached-want) > 1e-3 {
			t.Fatalf("%d candidates in %d dimensions: got %v, with shares worth %v, want %v", count, dimension, got, reached, want)
		}
	}
}

// cube returns random points in five dimensions.
func cube(n int, side int64) *spec.Instance {
	rng, points := rand.New(rand.NewPCG(1, 0)), make([][]int64, n)
	for i := range points {
		for range 5 {
			points[i] = append(points[i], rng.Int64N(side))
		}
	}
	return testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Euclidean)), 1, spec.Uniform(n, 1), 0))
}

func TestNearestMatchesSorting(t *testing.T) {
	const n, radius = 300, 550
	columns, b := cloud.New(cube(n, 1000).Weights()).Columns(rand.New(rand.NewPCG(1, 0)).Perm(n)), blender{}
	for i := range n {
		b.findNearest(columns, i, 9, radius, func(a int) bool { return a%3 > 0 })
		want := []candidate{}
		for a, away := range b.row[:n] {
			if a%3 > 0 && away < radius {
				want = append(want, candidate{int32(a), away})
			}
		}
		slices.SortStableFunc(want, func(a, b candidate) int { return int(a.away - b.away) })
		if want = want[:min(len(want), 9)]; !slices.Equal(b.near, want) {
			t.Fatalf("object %d: got %v, want %v", i, b.near, want)
		}
	}
}

func TestScatteredLandmarksKeepToTheirCountOnAnyThreads(t *testing.T) {
	in, labels := cube(3000, 1e6), make([]int, 3000)
	alone := Blended(t.Context(), in, labels, 800, 1)
	testkit.Equal(t, "the landmarks", len(alone.points), 800)
	if !reflect.DeepEqual(alone.Lists, Blended(t.Context(), in, labels, 800, 3).Lists) {
		t.Error("the threads change the blends")
	}
}

func TestSampleHasTheWeightsOfItsLandmarks(t *testing.T) {
	set := Blended(t.Context(), cube(3000, 1e6), make([]int, 3000), 800, 1)
	nd, kept, row := testkit.Must(set.Node(t.Context(), 1, 1)), []int{5, 700, 90}, make([]float32, 800)
	sample := testkit.Must(nd.Sample(kept, []float32{1, 1, 1}))
	nd.Row(row, 90, 0, 1)
	testkit.Equal(t, "a weight", sample.Weight(2, 1), int64(row[700]))
}
