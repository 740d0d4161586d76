package tabular

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
)

var (
	// ErrNoNumbers is the fault of a file that may be no table.
	ErrNoNumbers = errors.New("no column holds numbers; if the columns were not told apart, name the `delimiter` or the `format`; `distance=gower` compares words")
	errNoRows    = errors.New("the file has a header, but no rows of numbers")
)

// body describes the rows of a table from its later part, which is clear of
// titles and headers.
type body struct {
	width   int   // the commonest count of cells
	numeric []int // the columns that hold more numbers than words
}

func describe(records []Row) body {
	sample := records[:min(len(records), SampleRecords)]
	if first := slices.IndexFunc(sample, HasNumber); first > 0 {
		sample = sample[first:]
	}
	var b body
	counts := map[int]int{}
	// The earlier rows only break ties.
	for _, r := range sample[:len(sample)/3] {
		counts[r.Cells.Len()] = 1
	}
	sample = sample[len(sample)/3:]
	for _, r := range sample {
		counts[r.Cells.Len()] += 2
		if count := counts[r.Cells.Len()]; count > counts[b.width] || count == counts[b.width] && r.Cells.Len() > b.width {
			b.width = r.Cells.Len()
		}
	}
	for column := range b.width {
		numbers, words := 0, 0
		for _, r := range sample {
			if field.IsNumber(r.Cell(column)) {
				numbers++
			} else if !field.IsMissing(r.Cell(column)) {
				words++
			}
		}
		if numbers > 0 && numbers >= words {
			b.numeric = append(b.numeric, column)
		}
	}
	return b
}

// NumericColumns counts the columns that hold more numbers than words.
func (t *Table) NumericColumns() int { return len(describe(t.Rows).numeric) }

// count returns how many of a record's cells in numeric columns pass a test.
func (b body) count(r Row, test func(string) bool) int {
	count := 0
	for _, column := range b.numeric {
		if test(r.Cell(column)) {
			count++
		}
	}
	return count
}

// isTitle reports whether a record is too short to belong to the table.
func (b body) isTitle(r Row) bool {
	if b.width == 1 {
		return r.Width() > 1 && field.IsWord(r.Cell(0))
	}
	return IsRemark(r) && (b.width > 2 || r.Cells.Len() == 1) || !HasNumber(r) && r.Cells.Len() < b.width-1
}

// Framing is what the user has said about a table's header.
type Framing struct {
	Header *bool // nil asks for detection
	// Words allows a table with no numbers, and Gaps one whose first row is all dashes.
	Words, Gaps bool
	// Levels allows a header of several rows.
	Levels bool
}

// Frame returns a copy in which the header is told from the rows.
func (t Table) Frame(notes *Notes, o Framing) (*Table, error) {
	if t.Typed() {
		return t.frameTyped(o)
	}
	records, lastLevel := t.Rows, 0
	b := describe(records)
	if o.Levels && len(b.numeric) > 0 && (o.Header == nil || *o.Header) {
		records, lastLevel = b.joinLevels(notes, records)
	}
	if len(records) == 1 && (len(b.numeric) == 0 || o.Header != nil && *o.Header) {
		return nil, errNoRows
	}
	if len(b.numeric) == 0 && !o.Words {
		return nil, ErrNoNumbers
	}
	top, start, err := b.locate(records, o)
	if err != nil {
		return nil, err
	}
	notes.NoteSkipped("above the table", records[:top])
	t.Rows, t.Width = records[start:], b.width
	if top < start {
		for len(t.Rows) > 1 && len(b.numeric) > 1 && t.Rows[0].GivesUnits() && (!o.Gaps || !t.Rows[0].allDashes()) {
			start, t.Rows = start+1, t.Rows[1:]
		}
		notes.NoteSkipped("below the header", records[top+1:start])
		t.setHeader(records[top], b)
		t.headerLine, t.above = records[top].Line, max(lastLevel, records[start-1].Line)
		if HasNumber(records[top]) {
			notes.Notef("line %d is read as the header, though it holds numbers; `header=no` reads it as data", records[top].Line)
		}
		t.dropRepeatedHeaders(notes, records[top])
	} else if o.Header == nil {
		notes.Notef("no header: line %d is read as data; `header=yes` reads it as the header", records[start].Line)
	}
	if top == start && top > 0 {
		t.above = records[top].Line - 1
	}
	if len(t.Rows) == 0 {
		return nil, errNoRows
	}
	return &t, t.checkWidths()
}

// frameTyped takes the first line for the header, as the format does.
func (t Table) frameTyped(o Framing) (*Table, error) {
	if o.Header != nil && !*o.Header {
		return nil, fmt.Errorf("`header=no` does not apply, as a %s names its columns", t.Format)
	}
	t.Width, t.Header, t.headerLine, t.above = len(t.Columns), make([]string, len(t.Columns)), 1, 1
	if t.Rows[0].Line == 1 {
		t.Header, t.Rows = t.Rows[0].Cells.Unpack(), t.Rows[1:]
	}
	if len(t.Rows) == 0 {
		return nil, errNoRows
	}
	return &t, nil
}

// locate returns the index of the header and of the first row. They are equal
// if there is no header.
func (b body) locate(records []Row, o Framing) (top, start int, err error) {
	for top < len(records)-1 && top < MaxPreamble && b.isTitle(records[top]) {
		top++
	}
	if o.Header != nil && !*o.Header {
		return top, top, nil
	}
	if header, start, found := b.findHeadings(records, top); found {
		return header, start, nil
	}
	if o.Header != nil {
		return top, top + 1, nil
	}
	isHeader, err := b.judge(records[top:])
	if isHeader {
		return top, top + 1, err
	}
	// With no header, a name with nothing after it may be a row.
	for top > 0 && records[top-1].Cells.Len() == b.width && !records[top].AfterBlank && !strings.Contains(records[top-1].Cell(0), " ") {
		top--
	}
	return top, top, err
}

// findHeadings looks above the first numbers for words over the numeric
// columns. The records before top look like titles.
func (b body) findHeadings(records []Row, top int) (header, start int, found bool) {
	first := slices.IndexFunc(records, func(r Row) bool {
		setting := r.Width() == 2 && field.IsWord(r.Cell(0)) && len(b.numeric) > 2 // such as "Version,2"
		return b.count(r, field.IsNumber) > 0 && !b.isTitle(r) && !setting && r.Cells.Len() >= b.width
	})
	for i := min(first, MaxPreamble) - 1; i >= 0; i-- {
		r := records[i]
		words := b.count(r, field.IsWord)
		switch {
		case b.count(r, field.IsNumber) > 0, words == 0, i < top && (found || words < len(b.numeric)):
		case !found:
			header, start, found = i, i+1, true
		case i != header-1 || !b.outranks(r, records[header]):
			return header, start, true
		case b.isStray(records[header]):
			header, start = i, i+1
		default:
			header = i
		}
	}
	return header, start, found
}

// outranks reports whether a row of words is the header rather than the row of
// words below it, which then gives units or is a stray.
func (b body) outranks(upper, lower Row) bool {
	if upper.Cells.Len() != lower.Cells.Len() || lower.AfterBlank || b.count(upper, field.IsWord) < len(b.numeric) {
		return false
	}
	// A title may hold a comma, and so have as many cells as a narrow table.
	return b.width > 2 || lower.GivesUnits() || !strings.Contains(upper.Cell(0), " ") || b.width == 2 && b.isStray(lower)
}

// isStray reports whether a row below the header may be data with a word in
// place of its numbers. Such a row is never skipped.
func (b body) isStray(r Row) bool {
	word := r.Cell(b.numeric[0])
	return !r.GivesUnits() && b.count(r, func(cell string) bool { return cell == word || field.IsMissing(cell) || !field.IsWord(word) }) == len(b.numeric)
}

var unitWords = field.WordSet("mm cm m km g kg mg s ms sec min h % unit units deg °c $ € £ ¥ usd eur gbp float double int numeric")

// GivesUnits reports whether a record holds only units, dashes and rules.
func (r Row) GivesUnits() bool {
	return !r.Cells.Has(func(cell string) bool {
		return strings.Trim(cell, "-:=") != "" && !unitWords[strings.ToLower(cell)] && (!strings.ContainsAny(cell[:1], "([") || field.IsNumber(cell))
	})
}

// allDashes spots a row of missing values that would pass for units.
func (r Row) allDashes() bool {
	return !r.Cells.Has(func(cell string) bool { return cell != "-" })
}

// judge decides whether a first row that holds numbers is a header.
func (b body) judge(records []Row) (bool, error) {
	first := records[0]
	if len(b.numeric) == 0 || len(records) == 1 {
		return !HasNumber(first), nil
	}
	doubt := fmt.Errorf("line %d may be a header or data: say which with `header=yes` or `header=no`", first.Line)
	if first.Cells.Len() == b.width-1 && !HasNumber(first) {
		return true, nil
	}
	if b.count(first, field.IsWord) > 0 {
		if b.count(first, field.IsWord) > b.count(first, field.IsNumber) || field.IsIndexHeading(first.Cell(0)) {
			return true, nil
		}
		for _, column := range b.numeric {
			if field.IsWord(first.Cell(column)) {
				return false, fmt.Errorf("%w; as data, %s in column %d is not a number", doubt, field.Quote(first.Cell(column)), column+1)
			}
		}
	}
	corner := first.Cell(0) == "" && records[1].Cell(0) != ""
	if field.IsIndexHeading(first.Cell(0)) && !field.IsIndexHeading(records[1].Cell(0)) {
		return true, nil
	}
	from, counts := b.countsFrom(first)
	switch {
	case counts && (from == 0 || from == 1) && (corner || len(b.numeric) > 1 && b.allFractional(records[1:])):
		return true, nil // pandas numbers its columns
	case counts && from > 1800 && from < 2200 && len(b.numeric) > 1 && b.count(records[1], isYear) == 0:
		return false, doubt
	}
	return false, nil
}

func isYear(cell string) bool {
	year, ok := field.Integer(cell)
	return ok && year > 1000 && year < 3000
}

// countsFrom reports whether a record counts upwards over the numeric columns.
func (b body) countsFrom(r Row) (from int64, ok bool) {
	columns := b.numeric
	if columns[0] == 0 && r.Cell(0) == "" {
		columns = columns[1:]
	}
	for i, column := range columns {
		value, whole := field.Integer(r.Cell(column))
		if i == 0 {
			from = value
		}
		if !whole || value != from+int64(i) || strings.Contains(r.Cell(column), ".") {
			return 0, false
		}
	}
	return from, len(columns) > 0
}

func (b body) allFractional(records []Row) bool {
	const enough = 4
	return len(records) >= enough && !slices.ContainsFunc(records, func(r Row) bool {
		return b.count(r, func(cell string) bool { return strings.ContainsAny(cell, ".,") }) < len(b.numeric)
	})
}

// setHeader allows for R, which writes no heading over its row names.
func (t *Table) setHeader(header Row, b body) {
	t.Header = header.Cells.Unpack()
	last := b.width - 1
	if len(t.Header) == last && slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Cell(last) != "" }) && t.Distinct(0) {
		if _, whole := field.Integer(t.Rows[0].Cell(0)); whole || !slices.Contains(b.numeric, 0) {
			t.Header, t.shortHeader = append([]string{""}, t.Header...), true
		}
	}
	t.Width = Row{Cells: Pack(t.Header)}.Width()
	if len(t.Header) >= b.width {
		t.Width = max(t.Width, b.width)
	}
}

func (t *Table) dropRepeatedHeaders(notes *Notes, header Row) {
	if HasNumber(header) {
		return
	}
	var repeats []Row
	t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool {
		repeat := r.Cells.equal(header.Cells)
		if repeat {
			repeats = append(repeats, r)
		}
		return repeat
	})
	notes.NoteSkipped("as repeats of the header", repeats)
}

// checkWidths refuses a row with a cell too many, since its cells may have
// shifted. A short row has its last values missing, which is found later.
func (t *Table) checkWidths() error {
	for _, r := range t.Rows {
		if r.Width() > t.Width {
			return fmt.Errorf("line %d has %d cells, but the table has %d columns: put text that holds the delimiter in quotes, or see `delimiter`", r.Line, r.Width(), t.Width)
		}
	}
	return nil
}

// MayBeDecimalCommas spots one heading above rows such as 1,5.
func MayBeDecimalCommas(records []Row, t *Table) bool {
	first := len(records) - len(t.Rows)
	if t.Width != 2 || first < 1 || records[first-1].Cells.Len() != 1 || len(t.Rows) == 0 || t.Rows[0].AfterBlank {
		return false
	}
	return !strings.HasPrefix(records[first-1].Cell(0), "#") &&
		!slices.ContainsFunc(t.Rows, func(r Row) bool { return !field.IsNumber(strings.Join(r.Cells.Unpack(), ",")) })
}
