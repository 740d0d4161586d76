package graph

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestGraphsAreToldFromDistances(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{30, 100, 500} {
		points := testkit.Plane(rng, n, 4, 0.1).Weights()
		for name, c := range map[string]struct {
			weight func(i, j int) int64
			want   bool
		}{
			"sparse":        {func(int, int) int64 { return rng.Int64N(20) / 19 }, true},
			"half the arcs": {func(int, int) int64 { return rng.Int64N(2) }, true},
			"nearly all":    {func(int, int) int64 { return min(rng.Int64N(20), 1) }, true},
			"a metric":      {func(int, int) int64 { return 100 + rng.Int64N(100) }, true},
			"a plane":       {points.At, false},
			"squares":       {func(i, j int) int64 { return int64((i - j) * (i - j)) }, false},
		} {
			if got := Of(testkit.Must(spec.Tabulate(n, c.weight))) != nil; got != c.want {
				t.Errorf("%s, of %d objects: got %v", name, n, got)
			}
		}
	}
}

func TestAnnealingKeepsItsCostAndNeverLoses(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := testkit.Random(rng, 1+rng.IntN(30), 1+rng.IntN(4))
		g, start := New(in.Weights()), make([]int, in.N())
		labels, cost := g.Anneal(t.Context(), in, start, seed, 2)
		if cost != testkit.Must(in.Cost(labels)) || cost > testkit.Must(in.Cost(start)) {
			t.Fatalf("seed %d: %v are said to cost %d", seed, labels, cost)
		}
		if alone, _ := g.Anneal(t.Context(), in, start, seed, 1); !slices.Equal(alone, labels) {
			t.Fatalf("seed %d: the threads change the result", seed)
		}
	}
}

func TestAnnealingFindsAPlantedColouring(t *testing.T) {
	const n, k = 300, 3
	rng := rand.New(rand.NewPCG(1, 2))
	weights := testkit.Must(spec.Tabulate(n, func(i, j int) int64 {
		if i%k == j%k {
			return 0
		}
		return rng.Int64N(25) / 24
	}))
	in := testkit.Must(spec.New(weights, k, spec.Uniform(n, n), 0))
	if _, cost := Of(weights).Anneal(t.Context(), in, make([]int, n), 0, 2); cost != 0 {
		t.Errorf("the cost is %d", cost)
	}
}
