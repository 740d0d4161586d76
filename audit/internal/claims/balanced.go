package claims

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

func allCandidatesGood(atLeast exact.Number) func(*evidence.Tally) {
	return func(t *evidence.Tally) {
		for n := 200; n >= 1; n-- {
			t.On(nil, "n = %d", n)
			t.AtMost(atLeast, exact.Frac(2*n-1, 2*n).Pow(n))
		}
	}
}

func threeQuarters() evidence.Check {
	return evidence.Test(evidence.Statement, "(1 − 1/(2n))ⁿ ≥ ¾", allCandidatesGood(exact.Frac(3, 4)))
}

func productBound() Claim {
	return Claim{
		ID: "lemma-4.9-product", Documented: evidence.Conditional, Severity: Moderate, Theorem: "lemma_4_9_product",
		Statement: "For large n, (1 − 1/(2n))ⁿ ≥ ¾.",
		Erratum:   "It rises from ½ only to 1/√e, about 0.607. The events are not independent either. A union bound gives ½, the figure that the proof of Theorem 4.11 quotes.",
		Checks: []evidence.Check{
			threeQuarters(),
			evidence.Test(evidence.Related, "the limit 1/√e is below ¾", func(t *evidence.Tally) {
				t.On(nil, "n → ∞")
				t.Below(one.Over(exact.Exp(exact.Frac(1, 2)).Low), exact.Frac(3, 4))
			}),
			evidence.Test(evidence.Correction, "(1 − 1/(2n))ⁿ ≥ ½", allCandidatesGood(exact.Frac(1, 2))),
		},
	}
}

func misjudgedPoints() Claim {
	return Claim{
		ID: "lemma-4.9", Documented: evidence.Unproved, Severity: Major,
		Statement: "(1) With probability ¾(1 − ε), enough draws land in C* and every candidate has w(v,C*) ≤ 2p, which is (15). " +
			"(2, 3) On average at most one point is wrongly taken, and one wrongly dropped, at a cost of O(ε)·opt: (10) and (12).",
		Conditions: balanced,
		Erratum:    "All three parts rest on Lemma 4.6 for U = C*. Part 1 also uses the false product bound, part 2 treats conditional bounds as unconditional, and part 3 uses |T| for |T∩C*|.",
		Missing: "A tail bound: that each estimate is off by more than εp, or by ε·w(v,C*) if that is more, with probability at most 1/(4n). " +
			"lemma_4_6_additive bounds only the mean square error. The repaired scheme needs no such lemma, as its rule for candidates never drops a member.",
		Instead: "repaired_value",
		Checks: []evidence.Check{
			tailForOptimum().As(evidence.Step), threeQuarters().As(evidence.Step),
			evidence.Test(evidence.Step, "part 2: a chance of 1/(2n) given (9), which may fail with chance ε, is at most 1/n overall", func(t *evidence.Tally) {
				t.On(nil, "ε = 1/5, n = 100")
				t.AtMost(exact.Frac(1, 5).Plus(exact.Frac(4, 5).Times(exact.Frac(1, 200))), exact.Frac(1, 100))
			}),
			evidence.Test(evidence.Step, "part 3: every draw lands in C*", func(t *evidence.Tally) {
				s, optimal := halfFar(t, 1000)
				t.On(s, "the chance for one draw")
				t.Equal(exact.Frac(s.Degree(optimal...), s.Degree(s.All()...)), one)
			}),
			evidence.Test(evidence.Statement, "all three parts, in trials of BC", func(t *evidence.Tally) {
				eachTrials(t, 400, false, func(all trials) { misjudgedInTrials(t, all) })
			}),
		},
	}
}

func misjudgedInTrials(t *evidence.Tally, all trials) {
	enough := model.SampleSize(all.N(), trialParts, 2)
	all.likely(t, exact.Frac(3*(trialParts-1), 4*trialParts), func(trial int) bool {
		tooFar := func(v int) bool { return all.From(v, all.optimal) > 2*all.P() }
		return all.landed[trial] >= enough && !slices.ContainsFunc(all.runs[trial].Candidates(), tooFar)
	})
	outliers, share := model.Without(all.All(), all.optimal), all.optimum.Over(exact.Int(trialParts))
	all.rarely(t, (*model.BC).WronglySure, len(outliers), all.Degree(outliers...), share.Times(exact.Int(4)))
	all.rarely(t, (*model.BC).WronglyDropped, len(all.optimal), 2*all.Inside(all.optimal), share)
}

func candidateDistances() Claim {
	// Points 0 and 1 are the pair, and C* is all the points or all but these.
	within := func(sum int) func(int) []symbolic.Theorem {
		return func(n int) []symbolic.Theorem {
			p := symbolic.Real("p")
			near := func(v int, optimal []int, factor int) *symbolic.Term {
				return symbolic.From(v, optimal).AtMost(symbolic.Int(factor).Times(p))
			}
			var goals []*symbolic.Term
			for first := range min(3, n) {
				optimal := model.Span(first, n)
				scaled := symbolic.Int(len(optimal)).Times(symbolic.Weight(0, 1))
				goals = append(goals,
					symbolic.All(near(0, optimal, 2), near(1, optimal, 2)).Implies(scaled.AtMost(symbolic.Int(sum+1).Times(p))),
					symbolic.All(near(0, optimal, 2), near(1, optimal, 1)).Implies(scaled.AtMost(symbolic.Int(sum).Times(p))))
			}
			return just(symbolic.Metric(n), symbolic.All(goals...))
		}
	}
	return Claim{
		ID: "inequalities-11-16", Documented: evidence.Proved, Theorem: "inequalities_11_16",
		Statement:  "Two candidates are at most 4p/|C*| apart, and at most 3p/|C*| if one is in C*.",
		Conditions: "A metric, and the paper's assumption (15): w(v,C*) ≤ 2p for each of the two. For (11) that needs C ⊆ C₊ε.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "(11) and (16)", upTo(2, 8, 14), within(3)),
			evidence.ProofUpTo(evidence.Control, "the same with 3p and 2p", only(4), within(2)),
		},
	}
}

func summedSteps() Claim {
	within := func(factor int) symbolic.Theorem {
		step, penalties, opt, parts := symbolic.Real("step"), symbolic.Real("penalties"), symbolic.Real("opt"), symbolic.Real("r")
		squared := func(multiple int) *symbolic.Term { return symbolic.Int(multiple).Times(epsilon).Times(epsilon) }
		return theorem(
			symbolic.All(epsilon.Positive(), parts.Times(epsilon).Equals(symbolic.Int(1)), penalties.NonNegative(), penalties.AtMost(opt),
				step.AtMost(squared(3).Times(opt).Plus(squared(4).Times(penalties)))),
			symbolic.All(step.AtMost(squared(factor).Times(opt)), parts.Times(step).AtMost(symbolic.Int(factor).Times(epsilon).Times(opt))))
	}
	return Claim{
		ID: "inequalities-21-22", Documented: evidence.Proved,
		Statement:  "(19) and (20) give 8ε²·opt for one step, and 8ε·opt for all.",
		Conditions: "Only the deduction is checked: (20) is proved, but (19) is false for BC as printed.",
		Checks: []evidence.Check{
			evidence.Proof(evidence.Statement, "(21) and (22), from (19) and (20)", within(8)),
			evidence.Proof(evidence.Control, "the same with 6 for 8", within(6)),
		},
	}
}

func balancedRatio() Claim {
	return Claim{
		ID: "theorem-4.11", Documented: evidence.Unproved, Severity: Major,
		Statement:  "With probability (9/16)(1 − ε), BC costs at most 1 + 32ε times the optimum.",
		Conditions: bothLarge + " BC returns the cheapest cluster over all its guesses.",
		Missing: "A guess that does well. The proof follows the right guess, and there (19) is false. " +
			"With C₀ = C₋ε, lemma_4_10 and inequality_20 hold; still missing are Lemma 4.9, a bound on the errors summed over the exchanged points, and one on the loss from rounding D_C*.",
		Instead: "repaired_epsilon",
		Erratum: "The proof rests on Lemma 4.6, (14) and (19). Its own ½(1 − ε) for Lemma 4.9 gives (3/8)(1 − ε), and the 32 leaves out the losses of Remark 4.8 and Lemma 4.9. " +
			"No counterexample is known, but trials say little: for ε ≥ 1/32 UC already meets the ratio.",
		Checks: []evidence.Check{
			tailForOptimum().As(evidence.Step), scoreOnExample().As(evidence.Step), growthOnAverage().As(evidence.Step),
			evidence.Test(evidence.Step, "½(1 − ε) × ¾ ≥ (9/16)(1 − ε)", func(t *evidence.Tally) {
				t.On(nil, "in units of 1 − ε")
				t.AtMost(exact.Frac(9, 16), exact.Frac(1, 2).Times(exact.Frac(3, 4)))
			}),
			evidence.Test(evidence.Statement, "trials of BC as printed at the right guesses, by both its true cost and the value that it reports", func(t *evidence.Tally) {
				eachTrials(t, 100, true, func(all trials) {
					allowed := all.optimum.Times(exact.Frac(trialParts+32, trialParts))
					all.likely(t, exact.Frac(9*(trialParts-1), 16*trialParts), func(trial int) bool {
						cluster := all.clusters[trial]
						return exact.Int(max(all.Cost(cluster), all.runs[trial].Reported(cluster))).Cmp(allowed) <= 0
					})
				})
			}),
		},
	}
}

func scheme() Claim {
	// ninetyPercent requires so many runs to succeed with probability 0.9 at ε = 0.1.
	ninetyPercent := func(t *evidence.Tally, runs int, factor exact.Number) {
		t.On(nil, "ε = 0.1, runs: %d, each succeeding with probability %v(1 − ε); the chance that all fail", runs, factor)
		t.AtMost(one.Minus(factor.Times(exact.Frac(9, 10))).Pow(runs), exact.Frac(1, 10))
	}
	return Claim{
		ID: "theorem-4.12", Documented: evidence.Unproved, Severity: Major,
		Statement:  "O(log 1/(1 − ε)) runs of Al make a randomised approximation scheme.",
		Conditions: uniformMetric,
		Erratum:    "It rests on Theorem 4.11. The count of runs tends to 0 with ε; a chance of failure β needs O(log 1/β) runs. The conclusion holds all the same, by another algorithm: see repaired-scheme.",
		Missing:    "Theorem 4.11, for the case that C* and P* are both large. The other two cases are proved.",
		Instead:    "repaired_epsilon",
		Checks: []evidence.Check{
			tailForOptimum().As(evidence.Step),
			evidence.Test(evidence.Step, "⌈ln 1/(1 − ε)⌉ runs give 90% confidence", func(t *evidence.Tally) {
				ninetyPercent(t, exact.Ln(exact.Frac(10, 9)).High.Ceil(), exact.Frac(9, 16))
			}),
			evidence.Test(evidence.Related, "4 runs would give it, or 6 with the factor 3/8", func(t *evidence.Tally) {
				ninetyPercent(t, 4, exact.Frac(9, 16))
				ninetyPercent(t, 6, exact.Frac(3, 8))
			}),
			searchAl(threeClasses),
		},
	}
}

func unequalScheme() Claim {
	return Claim{
		ID: "remark-4.13-scheme", Documented: evidence.Unproved, Severity: Major,
		Statement:  "The scheme extends to penalties from 1 to a constant p.",
		Conditions: "A metric, and k = 1.",
		Erratum:    "The extension is only outlined, and samples C* as BC does, so it too rests on Lemma 4.6. The conclusion holds for any penalties, by another algorithm: see repaired-scheme.",
		Missing:    "Theorems 4.4 and 4.11 with a count guessed for each penalty. The paper proves neither, and the second is open even for one penalty.",
		Instead:    "repaired_epsilon",
		Checks:     []evidence.Check{tailForOptimum().As(evidence.Step), searchAl(twoPenalties)},
	}
}
