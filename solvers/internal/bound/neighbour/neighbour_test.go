package neighbour

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// sortedMemberCost tries every size of cluster.
func sortedMemberCost(row []int64, price int64) int64 {
	least, sum := price, int64(0)
	for l, half := range slices.Sorted(slices.Values(row)) {
		sum += half
		least = min(least, price/int64(l+2)+sum)
	}
	return least
}

func TestSharesAreJustBelowThoseOfSortedRows(t *testing.T) {
	for seed := range uint64(100) {
		rng := rand.New(rand.NewPCG(seed, 0))
		in := testkit.Plane(rng, 5+rng.IntN(60), 1+rng.IntN(4), 0.1)
		m := &spec.Multipliers{Shift: 10, ClusterPrice: 1e9 + rng.Int64N(1e11), Radii: make([]int64, in.N())}
		shares := make([]int64, in.N())
		chooseRadii(t.Context(), in, m, shares, 1)
		for i, got := range shares {
			got = min(got, in.Penalty(i)<<m.Shift)
			row := halfWeights(in, i, m.Shift, m.ClusterPrice, make([]int64, in.N()))
			if want := min(sortedMemberCost(row, m.ClusterPrice), in.Penalty(i)<<m.Shift); got > want || got < want-want/1000 {
				t.Fatalf("seed %d, object %d: got %d, want %d", seed, i, got, want)
			}
		}
	}
}

func TestBoundIsAcceptedAndTrue(t *testing.T) {
	positive := 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 1))
		in := testkit.Random(rng, rng.IntN(8), 1+rng.IntN(3))
		cost, labels := testkit.Optimum(in)
		c := &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost}
		c.LowerBound, c.Proof = Bound(t.Context(), in, cost, 1)
		if err := verify.Check(t.Context(), in, c); err != nil || c.LowerBound > cost {
			t.Fatalf("seed %d: the bound %d on the optimum %d: %v", seed, c.LowerBound, cost, err)
		}
		if c.LowerBound > 0 {
			positive++
		}
	}
	if positive < 100 {
		t.Errorf("only %d bounds are above 0", positive)
	}
}
