package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/bc"
)

func repairedScheme() Claim {
	return Claim{
		ID: "repaired-scheme", Documented: evidence.Proved, Theorem: "repaired_scheme",
		Statement: "minsum's repaired scheme, with samples of t points and a grid of step η, costs at most 1 + (3k − 2 + (k − 1)η)(1/(2√t) + 1.01η) times the optimum.",
		Conditions: "A metric, any penalties and any k. 1/η is an integer. " +
			"For fixed k, t and η, repaired_count bounds the number of linear programs by a polynomial in n and log w(V). " +
			"With repaired_epsilon, that gives the conclusions of Theorem 4.12 and Remark 4.13, though running time as such is not formalised.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "a cluster's ceiling m·w(v,z) + w(z,C) is from 1 to 3 times w(v,C)", upTo(2, 7, 12), ceilingWithin(symbolic.Int(3))),
			evidence.ProofUpTo(evidence.Control, "the same with 2.5 for 3", only(9), ceilingWithin(symbolic.Frac(5, 2))),
			evidence.Test(evidence.Statement, "the implemented scheme is within the ratio that it states, against enumeration", func(t *evidence.Tally) {
				for range t.Rounds(20) {
					withinGuarantee(t, unequalSpace(t, 2, 7), 1, 1+t.Rng.IntN(2))
					withinGuarantee(t, unequalSpace(t, 3, 4), 2, 1)
				}
			}),
		},
	}
}

// ceilingWithin has the centre z = 0, and a cluster of all the points, or of all
// but the last, which is v.
func ceilingWithin(factor *symbolic.Term) func(n int) []symbolic.Theorem {
	return func(n int) []symbolic.Theorem {
		var goals []*symbolic.Term
		for size := n - 1; size <= n; size++ {
			spread, weight := symbolic.From(0, model.Span(0, size)), symbolic.From(n-1, model.Span(0, size))
			ceiling := symbolic.Int(size).Times(symbolic.Weight(n-1, 0)).Plus(spread)
			goals = append(goals, weight.AtMost(ceiling), spread.AtMost(weight).Implies(ceiling.AtMost(factor.Times(weight))))
		}
		return just(symbolic.Metric(n), symbolic.All(goals...))
	}
}

func withinGuarantee(t *evidence.Tally, s *model.Space, k, draws int) {
	var guarantee *solvers.Guarantee
	answer := solveWith(t, s, k, solvers.Options{
		Algorithm: solvers.PTAS, Scheme: solvers.SchemeOptions{Mode: bc.Repaired, Sample: draws},
		Progress: func(p solvers.Progress) { guarantee = p.Guarantee },
	})
	if t.Premise(answer == nil || guarantee != nil, "every guess is tried"); answer != nil && guarantee != nil {
		t.AtMost(exact.Int(answer.Cost), exact.FromRat(guarantee.Ratio).Times(exact.Int(s.OptimumOf(k))))
	}
}
