package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
	"github.com/minsum/minsum/verify/smt"
)

// assessment is what is known about a checked clustering and the optimum, which
// lies between its Bound and bestCost.
type assessment struct {
	report.Result
	best     []int
	bestCost int64
	// confirmed says that the oracle found bestCost to be the optimum. If it was
	// asked and did not, unanswered says why.
	confirmed  bool
	unanswered error
	// cutShort says what ended our own search early, if anything did.
	cutShort error
}

func newAssessment(r report.Result) *assessment {
	return &assessment{Result: r, best: r.Labels, bestCost: r.Cost}
}

// offer keeps a clustering if it is the cheapest so far.
func (a *assessment) offer(labels []int) error {
	cost, err := a.Instance.Cost(labels)
	if err != nil || cost >= a.bestCost {
		return err
	}
	if cost < a.Bound {
		return ownFault(fmt.Errorf("a clustering costs %s, below the bound of %s", a.Decimal(cost), a.Decimal(a.Bound)))
	}
	if err := verify.Check(context.Background(), a.Instance, &spec.Certificate{Instance: a.Instance.Hash(), Labels: labels, Cost: cost}); err != nil {
		return ownFault(err)
	}
	a.best, a.bestCost = labels, cost
	return nil
}

// askOptimum asks the oracle for the optimum. Its failure to answer is no error.
func (a *assessment) askOptimum(ctx context.Context, f *oracleFlags, status *progress) error {
	a.Oracle = f.name()
	status.show("asking " + a.Oracle + " for the optimum")
	labels, _, err := f.solver.Optimum(ctx, a.Instance, a.best)
	if err != nil && !errors.Is(err, smt.ErrUndecided) {
		return err
	}
	a.confirmed, a.unanswered = err == nil, err
	if labels != nil {
		if err := a.offer(labels); err != nil {
			return err
		}
	}
	if a.confirmed {
		a.Bound = a.bestCost
	}
	return nil
}

// askCheaper asks the oracle whether anything costs less than a threshold,
// which can be far easier than the optimum.
func (a *assessment) askCheaper(ctx context.Context, f *oracleFlags, threshold int64, status *progress) error {
	a.Oracle = f.name()
	status.show("asking " + a.Oracle + " about the ratio")
	labels, found, err := f.solver.Cheaper(ctx, a.Instance, threshold)
	switch {
	case errors.Is(err, smt.ErrUndecided):
		return nil
	case err != nil:
		return err
	case found:
		return a.offer(labels)
	}
	a.Bound = max(a.Bound, threshold)
	return nil
}

func (a *assessment) optimumKnown() bool { return a.Bound == a.bestCost }

// trueRatio returns cost / optimum, or nil if that is unknown or infinite.
func (a *assessment) trueRatio() *big.Rat {
	switch {
	case a.Optimal():
		return big.NewRat(1, 1)
	case !a.optimumKnown() || a.bestCost == 0:
		return nil
	}
	return big.NewRat(a.Cost, a.bestCost)
}

// optimumJSON holds the keys that appear once the optimum is known or asked for.
type optimumJSON struct {
	Optimum json.Number `json:"optimum,omitempty"`
	Ratio   float64     `json:"ratio,omitempty"`
	Z3      string      `json:"z3,omitempty"`
}

func (a *assessment) optimumJSON() optimumJSON {
	var keys optimumJSON
	if a.optimumKnown() {
		keys.Optimum = amountJSON(a.Result, a.bestCost)
	}
	if ratio := a.trueRatio(); ratio != nil {
		keys.Ratio, _ = ratio.Float64()
	}
	if a.confirmed {
		keys.Z3 = "solved"
	} else if a.unanswered != nil {
		keys.Z3 = "undecided"
	}
	return keys
}

func (a *assessment) optimumFacts() []report.Fact {
	var facts []report.Fact
	if a.unanswered != nil {
		facts = append(facts, fact("Undecided", "%s did not find the optimum: %s", a.Oracle, a.whyUnanswered()))
	}
	if !a.optimumKnown() || a.Optimal() && !a.confirmed {
		return facts
	}
	source := "checked"
	if a.TrustsOracle() {
		source = "rests on trusting " + a.Oracle
	} else if a.confirmed {
		source = "checked, and " + a.Oracle + " agrees"
	}
	ratio := "infinite"
	if exact := a.trueRatio(); exact != nil {
		ratio = report.RoundUp(exact, 7)
	}
	return append(facts, fact("Optimum", "%s (%s)", a.Decimal(a.bestCost), source), fact("True ratio", "%s (cost / optimum)", ratio))
}

func (a *assessment) whyUnanswered() string {
	switch {
	case errors.Is(a.unanswered, context.DeadlineExceeded):
		return "the time limit came first"
	case errors.Is(a.unanswered, context.Canceled):
		return "interrupted"
	}
	return a.unanswered.Error()
}

// oracleExit is how a command ends whose verdict is the oracle's.
func (a *assessment) oracleExit() error {
	if a.unanswered != nil {
		return undecided(nil)
	}
	return nil
}

// stopFacts says what cut the search short, if anything did.
func (a *assessment) stopFacts() []report.Fact {
	switch {
	case a.cutShort == nil || a.optimumKnown():
		return nil
	case errors.Is(a.cutShort, errUnfinished):
		return []report.Fact{fact("Stopped", "%v", a.cutShort)}
	case errors.Is(a.cutShort, context.Canceled):
		return []report.Fact{fact("Stopped", "by an interrupt")}
	}
	return []report.Fact{fact("Stopped", "at the time limit; a longer --time-limit may narrow the gap")}
}
