package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Labelled describes the data that a file of labels belongs to.
type Labelled struct {
	Names []string // one per row, dropped rows included
	Kept  []int
	K     int
	// Coordinate returns each object's value in the column with a heading, up to
	// an increasing function. It returns nil if that is no coordinate.
	Coordinate func(heading string) []int64
}

func (d Labelled) fits(count int) bool { return count == len(d.Names) || count == len(d.Kept) }

// namesFor returns the names of the rows that so many labels stand for.
func (d Labelled) namesFor(count int) []string {
	if count == len(d.Kept) {
		return pick(d.Names, d.Kept)
	}
	return d.Names
}

// hasNames tells names from the numbers that stand in for them.
func (d Labelled) hasNames() bool {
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
		if value, whole := integer(name); whole {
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
func (t *table) pairing(labels int, d Labelled) ([]int, error) {
	names := d.namesFor(len(t.rows))
	var order []int
	var doubt error
	source := -1
	for column := range t.width {
		if column == labels || !t.mayName(column, d) {
			continue
		}
		found := matchNames(names, slices.Collect(t.cells(column)))
		bare := t.heading(column) == "" && t.countsRows(column)
		switch {
		case found == nil:
		case bare && !slices.IsSorted(found):
			doubt = fmt.Errorf(`column %s may count the labels or name their rows, which the data has in another order: head it "name", or remove it`, t.label(column))
		case bare, source >= 0 && t.countsRows(column):
		case source < 0 || t.countsRows(source):
			order, source = found, column
		case !slices.Equal(order, found):
			return nil, fmt.Errorf("columns %s and %s both hold the names of the rows, in different orders: remove one", t.label(source), t.label(column))
		}
	}
	// Row numbers that merely count may be new, so they vouch for nothing.
	if source >= 0 && (d.hasNames() || !t.countsRows(source)) {
		return order, nil
	}
	for column := 0; column < t.width && doubt == nil; column++ {
		if column == labels || !t.mayName(column, d) || t.countsRows(column) {
			continue
		}
		order = t.positions(column)
		switch numbered := order != nil && (!d.hasNames() || t.heading(column) == ""); {
		case numbered && t.grouped(labels):
			return order, nil
		case numbered:
			doubt = fmt.Errorf("column %s has row numbers in another order, which the data may or may not share: sort by it, or remove it to take the labels in the order of the rows", t.label(column))
		case d.hasNames():
			doubt = t.strangerError(column, names)
		case t.sortedBy(labels, column):
			doubt = fmt.Errorf("the labels seem to be sorted by cluster, and the data has no names to match with column %s: add the names to the data, or remove the column to take the labels in the order of the rows", t.label(column))
		}
	}
	return nil, cmp.Or(doubt, t.checkCoordinates(labels, d))
}

// mayName reports whether a column may say which row each label belongs to.
func (t *table) mayName(column int, d Labelled) bool {
	heading := t.heading(column)
	if !t.filled(column) || d.Coordinate(heading) != nil {
		return false
	}
	if column == 0 && heading == "" || isIndexHeading(heading) || t.holdsCodes(column) {
		return true
	}
	cells := slices.Collect(t.cells(column))
	known, familiar := map[string]bool{}, 0
	for _, name := range d.Names {
		known[name] = true
	}
	for _, cell := range cells {
		familiar += int(one(known[cell]))
	}
	if slices.ContainsFunc(cells, isWord) {
		return t.distinct(column) || 2*familiar > len(cells)
	}
	return (column == 0 || heading == "" || d.hasNames() && 2*familiar > len(cells)) && t.whole(column) && t.distinct(column) ||
		d.hasNames() && matchNames(d.namesFor(len(cells)), cells) != nil
}

// positions reads a column as the rows' numbers from 0 or 1, in any order. It
// returns the place of each, or nil.
func (t *table) positions(column int) []int {
	counted := make([]string, len(t.rows)+1)
	for i := range counted {
		counted[i] = strconv.Itoa(i)
	}
	cells := slices.Collect(t.cells(column))
	if order := matchNames(counted[1:], cells); order != nil {
		return order
	}
	return matchNames(counted[:len(cells)], cells)
}

// grouped reports whether equal cells are together, as after sorting by them.
func (t *table) grouped(column int) bool {
	return asColumn(slices.Compact(slices.Collect(t.cells(column)))).distinct(0)
}

// sortedBy reports whether the rows seem to be sorted by their labels rather than their names.
func (t *table) sortedBy(labels, names int) bool {
	return len(t.rows) >= longCount && t.grouped(labels) && t.rows[0].cell(labels) != t.rows[len(t.rows)-1].cell(labels) &&
		!slices.IsSortedFunc(t.rows, func(a, b record) int {
			// The shorter name comes first, so that p9 is before p10.
			return cmp.Or(len(a.cell(names))-len(b.cell(names)), strings.Compare(a.cell(names), b.cell(names)))
		})
}

// strangerError says why a column's names are not those of the rows.
func (t *table) strangerError(column int, names []string) error {
	const remedy = "correct the names, or remove the column to take the labels in the order of the rows"
	spell, left := spellings[len(spellings)-1], map[string]int{}
	for _, name := range names {
		left[spell(name)]++
	}
	for row, r := range t.rows {
		cell := r.cell(column)
		switch count, known := left[spell(cell)]; {
		case !known:
			return fmt.Errorf("%s: no row of the data is called %s; %s", t.place(row, column), quote(cell), remedy)
		case count == 0:
			return fmt.Errorf("%s: %s has a second label; %s", t.place(row, column), quote(cell), remedy)
		}
		left[spell(cell)]--
	}
	return fmt.Errorf("column %s has the rows in another order, but some rows share a name; %s", t.label(column), remedy)
}

// checkCoordinates fails if the table repeats a column of the data in another order.
func (t *table) checkCoordinates(labels int, d Labelled) error {
	rows := t.rows
	if len(rows) == len(d.Names) {
		rows = pick(rows, d.Kept)
	}
	for column, heading := range t.header {
		values := d.Coordinate(heading)
		if column == labels || values == nil {
			continue
		}
		counts := countMarks(t.cells(column))
		mark, err := counts.choose(counts, Options{})
		if err != nil {
			continue
		}
		copies, objects := make([]float64, len(rows)), make([]int, len(rows))
		for i, r := range rows {
			x, _ := number(r.cell(column), mark)
			copies[i], objects[i] = x.Float(), i
		}
		slices.SortFunc(objects, func(a, b int) int {
			return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(copies[a], copies[b]))
		})
		if !slices.IsSorted(pick(copies, objects)) {
			return fmt.Errorf("column %s differs from the data's, so the rows seem to be in another order: give both files a column of names, or remove this one", t.label(column))
		}
	}
	return nil
}
