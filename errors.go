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
