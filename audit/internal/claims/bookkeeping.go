package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
)

// literalRun is BC as printed with ε = ½, on a sample that draws each listed
// point equally often.
func literalRun(t *evidence.Tally, s *model.Space, optimal, sample []int, parts [][]int) (*model.BC, []int) {
	run := model.StartBC(s, optimal, 2, s.Once(sample), model.RoundDown(s.Degree(optimal...), 2))
	cluster := finishAsPrinted(t, run, parts)
	t.On(s, "C* = %v, ε = ½, T = %v, parts %v; BC returns %v", optimal, sample, parts, cluster)
	return run, cluster
}

func overlappingRun(t *evidence.Tally) (*model.BC, []int) {
	optimal := []int{0, 1, 4}
	return literalRun(t, model.Listed(5, []int64{2, 2, 1, 1, 2, 1, 1, 3, 1, 2}, 3), optimal, optimal, [][]int{{0, 2}, {1, 3}})
}

func reportedValue() Claim {
	honest := func(t *evidence.Tally, run *model.BC, cluster []int) {
		t.Equal(exact.Int(run.Reported(cluster)), exact.Int(run.Cost(cluster)))
	}
	return Claim{
		ID: "bc-value", Documented: evidence.Conditional, Severity: Moderate, Theorem: "bc_value",
		Statement:  "The value that BC returns is the cost of its cluster.",
		Conditions: uniformMetric + " BC guesses right.",
		Erratum:    "BC charges n − l penalties whatever the size of its cluster, and so can report less than the optimum. Recompute the cost of each candidate. The value is right if C₀ = C₋ε, the guesses are right, and C₋ε ⊆ C* ⊆ C₊ε.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "when the sample misses part of C*", func(t *evidence.Tally) {
				run, cluster := literalRun(t, threeOnALine(), []int{0, 1}, []int{1}, make([][]int, 2))
				honest(t, run, cluster)
			}),
			evidence.Test(evidence.Statement, "when the sample is all of C*", func(t *evidence.Tally) {
				run, cluster := overlappingRun(t)
				honest(t, run, cluster)
			}),
			evidence.Test(evidence.Correction, "the same when C₀ is C₋ε alone, and C₋ε ⊆ C* ⊆ C₊ε", func(t *evidence.Tally) {
				eachHybrid(t, func(run *model.BC, cluster []int) { honest(t, run, cluster) })
			}),
		},
	}
}

func clusterSize() Claim {
	return Claim{
		ID: "bc-size", Documented: evidence.Conditional, Severity: Moderate, Theorem: "bc_size",
		Statement:  "BC's cluster has l = |C*| points.",
		Conditions: hybridConditions,
		Erratum:    "T* overlaps the parts V_j, so the cluster can be too large. Start from C₀ = C₋ε, without T*.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "when the sample is all of C*", func(t *evidence.Tally) {
				run, cluster := overlappingRun(t)
				t.Premise(run.JudgesWell(), "C₋ε ⊆ C* ⊆ C₊ε")
				t.Equal(exact.Int(len(cluster)), exact.Int(len(run.Optimal)))
			}),
			evidence.Test(evidence.Correction, withoutSample, func(t *evidence.Tally) {
				eachHybrid(t, func(run *model.BC, cluster []int) { t.Equal(exact.Int(len(cluster)), exact.Int(len(run.Optimal))) })
			}),
		},
	}
}

func definedEstimates() Claim {
	return Claim{
		ID: "bc-defined", Documented: evidence.Conditional, Severity: Minor, Theorem: "bc_defined",
		Statement:  "BC's estimates, which divide by |T*| and by d_u, are defined.",
		Conditions: uniformMetric,
		Erratum:    "Skip the guess that T* is empty, and return V at once if every distance is 0. Otherwise every degree is positive.",
		Checks: []evidence.Check{zeroDegrees(), leastDegree(),
			evidence.Test(evidence.Statement, "no sample misses C*", func(t *evidence.Tally) {
				s := threeOnALine()
				optimal, _ := s.Optimum()
				size := model.SampleSize(s.N(), 2, 4)
				t.On(s, "C* = %v, ε = ½, t = %d; the chance that T* is empty", optimal, size)
				t.Equal(one.Minus(exact.Frac(s.Degree(optimal...), s.Degree(s.All()...))).Pow(size), exact.Int(0))
			}),
		},
	}
}

func polynomialTime() Claim {
	return Claim{
		ID: "bc-time", Documented: evidence.Tested,
		Statement:  "BC's search over the subsets of its sample takes polynomial time.",
		Conditions: "A fixed ε. At ε = 1/5 the degree is 3,466, and the sample outnumbers the points up to n = 62,000.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "at ε = 1/5 there are at most 2(4n)^3466 subsets", func(t *evidence.Tally) {
				for doublings := range 28 {
					t.On(nil, "n = 2^%d; the logarithms of both sides", doublings)
					t.AtMost(exact.Int(model.SampleSize(1<<doublings, 5, 4)), exact.Int(1+3466*(doublings+2)))
				}
			}),
			evidence.Test(evidence.Related, "the sample outnumbers 62,000 points, but not 63,000", func(t *evidence.Tally) {
				t.On(nil, "ε = 1/5")
				t.Below(exact.Int(62_000), exact.Int(model.SampleSize(62_000, 5, 4)))
				t.Below(exact.Int(model.SampleSize(63_000, 5, 4)), exact.Int(63_000))
			}),
		},
	}
}
