package minsum

import (
	"context"
	"fmt"
	"io"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
)

// Assignment labels new rows against a result. The labels are those of exact
// arithmetic, but no certificate covers them.
type Assignment struct {
	// Names, Labels and Scores have one entry per row.
	Names  []string
	Labels []int
	Scores []Score
	// Notes say what reading used, skipped or assumed.
	Notes []string
	// Sums has, for each row, the sum of its distances to each cluster.
	Sums [][]float64
}

// Assign gives each new row the cluster to which its distances sum least, or
// [Outlier] if that sum exceeds the penalty. The rows need the problem's columns,
// and get its scaling. For a matrix, they need a column for each of its rows.
//
// Of the options, only those about the file of new rows count: Encoding, Sheet, Header,
// Delimiter, Decimal, DropMissing, SkipEmptyRows, Missing, NotMissing, Hidden and Totals.
func (r *Result) Assign(ctx context.Context, newRows Source, o ReadOptions) (*Assignment, error) {
	rows, err := readSource(ctx, newRows, func(file io.Reader, name string) (*prepare.NewRows, error) {
		return r.problem.data.ReadNew(file, name, o)
	})
	if err != nil {
		return nil, err
	}
	labels, scores, err := rows.Assign(ctx, r.checked.Certificate().Labels, r.explained().ImpliedPenalty())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", newRows.name, err)
	}
	a := &Assignment{Names: rows.Names, Labels: labels, Notes: rows.Notes, Sums: rows.Sums()}
	for _, score := range scores {
		a.Scores = append(a.Scores, Score(score))
	}
	return a, nil
}

// WriteLabels writes a CSV table with each row's name, cluster and score.
func (a *Assignment) WriteLabels(w io.Writer) error {
	rows := make([]report.ScoreRow, len(a.Names))
	for row, name := range a.Names {
		rows[row] = report.ScoreRow{Name: name, Label: a.Labels[row], Score: float64(a.Scores[row])}
	}
	return report.WriteScores(w, rows, false)
}
