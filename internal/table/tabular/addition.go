package tabular

import (
	"math"
	"strconv"
)

// Layout says where a table's rows are in its file.
type Layout struct {
	// HeaderLine is 0 without a header. ShortHeader says that it has no cell
	// over the rows' names, as R writes it.
	HeaderLine  int
	ShortHeader bool
	Lines       []int
}

// Layout is that of a table which [Table.Frame] made.
func (t *Table) Layout() *Layout {
	l := &Layout{HeaderLine: t.headerLine, ShortHeader: t.shortHeader, Lines: make([]int, len(t.Rows))}
	for row, r := range t.Rows {
		l.Lines[row] = r.Line
	}
	return l
}

// Addition is a column of numbers to add to a file.
type Addition struct {
	Heading string
	Whole   bool
	// Values has one for each row, by its line. NaN is a gap.
	Values map[int]float64
}

// Text writes the value in a line with a decimal point, and a gap as "".
func (a Addition) Text(line int) string {
	switch value, found := a.Values[line]; {
	case !found || math.IsNaN(value):
		return ""
	case math.IsInf(value, 1):
		return "inf"
	case a.Whole:
		return strconv.FormatFloat(value, 'f', 0, 64)
	default:
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
}
