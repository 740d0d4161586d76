package maxcut

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func randomGraph(rng *rand.Rand, n int, heaviest int64) *spec.Instance {
	density := 0.2 + 0.8*rng.Float64()
	weights := testkit.Must(spec.Tabulate(n, func(int, int) int64 {
		if rng.Float64() > density {
			return 0
		}
		return 1 + rng.Int64N(heaviest)
	}))
	return testkit.Must(spec.New(weights, 2, spec.Uniform(n, weights.Total()+1), 0))
}

// contracted makes random decisions, and returns them with the node and a point
// whose cuts have been carried through them all.
func contracted(t *testing.T, rng *rand.Rand, in *spec.Instance, decisions int) (*Node, *primal, []spec.Decision) {
	t.Helper()
	nd, from := Root(graph.New(in.Weights())), &Point{vectors: randomVectors(in.N(), lowRank<<rng.IntN(2), rng)}
	for path := []spec.Decision(nil); ; {
		p := newPrimal(nd.contraction(), from, new(workspace))
		for range 2 {
			newSeparator(p).separate(p, rng)
			p.descend(t.Context(), stage{stiffness: fullStiffness, centring: fullCentring, updates: 2, steps: 5})
		}
		if len(path) == decisions {
			return nd, p, path
		}
		two, child := rng.Perm(p.count)[:2], rng.IntN(2)
		b := Rest{node: nd, point: &Point{vectors: p.vectors, cuts: p.cuts}, branch: &pair{kept: int32(slices.Min(two)), merged: int32(slices.Max(two))}}
		path = append(path, [...]spec.Decision{*b.Branch(), b.Branch().Opposite()}[child])
		nd, from = b.Child(child)
	}
}

func TestAContractionCostsWhatItsClusteringsDo(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := randomGraph(rng, 1+rng.IntN(20), 100)
		nd, p, path := contracted(t, rng, in, rng.IntN(in.N()))
		sides, cost := p.hyperplane(rng)
		labels := nd.labels(sides)
		if want := testkit.Must(in.Cost(labels)); cost != want {
			t.Fatalf("seed %d: the cost is %d, not %d", seed, cost, want)
		}
		for _, d := range path {
			if (labels[d.I] == labels[d.J]) != (d.Relation == spec.Together) {
				t.Fatalf("seed %d: %v break %q", seed, labels, d)
			}
		}
	}
}

// accepts reports whether the checker takes the multipliers to prove the bound,
// on the node that the path leads to.
func accepts(t *testing.T, in *spec.Instance, path []spec.Decision, m *spec.Multipliers, bound int64) bool {
	t.Helper()
	// Any other leaf of the tree would fail, so this one must come first.
	steps := make([]spec.Step, len(path)+1)
	for i := range int32(in.N()) {
		steps[0].Dominated = append(steps[0].Dominated, spec.Decision{Relation: spec.In, I: i})
	}
	for depth := range path {
		steps[depth].Branch = &path[depth]
	}
	steps[len(path)].Bound = m
	labels := slices.Repeat([]int{spec.Outlier}, in.N())
	c := &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: testkit.Must(in.Cost(labels)), LowerBound: bound, Proof: steps}
	err := verify.Check(t.Context(), in, c)
	rejection, rejected := errors.AsType[*verify.Rejection](err)
	if rejected && rejection.Rule != "tree" && rejection.Rule != "bound" {
		t.Fatal(err)
	}
	return !rejected || rejection.Rule == "tree"
}

// The solver values multipliers on the contraction, and the checker on groups.
func TestTheBoundIsAllThatTheCheckerAllows(t *testing.T) {
	withCuts := 0
	for seed := range uint64(150) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := randomGraph(rng, 2+rng.IntN(40), 1<<rng.IntN(30))
		nd, p, path := contracted(t, rng, in, rng.IntN(min(in.N(), 12)))
		var r *rounded
		for lift := 1e-3 * p.unit; r == nil; lift *= 2 {
			r = p.certify(nd, p.slack(), lift, lift)
		}
		withCuts += min(len(r.cuts), 1)
		if m := nd.multipliers(r); r.bound > 0 && !accepts(t, in, path, m, r.bound) || accepts(t, in, path, m, r.bound+1) {
			t.Fatalf("seed %d: the checker does not find the bound %d after %v", seed, r.bound, path)
		}
	}
	if withCuts < 75 {
		t.Errorf("only %d trials have cuts", withCuts)
	}
}

func TestGradientMatchesFiniteDifferences(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	_, p, _ := contracted(t, rng, randomGraph(rng, 40, 10), 3)
	p.centring = 0.5
	at := randomVectors(p.count, p.rank, rng)
	kernel.Combine(at, 0.05, at, 1, p.variables)
	gradient, moved, scratch := make([]float32, len(at)), make([]float32, len(at)), make([]float32, len(at))
	if p.evaluate(at, gradient); slices.Max(p.forces) == 0 {
		t.Fatal("no cut pushes")
	}
	want := math.Sqrt(float64(kernel.Dot(gradient, gradient)))
	along := func(step float64) float64 {
		kernel.Combine(moved, 1, at, float32(step/want), gradient)
		return p.evaluate(moved, scratch)
	}
	if got := (along(0.02) - along(-0.02)) / 0.04; !(math.Abs(got-want) < 0.01*want) {
		t.Errorf("the slope is %g, but the gradient says %g", got, want)
	}
}

func TestEveryCutFoundIsViolatedAndNew(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 3))
	_, p, _ := contracted(t, rng, randomGraph(rng, 50, 1), 2)
	newSeparator(p).separate(p, rng)
	seen, sizes := map[cut]bool{}, map[uint16]bool{}
	for _, c := range p.cuts {
		sum := make([]float32, p.rank)
		for _, l := range c.members() {
			kernel.Combine(sum, 1, sum, l.sign(), p.vector(int(l.vertex())))
		}
		if square := kernel.Dot(sum, sum); seen[c.cut] || c.price == 0 && square >= 1 {
			t.Fatalf("%v is repeated, or has the square %g", c, square)
		}
		seen[c.cut], sizes[c.size] = true, true
	}
	if !sizes[3] || !sizes[5] || !sizes[7] {
		t.Errorf("the sizes are %v", sizes)
	}
}
