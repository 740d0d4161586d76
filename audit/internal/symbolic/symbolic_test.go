package symbolic

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"testing"

	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/verify/smt"
)

func TestEvaluateAgreesWithTheSolver(t *testing.T) {
	x, y := Real("x"), Real("y")
	number := func(condition *Term) *Term { return If(condition, Int(1), Int(0)) }
	terms := []*Term{
		Sum(), Sum(x, y, Frac(-2, 3)), x.Minus(y).Times(x), Min(x, y), x.Abs().Named("size"),
		number(x.AtMost(y)), number(x.Below(y)), number(x.Equals(y).Not()), number(All()), number(Any()),
		number(All(x.Positive(), y.NonNegative())), number(x.Positive().Implies(y.Positive())),
	}
	for _, pair := range [][2]int{{-3, 1}, {0, 0}, {5, -1}, {1, 2}} {
		values := Values{"x": exact.Frac(pair[0], 2), "y": exact.Frac(pair[1], 2)}
		var goals []*Term
		for _, term := range terms {
			goals = append(goals, term.Equals(Const(term.Evaluate(values))))
		}
		theorem := Theorem{All(x.Equals(Const(values["x"])), y.Equals(Const(values["y"]))), All(goals...)}
		if found, err := theorem.Refute(t.Context(), smt.Solver{}); found != nil || err != nil {
			t.Errorf("at %v: got %v, %v", values, found, err)
		}
	}
}

func TestCostAgreesWithTheSpecification(t *testing.T) {
	const n = 5
	in, values := testkit.Random(rand.New(rand.NewPCG(1, 2)), n, 1), Values{}
	for i, j := range Pairs(n) {
		values.Set(Weight(j, i), exact.Int(in.Weight(i, j)))
	}
	member := func(i int) *Term { return Bool("in", i) }
	testkit.EachClustering(in, func(labels []int, want int64) {
		for i, label := range labels {
			values.Set(Penalty(i), exact.Int(in.Penalty(i)))
			values.Set(member(i), truth(label == 0))
		}
		if got := Cost(n, member, Penalty, Weight).Evaluate(values); got.Cmp(exact.Int(want)) != 0 {
			t.Errorf("labels %v cost %v, want %d", labels, got, want)
		}
	})
}

// A hypothesis that allowed too little would make the proofs say too little.
func TestMetricAllowsExactlyTheTriangles(t *testing.T) {
	for code := range 5 * 5 * 5 {
		sides := []int{code%5 - 1, code/5%5 - 1, code/25 - 1}
		values := Values{"w_0_1": exact.Int(sides[0]), "w_0_2": exact.Int(sides[1]), "w_1_2": exact.Int(sides[2])}
		slices.Sort(sides)
		if got := Metric(3).Evaluate(values).Sign() != 0; got != (sides[2] <= sides[0]+sides[1]) {
			t.Errorf("%v: got %v", values, got)
		}
	}
}

func TestACounterexampleIsConfirmed(t *testing.T) {
	x := Real("x")
	theorem := Theorem{x.Times(Int(3)).Equals(Int(-1)), x.NonNegative()}
	if found, err := theorem.Refute(t.Context(), smt.Solver{}); err != nil || found["x"].Cmp(exact.Frac(-1, 3)) != 0 {
		t.Errorf("got %v, %v", found, err)
	}
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in solver is a shell script")
	}
	wrong := filepath.Join(t.TempDir(), "wrong")
	if err := os.WriteFile(wrong, []byte("#!/bin/sh\necho sat\nif grep -q get-value; then echo '((x (- 1.0)))'; fi\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	if found, err := theorem.Refute(t.Context(), smt.Solver{Path: wrong}); found != nil || !errors.Is(err, errFalseCounterexample) {
		t.Errorf("from a wrong solver, got %v, %v", found, err)
	}
}
