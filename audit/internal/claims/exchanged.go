package claims

import (
	"math"
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

// The optimum of twoSites is its first two sites, and its next point is the outlier u.
const siteSize, nearOutlier, sitePart = 72, 2 * siteSize, (2*siteSize + 1) / trialParts

// twoSites starts BC with ε = 1/5, where u lies so far behind the first site.
// BC exchanges u only if an error is large, so the mean error is large given
// that it does.
func twoSites(t *evidence.Tally, behind int64, draws []int) *model.BC {
	s := model.Line([]int64{0, 1000, -behind, 100_000}, []int{siteSize, siteSize, 1, 37}, 73_000)
	optimal := model.Span(0, 2*siteSize)
	run := model.StartBC(s, optimal, trialParts, append(draws, make([]int, s.N()-len(draws))...), exact.Int(s.Degree(optimal...)))
	requireBalance(t, s, optimal, trialParts)
	t.Premise(s.IsOptimal(optimal), "C* is optimal")
	t.Premise(slices.Equal(run.Doubtful, model.Span(0, nearOutlier+1)) && s.From(nearOutlier, optimal) <= 2*s.P(), "C±ε is C* and u, and meets (15)")
	return run
}

// secondStep puts u in V₂, and so many points of the first site in V₁ and V₂.
func secondStep(run *model.BC, inFirst, inSecond int) (step hybridStepAt, exchanged bool) {
	first := slices.Concat(model.Span(0, inFirst), model.Span(siteSize, siteSize+sitePart-inFirst))
	second := slices.Concat(model.Span(siteSize-inSecond, siteSize), model.Span(nearOutlier+1-sitePart+inSecond, nearOutlier+1))
	run.Finish(dealtFirst(run, first, second), true)
	step = stepOf(run, 2)
	return step, slices.Contains(step.mistaken, nearOutlier)
}

// partitionErrorIfExchanged tries every V₁ up to symmetry. Of V₂ it matters only
// which sites it meets, as the points of a site have one score.
func partitionErrorIfExchanged(t *evidence.Tally) {
	run := twoSites(t, 75, slices.Repeat([]int{100}, 2*siteSize))
	var errors []exact.Number
	for inFirst := range sitePart + 1 {
		for _, inSecond := range []int{0, 1, sitePart - 1} {
			if step, exchanged := secondStep(run, inFirst, inSecond); exchanged {
				errors = append(errors, step.partitionError(nearOutlier))
			}
		}
	}
	if t.Premise(len(errors) > 0, "u can be exchanged"); len(errors) > 0 {
		t.On(run.Space, "ε = 1/5, j = 2, and the sample draws the first two sites evenly; the least error in any partition that exchanges the next point; both sides squared")
		t.AtMost(slices.MinFunc(errors, exact.Number.Cmp).Pow(2), exact.Frac(9*run.P()*run.P(), int64(4*len(run.Optimal))))
	}
}

// estimateErrorIfExchanged needs only one run that exchanges u: in all of them,
// its estimate is at most (1 + ε)p.
func estimateErrorIfExchanged(t *evidence.Tally) {
	draws := make([]int, siteSize+1)
	draws[0], draws[siteSize] = 1180, 820
	run := twoSites(t, 180, draws)
	_, exchanged := secondStep(run, sitePart, 0)
	t.Premise(exchanged && draws[0]+draws[siteSize] >= model.SampleSize(run.N(), trialParts, 2), "u can be exchanged, with enough draws in C*")
	epsilonP := exact.Frac(run.P(), trialParts)
	least := exact.Int(run.From(nearOutlier, run.Optimal) - run.P()).Minus(epsilonP)
	t.Premise(least.Sign() > 0, "w(u,C*) is above (1 + ε)p")
	t.On(run.Space, "ε = 1/5; the least error in any run that exchanges the point behind the first site; both sides squared")
	t.AtMost(least.Pow(2), exact.Int(2).Times(epsilonP.Pow(2)).Over(exact.Ln(exact.Int(4*run.N())).Low))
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

const fixedPoint = "As in the paper's proof, u is fixed in advance, and meets (15)."

// deviationWithin is (17) times a factor, for the smaller of two parts. The unit is
// 3p/|C*|, which bounds each weight by (16), so (17) allows at least √n/2.
func deviationWithin(factor *symbolic.Term) func(n int) []symbolic.Theorem {
	return func(n int) []symbolic.Theorem {
		var bounded, errors []*symbolic.Term
		members := model.Span(0, n)
		for _, x := range members {
			bounded = append(bounded, symbolic.Weight(n, x).NonNegative(), symbolic.Weight(n, x).AtMost(symbolic.Int(1)))
		}
		mean := symbolic.Frac(n/2, n).Times(symbolic.From(n, members))
		for _, part := range model.Subsets(n) {
			if len(part) == n/2 {
				errors = append(errors, symbolic.From(n, part).Minus(mean).Abs())
			}
		}
		rootInTenths := int(math.Sqrt(float64(100 * n)))
		return just(symbolic.All(bounded...), symbolic.Sum(errors...).AtMost(factor.Times(symbolic.Frac(rootInTenths*len(errors), 20))))
	}
}

func partitionDeviation() Claim {
	return Claim{
		ID: "inequality-17", Documented: evidence.Proved, Severity: Moderate, Theorem: "inequality_17",
		Statement:  "For a point u, the partition's mean error is at most 3p/(2√|C*|).",
		Conditions: uniformMetric + " The parts are of equal size. " + fixedPoint,
		Erratum: "The memberships of equal parts are not independent, so Lemma 4.5 does not apply. The inequality survives. " +
			"The paper then uses it for the points that BC exchanges, and given that u is exchanged it is false: see inequality-19.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "the mean error over n doubtful members, with ε = ½", upTo(2, 5, 6), deviationWithin(symbolic.Int(1))),
			evidence.ProofUpTo(evidence.Control, "the same with half the bound", only(2), deviationWithin(symbolic.Frac(1, 2))),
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
		Statement:  "For a point u, the estimate's mean error is at most √2·εp/√ln(4n).",
		Conditions: balanced + " " + fixedPoint,
		Erratum:    "The proof is Lemma 4.6 for U = C*. The paper then uses the bound for the points that BC exchanges, and given that u is exchanged it is false: see inequality-19.",
		Missing:    "A lower bound on the draws in C* that makes up for the factor 1 + n/|C*| of lemma_4_6_additive. The 8 ln(4n)/ε² that the paper assumes are too few for that, but BC usually has many more.",
		Instead:    "lemma_4_6_additive",
		Checks:     []evidence.Check{meanErrorForOptimum().As(evidence.Step)},
	}
}

func summedErrors() Claim {
	return Claim{
		ID: "inequality-19", Documented: evidence.Refuted, Severity: Major,
		Statement:  "In expectation, one hybrid step adds at most w(X_j,Y_j) + 4ε²p|P*|.",
		Conditions: balanced,
		Erratum: "It fails with Lemma 4.10, as the sample stays in the cluster. For C₀ = C₋ε it is neither proved nor refuted. " +
			"The √2 of (18) is dropped. With it, the last step needs n ≥ 746 in place of n ≥ 14. " +
			"The step also multiplies the expectations of dependent quantities: it needs (17) and (18) given that the point is exchanged, and then both are false.",
		Checks: []evidence.Check{
			growthOnAverage(), meanErrorForOptimum().As(evidence.Step),
			evidence.Test(evidence.Step, "(17), given that u is exchanged", partitionErrorIfExchanged),
			evidence.Test(evidence.Step, "(18), given that u is exchanged", estimateErrorIfExchanged),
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
		ID: "inequality-20", Documented: evidence.Proved, Severity: Moderate, Theorem: "inequality_20",
		Statement:  "E w(X_j,Y_j) ≤ 3ε²·opt, even if X_j is all of V_j∩C* and Y_j all of V_j∩P*.",
		Conditions: balanced + " The paper's assumption (15) holds.",
		Erratum: "The second moment is miscomputed, and the last step gains a factor ε from nowhere. " +
			"The inequality survives: a pair lies in V_j with probability about ε², and the pairs from C* to an outlier of C±ε weigh at most 2p.",
		Checks: []evidence.Check{
			evidence.ProofUpTo(evidence.Statement, "the mean weight from V_j∩C* to V_j∩P*, with n doubtful points and ε = ½", upTo(2, 7, 9), crossingWithin(symbolic.Int(3))),
			evidence.ProofUpTo(evidence.Control, "the same with ½ for 3", only(6), crossingWithin(symbolic.Frac(1, 2))),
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
		},
	}
}

// crossingWithin is (20) with a factor in place of 3, for the larger of two parts.
// P* has at least the five points of assumption (1), and opt is at least p|P*|.
func crossingWithin(factor *symbolic.Term) func(n int) []symbolic.Theorem {
	return func(n int) []symbolic.Theorem {
		p := symbolic.Real("p")
		parts := slices.DeleteFunc(model.Subsets(n), func(part []int) bool { return len(part) != (n+1)/2 })
		var goals []*symbolic.Term
		for members := 1; members < n; members++ {
			optimal := model.Span(0, members)
			var near, crossings []*symbolic.Term
			for _, y := range model.Span(members, n) {
				near = append(near, symbolic.From(y, optimal).AtMost(symbolic.Int(2).Times(p)))
			}
			for _, part := range parts {
				crossings = append(crossings, symbolic.Between(model.Common(part, optimal), model.Without(part, optimal)))
			}
			allowed := factor.Times(symbolic.Frac(max(5, n-members)*len(parts), 4)).Times(p)
			goals = append(goals, symbolic.All(near...).Implies(symbolic.Sum(crossings...).AtMost(allowed)))
		}
		return just(symbolic.NonNegativeData(n), symbolic.All(goals...))
	}
}
