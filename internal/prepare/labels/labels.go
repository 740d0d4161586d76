// Package labels finds a clustering in a table, and pairs it with the rows of the data.
package labels

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

var (
	outlierWords = field.WordSet("-1 outlier outliers noise")
	// labelWords are headings of a column of labels, the likeliest first.
	labelWords = strings.Fields("cluster clusters clusterid clusterlabel label labels assignment membership prediction predicted group class")
)

// Read reads a clustering of some data. It returns a label for each row that
// was kept, with clusters numbered from 0.
func Read(t *tabular.Table, d Data) ([]int, error) {
	names, kept := d.Names, d.Kept
	cells, err := findLabels(t, d)
	if err != nil {
		return nil, err
	}
	switch len(cells) {
	case len(names):
		cells = objects.Pick(cells, kept)
	case len(kept):
	case len(names) + 1:
		return nil, fmt.Errorf("there are %d labels for %d rows; if the first is a heading, change it to \"label\"", len(cells), len(names))
	default:
		return nil, fmt.Errorf("there are %d labels for %d rows", len(cells), len(names))
	}
	if at := loneWord(cells); at >= 0 {
		return nil, fmt.Errorf("row %d has the label %s, but the other clusters have numbers: write -1 for an outlier", kept[at]+1, field.Quote(cells[at]))
	}
	return numberClusters(cells, kept, d.K)
}

// loneWord finds the only word among numbered clusters, or returns -1. It is
// likelier a slip than a cluster of one.
func loneWord(cells []string) int {
	at, numbers := -1, 0
	for i, cell := range cells {
		switch {
		case outlierWords[strings.ToLower(cell)], field.IsSpreadsheetError(cell):
		case field.IsNumber(cell):
			numbers++
		case field.IsWord(cell) && at >= 0:
			return -1
		case field.IsWord(cell):
			at = i
		}
	}
	if numbers == 0 {
		return -1
	}
	return at
}

func findLabels(file *tabular.Table, d Data) ([]string, error) {
	records, fits := file.Rows, d.fits
	if !file.Loose() || len(records) == 0 {
		return slices.Collect(file.Cells(0)), nil
	}
	if len(records) == 1 && len(d.Names) > 1 {
		if cells := records[0].Written(); len(cells) > 1 {
			return cells, nil
		}
		return strings.Fields(records[0].Cell(0)), nil
	}
	records = trimLabels(records, fits)
	t := &tabular.Table{Rows: records, Width: records[len(records)-1].Width()}
	for _, r := range records[1:] {
		t.Width = max(t.Width, r.Width())
	}
	if startsWithHeading(t, fits) {
		t.Header, t.Rows = records[0].Cells.Unpack(), records[1:]
		if len(t.Header) == t.Width-1 {
			t.Header = append([]string{""}, t.Header...)
		}
	}
	if len(t.Rows) == 0 {
		return nil, nil
	}
	column, err := labelColumn(t, d)
	if err != nil {
		return nil, err
	}
	cells := slices.Collect(t.Cells(column))
	if !fits(len(cells)) {
		return cells, nil
	}
	if t.Header == nil && t.Width == 1 && cells[0] == "0" && len(cells) == len(d.Kept)+1 && allLabels(cells) {
		return nil, errors.New(`the first line, 0, may be a label or the heading that pandas writes: head the labels "label"`)
	}
	order, err := pairing(t, column, d)
	if order != nil {
		cells = objects.Pick(cells, order)
	}
	return cells, err
}

// allLabels reports whether no cell marks a row as dropped.
func allLabels(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return field.IsMissing(cell) || cell == "-2" })
}

// trimLabels takes titles, units and a total off a table that is too long, if
// that leaves a known heading above the right number of rows.
func trimLabels(records []tabular.Row, fits func(int) bool) []tabular.Row {
	if fits(len(records)) || fits(len(records)-1) {
		return records
	}
	for top, header := range records[:min(len(records), tabular.MaxPreamble)] {
		rows := records[top+1:]
		if len(rows) > 0 && rows[0].GivesUnits() {
			rows = rows[1:]
		}
		if len(rows) > 0 && !fits(len(rows)) && tabular.IsTotal(rows[len(rows)-1]) {
			rows = rows[:len(rows)-1]
		}
		if header.Cells.Has(IsHeading) && fits(len(rows)) {
			return append([]tabular.Row{header}, rows...)
		}
	}
	return records
}

// IsHeading reports whether a word is one that heads a column of labels.
func IsHeading(cell string) bool { return slices.Contains(labelWords, field.Squeeze(cell)) }

// startsWithHeading reports whether the first record is a header. The count of
// rows alone must not decide, or one label too many would shift all the rest.
func startsWithHeading(t *tabular.Table, fits func(int) bool) bool {
	first, last := t.Rows[0], t.Width-1
	if first.Cells.Has(IsHeading) {
		return true
	}
	if t.Width > 1 && (first.Cell(0) == "" || first.Cells.Len() == last) {
		return true
	}
	heading := first.Cell(last)
	if heading == "0" && !fits(len(t.Rows)) && fits(len(t.Rows)-1) {
		return true // pandas' heading for a series without a name
	}
	if !field.IsWord(heading) || outlierWords[strings.ToLower(heading)] {
		return false
	}
	rest := t.Rows[1:]
	if slices.ContainsFunc(rest, func(r tabular.Row) bool { return r.Cell(last) == heading }) {
		return false
	}
	return fits(len(rest)) && !fits(len(t.Rows)) || len(rest) > 0 && !slices.ContainsFunc(rest, func(r tabular.Row) bool { return field.IsWord(r.Cell(last)) })
}

func labelColumn(t *tabular.Table, d Data) (int, error) {
	for _, word := range labelWords {
		if column := slices.IndexFunc(t.Header, func(heading string) bool { return field.Squeeze(heading) == word }); column >= 0 {
			return column, nil
		}
	}
	var others []int
	for column := range t.Width {
		if matchNames(d.namesFor(len(t.Rows)), slices.Collect(t.Cells(column))) == nil && !t.CountsRows(column) {
			others = append(others, column)
		}
	}
	if len(others) == 1 && !t.Distinct(others[0]) {
		return others[0], nil
	}
	if t.Width == 1 || t.Width == 2 && t.Distinct(0) {
		return t.Width - 1, nil
	}
	return 0, fmt.Errorf(`the file has %d columns: head the one with the labels "cluster" or "label"`, t.Width)
}

// numberClusters keeps labels that are already numbers below k. Any others are
// numbered in order of first appearance.
func numberClusters(cells []string, rows []int, k int) ([]int, error) {
	given, renumbered := make([]int, len(cells)), make([]int, len(cells))
	numbers, valid := map[string]int{}, true
	for i, cell := range cells {
		x, err := field.Number(cell, '.')
		value, whole := x.Int()
		if whole = whole && err == nil; whole {
			cell = strconv.FormatInt(value, 10)
		}
		switch {
		case outlierWords[strings.ToLower(cell)]:
			given[i], renumbered[i] = spec.Outlier, spec.Outlier
			continue
		case field.IsMissing(cell), field.IsSpreadsheetError(cell), cell == "-2":
			return nil, fmt.Errorf("row %d has no label (%s): write -1 for an outlier", rows[i]+1, field.Quote(cell))
		case !whole && field.IsNumber(cell):
			return nil, fmt.Errorf("row %d has the label %s, which is neither a whole number nor a word", rows[i]+1, field.Quote(cell))
		}
		// An accent may be saved as part of its letter, or after it.
		cell = norm.NFC.String(cell)
		if _, seen := numbers[cell]; !seen {
			numbers[cell] = len(numbers)
		}
		given[i], renumbered[i] = int(value), numbers[cell]
		valid = valid && whole && 0 <= value && value < int64(k)
	}
	if valid {
		return given, nil
	}
	return renumbered, nil
}
