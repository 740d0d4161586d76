package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
)

func roundedDegree() Claim {
	return Claim{
		ID: "remark-4.8", Documented: evidence.Refuted, Severity: Moderate,
		Statement:  "In every run of BC, rounding D_C* down to a power of 1 + ε raises the cost by a factor of at most 1 + ε.",
		Conditions: balanced,
		Erratum: "Rounding scales the estimates, not the cost, and can use up the whole margin of the thresholds (1 ± ε)p. A finer grid for D_C* would leave a margin. " +
			"The remark argues run by run, and the counterexample is one run on a very unlikely sample. Theorem 4.11 needs only the loss on average, which is neither proved nor refuted.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "one sample, with D_C* rounded and exact", roundingMisleads),
			evidence.Test(evidence.Step, "an outlier whose estimate is accurate within ε stays out of C₋ε after rounding", func(t *evidence.Tally) {
				const degree = 22
				rounded := model.RoundDown(degree, 5)
				t.On(nil, "ε = 1/5, D_C* = %d rounds to %v, w(v,C*) = p and e_v = 0.95p; in units of p", degree, rounded)
				t.Below(exact.Frac(4, 5), exact.Frac(95, 100).Times(rounded).Over(exact.Int(degree)))
			}),
		},
	}
}

// roundingMisleads draws only a member z that is a little nearer to the outliers
// B than to the other members A. Rounding makes all of B sure, and BC returns
// early. The far point evens out the degrees, and puts D_C* just below a power.
func roundingMisleads(t *evidence.Tally) {
	const r, far = 5, 1_100_000
	s := model.Classes("z, 29 points A, 30 points B and a far point", []int{1, 29, 30, 1}, 2900, func(a, b int) int64 {
		return [][]int64{{0, 100, 92, far}, {0, 100, 101, far}, {0, 0, 184, far}, {0, 0, 0, 0}}[a][b]
	})
	optimal := model.Span(0, 30)
	requireBalance(t, s, optimal, r)
	cost := func(total exact.Number) exact.Number {
		run := model.StartBC(s, optimal, r, s.Once([]int{0}), total)
		parts := make([][]int, r)
		for turn, v := range run.Doubtful {
			parts[turn%r] = append(parts[turn%r], v)
		}
		return exact.Int(s.Cost(finishAsPrinted(t, run, parts)))
	}
	degree := s.Degree(optimal...)
	t.On(s, "ε = 1/5, C* = {z} ∪ A, every draw in C* is z, and C±ε is dealt in order")
	t.AtMost(cost(model.RoundDown(degree, r)), exact.Frac(r+1, r).Times(cost(exact.Int(degree))))
}
