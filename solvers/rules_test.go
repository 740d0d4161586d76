package solvers_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func TestEveryMixOfRulesMatchesEnumeration(t *testing.T) {
	infeasible := 0
	for seed := range uint64(*enumerated / 4) {
		rng := rand.New(rand.NewPCG(seed, 20))
		n := rng.IntN(9)
		in := testkit.Ruled(rng, n, []int{1, 1, 2, 2, 3, 4, max(n, 1), n + 3}[rng.IntN(8)])
		optimum, labels := testkit.Optimum(in)
		start := make([]int, n) // which often breaks a rule
		for i := range start {
			start[i] = rng.IntN(in.K()+1) - 1
		}
		for _, o := range []solvers.Options{{Algorithm: solvers.Exact}, {Algorithm: solvers.Local, Start: start}, {Gap: 0.2}} {
			c, err := solvers.Solve(t.Context(), in, o)
			if err == nil {
				err = verify.Check(t.Context(), in, c)
			}
			switch {
			case err != nil:
				t.Fatalf("seed %d, %q: %v", seed, o.Algorithm, err)
			case c.Infeasible != (labels == nil && (n > 0 || optimum != 0)):
				t.Fatalf("seed %d, %q: infeasible is %v, but enumeration finds %v", seed, o.Algorithm, c.Infeasible, labels)
			case c.Infeasible:
				infeasible++
			case c.LowerBound > optimum || o.Algorithm != solvers.Local && in.Gap(c.Cost, c.LowerBound) > o.Gap:
				t.Fatalf("seed %d, %q: the cost is %d and the bound %d, for the optimum %d", seed, o.Algorithm, c.Cost, c.LowerBound, optimum)
			}
		}
	}
	if infeasible == 0 {
		t.Error("no instance was infeasible")
	}
}

func TestThePapersAlgorithmsRefuseRulesByName(t *testing.T) {
	plain := testkit.Plane(rand.New(rand.NewPCG(1, 1)), 6, 1, 0.2)
	with := func(r spec.Rules) *spec.Instance { return testkit.Must(plain.With(r)) }
	for name, in := range map[string]*spec.Instance{
		"a radius":           with(spec.Rules{Radius: 1}),
		"masses":             with(spec.Rules{Masses: spec.Uniform(6, 2)}),
		"limits on sizes":    with(spec.Rules{MaxSize: 3}),
		"a cap on outliers":  with(spec.Rules{MaxOutliers: new(int64(1))}),
		"links":              with(spec.Rules{Links: []spec.Decision{{Relation: spec.In}}}),
		"negative weights":   testkit.Must(spec.FromMatrix([][]int64{{0, -1}, {-1, 0}}, 1, []int64{1, 1})),
		"negative penalties": testkit.Must(spec.FromMatrix([][]int64{{0, 1}, {1, 0}}, 1, []int64{-1, -1})),
	} {
		for _, algorithm := range []solvers.Algorithm{solvers.PD, solvers.LP, solvers.UC, solvers.BC, solvers.PTAS, solvers.Star} {
			_, err := solvers.Solve(t.Context(), in, solvers.Options{Algorithm: algorithm})
			if !errors.Is(err, spec.ErrCondition) || !strings.Contains(err.Error(), string(algorithm)+" does not cover "+name) {
				t.Errorf("%s with %s: the error is %v", algorithm, name, err)
			}
		}
	}
}

// mutuallyApart keeps the first objects in, and apart from each other.
func mutuallyApart(count int32) (links []spec.Decision) {
	for i := range count {
		links = append(links, spec.Decision{Relation: spec.In, I: i})
		for j := range i {
			links = append(links, spec.Decision{Relation: spec.Apart, I: i, J: j})
		}
	}
	return links
}

func TestAConflictAmongManyObjectsIsProvedOrLeftUndecided(t *testing.T) {
	in := testkit.Must(testkit.Plane(rand.New(rand.NewPCG(1, 1)), 200, 3, 0.1).With(spec.Rules{Links: mutuallyApart(4)}))
	c := testkit.Must(solvers.Solve(t.Context(), in, solvers.Options{}))
	if err := verify.Check(t.Context(), in, c); err != nil || !c.Infeasible {
		t.Errorf("infeasible is %v, and the checker says %v", c.Infeasible, err)
	}
	// Pairs cannot fill clusters of an odd size, but the tree cannot count that.
	var pairs []spec.Decision
	for i := int32(0); i < 198; i += 2 {
		pairs = append(pairs, spec.Decision{Relation: spec.Together, I: i, J: i + 1})
	}
	in = testkit.Must(testkit.Plane(rand.New(rand.NewPCG(1, 1)), 198, 2, 0.1).With(spec.Rules{Links: pairs, MaxSize: 99}))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := solvers.Solve(ended, in, solvers.Options{}); !errors.Is(err, solvers.ErrUndecided) {
		t.Errorf("the error is %v", err)
	}
}
