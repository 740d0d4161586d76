package verify_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// expect requires a rejection that names the rule and the offender, or
// acceptance if there is no rule.
func expect(t *testing.T, name string, err error, rule, offender string) {
	t.Helper()
	rejection, rejected := errors.AsType[*verify.Rejection](err)
	if rule == "" && err != nil || rule != "" && (!rejected || rejection.Rule != rule || !strings.Contains(rejection.Detail, offender)) {
		t.Errorf("%s: got %v, want rule %q naming %q", name, err, rule, offender)
	}
}

func TestClaimsAboutTheLabels(t *testing.T) {
	in := fourOnALine(2)
	for _, f := range []forgery{
		{"unedited", "", "", func(*spec.Certificate) {}},
		{"clusters swapped", "", "", func(c *spec.Certificate) { c.Labels = []int{1, 1, 0, spec.Outlier} }},
		{"a changed label", "cost", "cost 8, not 6", func(c *spec.Certificate) { c.Labels[0] = 1 }},
		{"a label past k", "partition", "object 2 has label 2", func(c *spec.Certificate) { c.Labels[2] = 2 }},
		{"a label below the outliers'", "partition", "object 3 has label -2", func(c *spec.Certificate) { c.Labels[3] = -2 }},
		{"a missing label", "partition", "3 labels for 4", func(c *spec.Certificate) { c.Labels = c.Labels[:3] }},
		{"an understated cost", "cost", "cost 6, not 5", func(c *spec.Certificate) { c.Cost-- }},
		{"an overstated cost", "cost", "cost 6, not 7", func(c *spec.Certificate) { c.Cost++ }},
		{"a bound with no proof", "bound", "1 has no proof", func(c *spec.Certificate) { c.LowerBound = 1 }},
		{"a bound above the cost", "bound", "7 is not between", func(c *spec.Certificate) { c.LowerBound = 7 }},
		{"a negative bound", "bound", "-1 is not between", func(c *spec.Certificate) { c.LowerBound = -1 }},
		{"a bound that would wrap", "bound", "not between", func(c *spec.Certificate) { c.LowerBound = math.MinInt64 }},
		{"no hash", "instance", in.Hash(), func(c *spec.Certificate) { c.Instance = "" }},
	} {
		c := &spec.Certificate{Instance: in.Hash(), Labels: []int{0, 0, 1, spec.Outlier}, Cost: 6}
		f.edit(c)
		expect(t, f.name, verify.Check(t.Context(), in, c), f.rule, f.offender)
	}
	expect(t, "nil", verify.Check(t.Context(), in, nil), "instance", "no certificate")
}

// The labels cost the same in each of these problems.
func TestCertificateForAnotherProblem(t *testing.T) {
	in := fourOnALine(2)
	c := &spec.Certificate{Instance: in.Hash(), Labels: []int{0, 0, 1, spec.Outlier}, Cost: 6}
	for name, other := range map[string]*spec.Instance{
		"data":      papertest.Line(2, []int64{0, 1, 3, 10}, in.Penalties()),
		"k":         fourOnALine(3),
		"penalty":   papertest.WithPenalties(in, []int64{20, 21, 20, 5}),
		"precision": testkit.Must(spec.New(in.Weights(), 2, in.Penalties(), 1)),
	} {
		expect(t, name, verify.Check(t.Context(), other, c), "instance", other.Hash())
	}
}

func TestRejectionsUseTheUsersUnits(t *testing.T) {
	in := testkit.Must(spec.New(fourOnALine(1).Weights(), 1, spec.Uniform(4, 1), 2))
	err := verify.Check(t.Context(), in, &spec.Certificate{Instance: in.Hash(), Labels: make([]int, 4), Cost: 30})
	if want := "cost: the labels cost 0.29, not 0.3"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

// A tree that decides every object proves the optimum, and not one unit more.
func TestEdgeCasesAreProvedExactly(t *testing.T) {
	const sixth = spec.MaxTotal / 6
	heavy := [][]int64{{0, sixth, sixth}, {sixth, 0, sixth}, {sixth, sixth, 0}}
	for _, test := range []struct {
		name    string
		in      *spec.Instance
		optimum int64
	}{
		{"no objects", papertest.Line(1, nil, nil), 0},
		{"one object", papertest.Line(1, []int64{5}, []int64{3}), 0},
		{"k = n", papertest.Line(3, []int64{0, 4, 9}, spec.Uniform(3, 7)), 0},
		{"the largest k", papertest.Line(math.MaxInt, []int64{0, 4, 9}, spec.Uniform(3, 7)), 0},
		{"zero penalties", papertest.Line(1, []int64{0, 4, 9}, spec.Uniform(3, 0)), 0},
		{"duplicate points", papertest.Line(1, []int64{2, 2, 2, 3}, spec.Uniform(4, 7)), 3},
		{"a point far away", papertest.Line(1, []int64{0, 1, 3, 1e9}, spec.Uniform(4, 7)), 13},
		{"weights near overflow", testkit.Must(spec.FromMatrix(heavy, 1, spec.Uniform(3, sixth))), 2 * sixth},
	} {
		proof := fullTree(test.in.N())
		expect(t, test.name, prove(t.Context(), test.in, test.optimum, proof...), "", "")
		expect(t, test.name+", overstated", prove(t.Context(), test.in, test.optimum+1, proof...), "bound", "")
	}
}

// fullTree branches on every object.
func fullTree(n int) []spec.Step {
	steps := []spec.Step{{}}
	for i := range int32(n) {
		steps = slices.Concat([]spec.Step{{Branch: &spec.Decision{Relation: spec.In, I: i}}}, steps, steps)
	}
	return steps
}

func TestAcceptGivesAValueOnlyForTrueClaims(t *testing.T) {
	in := twoObjects()
	c := &spec.Certificate{Instance: in.Hash(), Labels: []int{0, 0}, Cost: 4}
	checked, err := verify.Accept(t.Context(), in, c)
	if c.Cost++; err != nil || checked.Instance() != in || checked.Certificate().Cost != 4 {
		t.Fatalf("got %+v and %v", checked, err)
	}
	checked, err = verify.Accept(t.Context(), in, c)
	if expect(t, "a false cost", err, "cost", ""); checked != nil {
		t.Error("a false claim has a value to show")
	}
}
