package fuzz

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"time"

	"github.com/minsum/minsum/internal/claims"
)

// judge holds a solver to its promises, one case at a time.
type judge struct {
	Options
	solver  Solver
	ceiling *big.Rat // nil if no ratio is promised
	// patience, unless 0, is how long into a case a further property may start.
	patience time.Duration
	// askedObjects, unless 0, is the most objects that the solver must handle.
	askedObjects int
	// inTime reports whether the search, or the shrinking, may go on.
	inTime func() bool

	seeds *rand.Rand
	calls int   // of the solver
	tests int64 // of a mean or a chance
}

func newJudge(solver Solver, o Options) (*judge, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	o.SearchTime = cmp.Or(o.SearchTime, DefaultSearchTime)
	j := &judge{Options: o, solver: solver, inTime: timer(0), seeds: rand.New(rand.NewPCG(o.Seed, 1))}
	if o.Ratio != 0 {
		j.ceiling = fractionOf(o.Ratio)
	}
	return j, nil
}

// finding is what a case showed of a solver that broke no promise on it.
type finding struct {
	// ratio and score are means over the runs.
	ratio, score float64
	// undecided says that a promise was neither confirmed nor refuted.
	undecided bool
}

// trial is the runs of a solver on one case.
type trial struct {
	*judge
	Case
	finding // with sums for its means
	known   *reference
	began   time.Time
	runs    int
}

// plan says how to try a case.
type plan struct {
	runs int
	// seed, if set, is for the first run. No mean or chance is then tested.
	seed *uint64
	// thorough searches for the proofs that would let a large case pass.
	thorough bool
}

// try returns what the solver did on c, or the promise that it broke. Neither
// means anything once ctx has ended.
func (j *judge) try(ctx context.Context, c Case) (finding, *Counterexample) {
	return j.follow(ctx, c, plan{runs: max(1, j.Runs), thorough: true})
}

func (j *judge) follow(ctx context.Context, c Case, p plan) (finding, *Counterexample) {
	t := &trial{judge: j, Case: c, began: time.Now()}
	t.known = newReference(ctx, c, j.SearchTime, p.thorough)
	var failure *Counterexample
	if sampled := j.statistical() && p.seed == nil; sampled && t.known.cost != noCost {
		failure = t.sample(ctx, p.runs)
	} else {
		t.undecided = sampled && t.known.bound != noCost // there is no cost to hold a mean to
		for seed := p.seed; t.runs < p.runs && failure == nil && ctx.Err() == nil; seed = nil {
			_, failure = t.run(ctx, cmp.Or(seed, j.nextSeed()))
		}
	}
	if failure != nil {
		known := t.known
		if failure.Case != c { // a variant
			known = newReference(ctx, failure.Case, j.SearchTime, false)
		}
		failure.Optimum, failure.OptimalLabels, failure.Unproved = known.cost, known.labels, known.bound < known.cost
		return finding{}, failure
	}
	return finding{t.ratio / float64(t.runs), t.score / float64(t.runs), t.undecided}, nil
}

// run holds one run to every promise that is not about a mean or a chance.
func (t *trial) run(ctx context.Context, seed *uint64) (*answer, *Counterexample) {
	t.runs++
	a, failure := t.answer(ctx, t.Case, seed)
	if failure != nil {
		return nil, failure
	}
	if a.Infeasible {
		return a, t.settleInfeasible(ctx, a)
	}
	t.known.offer(a.Labels, a.Cost)
	for _, check := range []func(context.Context, *answer) *Counterexample{t.settleClaims, t.checkRatio, t.checkRelations} {
		if failure := check(ctx, a); failure != nil {
			return nil, failure
		}
	}
	t.ratio += t.ratioOf(a)
	t.score += t.scoreOf(a)
	return a, nil
}

// settleInfeasible holds the claim that nothing obeys the rules to what is known.
func (t *trial) settleInfeasible(ctx context.Context, a *answer) *Counterexample {
	if a.Proof != nil {
		t.known.raise(noCost)
	}
	if t.below(ctx, noCost) {
		return broken(t.Case, a, Certificate, "infeasible: the solver says that no clustering obeys the rules, but %v does", t.known.labels)
	}
	if t.ratio++; t.Objective == nil {
		t.score++
	} else {
		t.score = lowestScore
	}
	return nil
}

func (t *trial) ratioOf(a *answer) float64 { return ratioOf(a.Cost-t.Floor(), t.known.cost-t.Floor()) }

// below reports whether some clustering is known to cost less than the
// threshold. The case is undecided if that stays open.
func (t *trial) below(ctx context.Context, threshold int64) bool {
	t.undecided = !t.known.place(ctx, threshold) || t.undecided
	return t.known.cost < threshold
}

func (t *trial) checkRatio(ctx context.Context, a *answer) *Counterexample {
	floor := t.Floor()
	if t.ceiling == nil || t.Success != 0 || !exceeds(a.Cost-floor, t.known.bound-floor, t.ceiling) {
		return nil
	}
	if !t.below(ctx, floor+claims.Ceiling(new(big.Rat).Quo(big.NewRat(a.Cost-floor, 1), t.ceiling))) {
		return nil
	}
	what := "the optimum"
	if t.known.bound < t.known.cost {
		what = "another clustering's cost"
	}
	return broken(t.Case, a, Ratio, "the answer costs %d, which is above %v times %s of %d%s", a.Cost, t.Ratio, what, t.known.cost, t.fromFloor())
}

// fromFloor ends a sentence about a ratio.
func (t *trial) fromFloor() string {
	if t.Floor() == 0 {
		return ""
	}
	return fmt.Sprintf(", counted from the floor of %d", t.Floor())
}

func (t *trial) checkRelations(ctx context.Context, a *answer) *Counterexample {
	for _, property := range t.Metamorphic {
		if t.runs > 1 || t.patience > 0 && time.Since(t.began) > t.patience {
			break
		}
		if failure := t.compare(ctx, t.Case, a, property); failure != nil {
			return failure
		}
	}
	return nil
}

func (t *trial) scoreOf(a *answer) float64 {
	if t.Objective == nil {
		return t.ratioOf(a)
	}
	score := t.Objective(Outcome{Instance: t.Instance, Answer: a.Certificate, Claims: a.claims, Optimum: t.known.cost})
	if math.IsNaN(score) {
		return lowestScore
	}
	return score
}
