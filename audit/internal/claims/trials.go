package claims

import (
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
)

// Trials of BC use ε = 1/5, the largest that the paper's proofs allow.
const trialParts = 5

// balancedSpaces meet assumption (1) and case 3, with optima known exactly.
func balancedSpaces(t *evidence.Tally) []*model.Space {
	far, _ := halfFar(t, 3)
	return []*model.Space{model.TwoHalves(26), far, model.Line([]int64{0, 10, 25, 60}, []int{14, 14, 14, 14}, 200), decoys(26)}
}

// isBalanced reports whether a case meets assumption (1) and case 3, for ε = 1/r.
func isBalanced(s *model.Space, optimal []int, r int) bool {
	smaller := min(len(optimal), s.N()-len(optimal))
	return smaller > r*r && smaller*r >= s.N()
}

func requireBalance(t *evidence.Tally, s *model.Space, optimal []int, r int) {
	t.Premise(isBalanced(s, optimal, r), "C* and P* are both large")
}

// trials holds runs of BC as printed on one space, at the paper's sample size.
type trials struct {
	*model.Space
	optimal  []int
	optimum  exact.Number
	runs     []*model.BC
	clusters [][]int
	landed   []int // |T∩C*|, counting repeats
}

// eachTrials runs BC on each balanced space. Remark 4.8 takes D_C* to be known;
// rounded says to round it down as the algorithm does.
func eachTrials(t *evidence.Tally, count int, rounded bool, visit func(trials)) {
	for _, s := range balancedSpaces(t) {
		optimal, optimum := s.Optimum()
		requireBalance(t, s, optimal, trialParts)
		total, size := exact.Int(s.Degree(optimal...)), model.SampleSize(s.N(), trialParts, 4)
		if rounded {
			total = model.RoundDown(s.Degree(optimal...), trialParts)
		}
		all := trials{Space: s, optimal: optimal, optimum: exact.Int(optimum)}
		for range t.Rounds(count) {
			draws, landed := s.Sample(t.Rng, s.All(), size), 0
			for _, u := range optimal {
				landed += draws[u]
			}
			run := model.StartBC(s, optimal, trialParts, draws, total)
			all.runs, all.landed = append(all.runs, run), append(all.landed, landed)
			all.clusters = append(all.clusters, run.Finish(model.Deal(t.Rng, run.Doubtful, trialParts), true))
		}
		t.On(s, "ε = 1/5, t = %d, %d seeded trials, confidence 99.9%%; the promised probability against the frequency", size, len(all.runs))
		visit(all)
	}
}

func (all trials) likely(t *evidence.Tally, probability exact.Number, event func(trial int) bool) {
	successes := 0
	for trial := range all.runs {
		if event(trial) {
			successes++
		}
	}
	t.Likely(successes, len(all.runs), probability)
}

// rarely shows that a set has expected size at most 1, and an expected weight
// at most the bound, by showing that it is nearly always empty.
func (all trials) rarely(t *evidence.Tally, set func(*model.BC) []int, largestSize int, largestWeight int64, bound exact.Number) {
	allowed := exact.Frac(1, largestSize)
	if byWeight := bound.Over(exact.Int(max(largestWeight, 1))); byWeight.Cmp(allowed) < 0 {
		allowed = byWeight
	}
	all.likely(t, one.Minus(allowed), func(trial int) bool { return len(set(all.runs[trial])) == 0 })
}
