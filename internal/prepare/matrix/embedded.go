package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/points"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// tryEmbedded reads a matrix that shares its table with other columns, such as
// penalties or remarks, or whose columns are in another order than its rows.
func tryEmbedded(s *objects.Source, t *tabular.Table, o objects.Options) (bool, error) {
	if len(o.Columns) > 0 || len(t.Rows) < 2 || len(t.Rows) >= 2*t.Width {
		return false, nil
	}
	r, ignored, err := points.Named(t, o)
	if err != nil {
		return false, nil //nolint:nilerr // reading the table as points reports it
	}
	names, columns := namedColumns(t)
	named := columns != nil
	if !named {
		names, columns = numericColumns(t, append(ignored, r.Penalty), o)
	}
	l := &layout{Matrix: square(t, columns), namedBothWays: named}
	l.FreeDiagonal = o.Similarity || o.IgnoreDiagonal
	if named {
		l.MirrorHalf()
	}
	score := l.likeness()
	if len(columns) != len(t.Rows) {
		if extra := len(columns) - len(t.Rows); extra > 0 && extra < tabular.MaxPreamble {
			score = max(score, (&layout{Matrix: square(t, columns[extra:])}).likeness())
		}
		if n := len(l.Rows); n < 4 || score < convincing || o.Format == tabular.Distances {
			return false, nil
		}
		return true, fmt.Errorf("the file looks like a distance matrix, but has %d rows and %d columns of numbers: leave other columns out with `ignore`, or say `format=points`", len(t.Rows), len(columns))
	}
	if score < suspicious && (o.Format != tabular.Distances || len(columns) == t.Width) {
		return false, nil
	}
	if names >= 0 {
		l.Names = slices.Collect(t.Cells(names))
	}
	var skipped []string
	for column := range t.Width {
		if column != names && column != r.Penalty && !slices.Contains(columns, column) {
			skipped = append(skipped, t.Label(column))
		}
	}
	if skipped != nil {
		s.Notef("skipped %s (not part of the matrix)", field.List("column", skipped))
	}
	if r.Penalty >= 0 {
		values, _, err := points.ReadColumns(s, t, []int{r.Penalty}, r, objects.Options{Mark: o.Mark, Delimiter: o.Delimiter})
		if err != nil {
			return true, err
		}
		s.Penalties = values[0]
		s.Notef("penalties are from column %s", t.Label(r.Penalty))
	}
	if slices.ContainsFunc(columns, func(column int) bool { return column == r.Penalty || slices.Contains(ignored, column) }) {
		return true, o.RefuseColumns("a matrix, and they name one of its objects")
	}
	o.Ignore, o.PenaltyColumn, o.WeightColumn = nil, "", ""
	return true, readLayout(s, l, o)
}

// namedColumns finds a column of names that each head a column, and returns
// those columns in the order of the rows. It returns nil if there is none.
func namedColumns(t *tabular.Table) (names int, columns []int) {
	headed := map[string]int{}
	for column, heading := range t.Header {
		headed[strings.ToLower(heading)] = column
	}
	for names := range len(t.Header) {
		columns = columns[:0]
		coded := field.IsIndexHeading(t.Heading(names)) && !t.CountsRows(names)
		for name := range t.Cells(names) {
			column, found := headed[strings.ToLower(name)]
			if !found || column == names || !field.IsWord(name) && !coded || slices.Contains(columns, column) {
				break
			}
			columns = append(columns, column)
		}
		if len(columns) == len(t.Rows) {
			return names, columns
		}
	}
	return -1, nil
}

// numericColumns returns the columns that would be coordinates, and the one
// that would name the rows, or -1.
func numericColumns(t *tabular.Table, except []int, o objects.Options) (names int, columns []int) {
	names = -1
	for column := range t.Width {
		switch k := points.KindOf(t, column, o); {
		case k.Measures() && !slices.Contains(except, column):
			columns = append(columns, column)
		case names < 0 && k.NamesRows(t, column):
			names = column
		}
	}
	return names, columns
}

// square returns the largest square at the top left of some columns.
func square(t *tabular.Table, columns []int) *tabular.Matrix {
	n := min(len(columns), len(t.Rows))
	m := &tabular.Matrix{Shape: tabular.Square, Columns: columns[:n]}
	for _, r := range t.Rows[:n] {
		m.Rows, m.Lines = append(m.Rows, r.Cells), append(m.Lines, r.Line)
	}
	return m
}
