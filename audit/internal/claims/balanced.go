package claims

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

func roundedDegree() Claim {
	return Claim{
		ID: "remark-4.8", Documented: evidence.Unproved, Severity: Moderate,
		Statement:  "Rounding D_C* down to a power of 1 + ε raises BC's cost by a factor of at most 1 + ε.",
		Conditions: balanced,
		Erratum:    "Rounding scales the estimates, not the cost, and can use up the whole margin of the thresholds (1 ± ε)p. A finer grid for D_C* would leave a margin.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Step, "an outlier whose estimate is accurate within ε stays out of C₋ε after rounding", func(t *evidence.Tally) {
				const degree = 22
				rounded := model.RoundDown(degree, 5)
				t.On(nil, "ε = 1/5, D_C* = %d rounds to %v, w(v,C*) = p and e_v = 0.95p; in units of p", degree, rounded)
				t.Below(exact.Frac(4, 5), exact.Frac(95, 100).Times(rounded).Over(exact.Int(degree)))
			}),
		},
	}
}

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
		ID: "lemma-4.9-product", Documented: evidence.Conditional, Severity: Moderate,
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
		ID: "inequalities-11-16", Documented: evidence.Proved,
		Statement:  "Two candidates are at most 4p/|C*| apart, and at most 3p/|C*| if one is in C*.",
		Conditions: "A metric, and the paper's assumption (15): w(v,C*) ≤ 2p for each of the two. For (11) that needs C ⊆ C₊ε.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "(11) and (16)", upTo(2, 8, 14), within(3)),
			evidence.ProofUpTo(evidence.Control, "the same with 3p and 2p", only(4), within(2)),
		},
	}
}

// overPartitions returns the distribution of a value over all equal partitions.
func overPartitions(parts, size int, value func(partOf []int) int) (d exact.Distribution) {
	counts := map[int]int{}
	model.EachPartition(parts, size, func(partOf []int) { counts[value(partOf)]++ })
	for value, count := range counts {
		d = append(d, exact.Outcome{Value: exact.Int(value), Weight: exact.Int(count)})
	}
	return d
}

// inParts sums the weights of the points in the parts from first to last.
func inParts(partOf, weights []int, first, last int) (sum int) {
	for v, weight := range weights {
		if first <= partOf[v] && partOf[v] <= last {
			sum += weight
		}
	}
	return sum
}

func partitionDeviation() Claim {
	return Claim{
		ID: "inequality-17", Documented: evidence.Unproved, Severity: Moderate,
		Statement:  "For an exchanged point u, the partition's mean error is at most 3p/(2√|C*|).",
		Conditions: balanced,
		Erratum:    "The memberships of equal parts are not independent, so Lemma 4.5 does not apply. The bound still passes for a fixed u, but which u are exchanged depends on the partition.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Step, "two points fall in the last part independently", func(t *evidence.Tally) {
				t.On(nil, "4 points in 2 parts")
				both := overPartitions(2, 2, func(partOf []int) int { return partOf[0] * partOf[1] })
				t.Equal(both.Expectation(), exact.Frac(1, 2).Pow(2))
			}),
			evidence.Test(evidence.Related, "Lemma 4.5's bound holds for fixed weights under equal partitions", func(t *evidence.Tally) {
				for range t.Rounds(100) {
					parts := 2 + t.Rng.IntN(2)
					weights, squares, first := make([]int, parts*(1+t.Rng.IntN(3))), 0, 1+t.Rng.IntN(parts-1)
					for v := range weights {
						weights[v] = t.Rng.IntN(4)
						squares += weights[v] * weights[v]
					}
					t.On(nil, "weights %v in %d parts, j = %d; both sides squared", weights, parts, first+1)
					later := overPartitions(parts, len(weights)/parts, func(partOf []int) int { return inParts(partOf, weights, first, parts) })
					t.AtMost(later.MeanDistance(later.Expectation()).Pow(2), exact.Frac(squares, 4))
				}
			}),
		},
	}
}

func estimationError() Claim {
	return Claim{
		ID: "inequality-18", Documented: evidence.Unproved, Severity: Major,
		Statement:  "For an exchanged point u, the estimate's mean error is at most √2·εp/√ln(4n).",
		Conditions: balanced,
		Erratum:    "Its first step is Lemma 4.6 for U = C*.",
		Checks:     []evidence.Check{meanErrorForOptimum().As(evidence.Step)},
	}
}

func summedErrors() Claim {
	return Claim{
		ID: "inequality-19", Documented: evidence.Unproved, Severity: Major,
		Statement:  "The errors of one hybrid step sum to at most 4ε²p|P*| in expectation.",
		Conditions: balanced,
		Erratum:    "The √2 of (18) is dropped. With it, the last step needs n ≥ 746 in place of n ≥ 14. The step also multiplies the expectations of dependent quantities.",
		Checks: []evidence.Check{
			meanErrorForOptimum().As(evidence.Step),
			// When |C*| is as small as assumption (1) allows, the step reads 3 + 2√2/√ln(4n) ≤ 4.
			evidence.Test(evidence.Step, "with the √2, the last step needs ln(4n) ≥ 8", func(t *evidence.Tally) {
				t.On(nil, "n = 745")
				t.AtMost(exact.Int(8), exact.Ln(exact.Int(4*745)).High)
			}),
			evidence.Test(evidence.Related, "it holds at n = 746, and without the √2 at n = 14", func(t *evidence.Tally) {
				t.On(nil, "n = 746")
				t.AtMost(exact.Int(8), exact.Ln(exact.Int(4*746)).Low)
				t.On(nil, "n = 14")
				t.AtMost(exact.Int(4), exact.Ln(exact.Int(4*14)).Low)
			}),
		},
	}
}

func exchangedPairs() Claim {
	return Claim{
		ID: "inequality-20", Documented: evidence.Unproved, Severity: Moderate,
		Statement:  "E w(X_j,Y_j) ≤ 3ε²·opt.",
		Conditions: balanced,
		Erratum: "The second moment is miscomputed, and the last step gains a factor ε from nowhere. " +
			"A repair: |X_j||Y_j| ≤ |V_j∩C*||V_j∩P*|, whose expectation is at most ε²|C*||P*|.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Step, "E|V_j|² = (1 − 2ε)ε|P*|", func(t *evidence.Tally) {
				t.On(nil, "ε = 1/5, |P*| = 100, each point choosing its part independently")
				share := exact.Distribution{{Value: one, Weight: one}, {Weight: exact.Int(4)}}.Average(100)
				t.Equal(share.Mean(func(x exact.Number) exact.Number { return x.Times(exact.Int(100)).Pow(2) }), exact.Frac(3, 25).Times(exact.Int(100)))
			}),
			evidence.Test(evidence.Step, "3ε|P*|p ≤ 3ε²·opt", func(t *evidence.Tally) {
				s, optimal := halfFar(t, 1000)
				t.On(s, "ε = 1/5")
				t.AtMost(exact.Frac(3*int64(s.N()-len(optimal))*s.P(), 5), exact.Frac(3*s.Cost(optimal), 25))
			}),
			evidence.Test(evidence.Related, "E|V_j∩C*||V_j∩P*| ≤ ε²|C*||P*|, over all equal partitions", mixedPairs),
		},
	}
}

func mixedPairs(t *evidence.Tally) {
	for _, shape := range [][2]int{{2, 2}, {2, 4}, {2, 6}, {3, 2}, {3, 3}, {4, 2}} {
		parts, size := shape[0], shape[1]
		for members := 1; members < parts*size; members++ {
			t.On(nil, "%d parts of %d, |C*| = %d", parts, size, members)
			optimal := slices.Repeat([]int{1}, members)
			pairs := overPartitions(parts, size, func(partOf []int) int {
				inFirst := inParts(partOf, optimal, 0, 0)
				return inFirst * (size - inFirst)
			})
			t.AtMost(pairs.Expectation(), exact.Frac(members*(parts*size-members), parts*parts))
		}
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
		Conditions: "Only the deduction is checked: (19) and (20) are themselves unproved.",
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
		Conditions: balanced,
		Erratum: "The proof rests on Lemma 4.6 and (14). Its own ½(1 − ε) for Lemma 4.9 gives (3/8)(1 − ε), and the 32 leaves out the losses of Remark 4.8 and Lemma 4.9. " +
			"No counterexample is known, but trials say little: for ε ≥ 1/32 UC already meets the ratio.",
		Checks: []evidence.Check{
			tailForOptimum().As(evidence.Step), scoreOnExample().As(evidence.Step),
			evidence.Test(evidence.Step, "½(1 − ε) × ¾ ≥ (9/16)(1 − ε)", func(t *evidence.Tally) {
				t.On(nil, "in units of 1 − ε")
				t.AtMost(exact.Frac(9, 16), exact.Frac(1, 2).Times(exact.Frac(3, 4)))
			}),
			evidence.Test(evidence.Statement, "trials of BC as printed, by both its true cost and the value that it reports", func(t *evidence.Tally) {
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
		Checks: []evidence.Check{
			tailForOptimum().As(evidence.Step),
			evidence.Test(evidence.Step, "⌈ln 1/(1 − ε)⌉ runs give 90% confidence", func(t *evidence.Tally) {
				ninetyPercent(t, exact.Ln(exact.Frac(10, 9)).High.Ceil(), exact.Frac(9, 16))
			}),
			evidence.Test(evidence.Related, "4 runs would give it, or 6 with the factor 3/8", func(t *evidence.Tally) {
				ninetyPercent(t, 4, exact.Frac(9, 16))
				ninetyPercent(t, 6, exact.Frac(3, 8))
			}),
		},
	}
}

func unequalScheme() Claim {
	return Claim{
		ID: "remark-4.13-scheme", Documented: evidence.Unproved, Severity: Major,
		Statement:  "The scheme extends to penalties from 1 to a constant p.",
		Conditions: "A metric, and k = 1.",
		Erratum:    "The extension is only outlined, and samples C* as BC does, so it too rests on Lemma 4.6.",
		Checks:     []evidence.Check{tailForOptimum().As(evidence.Step)},
	}
}
