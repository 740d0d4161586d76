package order

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

func TestOrderKeepsClustersTogether(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	in, labels := testkit.Plane(rng, 100, 3, 0), make([]int, 100)
	for i := range labels {
		labels[i] = rng.IntN(4) - 1
	}
	order := ByCluster(t.Context(), in.Weights(), labels)
	if !slices.IsSortedFunc(order, func(i, j int) int { return labels[j] - labels[i] }) {
		t.Error("the clusters are mixed")
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(order))); len(distinct) != 100 {
		t.Errorf("the order lists %d objects", len(distinct))
	}
}

func TestOrderPutsNeighboursTogether(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	in := testkit.Plane(rng, 3000, 1, 0)
	objects := rng.Perm(in.N())
	tour := func() (length int64) {
		for u := 1; u < len(objects); u++ {
			length += in.Weight(objects[u-1], objects[u])
		}
		return length
	}
	before := tour()
	if objects = ByCluster(t.Context(), in.Weights(), make([]int, in.N())); tour() > before/10 || len(slices.Compact(slices.Sorted(slices.Values(objects)))) != in.N() {
		t.Errorf("a tour of %d became one of %d, or objects were lost", before, tour())
	}
}
