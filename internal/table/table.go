package table

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// table is a header and rows, with titles and footers taken off.
type table struct {
	header []string // nil if there is none
	rows   []record
	width  int
	// headerLine is 0 without a header. above is the last line that belongs to
	// the header or the titles, or 0.
	headerLine, above int
	// declared is nil unless the file gives its columns types. It then has ""
	// for each numeric column, and the type of any other.
	declared []string
}

// name returns a column's heading, or else its number from 1.
func (t *table) name(column int) string {
	if heading := t.heading(column); heading != "" {
		return heading
	}
	return strconv.Itoa(column + 1)
}

func (t *table) heading(column int) string {
	if column < len(t.header) {
		return t.header[column]
	}
	return ""
}

// label is a column's name as messages show it.
func (t *table) label(column int) string {
	if heading := t.heading(column); heading != "" {
		return quote(heading)
	}
	return t.name(column)
}

func (t *table) place(row, column int) string {
	if line := t.rows[row].line; line > 0 {
		return fmt.Sprintf("line %d (row %d), column %s", line, row+1, t.label(column))
	}
	return fmt.Sprintf("row %d, column %s", row+1, t.label(column))
}

// cells yields the cells of some columns, row by row.
func (t *table) cells(columns ...int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, row := range t.rows {
			for _, column := range columns {
				if !yield(row.cell(column)) {
					return
				}
			}
		}
	}
}

// find returns the column that an option names: by its heading, by its heading in
// any letter case, or by its number from 1.
func (t *table) find(option, name string) (int, error) {
	name = strings.TrimSpace(name)
	for _, matches := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return strings.EqualFold(heading, name) },
	} {
		if column := slices.IndexFunc(t.header, matches); column >= 0 {
			if slices.ContainsFunc(t.header[column+1:], matches) {
				return 0, fmt.Errorf("%s: several columns are called %s, so give its number instead", option, quote(name))
			}
			return column, nil
		}
	}
	if position, err := strconv.Atoi(name); err == nil && 1 <= position && position <= t.width {
		return position - 1, nil
	}
	labels := make([]string, t.width)
	for column := range labels {
		labels[column] = t.label(column)
	}
	return 0, fmt.Errorf("%s: there is no column %s; the file has %s", option, quote(name), list("column", labels))
}

// squeeze evens out the ways to write a heading: its case, blanks and punctuation.
func squeeze(heading string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.:", r) {
			return -1
		}
		return r
	}, strings.ToLower(heading))
}
