// Package solvers finds clusterings together with certificates of how good
// they are. It never checks its own work: pass each result to verify.Check.
// For a checked result in one call, use minsum.Solve.
package solvers

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/neighbour"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/schedule"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// Algorithm names a way to solve. docs/algorithms.md compares them.
type Algorithm string

// The algorithms.
const (
	Auto  Algorithm = "auto"  // local search, then ever stronger bounds until the gap is met
	PD    Algorithm = "pd"    // the paper's primal-dual 2-approximation, for k = 1
	LP    Algorithm = "lp"    // the rounded LP relaxation, for k = 1
	UC    Algorithm = "uc"    // the paper's algorithm for few outliers
	BC    Algorithm = "bc"    // the paper's algorithm for balanced instances
	PTAS  Algorithm = "ptas"  // the paper's approximation scheme
	Star  Algorithm = "star"  // the paper's 2-approximation for metrics and any k
	Local Algorithm = "local" // local search, with the neighbour bound
	Exact Algorithm = "exact" // as Auto, but it ignores Gap and aims to prove optimality
)

// ErrUndecided says that a search has ended with no clustering that obeys the rules, and
// no proof that there is none.
var ErrUndecided = errors.New("found no clustering that obeys the rules, and no proof that none does")

// Options steer [Solve]. The zero value asks [Auto] for a proof of optimality,
// which can take very long: set Gap, or give the context a deadline.
type Options struct {
	Algorithm Algorithm
	// Gap lets Auto stop once [spec.Instance.Gap] is at most this fraction.
	Gap float64
	// Seed picks the random choices. On one machine, the same seed gives the
	// same result for any number of threads, unless time runs short.
	Seed uint64
	// Threads limits the threads used; 0 means all.
	Threads int
	// Start is an optional clustering for Auto, Local and Exact to improve on.
	// It need not obey the rules.
	Start []int
	// Tuning is passed on to their local search: see [local.Options].
	Tuning local.Tuning
	// MaxProofBytes, unless it is 0, stops Auto and Exact before the proof, written
	// as JSON, would pass about this size.
	MaxProofBytes int
	// Checkpoint, if set, keeps the search of Auto and Exact, which goes on from
	// what it holds. A long proof can be read only until it is closed or used again.
	Checkpoint *Checkpoint
	// Aim, if set, is a deadline that [Auto], [Exact] and [Local] pass if a large
	// instance needs that for a first bound. The other algorithms keep to it.
	Aim time.Time
	// Scheme steers BC and PTAS.
	Scheme SchemeOptions
	// Progress, if set, is told of each improvement, one call at a time.
	Progress func(Progress)
}

// Progress describes the best result so far, which is not yet checked.
type Progress struct {
	// Stage says in a few words what the solver is doing.
	Stage            string
	Cost, LowerBound int64
	// Floor is the instance's, from which gaps count.
	Floor int64
	// Open counts the branches that a long search has yet to close, and Left, unless
	// it is 0, is a rough estimate of the time that they will take.
	Open int
	Left time.Duration
	// Stop is set once the solver knows that it will end short of its goal. For
	// [DiskFailed], Cause is the error.
	Stop  Stop
	Cause error
	// Guarantee is set in the last report of the repaired scheme, if it finished.
	Guarantee *Guarantee
}

// Stop says why a search ends short of its goal. It is empty if it does not.
type Stop string

// The reasons to stop.
const (
	// OutOfTime ends a search at the deadline, or in time to finish its proof.
	OutOfTime Stop = "time-limit"
	// Interrupted ends it because the context was cancelled.
	Interrupted Stop = "interrupted"
	// Unfinished ends one of the paper's algorithms, which then has no ratio.
	Unfinished Stop = "unfinished"
	// Stalled ends a search whose bound no longer gains, and that cannot branch to any use.
	Stalled Stop = "stalled"
	// ProofLimit ends it at [Options.MaxProofBytes].
	ProofLimit Stop = "proof-limit"
	// DiskFailed ends it because the disk takes no more of the proof.
	DiskFailed Stop = "disk"
)

// Solve returns a clustering, a lower bound, and the evidence for both. When
// the context ends it returns the best result so far, and no error. An error
// wraps [spec.ErrCondition] if the algorithm does not cover the instance.
//
// If no clustering obeys the rules, the certificate says Infeasible, and proves it.
// An error wraps [ErrUndecided] if the search ends with neither that nor labels.
//
// The certificate's Proof does not depend on its Labels, so it also bounds the
// gap of any other clustering. Past about 50 MB it has a LongProof instead, most of
// which lies in the checkpoint, or else in a temporary file.
func Solve(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	if !(o.Gap >= 0) {
		return nil, fmt.Errorf("the gap is %v, but must not be negative", o.Gap)
	}
	o.Threads = parallel.Threads(o.Threads)
	if o.Algorithm == Exact {
		o.Gap = 0
	}
	if o.Checkpoint != nil {
		if err := o.Checkpoint.claim(in, o.Algorithm); err != nil {
			return nil, err
		}
	}
	switch o.Algorithm {
	case "", Auto, Exact, Local:
		return solveWithDual(ctx, in, o)
	case PD, LP, UC, BC, PTAS, Star:
		aimed, cancel := budget.Until(ctx, o.Aim)
		defer cancel()
		return solvePaper(aimed, in, o)
	default:
		return nil, fmt.Errorf("unknown algorithm %q", o.Algorithm)
	}
}

// Forecast says about how long [Auto] and the check of its result take together: to
// Confirm a clustering and its cost, for a FirstBound, and for a Useful search.
type Forecast = schedule.Forecast

// Foresee times some sample work, for a few hundredths of a second. The limit is
// the time that the run will have, or 0. The forecast is zero for instances so
// small that a first bound takes no time to speak of.
func Foresee(weights *spec.Weights, k int, limit time.Duration) Forecast {
	return schedule.Foresee(weights, k, limit)
}

// withNeighbourBound certifies a clustering that has no bound of its own.
func withNeighbourBound(ctx context.Context, in *spec.Instance, labels []int, o Options) (*spec.Certificate, error) {
	cost, err := in.Cost(labels)
	if err != nil {
		return nil, err
	}
	c := &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost}
	c.LowerBound, c.Proof = neighbour.Bound(ctx, in, cost, o.Threads)
	return c, nil
}
