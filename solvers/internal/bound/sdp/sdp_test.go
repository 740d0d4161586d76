package sdp

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/bound/mesh"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/order"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// climbed returns an ascent after a few rounds, and a good clustering. Its
// cuts are on about that many cells, or on the groups if that is 0.
func climbed(t *testing.T, n, k, cells int, choices ...node.Choice) (*Ascent, *spec.Instance, *spec.Certificate) {
	t.Helper()
	rng := rand.New(rand.NewPCG(uint64(n), uint64(k)))
	in := testkit.Plane(rng, n, k, 0.2)
	labels, cost, err := local.Search(t.Context(), in, local.Options{})
	if err != nil {
		t.Fatal(err)
	}
	nd := testkit.Must(node.Root(context.Background(), in, order.ByCluster(context.Background(), in.Weights(), labels), false))
	p := Start(nd, labels, cost, 16, rng)
	if cells > 0 {
		m := mesh.New(context.Background(), nd, labels, cells, 2)
		p = Start(testkit.Must(nd.Sample(m.Centres, m.Masses(nd))), labels, cost, 16, rng).Spread(m, m)
	}
	if len(choices) > 0 {
		child, moved, err := nd.Apply(t.Context(), choices)
		if err != nil {
			t.Fatal(err)
		}
		nd, p = child, p.Carry(nd, child, moved)
	}
	a := New(nd, p, 2)
	rounds := 0
	a.Climb(t.Context(), rng, Round{Width: 0.2, Pull: 0.5, Steps: 15}, func(float64, *Round) bool {
		rounds++
		return rounds < 3
	})
	return a, in, &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost}
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	merged := []node.Choice{{Relation: spec.Together, G: 0, H: 1}, {Relation: spec.Apart, G: 2, H: 3}, {Relation: spec.Out, G: 4}}
	onGroups, _, _ := climbed(t, 40, 3, 0, merged...)
	onCells, _, _ := climbed(t, 150, 3, 40)
	t.Run("groups", func(t *testing.T) { checkGradient(t, onGroups) })
	t.Run("cells", func(t *testing.T) { checkGradient(t, onCells) })
}

func TestWatchedTilesGiveWhatAllDo(t *testing.T) {
	a, _, _ := climbed(t, 600, 30, 200)
	f, values := a.formula, a.formula.layout.values
	if !slices.ContainsFunc(f.cells.read, func(runs []node.Range) bool { return runs[0] != node.Range{End: f.board.Stride} }) {
		t.Fatal("every change is read")
	}
	for t := range f.cells.changes {
		f.cells.changes[t] = -1 // which would show, if it were left and read
	}
	got, want := make([]float32, len(values)), make([]float32, len(values))
	watched := f.evaluate(t.Context(), values, got, &a.smoothing)
	f.watched = nil
	if all := f.evaluate(t.Context(), values, want, &a.smoothing); math.Abs(watched-all) > 1e-5*all {
		t.Errorf("the value is %v, want %v", watched, all)
	}
	for at := range want {
		if math.Abs(float64(got[at]-want[at])) > 1e-3 {
			t.Fatalf("slope %d is %v, want %v", at, got[at], want[at])
		}
	}
}

func checkGradient(t *testing.T, a *Ascent) {
	t.Helper()
	if len(a.formula.layout.pricedCuts()) == 0 {
		t.Fatal("no cut has a price")
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for t := range a.formula.layout.pricesAt() {
		a.formula.layout.values[t] += 0.05 * float32(rng.NormFloat64()) // away from the peak, where all slopes are 0
	}
	gradient, moved := make([]float32, len(a.formula.layout.values)), make([]float32, len(a.formula.layout.values))
	a.formula.evaluate(t.Context(), a.formula.layout.values, gradient, &a.smoothing)
	for name, part := range map[string][2]int{"vectors": {0, a.formula.layout.originAt()}, "origin": {a.formula.layout.originAt(), a.formula.layout.pricesAt()}, "prices": {a.formula.layout.pricesAt(), len(gradient)}} {
		direction := make([]float32, len(gradient))
		copy(direction[part[0]:part[1]], gradient[part[0]:])
		want := math.Sqrt(float64(kernel.Dot(direction, direction)))
		at := func(step float64) float64 {
			kernel.Combine(moved, 1, a.formula.layout.values, float32(step/want), direction)
			return a.formula.evaluate(t.Context(), moved, nil, &a.smoothing)
		}
		if got := (at(0.002) - at(-0.002)) / 0.004; !(math.Abs(got-want) < 0.03*want) {
			t.Errorf("along the %s, the slope is %g, but the gradient says %g", name, got, want)
		}
	}
}

// The float estimate, the solver's integers and the checker are three
// implementations of one formula.
func TestCertifiedBoundIsTheEstimateAndAllTheCheckerAllows(t *testing.T) {
	for _, size := range [][3]int{{30, 1, 0}, {45, 3, 0}, {300, 4, 0}, {99, 1, 30}, {301, 4, 80}, {node.MaxDense + 5, 6, 100}} {
		a, in, c := climbed(t, size[0], size[1], size[2])
		estimate := a.Estimate(t.Context(), 1)
		value := testkit.Must(a.Certify(t.Context()))
		c.LowerBound, c.Proof = value.Bound(), []spec.Step{{Bound: value.Multipliers()}}
		if math.Abs(estimate-float64(c.LowerBound)) > 1e-4*float64(c.Cost) || c.LowerBound < c.Cost/2 {
			t.Errorf("%v: the estimate is %g, the bound %d and the cost %d", size, estimate, c.LowerBound, c.Cost)
		}
		if m := c.Proof[0].Bound; len(m.Cuts) == 0 || (len(m.Cells) > 0) != (size[2] > 0) {
			t.Errorf("%v: there are %d shapes of cuts and %d cells", size, len(m.Cuts), len(m.Cells))
		}
		if err := verify.Check(t.Context(), in, c); err != nil {
			t.Errorf("%v: %v", size, err)
		}
		if c.LowerBound++; verify.Check(t.Context(), in, c) == nil {
			t.Errorf("%v: the checker allows more than the solver claims", size)
		}
	}
}
