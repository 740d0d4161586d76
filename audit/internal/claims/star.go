package claims

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/solvers"
)

func starCandidates() Claim {
	return Claim{
		ID: "section-4.1-centres", Documented: evidence.Conditional, Severity: Minor, Theorem: "few_objects",
		Statement: "The algorithm for k clusters, which tries every k distinct centres, returns a partition.",
		Erratum:   "It needs n ≥ k. With fewer points, give each its own cluster, at no cost.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "there is a choice of k distinct centres", func(t *evidence.Tally) {
				const n, k = 2, 3
				t.OnClusters(equidistant(n, 1), k)
				choices := slices.DeleteFunc(model.Subsets(n), func(centres []int) bool { return len(centres) != k })
				t.Below(exact.Int(0), exact.Int(len(choices)))
			}),
			evidence.Test(evidence.Correction, "the implemented algorithm costs 0 when n ≤ k", func(t *evidence.Tally) {
				for range t.Rounds(30) {
					s := unequalSpace(t, 2, 4)
					if answer := solve(t, s, s.N()+t.Rng.IntN(3), solvers.Star); answer != nil {
						t.Equal(exact.Int(answer.Cost), exact.Int(0))
					}
				}
			}),
		},
	}
}

// starCovers says that factor × w(S) ≤ |S|·w(v,S), for v inside S or outside.
func starCovers(factor *symbolic.Term) func(n int) []symbolic.Theorem {
	return func(n int) []symbolic.Theorem {
		covered := func(set []int) *symbolic.Term {
			return factor.Times(symbolic.Inside(set)).AtMost(symbolic.Int(len(set)).Times(symbolic.From(0, set)))
		}
		return just(symbolic.Metric(n), symbolic.All(covered(model.Span(0, n)), covered(model.Span(1, n))))
	}
}

// bestStar says that some v of S has |S|·w(v,S) ≤ factor × w(S).
func bestStar(factor *symbolic.Term) func(n int) []symbolic.Theorem {
	return func(n int) []symbolic.Theorem {
		set := model.Span(0, n)
		allowed := factor.Times(symbolic.Inside(set)).Named("allowed")
		var centres []*symbolic.Term
		for _, v := range set {
			centres = append(centres, symbolic.Int(n).Times(symbolic.From(v, set)).AtMost(allowed))
		}
		return just(symbolic.NonNegativeData(n), symbolic.Any(centres...))
	}
}

func starRatio() Claim {
	return Claim{
		ID: "claim-4.14", Documented: evidence.Proved, Theorem: "claim_4_14",
		Statement:  "The partition of least star cost costs at most twice the optimum, for any k.",
		Conditions: "A metric, n ≥ k, and sizes that may be 0.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "a cluster costs at most its star: w(S) ≤ |S|·w(v,S)", upTo(1, 14, 30), starCovers(symbolic.Int(1))),
			evidence.ProofUpTo(evidence.Control, "the same with 1.25·w(S)", only(6), starCovers(symbolic.Frac(5, 4))),
			evidence.ProofUpTo(evidence.Statement, "some member's star costs at most twice the cluster", upTo(1, 14, 30), bestStar(symbolic.Int(2))),
			evidence.ProofUpTo(evidence.Control, "the same with 1.99", only(3), bestStar(symbolic.Frac(199, 100))),
			evidence.Test(evidence.Statement, "the implemented algorithm, for k up to 3, against enumeration", func(t *evidence.Tally) {
				for range t.Rounds(150) {
					s, k := unequalSpace(t, 3, 7), 1+t.Rng.IntN(3)
					if answer := solve(t, s, k, solvers.Star); answer != nil {
						t.AtMost(exact.Int(answer.Cost), exact.Int(2*s.OptimumOf(k)))
					}
				}
			}),
			evidence.Test(evidence.Related, "four families cost 2M − 1 against an optimum of M", tightStars),
			evidence.Test(evidence.Control, "ratio 2 when some point must be left out", func(t *evidence.Tally) {
				naiveStarRatio(t, equidistant(2, 100), 1, starCost)
			}),
			evidence.Test(evidence.Control, "ratio 2 without the triangle inequality", func(t *evidence.Tally) {
				naiveStarRatio(t, model.Listed(3, []int64{0, 0, 5}, 1), 0, starCost)
			}),
			evidence.Test(evidence.Control, "the same when the candidates are ranked by true cost", func(t *evidence.Tally) {
				s := model.Listed(6, []int64{2, 0, 0, 0, 20, 0, 0, 0, 20, 2, 20, 0, 20, 0, 20}, 7).WithPenalties(7, 7, 7, 7, 0, 0)
				naiveStarRatio(t, s, 0, func(s *model.Space, _ int, cluster []int) int64 { return s.Cost(cluster) })
			}),
		},
	}
}

func tightStars(t *evidence.Tally) {
	for _, m := range []int64{10, 1000} {
		line := func(positions ...int64) *model.Space {
			return model.Line(positions, slices.Repeat([]int{1}, len(positions)), 2*m-1)
		}
		for family, s := range []*model.Space{
			line(0, m), line(0, m, 10*m),
			line(0, 0, m, m).WithPenalties(2*m-1, 0, 2*m-1, 0), line(0, 0, m, m, 10*m).WithPenalties(2*m-1, 0, 2*m-1, 0, 10*m),
		} {
			k := 1 + family%2
			if answer := solve(t, s, k, solvers.Star); answer != nil {
				t.Equal(exact.Frac(answer.Cost, s.OptimumOf(k)), exact.Frac(2*m-1, m))
			}
		}
	}
}

func starCost(s *model.Space, centre int, cluster []int) int64 {
	return s.Cost(cluster) - s.Inside(cluster) + int64(len(cluster))*s.From(centre, cluster)
}

// naiveStarRatio runs section 4.1 for k = 1 by enumeration, with at least so
// many outliers, and requires ratio 2.
func naiveStarRatio(t *evidence.Tally, s *model.Space, outliers int, rank func(*model.Space, int, []int) int64) {
	var best []int
	bestRank := rank(s, 0, nil)
	for centre := range s.N() {
		for size := 1; size <= s.N()-outliers; size++ {
			cluster := slices.MinFunc(
				slices.DeleteFunc(model.Subsets(s.N()), func(set []int) bool { return len(set) != size }),
				func(a, b []int) int { return int(starCost(s, centre, a) - starCost(s, centre, b)) })
			if value := rank(s, centre, cluster); value < bestRank {
				best, bestRank = cluster, value
			}
		}
	}
	t.On(s, "the algorithm returns %v", best)
	t.AtMost(exact.Int(s.Cost(best)), exact.Int(2*s.OptimumOf(1)))
}
