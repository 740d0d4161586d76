package claims

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

// eachHybrid visits small random runs of BC with C₀ = C₋ε, which meet the
// assumption C₋ε ⊆ C* ⊆ C₊ε and reach the hybrid partition.
func eachHybrid(t *evidence.Tally, visit func(run *model.BC, cluster []int)) {
	for range t.Rounds(5000) {
		s := randomSpace(t, 4, 9)
		optimal, _ := s.Optimum()
		r, draws := 2+t.Rng.IntN(2), s.Sample(t.Rng, optimal, 2+t.Rng.IntN(20))
		run := model.StartBC(s, optimal, r, draws, exact.Int(s.Degree(optimal...)))
		if !run.JudgesWell() || len(run.Sure) == len(optimal) {
			continue
		}
		parts := model.Deal(t.Rng, run.Doubtful, r)
		t.On(s, "C* = %v, ε = 1/%d, draws per point %v, parts %v", optimal, r, draws, parts)
		visit(run, run.Finish(parts, false))
	}
}

// hybridStepAt is step j of a run.
type hybridStepAt struct {
	*model.BC
	j                int
	missed, mistaken []int
}

func stepOf(run *model.BC, j int) hybridStepAt {
	missed, mistaken := run.Exchanged(j)
	return hybridStepAt{run, j, missed, mistaken}
}

// comparison is a bound on one step.
type comparison func(*evidence.Tally, hybridStepAt)

func (compare comparison) onSteps(t *evidence.Tally, run *model.BC) {
	for j := 1; j <= run.R; j++ {
		compare(t, stepOf(run, j))
	}
}

func (compare comparison) onMendedRuns(t *evidence.Tally) {
	eachHybrid(t, func(run *model.BC, _ []int) { compare.onSteps(t, run) })
}

// onPrintedRun uses a run in which the sampled point 6 is passed over in its
// part, yet stays in the cluster.
func (compare comparison) onPrintedRun(t *evidence.Tally) {
	s := model.Listed(7, []int64{6, 5, 4, 5, 3, 4, 3, 4, 4, 3, 6, 6, 5, 4, 3, 6, 6, 6, 6, 3, 5}, 17)
	optimal, draws, parts := []int{1, 2, 5, 6}, []int{0, 4, 0, 0, 0, 0, 1}, [][]int{{2, 4, 6}, {0, 3, 5}}
	run := model.StartBC(s, optimal, 2, draws, exact.Int(s.Degree(optimal...)))
	t.On(s, "C* = %v, ε = ½, draws per point %v, parts %v", optimal, draws, parts)
	finishAsPrinted(t, run, parts)
	t.Premise(run.JudgesWell(), "C₋ε ⊆ C* ⊆ C₊ε")
	compare.onSteps(t, run)
}

func finishAsPrinted(t *evidence.Tally, run *model.BC, parts [][]int) []int {
	t.Premise(run.IsOptimal(run.Optimal), "C* is optimal")
	t.Premise(slices.Equal(model.Union(parts...), run.Doubtful), "the parts make up C±ε")
	return run.Finish(parts, true)
}

// scoreError is |w(u,I_{j−1}) − c̄(u)|.
func (step hybridStepAt) scoreError(u int) exact.Number {
	return exact.Int(step.From(u, step.Hybrid(step.j-1))).Minus(step.Score[u]).Abs()
}

func (step hybridStepAt) partitionError(u int) exact.Number {
	expected := exact.Frac(step.R-step.j+1, step.R).Times(exact.Int(step.From(u, step.OptimalAfter(0))))
	return exact.Int(step.From(u, step.OptimalAfter(step.j-1))).Minus(expected).Abs()
}

// allowance is the right side of (14): the partition's error and the sample's.
func (step hybridStepAt) allowance(u int) exact.Number {
	return step.partitionError(u).Plus(exact.Int(step.From(u, step.Optimal)).Minus(step.Estimate[u]).Abs())
}

// growthWithin bounds w(I_j) − w(I_{j−1}) by w(X_j,Y_j) and an error for each
// exchanged point.
func growthWithin(errorOf func(hybridStepAt, int) exact.Number) comparison {
	return func(t *evidence.Tally, step hybridStepAt) {
		if len(step.missed) > 0 {
			t.AtMost(step.growth(), step.acrossWith(errorOf))
		}
	}
}

// growth is w(I_j) − w(I_{j−1}).
func (step hybridStepAt) growth() exact.Number {
	return exact.Int(step.Inside(step.Hybrid(step.j)) - step.Inside(step.Hybrid(step.j-1)))
}

// across is w(X_j,Y_j).
func (step hybridStepAt) across() exact.Number {
	return exact.Int(step.Between(step.missed, step.mistaken))
}

func (step hybridStepAt) acrossWith(errorOf func(hybridStepAt, int) exact.Number) exact.Number {
	allowed := step.across()
	for _, u := range model.Union(step.missed, step.mistaken) {
		allowed = allowed.Plus(errorOf(step, u))
	}
	return allowed
}

const (
	hybridConditions = uniformMetric + " C₋ε ⊆ C* ⊆ C₊ε, and BC guesses right."
	withoutSample    = "the same when C₀ is C₋ε alone"
)

func exchangeBound() Claim {
	bound := growthWithin(hybridStepAt.scoreError)
	return Claim{
		ID: "inequality-13", Documented: evidence.Conditional, Severity: Moderate, Theorem: "inequality_13",
		Statement:  "One hybrid step adds at most w(X_j,Y_j) plus the errors of c̄ on the exchanged points.",
		Conditions: hybridConditions,
		Erratum:    "A point of X_j that was sampled stays in C₀, so it is not exchanged at all. Start from C₀ = C₋ε, without T*.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "the bound in one run of BC as printed", bound.onPrintedRun),
			evidence.ProofUpTo(evidence.Correction, "the bound, for any scores, when X_j does leave the cluster", upTo(2, 6, 8), disjointExchange(1)),
			evidence.ProofUpTo(evidence.Control, "the same with w(X_j,Y_j) subtracted", only(4), disjointExchange(-1)),
			evidence.Test(evidence.Correction, "random runs in which C₀ is C₋ε alone", bound.onMendedRuns),
		},
	}
}

// disjointExchange is (13) with a factor on w(X,Y), where X is the first m of n
// points and Y the last m.
func disjointExchange(factor int) func(n int) []symbolic.Theorem {
	score := func(u int) *symbolic.Term { return symbolic.Real("c", u) }
	return func(n int) (theorems []symbolic.Theorem) {
		for m := 1; 2*m <= n; m++ {
			missed, mistaken, before := model.Span(0, m), model.Span(n-m, n), model.Span(0, n-m)
			given, allowed := symbolic.Metric(n), symbolic.Int(factor).Times(symbolic.Between(missed, mistaken))
			for i, x := range missed {
				given = symbolic.All(given, score(mistaken[i]).AtMost(score(x)))
			}
			for _, u := range model.Union(missed, mistaken) {
				allowed = allowed.Plus(symbolic.From(u, before).Minus(score(u)).Abs())
			}
			theorems = append(theorems, theorem(given, symbolic.Inside(model.Span(m, n)).Minus(symbolic.Inside(before)).AtMost(allowed)))
		}
		return theorems
	}
}

func scoreWithinAllowance(t *evidence.Tally, step hybridStepAt) {
	for _, u := range step.Parts[step.j-1] {
		t.AtMost(step.scoreError(u), step.allowance(u))
	}
}

func scoreOnExample() evidence.Check {
	return evidence.Test(evidence.Statement, "(14) on the A∪B example", func(t *evidence.Tally) {
		s, optimal := model.TwoHalves(3), model.Span(0, 3)
		run := model.StartBC(s, optimal, 2, s.Once(optimal), exact.Int(s.Degree(optimal...)))
		t.On(s, "C* = T* = A, which makes every estimate exact; ε = ½, j = 1")
		finishAsPrinted(t, run, [][]int{{0, 1, 3}, {2, 4, 5}})
		scoreWithinAllowance(t, hybridStepAt{BC: run, j: 1})
	})
}

func scoreError() Claim {
	return Claim{
		ID: "inequality-14", Documented: evidence.Conditional, Severity: Moderate, Theorem: "inequality_14",
		Statement:  "The error of c̄(u) is at most the partition's error plus the estimate's.",
		Conditions: hybridConditions,
		Erratum:    "c̄ counts the sampled points of C±ε twice: in C₀, and among those still to come. Start from C₀ = C₋ε, without T*.",
		Checks:     []evidence.Check{scoreOnExample(), evidence.Test(evidence.Correction, withoutSample, comparison(scoreWithinAllowance).onMendedRuns)},
	}
}

func hybridStep() Claim {
	bound := growthWithin(hybridStepAt.allowance)
	return Claim{
		ID: "lemma-4.10", Documented: evidence.Conditional, Severity: Moderate, Theorem: "lemma_4_10",
		Statement:  "In expectation, one hybrid step adds at most w(X_j,Y_j) plus the partition's and the estimate's errors.",
		Conditions: hybridConditions,
		Erratum:    "The sample stays in the cluster, so a step can take in Y_j and give up nothing. With C₀ = C₋ε the bound holds in every run.",
		Checks: []evidence.Check{
			evidence.Test(evidence.Statement, "the first step's mean growth, among decoys", func(t *evidence.Tally) {
				firstStepOnAverage(t, func(step hybridStepAt) exact.Number { return step.acrossWith(hybridStepAt.allowance) })
			}),
			scoreOnExample().As(evidence.Step),
			evidence.Test(evidence.Step, "the bound in each single run of BC as printed", bound.onPrintedRun),
			evidence.Test(evidence.Correction, withoutSample, bound.onMendedRuns),
		},
	}
}
