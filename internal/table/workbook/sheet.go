package workbook

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// sheet has the text of each cell. Its rows and columns count from 0.
type sheet struct {
	*book
	tab
	Options
	rows     []line
	columns  []tabular.Column
	from, to int // the columns in use
	// These have an entry for each column.
	columnStyles []int
	formulas     []formulas
	cells, bytes int
}

type line struct {
	entries       []entry
	hidden, total bool
}

type entry struct {
	text   string
	number bool // as the cell is typed
}

type formulas struct {
	first      string // the name of a cell
	calculated bool   // some value is not 0
}

func (s *sheet) read() error {
	content, err := s.load(s.part)
	if err != nil {
		return err
	}
	if countCells(content) > maxCells {
		return errTooManyCells
	}
	const width = excelize.MaxColumns
	s.from, s.columns, s.columnStyles, s.formulas = width, make([]tabular.Column, width), make([]int, width), make([]formulas, width)
	tables, err := s.tables()
	if err != nil {
		return err
	}
	var merged []area
	described := 0 // columns
	err = s.eachRow(content, func(e *element) {
		if e.is("mergeCell") {
			if a, ok := parseArea(e.attr("ref")); ok && a.left == a.right {
				merged = append(merged, a)
			}
		}
		for x := max(described, number(e.attr("min"))-1); e.is("col") && x < min(number(e.attr("max")), width); x++ {
			s.columns[x].Hidden, s.columnStyles[x], described = e.flag("hidden"), number(e.attr("style")), x+1
		}
	}, func(r *row) error {
		return s.add(r, isSummary(r) || slices.ContainsFunc(tables, func(t excelTable) bool { return t.isTotals(r) }))
	})
	switch {
	case err != nil:
		return err
	case s.to == 0:
		return cmp.Or((&tabular.Table{Columns: s.columns}).Fault(), errors.New("it is empty"))
	case len(s.rows) > maxCells/s.to:
		return errTooManyCells
	}
	for x, f := range s.formulas {
		if s.stale && f.first != "" && !f.calculated {
			s.columns[x].Fault = cmp.Or(s.columns[x].Fault, uncalculated(f.first, "was saved as 0 without being calculated"))
		}
		if s.columns[x].Fault != nil {
			s.from, s.to = min(s.from, x), max(s.to, x+1)
		}
	}
	return s.fillDown(merged)
}

func uncalculated(cell, fault string) error {
	return fmt.Errorf("the formula in cell %s %s: open the workbook in a spreadsheet program and save it again, or leave the column out with `ignore`", cell, fault)
}

// isTotals spots the table's totals row, unless other data is beside it.
func (t excelTable) isTotals(r *row) bool {
	return t.bottom-t.totals < r.line && r.line <= t.bottom &&
		!slices.ContainsFunc(r.cells, func(c cell) bool { return c.isNumber() && (c.column < t.left || c.column > t.right) })
}

func (c cell) isNumber() bool {
	return (c.kind == "" || c.kind == "n") && (c.value != "" || c.formula != nil)
}

var summaryPattern = regexp.MustCompile(`^(?i)=?(?:_xlfn\.)?(SUM|SUBTOTAL|AVERAGE|MEDIAN|MIN|MAX|COUNTA?|STDEV[.A-Z]*)\((?:\d+, ?)?([$A-Z]+\d+:[$A-Z]+\d+)\)$`)

// isSummary spots a row in which every number is a formula over its own column.
// A lone mean may fill a gap in the data.
func isSummary(r *row) bool {
	weight := 0
	for _, c := range r.cells {
		if !c.isNumber() {
			continue
		}
		if c.formula == nil {
			return false
		}
		match := summaryPattern.FindStringSubmatch(c.formula.text)
		if match == nil {
			return false
		}
		if a, ok := parseArea(match[2]); !ok || a.left != c.formula.column || a.right != a.left {
			return false
		}
		if weight++; strings.HasPrefix(strings.ToUpper(match[1]), "SU") {
			weight++
		}
	}
	return weight > 1
}

func (s *sheet) add(r *row, total bool) error {
	for _, c := range r.cells {
		if c.formula != nil && (!total || s.Untyped) {
			if err := s.noteFormula(r, c); err != nil {
				return err
			}
		}
		if c.value == "" {
			continue
		}
		if err := s.set(c.column-1, r.line-1, s.entry(r, c)); err != nil {
			return err
		}
		s.rows[r.line-1].hidden, s.rows[r.line-1].total = r.hidden, total
	}
	return nil
}

func (s *sheet) noteFormula(r *row, c cell) error {
	known, column := &s.formulas[c.column-1], &s.columns[c.column-1]
	if known.calculated = known.calculated || c.value != "0" || s.Untyped; known.first == "" {
		known.first = cellName(c.column, r.line)
	}
	// A formula that gave "" is typed as a string.
	if c.value == "" && c.kind != "str" && column.Fault == nil {
		if column.Fault = uncalculated(cellName(c.column, r.line), "has no saved value"); s.Untyped {
			return column.Fault
		}
	}
	return nil
}

func (s *sheet) set(x, y int, e entry) error {
	if y >= len(s.rows) {
		s.rows = append(s.rows, make([]line, y+1-len(s.rows))...)
	}
	r := &s.rows[y]
	if more := x + 1 - len(r.entries); more > 0 {
		r.entries, s.cells = append(r.entries, make([]entry, more)...), s.cells+more
	}
	r.entries[x], s.from, s.to, s.bytes = e, min(s.from, x), max(s.to, x+1), s.bytes+len(e.text)
	if s.cells > maxCells {
		return errTooManyCells
	}
	return text.CheckSize(int64(s.bytes), maxBytes) // shared strings may repeat without end
}

// fillDown gives the value of cells that are merged down one column to them all.
func (s *sheet) fillDown(merged []area) error {
	filled := 0
	for _, a := range merged {
		if a.top > len(s.rows) || a.left > len(s.rows[a.top-1].entries) {
			continue
		}
		for y := a.top; y < min(a.bottom, len(s.rows)); y++ {
			if filled++; filled > maxCells {
				return errTooManyCells
			}
			if err := s.set(a.left-1, y, s.rows[a.top-1].entries[a.left-1]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *sheet) entry(r *row, c cell) entry {
	if !c.isNumber() && c.kind != "b" {
		return entry{text: c.value}
	}
	value, err := strconv.ParseFloat(c.value, 64)
	style, shown := c.style, plain
	if s.Untyped {
		style = cmp.Or(style, r.style, s.columnStyles[c.column-1])
	}
	if 0 <= style && style < len(s.styles) {
		shown = s.styles[style]
	}
	switch {
	case err != nil:
		return entry{text: c.value}
	case c.kind == "b":
		return entry{text: strconv.FormatBool(value != 0)}
	case shown == duration && !s.Untyped:
		const microsecondsADay = 24 * 60 * 60 * 1e6
		value = math.Round(value*microsecondsADay) / 1e6
	case shown != plain:
		when, _ := excelize.ExcelDateToTime(max(value, 0), s.from1904)
		return entry{text: field.Date(when.Truncate(time.Second))}
	case !strings.ContainsAny(c.value, ".eE"):
		return entry{c.value, true}
	}
	// Excel saves 5.1 as 5.0999999999999996.
	return entry{strconv.FormatFloat(value, 'g', -1, 64), true}
}
