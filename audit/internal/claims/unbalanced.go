package claims

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/solvers"
)

func threeSets() Claim {
	return Claim{
		ID: "inequality-2", Documented: evidence.Proved, Theorem: "inequality_2",
		Statement:  "|Z|·w(X,Y) ≤ |X|·w(Y,Z) + |Y|·w(X,Z) for any three sets.",
		Conditions: "A metric. The sets may overlap, and w sums over ordered pairs.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "every three sets, up to renaming the points", upTo(1, 6, 7), threeSetTheorems(symbolic.Int(1))),
			evidence.ProofUpTo(evidence.Control, "the same with the left side 1% larger", only(3), threeSetTheorems(symbolic.Frac(101, 100))),
		},
	}
}

// threeSetTheorems puts each of n points in one of the seven cells of the Venn
// diagram, in rising order. A point in no set is the case of a smaller n.
func threeSetTheorems(factor *symbolic.Term) func(n int) []symbolic.Theorem {
	return func(n int) []symbolic.Theorem {
		var goals []*symbolic.Term
		var place func(v, firstCell int, sets [3][]int)
		place = func(v, firstCell int, sets [3][]int) {
			if v == n {
				side := func(size, a, b []int) *symbolic.Term { return symbolic.Int(len(size)).Times(symbolic.Between(a, b)) }
				x, y, z := sets[0], sets[1], sets[2]
				goals = append(goals, factor.Times(side(z, x, y)).AtMost(side(x, y, z).Plus(side(y, x, z))))
				return
			}
			for cell := firstCell; cell < 8; cell++ {
				grown := sets
				for s := range grown {
					if cell>>s&1 != 0 {
						grown[s] = append(slices.Clone(sets[s]), v)
					}
				}
				place(v+1, cell, grown)
			}
		}
		place(0, 1, [3][]int{})
		return just(symbolic.Metric(n), symbolic.All(goals...))
	}
}

// exchange is the setting of Lemma 4.3: the points nearest to a central point z
// of C* include Y in place of X.
type exchange struct {
	optimal, cluster, missed, mistaken []int // C*, C, X and Y
	centre                             int
	inside                             *symbolic.Term // W
}

// ofInside is (whole + factor·δ)·W, where δ = |X|/|C*|.
func (e exchange) ofInside(whole, factor int) *symbolic.Term {
	return symbolic.Frac(whole*len(e.optimal)+factor*len(e.missed), len(e.optimal)).Times(e.inside)
}

// excess is w(Y,C*) − w(X,C*).
func (e exchange) excess() *symbolic.Term {
	return symbolic.Between(e.mistaken, e.optimal).Minus(symbolic.Between(e.missed, e.optimal))
}

// exchangeProof proves a goal for every exchange on n = |C*| + |Y| points. A
// tie may put z itself in X. Nothing is assumed of C* being optimal.
func exchangeProof(role evidence.Role, title string, goal func(exchange) *symbolic.Term) evidence.Check {
	sizes := upTo(2, 7, 9)
	if role == evidence.Control {
		sizes = upTo(2, 5, 5)
	}
	return evidence.ProofUpTo(role, title, sizes, func(n int) []symbolic.Theorem {
		var goals []*symbolic.Term
		for m := 1; 2*m <= n; m++ {
			e := exchange{optimal: model.Span(0, n-m), missed: model.Span(0, m), mistaken: model.Span(n-m, n), cluster: model.Span(m, n)}
			e.inside = symbolic.Inside(e.optimal)
			for _, e.centre = range model.Union([]int{0, n - m - 1}) {
				central := symbolic.Int(n - m).Times(symbolic.From(e.centre, e.optimal)).AtMost(e.ofInside(2, 0))
				given := []*symbolic.Term{central}
				for _, y := range e.mistaken {
					for _, x := range e.missed {
						given = append(given, symbolic.Weight(y, e.centre).AtMost(symbolic.Weight(x, e.centre)))
					}
				}
				goals = append(goals, symbolic.All(given...).Implies(goal(e)))
			}
		}
		return just(symbolic.Metric(n), symbolic.All(goals...))
	})
}

func starEstimates() Claim {
	estimates := func(slack *symbolic.Term) func(exchange) *symbolic.Term {
		return func(e exchange) *symbolic.Term {
			size := symbolic.Int(len(e.optimal))
			overestimate := func(v int) *symbolic.Term {
				return size.Times(size.Times(symbolic.Weight(v, e.centre)).Minus(symbolic.From(v, e.optimal)))
			}
			allowed := slack.Times(e.inside)
			return symbolic.All(symbolic.Int(0).Minus(overestimate(e.mistaken[0])).AtMost(allowed), overestimate(e.missed[len(e.missed)-1]).AtMost(allowed))
		}
	}
	outliers, size := symbolic.Real("outliers"), symbolic.Real("size")
	return Claim{
		ID: "inequalities-3-5", Documented: evidence.Proved, Theorem: "inequalities_3_5",
		Statement:  "|C*|·w(v,z) is at most 2W/|C*| below w(v,C*) for v in Y, and at most that above it for v in X; and |X| ≤ |C*|·ε/(1 − ε).",
		Conditions: "A metric, |P*| < εn, and a centre z with w(z,C*) ≤ 2W/|C*|.",
		Checks: []evidence.Check{
			exchangeProof(evidence.Statement, "(3) and (4)", estimates(symbolic.Int(2))),
			exchangeProof(evidence.Control, "the same with 1.99W", estimates(symbolic.Frac(199, 100))),
			evidence.Proof(evidence.Statement, "(5)", theorem(outliers.Below(epsilon.Times(size.Plus(outliers))),
				outliers.Times(onePlus(-1)).AtMost(epsilon.Times(size)))),
		},
	}
}

// belowFiveEpsilon says that factor·ε/(1 − ε)^power ≤ 5ε.
func belowFiveEpsilon(factor, power int, largest *symbolic.Term) symbolic.Theorem {
	right := symbolic.Int(5).Times(epsilon)
	for range power {
		right = right.Times(onePlus(-1))
	}
	return theorem(epsilonUpTo(largest), symbolic.Int(factor).Times(epsilon).AtMost(right))
}

func fourEpsilonAt(r, power int) func(*evidence.Tally) {
	return func(t *evidence.Tally) {
		t.On(nil, "ε = 1/%d", r)
		t.AtMost(exact.Frac(4, r).Over(exact.Frac(r-1, r).Pow(power)), exact.Frac(5, r))
	}
}

func fiveEpsilon() Claim {
	return Claim{
		ID: "inequalities-6-7", Documented: evidence.Conditional, Severity: Minor, Theorem: "five_epsilon",
		Statement: "4ε/(1 − ε) and 2ε/(1 − ε) are at most 5ε.",
		Erratum:   "They need ε ≤ 1/5 and ε ≤ 3/5. The paper assumes a small ε without saying how small.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "the last step of (6)", fourEpsilonAt(4, 1)),
			evidence.Proof(evidence.Correction, "(6) for ε ≤ 1/5", belowFiveEpsilon(4, 1, symbolic.Frac(1, 5))),
			evidence.Proof(evidence.Correction, "(7) for ε ≤ 3/5", belowFiveEpsilon(2, 1, symbolic.Frac(3, 5))),
			evidence.Proof(evidence.Control, "(7) for ε ≤ 0.61", belowFiveEpsilon(2, 1, symbolic.Frac(61, 100))),
		},
	}
}

func pairedErrors() Claim {
	paired := func(whole, factor int) func(exchange) *symbolic.Term {
		return func(e exchange) *symbolic.Term {
			var distances []*symbolic.Term
			for i, x := range e.missed {
				distances = append(distances, symbolic.Weight(x, e.mistaken[i]))
			}
			return symbolic.Int(len(e.optimal)).Times(symbolic.Sum(distances...)).AtMost(e.ofInside(whole, factor))
		}
	}
	return Claim{
		ID: "inequality-8", Documented: evidence.Proved, Severity: Moderate, Theorem: "inequality_8",
		Statement:  "|C*|·Σw(xᵢ,yᵢ) ≤ (2 + 4ε/(1 − ε))·W over the pairs of misplaced points.",
		Conditions: "As for Lemma 4.3.",
		Erratum:    "The last step needs w(X,C*) ≤ W, which can fail, since the pairs inside X count twice. The inequality itself survives.",
		Checks: []evidence.Check{
			exchangeProof(evidence.Statement, "the sum is at most (2 + 4δ)·W, where δ = |X|/|C*| < ε/(1 − ε)", paired(2, 4)),
			exchangeProof(evidence.Control, "the same with (1 + δ)·W", paired(1, 1)),
			evidence.Test(evidence.Step, "w(X,C*) ≤ W", func(t *evidence.Tally) {
				s := model.Classes("a star with 9 points at its hub and 4 on spokes of length 10", []int{9, 4}, 120,
					func(a, b int) int64 { return 10 * int64(a+b) })
				optimal, missed := model.Span(0, 11), []int{9, 10}
				t.On(s, "ε = 1/5, z = 0; a tie exchanges X = %v for the other two spokes", missed)
				t.Premise(s.IsOptimal(optimal), "C* is optimal")
				t.AtMost(exact.Int(s.Between(missed, optimal)), exact.Int(s.Inside(optimal)))
			}),
		},
	}
}

func lastStepOfErrors() Claim {
	return Claim{
		ID: "lemma-4.3-last-step", Documented: evidence.Conditional, Severity: Minor, Theorem: "five_epsilon",
		Statement: "4ε/(1 − ε)² is below 5ε.",
		Erratum:   "This needs ε < 1 − 2/√5, about 0.1056. Lemma 4.3 reaches ε ≤ 1/5 by another route.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "at the ε that (6) allows", fourEpsilonAt(5, 2)),
			evidence.Proof(evidence.Correction, "for ε ≤ 0.1055", belowFiveEpsilon(4, 2, symbolic.Frac(1055, 10000))),
			evidence.Proof(evidence.Control, "for ε ≤ 0.1056", belowFiveEpsilon(4, 2, symbolic.Frac(1056, 10000))),
		},
	}
}

// largestError compares the three errors of Lemma 4.3 with 5εW, for z = 0.
func largestError(t *evidence.Tally, s *model.Space, share exact.Number) {
	optimal, _ := s.Optimum()
	nearest := s.All()
	slices.SortStableFunc(nearest, func(u, v int) int { return int(s.Weights[0][u] - s.Weights[0][v]) })
	cluster, inside := nearest[:len(optimal)], s.Inside(optimal)
	missed, mistaken := model.Without(optimal, cluster), model.Without(cluster, optimal)
	t.On(s, "ε = %v, z = 0, |C*| = %d", share, len(optimal))
	t.Premise(exact.Frac(s.N()-len(optimal), s.N()).Cmp(share) < 0, "|P*| < εn")
	t.Premise(slices.Contains(optimal, 0) && int64(len(optimal))*s.From(0, optimal) <= 2*inside, "z is central in C*")
	largest := max(s.Between(mistaken, optimal)-s.Between(missed, optimal), s.Inside(missed), s.Inside(mistaken))
	t.Below(exact.Int(largest), share.Times(exact.Int(5*inside)))
}

func threeErrors() Claim {
	bounded := func(factor int) func(exchange) *symbolic.Term {
		return func(e exchange) *symbolic.Term {
			return symbolic.All(e.excess().AtMost(e.ofInside(0, factor)),
				symbolic.Inside(e.missed).AtMost(e.ofInside(0, 2)), symbolic.Inside(e.mistaken).AtMost(e.ofInside(0, 2)))
		}
	}
	delta, inside := symbolic.Real("delta"), symbolic.Real("W")
	return Claim{
		ID: "lemma-4.3", Documented: evidence.Conditional, Severity: Minor, Theorem: "lemma_4_3",
		Statement:  "If |P*| < εn, the |C*| points nearest a central z of C* make three errors, each below 5εW.",
		Conditions: uniformMetric + " The errors are w(Y,C*) − w(X,C*), w(X) and w(Y), for X = C*∖C and Y = C∖C*.",
		Erratum:    "The strict inequality needs W > 0, and the constant needs a small ε, as the paper assumes: ε ≤ 1/5 is enough. Theorem 4.4 is unharmed.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "when W = 0", func(t *evidence.Tally) {
				largestError(t, model.Line([]int64{0, 5}, []int{10, 1}, 1), exact.Frac(1, 10))
			}),
			evidence.Test(evidence.Statement, "when ε = 0.26", func(t *evidence.Tally) {
				largestError(t, model.Line([]int64{0, 100, -99}, []int{24, 24, 16}, 3200), exact.Frac(26, 100))
			}),
			exchangeProof(evidence.Correction, "the errors are at most 4δW, 2δW and 2δW, where δ = |X|/|C*|", bounded(4)),
			exchangeProof(evidence.Control, "the same with 3δW for the first", bounded(3)),
			evidence.Proof(evidence.Correction, "4δW < 5εW, if W > 0 and ε ≤ 1/5", theorem(
				symbolic.All(epsilonUpTo(symbolic.Frac(1, 5)), inside.Positive(), delta.Times(onePlus(-1)).Below(epsilon)),
				symbolic.Int(4).Times(delta).Times(inside).Below(symbolic.Int(5).Times(epsilon).Times(inside)))),
		},
	}
}

func fewOutliers() Claim {
	bounded := func(factor int) func(exchange) *symbolic.Term {
		return func(e exchange) *symbolic.Term {
			return symbolic.Inside(e.cluster).AtMost(symbolic.Min(e.ofInside(2, 0), e.ofInside(1, factor)))
		}
	}
	delta := symbolic.Real("delta")
	return Claim{
		ID: "theorem-4.4", Documented: evidence.Proved, Severity: Minor, Theorem: "theorem_4_4",
		Statement:  "If |P*| < εn, then UC costs at most 1 + 20ε times the optimum.",
		Conditions: uniformMetric,
		Erratum:    "\"Algorithm AC\" is UC. The ratio can be sharpened to the lesser of 2 and 1 + 4ε/(1 − ε), for every ε.",
		Checks: []evidence.Check{
			exchangeProof(evidence.Statement, "w(C) ≤ min(2, 1 + 4δ)·W, where δ = |X|/|C*|", bounded(4)),
			exchangeProof(evidence.Control, "the same with 1 + δ", bounded(1)),
			evidence.Proof(evidence.Statement, "min(2, 1 + 4δ) ≤ 1 + 20ε", theorem(
				symbolic.All(epsilon.Positive(), delta.Times(onePlus(-1)).Below(epsilon)),
				symbolic.Min(symbolic.Int(2), symbolic.Int(1).Plus(symbolic.Int(4).Times(delta))).AtMost(onePlus(20)))),
			evidence.Test(evidence.Statement, "the implemented UC is within min(2, 1 + 4|P*|/|C*|), against enumeration", func(t *evidence.Tally) {
				for range t.Rounds(300) {
					s := randomSpace(t, 3, 10)
					if optimal, _ := s.Optimum(); len(optimal) < s.N() {
						size := len(optimal)
						withinRatio(t, s, solvers.UC, exact.Frac(min(2*size, size+4*(s.N()-size)), size))
					}
				}
			}),
		},
	}
}
