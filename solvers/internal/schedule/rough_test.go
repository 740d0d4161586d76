package schedule

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// clumps returns points round three centres, on a grid of that step, with a few strays.
func clumps(n, dimension int, side, step int64, distance spec.Distance) *spec.Weights {
	rng, points := rand.New(rand.NewPCG(1, 0)), make([][]int64, n)
	for i := range points {
		for d := range dimension {
			x := float64(side) * (float64((i+d)%3) + rng.NormFloat64()*(0.15+float64(i%40/39)))
			points[i] = append(points[i], int64(x)/step*step)
		}
	}
	return testkit.Must(spec.Points(points, distance))
}

// tilted stretches points of the plane, and lays them in four dimensions.
func tilted(plane *spec.Weights, stretch int64) *spec.Weights {
	points := make([][]int64, plane.N())
	for i := range points {
		x, y := stretch*plane.Point(i)[0], stretch*plane.Point(i)[1]
		points[i] = []int64{x, y, x + y, x - y}
	}
	return testkit.Must(spec.Points(points, spec.Euclidean))
}

// The bounds are worked out in floats. Each must pass the checker, and lose
// little to its margin.
func TestRoughBoundsAreAcceptedAndTight(t *testing.T) {
	const n, k = 900, 3
	plane := clumps(n, 2, 1e6, 1, spec.Euclidean)
	for name, test := range map[string]struct {
		weights *spec.Weights
		plan    plan
		gap     float64
	}{
		"objects":       {clumps(n, 5, 1e9, 1, spec.Euclidean), plan{rank: 16}, 0.03},
		"squares":       {clumps(n, 2, 1e3, 1, spec.SquaredEuclidean), plan{rank: 16}, 0.03},
		"a matrix":      {testkit.Must(spec.Tabulate(n, plane.At)), plan{rank: 16}, 0.03},
		"a high rank":   {plane, plan{rank: 144, plain: true}, 0.05},
		"repeats":       {clumps(n, 4, 1e6, 7e5, spec.Euclidean), plan{rank: 16, distinct: true}, 0.03},
		"a line":        {clumps(n, 1, 1e6, 1, spec.Euclidean), plan{rank: 16, blended: true, groups: 150}, 0.05},
		"the plane":     {plane, plan{rank: 16, blended: true, groups: 500}, 0.08},
		"small numbers": {clumps(n, 2, 300, 1, spec.Euclidean), plan{rank: 16, blended: true, groups: 300}, 0.2},
		"wide boxes":    {clumps(n, 2, 1e8, 1, spec.Euclidean), plan{rank: 16, blended: true, groups: 100}, 0.7},
		"space":         {clumps(n, 3, 1e6, 1, spec.Euclidean), plan{rank: 16, blended: true, groups: 700}, 0.3},
		"no lattice":    {tilted(plane, 1), plan{rank: 16, blended: true, groups: 500}, 0.2},
		"out of reach":  {tilted(plane, 100), plan{rank: 16, blended: true, groups: 300}, 0.5},
	} {
		t.Run(name, func(t *testing.T) {
			penalties := spec.Uniform(n, test.weights.At(0, 1)*n/k/2)
			penalties[7]++
			in := testkit.Must(spec.New(test.weights, k, penalties, 0))
			labels, cost, _ := local.Search(t.Context(), in, local.Options{})
			test.plan.rough, test.plan.n, test.plan.k = true, n, k
			c, _, err := proveBy(t.Context(), test.plan, in, labels, tree.Options{Gap: test.gap})
			if err != nil {
				t.Fatal(err)
			}
			if err := verify.Check(t.Context(), in, c); err != nil || spec.Gap(cost, c.LowerBound) > test.gap {
				t.Fatalf("the gap is %v, and the error %v", spec.Gap(cost, c.LowerBound), err)
			}
			step := c.Proof[0]
			if got, want := fmt.Sprint(step.Landmarks != nil, step.Bound.Triangular), fmt.Sprint(test.plan.distinct || test.plan.blended, test.plan.rank > spec.MaxRank); got != want {
				t.Errorf("landmarks and triangular vectors: %s, want %s", got, want)
			}
			if c.LowerBound += int64(float64(cost) * test.gap / 10); verify.Check(t.Context(), in, c) == nil {
				t.Error("the multipliers prove much more than was claimed")
			}
		})
	}
}
