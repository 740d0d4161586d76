package evidence

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"

	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
)

// deepFactor multiplies the number of random cases in a deep audit.
const deepFactor = 10

// Tally compares exact numbers case by case. It keeps the first case that
// fails, or else the one that comes closest.
type Tally struct {
	Context context.Context
	Rng     *rand.Rand
	Deep    bool

	current, kept subject
	cases         int
	margin        *exact.Number // the least (right − left)/right
	relation      string        // of the kept case
	failed        bool
	err           error
}

type subject struct {
	space *model.Space
	k     int
	note  string
}

// Test runs cases in exact arithmetic, always from the same seed. It serves
// for a single counterexample as well as for a search.
func Test(role Role, title string, cases func(t *Tally)) Check {
	return Check{role, title, func(ctx context.Context, setting Setting) Finding {
		t := &Tally{Context: ctx, Rng: rand.New(rand.NewPCG(1, 2)), Deep: setting.Deep}
		cases(t)
		return t.finding()
	}}
}

// On names the case of the comparisons that follow. The space may be nil.
func (t *Tally) On(space *model.Space, format string, args ...any) {
	t.current = subject{space, 1, fmt.Sprintf(format, args...)}
}

// OnClusters is On for an instance with k clusters.
func (t *Tally) OnClusters(space *model.Space, k int) {
	t.current = subject{space, k, fmt.Sprintf("k = %d", k)}
}

// Rounds yields so many times, or more in a deep audit, while all is well.
func (t *Tally) Rounds(count int) func(yield func() bool) {
	if t.Deep {
		count *= deepFactor
	}
	return func(yield func() bool) {
		for range count {
			if t.failed || !t.OK(t.Context.Err()) || !yield() {
				return
			}
		}
	}
}

// OK leaves the check undecided if there is an error, and reports whether there
// has been none.
func (t *Tally) OK(err error) bool {
	if t.err == nil {
		t.err = err
	}
	return t.err == nil
}

// Premise leaves the check undecided unless the case meets a hypothesis of the
// claim, since otherwise it would show nothing.
func (t *Tally) Premise(holds bool, hypothesis string) {
	if !holds {
		t.OK(errors.New("the case does not meet the hypothesis that " + hypothesis))
	}
}

// AtMost requires left ≤ right.
func (t *Tally) AtMost(left, right exact.Number) { t.order(left.Cmp(right) <= 0, left, "≤", right) }

// Below requires left < right.
func (t *Tally) Below(left, right exact.Number) { t.order(left.Cmp(right) < 0, left, "<", right) }

// Equal requires left = right.
func (t *Tally) Equal(left, right exact.Number) {
	if t.cases++; left.Cmp(right) != 0 {
		t.Fail(fmt.Sprintf("%v = %v is false", left, right))
	}
}

// Pass counts cases that passed a test with no numbers to compare.
func (t *Tally) Pass(cases int) { t.cases += cases }

// Fail records the current case as a counterexample.
func (t *Tally) Fail(reason string) {
	if !t.failed {
		t.failed, t.kept, t.relation = true, t.current, reason
	}
}

func (t *Tally) order(holds bool, left exact.Number, sign string, right exact.Number) {
	if t.cases++; !holds {
		t.Fail(fmt.Sprintf("%v %s %v is false", left, sign, right))
	}
	if t.failed || right.Sign() <= 0 {
		return
	}
	if margin := right.Minus(left).Over(right); t.margin == nil || margin.Cmp(*t.margin) < 0 {
		t.margin, t.kept, t.relation = &margin, t.current, fmt.Sprintf("%v %s %v", left, sign, right)
	}
}

// Likely requires seeded trials to show, with confidence 99.9%, that an event
// has at least the probability, which is below 1. Trials cannot refute exactly,
// so falling short leaves the check undecided.
func (t *Tally) Likely(successes, trials int, probability exact.Number) {
	if probability.Sign() > 0 && exact.BinomialAtLeast(trials, probability, successes).Cmp(exact.Frac(1, 1000)) > 0 {
		t.OK(fmt.Errorf("%d successes in %d trials do not show a probability of %v", successes, trials, probability))
		return
	}
	t.AtMost(probability, exact.Frac(successes, trials))
}

func (t *Tally) finding() Finding {
	if t.cases == 0 && !t.failed {
		t.OK(errors.New("no case was run"))
	}
	if t.err != nil {
		return undecided(t.err)
	}
	finding := Finding{Outcome: Refuted, Scope: t.relation, Detail: t.kept.String()}
	if !t.failed {
		finding.Outcome, finding.Scope = Tested, fmt.Sprintf("%d cases", t.cases)
		if t.cases == 1 {
			finding.Scope = "1 case"
		}
		if t.margin != nil {
			roundedDown := -t.margin.Times(exact.Int(-1000)).Ceil()
			finding.Scope += fmt.Sprintf(", worst margin %d.%d%%", roundedDown/10, roundedDown%10)
			finding.Detail = "closest, with " + t.relation + ": " + finding.Detail
		}
	}
	if t.kept.space != nil {
		var err error
		if finding.Instance, err = t.kept.space.Instance(t.kept.k); err != nil {
			return undecided(err)
		}
	}
	return finding
}

func (s subject) String() string {
	switch {
	case s.space == nil:
		return s.note
	case s.note == "":
		return s.space.String()
	}
	return s.space.String() + "; " + s.note
}
