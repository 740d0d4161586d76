package claims

import (
	"fmt"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

// degreeShare proves share(n) × D_V ≤ d_u.
func degreeShare(role evidence.Role, title string, sizes evidence.Sizes, share func(n int) *symbolic.Term) evidence.Check {
	return evidence.ProofUpTo(role, title, sizes, func(n int) []symbolic.Theorem {
		all := model.Span(0, n)
		return just(symbolic.Metric(n), share(n).Times(symbolic.Between(all, all)).AtMost(symbolic.From(0, all)))
	})
}

func leastDegree() evidence.Check {
	return degreeShare(evidence.Correction, "d_u ≥ D_V/(2(n − 1)), so all is well once some distance is positive", upTo(2, 8, 16),
		func(n int) *symbolic.Term { return symbolic.Frac(1, 2*(n-1)) })
}

func zeroDegrees() evidence.Check {
	return evidence.Test(evidence.Statement, "the degrees that the sample divides by are positive", func(t *evidence.Tally) {
		s := model.Line([]int64{0}, []int{3}, 1)
		t.On(s, "")
		t.Below(exact.Int(0), exact.Int(s.Degree(s.All()...)))
	})
}

func drawProbability() Claim {
	return Claim{
		ID: "sampling-probability", Documented: evidence.Conditional, Severity: Minor, Theorem: "sampling_probability",
		Statement:  "In any metric, a draw picks each point with probability at least 1/(2(n − 1)).",
		Conditions: "A metric.",
		Erratum:    "Some distance must be positive, or the probabilities are 0/0. The excluded case is trivial: take C = V.",
		Checks: []evidence.Check{zeroDegrees(), leastDegree(),
			degreeShare(evidence.Control, "the same with 1/(2n − 3)", only(4), func(n int) *symbolic.Term { return symbolic.Frac(1, 2*n-3) }),
		},
	}
}

func distinctDraws() Claim {
	return Claim{
		ID: "sampling-distinct", Documented: evidence.Conditional, Severity: Minor,
		Statement:  "With high probability, a sample of size t = o(n) has at least t/2 distinct points.",
		Conditions: "A metric.",
		Erratum:    "One far point takes half the draws, which holds the probability near ½ or below for any large n. It is true of t/3.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "the exact probability is at least 0.6", func(t *evidence.Tally) {
				t.On(nil, "9999 coincident points and one at distance 1; t = 500")
				t.AtMost(exact.Frac(3, 5), model.DistinctAtLeast(10_000, 500, 250))
			}),
			evidence.Test(evidence.Related, "for every n it stays below 0.6, as t/2 − 1 draws must miss the far point", func(t *evidence.Tally) {
				for _, size := range []int{500, 2000, 8000} {
					t.On(nil, "t = %d", size)
					t.Below(exact.BinomialAtLeast(size, exact.Frac(1, 2), size/2-1), exact.Frac(3, 5))
				}
			}),
			evidence.Test(evidence.Correction, "t/3 distinct points, with probability 1 − 1/t: a draw is new with probability (n − t)/(2(n − 1)) or more", func(t *evidence.Tally) {
				for size := 100; size <= 1000; size += 100 {
					n := size * size
					t.On(nil, "t = %d, any metric on t² points; the chance of failure", size)
					t.AtMost(one.Minus(exact.BinomialAtLeast(size, exact.Frac(n-size, 2*(n-1)), (size+2)/3)), exact.Frac(1, size))
				}
			}),
		},
	}
}

func sampleAsSet() Claim {
	return Claim{
		ID: "sampling-set", Documented: evidence.Refuted, Severity: Moderate,
		Statement:  "A metric sample may be treated as a set, ignoring repeated draws.",
		Conditions: "A metric.",
		Erratum:    "This is offered as a simplification, but an implementation must count repeats. Without them the estimate tends to the wrong value.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "once every point has been drawn, the estimate from the set is within half of w(v,V)", func(t *evidence.Tally) {
				s := model.OneOut(10)
				estimate, truth := s.Estimates(s.All(), s.Once(s.All()), exact.Int(s.Degree(s.All()...)))[0], exact.Int(s.Degree(0))
				t.On(s, "v = 0 has estimate %v, for a true %v", estimate, truth)
				t.AtMost(truth.Minus(estimate).Abs(), truth.Over(exact.Int(2)))
			}),
			evidence.Test(evidence.Related, "with repeats counted, the estimate has expectation w(v,U)", func(t *evidence.Tally) {
				for range t.Rounds(100) {
					s := randomSpace(t, 2, 6)
					set := model.Span(0, 1+t.Rng.IntN(s.N()))
					t.On(s, "v = 1, U = %v, t = 3", set)
					t.Equal(s.Estimator(1, set, 3).Expectation(), exact.Int(s.From(1, set)))
				}
			}),
		},
	}
}

func meanDeviation() Claim {
	deviation := func(divisor int) func(*evidence.Tally) {
		return func(t *evidence.Tally) {
			for range t.Rounds(300) {
				sum, squares := exact.Distribution{{Weight: one}}, 0
				var bounds []int
				for range 1 + t.Rng.IntN(4) {
					bound := 1 + t.Rng.IntN(4)
					var term exact.Distribution
					for _, value := range []int{0, bound, t.Rng.IntN(bound + 1)} {
						term = term.With(exact.Int(value), exact.Int(1+t.Rng.IntN(3)))
					}
					sum, squares, bounds = sum.Plus(term), squares+bound*bound, append(bounds, bound)
				}
				t.On(nil, "variables with bounds %v; both sides squared", bounds)
				t.AtMost(sum.MeanDistance(sum.Expectation()).Pow(2), exact.Frac(squares, divisor))
			}
		}
	}
	return Claim{
		ID: "lemma-4.5", Documented: evidence.Tested,
		Statement:  "A sum of independent variables in [0, bᵢ] deviates from its mean by at most ½√(Σbᵢ²) on average.",
		Conditions: "Independence.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "exact distributions of up to four variables", deviation(4)),
			evidence.Test(evidence.Control, "the same with √(Σbᵢ²/5)", deviation(5)),
		},
	}
}

// meanErrorHolds compares E|w(v,U) − e_v| with 2w(v,U)/√t. Both sides are
// squared to keep them exact.
func meanErrorHolds(t *evidence.Tally, s *model.Space, v int, set []int, size int) {
	truth := exact.Int(s.From(v, set))
	mean := s.Estimator(v, set, size).MeanDistance(truth)
	t.On(s, "v = %d, |U| = %d, t = %d; the mean error is %v for w(v,U) = %v; both sides squared", v, len(set), size, mean, truth)
	t.AtMost(mean.Pow(2), truth.Pow(2).Times(exact.Frac(4, size)))
}

// tail returns Pr[|w(v,U) − e_v| ≤ εw(v,U)], and what the lemma promises for it.
func tail(t *evidence.Tally, s *model.Space, v int, set []int, size, r int) (promised exact.Interval, probability exact.Number) {
	t.On(s, "v = %d, |U| = %d, t = %d, ε = 1/%d; the promised probability against the true one", v, len(set), size, r)
	truth, growth, two := exact.Int(s.From(v, set)), exact.Exp(exact.Frac(size, 8*r*r)), exact.Int(2)
	promised = exact.Interval{Low: one.Minus(two.Over(growth.Low)), High: one.Minus(two.Over(growth.High))}
	return promised, s.Estimator(v, set, size).Within(truth, truth.Over(exact.Int(r)))
}

// halfFar has an optimal cluster of half its points, in which one point alone
// accounts for w(v,C*).
func halfFar(t *evidence.Tally, far int64) (s *model.Space, optimal []int) {
	name := fmt.Sprintf("49 coincident points, one at distance 1, and 50 at distance %d from all others", far)
	s = model.Classes(name, []int{49, 1, 50}, 100, func(_, b int) int64 { return [...]int64{0, 1, far}[b] })
	optimal = model.Span(0, 50)
	t.Premise(s.IsOptimal(optimal), "U is an optimal cluster")
	return s, optimal
}

func tailForOptimum() evidence.Check {
	return evidence.Test(evidence.Statement, "Lemma 4.6's tail bound as BC uses it: U = C*, ε = 1/5, t = 8 ln(4n)/ε²", func(t *evidence.Tally) {
		s, optimal := halfFar(t, 1000)
		promised, probability := tail(t, s, 0, optimal, model.SampleSize(s.N(), 5, 2), 5)
		t.AtMost(promised.Low, probability)
	})
}

func meanErrorForOptimum() evidence.Check {
	return evidence.Test(evidence.Statement, "Lemma 4.6's mean error for U = C*", func(t *evidence.Tally) {
		s, optimal := halfFar(t, 1000)
		meanErrorHolds(t, s, 0, optimal, 32)
	})
}

func estimateAccuracy() Claim {
	return Claim{
		ID: "lemma-4.6", Documented: evidence.Refuted, Severity: Major, Theorem: "lemma_4_6_is_false",
		Statement:  "For any U, a sample of size t estimates w(v,U) within a factor 1 ± ε with probability 1 − 2exp(−tε²/8), and with mean error at most 2w(v,U)/√t.",
		Conditions: "A metric, with the degrees d_u = w(u,V) of section 4.",
		Erratum: "Both parts can fail when U is not V, even for U = C* at BC's own sample size. They pass for U = V, and so with degrees taken within U, which BC cannot compute. " +
			"Each sampled term is at most (1 + n/|U|)(w(v,U) + w(u,U)), so an additive form holds: the mean square error is at most (1 + n/|U|)(w(v,U) + p)·w(v,U)/t if no point of U bears more than p. Coq proves it as lemma_4_6_additive.",
		Checks: []evidence.Check{
			tailForOptimum(), meanErrorForOptimum(),
			evidence.Test(evidence.Statement, "the tail bound, on a smaller case", func(t *evidence.Tally) {
				promised, probability := tail(t, model.OneOut(49), 48, []int{0, 48}, 32, 2)
				t.AtMost(promised.Low, probability)
			}),
			evidence.Test(evidence.Statement, "the mean error, on a smaller case", func(t *evidence.Tally) {
				meanErrorHolds(t, model.OneOut(7), 6, []int{0, 6}, 5)
			}),
			evidence.Test(evidence.Related, "both parts hold for U = V", wholeSpaceAccuracy),
			evidence.Test(evidence.Related, "each sampled term is at most (1 + n/|U|)(w(v,U) + w(u,U))", sampledTermBound),
		},
	}
}

func wholeSpaceAccuracy(t *evidence.Tally) {
	for range t.Rounds(12) {
		copies := []int{1 + t.Rng.IntN(30), 1 + t.Rng.IntN(3), 1 + t.Rng.IntN(3)}
		s := model.Line([]int64{0, 1 + t.Rng.Int64N(9), -1 - t.Rng.Int64N(9)}, copies, 1)
		for _, v := range []int{0, s.N() - 1} {
			meanErrorHolds(t, s, v, s.All(), 1+t.Rng.IntN(12))
			promised, probability := tail(t, s, v, s.All(), 32, 2)
			t.AtMost(promised.High, probability)
		}
	}
}

func sampledTermBound(t *evidence.Tally) {
	for range t.Rounds(1000) {
		s := randomSpace(t, 2, 8)
		set, v := model.Span(0, 1+t.Rng.IntN(s.N())), t.Rng.IntN(s.N())
		t.On(s, "u = 0, v = %d, U = %v", v, set)
		t.AtMost(exact.Frac(s.Degree(set...)*s.Weights[v][0], s.Degree(0)),
			exact.Frac(len(set)+s.N(), len(set)).Times(exact.Int(s.From(v, set)+s.From(0, set))))
	}
}

// enoughDraws compares Pr[|T∩C| < tε²] with ε, for draws that land in C with
// the given probability.
func enoughDraws(t *evidence.Tally, size, r int, share exact.Number) {
	t.AtMost(one.Minus(exact.BinomialAtLeast(size, share, exact.Frac(size, r*r).Ceil())), exact.Frac(1, r))
}

func clusterShare(role evidence.Role) evidence.Check {
	return evidence.ProofUpTo(role, "a draw lands in C with probability at least |C|/(2n)", upTo(2, 7, 12), func(n int) []symbolic.Theorem {
		all := model.Span(0, n)
		var goals []*symbolic.Term
		for size := 1; size <= n; size++ {
			goals = append(goals, symbolic.Frac(size, 2*n).Times(symbolic.Between(all, all)).AtMost(symbolic.Between(all[:size], all)))
		}
		return just(symbolic.Metric(n), symbolic.All(goals...))
	})
}

// chebyshev bounds the chance of falling below 2ε times the mean μ ≥ 1/ε³ by
// μ/(μ − 2εμ)², and requires that to be at most ε.
func chebyshev(largest *symbolic.Term) symbolic.Theorem {
	mean := symbolic.Real("mean")
	distance := mean.Minus(symbolic.Int(2).Times(epsilon).Times(mean))
	return theorem(
		symbolic.All(epsilonUpTo(largest), symbolic.Int(1).AtMost(mean.Times(epsilon).Times(epsilon).Times(epsilon))),
		mean.AtMost(epsilon.Times(distance).Times(distance)))
}

func chebyshevSuffices(role evidence.Role) evidence.Check {
	return evidence.Proof(role, "for ε ≤ 1/3, Chebyshev's bound on the chance of too few draws is at most ε", chebyshev(symbolic.Frac(1, 3)))
}

func chebyshevFallsShort() evidence.Check {
	return evidence.Proof(evidence.Control, "the same for ε ≤ 0.34", chebyshev(symbolic.Frac(34, 100)))
}

func drawsInCluster() Claim {
	return Claim{
		ID: "lemma-4.7", Documented: evidence.Conditional, Severity: Minor, Theorem: "lemma_4_7",
		Statement:  "If |C| ≥ εn, then of t ≥ 2/ε⁴ draws at least tε² land in C, with probability 1 − ε.",
		Conditions: "A metric, with repeated draws counted.",
		Erratum: "The statement needs a small ε, as its proof assumes. The central limit theorem gives no bound at a finite t, and is applied with t ≥ 1/ε⁴ where it needs 2/ε⁴. " +
			"Chebyshev's inequality proves the lemma for ε ≤ 1/3.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "the exact chance of too few draws, at ε = ½", func(t *evidence.Tally) {
				s := model.OneOut(30)
				t.On(s, "C is 15 coincident points, t = 33")
				enoughDraws(t, 33, 2, exact.Frac(s.Degree(model.Span(0, 15)...), s.Degree(s.All()...)))
			}),
			evidence.Test(evidence.Step, "ε√(εt/2) ≥ √(1/ε) when t = 1/ε⁴", func(t *evidence.Tally) {
				t.On(nil, "ε = 1/5; both sides squared")
				t.AtMost(exact.Int(5), exact.Frac(1, 5).Pow(3).Times(exact.Int(5).Pow(4)).Over(exact.Int(2)))
			}),
			clusterShare(evidence.Correction),
			chebyshevSuffices(evidence.Correction), chebyshevFallsShort(),
			evidence.Test(evidence.Correction, "the exact chance for ε ≤ 1/3, when a draw lands in C with probability ε/2", func(t *evidence.Tally) {
				for r := 3; r <= 6; r++ {
					for extra := range 2 * r * r {
						size := 2*r*r*r*r + extra
						t.On(nil, "ε = 1/%d, t = %d", r, size)
						enoughDraws(t, size, r, exact.Frac(1, 2*r))
					}
				}
			}),
		},
	}
}

func drawsInOptimum() Claim {
	return Claim{
		ID: "inequality-9", Documented: evidence.Proved, Theorem: "lemma_4_7",
		Statement:  "At least ε²t of BC's t draws land in C*, with probability 1 − ε.",
		Conditions: "A metric with some positive distance, |C*| ≥ εn, ε ≤ 1/3, and t ≥ 2/ε⁴. BC's t is 8 ln(4n)/ε⁴.",
		Checks: []evidence.Check{
			clusterShare(evidence.Statement), chebyshevSuffices(evidence.Statement), chebyshevFallsShort(),
			evidence.Test(evidence.Statement, "the exact chance of too few, at the least possible share ε/2", func(t *evidence.Tally) {
				for r := 3; r <= 5; r++ {
					for _, n := range []int{20, 100, 1000} {
						t.On(nil, "ε = 1/%d, n = %d", r, n)
						enoughDraws(t, model.SampleSize(n, r, 4), r, exact.Frac(1, 2*r))
					}
				}
			}),
		},
	}
}
