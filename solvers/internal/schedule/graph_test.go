package schedule

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func cutProblem(n int, weight func(i, j int) int64) *spec.Instance {
	weights := testkit.Must(spec.Tabulate(n, weight))
	return testkit.Must(spec.New(weights, 2, spec.Uniform(n, weights.Total()+1), 0))
}

func randomCutProblem(n int, heaviest int64) *spec.Instance {
	rng := rand.New(rand.NewPCG(uint64(n), 0))
	return cutProblem(n, func(int, int) int64 { return rng.Int64N(2) * (1 + rng.Int64N(heaviest)) })
}

func isTriangular(c *spec.Certificate) bool {
	return slices.ContainsFunc(c.Proof, func(step spec.Step) bool { return step.Bound != nil && step.Bound.Triangular })
}

func TestGraphsAreProvedOptimalFromAPoorStart(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	when := func(edge bool) int64 {
		if edge {
			return 1
		}
		return 0
	}
	for name, in := range map[string]*spec.Instance{
		"unweighted":    randomCutProblem(50, 1),
		"heavy":         randomCutProblem(30, 1e9),
		"complete":      cutProblem(25, func(int, int) int64 { return 1 }),
		"an odd ring":   cutProblem(41, func(i, j int) int64 { return when(j-i == 1 || j-i == 40) }),
		"triangles":     cutProblem(30, func(i, j int) int64 { return 7 * when(i/3 == j/3) }),
		"mostly alone":  cutProblem(40, func(_, j int) int64 { return 1e6 * when(j < 5) }),
		"a cube":        cutProblem(32, func(i, j int) int64 { return when(bits.OnesCount(uint(i^j)) <= 2) }),
		"uneven":        cutProblem(30, func(int, int) int64 { return rng.Int64N(3) / 2 << rng.IntN(24) }),
		"a heavy spoke": cutProblem(30, func(_, j int) int64 { return rng.Int64N(3)/2 + 1e8*when(j == 1) }),
	} {
		c := prove(t.Context(), t, in, make([]int, in.N()), tree.Options{MaxProofBytes: 3e6})
		if c.LowerBound != c.Cost || !isTriangular(c) {
			t.Errorf("%s: got [%d, %d] in %d steps", name, c.LowerBound, c.Cost, len(c.Proof))
		}
	}
}

func TestSignedGraphsAreProvedOptimalByFixing(t *testing.T) {
	const side = 6
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 2))
		heaviest, dense := []int64{1, 100, 1e6}[seed%3], seed%4 == 3
		in := cutProblem(side*side, func(i, j int) int64 {
			if torus := j-i == 1 && j%side > 0 || j-i == side-1 && i%side == 0 || j-i == side || j-i == side*(side-1); !torus && !dense {
				return 0
			}
			return rng.Int64N(2*heaviest+1) - heaviest
		})
		if seed%2 == 0 { // links keep the objects in, in place of penalties
			var links []spec.Decision
			for i := range int32(in.N()) {
				links = append(links, spec.Decision{Relation: spec.In, I: i})
			}
			in = testkit.Must(testkit.Must(spec.New(in.Weights(), 2, spec.Uniform(in.N(), 0), 0)).With(spec.Rules{Links: links}))
		}
		c := prove(t.Context(), t, in, make([]int, in.N()), tree.Options{})
		fixes := slices.ContainsFunc(c.Proof, func(step spec.Step) bool { return len(step.Fixed) > 0 })
		if c.LowerBound != c.Cost || !isTriangular(c) || heaviest == 1e6 && !fixes {
			t.Errorf("seed %d: got [%d, %d] in %d steps, and fixing is %v", seed, c.LowerBound, c.Cost, len(c.Proof), fixes)
		}
	}
}

func TestOnlyAGraphWithoutOutliersIsTakenForMaxCut(t *testing.T) {
	graph, plane := randomCutProblem(30, 5).Weights(), testkit.Plane(rand.New(rand.NewPCG(1, 0)), 30, 2, 0)
	for name, in := range map[string]*spec.Instance{
		"cheap outliers": testkit.Must(spec.New(graph, 2, spec.Uniform(30, 15), 0)),
		"three clusters": testkit.Must(spec.New(graph, 3, spec.Uniform(30, 1000), 0)),
		"distances":      cutProblem(30, plane.Weight),
		"huge weights":   randomCutProblem(30, 1e13),
	} {
		if c := prove(t.Context(), t, in, searched(t, in), tree.Options{Gap: 0.5}); c.LowerBound == 0 || isTriangular(c) {
			t.Errorf("%s: the bound is %d", name, c.LowerBound)
		}
	}
}

func TestTheThreadCountDoesNotChangeAGraphsProof(t *testing.T) {
	in := randomCutProblem(80, 1e4)
	one := prove(t.Context(), t, in, make([]int, in.N()), tree.Options{Threads: 1})
	if all := prove(t.Context(), t, in, make([]int, in.N()), tree.Options{}); len(one.Proof) < 5 || !cmp.Equal(one, all) {
		t.Errorf("the certificates have %d and %d steps", len(one.Proof), len(all.Proof))
	}
}

func TestAGraphStoppedEarlyStillHasItsSemidefiniteBound(t *testing.T) {
	in := randomCutProblem(200, 1)
	start := searched(t, in)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopped := prove(ctx, t, in, start, tree.Options{Progress: func(int64, int64) { cancel() }})
	best := tree.Clustering{Labels: start, Cost: testkit.Must(in.Cost(start))}
	var allIn []spec.Decision
	for i := range int32(in.N()) {
		allIn = append(allIn, spec.Decision{Relation: spec.In, I: i})
	}
	result := testkit.Must(tree.Search(overdue{t.Context()}, tree.OfGraph(graph.Of(in.Weights()), allIn), best, tree.Options{Threads: 1, Obeys: in.Obeys}))
	late := &spec.Certificate{Instance: in.Hash(), Labels: result.Labels, Cost: result.Cost, LowerBound: result.Bound, Proof: result.Proof}
	if err := verify.Check(t.Context(), in, late); err != nil || !result.OutOfTime {
		t.Fatalf("out of time is %v, and the error %v", result.OutOfTime, err)
	}
	for _, c := range []*spec.Certificate{stopped, late} {
		if gap := spec.Gap(c.Cost, c.LowerBound); gap > 0.03 {
			t.Errorf("the gap is %g", gap)
		}
	}
}
