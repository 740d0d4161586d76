package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/bc"
)

func repairedScheme() Claim {
	// The two cases meet where a share ε/(split + ε) is left out, and the sample
	// is large enough for 1/(2√t) to be at most ε times that share.
	bothCases := func(split int) symbolic.Theorem {
		left, share, all := symbolic.Real("left_out"), symbolic.Real("share"), symbolic.Real("np")
		opt, excess, unit := symbolic.Real("opt"), symbolic.Real("excess"), symbolic.Int(1)
		return theorem(symbolic.All(
			epsilon.Positive(), left.NonNegative(), left.AtMost(unit), all.NonNegative(), left.Times(all).AtMost(opt),
			share.Times(symbolic.Int(split).Plus(epsilon)).Equals(epsilon),
			excess.Times(unit.Minus(left)).AtMost(symbolic.Int(4).Times(left).Times(opt)),
			excess.AtMost(epsilon.Times(share).Times(all)),
		), excess.AtMost(epsilon.Times(opt)))
	}
	return Claim{
		ID: "repaired-scheme", Documented: evidence.Proved, Theorem: "repaired_scheme",
		Statement: "minsum's repaired scheme, which replaces BC by linear programs over all samples of t = ⌈(4 + ε)²/(4ε⁴)⌉ points, " +
			"costs at most 1 + ε times the optimum. So the conclusion of Theorem 4.12 holds.",
		Conditions: uniformMetric + " 1/ε is an integer. The running time, polynomial for a fixed ε, is not formalised.",
		Checks: []evidence.Check{
			evidence.Proof(evidence.Statement, "UC's ratio and the additive error np/(2√t) together give 1 + ε", bothCases(4)),
			evidence.Proof(evidence.Control, "the same with t = (3 + ε)²/(4ε⁴)", bothCases(3)),
			evidence.Test(evidence.Statement, "the implemented scheme is within np/(2√t) for t up to 3, against enumeration", func(t *evidence.Tally) {
				for range t.Rounds(100) {
					s, draws := randomSpace(t, 2, 9), 1+t.Rng.IntN(3)
					o := solvers.Options{Algorithm: solvers.PTAS, Scheme: solvers.SchemeOptions{Mode: bc.Repaired, Sample: draws}}
					if answer := solveWith(t, s, 1, o); answer != nil {
						_, optimum := s.Optimum()
						t.AtMost(exact.Int(answer.Cost-optimum).Pow(2).Times(exact.Int(4*draws)), exact.Int(int64(s.N())*s.P()).Pow(2))
					}
				}
			}),
		},
	}
}
