package parse

import (
	"fmt"
	"slices"
	"strings"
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
	sample = sample[len(sample)/3:]
	var b body
	counts := map[int]int{}
	for _, r := range sample {
		counts[len(r.cells)]++
		if count := counts[len(r.cells)]; count > counts[b.width] || count == counts[b.width] && len(r.cells) > b.width {
			b.width = len(r.cells)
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
		return r.width() > 1 && isWord(r.cells[0])
	}
	return isRemark(r) && (b.width > 2 || len(r.cells) == 1) || !hasNumber(r) && len(r.cells) < b.width-1
}

// frame finds the header and the rows among the records.
func (s *Source) frame(records []record, o Options) (*table, error) {
	b := describe(records)
	if len(b.numeric) == 0 && len(records) == 1 && len(records[0].cells) > 1 {
		return &table{header: records[0].cells, width: b.width}, nil
	}
	if len(b.numeric) == 0 && len(o.Columns) == 0 {
		return nil, errNoNumbers
	}
	top, start, err := b.locate(records, o)
	if err != nil {
		return nil, err
	}
	s.noteSkipped("above the table", records[:top])
	t := &table{rows: records[start:], width: b.width}
	if top < start {
		s.noteSkipped("below the header", records[top+1:start])
		t.setHeader(records[top], b)
		if hasNumber(records[top]) && o.Header == nil {
			s.Notef("line %d is read as the header, though it holds numbers; --header no reads it as data", records[top].line)
		}
		s.dropRepeatedHeaders(t, records[top])
	} else if o.Header == nil {
		s.Notef("no header: line %d is read as data; --header yes reads it as the header", records[start].line)
	}
	return t, t.checkWidths()
}

// locate returns the index of the header and of the first row. They are equal
// if there is no header.
func (b body) locate(records []record, o Options) (top, start int, err error) {
	for top < len(records)-1 && top < maxPreamble && b.isTitle(records[top]) {
		top++
	}
	// Headings are words over the numeric columns. Above them, anything that is
	// not a full row is a title.
	first := slices.IndexFunc(records, func(r record) bool { return b.count(r, isNumber) > 0 && !b.isTitle(r) && len(r.cells) >= b.width })
	header := -1
	for i := min(first, maxPreamble) - 1; i >= 0; i-- {
		if r := records[i]; b.count(r, isNumber) == 0 && b.count(r, isWord) > 0 && (i >= top || header < 0 && b.count(r, isWord) == len(b.numeric)) {
			if header >= 0 && !b.outranks(r, records[header]) {
				break
			}
			start, header = max(start, i+1), i
		}
	}
	switch {
	case o.Header != nil && !*o.Header:
		return top, top, nil
	case header >= 0 && len(b.numeric) == 1:
		// A second word in the only numeric column may be a stray one.
		return header, header + 1, nil
	case header >= 0:
		return header, start, nil
	case o.Header != nil:
		return top, top + 1, nil
	}
	isHeader, err := b.judge(records[top:])
	if isHeader {
		return top, top + 1, err
	}
	// With no header, a name with nothing after it may be a row.
	for top > 0 && len(records[top-1].cells) == b.width && b.numeric[0] > 0 && !records[top].afterBlank && !strings.Contains(records[top-1].cells[0], " ") {
		top--
	}
	return top, top, err
}

var unitWords = wordSet("mm cm m km g kg mg s ms sec min h % unit units deg °c float double int numeric")

// outranks reports whether a row of words is the header rather than the row of
// words below it, which then gives units or is a stray.
func (b body) outranks(upper, lower record) bool {
	if len(upper.cells) != len(lower.cells) || lower.afterBlank || b.count(upper, isWord) < len(b.numeric) {
		return false
	}
	if len(b.numeric) == 1 {
		return !strings.Contains(upper.cells[0], " ")
	}
	return b.count(lower, func(cell string) bool {
		return cell == "" || unitWords[strings.ToLower(cell)] || strings.ContainsAny(cell[:1], "([")
	}) > len(b.numeric)/2 || upper.width() >= lower.width() && b.width > 2
}

// judge decides whether a first row that holds numbers is a header.
func (b body) judge(records []record) (bool, error) {
	first := records[0]
	if len(b.numeric) == 0 || len(records) == 1 {
		return !hasNumber(first), nil
	}
	doubt := fmt.Errorf("line %d may be a header or data: say which with --header yes or --header no", first.line)
	if len(first.cells) == b.width-1 && !hasNumber(first) {
		return true, nil
	}
	if b.count(first, isWord) > 0 {
		if b.count(first, isWord) > b.count(first, isNumber) || isIndexHeading(first.cells[0]) && first.cells[0] != "" {
			return true, nil
		}
		for _, column := range b.numeric {
			if isWord(first.cell(column)) {
				return false, fmt.Errorf("%w; as data, %s in column %d is not a number", doubt, quote(first.cell(column)), column+1)
			}
		}
	}
	corner := first.cells[0] == "" && records[1].cells[0] != ""
	if isWord(first.cells[0]) && isIndexHeading(first.cells[0]) {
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
	if columns[0] == 0 && r.cells[0] == "" {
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
	t.header = header.cells
	last := b.width - 1
	if len(t.header) == last && slices.ContainsFunc(t.rows, func(r record) bool { return r.cell(last) != "" }) && t.distinct(0) {
		if _, whole := integer(t.rows[0].cells[0]); whole || !slices.Contains(b.numeric, 0) {
			t.header = append([]string{""}, t.header...)
		}
	}
	t.width = record{cells: t.header}.width()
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
		repeat := slices.Equal(r.cells, header.cells)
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
			return fmt.Errorf("line %d has %d cells, but the table has %d columns: put text that holds the delimiter in quotes, or see --delimiter", r.line, r.width(), t.width)
		}
	}
	return nil
}
