package table

import (
	"fmt"
	"slices"
	"strings"
)

// tryEmbedded reads a matrix that shares its table with other columns, such as
// penalties or remarks, or whose columns are in another order than its rows.
func (s *Source) tryEmbedded(t *table, o Options) (bool, error) {
	if len(o.Columns) > 0 || len(t.rows) < 2 || len(t.rows) >= 2*t.width {
		return false, nil
	}
	r, ignored, err := t.named(o)
	if err != nil {
		return false, nil //nolint:nilerr // reading the table as points reports it
	}
	names, columns := t.namedColumns()
	named := columns != nil
	if !named {
		names, columns = t.numericColumns(append(ignored, r.penalty))
	}
	l := &layout{matrix: t.square(columns), namedBothWays: named}
	l.freeDiagonal = o.Similarity || o.IgnoreDiagonal
	if named {
		l.mirrorHalf()
	}
	score := l.likeness()
	if len(columns) != len(t.rows) {
		if extra := len(columns) - len(t.rows); extra > 0 && extra < maxPreamble {
			score = max(score, (&layout{matrix: t.square(columns[extra:])}).likeness())
		}
		if n := len(l.rows); n < 4 || score < convincing || o.Format == Matrix {
			return false, nil
		}
		return true, fmt.Errorf("the file looks like a distance matrix, but has %d rows and %d columns of numbers: leave other columns out with `ignore`, or say `format=points`", len(t.rows), len(columns))
	}
	if score < suspicious && (o.Format != Matrix || len(columns) == t.width) {
		return false, nil
	}
	if names >= 0 {
		l.names = slices.Collect(t.cells(names))
	}
	var skipped []string
	for column := range t.width {
		if column != names && column != r.penalty && !slices.Contains(columns, column) {
			skipped = append(skipped, t.label(column))
		}
	}
	if skipped != nil {
		s.Notef("skipped %s (not part of the matrix)", list("column", skipped))
	}
	if r.penalty >= 0 {
		values, _, err := s.readColumns(t, []int{r.penalty}, r, Options{Mark: o.Mark, Delimiter: o.Delimiter})
		if err != nil {
			return true, err
		}
		s.Penalties = values[0]
		s.Notef("penalties are from column %s", t.label(r.penalty))
	}
	if slices.ContainsFunc(columns, func(column int) bool { return column == r.penalty || slices.Contains(ignored, column) }) {
		return true, o.refuseColumns("a matrix, and they name one of its objects")
	}
	o.Ignore, o.PenaltyColumn = nil, ""
	return true, s.readLayout(l, o)
}

// namedColumns finds a column of names that each head a column, and returns
// those columns in the order of the rows. It returns nil if there is none.
func (t *table) namedColumns() (names int, columns []int) {
	headed := map[string]int{}
	for column, heading := range t.header {
		headed[strings.ToLower(heading)] = column
	}
	for names := range len(t.header) {
		columns = columns[:0]
		coded := isIndexHeading(t.heading(names)) && !t.countsRows(names)
		for name := range t.cells(names) {
			column, found := headed[strings.ToLower(name)]
			if !found || column == names || !isWord(name) && !coded || slices.Contains(columns, column) {
				break
			}
			columns = append(columns, column)
		}
		if len(columns) == len(t.rows) {
			return names, columns
		}
	}
	return -1, nil
}

// numericColumns returns the columns that would be coordinates, and the one
// that would name the rows, or -1.
func (t *table) numericColumns(except []int) (names int, columns []int) {
	names = -1
	for column := range t.width {
		switch reason, _ := t.whyNotCoordinate(column); {
		case reason == "" && !slices.Contains(except, column):
			columns = append(columns, column)
		case names < 0 && t.namesRows(column, reason):
			names = column
		}
	}
	return names, columns
}

// square returns the largest square at the top left of some columns.
func (t *table) square(columns []int) *matrix {
	n := min(len(columns), len(t.rows))
	m := &matrix{shape: square, columns: columns[:n]}
	for _, r := range t.rows[:n] {
		m.rows, m.lines = append(m.rows, r.cells), append(m.lines, r.line)
	}
	return m
}

// mirrorHalf completes a square matrix if one whole side of its diagonal is empty.
func (m *matrix) mirrorHalf() {
	var lower, upper bool
	for i := range m.rows {
		for j := range i {
			below, _ := m.cell(i, j)
			above, _ := m.cell(j, i)
			if lower, upper = lower || below != "", upper || above != ""; lower && upper {
				return
			}
		}
	}
	m.mirrored = true
}
