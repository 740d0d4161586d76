package minsum

import (
	"context"
	"errors"
	"fmt"

	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

// Oracle is an SMT solver to ask for the optimum of a small instance. The zero
// value is z3 on PATH. The checker cannot confirm its word that nothing is
// cheaper, so our own search then proves that too. Only if it runs out of time
// does a [Result] keep the oracle's word apart from the checked bound.
type Oracle = smt.Solver

// Disagreement says that an oracle and the checker contradict each other. A
// clustering that costs less than a bound settles which of them is wrong.
type Disagreement struct {
	Oracle string
	// OracleIsWrong says that the bound was the oracle's, and not the checker's.
	OracleIsWrong bool
	Instance      *spec.Instance
	// Labels, one for each object, cost less than Bound.
	Labels      []int
	Cost, Bound Amount
}

func (d *Disagreement) Error() string {
	wrong, right := "minsum's checker", d.Oracle
	if d.OracleIsWrong {
		wrong, right = d.Oracle+" (or the query that it was sent)", "minsum"
	}
	return fmt.Sprintf("%s is wrong: it says that nothing costs less than %v, but %s found the clustering %v, which costs %v", wrong, d.Bound, right, d.Labels, d.Cost)
}

// oracleAnswer is what came of asking an oracle, if one was asked.
type oracleAnswer struct {
	name string
	// confirmed says that it found the optimum. If not, unanswered says why.
	confirmed  bool
	unanswered error
}

// OracleVerdict is [Proved] if the oracle found the optimum, [Undecided] if it
// did not, and empty if none was asked.
func (r *Result) OracleVerdict() Verdict {
	switch {
	case r.oracle.confirmed:
		return Proved
	case r.oracle.unanswered != nil:
		return Undecided
	}
	return ""
}

// findOracle notices a missing program before any long work.
func findOracle(oracle *Oracle) error {
	if oracle == nil {
		return nil
	}
	_, err := oracle.Find()
	return err
}

// consult asks the oracle whether anything costs less than a threshold, if there is
// one, which can be far easier than the optimum, and then for the optimum. Its failure
// to answer is no error. Whatever bound it gives, our own search tries to prove.
func (r *Result) consult(ctx context.Context, oracle *Oracle, threshold *int64, o SearchOptions) error {
	r.oracle.name = oracle.String()
	in := r.checked.Instance()
	if threshold != nil {
		o.Progress.stage("asking " + r.oracle.name + " about the ratio")
		labels, found, err := oracle.Cheaper(ctx, in, *threshold)
		if err == nil && !found {
			r.bound = max(r.bound, *threshold)
		}
		if err := r.hear(ctx, labels, err); err != nil {
			return err
		}
	}
	o.Progress.stage("asking " + r.oracle.name + " for the optimum")
	labels, cost, err := oracle.Optimum(ctx, in, r.best.Certificate().Labels)
	r.oracle.confirmed, r.oracle.unanswered = err == nil, err
	if err := r.hear(ctx, labels, err); err != nil {
		return err
	}
	if r.oracle.confirmed {
		r.bound = cost
	}
	return r.proveBound(ctx, o)
}

func (r *Result) hear(ctx context.Context, labels []int, err error) error {
	if err != nil && !errors.Is(err, smt.ErrUndecided) {
		return err
	} else if labels == nil {
		return nil
	}
	return r.offer(ctx, labels)
}

// proveBound searches until the checker has confirmed the oracle's bound, or a
// clustering has refuted it.
func (r *Result) proveBound(ctx context.Context, o SearchOptions) error {
	if r.bound == r.CheckedBound().Units {
		return nil
	}
	ctx, cancel := search.WithTimeToCheck(ctx)
	defer cancel()
	in, solver := r.checked.Instance(), o.forSolvers(r.problem)
	solver.Algorithm, solver.Start = Exact, r.best.Certificate().Labels
	own, err := search.On(in).UntilSettled(ctx, solver, new(r.bound-1))
	if err != nil {
		return err
	}
	if err := r.offer(ctx, own.Labels); err != nil || own.LowerBound <= r.CheckedBound().Units {
		return err
	}
	if r.proved, err = r.problem.acceptOwn(ctx, in, own.Certificate); err == nil {
		r.bound = max(r.bound, own.LowerBound)
	}
	return err
}

// certifyBound makes the result's certificate hold the strongest checked bound,
// beside the labels of another.
func (r *Result) certifyBound(ctx context.Context, c *spec.Certificate) (err error) {
	r.checked, err = r.problem.acceptOwn(ctx, r.checked.Instance(), relabelled(r.proved.Certificate(), c.Labels, c.Cost))
	return err
}
