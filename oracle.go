package minsum

import (
	"context"
	"errors"

	"github.com/minsum/minsum/verify/smt"
)

// Oracle is an SMT solver to ask for the optimum of a small instance. The zero
// value is z3 on PATH. The checker cannot confirm its word that nothing is
// cheaper, so a [Result] keeps that apart from the checked bound.
type Oracle = smt.Solver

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

// askOptimum asks the oracle for the optimum. Its failure to answer is no error.
func (r *Result) askOptimum(ctx context.Context, oracle *Oracle, progress ProgressFunc) error {
	r.oracle.name = oracle.String()
	progress.stage("asking " + r.oracle.name + " for the optimum")
	labels, _, err := oracle.Optimum(ctx, r.checked.Instance(), r.best.Certificate().Labels)
	if err != nil && !errors.Is(err, smt.ErrUndecided) {
		return err
	}
	r.oracle.confirmed, r.oracle.unanswered = err == nil, err
	if labels != nil {
		if err := r.offer(ctx, labels); err != nil {
			return err
		}
	}
	if r.oracle.confirmed {
		r.bound = r.best.Certificate().Cost
	}
	return nil
}

// askCheaper asks the oracle whether anything costs less than a threshold,
// which can be far easier than the optimum.
func (r *Result) askCheaper(ctx context.Context, oracle *Oracle, threshold int64, progress ProgressFunc) error {
	r.oracle.name = oracle.String()
	progress.stage("asking " + r.oracle.name + " about the ratio")
	labels, found, err := oracle.Cheaper(ctx, r.checked.Instance(), threshold)
	switch {
	case errors.Is(err, smt.ErrUndecided):
		return nil
	case err != nil:
		return err
	case found:
		return r.offer(ctx, labels)
	}
	r.bound = max(r.bound, threshold)
	return nil
}
