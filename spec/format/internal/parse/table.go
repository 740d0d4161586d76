package parse

import (
	"errors"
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

func (t *table) heading(column int) string { return record{cells: t.header}.cell(column) }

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

// find returns the column that a flag names: by its heading, by its heading in
// any letter case, or by its number from 1.
func (t *table) find(flag, name string) (int, error) {
	name = strings.TrimSpace(name)
	for _, matches := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return strings.EqualFold(heading, name) },
	} {
		if column := slices.IndexFunc(t.header, matches); column >= 0 {
			if slices.ContainsFunc(t.header[column+1:], matches) {
				return 0, fmt.Errorf("%s: several columns are called %s, so give its number instead", flag, quote(name))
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
	return 0, fmt.Errorf("%s: there is no column %s; the file has %s", flag, quote(name), list("column", labels))
}

// readDelimited reads CSV and its kin, as points or as a matrix.
func (s *Source) readDelimited(content string, o Options) error {
	records, delimiter, err := s.split(content, o.Delimiter)
	if err != nil {
		return err
	}
	detected := o.Delimiter == 0
	o.Delimiter = delimiter
	records = s.trimMargins(records)
	if o.Format != Points {
		if done, err := s.tryMatrix(records, o); done || err != nil {
			return err
		}
	}
	t, err := s.frame(records, o)
	if err != nil {
		return err
	}
	if detected && delimiter == ',' && mayBeDecimalCommas(records, t) {
		return fmt.Errorf("line %d may be one number with a decimal comma, or two columns: say which with --delimiter semicolon or --delimiter comma", t.rows[0].line)
	}
	if o.Format != Points {
		if done, err := s.tryListedMatrix(t, o); done || err != nil {
			return err
		}
	}
	s.Format = Points
	return s.readPoints(t, o)
}

// mayBeDecimalCommas spots one heading above rows such as 1,5.
func mayBeDecimalCommas(records []record, t *table) bool {
	first := len(records) - len(t.rows)
	if t.width != 2 || first < 1 || len(records[first-1].cells) != 1 || len(t.rows) == 0 || t.rows[0].afterBlank {
		return false
	}
	return !strings.HasPrefix(records[first-1].cells[0], "#") &&
		!slices.ContainsFunc(t.rows, func(r record) bool { return !isNumber(strings.Join(r.cells, ",")) })
}

var totalWords = wordSet("total totals grandtotal sum subtotal summe gesamt")

// trimMargins takes off what surrounds a table: comments, footers, and empty
// columns on the left.
func (s *Source) trimMargins(records []record) []record {
	records = s.dropComments(records)
	end := len(records)
	for end > 2 && isRemark(records[end-1]) {
		end--
	}
	// A lone name may be a row with its values missing, or the last row of an
	// upper triangle. A gap, or a sentence with no delimiter, shows a footer.
	for ; end < len(records); end++ {
		r := records[end]
		if r.afterBlank && !records[end-1].afterBlank || records[end-1].width() > 2 && strings.ContainsAny(strings.Join(r.cells[:r.width()], " "), " :") && len(r.cells) != len(records[end-1].cells) {
			break
		}
	}
	if end > 2 && isTotal(records[end-1]) && !isTotal(records[end-2]) {
		end--
	}
	s.noteSkipped("below the table", records[end:])
	records = records[:end]

	margin := maxColumns
	for _, r := range records {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	// An upper triangle without its diagonal starts with an empty column too,
	// and reads the same without it.
	for i := range records {
		records[i].cells = records[i].cells[margin:]
	}
	return records
}

// isRemark reports whether a record is prose rather than data.
func isRemark(r record) bool {
	return isWord(r.cells[0]) && (r.width() == 1 || strings.HasSuffix(r.cells[0], ":"))
}

func isTotal(r record) bool {
	return slices.ContainsFunc(r.cells, func(cell string) bool { return totalWords[squeeze(cell)] })
}

// dropComments takes out lines that start with #, but for a numpy header, and
// for rows whose names start that way.
func (s *Source) dropComments(records []record) []record {
	isComment := func(r record) bool { return strings.HasPrefix(r.cells[0], "#") && !isMissing(r.cells[0]) }
	first := slices.IndexFunc(records, func(r record) bool { return !isComment(r) && hasNumber(r) })
	if first < 0 {
		return records
	}
	model := records[first]
	var kept, comments []record
	for i, r := range records {
		if isComment(r) && i == first-1 && !hasNumber(r) {
			if r.cells[0] == "#" && len(r.cells) > len(model.cells) {
				r.cells = r.cells[1:]
			} else if r.cells[0] != "#" {
				r.cells[0] = strings.TrimLeft(r.cells[0], "# ")
			}
			if len(r.cells) == len(model.cells) && r.width() > 0 {
				kept = append(kept, r)
				continue
			}
		} else if !isComment(r) || len(r.cells) == len(model.cells) && len(r.cells) > 1 && (r.cells[0] != "#" && hasNumber(r) || i < first) {
			kept = append(kept, r)
			continue
		}
		comments = append(comments, r)
	}
	s.noteSkipped("as comments", comments)
	return kept
}

func (s *Source) noteSkipped(why string, records []record) {
	if len(records) == 0 {
		return
	}
	lines := make([]string, len(records))
	for i, r := range records {
		lines[i] = strconv.Itoa(r.line)
	}
	first := records[0]
	s.Notef("skipped %s %s, starting %s", list("line", lines), why, quote(strings.Join(first.cells[:first.width()], " ")))
}

// squeeze keeps the letters and digits of a heading, in lower case.
func squeeze(heading string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.:", r) {
			return -1
		}
		return r
	}, strings.ToLower(heading))
}

var errNoNumbers = errors.New("no column holds numbers; if the columns were not told apart, name the --delimiter or the --format")
