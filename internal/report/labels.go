package report

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// WriteLabels writes a CSV table with one line per input row, given r.Margins().
// The rows hold each input row's object, or a negative number if it was
// dropped; such a row gets empty cells.
func WriteLabels(w io.Writer, r Result, margins []Margin, rows []int) error {
	records := [][]string{{"name", "cluster", "margin"}}
	for _, i := range rows {
		if i < 0 {
			records = append(records, []string{"", "", ""})
			continue
		}
		records = append(records, []string{inertCell(r.Names[i]), strconv.Itoa(r.Labels[i]), r.Decimal(margins[i].Amount)})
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
