package verify

import (
	"math"
	"math/rand/v2"
	"testing"
)

// Two vectors along or across each other, at about the limit, fill either half of a word.
func TestPairedProductsMatchPlainOnes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 4))
	for trial := range 3000 {
		rank := 1 + rng.IntN(20)
		vectors := make([][]int32, 3)
		size := math.Sqrt(shortSquare/float64(rank)) * []float64{rng.Float64(), 1, 1.01}[trial%3]
		for range rank {
			vectors[0] = append(vectors[0], int32(size)*(1-2*rng.Int32N(2)))
		}
		sign := 1 - 2*rng.Int32N(2)
		for d := range rank {
			vectors[1] = append(vectors[1], sign*vectors[0][d])
			vectors[2] = append(vectors[2], sign*vectors[0][min(d^1, rank-1)])
		}
		vectors[2] = vectors[2][:rank-rng.IntN(rank)*rng.IntN(2)]
		p, square := newProducts(vectors), dot(vectors[0], vectors[0])
		if (p.left != nil) != (square < 1<<31) {
			t.Fatalf("trial %d: the wrong method for a squared length of %d", trial, square)
		}
		for pair := range 9 {
			if g, h := pair/3, pair%3; p.of(g, h) != dot(vectors[g], vectors[h]) {
				t.Fatalf("%v times %v is not %d", vectors[g], vectors[h], p.of(g, h))
			}
		}
	}
	// The squared lengths are 2^31 − 1 and 2^31.
	if newProducts([][]int32{{46339, 425, 10, 1}}).left == nil || newProducts([][]int32{{1 << 15, 1 << 15}}).left != nil {
		t.Error("the wrong method at the limit")
	}
}
