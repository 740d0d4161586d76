package delimited

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/tabular"
)

// Extend returns the text with further cells at the end of the header and of
// each row. Everything else stays as it is written.
func Extend(content string, t *tabular.Table, l *tabular.Layout, mark byte, additions []tabular.Addition) (string, error) {
	width := 0
	for _, r := range t.Rows {
		if _, found := additions[0].Values[r.Line]; found || r.Line == l.HeaderLine {
			width = max(width, r.Cells.Len())
		}
	}
	var out strings.Builder
	var cells []string
	for s := (Splitter{Rest: content, Delimiter: t.Delimiter}); s.Rest != ""; {
		s.Line++
		line, start := s.Line, s.Rest
		var err error
		if first, rest, _ := strings.Cut(start, "\n"); line == 1 && namedDelimiter(first) != 0 {
			s.Rest = rest
		} else if cells, err = s.record(cells[:0]); err != nil {
			return "", err
		}
		record := start[:len(start)-len(s.Rest)]
		if _, found := additions[0].Values[line]; !found && line != l.HeaderLine {
			out.WriteString(record)
			continue
		}
		lacking := width - len(cells)
		if line == l.HeaderLine && (l.ShortHeader || t.Delimiter == ' ') {
			lacking = 0
		}
		added := slices.Repeat([]string{""}, max(0, lacking))
		for _, a := range additions {
			if line == l.HeaderLine {
				added = append(added, a.Heading)
			} else {
				added = append(added, strings.Replace(a.Text(line), ".", string(mark), 1))
			}
		}
		out.WriteString(strings.TrimSuffix(record, "\n"))
		for _, cell := range added {
			out.WriteByte(t.Delimiter)
			out.WriteString(quoted(cell, t.Delimiter))
		}
		out.WriteByte('\n')
	}
	return out.String(), nil
}

func quoted(cell string, delimiter byte) string {
	if strings.ContainsAny(cell, "\"\n"+string(delimiter)) || cell == "" && delimiter == ' ' {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}
