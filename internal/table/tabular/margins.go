package tabular

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
)

var totalWords = field.WordSet("total totals grandtotal sum subtotal summe gesamt")

// Trimmed returns a copy without what surrounds a table: comments, footers, and empty
// columns on the left. If total is set, that includes a last row which is called a total and is one.
func (t *Table) Trimmed(notes *Notes, total bool) *Table {
	if t.Typed() {
		return t
	}
	records := dropComments(notes, slices.Clone(t.Rows))
	end := len(records)
	for end > 2 && IsRemark(records[end-1]) {
		end--
	}
	for end < len(records) && !startsFooter(records[end], records[end-1]) {
		end++
	}
	if total && end > 2 && IsTotal(records[end-1]) && !IsTotal(records[end-2]) {
		if last := records[end-1]; !HasNumber(last) || addsUp(records[:end-1], last) {
			end--
		} else {
			*notes = append(*notes, falseTotal(last))
		}
	}
	notes.NoteSkipped("below the table", records[end:])
	records = records[:end]

	margin := MaxColumns
	for _, r := range records {
		margin = min(margin, r.Cells.index(func(cell string) bool { return cell != "" }))
	}
	// An upper triangle without its diagonal starts with an empty column too,
	// and reads the same without it.
	for i := range records {
		records[i].Cells = records[i].Cells.From(margin)
	}
	trimmed := *t
	trimmed.Rows, trimmed.Columns = records, t.Columns[min(margin, len(t.Columns)):]
	return &trimmed
}

func falseTotal(r Row) string {
	return fmt.Sprintf("line %d is read as data, as its numbers are not the sums of the rows above", r.Line)
}

// startsFooter tells a remark from a lone name, which may be a row with its
// values missing or the last row of an upper triangle. A gap shows a footer, as
// does a sentence that lacks the delimiters of the row above.
func startsFooter(remark, above Row) bool {
	sentence := strings.ContainsAny(remark.Cell(0), " :")
	return remark.AfterBlank && !above.AfterBlank || sentence && above.Width() > 2 && remark.Cells.Len() != above.Cells.Len()
}

// IsRemark reports whether a record is prose rather than data.
func IsRemark(r Row) bool {
	return field.IsWord(r.Cell(0)) && (r.Width() == 1 || strings.HasSuffix(r.Cell(0), ":"))
}

// IsTotal reports whether a row is called a total.
func IsTotal(r Row) bool {
	return r.Cells.Has(func(cell string) bool { return totalWords[field.Squeeze(cell)] })
}

// addsUp reports whether a record has about the sum of some column, under either
// decimal mark. It tells a total from an object that is called Total.
func addsUp(rows []Row, total Row) bool {
	const tolerance = 0.01 // a spreadsheet sums its numbers before it rounds them
	for column, cell := range total.Cells.Unpack() {
		for _, mark := range []byte(".,") {
			stated, err := field.Number(cell, mark)
			rest := stated.Float()
			// The sum may stop short of numbers in the header or the titles.
			for i := len(rows) - 1; i >= 0 && err == nil; i-- {
				x, _ := field.Number(rows[i].Cell(column), mark)
				rest -= x.Float()
				if (i <= 1 || !field.IsNumber(rows[i-1].Cell(column))) && math.Abs(rest) <= tolerance*math.Abs(stated.Float()) {
					return true
				}
			}
		}
	}
	return false
}

// dropComments takes out lines that start with #, but for a header as NumPy
// writes it, and for rows whose names start that way.
func dropComments(notes *Notes, records []Row) []Row {
	isComment := func(r Row) bool { return strings.HasPrefix(r.Cell(0), "#") && !field.IsMissing(r.Cell(0)) }
	first := slices.IndexFunc(records, func(r Row) bool { return !isComment(r) && HasNumber(r) })
	if first < 0 || !slices.ContainsFunc(records, isComment) {
		return records
	}
	width := records[first].Cells.Len()
	var kept, comments []Row
	for i, r := range records {
		switch {
		case !isComment(r), r.Cells.Len() == width && width > 1 && HasNumber(r) && r.Cell(0) != "#" && r.Cell(0) != "##":
			kept = append(kept, r)
		case i == first-1 && len(kept) == 0 && uncomment(r, width).Cells.Len() == width:
			kept = append(kept, uncomment(r, width))
		case r.Cells.Len() == width && width == 1 && field.IsSpreadsheetError(r.Cell(0)):
			kept = append(kept, r)
		default:
			comments = append(comments, r)
		}
	}
	notes.NoteSkipped("as comments", comments)
	return kept
}

// uncomment takes the # off a header, unless it heads a column of row numbers.
func uncomment(r Row, width int) Row {
	switch rest := strings.TrimLeft(r.Cell(0), "# "); {
	case rest != "":
		r.Cells = Pack(append([]string{rest}, r.Cells.From(1).Unpack()...))
	case r.Cells.Len() != width && r.Width() > 1:
		r.Cells = r.Cells.From(1)
	}
	return r
}

// NoteSkipped lists rows that are no part of the table.
func (n *Notes) NoteSkipped(why string, records []Row) {
	if len(records) == 0 {
		return
	}
	lines := make([]string, len(records))
	for i, r := range records {
		lines[i] = strconv.Itoa(r.Line)
	}
	first := records[0]
	n.Notef("skipped %s %s, starting %s", field.List("line", lines), why, field.Quote(strings.Join(first.Written(), " ")))
}

// between returns the lines after one and before another.
func between(lines []int, after, before int) []int {
	return slices.DeleteFunc(slices.Clone(lines), func(line int) bool { return line <= after || line >= before })
}

// HasEmptyRows reports whether [Table.RestoreEmptyRows] would find any.
func (t *Table) HasEmptyRows() bool { return len(t.emptyRows()) > 0 }

func (t *Table) emptyRows() []int {
	if len(t.Rows) == 0 {
		return nil
	}
	lines := t.empty
	// In a single column a blank line is an empty cell, unless all are double-spaced.
	if t.Width == 1 && slices.ContainsFunc(t.Rows, func(r Row) bool { return !r.AfterBlank && r.Line > 1 }) {
		lines = slices.Concat(lines, between(t.blank, cmp.Or(t.headerLine, t.Rows[0].Line), t.Rows[len(t.Rows)-1].Line))
	}
	end := t.Rows[len(t.Rows)-1].Line
	if t.Typed() {
		end = math.MaxInt // such a format has no spacing
	}
	return between(lines, t.above, end)
}

// RestoreEmptyRows puts back the rows of a table of points that have no value at
// all, if such are expected. It changes a table that [Table.Frame] made.
func (t *Table) RestoreEmptyRows(expected bool) error {
	lines := t.emptyRows()
	if len(lines) == 0 {
		return nil
	}
	if !expected {
		return fmt.Errorf("line %d: every value is missing; `drop_missing` goes on without such rows but keeps their places among the labels, and `skip_empty_rows` takes them for spacing", slices.Min(lines))
	}
	t.Rows = slices.Clip(t.Rows)
	for _, line := range lines {
		t.Rows = append(t.Rows, Row{Line: line})
	}
	slices.SortFunc(t.Rows, func(a, b Row) int { return a.Line - b.Line })
	t.empty = between(t.empty, 0, t.above)
	return nil
}

// NoteEmptyRows lists those among the records that were taken for spacing.
func (t *Table) NoteEmptyRows(notes *Notes, first, last int) {
	var lines []string
	for _, line := range between(t.empty, first, last) {
		lines = append(lines, strconv.Itoa(line))
	}
	if lines != nil {
		notes.Notef("skipped %s, with every cell empty", field.List("line", lines))
	}
}
