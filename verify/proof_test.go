package verify_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// prove checks a proof of a lower bound. Its labels leave everything out, so
// that their cost is seldom what limits the bound.
func prove(ctx context.Context, in *spec.Instance, bound int64, proof ...spec.Step) error {
	labels := slices.Repeat([]int{spec.Outlier}, in.N())
	return verify.Check(ctx, in, &spec.Certificate{
		Instance: in.Hash(), Labels: labels, Cost: testkit.Must(in.Cost(labels)), LowerBound: bound, Proof: proof,
	})
}

func decisions(texts ...string) []spec.Decision {
	list := make([]spec.Decision, len(texts))
	for i, text := range texts {
		if err := list[i].UnmarshalText([]byte(text)); err != nil {
			panic(err)
		}
	}
	return list
}

func branch(text string) spec.Step { return spec.Step{Branch: &decisions(text)[0]} }

var leaf spec.Step

// twoObjects costs 4 together, and 5 or 6 with one left out.
func twoObjects() *spec.Instance { return papertest.Line(1, []int64{0, 4}, []int64{5, 6}) }

// priced proves 3 for twoObjects, and more if either is left out.
func priced(fixed ...string) spec.Step {
	return spec.Step{Bound: &spec.Multipliers{ClusterPrice: 3, Radii: []int64{2, 2}}, Fixed: decisions(fixed...)}
}

func TestTreeRules(t *testing.T) {
	fixAndBranch, boundAndBranch, badBranch := priced("in 0"), priced(), branch("in 0")
	fixAndBranch.Branch, boundAndBranch.Branch = &decisions("in 1")[0], &decisions("in 0")[0]
	badBranch.Bound = &spec.Multipliers{ClusterPrice: -1}
	for _, test := range []struct {
		name           string
		bound          int64
		proof          []spec.Step
		rule, offender string
	}{
		{"one branch", 4, []spec.Step{branch("in 0"), leaf, leaf}, "", ""},
		{"an overstated bound", 5, []spec.Step{branch("in 0"), leaf, leaf}, "bound", "step 1"},
		{"overstated in the second child", 5, []spec.Step{branch("out 0"), leaf, leaf}, "bound", "step 2"},
		{"a forged leaf", 1, []spec.Step{leaf}, "bound", "step 0"},
		{"a missing branch", 5, []spec.Step{branch("out 0"), leaf}, "tree", `"in 0" still open`},
		{"a missing inner branch", 0, []spec.Step{branch("out 0"), branch("apart 0 1"), leaf}, "tree", `"together 0 1" still open`},
		{"no children", 0, []spec.Step{branch("out 0")}, "tree", `"out 0" still open`},
		{"a step too many", 4, []spec.Step{branch("in 0"), leaf, leaf, leaf}, "tree", "complete at step 2"},
		{"a contradiction closes its side only", 5, []spec.Step{branch("out 0"), branch("in 0"), leaf, leaf, leaf}, "bound", "step 4"},
		{"an inner decision is taken back", 5, []spec.Step{branch("out 0"), branch("out 1"), leaf, leaf, leaf}, "bound", "step 4"},
		{"an outer decision is kept", 4, []spec.Step{branch("out 0"), branch("apart 0 1"), leaf, leaf, leaf}, "", ""},
		{"a bound at a branch need not suffice", 4, []spec.Step{boundAndBranch, leaf, leaf}, "", ""},
		{"but it must be valid", 4, []spec.Step{badBranch, leaf, leaf}, "price", "step 0"},

		{"multipliers", 3, []spec.Step{priced()}, "", ""},
		{"multipliers a unit short", 4, []spec.Step{priced()}, "bound", "step 0"},
		{"fixing", 4, []spec.Step{priced("in 0"), leaf}, "", ""},
		{"fixing, then a branch", 4, []spec.Step{fixAndBranch, leaf, leaf}, "", ""},
		{"fixing with no child", 4, []spec.Step{priced("in 0")}, "tree", `"in 0" still open`},
		{"fixing away the optimum", 5, []spec.Step{priced("in 0", "out 1"), leaf}, "fixing", `step 0: "out 1"`},
		{"fixing a pair away", 5, []spec.Step{priced("apart 0 1"), leaf}, "fixing", `"apart 0 1"`},
		{"fixing with no multipliers", 5, []spec.Step{{Fixed: decisions("out 0"), Branch: fixAndBranch.Branch}, leaf, leaf}, "fixing", `"out 0"`},
		{"fixing what is gone", 0, []spec.Step{branch("in 0"), {Fixed: decisions("in 0")}, leaf, leaf}, "fixing", "already decided"},
	} {
		expect(t, test.name, prove(t.Context(), twoObjects(), test.bound, test.proof...), test.rule, test.offender)
	}
}

func TestAProofMustHoldEvenBesideADual(t *testing.T) {
	checkForgeries(t, fourOnALine(1), scannedDual, []forgery{
		{"a forged leaf", "bound", "step 0", func(c *spec.Certificate) { c.Proof = []spec.Step{leaf} }},
	})
}

func TestMalformedDecisions(t *testing.T) {
	malformed := append(decisions("in -1", "out 2", "together 0 2", "apart 2 0", "apart 0 -1", "together 1 1", "apart 0 0"),
		spec.Decision{Relation: spec.In, J: 1}, spec.Decision{Relation: spec.Out, J: 1},
		spec.Decision{Relation: spec.Apart + 1}, spec.Decision{Relation: spec.Apart + 1, J: 1})
	for _, d := range malformed {
		for _, step := range []spec.Step{{Branch: &d}, {Fixed: []spec.Decision{d}}, {Dominated: []spec.Decision{d}}} {
			expect(t, d.String(), prove(t.Context(), twoObjects(), 0, step, leaf, leaf), "decision", d.String())
		}
	}
}

func TestVeryDeepTree(t *testing.T) {
	deep := func(depth int) []spec.Step {
		return append(slices.Repeat([]spec.Step{branch("in 0")}, depth), leaf)
	}
	// The first leaf is reached, and only its siblings are missing.
	expect(t, "at the limit", prove(t.Context(), twoObjects(), 4, deep(spec.MaxProofDepth)...), "tree", `"out 0" still open`)
	expect(t, "past it", prove(t.Context(), twoObjects(), 4, deep(1_000+spec.MaxProofDepth)...), "limit", fmt.Sprintf("step %d: the tree is deeper", spec.MaxProofDepth))
}

// Each later step would have to replay the repeats.
func TestRepeatedDecisionsAreLimited(t *testing.T) {
	in := fourOnALine(1)
	repeated := func(count int) spec.Step { return spec.Step{Fixed: slices.Repeat(decisions("in 0"), count)} }
	expect(t, "at the limit", prove(t.Context(), in, 0, repeated(16+spec.MaxProofDepth), leaf), "", "")
	expect(t, "past it", prove(t.Context(), in, 0, repeated(17+spec.MaxProofDepth), leaf), "limit", "step 0: more than 10016 decisions")
}

// A stopped check has skipped work, so it must give no verdict.
func TestStoppedCheckOfAProofIsUndecided(t *testing.T) {
	for name, test := range map[string]struct {
		proof []spec.Step
		polls int
	}{
		"a leaf":          {[]spec.Step{priced()}, 3},
		"fixing":          {[]spec.Step{priced("in 0", "in 1"), leaf}, 6},
		"dominance":       {[]spec.Step{{Dominated: decisions("in 0", "in 1")}}, 3},
		"a contradiction": {[]spec.Step{branch("in 0"), branch("in 0"), leaf, leaf, leaf}, 7},
	} {
		for polls := range test.polls {
			if err := prove(papertest.EndsAfter(polls), twoObjects(), 3, test.proof...); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped at poll %d: %v", name, polls, err)
			}
		}
		expect(t, name, prove(papertest.EndsAfter(test.polls), twoObjects(), 3, test.proof...), "", "")
	}
}

// One step may list many decisions, so the check must stop between them.
func TestStoppedCheckDoesNotReachAFalseDecision(t *testing.T) {
	for polls, step := range map[int]spec.Step{1: {Dominated: decisions("in 0", "out 1")}, 4: priced("in 0", "out 1")} {
		if err := prove(papertest.EndsAfter(polls), twoObjects(), 5, step, leaf); !errors.Is(err, context.Canceled) {
			t.Errorf("stopped at poll %d: %v", polls, err)
		}
	}
}
