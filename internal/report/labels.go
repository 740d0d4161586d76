package report

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// WriteLabels writes a CSV table with one line per input row, given the margins.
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

// ScoreRow is one line of a table of scores. A dropped row's score is NaN.
type ScoreRow struct {
	Name  string
	Label int
	Score float64
	Far   []Trait
}

// WriteScores writes a CSV table, with or without the columns that make rows far.
func WriteScores(w io.Writer, rows []ScoreRow, withFar bool) error {
	records := [][]string{{"name", "cluster", "score", "far_in"}}
	for _, row := range rows {
		record := []string{inertCell(row.Name), "", "", inertCell(strings.Join(TraitTexts(row.Far), "; "))}
		if !math.IsNaN(row.Score) {
			record[1], record[2] = strconv.Itoa(row.Label), strings.TrimPrefix(strconv.FormatFloat(row.Score, 'g', 7, 64), "+")
		}
		records = append(records, record)
	}
	for i := 0; i < len(records) && !withFar; i++ {
		records[i] = records[i][:3]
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
