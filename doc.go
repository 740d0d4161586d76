// Package minsum splits objects into at most k clusters and some outliers, and
// proves how near the best possible the answer is. A clustering pays the
// distance of each pair that shares a cluster, and a penalty for each outlier.
//
// The user states the problem, solvers search, and the checker confirms:
//
//	problem, err := minsum.Read(ctx, minsum.File("points.csv"), minsum.ReadOptions{K: 3})
//	result, err := minsum.Solve(ctx, problem, minsum.SolveOptions{})
//
// [Certify] bounds another tool's clustering, and [Verify] checks a saved
// certificate. Each gives a [Result], which exists only for claims that the
// checker has accepted. [Sweep] varies k and the penalty, and [Export] writes
// the problem for another solver. A result explains itself, with
// [Result.Profiles], [Result.Scores] and [Result.Warnings], and [Result.Assign]
// labels new rows.
//
// Errors and notes name an option in backticks, by its key in a certificate:
// `drop_missing` is the field DropMissing, and `header=no` sets Header to "no".
package minsum

import (
	"errors"
	"fmt"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/verify/smt"
)

var (
	// ErrUndecided marks a check that was not finished, for another reason than
	// the context's. The certificate may be true or false.
	ErrUndecided = binding.ErrUndecided
	// ErrFault marks a result of minsum's own that the checker rejected.
	ErrFault = errors.New("minsum's own result was rejected")
	// ErrNoOracle marks an SMT solver that is not installed.
	ErrNoOracle = smt.ErrNotInstalled
)

// Rejection says why a certificate or a clustering was not accepted.
type Rejection struct {
	// Rule is a short, stable name; docs/certificates.md lists them.
	Rule   string
	Detail string
	// Problem is what the claims were held against, if it got that far.
	Problem *Problem
}

func (r *Rejection) Error() string { return "rejected: " + r.Detail }

func ownFault(cause error) error {
	return fmt.Errorf("%w: %w\nplease report this fault, with the input", ErrFault, cause)
}
