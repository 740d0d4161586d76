package labels

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// Absent is the earlier label of a row that had none.
const Absent = -2

// Earlier reads the labels of another version of the data, and returns one for
// each row of this. Rows go by their names if named, and otherwise by position.
func Earlier(file *tabular.Table, d Data, named bool) ([]int, error) {
	if !file.Loose() || len(file.Rows) < 2 {
		return nil, errNoEarlier
	}
	t := &tabular.Table{Header: file.Rows[0].Cells.Unpack(), Rows: file.Rows[1:]}
	t.Width = len(t.Header)
	names, nameErr := t.Find("", "name")
	clusters, err := t.Find("", "cluster")
	if nameErr != nil || err != nil {
		return nil, errNoEarlier
	}
	cells := slices.Collect(t.Cells(names))
	if !named && !d.hasNames() && (len(cells) != len(d.Names) || matchNames(d.Names, cells) == nil) {
		return nil, fmt.Errorf("the data's %d rows have no names, so they go by position, but these are not as many rows numbered from 1: add a column of names to the data", len(d.Names))
	}
	places, err := findEach(d.Names, cells)
	if err != nil {
		return nil, err
	}
	earlier := slices.Repeat([]int{Absent}, len(d.Names))
	for row, place := range places {
		if place < 0 || t.Rows[place].Cell(clusters) == "" {
			continue
		}
		cell := t.Rows[place].Cell(clusters)
		label, whole := field.Integer(cell)
		if !whole || label < Absent || label >= spec.MaxPoints {
			return nil, fmt.Errorf("%s: %s is not the number of a cluster, or -1", t.Place(place, clusters), field.Quote(cell))
		}
		earlier[row] = int(label)
	}
	return earlier, nil
}

var errNoEarlier = errors.New(`this is no table with the columns "name" and "cluster", as ` + "`labels` writes")

// findEach returns where each name is among the cells, or -1. It takes the mildest
// spelling that finds the most.
func findEach(names, cells []string) (best []int, err error) {
	if order := matchNames(names, cells); order != nil {
		return order, nil
	}
	most := 0
	for level, spelling := range spellings {
		spell := func(name string) string {
			if level > 0 { // a quote may have been put before a formula anywhere in it
				name = strings.ReplaceAll(name, "'", "")
			}
			return spelling(name)
		}
		places, found, repeated := pair(names, cells, spell)
		if repeated >= 0 && level == 0 {
			return nil, fmt.Errorf("several rows are called %s, so they cannot be matched: give each a name of its own", field.Quote(names[repeated]))
		}
		if repeated < 0 && found > most {
			best, most = places, found
		}
	}
	if best == nil {
		return nil, fmt.Errorf("none of its names, such as %s, is that of a row of the data, such as %s", field.Quote(cells[0]), field.Quote(strings.Join(names[:min(1, len(names))], "")))
	}
	return best, nil
}

// pair also returns a name whose match is not the only one, or -1.
func pair(names, cells []string, spell func(string) string) (places []int, found, repeated int) {
	last, uses := map[string]int{}, map[string]int{}
	for place, cell := range cells {
		last[spell(cell)] = place
		uses[spell(cell)]++
	}
	places = slices.Repeat([]int{-1}, len(names))
	for row, name := range names {
		place, known := last[spell(name)]
		if !known {
			continue
		}
		if uses[spell(name)]++; uses[spell(name)] > 2 {
			return nil, 0, row
		}
		places[row], found = place, found+1
	}
	return places, found, -1
}
