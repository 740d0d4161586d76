package minsum

import (
	"context"
	"fmt"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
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
	// Z3 asks [SolveOptions.Oracle] for the optimum.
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
}

// Solve clusters the problem, and proves a lower bound. An error wraps
// [spec.ErrCondition] if the algorithm does not cover the problem.
func Solve(ctx context.Context, p *Problem, o SolveOptions) (*Result, error) {
	solver := o.forSolvers()
	solver.Algorithm, solver.Scheme = o.Algorithm, o.Scheme
	var err error
	if o.Algorithm == Z3 {
		err = findOracle(&o.Oracle)
	} else if o.Scheme.Guide != nil {
		solver.Scheme.Guide, err = p.perObject(o.Scheme.Guide)
	}
	if err != nil {
		return nil, err
	}
	ctx, cancel := p.timed(ctx, &o.SearchOptions, o.Algorithm)
	defer cancel()
	solver.Aim = o.aim
	p, in, err := p.settle(ctx, o.SearchOptions)
	if err != nil {
		return nil, err
	}
	solver.Tuning = p.tuning
	if o.Algorithm == Z3 {
		return p.solveByOracle(ctx, in, solver, o)
	}
	return p.solve(ctx, in, solver, o)
}

func (p *Problem) solve(ctx context.Context, in *spec.Instance, solver solvers.Options, o SolveOptions) (*Result, error) {
	best, err := searchUntilSettled(ctx, o.Threshold, o.Progress, func(ctx context.Context, start []int, progress ProgressFunc) (found, error) {
		solver.Start = start
		return p.search(ctx, in, solver, progress)
	})
	if err != nil {
		return nil, err
	}
	if err := p.data.CheckOutliers(best.Labels); err != nil {
		return nil, fmt.Errorf("%w: the search ended with no clustering: %w", ErrUndecided, err)
	}
	o.Progress.stage("checking")
	checked, err := p.acceptOwn(ctx, in, best.Certificate)
	if err != nil {
		return nil, err
	}
	r := newResult(p, checked)
	r.stop = best.stop
	return r, nil
}

type searchFunc func(ctx context.Context, start []int, progress ProgressFunc) (found, error)

// searchUntilSettled stops once the optimum is known to lie on one side of the
// threshold, if there is one.
func searchUntilSettled(ctx context.Context, threshold *int64, progress ProgressFunc, search searchFunc) (found, error) {
	settles := func(cost, bound int64) bool { return threshold != nil && (cost <= *threshold || bound > *threshold) }
	early, stop := context.WithCancel(ctx)
	defer stop()
	best, err := search(early, nil, func(now Progress) {
		if progress.tell(now); now.Cost.Units > 0 && settles(now.Cost.Units, now.LowerBound.Units) {
			stop()
		}
	})
	switch {
	case err != nil || early.Err() == nil || ctx.Err() != nil:
		return best, err
	case settles(best.Cost, best.LowerBound):
		return found{Certificate: best.Certificate}, nil
	}
	// The bound that stopped the search was an estimate, and its proof fell short.
	return search(ctx, best.Labels, progress)
}

// solveByOracle begins with local search, which gives the oracle a start and
// the certificate a bound that can be checked.
func (p *Problem) solveByOracle(ctx context.Context, in *spec.Instance, solver solvers.Options, o SolveOptions) (*Result, error) {
	start, cancel := partOf(ctx, 4)
	defer cancel()
	solver.Algorithm = Local
	r, err := p.solve(start, in, solver, o)
	if err != nil {
		return nil, err
	}
	if err := r.askOptimum(ctx, &o.Oracle, o.Progress); err != nil {
		return nil, err
	}
	best := r.best.Certificate()
	if r.checked, err = p.acceptOwn(ctx, in, relabelled(r.checked.Certificate(), best.Labels, best.Cost)); err != nil {
		return nil, err
	}
	r.stop = ""
	return r, nil
}
