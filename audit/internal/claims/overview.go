package claims

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

// epsilon is the paper's ε, in theorems.
var epsilon = symbolic.Real("epsilon")

func epsilonUpTo(largest *symbolic.Term) *symbolic.Term {
	return symbolic.All(epsilon.Positive(), epsilon.AtMost(largest))
}

// onePlus is 1 + factor × ε.
func onePlus(factor int) *symbolic.Term {
	return symbolic.Int(1).Plus(symbolic.Int(factor).Times(epsilon))
}

func smallSides() Claim {
	return Claim{
		ID: "assumption-1", Documented: evidence.Tested,
		Statement:  "If C* or P* has at most s = 1/ε² points, exhaustive search takes polynomial time.",
		Conditions: "A fixed ε.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "there are at most 2(n + 1)ˢ such clusters", func(t *evidence.Tally) {
				for n := 1; n <= 200; n += 3 {
					for r := 1; r <= 5; r++ {
						t.On(nil, "n = %d, ε = 1/%d", n, r)
						withSmallSide := exact.BinomialAtLeast(n, exact.Frac(1, 2), n-r*r).Times(exact.Int(2).Pow(n + 1))
						t.AtMost(withSmallSide, exact.Int(2).Times(exact.Int(n+1).Pow(r*r)))
					}
				}
			}),
		},
	}
}

func degreeSearch() Claim {
	return Claim{
		ID: "degree-search", Documented: evidence.Conditional, Severity: Moderate, Theorem: "degree_search",
		Statement:  "D_C* ≤ w(V), so the search for its value can stop at w(V).",
		Conditions: uniformMetric,
		Erratum:    "D_C* counts the pairs inside C* twice. Search up to 2w(V).",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "D_C* ≤ w(V)", func(t *evidence.Tally) {
				s := threeOnALine()
				optimal, _ := s.Optimum()
				t.On(s, "C* = %v", optimal)
				t.AtMost(exact.Int(s.Degree(optimal...)), exact.Int(s.Inside(s.All())))
			}),
			evidence.ProofUpTo(evidence.Correction, "D_C ≤ 2w(V) for every C", upTo(1, 5, 8), func(n int) []symbolic.Theorem {
				all := model.Span(0, n)
				var goals []*symbolic.Term
				for size := range n + 1 {
					goals = append(goals, symbolic.Between(all[:size], all).AtMost(symbolic.Int(2).Times(symbolic.Inside(all))))
				}
				return just(symbolic.NonNegativeData(n), symbolic.All(goals...))
			}),
		},
	}
}

func threeOnALine() *model.Space { return model.Line([]int64{1, 3, 6}, []int{1, 1, 1}, 3) }

func exampleOptima() Claim {
	compare := func(listed func(n, size, fromB int) bool) func(*evidence.Tally) {
		return func(t *evidence.Tally) {
			for n := 3; n <= 15; n++ {
				s := model.TwoHalves(n)
				_, optimum := s.Optimum()
				s.EachCluster(func(cluster []int, cost int64) {
					fromB := len(model.Without(cluster, model.Span(0, n)))
					t.On(s, "%d points of A and %d of B, against the optimum", len(cluster)-fromB, fromB)
					if listed(n, len(cluster), fromB) {
						t.Equal(exact.Int(cost), exact.Int(optimum))
					} else {
						t.Below(exact.Int(optimum), exact.Int(cost))
					}
				})
			}
		}
	}
	return Claim{
		ID: "example-optima", Documented: evidence.Conditional, Severity: Minor, Theorem: "example_optima",
		Statement: "In the A∪B example, the optimal clusters are A, and A with one point exchanged for one of B.",
		Erratum:   "Those are optimal, but so are A less one point, and A less two points with one of B. The example's purpose is unharmed.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "every cluster that is not listed costs more",
				compare(func(n, size, fromB int) bool { return size == n && fromB <= 1 })),
			evidence.Test(evidence.Correction, "the optimal clusters have n or n − 1 points, at most one of them in B",
				compare(func(n, size, fromB int) bool { return (size == n || size == n-1) && fromB <= 1 })),
		},
	}
}

func exampleSamples() Claim {
	alike := func(outsideSample bool) func(*evidence.Tally) {
		return func(t *evidence.Tally) {
			for n := 2; n <= 8; n++ {
				s := model.TwoHalves(n)
				for _, sample := range model.Subsets(n) {
					if !outsideSample || !slices.Contains(sample, 0) {
						t.On(s, "T = %v, v = 0, u = %d", sample, n)
						t.Equal(exact.Int(s.From(0, sample)), exact.Int(s.From(n, sample)))
					}
				}
			}
		}
	}
	return Claim{
		ID: "example-samples", Documented: evidence.Conditional, Severity: Minor, Theorem: "example_samples",
		Statement: "In the A∪B example, any sample T of A is as far from a point of A as from a point of B.",
		Erratum:   "The point of A must lie outside T. The example's purpose is unharmed.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "w(v,T) = w(u,T)", alike(false)),
			evidence.Test(evidence.Correction, "the same for v outside T", alike(true)),
			evidence.Test(evidence.Related, "choosing B costs 4/3 of the optimum", func(t *evidence.Tally) {
				for n := 2; n <= 15; n++ {
					s := model.TwoHalves(n)
					_, optimum := s.Optimum()
					t.On(s, "")
					t.Equal(exact.Frac(s.Cost(model.Span(n, 2*n)), optimum), exact.Frac(4, 3))
				}
			}),
		},
	}
}

func smallCluster() Claim {
	// In units of np, the empty cluster costs 1 and the optimum at least 1 − ε.
	apx, opt := symbolic.Real("apx"), symbolic.Real("opt")
	given := symbolic.All(opt.NonNegative(), symbolic.Int(1).Minus(epsilon).AtMost(opt), apx.AtMost(symbolic.Int(1)))
	within := func(extra *symbolic.Term) symbolic.Theorem {
		return theorem(symbolic.All(given, extra), apx.AtMost(onePlus(2).Times(opt)))
	}
	return Claim{
		ID: "theorem-4.2", Documented: evidence.Proved, Theorem: "theorem_4_2",
		Statement:  "If |C*| < εn, then Al costs at most 1 + 2ε times the optimum.",
		Conditions: uniformMetric + " The empty cluster serves for ε ≤ ½; above that, UC's ratio of 2 does.",
		Checks: []evidence.Check{
			evidence.Proof(evidence.Statement, "the empty cluster, for ε ≤ ½", within(epsilonUpTo(symbolic.Frac(1, 2)))),
			evidence.Proof(evidence.Control, "the same for ε ≤ 0.51", within(epsilonUpTo(symbolic.Frac(51, 100)))),
			evidence.Proof(evidence.Statement, "every ε, given also a solution within twice the optimum",
				within(symbolic.All(epsilon.Positive(), apx.AtMost(symbolic.Int(2).Times(opt))))),
			evidence.Test(evidence.Control, "the empty cluster, at ε = 4/5", func(t *evidence.Tally) {
				emptyCluster(t, model.Line([]int64{0, 9}, []int{3, 1}, 1), exact.Frac(4, 5), exact.Frac(13, 5))
			}),
		},
	}
}

// emptyCluster requires the empty cluster to be within the ratio, given that
// |C*| < share × n.
func emptyCluster(t *evidence.Tally, s *model.Space, share, ratio exact.Number) {
	optimal, optimum := s.Optimum()
	t.On(s, "ε = %v", share)
	t.Premise(exact.Frac(len(optimal), s.N()).Cmp(share) < 0, "|C*| < εn")
	t.AtMost(exact.Frac(s.Cost(nil), optimum), ratio)
}

func unequalPenalties() Claim {
	// In units of n, a share of the points lies in C* and pays at most p each
	// when left out. The others pay at least 1 each, in both solutions.
	within := func(factor *symbolic.Term) symbolic.Theorem {
		share, p, opt, rest := symbolic.Real("share"), symbolic.Real("p"), symbolic.Real("opt"), onePlus(-1)
		return theorem(
			symbolic.All(share.NonNegative(), share.Below(epsilon), rest.Positive(), symbolic.Int(1).AtMost(p), symbolic.Int(1).Minus(share).AtMost(opt)),
			opt.Plus(share.Times(p)).Times(rest).AtMost(rest.Plus(factor.Times(epsilon).Times(p)).Times(opt)))
	}
	return Claim{
		ID: "remark-4.13", Documented: evidence.Conditional, Severity: Moderate, Theorem: "remark_4_13",
		Statement:  "With penalties from 1 to p and |C*| < εn, the empty cluster costs at most 1 + ε(1 + ε)p times the optimum.",
		Conditions: "k = 1.",
		Erratum:    "The ratio is 1 + εp/(1 − ε), since 1/(1 − ε) exceeds 1 + ε. It still tends to 1 with ε.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "the ratio at ε = 1/5 and p = 2", func(t *evidence.Tally) {
				s := model.Classes("7 coincident points and 29 at distance 100 from all others", []int{7, 29}, 1,
					func(_, b int) int64 { return 100 * int64(b) }).WithPenalties(2, 1)
				share := exact.Frac(1, 5)
				emptyCluster(t, s, share, one.Plus(share.Times(one.Plus(share)).Times(exact.Int(2))))
			}),
			evidence.Proof(evidence.Correction, "the ratio is at most 1 + εp/(1 − ε)", within(symbolic.Int(1))),
			evidence.Proof(evidence.Control, "the same with 0.99εp", within(symbolic.Frac(99, 100))),
		},
	}
}
