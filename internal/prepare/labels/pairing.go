package labels

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/points"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Data describes the data that a file of labels belongs to.
type Data struct {
	Names []string // one per row, dropped rows included
	Kept  []int
	K     int
	// Coordinate returns each object's value in the column with a heading, up to
	// an increasing function. It returns nil if that is no coordinate.
	Coordinate func(heading string) []int64
}

func (d Data) fits(count int) bool { return count == len(d.Names) || count == len(d.Kept) }

// namesFor returns the names of the rows that so many labels stand for.
func (d Data) namesFor(count int) []string {
	if count == len(d.Kept) {
		return objects.Pick(d.Names, d.Kept)
	}
	return d.Names
}

// hasNames tells names from the numbers that stand in for them.
func (d Data) hasNames() bool {
	for row, name := range d.Names {
		if name != "" && name != strconv.Itoa(row+1) {
			return true
		}
	}
	return false
}

// spellings even out what programs do to a name, the mildest first.
var spellings = []func(string) string{
	func(name string) string { return name },
	// A name that looks like a formula is written with a quote before it.
	func(name string) string { return norm.NFC.String(strings.TrimSpace(strings.TrimPrefix(name, "'"))) },
	// A spreadsheet turns 007 into 7, and pandas 7 into 7.0.
	func(name string) string {
		if value, whole := field.Integer(name); whole {
			return strconv.FormatInt(value, 10)
		}
		return strings.ToLower(norm.NFC.String(strings.TrimPrefix(name, "'")))
	},
}

// matchNames returns where each name is among the cells, or nil unless the two
// lists pair off in exactly one way or are in the same order.
func matchNames(names, cells []string) []int {
	if len(names) != len(cells) {
		return nil
	}
	for _, spell := range spellings {
		places, order := make(map[string]int, len(cells)), make([]int, 0, len(names))
		for place, cell := range cells {
			if places[spell(cell)] = place; spell(cell) == spell(names[place]) {
				order = append(order, place)
			}
		}
		if len(order) == len(names) {
			return order
		}
		order = order[:0]
		for _, name := range names {
			if place, found := places[spell(name)]; found {
				order = append(order, place)
				delete(places, spell(name))
			}
		}
		if len(order) == len(names) {
			return order
		}
	}
	return nil
}

// pairing returns the row of the table that labels each row of the data, or nil
// if they are in the same order. It fails if they may be in different orders
// and nothing says which.
func pairing(t *tabular.Table, labels int, d Data) ([]int, error) {
	names := d.namesFor(len(t.Rows))
	var order []int
	var doubt error
	source := -1
	for column := range t.Width {
		if column == labels || !mayName(t, column, d) {
			continue
		}
		found := matchNames(names, slices.Collect(t.Cells(column)))
		bare := t.Heading(column) == "" && t.CountsRows(column)
		switch {
		case found == nil:
		case bare && !slices.IsSorted(found):
			doubt = fmt.Errorf(`column %s may count the labels or name their rows, which the data has in another order: head it "name", or remove it`, t.Label(column))
		case bare, source >= 0 && t.CountsRows(column):
		case source < 0 || t.CountsRows(source):
			order, source = found, column
		case !slices.Equal(order, found):
			return nil, fmt.Errorf("columns %s and %s both hold the names of the rows, in different orders: remove one", t.Label(source), t.Label(column))
		}
	}
	// Row numbers that merely count may be new, so they vouch for nothing.
	if source >= 0 && (d.hasNames() || !t.CountsRows(source)) {
		return order, nil
	}
	for column := 0; column < t.Width && doubt == nil; column++ {
		if column == labels || !mayName(t, column, d) || t.CountsRows(column) {
			continue
		}
		order = points.Positions(t, column)
		switch numbered := order != nil && (!d.hasNames() || t.Heading(column) == ""); {
		case numbered && grouped(t, labels):
			return order, nil
		case numbered:
			doubt = fmt.Errorf("column %s has row numbers in another order, which the data may or may not share: sort by it, or remove it to take the labels in the order of the rows", t.Label(column))
		case d.hasNames():
			doubt = strangerError(t, column, names)
		case sortedBy(t, labels, column):
			doubt = fmt.Errorf("the labels seem to be sorted by cluster, and the data has no names to match with column %s: add the names to the data, or remove the column to take the labels in the order of the rows", t.Label(column))
		}
	}
	return nil, cmp.Or(doubt, checkCoordinates(t, labels, d))
}

// mayName reports whether a column may say which row each label belongs to.
func mayName(t *tabular.Table, column int, d Data) bool {
	heading := t.Heading(column)
	if !t.Filled(column) || d.Coordinate(heading) != nil {
		return false
	}
	if column == 0 && heading == "" || field.IsIndexHeading(heading) || points.HoldsCodes(t, column) {
		return true
	}
	cells := slices.Collect(t.Cells(column))
	known, familiar := map[string]bool{}, 0
	for _, name := range d.Names {
		known[name] = true
	}
	for _, cell := range cells {
		if known[cell] {
			familiar++
		}
	}
	if slices.ContainsFunc(cells, field.IsWord) {
		return t.Distinct(column) || 2*familiar > len(cells)
	}
	return (column == 0 || heading == "" || d.hasNames() && 2*familiar > len(cells)) && t.Whole(column) && t.Distinct(column) ||
		d.hasNames() && matchNames(d.namesFor(len(cells)), cells) != nil
}

// grouped reports whether equal cells are together, as after sorting by them.
func grouped(t *tabular.Table, column int) bool {
	return tabular.AsColumn(slices.Compact(slices.Collect(t.Cells(column)))).Distinct(0)
}

// sortedBy reports whether the rows seem to be sorted by their labels rather than their names.
func sortedBy(t *tabular.Table, labels, names int) bool {
	return len(t.Rows) >= points.LongCount && grouped(t, labels) && t.Rows[0].Cell(labels) != t.Rows[len(t.Rows)-1].Cell(labels) &&
		!slices.IsSortedFunc(t.Rows, func(a, b tabular.Row) int {
			// The shorter name comes first, so that p9 is before p10.
			return cmp.Or(len(a.Cell(names))-len(b.Cell(names)), strings.Compare(a.Cell(names), b.Cell(names)))
		})
}

// strangerError says why a column's names are not those of the rows.
func strangerError(t *tabular.Table, column int, names []string) error {
	const remedy = "correct the names, or remove the column to take the labels in the order of the rows"
	spell, left := spellings[len(spellings)-1], map[string]int{}
	for _, name := range names {
		left[spell(name)]++
	}
	for row, r := range t.Rows {
		cell := r.Cell(column)
		switch count, known := left[spell(cell)]; {
		case !known:
			return fmt.Errorf("%s: no row of the data is called %s; %s", t.Place(row, column), field.Quote(cell), remedy)
		case count == 0:
			return fmt.Errorf("%s: %s has a second label; %s", t.Place(row, column), field.Quote(cell), remedy)
		}
		left[spell(cell)]--
	}
	return fmt.Errorf("column %s has the rows in another order, but some rows share a name; %s", t.Label(column), remedy)
}

// checkCoordinates fails if the table repeats a column of the data in another order.
func checkCoordinates(t *tabular.Table, labels int, d Data) error {
	rows := t.Rows
	if len(rows) == len(d.Names) {
		rows = objects.Pick(rows, d.Kept)
	}
	for column, heading := range t.Header {
		values := d.Coordinate(heading)
		if column == labels || values == nil {
			continue
		}
		counts := field.CountMarks(t.Cells(column))
		mark, err := counts.Choose(counts, 0, 0)
		if err != nil {
			continue
		}
		copies, order := make([]float64, len(rows)), make([]int, len(rows))
		for i, r := range rows {
			x, _ := field.Number(r.Cell(column), mark)
			copies[i], order[i] = x.Float(), i
		}
		slices.SortFunc(order, func(a, b int) int {
			return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(copies[a], copies[b]))
		})
		if !slices.IsSorted(objects.Pick(copies, order)) {
			return fmt.Errorf("column %s differs from the data's, so the rows seem to be in another order: give both files a column of names, or remove this one", t.Label(column))
		}
	}
	return nil
}
