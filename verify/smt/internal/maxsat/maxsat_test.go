package maxsat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// eachSolution enumerates by backtracking, checking a clause once its last
// variable has a value.
func eachSolution(f *Formula, visit func(holds func(Literal) bool)) {
	due := make([][][]Literal, len(f.Names)+1)
	for _, clause := range f.Clauses {
		last := max(slices.Max(clause), -slices.Min(clause))
		due[last] = append(due[last], clause)
	}
	values := make([]bool, len(f.Names)+1)
	holds := func(l Literal) bool { return values[max(l, -l)] == (l > 0) }
	broken := func(clause []Literal) bool { return !slices.ContainsFunc(clause, holds) }
	var assign func(v int)
	assign = func(v int) {
		if v == len(values) {
			visit(holds)
			return
		}
		for _, value := range []bool{false, true} {
			if values[v] = value; !slices.ContainsFunc(due[v], broken) {
				assign(v + 1)
			}
		}
	}
	assign(1)
}

func TestSolutionsAreExactlyTheClusterings(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	complements := 0
	for trial := range 3000 {
		draw := testkit.Ruled
		if trial < 500 {
			draw = testkit.Random
		}
		in := draw(rng, rng.IntN(7), 1+rng.IntN(4))
		f := Encode(in)
		if f.Base > 0 {
			complements++
		}
		var got, want []string
		testkit.EachClustering(in, func(labels []int, cost int64) { want = append(want, fmt.Sprint(labels, cost)) })
		eachSolution(f, func(holds func(Literal) bool) {
			cost := f.Base
			for _, charge := range f.Charges {
				if holds(charge.When) {
					cost += charge.Weight
				}
			}
			labels := f.Labels(func(name string) bool { return holds(Literal(slices.Index(f.Names, name) + 1)) })
			got = append(got, fmt.Sprint(labels, cost))
		})
		slices.Sort(got)
		slices.Sort(want)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("n=%d, k=%d, %+v:\n%s", in.N(), in.K(), in.Rules(), diff)
		}
	}
	if complements < 10 {
		t.Errorf("only %d instances used the complement", complements)
	}
}

func TestFitsCountsOnlyUsableClusters(t *testing.T) {
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 1}, {1, 0}}, 1<<30, spec.Uniform(2, 1)))
	if Fits(in, 2) != nil || Fits(in, 1) == nil {
		t.Error("one pair in two usable clusters should have size 2")
	}
}
