package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/claims/answer"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/search"
	"github.com/minsum/minsum/verify"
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
	// AnswerOptions pass over claims beside z and y.
	AnswerOptions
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
	// Verdict is about feasibility, the properties required and any other claim. Detail gives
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
	judge := claims.Judge{Instance: in, Rounding: answer.Rounding(p.data), Require: o.Require, Tolerance: tolerance, SolveTime: cmp.Or(o.TimeLimit, DefaultTimeLimit)}
	stated, err := readSource(ctx, file, func(r io.Reader, name string) (stated *Claims, err error) {
		if judge.Labels, stated, err = answer.ReadLP(r, name, p.data, o.AnswerOptions); err == nil && judge.Labels != nil {
			judge.Cost, err = in.Cost(judge.Labels)
		}
		return stated, err
	})
	if err != nil {
		return nil, err
	}
	hearing, err := judge.Hear(ctx, stated)
	if err == nil && hearing.Thresholds() != nil {
		err = settleBounds(ctx, p, hearing)
	}
	r := &LPResult{Verdict: Proved, Snapped: hearing.Snapped, Warnings: report.ClaimWarnings(file.name, hearing.Notes)}
	if rejection, isFalse := errors.AsType[*verify.Rejection](err); isFalse {
		r.Verdict, r.Detail = Disproved, rejection.Error()
	} else if err != nil {
		return nil, p.refusal(stated, err)
	} else if doubt := hearing.Doubt(); doubt != nil {
		r.Verdict, r.Detail = Undecided, doubt.Text
	}
	if found := hearing.LP; found != nil {
		r.Findings, r.DualValue, r.PrimalValue = found.Findings, lp.Amount(in, found.DualValue), lp.Amount(in, found.PrimalValue)
	}
	return r, nil
}

// settleBounds searches for what the claims say of the cheapest clustering.
func settleBounds(ctx context.Context, p *Problem, h *claims.Hearing) error {
	ctx, cancel := context.WithTimeout(ctx, h.SolveTime)
	defer cancel()
	cheapest, strongest, err := search.On(h.Instance).UntilDecided(ctx, SearchOptions{}.forSolvers(p), h.Instance.Floor(), h.Thresholds())
	if err != nil {
		return err
	}
	if _, err := p.acceptOwn(ctx, h.Instance, relabelled(*strongest, cheapest.Labels, cheapest.Cost)); err != nil {
		return err
	}
	return h.Settle(cheapest.Labels, cheapest.Cost, strongest.LowerBound)
}
