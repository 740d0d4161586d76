package exact_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/exact"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/plan"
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

// The bounds are worked out in floats. Each must pass the checker, and lose
// little to its margin.
func TestRoughBoundsAreAcceptedAndTight(t *testing.T) {
	const n, k = 900, 3
	plane := clumps(n, 2, 1e6, 1, spec.Euclidean)
	for name, test := range map[string]struct {
		weights *spec.Weights
		plan    plan.Plan
		gap     float64
	}{
		"objects":       {clumps(n, 5, 1e9, 1, spec.Euclidean), plan.Plan{Rank: 16}, 0.03},
		"squares":       {clumps(n, 2, 1e3, 1, spec.SquaredEuclidean), plan.Plan{Rank: 16}, 0.03},
		"a matrix":      {testkit.Must(spec.Tabulate(n, plane.At)), plan.Plan{Rank: 16}, 0.03},
		"a high rank":   {plane, plan.Plan{Rank: 144, Plain: true}, 0.05},
		"repeats":       {clumps(n, 4, 1e6, 7e5, spec.Euclidean), plan.Plan{Rank: 16, Distinct: true}, 0.03},
		"a line":        {clumps(n, 1, 1e6, 1, spec.Euclidean), plan.Plan{Rank: 16, Blended: true, Groups: 150}, 0.05},
		"the plane":     {plane, plan.Plan{Rank: 16, Blended: true, Groups: 500}, 0.08},
		"small numbers": {clumps(n, 2, 300, 1, spec.Euclidean), plan.Plan{Rank: 16, Blended: true, Groups: 300}, 0.2},
		"wide boxes":    {clumps(n, 2, 1e8, 1, spec.Euclidean), plan.Plan{Rank: 16, Blended: true, Groups: 100}, 0.7},
		"space":         {clumps(n, 3, 1e6, 1, spec.Euclidean), plan.Plan{Rank: 16, Blended: true, Groups: 700}, 0.3},
	} {
		t.Run(name, func(t *testing.T) {
			penalties := spec.Uniform(n, test.weights.At(0, 1)*n/k/2)
			penalties[7]++
			in := testkit.Must(spec.New(test.weights, k, penalties, 0))
			labels, cost, _ := local.Search(t.Context(), in, local.Options{Starts: 1})
			c := &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost}
			c.LowerBound, c.Proof = exact.Large(t.Context(), budget.Deadline{}, in, labels, cost, test.plan, exact.Options{Gap: test.gap})
			if err := verify.Check(t.Context(), in, c); err != nil || spec.Gap(cost, c.LowerBound) > test.gap {
				t.Fatalf("the gap is %v, and the error %v", spec.Gap(cost, c.LowerBound), err)
			}
			step := c.Proof[0]
			if got, want := fmt.Sprint(step.Landmarks != nil, step.Bound.Triangular), fmt.Sprint(test.plan.Distinct || test.plan.Blended, test.plan.Rank > spec.MaxRank); got != want {
				t.Errorf("landmarks and triangular vectors: %s, want %s", got, want)
			}
			if c.LowerBound += int64(float64(cost) * test.gap / 10); verify.Check(t.Context(), in, c) == nil {
				t.Error("the multipliers prove much more than was claimed")
			}
		})
	}
}
