package claims

import (
	"fmt"
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
)

// decoys has the optimum S ∪ M, and the outliers Y, each of so many points. S is
// sure, and the rest are doubtful. BC as printed counts M twice once it has been
// sampled, and so prefers Y, which is nearer to M than M is to itself.
func decoys(each int) *model.Space {
	name := fmt.Sprintf("S, M and Y of %d points each; M is 1 from S and Y, and 2 from itself; Y is 2 from S, and 1 from itself; S is one place", each)
	return model.Classes(name, []int{each, each, each}, int64(3*each-1), func(a, b int) int64 {
		return [][]int64{{0, 1, 2}, {0, 2, 1}, {0, 0, 1}}[a][b]
	})
}

// firstStepOnAverage compares the expectations, over all samples and partitions,
// of the first step's growth and of what a claim allows. It understates the first
// and overstates the second, so that a failure is a counterexample.
//
// A usual sample draws all of C* and has every estimate within a tolerance. If
// BC prefers Y even at the worst such estimates, it does at all of them. Then
// only the number of members in V₁ matters.
func firstStepOnAverage(t *evidence.Tally, allowed func(hybridStepAt) exact.Number) {
	const r, each, partSize, tolerance = 8, 68, 17, 10
	s := decoys(each)
	optimal, members, outliers := model.Span(0, 2*each), model.Span(each, 2*each), model.Span(2*each, 3*each)
	requireBalance(t, s, optimal, r)
	t.Premise(s.IsOptimal(optimal), "C* is optimal")
	worst := make([]exact.Number, s.N())
	for v := range worst {
		if worst[v] = exact.Int(s.From(v, optimal) + tolerance); slices.Contains(members, v) {
			worst[v] = exact.Int(s.From(v, optimal) - tolerance)
		}
	}
	run := model.SortPoints(s, optimal, r, s.Once(optimal), worst)
	t.Premise(slices.Equal(run.Sure, optimal[:each]) && len(run.Doubtful) == 2*each, "S is sure, and the rest doubtful")

	var growth, allowance exact.Number
	for inFirst := range partSize + 1 {
		run.Finish(dealtFirst(run, slices.Concat(members[:inFirst], outliers[:partSize-inFirst])), true)
		mixed := inFirst > 0 && inFirst < partSize
		t.Premise(!mixed || run.Score[outliers[0]].Cmp(run.Score[members[0]]) < 0, "BC prefers Y")
		chance := exact.Ways(each, inFirst).Times(exact.Ways(each, partSize-inFirst)).Over(exact.Ways(2*each, partSize))
		growth, allowance = growth.Plus(chance.Times(stepOf(run, 1).growth())), allowance.Plus(chance.Times(allowed(stepOf(run, 1))))
	}
	// In any run, the growth and w(X,Y) are within w(V) of 0. A point's two errors
	// are at most twice its degree and one term of an estimate.
	unusual, term := unusualSamples(t, s, optimal, r, tolerance)
	most := exact.Int(5 * s.Inside(s.All())).Plus(term.Times(exact.Int(s.N())))
	t.On(s, "ε = 1/%d, C* = S ∪ M; a sample is unusual with probability at most %v, by Hoeffding's inequality", r, unusual)
	t.AtMost(growth.Times(one.Minus(unusual)).Minus(unusual.Times(most)), allowance.Plus(unusual.Times(most)))
}

// dealtFirst completes some equal parts of C±ε to a partition.
func dealtFirst(run *model.BC, parts ...[]int) [][]int {
	return slices.AppendSeq(parts, slices.Chunk(model.Without(run.Doubtful, model.Union(parts...)), len(run.Doubtful)/run.R))
}

// unusualSamples bounds the chance that BC's sample misses a point of C*, has
// under half its draws there, or gives an estimate that is off by more than the
// tolerance. It also returns the largest term that an estimate averages.
func unusualSamples(t *evidence.Tally, s *model.Space, optimal []int, r, tolerance int) (chance, term exact.Number) {
	decay := func(x exact.Number) exact.Number { return one.Over(exact.Exp(exact.Int(min(x.Ceil()-1, 40))).Low) }
	least, widest := s.Degree(optimal[0]), int64(0)
	for _, u := range optimal {
		least, widest = min(least, s.Degree(u)), max(widest, slices.Max(s.Weights[u]))
	}
	n, draws, all := exact.Int(s.N()), exact.Int(model.SampleSize(s.N(), r, 4)), s.Degree(s.All()...)
	term = exact.Frac(s.Degree(optimal...)*widest, least)
	surplus := exact.Frac(s.Degree(optimal...), all).Minus(exact.Frac(1, 2))
	t.Premise(surplus.Sign() > 0, "most draws land in C*")

	missed := n.Times(decay(draws.Times(exact.Frac(least, all))))
	few := decay(exact.Int(2).Times(draws).Times(surplus.Pow(2)))
	off := exact.Int(2).Times(n).Times(decay(draws.Times(exact.Int(tolerance).Over(term).Pow(2))))
	return missed.Plus(few).Plus(off), term
}

func growthOnAverage() evidence.Check {
	return evidence.Test(evidence.Statement, "(19) for the first step, among decoys", func(t *evidence.Tally) {
		firstStepOnAverage(t, func(step hybridStepAt) exact.Number {
			return step.across().Plus(exact.Frac(4*step.P()*int64(step.N()-len(step.Optimal)), int64(step.R*step.R)))
		})
	})
}
