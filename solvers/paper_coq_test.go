//go:build coq

package solvers_test

import (
	"math/rand/v2"
	"testing"

	coq "github.com/minsum/minsum/internal/coqtest"
	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// tie is one instance and its answer, and the script that compares them with Coq.
type tie struct {
	*coq.Script
	*spec.Certificate
	in *spec.Instance
}

// equal compares with a term in which I is the instance and n its size.
func (c tie) equal(term, fromGo coq.Term) {
	c.Equal(coq.Apply("let I := %v in let n := size I in %v", coq.Instance(c.in), term), fromGo)
}

func tieToCoq(t *testing.T, o solvers.Options, cases, maxObjects int, build func(*rand.Rand, int) *spec.Instance, compare func(tie)) {
	t.Helper()
	script, rng := new(coq.Script), papertest.Rand(1)
	for round := range cases {
		in := build(rng, round%(maxObjects+1))
		compare(tie{script, testkit.Must(solvers.Solve(t.Context(), in, o)), in})
	}
	script.Check(t)
}

func TestCoqAgreesOnPD(t *testing.T) {
	tieToCoq(t, solvers.Options{Algorithm: solvers.PD}, 90, 8, papertest.General, func(c tie) {
		c.equal("(show_labels n (pd I), cost I (pd I), dual_value I (pd_dual I))",
			coq.Apply("%v, %v, %v", coq.Zs(c.Labels), c.Cost, c.LowerBound))
	})
}

// The program can have several optima, so Coq evaluates and rounds Go's.
func TestCoqAgreesOnLP(t *testing.T) {
	tieToCoq(t, solvers.Options{Algorithm: solvers.LP}, 60, 5, papertest.General, func(c tie) {
		c.equal(coq.Apply(`let y := read_vector %v in let least := least_half_integral I in
			(show_labels n (rounded y), primal_value I (shortfall 2 y) y - least, (least + 1) / 2)`, coq.Zs(c.Relaxation)),
			coq.Apply("%v, 0, %v", coq.Zs(c.Labels), c.LowerBound))
	})
}

func TestCoqAgreesOnUC(t *testing.T) {
	tieToCoq(t, solvers.Options{Algorithm: solvers.UC}, 90, 8, papertest.OnePenalty, func(c tie) {
		c.equal("show_labels n (uc I)", coq.Zs(c.Labels))
	})
}

// The searches break ties differently, so Go's answer must cost what Coq's does.
func TestCoqAgreesOnStar(t *testing.T) {
	build := func(rng *rand.Rand, n int) *spec.Instance {
		return papertest.Metric(rng, n+1, 1+rng.IntN(min(n+1, 7-n, 3)))
	}
	tieToCoq(t, solvers.Options{Algorithm: solvers.Star}, 50, 4, build, func(c tie) {
		c.equal(coq.Apply("let s := star I in (star_cost I (fst s) (snd s), star_cost I (read_labels %v) (fun a => nth a %v O))",
			coq.Zs(c.Labels), coq.List(c.Star.Centres, coq.Nat)), coq.Apply("%[1]v, %[1]v", c.Star.Cost))
	})
}
