package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
)

// gaps lists the lines that hold no value. They may be spacing, or rows in which
// every value is missing, whose loss would shift the labels of all later rows.
type gaps struct {
	empty []int // lines of delimiters or quotes alone
	blank []int
}

func (g *gaps) add(line int, hasCells bool) {
	switch {
	case hasCells && len(g.empty) < maxRecords:
		g.empty = append(g.empty, line)
	case !hasCells && len(g.blank) < maxRecords:
		g.blank = append(g.blank, line)
	}
}

// between returns the lines after one and before another.
func between(lines []int, after, before int) []int {
	return slices.DeleteFunc(slices.Clone(lines), func(line int) bool { return line <= after || line >= before })
}

// restoreEmptyRows puts back the rows of a table of points that have no value at
// all. Where rows have names, one without even a name is spacing, unless missing
// values are expected.
func (s *Source) restoreEmptyRows(t *table, named bool, o Options) error {
	if len(t.rows) == 0 || o.SkipEmptyRows || named && !o.DropMissing {
		return nil
	}
	lines := s.gaps.empty
	// In a single column a blank line is an empty cell, unless all are double-spaced.
	if t.width == 1 && slices.ContainsFunc(t.rows, func(r record) bool { return !r.afterBlank && r.line > 1 }) {
		lines = slices.Concat(lines, between(s.gaps.blank, cmp.Or(t.headerLine, t.rows[0].line), t.rows[len(t.rows)-1].line))
	}
	if lines = between(lines, t.above, t.rows[len(t.rows)-1].line); len(lines) == 0 {
		return nil
	}
	if !o.DropMissing {
		return fmt.Errorf("line %d: every value is missing; `drop_missing` goes on without such rows but keeps their places among the labels, and `skip_empty_rows` takes them for spacing", slices.Min(lines))
	}
	t.rows = slices.Clip(t.rows)
	for _, line := range lines {
		t.rows = append(t.rows, record{line: line})
	}
	slices.SortFunc(t.rows, func(a, b record) int { return a.line - b.line })
	s.gaps.empty = between(s.gaps.empty, 0, t.above)
	return nil
}

// noteEmptyRows lists those among the records that were taken for spacing.
func (s *Source) noteEmptyRows(first, last int) {
	var lines []string
	for _, line := range between(s.gaps.empty, first, last) {
		lines = append(lines, strconv.Itoa(line))
	}
	if lines != nil {
		s.Notef("skipped %s, with every cell empty", list("line", lines))
	}
}
