//go:build coq

package repaired

import (
	"math/big"
	"math/rand/v2"
	"testing"

	coq "github.com/minsum/minsum/internal/coqtest"
	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// given binds I, n, t and r for a term.
func (s *Search) given(term coq.Term) coq.Term {
	return coq.Apply("let I := %v in let n := size I in let t := %v in let r := %v%%positive in %v", coq.Instance(s.in), coq.Nat(s.Draws), s.Steps, term)
}

func (c sketch) term() coq.Term {
	return coq.Apply("Build_sketch %v %v %v %v", coq.Nat(c.centre), c.population, c.spread, coq.List(c.sample, coq.Nat))
}

func ratioTerm(r *big.Rat) coq.Term { return coq.Apply("%v, %v", r.Num(), r.Denom()) }

// smallMetric has few points on its grid, so that Coq can try every guess.
func smallMetric(rng *rand.Rand, n, k int) *spec.Instance {
	places, penalties := make([]int64, n), make([]int64, n)
	for v := range n {
		places[v], penalties[v] = rng.Int64N(5), rng.Int64N(7)
	}
	return papertest.Line(k, places, penalties)
}

func TestCoqAgreesOnEachProgram(t *testing.T) {
	script, rng := new(coq.Script), papertest.Rand(1)
	for round := range 60 {
		in := papertest.Metric(rng, 3+round%5, 1+round%3)
		s := newSearch(in, Parameters{Draws: 1 + rng.IntN(3), Steps: 1 + rng.Int64N(3)})
		compare := func() {
			guess := coq.List(s.guess, func(c column) coq.Term { return c.term() })
			x := s.somePoint(rng)
			labels, _ := s.answer(t.Context())
			script.Equal(s.given(coq.Apply(`let G j := nth j %v vacant in
				(map (fun v => show_set (clusters I) (fun j => candidate I r G j v)) (objects I), show_fraction (value I t r G 6 (read_matrix %v)),
				 show_labels n (start I t r G), show_labels n (descend I t r G 100 (start I t r G)))`, guess, coq.List(x, coq.Zs))),
				coq.Apply("%v, %v, %v, %v", coq.List(s.open, coq.Zs), ratioTerm(s.value(x, 6)), coq.Zs(s.start), coq.Zs(labels)))
		}
		someGuesses(t.Context(), s, rng, 2, compare)
		// Most guesses leave nobody a candidate, but the right one does not.
		_, best := testkit.Optimum(in)
		for j, o := range testkit.Must(s.outlines(t.Context(), best)) {
			testkit.Must(0, s.setSketch(t.Context(), j, o.draw(rng, s.Draws)))
		}
		compare()
	}
	script.Check(t)
}

// The two list the sketches in different orders, so they may break ties differently.
func TestCoqAgreesOnTheScheme(t *testing.T) {
	script, rng := new(coq.Script), papertest.Rand(1)
	for _, c := range []struct{ n, k, draws int }{{0, 1, 1}, {1, 1, 1}, {2, 2, 2}, {3, 1, 3}, {3, 2, 1}, {3, 3, 1}, {4, 1, 2}, {4, 2, 1}, {5, 1, 1}} {
		for _, steps := range []int64{1, 2} {
			s := newSearch(smallMetric(rng, c.n, c.k), Parameters{Draws: c.draws, Steps: steps})
			testkit.Must(0, s.TryEveryGuess(t.Context()))
			var listed []coq.Term
			for described := range s.sketches(c.n) {
				listed = append(listed, described.term())
			}
			script.Equal(s.given(coq.Apply("same_sketches (sketches I t r) %v, Z.of_nat (length (guesses I t r)), cost I (scheme I t r)",
				coq.List(listed, func(term coq.Term) coq.Term { return term }))), coq.Apply("true, %v, %v", s.Guesses, s.BestCost))
		}
	}
	script.Check(t)
}

func TestCoqAgreesOnTheRatio(t *testing.T) {
	var script coq.Script
	for k := 1; k <= 4; k++ {
		fifth, _ := ForEpsilon(k, 0.2)
		for _, p := range []Parameters{ForSample(1), ForSample(2), ForSample(7), fifth} {
			script.Equal(coq.Apply("let root := QArith_base.Qmake %v %v in (show_fraction (ratio %v root %v), is_below_root root %v)",
				p.root().Num(), p.root().Denom(), coq.Nat(k), p.Steps, p.Draws), coq.Apply("%v, true", ratioTerm(p.Ratio(k))))
		}
	}
	script.Check(t)
}
