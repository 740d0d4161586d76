package verify_test

import (
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/spec"
)

func TestDominanceRules(t *testing.T) {
	// Object 3 is 9, 8 and 6 from the others, whose own penalties are high.
	for _, test := range []struct {
		name            string
		k               int
		penalty         int64
		path, dominated []string
		offender        string
	}{
		{"in, at a tie", 1, 23, nil, []string{"in 3"}, ""},
		{"in, a unit short", 1, 22, nil, []string{"in 3"}, `"in 3": the opposite`},
		{"in, without an outlier's weight", 1, 14, []string{"out 0"}, []string{"in 3"}, ""},
		{"in, by the average rounded down", 2, 11, nil, []string{"in 3"}, ""},
		{"in, below the average", 2, 10, nil, []string{"in 3"}, `"in 3"`},
		{"in, but kept apart", 2, 99, []string{"apart 3 0"}, []string{"in 3"}, `"in 3"`},
		{"in, but kept apart the other way round", 2, 99, []string{"apart 0 3"}, []string{"in 3"}, `"in 3"`},
		{"in, with others kept apart", 2, 99, []string{"apart 0 1"}, []string{"in 3"}, ""},
		{"in, where out is dominant", 1, 0, nil, []string{"in 3"}, `"in 3"`},
		{"out, where in is dominant", 1, 99, nil, []string{"out 3"}, `"out 3"`},
		{"out, at a tie", 1, 17, []string{"together 0 1"}, []string{"out 3"}, ""},
		{"out, a unit short", 1, 18, []string{"together 0 1"}, []string{"out 3"}, `"out 3"`},
		{"out, given an earlier decision", 1, 9, nil, []string{"in 0", "out 3"}, ""},
		{"out, given only a later one", 1, 9, nil, []string{"out 3", "in 0"}, `"out 3"`},
		{"out, with another cluster to join", 2, 1, []string{"in 0"}, []string{"out 3"}, `"out 3"`},
		{"out for free", 2, 0, nil, []string{"out 3"}, ""},
		{"out, but decided in", 2, 0, []string{"in 3"}, []string{"out 3"}, "object 3 is already decided"},
		{"out, but merged", 2, 0, []string{"together 0 3"}, []string{"out 3"}, "object 3 is already decided"},
		{"in, but decided out", 1, 99, []string{"out 3"}, []string{"in 3"}, "object 3 is already decided"},
		{"both ways at a tie", 99, 0, nil, []string{"out 3", "in 3"}, "object 3 is already decided"},
		{"a pair", 99, 0, nil, []string{"apart 3 0"}, `"apart 3 0"`},
	} {
		var proof []spec.Step
		for _, d := range test.path {
			proof = append(proof, branch(d))
		}
		proof = slices.Concat(proof, []spec.Step{{Dominated: decisions(test.dominated...)}}, make([]spec.Step, len(test.path)))
		rule := "dominance"
		if test.offender == "" {
			rule = ""
		}
		in := papertest.Line(test.k, []int64{0, 1, 3, 9}, []int64{99, 99, 99, test.penalty})
		expect(t, test.name, prove(t.Context(), in, 0, proof...), rule, test.offender)
	}
}

func TestDominatedDecisionsServeTheirStepAndItsChildren(t *testing.T) {
	step := spec.Step{Dominated: decisions("in 0")}
	expect(t, "at a leaf", prove(t.Context(), twoObjects(), 4, step), "", "")
	expect(t, "overstated", prove(t.Context(), twoObjects(), 5, step), "bound", "step 0")
	step.Branch = &decisions("apart 0 1")[0]
	expect(t, "below a branch", prove(t.Context(), twoObjects(), 4, step, leaf, leaf), "", "")
}
