package schedule

import (
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func TestTheTreeFindsTheOptimumUnderRulesFromTheDearestClustering(t *testing.T) {
	for seed := range uint64(500) {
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

// A rough root works in floats, prices only the cap, and reads one object of each group.
func TestRoughBoundsUnderRulesAreAccepted(t *testing.T) {
	const n = 200
	weights, rng := clumps(n, 2, 1e4, 1, spec.Euclidean), rand.New(rand.NewPCG(3, 0))
	masses := make([]int64, n)
	for i := range masses {
		masses[i] = rng.Int64N(6)
	}
	links := []spec.Decision{
		{Relation: spec.Together, I: 9, J: 3}, {Relation: spec.Together, I: 9, J: 12}, {Relation: spec.Apart, I: 3, J: 4},
		{Relation: spec.In, I: 39}, {Relation: spec.Out, I: 0},
	}
	for name, test := range map[string]struct {
		k     int
		rules spec.Rules
	}{
		"links":             {3, spec.Rules{Links: links}},
		"links, k = 1":      {1, spec.Rules{Links: links}},
		"masses and a cap":  {3, spec.Rules{Masses: masses, MaxOutliers: new(int64(5))}},
		"sizes":             {3, spec.Rules{MinSize: 50, MaxSize: 70}},
		"a radius":          {3, spec.Rules{Radius: 8000, Masses: masses, Links: links}},
		"a radius, k = any": {n, spec.Rules{Radius: 8000}},
	} {
		in := testkit.Must(testkit.Must(spec.New(weights, test.k, spec.Uniform(n, 3000*n), 0)).With(test.rules))
		labels, _, err := local.Search(t.Context(), in, local.Options{})
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		c, _, err := proveBy(t.Context(), plan{rough: true, n: n, k: test.k, rank: 16}, in, labels, tree.Options{Gap: 0.1})
		if err == nil {
			err = verify.Check(t.Context(), in, c)
		}
		if err != nil || in.Gap(c.Cost, c.LowerBound) > 0.15 {
			t.Errorf("%s: the gap is %v, and the error %v", name, in.Gap(c.Cost, c.LowerBound), err)
		}
	}
}

func TestPricesOnSizesCloseTheRoot(t *testing.T) {
	const n = 60
	for _, rules := range []spec.Rules{{MinSize: 15, MaxSize: 15}, {MaxSize: 16}, {MinSize: 14}} {
		rules.MaxOutliers = new(int64(0))
		weights := testkit.Plane(rand.New(rand.NewPCG(2, 0)), n, 4, 0).Weights()
		in := testkit.Must(testkit.Must(spec.New(weights, 4, spec.Uniform(n, 0), 0)).With(rules))
		c := prove(t.Context(), t, in, searched(t, in), tree.Options{Gap: 0.02})
		if m := c.Proof[0].Bound; m == nil || (m.Upper != nil) != (rules.MaxSize != 0) || (m.Lower != nil) != (rules.MinSize != 0) {
			t.Errorf("%+v: the proof has %d steps, and begins with %+v", rules, len(c.Proof), m)
		}
	}
}
