package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

var (
	errNoNumbers = errors.New("no column holds numbers; if the columns were not told apart, name the `delimiter` or the `format`; `distance=gower` compares words")
	errNoRows    = errors.New("the file has a header, but no rows of numbers")
)

// body describes the rows of a table from its later part, which is clear of
// titles and headers.
type body struct {
	width   int   // the commonest count of cells
	numeric []int // the columns that hold more numbers than words
}

func describe(records []record) body {
	sample := records[:min(len(records), sampleRecords)]
	if first := slices.IndexFunc(sample, hasNumber); first > 0 {
		sample = sample[first:]
	}
	var b body
	counts := map[int]int{}
	// The earlier rows only break ties.
	for _, r := range sample[:len(sample)/3] {
		counts[r.cells.len()] = 1
	}
	sample = sample[len(sample)/3:]
	for _, r := range sample {
		counts[r.cells.len()] += 2
		if count := counts[r.cells.len()]; count > counts[b.width] || count == counts[b.width] && r.cells.len() > b.width {
			b.width = r.cells.len()
		}
	}
	for column := range b.width {
		numbers, words := 0, 0
		for _, r := range sample {
			if isNumber(r.cell(column)) {
				numbers++
			} else if !isMissing(r.cell(column)) {
				words++
			}
		}
		if numbers > 0 && numbers >= words {
			b.numeric = append(b.numeric, column)
		}
	}
	return b
}

// count returns how many of a record's cells in numeric columns pass a test.
func (b body) count(r record, test func(string) bool) int {
	count := 0
	for _, column := range b.numeric {
		if test(r.cell(column)) {
			count++
		}
	}
	return count
}

// isTitle reports whether a record is too short to belong to the table.
func (b body) isTitle(r record) bool {
	if b.width == 1 {
		return r.width() > 1 && isWord(r.cell(0))
	}
	return isRemark(r) && (b.width > 2 || r.cells.len() == 1) || !hasNumber(r) && r.cells.len() < b.width-1
}

// frame finds the header and the rows among the records.
func (s *Source) frame(records []record, o Options) (*table, error) {
	b := describe(records)
	if len(records) == 1 && (len(b.numeric) == 0 || o.Header != nil && *o.Header) {
		return nil, errNoRows
	}
	if len(b.numeric) == 0 && len(o.Columns) == 0 && o.Distance != Gower {
		return nil, errNoNumbers
	}
	top, start, err := b.locate(records, o)
	if err != nil {
		return nil, err
	}
	s.noteSkipped("above the table", records[:top])
	t := &table{rows: records[start:], width: b.width}
	if top < start {
		gapsExpected := o.DropMissing && !o.SkipEmptyRows
		for len(t.rows) > 1 && len(b.numeric) > 1 && t.rows[0].givesUnits() && (!gapsExpected || !t.rows[0].allDashes()) {
			start, t.rows = start+1, t.rows[1:]
		}
		s.noteSkipped("below the header", records[top+1:start])
		t.setHeader(records[top], b)
		t.headerLine, t.above = records[top].line, records[start-1].line
		if hasNumber(records[top]) {
			s.Notef("line %d is read as the header, though it holds numbers; `header=no` reads it as data", records[top].line)
		}
		s.dropRepeatedHeaders(t, records[top])
	} else if o.Header == nil {
		s.Notef("no header: line %d is read as data; `header=yes` reads it as the header", records[start].line)
	}
	if top == start && top > 0 {
		t.above = records[top].line - 1
	}
	if len(t.rows) == 0 {
		return nil, errNoRows
	}
	return t, t.checkWidths()
}

// locate returns the index of the header and of the first row. They are equal
// if there is no header.
func (b body) locate(records []record, o Options) (top, start int, err error) {
	for top < len(records)-1 && top < maxPreamble && b.isTitle(records[top]) {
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
	for top > 0 && records[top-1].cells.len() == b.width && !records[top].afterBlank && !strings.Contains(records[top-1].cell(0), " ") {
		top--
	}
	return top, top, err
}

// findHeadings looks above the first numbers for words over the numeric
// columns. The records before top look like titles.
func (b body) findHeadings(records []record, top int) (header, start int, found bool) {
	first := slices.IndexFunc(records, func(r record) bool {
		setting := r.width() == 2 && isWord(r.cell(0)) && len(b.numeric) > 2 // such as "Version,2"
		return b.count(r, isNumber) > 0 && !b.isTitle(r) && !setting && r.cells.len() >= b.width
	})
	for i := min(first, maxPreamble) - 1; i >= 0; i-- {
		r := records[i]
		words := b.count(r, isWord)
		switch {
		case b.count(r, isNumber) > 0, words == 0, i < top && (found || words < len(b.numeric)):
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
func (b body) outranks(upper, lower record) bool {
	if upper.cells.len() != lower.cells.len() || lower.afterBlank || b.count(upper, isWord) < len(b.numeric) {
		return false
	}
	// A title may hold a comma, and so have as many cells as a narrow table.
	return b.width > 2 || lower.givesUnits() || !strings.Contains(upper.cell(0), " ") || b.width == 2 && b.isStray(lower)
}

// isStray reports whether a row below the header may be data with a word in
// place of its numbers. Such a row is never skipped.
func (b body) isStray(r record) bool {
	word := r.cell(b.numeric[0])
	return !r.givesUnits() && b.count(r, func(cell string) bool { return cell == word || isMissing(cell) || !isWord(word) }) == len(b.numeric)
}

var unitWords = wordSet("mm cm m km g kg mg s ms sec min h % unit units deg °c $ € £ ¥ usd eur gbp float double int numeric")

// givesUnits reports whether a record holds only units, dashes and rules.
func (r record) givesUnits() bool {
	return !r.cells.has(func(cell string) bool {
		return strings.Trim(cell, "-:=") != "" && !unitWords[strings.ToLower(cell)] && (!strings.ContainsAny(cell[:1], "([") || isNumber(cell))
	})
}

// allDashes spots a row of missing values that would pass for units.
func (r record) allDashes() bool {
	return !r.cells.has(func(cell string) bool { return cell != "-" })
}

// judge decides whether a first row that holds numbers is a header.
func (b body) judge(records []record) (bool, error) {
	first := records[0]
	if len(b.numeric) == 0 || len(records) == 1 {
		return !hasNumber(first), nil
	}
	doubt := fmt.Errorf("line %d may be a header or data: say which with `header=yes` or `header=no`", first.line)
	if first.cells.len() == b.width-1 && !hasNumber(first) {
		return true, nil
	}
	if b.count(first, isWord) > 0 {
		if b.count(first, isWord) > b.count(first, isNumber) || isIndexHeading(first.cell(0)) {
			return true, nil
		}
		for _, column := range b.numeric {
			if isWord(first.cell(column)) {
				return false, fmt.Errorf("%w; as data, %s in column %d is not a number", doubt, quote(first.cell(column)), column+1)
			}
		}
	}
	corner := first.cell(0) == "" && records[1].cell(0) != ""
	if isIndexHeading(first.cell(0)) && !isIndexHeading(records[1].cell(0)) {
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
	year, ok := integer(cell)
	return ok && year > 1000 && year < 3000
}

// countsFrom reports whether a record counts upwards over the numeric columns.
func (b body) countsFrom(r record) (from int64, ok bool) {
	columns := b.numeric
	if columns[0] == 0 && r.cell(0) == "" {
		columns = columns[1:]
	}
	for i, column := range columns {
		value, whole := integer(r.cell(column))
		if i == 0 {
			from = value
		}
		if !whole || value != from+int64(i) || strings.Contains(r.cell(column), ".") {
			return 0, false
		}
	}
	return from, len(columns) > 0
}

func (b body) allFractional(records []record) bool {
	const enough = 4
	return len(records) >= enough && !slices.ContainsFunc(records, func(r record) bool {
		return b.count(r, func(cell string) bool { return strings.ContainsAny(cell, ".,") }) < len(b.numeric)
	})
}

// setHeader allows for R, which writes no heading over its row names.
func (t *table) setHeader(header record, b body) {
	t.header = header.cells.unpack()
	last := b.width - 1
	if len(t.header) == last && slices.ContainsFunc(t.rows, func(r record) bool { return r.cell(last) != "" }) && t.distinct(0) {
		if _, whole := integer(t.rows[0].cell(0)); whole || !slices.Contains(b.numeric, 0) {
			t.header = append([]string{""}, t.header...)
		}
	}
	t.width = record{cells: pack(t.header)}.width()
	if len(t.header) >= b.width {
		t.width = max(t.width, b.width)
	}
}

func (s *Source) dropRepeatedHeaders(t *table, header record) {
	if hasNumber(header) {
		return
	}
	var repeats []record
	t.rows = slices.DeleteFunc(slices.Clone(t.rows), func(r record) bool {
		repeat := r.cells.equal(header.cells)
		if repeat {
			repeats = append(repeats, r)
		}
		return repeat
	})
	s.noteSkipped("as repeats of the header", repeats)
}

// checkWidths refuses a row with a cell too many, since its cells may have
// shifted. A short row has its last values missing, which is found later.
func (t *table) checkWidths() error {
	for _, r := range t.rows {
		if r.width() > t.width {
			return fmt.Errorf("line %d has %d cells, but the table has %d columns: put text that holds the delimiter in quotes, or see `delimiter`", r.line, r.width(), t.width)
		}
	}
	return nil
}
