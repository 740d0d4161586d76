package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Result is a clustering and a lower bound that the checker has accepted, with
// whatever else was learnt about the optimum. Only [Solve], [Certify], [Verify]
// and [Sweep] make one.
type Result struct {
	problem *Problem
	checked *verify.Checked
	// best is the cheapest clustering known, which may be the checked one.
	best *verify.Checked
	// proved has the strongest checked bound, which may be the checked one's.
	proved *verify.Checked
	// bound is the best lower bound known. What it adds to the checked one
	// rests on the oracle.
	bound  int64
	oracle oracleAnswer
	stop   Stop
	// diskError is the cause of [DiskFailed].
	diskError error
	// guarantee is set if the repaired scheme finished.
	guarantee *Guarantee
	// given is set if the labels are another tool's.
	given   *report.Given
	earlier []int

	once    sync.Once
	outcome *report.Outcome
}

// Stop says why a search ended short of its goal. It is empty if it did not.
type Stop = solvers.Stop

// The reasons to stop.
const (
	OutOfTime   = solvers.OutOfTime
	Interrupted = solvers.Interrupted
	// Unfinished marks one of the paper's algorithms that had to stop early.
	// Its result has no guaranteed ratio.
	Unfinished = solvers.Unfinished
	// Stalled marks a bound that no longer gains, where branching is of no use.
	Stalled = solvers.Stalled
	// DiskFailed marks a disk that took no more of the proof: see [Result.DiskError].
	DiskFailed = solvers.DiskFailed
)

func newResult(p *Problem, checked *verify.Checked) *Result {
	return &Result{problem: p, checked: checked, best: checked, proved: checked, bound: checked.Certificate().LowerBound}
}

// acceptOwn checks a certificate of our own making. It goes on after the
// context has ended, so that the work is not lost.
func (p *Problem) acceptOwn(ctx context.Context, in *spec.Instance, c *spec.Certificate) (*verify.Checked, error) {
	if err := p.data.CheckRounding(c.Labels, c.Cost, c.LowerBound); err != nil {
		return nil, fmt.Errorf("%s: %w", p.source, err)
	}
	checked, err := verify.Accept(context.WithoutCancel(ctx), in, c)
	if errors.Is(err, solvers.ErrDisk) {
		return nil, err
	} else if err != nil {
		return nil, ownFault(err)
	}
	return checked, nil
}

// Problem returns what the result is true of, with the penalty that was used.
func (r *Result) Problem() *Problem { return r.problem }

// Labels returns, for each row, its cluster from 0, or [Outlier] or [Dropped].
func (r *Result) Labels() []int { return r.problem.data.Align(r.checked.Certificate().Labels) }

// Outliers counts the objects left out.
func (r *Result) Outliers() int { return r.view().Outliers() }

// MissedShare reports whether the penalty was chosen for a share of outliers, and
// their count is neither within a fifth of it nor within one object.
func (r *Result) MissedShare() bool {
	return r.problem.outliers != nil && !binding.Reaches(r.checked.Certificate().Labels, *r.problem.outliers)
}

// Cost returns the cost of the labels.
func (r *Result) Cost() Amount { return r.problem.amount(r.checked.Certificate().Cost) }

// LowerBound returns an amount that no clustering costs less than. It passes
// [Result.CheckedBound] only on the word of an [Oracle], where our own proof ran out of time.
func (r *Result) LowerBound() Amount { return r.problem.amount(r.bound) }

// CheckedBound returns the lower bound that the checker confirmed.
func (r *Result) CheckedBound() Amount { return r.problem.amount(r.proved.Certificate().LowerBound) }

// Floor returns the sum of every negative weight and penalty, so it is usually 0.
func (r *Result) Floor() Amount { return r.problem.amount(r.checked.Instance().Floor()) }

// Gap returns (cost − lower bound) / (cost − floor), and 0 if the cost is the floor.
func (r *Result) Gap() float64 { return r.checked.Instance().Gap(r.Cost().Units, r.bound) }

// GapText writes the gap as a percentage, rounded up so as never to overstate.
func (r *Result) GapText() string { return r.view().Gap() }

// Optimal reports whether the lower bound equals the cost.
func (r *Result) Optimal() bool { return r.Cost().Units == r.bound }

// Optimum returns the least possible cost, if that is known.
func (r *Result) Optimum() (optimum Amount, known bool) {
	if r.bound != r.best.Certificate().Cost {
		return Amount{}, false
	}
	return r.LowerBound(), true
}

// TrueRatio returns cost / optimum, both from the floor, or nil if that is unknown or infinite.
func (r *Result) TrueRatio() *big.Rat {
	switch optimum, known := r.Optimum(); {
	case r.Optimal():
		return big.NewRat(1, 1)
	case known && optimum.Units > r.Floor().Units:
		return big.NewRat(r.Cost().Units-r.Floor().Units, optimum.Units-r.Floor().Units)
	}
	return nil
}

// Better returns a cheaper clustering than the labels, or nil if none was found.
func (r *Result) Better() (labels []int, cost Amount) {
	if best := r.best.Certificate(); best.Cost < r.Cost().Units {
		return r.problem.data.Align(best.Labels), r.problem.amount(best.Cost)
	}
	return nil, Amount{}
}

// Stopped says what cut the search short, if it left the optimum unknown.
func (r *Result) Stopped() Stop {
	if _, known := r.Optimum(); known {
		return ""
	}
	return r.stop
}

// DiskError returns the cause if the search stopped with [DiskFailed].
func (r *Result) DiskError() error { return r.diskError }

// Guarantee is the ratio to the optimum that the repaired scheme promises.
type Guarantee = solvers.Guarantee

// Guarantee returns nil unless the repaired scheme ran to its end. Unlike the
// gap, it rests on a theorem and on the solver's code, not on the checker.
func (r *Result) Guarantee() *Guarantee { return r.guarantee }

// StarCost returns the checked star cost, if the certificate claims one.
func (r *Result) StarCost() (cost Amount, claimed bool) {
	if star := r.checked.Certificate().Star; star != nil {
		return r.problem.amount(star.Cost), true
	}
	return Amount{}, false
}

// LP returns the checked optimum of the paper's linear program, if the
// certificate claims one: its value as an exact decimal, and y for each row,
// which is nil for a dropped one.
func (r *Result) LP() (value string, y []*float64, claimed bool) {
	in, twiceY := r.checked.Instance(), r.checked.Certificate().Relaxation
	if len(twiceY) != in.N() {
		return "", nil, false
	}
	y = make([]*float64, r.problem.data.Rows)
	var halves int64
	for i, out := range twiceY {
		y[r.problem.data.Kept[i]] = new(float64(out) / 2)
		halves += int64(out) * in.Penalty(i)
		for j, other := range twiceY[:i] {
			halves += int64(max(0, 2-out-other)) * in.Weight(i, j)
		}
	}
	twice, _ := new(big.Rat).SetString(spec.Decimal(halves, in.Precision()))
	return claims.Exact(twice.Quo(twice, big.NewRat(2, 1))), y, true
}

// view returns what package report presents.
func (r *Result) view() report.Result {
	c := r.checked.Certificate()
	stated, _ := r.problem.data.Plain() // the instance was made of it
	return report.Result{
		Instance: r.checked.Instance(), Stated: stated, Names: r.problem.data.Names, Labels: c.Labels,
		Cost: c.Cost, Bound: r.bound, CheckedBound: r.CheckedBound().Units, Oracle: r.oracle.name,
	}
}

// explained is for a result that is complete, and keeps what it works out.
func (r *Result) explained() *report.Outcome {
	r.once.Do(func() {
		c := r.checked.Certificate()
		r.outcome = &report.Outcome{
			Result: r.view(), Problem: r.problem.view(), Cheapest: r.best.Certificate().Cost, TrueRatio: r.TrueRatio(),
			Stop: r.Stopped(), MissedShare: r.MissedShare(), PrimalDual: c.PrimalDual, Star: c.Star, Guarantee: r.guarantee,
			OracleAgrees: r.oracle.confirmed, OracleFailure: r.oracle.unanswered, Given: r.given, Earlier: r.earlier,
		}
		r.outcome.LPValue, _, _ = r.LP()
	})
	return r.outcome
}

// offer keeps a clustering if it is the cheapest so far.
func (r *Result) offer(ctx context.Context, labels []int) error {
	in := r.checked.Instance()
	cost, err := in.Cost(labels)
	if err != nil || cost >= r.best.Certificate().Cost {
		return err
	}
	if cost < r.bound && r.oracle.name != "" {
		d := &Disagreement{r.oracle.name, cost >= r.CheckedBound().Units, in, labels, r.problem.amount(cost), r.CheckedBound()}
		if d.OracleIsWrong {
			d.Bound = r.LowerBound()
		}
		return d
	} else if cost < r.bound {
		return ownFault(&verify.Rejection{Rule: "bound", Detail: "a clustering costs " + r.problem.amount(cost).String() + ", which is below it"})
	}
	best, err := r.problem.acceptOwn(ctx, in, &spec.Certificate{Instance: in.Hash(), Labels: slices.Clone(labels), Cost: cost, LowerBound: in.Floor()})
	r.best = cmp.Or(best, r.best)
	return err
}

// relabelled returns a certificate for another clustering, with the same bound
// and without the claims that concern the old labels.
func relabelled(c spec.Certificate, labels []int, cost int64) *spec.Certificate {
	return &spec.Certificate{Instance: c.Instance, Labels: labels, Cost: cost, LowerBound: c.LowerBound, Proof: c.Proof, LongProof: c.LongProof, Dual: c.Dual}
}
