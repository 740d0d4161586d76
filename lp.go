package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

// LPProperty names something that a dual z or a point y of the paper's linear
// program may have. Package verify/lp defines them, and checks Go values.
type LPProperty = lp.Property

// The properties.
const (
	DualFeasible   = lp.DualFeasible
	Maximal        = lp.Maximal
	PrimalFeasible = lp.PrimalFeasible
	HalfIntegral   = lp.HalfIntegral
	LPOptimal      = lp.Optimal
)

// DefaultTolerance is how far a float may be from the fraction that it stands for.
const DefaultTolerance = claims.DefaultTolerance

// LPOptions steer [CheckLP].
type LPOptions struct {
	// Require lists any of [Maximal], [HalfIntegral] and [LPOptimal].
	Require []LPProperty
	// Tolerance is how far snapping may move a float, times its size if that is
	// above 1. Nil means [DefaultTolerance], and new(0.0) takes all as written.
	Tolerance *float64
	// TimeLimit is for solving the program, where only one of z and y is given.
	// If it is 0, it is [DefaultTimeLimit].
	TimeLimit time.Duration
}

// LPResult says what is true of a dual, a point, or both.
type LPResult struct {
	// Verdict is about feasibility and the properties required, and Detail gives
	// the reason unless it is [Proved].
	Verdict Verdict
	Detail  string
	// Findings has an entry for each property that was decided: nil if it
	// holds, or else the reason why not.
	Findings map[LPProperty]error
	// DualValue and PrimalValue are exact decimals or fractions in the user's
	// units, and empty for a side that was not given.
	DualValue, PrimalValue string
	// Snapped counts the floats that were read as nearby fractions.
	Snapped  int
	Warnings []Warning
}

// CheckLP checks a JSON file with "z", "y" or both against the problem's linear
// program, exactly. The problem needs k = 1, and its penalties.
func CheckLP(ctx context.Context, p *Problem, file Source, o LPOptions) (*LPResult, error) {
	tolerance := *cmp.Or(o.Tolerance, new(DefaultTolerance))
	if !(tolerance >= 0 && tolerance < 0.5) {
		return nil, fmt.Errorf("`tolerance` is %v, but must be at least 0 and below 0.5", tolerance)
	}
	in, err := p.Instance()
	if err = cmp.Or(lp.Validate(o.Require), err); err != nil {
		return nil, err
	}
	stated, err := readSource(ctx, file, p.readLPClaims)
	if err != nil {
		return nil, err
	}
	if err := p.checkNumbering(stated, file.name); err != nil {
		return nil, err
	}
	values, snapped := stated.LP(ctx, in, tolerance)
	report, err := checkLP(ctx, in, values, file.name)
	if err != nil {
		return nil, err
	}
	open := decideOptimal(ctx, in, report, cmp.Or(o.TimeLimit, DefaultTimeLimit))
	r := &LPResult{Verdict: Proved, Findings: report.Findings, Snapped: snapped, Warnings: unknownKeys(file.name, stated)}
	if report.DualValue != nil {
		r.DualValue = lp.Amount(in, report.DualValue)
	}
	if report.PrimalValue != nil {
		r.PrimalValue = lp.Amount(in, report.PrimalValue)
	}
	if property, reason := report.Broken(o.Require); reason != nil {
		r.Verdict, r.Detail = Disproved, fmt.Sprintf("not %s: %v", property, reason)
	} else if open != nil && slices.Contains(o.Require, LPOptimal) {
		r.Verdict, r.Detail = Undecided, fmt.Sprintf("the program was not solved, so give both z and y: %v", open)
	}
	return r, nil
}

// checkNumbering refuses a dual whose pairs could count either rows or objects.
func (p *Problem) checkNumbering(stated *claims.Stated, name string) error {
	if stated.HasDual() && p.N() > 0 && p.data.Kept[p.N()-1] != p.N()-1 {
		return fmt.Errorf(`%s: rows of %s were dropped, so it is unclear whether the pairs of "z" count them: remove those rows from the file, and count without them`, name, p.source)
	}
	return nil
}

func (p *Problem) readLPClaims(r io.Reader, name string) (*claims.Stated, error) {
	content, err := text.Read(r, p.data.Options.Encoding)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	var stated *claims.Stated
	object, err := claims.ReadObject([]byte(content))
	if err == nil {
		stated, err = claims.ReadLP(object)
	}
	if err == nil && !stated.HasLP() {
		err = errors.New(`there is no key "z" and no key "y"`)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return stated, nil
}

func checkLP(ctx context.Context, in *spec.Instance, values lp.Claims, name string) (*lp.Report, error) {
	report, err := lp.Check(ctx, in, values)
	if errors.Is(err, lp.ErrTooFine) {
		return nil, fmt.Errorf("%w: %s: %w", ErrUndecided, name, err)
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return report, nil
}

// decideOptimal solves the program if the report needs that, and returns what
// leaves the question open.
func decideOptimal(ctx context.Context, in *spec.Instance, report *lp.Report, limit time.Duration) error {
	if _, decided := report.Findings[LPOptimal]; decided {
		return nil
	}
	search, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	optimum, err := solvers.Solve(search, in, solvers.Options{Algorithm: LP})
	if err = cmp.Or(err, search.Err()); err != nil {
		return err
	}
	return report.Compare(ctx, in, optimum)
}
