package solvers_test

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func largeGap(ctx context.Context, t *testing.T, in *spec.Instance, o solvers.Options) (*spec.Certificate, float64) {
	t.Helper()
	c, err := solvers.Solve(ctx, in, o)
	if err != nil {
		t.Fatal(err)
	}
	if err := verify.Check(t.Context(), in, c); err != nil {
		t.Fatal(err)
	}
	return c, spec.Gap(c.Cost, c.LowerBound)
}

func cube(n, dimension int, side int64) *spec.Weights {
	rng, points := rand.New(rand.NewPCG(1, 0)), make([][]int64, n)
	for i := range points {
		for range dimension {
			points[i] = append(points[i], rng.Int64N(side)*1000)
		}
	}
	return testkit.Must(spec.Points(points, spec.Euclidean))
}

func TestLargeInstanceGetsABoundHoweverLateItsAim(t *testing.T) {
	in := testkit.Plane(rand.New(rand.NewPCG(1, 0)), 8300, 3, 0.05)
	if _, gap := largeGap(t.Context(), t, in, solvers.Options{Aim: time.Unix(1, 0)}); gap > 0.2 {
		t.Errorf("the gap is %v", gap)
	}
	if c, gap := largeGap(t.Context(), t, in, solvers.Options{Algorithm: solvers.Local}); gap > 0.35 || len(c.Proof[0].Bound.Radii) == 0 {
		t.Errorf("by neighbours, the gap is %v", gap)
	}
}

func TestRepeatedRowsBecomeLandmarks(t *testing.T) {
	in := testkit.Must(spec.New(cube(9000, 4, 2), 2, spec.Uniform(9000, 1e7), 0))
	if c, gap := largeGap(t.Context(), t, in, solvers.Options{Gap: 0.01}); gap > 0.01 || len(c.Proof[0].Landmarks.Points) != 16*4 {
		t.Errorf("the gap is %v", gap)
	}
}

func TestFewWidePointsAreSolvedAsTheirMatrix(t *testing.T) {
	points := make([][]int64, 200)
	for i := range points {
		points[i] = slices.Repeat([]int64{int64(i%2*100 + i%3)}, 31_000)
	}
	in := testkit.Must(spec.New(testkit.Must(spec.Points(points, spec.Manhattan)), 6, spec.Uniform(len(points), 1e9), 0))
	if c, gap := largeGap(t.Context(), t, in, solvers.Options{}); gap != 0 || c.Cost != 0 {
		t.Errorf("the gap is %v, and the cost %d", gap, c.Cost)
	}
}

// In many dimensions all clusters ask nearly the same, so one could draw every object.
func TestAnEndedLargeSearchKeepsItsClustersLevel(t *testing.T) {
	const n, k = 9000, 10
	in := testkit.Must(spec.New(cube(n, 30, 100), k, spec.Uniform(n, 1e12), 0))
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	c, _ := largeGap(ctx, t, in, solvers.Options{})
	dealt := make([]int, n)
	for i := range dealt {
		dealt[i] = i % k
	}
	if plain := testkit.Must(in.Cost(dealt)); c.Cost > plain {
		t.Errorf("it costs %d, and dealing the objects out costs %d", c.Cost, plain)
	}
}

func TestForecastIsOnlyForLargeInstances(t *testing.T) {
	if f := solvers.Foresee(cube(500, 2, 1000), 3, 0); f != (solvers.Forecast{}) {
		t.Errorf("a small instance has %+v", f)
	}
	if f := solvers.Foresee(cube(9000, 5, 1000), 3, 0); f.Confirm <= 0 || f.FirstBound <= f.Confirm || f.Useful <= f.FirstBound {
		t.Errorf("a large instance has %+v", f)
	}
}
