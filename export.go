package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/export"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/verify/smt"
)

// ExportFormat names a way to write a problem. docs/export.md describes each.
type ExportFormat = export.Format

// The formats.
const (
	ToInstance = export.Instance // the integer instance, for the standalone checkers
	ToJSON     = export.JSON     // every weight and penalty, in the user's units
	ToSMT2     = export.SMT2     // SMT-LIB
	ToLP       = export.LP       // a mixed-integer program
	ToWCNF     = export.WCNF     // weighted clauses, with a "p wcnf" line
	ToWCNF2022 = export.WCNF2022 // the same, as MaxSAT solvers read them since 2022
	ToQUBO     = export.QUBO     // a quadratic function of binary variables, for k = 1
)

// ExportOptions steer [Export].
type ExportOptions struct {
	Format ExportFormat
	// Outliers chooses a penalty, as [SearchOptions.Outliers] does.
	Outliers *float64
	// CheaperThan, a decimal cost, makes [ToSMT2] a query in standard SMT-LIB
	// that is unsat exactly if no clustering costs less.
	CheaperThan string
}

// Export writes the problem for another program, and returns notes for the
// user. It writes nothing if the format cannot hold the problem.
func Export(ctx context.Context, w io.Writer, p *Problem, o ExportOptions) (notes []string, err error) {
	if err := o.Format.Check(p.N(), p.K()); err != nil {
		return nil, fmt.Errorf("%s: %w", p.source, err)
	}
	digits, negative := strings.CutPrefix(o.CheaperThan, "-")
	threshold, isDecimal := claims.Decimal(digits, p.data.CostPrecision())
	if o.CheaperThan != "" && (!isDecimal || o.Format != ToSMT2) {
		return nil, errors.New("`cheaper_than` takes a decimal, and needs `to=smt2`")
	}
	r, err := SearchOptions{Outliers: o.Outliers}.settle(ctx, p)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return nil, err
	}
	if err := p.data.Rounding.CheckPenalties(r.in.Penalties()); err != nil {
		return nil, fmt.Errorf("%s: %w", p.source, err)
	}
	if r.outliers != nil {
		notes = append(notes, fmt.Sprintf("chose the penalty %s, for about %s outliers", r.data.Options.Penalty, report.Percent(*r.outliers)))
	}
	if negative {
		threshold.Neg(threshold)
	}
	if isDecimal {
		return notes, smt.WriteQuery(w, r.in, claims.Ceiling(threshold))
	}
	more, err := o.Format.Write(w, r.in)
	return append(notes, more...), err
}
