// Package tabular holds the table that every format is read into, and finds the
// header and the margins of one whose format declares none.
package tabular

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/spec"
)

// The formats. Text, Workbook and Parquet hold Points or Distances.
const (
	Text      = "text"
	Workbook  = "workbook"
	Parquet   = "Parquet file"
	Points    = "points"
	Distances = "matrix"
	JSON      = "json"
	TSPLIB    = "tsplib"
	PHYLIP    = "phylip"
	ARFF      = "arff"
	Instance  = "instance"
)

// Limits on a table.
const (
	MaxPreamble    = 100 // lines of titles and comments
	maxRows        = spec.MaxPoints + 2*MaxPreamble
	MaxColumns     = 1 << 15
	MaxCells       = (spec.MaxMatrixObjects + MaxPreamble) * (spec.MaxMatrixObjects + MaxPreamble)
	MaxCoordinates = 1 << 25         // points × dimensions
	SampleRecords  = 2 * MaxPreamble // the rows that show a file's layout
)

// Faults of a file in any format.
var (
	ErrEmpty       = errors.New("the file is empty")
	ErrTooManyRows = fmt.Errorf("the file is past the limit of %d rows", spec.MaxPoints)
)

// Damaged words the fault that a library found in a file.
func Damaged(format string, cause error) error {
	return fmt.Errorf("the %s is damaged, or was cut short (%.200s): save it again", format, cause.Error())
}

// Table is what a file says. The reader of a [Table.Loose] format gives every
// line as a row, and [Table.Frame] then finds the header among them.
type Table struct {
	Format string
	Header []string // nil if there is none
	Rows   []Row
	Width  int
	// Columns has what the file declares of each column, if anything.
	Columns []Column
	// Delimiter divides the cells of text. Mark is the decimal mark, if the format has but one.
	Delimiter, Mark byte
	Notes

	// Some formats give distances in place of rows: as a Matrix, or as a Formula
	// of whole numbers for i < j. Lattice, if set, has whole points whose
	// Euclidean distances are that formula.
	Matrix  *Matrix
	Formula func(i, j int) int64
	Lattice [][]int64
	// Instance is the whole of an integer instance file.
	Instance *spec.Instance

	// These are empty unless the file states them apart from its columns.
	Names     []string
	K         int
	Distance  spec.Distance
	Penalties []decimal.Number
	Rules     Rules

	// empty lists the lines of delimiters or quotes alone, and blank those with
	// nothing. They may be spacing, or rows in which every value is missing,
	// whose loss would shift the labels of all later rows.
	empty, blank []int
	afterBlank   bool
	cells        int
	// headerLine is 0 without a header. above is the last line that belongs to
	// the header or the titles, or 0.
	headerLine, above int
	shortHeader       bool
}

// Notes are remarks for the user.
type Notes []string

// Notef adds a remark.
func (n *Notes) Notef(format string, arguments ...any) {
	*n = append(*n, fmt.Sprintf(format, arguments...))
}

// Loose reports whether the format leaves it open what the cells stand for:
// points, a matrix or pairs, with or without titles.
func (t *Table) Loose() bool { return t.Format == Text || t.Format == Workbook || t.Format == Parquet }

// Add appends the cells of a line, unless none has content. A blank line has no cells.
func (t *Table) Add(line int, cells Strip) error {
	r := Row{Line: line, Cells: cells, AfterBlank: t.afterBlank}
	switch t.afterBlank = r.Width() == 0; {
	case !t.afterBlank:
		t.Rows, t.cells = append(t.Rows, r), t.cells+cells.Len()
	case cells.Len() > 0 && len(t.empty) < maxRows:
		t.empty = append(t.empty, line)
	case cells.Len() == 0 && len(t.blank) < maxRows:
		t.blank = append(t.blank, line)
	}
	switch {
	case len(t.Rows) > maxRows:
		return ErrTooManyRows
	case t.cells > MaxCells:
		return fmt.Errorf("the file is past the limit of %d cells", MaxCells)
	}
	return nil
}

// Size counts the cells that were added.
func (t *Table) Size() int { return t.cells }

// Name returns a column's heading, or else its number from 1.
func (t *Table) Name(column int) string {
	if heading := t.Heading(column); heading != "" {
		return heading
	}
	return strconv.Itoa(column + 1)
}

// Heading returns "" for a column that has none.
func (t *Table) Heading(column int) string {
	if column < len(t.Header) {
		return t.Header[column]
	}
	return ""
}

// Label is a column's name as messages show it.
func (t *Table) Label(column int) string {
	if heading := t.Heading(column); heading != "" {
		return field.Quote(heading)
	}
	return t.Name(column)
}

// Place names a cell for a message.
func (t *Table) Place(row, column int) string {
	if line := t.Rows[row].Line; line > 0 {
		return fmt.Sprintf("line %d (row %d), column %s", line, row+1, t.Label(column))
	}
	return fmt.Sprintf("row %d, column %s", row+1, t.Label(column))
}

// Cells yields the cells of some columns, row by row.
func (t *Table) Cells(columns ...int) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, row := range t.Rows {
			for _, column := range columns {
				if !yield(row.Cell(column)) {
					return
				}
			}
		}
	}
}

// Find returns the column that an option names: by its heading, by its heading in
// any letter case, or by its number from 1.
func (t *Table) Find(option, name string) (int, error) {
	name = strings.TrimSpace(name)
	for _, matches := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return strings.EqualFold(heading, name) },
	} {
		if column := slices.IndexFunc(t.Header, matches); column >= 0 {
			if slices.ContainsFunc(t.Header[column+1:], matches) {
				return 0, fmt.Errorf("%s: several columns are called %s, so give its number instead", option, field.Quote(name))
			}
			return column, nil
		}
	}
	if position, err := strconv.Atoi(name); err == nil && 1 <= position && position <= t.Width {
		return position - 1, nil
	}
	labels := make([]string, t.Width)
	for column := range labels {
		labels[column] = t.Label(column)
	}
	return 0, fmt.Errorf("%s: there is no column %s; the file has %s", option, field.Quote(name), field.List("column", labels))
}

// FindAll is [Table.Find] for a list, in which the name of a vector stands for all its
// places, and the likes of 3-9 for the columns with those numbers.
func (t *Table) FindAll(option string, names []string) (columns []int, err error) {
	if len(names) == 0 {
		return nil, nil
	}
	headed, vectors := map[string][]int{}, map[string][]int{}
	for column, heading := range t.Header {
		headed[heading] = append(headed[heading], column)
		if vector := t.Column(column).Vector; vector != "" {
			vectors[vector] = append(vectors[vector], column)
		}
	}
	for _, name := range names {
		found := headed[name]
		if len(found) != 1 {
			found = vectors[name]
		}
		if found == nil && headed[name] == nil {
			found = t.span(name)
		}
		if len(columns) > MaxColumns {
			return nil, fmt.Errorf("%s lists more than a table's limit of %d columns", option, MaxColumns)
		}
		if found == nil {
			column, err := t.Find(option, name)
			if found = []int{column}; err != nil {
				return nil, err
			}
		}
		columns = append(columns, found...)
	}
	return columns, nil
}

// span returns nil unless the name is a range of the columns' numbers.
func (t *Table) span(name string) (columns []int) {
	first, last, _ := strings.Cut(name, "-")
	from, _ := strconv.Atoi(first)
	to, _ := strconv.Atoi(last)
	for column := from - 1; column >= 0 && column < to && to <= t.Width; column++ {
		columns = append(columns, column)
	}
	return columns
}

// CountsRows reports whether a column counts up from 0 or 1.
func (t *Table) CountsRows(column int) bool {
	from, _ := field.Integer(t.Rows[0].Cell(column))
	for row, r := range t.Rows {
		if value, whole := field.Integer(r.Cell(column)); !whole || value != from+int64(row) {
			return false
		}
	}
	return from == 0 || from == 1
}

// Whole reports whether a column has whole numbers, and nothing else but gaps.
func (t *Table) Whole(column int) bool {
	for cell := range t.Cells(column) {
		if _, whole := field.Integer(cell); !whole && !field.IsMissing(cell) {
			return false
		}
	}
	return t.Filled(column)
}

// Filled reports whether some cell of a column has content.
func (t *Table) Filled(column int) bool {
	return slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cell(column) != "" })
}

// Distinct reports whether no cell of a column repeats.
func (t *Table) Distinct(column int) bool {
	seen := map[string]bool{}
	for cell := range t.Cells(column) {
		if seen[cell] {
			return false
		}
		seen[cell] = true
	}
	return true
}

// AsColumn makes a table of one column.
func AsColumn(cells []string) *Table {
	column := &Table{}
	for _, cell := range cells {
		column.Rows = append(column.Rows, Row{Cells: Pack([]string{cell})})
	}
	return column
}
