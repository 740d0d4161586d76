// Package phylip reads the distance matrices of PHYLIP and its kin.
package phylip

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// Detect spots a count on a line of its own, above a row that is more
// than a number. A column of numbers is a table of points.
func Detect(content string) bool {
	var lines []string
	for line := range strings.Lines(content) {
		if line = strings.TrimSpace(line); line != "" {
			if lines = append(lines, line); len(lines) == 3 {
				break
			}
		}
	}
	if len(lines) < 2 || strings.Trim(countOf(lines[0]), "0123456789") != "" || startsTriangle(lines) {
		return false
	}
	words := func(line string) []string {
		if strings.Contains(line, ";") || strings.Contains(line, ", ") {
			return nil
		}
		return strings.Fields(line[:min(len(line), text.MaxLineBytes)])
	}
	first, last := words(lines[1]), lines[len(lines)-1]
	if countOf(lines[0]) != lines[0] {
		// Two equal numbers may also be a point, or the headings of two columns.
		return len(first) > 3 || len(first) > 0 && field.IsWord(first[0]) && len(words(last)) != len(first)
	}
	// The last line may be one value that has wrapped.
	return len(words(last)) > 1 || len(first) > 2 && field.IsNumber(first[len(first)-1]) || lines[0] == "1" && len(lines) == 2 && field.IsWord(last)
}

// countOf takes the count of columns off a first line that gives it after the rows'.
func countOf(line string) string {
	rows, columns := text.CutWord(strings.TrimSpace(line))
	if columns == "" || columns == rows {
		return rows
	}
	return line
}

// startsTriangle spots rows of one, two and three numbers. In PHYLIP they would be
// a count, and then a numbered row with its 0 on the diagonal.
func startsTriangle(lines []string) bool {
	for i, line := range lines {
		if words := strings.Fields(line[:min(len(line), text.MaxLineBytes)]); len(words) != i+1 || slices.ContainsFunc(words, field.IsWord) {
			return false
		}
	}
	return len(lines) == 3 && (lines[0] == "0" || field.Roughly(strings.Fields(lines[1])[1]) != 0)
}

// nameStyle splits the first line of a row into its name and its values.
type nameStyle func(line string) (name string, values []string)

var nameStyles = []nameStyle{
	// Most programs end a name with blanks.
	func(line string) (string, []string) {
		words := strings.Fields(line)
		end := 1
		for end < len(words) && field.IsWord(words[end]) {
			end++
		}
		return strings.Join(words[:end], " "), words[end:]
	},
	// PHYLIP itself gives a name ten characters, which may touch the first value.
	func(line string) (string, []string) {
		end := min(len(line), 10)
		return strings.TrimSpace(line[:end]), strings.Fields(line[end:])
	},
	func(line string) (string, []string) {
		name, rest, _ := strings.Cut(line, "\t")
		return strings.TrimSpace(name), strings.Fields(rest)
	},
	func(line string) (string, []string) { return "", strings.Fields(line) },
}

// Read reads a square or triangular matrix whose rows may wrap.
func Read(content string) (*tabular.Table, error) {
	count, rest, _ := strings.Cut(strings.TrimLeft(content, " \t\n"), "\n")
	first := 1 + strings.Count(content[:len(content)-len(rest)], "\n")
	n, err := strconv.ParseInt(countOf(count), 10, 64)
	if err != nil || n < 0 {
		return nil, fmt.Errorf("a PHYLIP file starts with the number of objects, not %s", field.Quote(count))
	}
	if err := tabular.CheckMatrixSize(n); err != nil {
		return nil, err
	}
	// The reading that gets furthest explains a fault best.
	var fault error
	furthest := -1
	for _, style := range nameStyles {
		for _, shape := range tabular.Shapes {
			lines := text.Lines{Rest: rest, Number: first - 1}
			m, err := readTaxa(&lines, int(n), shape, style)
			if err == nil {
				return &tabular.Table{Format: tabular.PHYLIP, Matrix: m}, nil
			}
			if len(m.Rows) > furthest {
				fault, furthest = err, len(m.Rows)
			}
		}
	}
	return nil, fmt.Errorf("%w (read as PHYLIP, since the file starts with a count; see `format`)", fault)
}

// readTaxa returns the rows that it could read, even with an error.
func readTaxa(lines *text.Lines, n int, s tabular.Shape, style nameStyle) (*tabular.Matrix, error) {
	m := &tabular.Matrix{Shape: s}
	for row := range n {
		line, ok := lines.Next()
		if !ok {
			return m, fmt.Errorf("the file ends after %d of its %d rows", row, n)
		}
		if len(line) > text.MaxLineBytes {
			return m, fmt.Errorf("line %d is past the limit of %d bytes", lines.Number, text.MaxLineBytes)
		}
		start := lines.Number
		name, values := style(line)
		from, count := s.Span(row, n)
		for len(values) < count {
			if line, ok = lines.Next(); !ok || len(line) > text.MaxLineBytes || field.IsWord(strings.Fields(line)[0]) {
				break
			}
			values = append(values, strings.Fields(line)...)
		}
		if len(values) != count {
			return m, fmt.Errorf("line %d: row %d (%s) has %d distances, but needs %d", start, row+1, field.Quote(name), len(values), count)
		}
		// A name that ends in a number would pass for a triangle's diagonal.
		if s != tabular.Square && s.Diagonal && !tabular.IsFiller(values[row-from], true) {
			return m, fmt.Errorf("line %d: row %d (%s) has no 0 on the diagonal", start, row+1, field.Quote(name))
		}
		m.Rows, m.Lines, m.Names = append(m.Rows, tabular.Pack(values)), append(m.Lines, start), append(m.Names, strings.Clone(name))
	}
	if _, more := lines.Next(); more {
		return m, fmt.Errorf("line %d: text follows the last row; a file may hold only one matrix", lines.Number)
	}
	if !slices.ContainsFunc(m.Names, func(name string) bool { return name != "" }) {
		m.Names = nil
	}
	return m, nil
}
