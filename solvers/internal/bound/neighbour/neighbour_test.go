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

func TestSelectionMatchesSorting(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 5000 {
		row, largest := make([]int64, 1+rng.IntN(30)), []int64{3, 1000, 1e9}[rng.IntN(3)]
		for j := range row {
			row[j] = rng.Int64N(largest)
		}
		price := 1 + rng.Int64N(300*largest)
		got := memberCost(row, price, chooseRadius(row, make([]int64, len(row)), price))
		// The radius is rounded down, which can lose a unit per neighbour.
		if want := sortedMemberCost(row, price); got > want || got < want-int64(len(row)) {
			t.Fatalf("row %v at price %d: got %d, want %d", row, price, got, want)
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
