package minsum

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
)

// Assignment labels new rows against a result. It is computed in floating point,
// and proves nothing.
type Assignment struct {
	// Names, Labels and Scores have one entry per row.
	Names  []string
	Labels []int
	Scores []Score
	// Notes say what reading used, skipped or assumed.
	Notes []string
}

// Assign gives each new row the cluster to which its distances sum least, or
// [Outlier] if that sum exceeds the penalty. The rows need the problem's columns,
// and get its scaling. For a matrix, they need a column for each of its rows.
//
// Of the options, only those about the file of new rows count: Sheet, Header,
// Delimiter, Decimal, DropMissing and SkipEmptyRows.
func (r *Result) Assign(ctx context.Context, newRows Source, o ReadOptions) (*Assignment, error) {
	rows, err := readSource(ctx, newRows, func(file io.Reader, name string) (*prepare.NewRows, error) {
		return r.problem.data.ReadNew(file, name, o)
	})
	if err != nil {
		return nil, err
	}
	shared, uniform := r.problem.Penalty()
	if rows.Penalties == nil && !uniform {
		return nil, errors.New("each object has a penalty of its own, so a new row has none; use one `penalty`, or a `penalty_column` that the new rows have too")
	}
	a := &Assignment{
		Names: rows.Names, Notes: rows.Notes,
		Labels: slices.Repeat([]int{Dropped}, len(rows.Names)), Scores: slices.Repeat([]Score{Score(math.NaN())}, len(rows.Names)),
	}
	labels, workers := r.checked.Certificate().Labels, runtime.GOMAXPROCS(0)
	clusters := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(labels))), func(label int) bool { return label == Outlier })
	places := make([]int, len(labels)) // from 1, with 0 for an outlier
	for j, label := range labels {
		if at, found := slices.BinarySearch(clusters, label); found {
			places[j] = at + 1
		}
	}
	group, ctx := errgroup.WithContext(ctx)
	for worker := range workers {
		group.Go(func() error {
			distances, sums := make([]float64, len(labels)), make([]float64, 1+len(clusters))
			for i := worker; i < len(rows.Kept) && ctx.Err() == nil; i += workers {
				rows.Distances(i, distances)
				clear(sums)
				for j, distance := range distances {
					sums[places[j]] += distance
				}
				row, penalty, mayLeave := rows.Kept[i], shared.Float64(), r.problem.data.NeverOutlier == nil
				if rows.Penalties != nil {
					penalty, mayLeave = rows.Penalties[i], true
				}
				if slices.ContainsFunc(sums[1:], math.IsNaN) {
					return fmt.Errorf("%s: row %d has no column in which one of the clustered rows has a value too", newRows.name, row+1)
				}
				a.Labels[row], a.Scores[row] = place(clusters, sums[1:], penalty, mayLeave)
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return a, nil
}

func place(clusters []int, sums []float64, penalty float64, mayLeave bool) (int, Score) {
	// A sum that equals the penalty must not pass it by a rounding error.
	const tolerance = 1 + 1e-12
	if len(clusters) == 0 {
		return Outlier, Score(math.Inf(1))
	}
	least := slices.Min(sums)
	label := clusters[slices.Index(sums, least)]
	if least <= 0 {
		return label, 0
	}
	if mayLeave && least > penalty*tolerance {
		label = Outlier
	}
	return label, Score(least / penalty)
}

// WriteLabels writes a CSV table with each row's name, cluster and score.
func (a *Assignment) WriteLabels(w io.Writer) error {
	return report.WriteScores(w, scoreRows(a.Names, a.Labels, a.Scores), false)
}

func scoreRows(names []string, labels []int, scores []Score) []report.ScoreRow {
	rows := make([]report.ScoreRow, len(names))
	for row, name := range names {
		rows[row] = report.ScoreRow{Name: name, Label: labels[row], Score: float64(scores[row])}
	}
	return rows
}
