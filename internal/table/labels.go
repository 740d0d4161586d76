package table

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/strictjson"
	"github.com/minsum/minsum/spec"
)

var (
	outlierWords = wordSet("-1 outlier outliers noise")
	// labelWords are headings of a column of labels, the likeliest first.
	labelWords = strings.Fields("cluster clusters clusterid clusterlabel label labels assignment membership prediction predicted group class")
)

// Labels reads a clustering of some data. It returns a label for each row that
// was kept, with clusters numbered from 0.
func Labels(content string, d Labelled) ([]int, error) {
	names, kept := d.Names, d.Kept
	var cells []string
	var err error
	if trimmed := strings.TrimSpace(content); looksLikeJSON(content) || strings.HasPrefix(trimmed, "[") {
		cells, err = jsonLabels(content)
	} else if trimmed != "" {
		cells, err = tableLabels(content, d)
	}
	if err != nil {
		return nil, err
	}
	switch len(cells) {
	case len(names):
		cells = pick(cells, kept)
	case len(kept):
	case len(names) + 1:
		return nil, fmt.Errorf("there are %d labels for %d rows; if the first is a heading, change it to \"label\"", len(cells), len(names))
	default:
		return nil, fmt.Errorf("there are %d labels for %d rows", len(cells), len(names))
	}
	if at := loneWord(cells); at >= 0 {
		return nil, fmt.Errorf("row %d has the label %s, but the other clusters have numbers: write -1 for an outlier", kept[at]+1, quote(cells[at]))
	}
	return numberClusters(cells, kept, d.K)
}

// loneWord finds the only word among numbered clusters, or returns -1. It is
// likelier a slip than a cluster of one.
func loneWord(cells []string) int {
	at, numbers := -1, 0
	for i, cell := range cells {
		switch {
		case outlierWords[strings.ToLower(cell)], isSpreadsheetError(cell):
		case isNumber(cell):
			numbers++
		case isWord(cell) && at >= 0:
			return -1
		case isWord(cell):
			at = i
		}
	}
	if numbers == 0 {
		return -1
	}
	return at
}

// jsonLabels reads an array, or the "labels" of an object with any other keys.
func jsonLabels(content string) (cells []string, err error) {
	s := strictjson.NewScanner(content)
	if s.Peek() == '[' {
		// NumPy prints an array without commas.
		if inner, closed := strings.CutSuffix(strings.TrimSpace(content)[1:], "]"); closed && !strings.ContainsAny(inner, `,"`) && len(inner) < 16*spec.MaxPoints {
			return strings.Fields(inner), nil
		}
		cells, err = scalars(s, spec.MaxPoints)
	} else {
		err = s.Object(func(key string) (err error) {
			if !strings.EqualFold(key, "labels") {
				return s.Skip()
			}
			cells, err = scalars(s, spec.MaxPoints)
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	if cells == nil {
		return nil, errors.New(`the JSON has no "labels"`)
	}
	return cells, s.End()
}

func tableLabels(content string, d Labelled) ([]string, error) {
	records, _, err := new(Source).split(content, labelDelimiter(content))
	if err != nil {
		return nil, err
	}
	fits := d.fits
	if len(records) == 1 && len(d.Names) > 1 {
		if cells := records[0].written(); len(cells) > 1 {
			return cells, nil
		}
		return strings.Fields(records[0].cell(0)), nil
	}
	records = trimLabels(records, fits)
	t := &table{rows: records, width: records[len(records)-1].width()}
	for _, r := range records[1:] {
		t.width = max(t.width, r.width())
	}
	if t.startsWithHeading(fits) {
		t.header, t.rows = records[0].cells.unpack(), records[1:]
		if len(t.header) == t.width-1 {
			t.header = append([]string{""}, t.header...)
		}
	}
	if len(t.rows) == 0 {
		return nil, nil
	}
	column, err := t.labelColumn(d)
	if err != nil {
		return nil, err
	}
	cells := slices.Collect(t.cells(column))
	if !fits(len(cells)) {
		return cells, nil
	}
	if t.header == nil && t.width == 1 && cells[0] == "0" && len(cells) == len(d.Kept)+1 && allLabels(cells) {
		return nil, errors.New(`the first line, 0, may be a label or the heading that pandas writes: head the labels "label"`)
	}
	order, err := t.pairing(column, d)
	if order != nil {
		cells = pick(cells, order)
	}
	return cells, err
}

// allLabels reports whether no cell marks a row as dropped.
func allLabels(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return isMissing(cell) || cell == "-2" })
}

// trimLabels takes titles, units and a total off a table that is too long, if
// that leaves a known heading above the right number of rows.
func trimLabels(records []record, fits func(int) bool) []record {
	if fits(len(records)) || fits(len(records)-1) {
		return records
	}
	for top, header := range records[:min(len(records), maxPreamble)] {
		rows := records[top+1:]
		if len(rows) > 0 && rows[0].givesUnits() {
			rows = rows[1:]
		}
		if len(rows) > 0 && !fits(len(rows)) && isTotal(rows[len(rows)-1]) {
			rows = rows[:len(rows)-1]
		}
		if headsLabels(header) && fits(len(rows)) {
			return append([]record{header}, rows...)
		}
	}
	return records
}

func headsLabels(r record) bool {
	return r.cells.has(func(cell string) bool { return slices.Contains(labelWords, squeeze(cell)) })
}

// labelDelimiter keeps labels such as "cluster 1" whole, where detection would
// split them for the sake of the number. It returns 0 to ask for detection.
func labelDelimiter(content string) byte {
	last := strings.TrimSpace(content)
	last = last[strings.LastIndexByte(last, '\n')+1:]
	first, rest := cutWord(last)
	phrase := isWord(first) && !strings.HasPrefix(first, `"`) && strings.Count("\n"+content, "\n"+first+" ") > 1
	if strings.Contains(rest, " ") {
		// Lines that all differ, such as "family sample 1", hold names.
		phrase = phrase && !asColumn(strings.Split(strings.TrimSpace(content), "\n")).distinct(0)
	}
	if !strings.ContainsAny(last, ",;\t|") && (phrase || rest == "" && isNumber(first)) {
		return ','
	}
	return 0
}

// startsWithHeading reports whether the first record is a header. The count of
// rows alone must not decide, or one label too many would shift all the rest.
func (t *table) startsWithHeading(fits func(int) bool) bool {
	first, last := t.rows[0], t.width-1
	if headsLabels(first) {
		return true
	}
	if t.width > 1 && (first.cell(0) == "" || first.cells.len() == last) {
		return true
	}
	heading := first.cell(last)
	if heading == "0" && !fits(len(t.rows)) && fits(len(t.rows)-1) {
		return true // pandas' heading for a series without a name
	}
	if !isWord(heading) || outlierWords[strings.ToLower(heading)] {
		return false
	}
	rest := t.rows[1:]
	if slices.ContainsFunc(rest, func(r record) bool { return r.cell(last) == heading }) {
		return false
	}
	return fits(len(rest)) && !fits(len(t.rows)) || len(rest) > 0 && !slices.ContainsFunc(rest, func(r record) bool { return isWord(r.cell(last)) })
}

func (t *table) labelColumn(d Labelled) (int, error) {
	for _, word := range labelWords {
		if column := slices.IndexFunc(t.header, func(heading string) bool { return squeeze(heading) == word }); column >= 0 {
			return column, nil
		}
	}
	var others []int
	for column := range t.width {
		if matchNames(d.namesFor(len(t.rows)), slices.Collect(t.cells(column))) == nil && !t.countsRows(column) {
			others = append(others, column)
		}
	}
	if len(others) == 1 && !t.distinct(others[0]) {
		return others[0], nil
	}
	if t.width == 1 || t.width == 2 && t.distinct(0) {
		return t.width - 1, nil
	}
	return 0, fmt.Errorf(`the file has %d columns: head the one with the labels "cluster" or "label"`, t.width)
}

// numberClusters keeps labels that are already numbers below k. Any others are
// numbered in order of first appearance.
func numberClusters(cells []string, rows []int, k int) ([]int, error) {
	given, renumbered := make([]int, len(cells)), make([]int, len(cells))
	numbers, valid := map[string]int{}, true
	for i, cell := range cells {
		x, err := number(cell, '.')
		value, whole := x.Int()
		if whole = whole && err == nil; whole {
			cell = strconv.FormatInt(value, 10)
		}
		switch {
		case outlierWords[strings.ToLower(cell)]:
			given[i], renumbered[i] = spec.Outlier, spec.Outlier
			continue
		case isMissing(cell), isSpreadsheetError(cell), cell == "-2":
			return nil, fmt.Errorf("row %d has no label (%s): write -1 for an outlier", rows[i]+1, quote(cell))
		case !whole && isNumber(cell):
			return nil, fmt.Errorf("row %d has the label %s, which is neither a whole number nor a word", rows[i]+1, quote(cell))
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
