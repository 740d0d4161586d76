package fuzz_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/leanovate/gopter"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

var everyRule = fuzz.Domain{MaxObjects: 8, Signed: true, Rules: fuzz.AllRules(), Infeasible: true}

func TestOptimumObeysEveryMixOfRules(t *testing.T) {
	rng, impossible := rand.New(rand.NewPCG(1, 0)), 0
	for range 4000 {
		in := testkit.Ruled(rng, rng.IntN(8), 1+rng.IntN(5))
		want, best := testkit.Optimum(in)
		cost, labels, err := fuzz.Optimum(in)
		if errors.Is(err, fuzz.ErrInfeasible) && best == nil && cost == want {
			impossible++
		} else if err != nil || cost != want || testkit.Must(in.Cost(labels)) != want {
			t.Fatalf("%v: got %v at %d, %v; want %v at %d", fuzz.Case{Instance: in}, labels, cost, err, best, want)
		}
	}
	if impossible == 0 {
		t.Error("every instance had a clustering")
	}
}

// A domain's cases, and their simpler forms, have what it asks for and nothing else.
func TestADomainHasJustItsSignsAndRules(t *testing.T) {
	domains := map[string]fuzz.Domain{"-": {Signed: true}, "": {}}
	for _, rule := range fuzz.AllRules() {
		domains[strings.ReplaceAll(string(rule), "-", "_")] = fuzz.Domain{Rules: []fuzz.Rule{rule}, MaxObjects: 6}
	}
	for asked, d := range domains {
		gen, parameters, met := d.Gen(), gopter.DefaultGenParameters().CloneWithSeed(1), asked == ""
		for range 60 {
			drawn := gen(parameters)
			for _, value := range append(drawn.Shrinker(drawn.Result).All(), drawn.Result) {
				c := value.(fuzz.Case)
				for mark := range domains {
					has := mark == "-" && c.Stated().Signed() || strings.Contains(c.String(), `"`+mark+`"`)
					if met = met || has; has && mark != asked {
						t.Fatalf("the domain of %q has %v", asked, c)
					}
				}
				if _, _, err := fuzz.Optimum(c.Instance); err != nil {
					t.Fatalf("%v: %v", c, err)
				}
			}
		}
		if !met {
			t.Errorf("no case has %q", asked)
		}
	}
}

// enumerating solves the instance that it sees in place of the true one.
func enumerating(sees func(*spec.Instance) *spec.Instance) fuzz.Solver {
	return func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
		_, labels, err := fuzz.Optimum(sees(in))
		if errors.Is(err, fuzz.ErrInfeasible) {
			return &spec.Certificate{Infeasible: true}, nil
		}
		cost, _ := in.Cost(labels) // the kit reports labels that break a rule
		return &spec.Certificate{Labels: labels, Cost: cost}, err
	}
}

func misreading(change func(*spec.Rules)) fuzz.Solver {
	return enumerating(func(in *spec.Instance) *spec.Instance {
		rules := in.Rules()
		change(&rules)
		return testkit.Must(in.With(rules))
	})
}

func TestASoundSolverPassesUnderRules(t *testing.T) {
	sound := misreading(func(*spec.Rules) {})
	fuzz.Test(t, sound, fuzz.Options{Domain: everyRule, Ratio: 1, Metamorphic: everyRelation})
	fuzz.Test(t, sound, fuzz.Options{Domain: everyRule, Runs: 2, ExpectedRatio: 1, Cases: 200})
}

func TestEachMisreadRuleIsCaughtAndShrunk(t *testing.T) {
	for name, c := range map[string]struct {
		solver fuzz.Solver
		broken string
	}{
		"no radius":   {misreading(func(r *spec.Rules) { r.Radius = 0 }), "ratio"},
		"no masses":   {misreading(func(r *spec.Rules) { r.Masses = nil }), "ratio partition certificate"},
		"no min size": {misreading(func(r *spec.Rules) { r.MinSize = 0 }), "partition"},
		"no max size": {misreading(func(r *spec.Rules) { r.MaxSize = 0 }), "partition"},
		"no cap":      {misreading(func(r *spec.Rules) { r.MaxOutliers = nil }), "partition"},
		"no links":    {misreading(func(r *spec.Rules) { r.Links = nil }), "partition"},
		"gives up":    {misreading(func(r *spec.Rules) { r.MinSize *= 1000 }), "certificate"},
		"no signs": {enumerating(func(in *spec.Instance) *spec.Instance {
			weights := testkit.Must(spec.Tabulate(in.N(), func(i, j int) int64 { return max(0, in.Stated().Weight(i, j)) }))
			return testkit.Must(testkit.Must(spec.New(weights, in.K(), in.Stated().Penalties(), 0)).With(in.Rules()))
		}), "ratio"},
	} {
		for seed := range uint64(3) {
			o := fuzz.Options{Domain: everyRule, Ratio: 1, Seed: seed}
			_, err := fuzz.Run(t.Context(), c.solver, o)
			failure, found := errors.AsType[*fuzz.Counterexample](err)
			if !found || !strings.Contains(c.broken, string(failure.Broken)) || failure.Case.N() > 4 || failure.CutShort {
				t.Errorf("%s, seed %d: got %v", name, seed, err)
			} else if fuzz.Replay(t.Context(), c.solver, failure.Case.Instance, o) == nil {
				t.Errorf("%s, seed %d: the replay passes %v", name, seed, failure.Case)
			}
		}
	}
}

func TestARatioCountsFromTheFloor(t *testing.T) {
	// The floor is −10, the optimum −6 and the answer 2, so the ratio is 3.
	in := testkit.Must(spec.FromMatrix([][]int64{{0, -5, -5}, {-5, 0, 4}, {-5, 4, 0}}, 1, []int64{0, 1, 1}))
	allOut := func(context.Context, *spec.Instance) (*spec.Certificate, error) {
		return &spec.Certificate{Labels: []int{-1, -1, -1}, Cost: 2}, nil
	}
	for ratio, kept := range map[float64]bool{3: true, 2.99: false} {
		for _, o := range []fuzz.Options{{Ratio: ratio}, {Ratio: ratio, Runs: 20, Success: 0.5}, {ExpectedRatio: ratio, Runs: 2}} {
			if err := fuzz.Replay(t.Context(), allOut, in, o); (err == nil) != kept {
				t.Errorf("%+v: got %v", o, err)
			}
		}
	}
}

func TestAFalseImpossibilityIsCaughtAtSize(t *testing.T) {
	givesUp := func(context.Context, *spec.Instance) (*spec.Certificate, error) {
		return &spec.Certificate{Infeasible: true}, nil
	}
	d := fuzz.Domain{MinObjects: 20, MaxObjects: 20, Rules: fuzz.AllRules()}
	for seed := range byte(10) {
		c := d.Gen()(gopter.DefaultGenParameters().CloneWithSeed(int64(seed))).Result.(fuzz.Case)
		err := fuzz.Replay(t.Context(), givesUp, c.Instance, fuzz.Options{})
		if failure, found := errors.AsType[*fuzz.Counterexample](err); !errors.Is(err, fuzz.ErrUndecided) && (!found || failure.Broken != fuzz.Certificate) {
			t.Errorf("%v: got %v", c, err)
		}
	}
}
