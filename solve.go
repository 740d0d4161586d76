package minsum

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Algorithm names a way to solve. docs/algorithms.md compares them.
type Algorithm = solvers.Algorithm

// The algorithms.
const (
	Auto  = solvers.Auto  // local search, then ever stronger bounds until the gap is met
	Exact = solvers.Exact // as Auto, but it ignores the gap and aims to prove optimality
	Local = solvers.Local // local search, with a quick bound
	PD    = solvers.PD    // the paper's primal-dual 2-approximation, for k = 1
	LP    = solvers.LP    // the rounded LP relaxation, for k = 1
	UC    = solvers.UC    // the paper's algorithm for few outliers
	BC    = solvers.BC    // the paper's algorithm for balanced instances
	PTAS  = solvers.PTAS  // the approximation scheme
	Star  = solvers.Star  // the paper's 2-approximation for metrics and any k
	// Z3 asks [SolveOptions.Oracle] for the optimum, and then proves it.
	Z3 Algorithm = "z3"
)

// SchemeOptions steer [BC] and [PTAS]. Here their Guide has a label for each row.
type SchemeOptions = solvers.SchemeOptions

// SolveOptions steer [Solve]. The zero value does what the command does.
type SolveOptions struct {
	SearchOptions
	// Algorithm is [Auto] if it is empty.
	Algorithm Algorithm
	Scheme    SchemeOptions
	// Oracle is the solver that [Z3] runs.
	Oracle Oracle
	// Threshold, in the instance's units, ends the search as soon as the optimum
	// is known to be at most this, or to be above it.
	Threshold *int64
	// Like has an earlier label for each row, or [Dropped] for a new one: see
	// [Problem.ReadEarlier]. The search starts there, and keeps the clusters' numbers.
	Like []int
	// Checkpoint, if set, keeps the search of [Auto] or [Exact], which goes on from
	// what it holds. Close it only once the certificate is written.
	Checkpoint *Checkpoint
}

// Checkpoint is a folder that keeps one search of one problem.
type Checkpoint = solvers.Checkpoint

// OpenCheckpoint makes the folder if need be. It fails if another run holds it open.
func OpenCheckpoint(folder string) (*Checkpoint, error) { return solvers.OpenCheckpoint(folder) }

// ReadEarlier reads what [Result.WriteLabels] wrote for another version of the
// data. Rows are matched by name, or by position if they have none.
func (p *Problem) ReadEarlier(ctx context.Context, labels Source) ([]int, error) {
	return readSource(ctx, labels, func(r io.Reader, name string) ([]int, error) { return prepare.ReadEarlier(r, name, p.data) })
}

// Solve clusters the problem, and proves a lower bound. An error wraps
// [spec.ErrCondition] if the algorithm does not cover the problem, and
// is an [*Infeasible] if no clustering obeys its rules.
func Solve(ctx context.Context, p *Problem, o SolveOptions) (*Result, error) {
	var err error
	switch {
	case o.Algorithm == Z3 && o.Checkpoint != nil:
		err = errors.New("`checkpoint` is for the algorithms auto and exact, not z3")
	case o.Algorithm == Z3:
		err = findOracle(&o.Oracle)
	case o.Scheme.Guide != nil:
		o.Scheme.Guide, err = p.perObject(o.Scheme.Guide)
	}
	if o.Like != nil && err == nil {
		o.Like, err = p.perObject(o.Like)
	}
	if err != nil {
		return nil, err
	}
	return o.within(ctx, p, o.Algorithm, func(ctx context.Context, r run) (*Result, error) {
		r.like, r.solver.Start, r.solver.Checkpoint = o.Like, search.Like(o.Like).Start(p.K()), o.Checkpoint
		if r.solver.Algorithm, r.solver.Scheme = o.Algorithm, o.Scheme; o.Algorithm == Z3 {
			return r.solveByOracle(ctx, o)
		}
		return r.solve(ctx, o.Threshold)
	})
}

func (r run) solve(ctx context.Context, threshold *int64) (*Result, error) {
	best, err := search.On(r.in).UntilSettled(ctx, r.solver, threshold)
	switch triangle, notMetric := errors.AsType[*spec.TriangleError](err); {
	case notMetric:
		return nil, r.view().NotMetric(r.solver.Algorithm, triangle)
	case errors.Is(err, solvers.ErrUndecided):
		return nil, fmt.Errorf("%w: %s", ErrUndecided, err.Error())
	case err != nil:
		return nil, err
	case best.Infeasible:
		return nil, r.refute(ctx, best.Certificate)
	}
	if err := r.data.CheckOutliers(best.Labels); err != nil {
		return nil, fmt.Errorf("%w: the search ended with no clustering: %w", ErrUndecided, err)
	}
	result, err := r.accept(ctx, best.Certificate, best.Stop)
	if err == nil {
		result.guarantee, result.diskError = best.Guarantee, best.Cause
	}
	return result, err
}

func (r run) accept(ctx context.Context, c *spec.Certificate, stop Stop) (*Result, error) {
	r.progress.stage("checking")
	checked, err := r.acceptOwn(ctx, r.in, r.like.Renumber(c, r.K()))
	if err != nil {
		return nil, err
	}
	result := newResult(r.Problem, checked)
	result.stop, result.earlier = stop, r.like
	return result, nil
}

// solveByOracle begins with local search, which gives the oracle a start.
func (r run) solveByOracle(ctx context.Context, o SolveOptions) (*Result, error) {
	start, cancel := search.PartOf(ctx, 4)
	defer cancel()
	r.solver.Algorithm = Local
	result, err := r.solve(start, o.Threshold)
	if err == nil {
		err = result.consult(ctx, &o.Oracle, nil, o.SearchOptions)
	}
	if err == nil {
		err = result.certifyBound(ctx, r.like.Renumber(new(result.best.Certificate()), r.K()))
	}
	if err != nil {
		return nil, err
	}
	result.stop = ""
	return result, nil
}

// Infeasible is the error for a problem whose rules no clustering obeys. The
// checker has accepted a proof of that.
type Infeasible struct {
	Problem *Problem
	// Conflict names some of the rules that nothing obeys together.
	Conflict []string

	checked *verify.Checked
}

func (e *Infeasible) Error() string {
	return fmt.Sprintf("no clustering into at most %s obeys these rules together: %s", report.Count(e.Problem.K(), "cluster"), report.ListRules(e.Conflict))
}

// WriteCertificate writes the proof, for [Verify].
func (e *Infeasible) WriteCertificate(w io.Writer) error {
	return newResult(e.Problem, e.checked).WriteCertificate(w)
}

// WriteInstance writes the problem in integers, for the standalone checkers.
func (e *Infeasible) WriteInstance(w io.Writer) error {
	return newResult(e.Problem, e.checked).WriteInstance(w)
}

func (r run) refute(ctx context.Context, c *spec.Certificate) error {
	checked, err := verify.Accept(context.WithoutCancel(ctx), r.in, c)
	if err != nil {
		return ownFault(err)
	}
	r.progress.stage("narrowing down the conflict")
	ctx, cancel := search.WithTimeToCheck(ctx)
	defer cancel()
	return &Infeasible{r.Problem, report.RuleTexts(r.data, search.Conflict(ctx, r.in)), checked}
}
