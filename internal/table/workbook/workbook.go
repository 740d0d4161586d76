// Package workbook reads a sheet of an .xlsx file, and writes it back with
// further columns. It streams the sheet's XML, since excelize holds a whole sheet
// before any limit can apply, and hides which style is a cell's own.
package workbook

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/table/tabular"
)

// Options settle how a sheet becomes cells.
type Options struct {
	Sheet     string // "" for the only one with content
	Otherwise string // the sheet to read if several have content
	Mark      byte   // the decimal mark of text cells, or 0
	// Untyped reads every cell as the text that it would have in CSV, and
	// declares nothing of the rows and columns.
	Untyped bool
}

// Detect spots a zip archive.
func Detect(raw []byte) bool { return bytes.HasPrefix(raw, []byte("PK\x03\x04")) }

// Read gives the rows from the first column in use to the last, with a decimal
// point in every number.
func Read(packed []byte, o Options) (*tabular.Table, error) {
	s, err := readSheet(packed, o)
	if err != nil {
		return nil, err
	}
	t := &tabular.Table{Format: tabular.Workbook}
	t.Notef("read the sheet %.40q, whose rows count as lines", s.name)
	if !o.Untyped {
		s.settleMarks(&t.Notes)
		t.Columns, t.Mark = s.columns[s.from:s.to], '.'
	}
	cells := make([]string, s.to)
	for y, r := range s.rows {
		clear(cells)
		for x, e := range r.entries {
			cells[x] = e.text
		}
		if err := t.Add(y+1, tabular.Pack(cells[s.from:])); err != nil {
			return nil, err
		}
		if last := len(t.Rows) - 1; !o.Untyped && last >= 0 && t.Rows[last].Line == y+1 {
			t.Rows[last].Hidden, t.Rows[last].Total = r.hidden, r.total
		}
		s.rows[y].entries = nil
	}
	return t, nil
}

func readSheet(packed []byte, o Options) (*sheet, error) {
	b, err := openBook(packed)
	if err != nil {
		return nil, err
	}
	chosen, err := b.choose(o)
	if err != nil {
		return nil, err
	}
	s := &sheet{book: b, tab: chosen, Options: o}
	if err := s.read(); err != nil {
		return nil, fmt.Errorf("sheet %.40q: %w", s.name, err)
	}
	return s, nil
}

// excelTable is a range that a sheet declares to be a table.
type excelTable struct {
	area
	totals int // its last rows
}

func (s *sheet) tables() (tables []excelTable, err error) {
	links, err := s.links(s.part)
	var seen []string
	for _, l := range links {
		if l.kind != "table" || err != nil || len(seen) == tabular.MaxPreamble || slices.Contains(seen, l.target) {
			continue
		}
		seen = append(seen, l.target)
		err = s.closings(l.target, func(e *element) {
			if a, ok := parseArea(e.attr("ref")); ok && e.is("table") && e.parent == "" {
				tables = append(tables, excelTable{a, number(e.attr("totalsRowCount"))})
			}
		})
	}
	return tables, err
}
