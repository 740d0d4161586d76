package schedule

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/verify"
)

func TestTheTreeFindsTheOptimumUnderRulesFromTheDearestClustering(t *testing.T) {
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 21))
		n := 2 + rng.IntN(7)
		in := testkit.Ruled(rng, n, []int{1, 2, 3, n, n + 2}[rng.IntN(5)])
		var start []int
		var dearest int64
		testkit.EachClustering(in, func(labels []int, cost int64) {
			if start == nil || cost > dearest {
				start, dearest = append(start[:0], labels...), cost
			}
		})
		if start == nil {
			continue
		}
		c, _, err := Prove(t.Context(), in, start, tree.Options{Seed: seed})
		if err == nil {
			err = verify.Check(t.Context(), in, c)
		}
		if optimum, _ := testkit.Optimum(in); err != nil || c.Cost != optimum || c.LowerBound != optimum {
			t.Fatalf("seed %d: got %+v and %v, for the optimum %d", seed, c, err, optimum)
		}
	}
}
