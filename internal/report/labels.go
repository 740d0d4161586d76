package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// WriteLabels writes a CSV table with one line per input row, given r.Margins().
// Object i is row kept[i]; any other row has only its name.
func WriteLabels(w io.Writer, r Result, margins []Margin, rowNames []string, kept []int) error {
	records := [][]string{{"name", "cluster", "margin"}}
	for _, name := range rowNames {
		records = append(records, []string{inertCell(name), "", ""})
	}
	for i, row := range kept {
		records[1+row][1], records[1+row][2] = strconv.Itoa(r.Labels[i]), r.Decimal(margins[i].Amount)
	}
	return csv.NewWriter(w).WriteAll(records)
}

// inertCell puts an apostrophe wherever a spreadsheet could see the start of a
// formula: at the front, or after what it may take for a separator. A plain
// signed number is no formula, and stays fit for joining.
func inertCell(name string) string {
	if _, err := strconv.ParseFloat(name, 64); err == nil && strings.Trim(name, "+-.0123456789") == "" {
		return name
	}
	var cell strings.Builder
	atStart := true
	for _, r := range name {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) {
			cell.WriteByte('\'')
		}
		cell.WriteRune(r)
		atStart = strings.ContainsRune(";\t\r\n", r) || atStart && (r == '"' || unicode.IsSpace(r) || !unicode.IsGraphic(r))
	}
	return cell.String()
}
