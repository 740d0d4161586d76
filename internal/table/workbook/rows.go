package workbook

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// row and cell are as a sheet's XML has them. Lines and columns count from 1.
type row struct {
	line, style int
	hidden      bool
	cells       []cell
	prefix      string // of the namespace, with its colon
}

type cell struct {
	column, style int
	kind, value   string
	formula       *formula
	from, to      int // its bounds in the XML
}

// formula is the text of a formula, as it is in the column that first has it.
type formula struct {
	text   string
	column int
}

// countCells is far quicker than reading them.
func countCells(sheet []byte) (cells int) {
	for _, tag := range []string{"<c ", "<c>", "<c/"} {
		cells += bytes.Count(sheet, []byte(tag))
	}
	// A prefix is in both tags of a cell.
	return cells + bytes.Count(sheet, []byte(":c>")) + bytes.Count(sheet, []byte(":c/"))
}

// eachRow visits the rows of a sheet, and gives each other element to other as it closes.
func (b *book) eachRow(sheet []byte, other func(*element), visit func(*row) error) error {
	r, c, shared := &row{}, cell{}, map[string]*formula{}
	var runs []byte
	return walk(sheet, func(e *element) (err error) {
		switch {
		case e.is("row") && !e.closed:
			*r = row{line: cmp.Or(number(e.attr("r")), r.line+1), style: number(e.attr("s")), hidden: e.flag("hidden"), cells: r.cells[:0]}
			if c.column = 0; e.Name.Space != "" {
				r.prefix = e.Name.Space + ":"
			}
			if r.line < 1 || r.line > excelize.TotalRows {
				return fmt.Errorf("row %d is outside the limit of %d rows", r.line, excelize.TotalRows)
			}
		case e.is("row"):
			return visit(r)
		case e.is("c") && !e.closed:
			c, runs = cell{column: c.column + 1, style: number(e.attr("s")), kind: e.attr("t"), from: e.from}, runs[:0]
			if name := e.attr("r"); name != "" {
				c.column, r.line, err = excelize.CellNameToCoordinates(name)
			}
			if err != nil || c.column > excelize.MaxColumns || len(r.cells) == excelize.MaxColumns {
				return fmt.Errorf("a cell of row %d is outside the limit of %d columns, or has no valid name", r.line, excelize.MaxColumns)
			}
		case !e.closed:
		case e.is("c"):
			c.to = e.to
			c.value, err = b.value(c.kind, string(runs))
			r.cells = append(r.cells, c)
		case e.is("v") && c.kind != "inlineStr", isRun(e):
			runs = append(runs, e.text...)
		case e.is("f") && e.parent == "c":
			c.formula = &formula{string(e.text), c.column}
			if id := e.attr("si"); len(e.text) == 0 {
				c.formula = cmp.Or(shared[id], c.formula)
			} else if id != "" {
				shared[id] = c.formula
			}
		case other != nil:
			other(e)
		}
		return err
	})
}

func number(text string) int {
	if text == "" {
		return 0
	}
	value, _ := strconv.Atoi(text)
	return value
}

func (b *book) value(kind, stored string) (string, error) {
	if stored = strings.TrimSpace(stored); kind != "s" || stored == "" {
		return unescape(stored), nil
	}
	place, err := strconv.Atoi(stored)
	if err != nil || place < 0 || place >= len(b.strings) {
		return "", damaged(fmt.Errorf("it lacks the shared string %.20q", stored))
	}
	return b.strings[place], nil
}

func cellName(column, line int) string {
	name, _ := excelize.CoordinatesToCellName(column, line)
	return name
}

// area is a range of cells, such as B2:D9.
type area struct{ left, top, right, bottom int }

func parseArea(name string) (a area, ok bool) {
	first, last, _ := strings.Cut(name, ":")
	var firstErr, lastErr error
	a.left, a.top, firstErr = excelize.CellNameToCoordinates(first)
	a.right, a.bottom, lastErr = excelize.CellNameToCoordinates(last)
	return a, firstErr == nil && lastErr == nil
}
