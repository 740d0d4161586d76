package verify_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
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
	for name, proof := range map[string][]spec.Step{
		"a leaf":          {priced()},
		"fixing":          {priced("in 0", "in 1"), leaf},
		"dominance":       {{Dominated: decisions("in 0", "in 1")}},
		"a contradiction": {branch("in 0"), branch("in 0"), leaf, leaf, leaf},
	} {
		total := papertest.Polls(func(ctx context.Context) { expect(t, name, prove(ctx, twoObjects(), 3, proof...), "", "") })
		if total == 0 {
			t.Errorf("%s cannot be stopped", name)
		}
		for polls := range total {
			if err := prove(papertest.EndsAfter(polls), twoObjects(), 3, proof...); !errors.Is(err, context.Canceled) {
				t.Errorf("%s, stopped at poll %d: %v", name, polls, err)
			}
		}
	}
}

// One step may list many decisions, so the check must stop between them.
func TestStoppedCheckDoesNotReachAFalseDecision(t *testing.T) {
	for polls, step := range map[int]spec.Step{1: {Dominated: decisions("in 0", "out 1")}, 10: priced("in 0", "out 1")} {
		if err := prove(papertest.EndsAfter(polls), twoObjects(), 5, step, leaf); !errors.Is(err, context.Canceled) {
			t.Errorf("stopped at poll %d: %v", polls, err)
		}
	}
}

// A short certificate can ask for n² weights in several ways.
func TestStoppedCheckReadsFewMoreWeights(t *testing.T) {
	const n, half = 2050, 1025 // too many for a formula's values to be stored
	const infeasible = -2      // in place of a label
	var left atomic.Int64
	stop := func() {}
	weights := testkit.Must(spec.Formula(n, func(int, int) int64 {
		if left.Add(-1) <= 0 { // whichever core gets here, so that none runs on while another waits
			stop()
		}
		return 0
	}))
	var chain []spec.Step
	for i := range int32(half - 1) {
		chain = append(chain, spec.Step{Branch: &spec.Decision{Relation: spec.Together, I: i, J: i + 1}})
	}
	for name, test := range map[string]struct {
		k, label int
		reads    int64
	}{
		"the cost":            {1, 0, n},
		"the ceiling":         {1, infeasible, n},
		"merging":             {2, spec.Outlier, n},
		"settling":            {1, spec.Outlier, half*half/2 + n},
		"the rows of a group": {2, spec.Outlier, half*half/2 + 4*n},
	} {
		in := testkit.Must(spec.New(weights, test.k, make([]int64, n), 0))
		c := &spec.Certificate{Instance: in.Hash(), Labels: slices.Repeat([]int{test.label}, n), Proof: append(chain, leaf)}
		if test.label == infeasible {
			c.Labels, c.Infeasible = nil, true
		}
		ctx, cancel := context.WithCancel(t.Context())
		stop = cancel
		left.Store(n*(n-1)/2 + test.reads) // the hash reads every weight first
		if err := verify.Check(ctx, in, c); !errors.Is(err, context.Canceled) || -left.Load() > n*int64(runtime.GOMAXPROCS(0)+1) {
			t.Errorf("%s: got %v after %d more weights", name, err, -left.Load())
		}
		cancel()
	}
}
