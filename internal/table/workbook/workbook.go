// Package workbook reads a sheet of an .xlsx file.
package workbook

import (
	"archive/zip"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// A workbook is held in memory, at about 200 bytes a cell. A row's cells count
// up to its last, as the library fills in those before.
const maxWorkbookBytes, maxWorkbookCells = 256 << 20, 1 << 23

// Detect spots a zip archive.
func Detect(raw []byte) bool { return bytes.HasPrefix(raw, []byte("PK\x03\x04")) }

// Read reads the sheet that is wanted, or else the only one with content.
func Read(packed []byte, wanted string) (*tabular.Table, error) {
	if err := checkWorkbook(packed); err != nil {
		return nil, err
	}
	// With equal limits, nothing is unpacked to disk.
	book, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes, RawCellValue: true})
	if err != nil {
		return nil, tabular.Damaged(tabular.Workbook, err)
	}
	defer book.Close()
	s := sheet{book: book, dateStyles: map[int]bool{}}
	if s.name, err = chooseSheet(book, wanted); err != nil {
		return nil, err
	}
	rows, err := s.rows()
	if err != nil {
		return nil, fmt.Errorf("sheet %.40q: %w", s.name, err)
	}
	t := &tabular.Table{Format: tabular.Workbook}
	t.Notef("read the sheet %.40q, whose rows count as lines", s.name)
	for y := 0; y < len(rows) && err == nil; y++ {
		err = t.Add(y+1, tabular.Pack(rows[y]))
	}
	return t, err
}

// checkWorkbook refuses a file that would unpack past the limits.
func checkWorkbook(packed []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return tabular.Damaged(tabular.Workbook, err)
	}
	var size uint64
	for _, part := range archive.File {
		if size += min(part.UncompressedSize64, maxWorkbookBytes+1); size > maxWorkbookBytes {
			return text.CheckSize(int64(size), maxWorkbookBytes)
		}
	}
	if !slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasSuffix(strings.ToLower(part.Name), "workbook.xml") }) {
		return errors.New("this is a zip archive, but no .xlsx workbook: unpack it, or save the data as .xlsx or CSV")
	}
	cells := 0
	for _, part := range archive.File {
		r, err := part.Open()
		if err != nil {
			return tabular.Damaged(tabular.Workbook, err)
		}
		// Reading to the end also compares the checksum and the stated size.
		xml, err := io.ReadAll(r)
		if err != nil {
			return tabular.Damaged(tabular.Workbook, err)
		}
		if cells += countCells(xml); cells > maxWorkbookCells {
			return fmt.Errorf("the workbook is past the limit of %d cells: save the table as CSV or Parquet", maxWorkbookCells)
		}
	}
	return nil
}

// countCells goes by the attributes such as r="C7".
func countCells(xml []byte) (cells int) {
	previous := 0
	for piece := range bytes.SplitSeq(xml, []byte("r=")) {
		column := 0
		for _, letter := range piece[min(1, len(piece)):min(4, len(piece))] {
			if letter|0x20 < 'a' || letter|0x20 > 'z' {
				break
			}
			column = 26*column + int(letter|0x20-'a') + 1
		}
		cells, previous = cells+max(0, column-previous), column
	}
	return cells
}

// chooseSheet asks unless exactly one sheet shows anything.
func chooseSheet(book *excelize.File, wanted string) (string, error) {
	all := book.GetSheetList()
	if wanted != "" {
		number, _ := strconv.Atoi(wanted)
		if at := slices.IndexFunc(all, func(name string) bool { return strings.EqualFold(name, wanted) }); at >= 0 {
			number = at + 1
		}
		if number < 1 || number > len(all) {
			return "", fmt.Errorf("`sheet`: there is no sheet %.40q; the workbook has %.40q", wanted, all)
		}
		return all[number-1], nil
	}
	filled := slices.DeleteFunc(all, func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return !visible || isEmpty(book, name)
	})
	switch len(filled) {
	case 0:
		return "", errors.New("no visible sheet of the workbook holds anything")
	case 1:
		return filled[0], nil
	}
	return "", fmt.Errorf("the workbook has the sheets %.40q: name one with `sheet`", filled)
}

func isEmpty(book *excelize.File, name string) bool {
	rows, err := book.Rows(name)
	if err != nil {
		return true // it is a chart
	}
	defer rows.Close()
	for rows.Next() {
		if cells, err := rows.Columns(); err != nil || len(cells) > 0 {
			return false
		}
	}
	return true
}

type sheet struct {
	book       *excelize.File
	name       string
	dateStyles map[int]bool
}

// rows returns the cells as CSV would have them, from the first column in use
// to the last.
func (s sheet) rows() ([][]string, error) {
	// This parses the whole sheet, and so finds damage that GetRows would pass over.
	merged, err := s.book.GetMergeCells(s.name, true)
	if err != nil {
		return nil, tabular.Damaged(tabular.Workbook, err)
	}
	rows, err := s.book.GetRows(s.name, excelize.Options{RawCellValue: true})
	if err != nil {
		return nil, tabular.Damaged(tabular.Workbook, err)
	}
	from, to := excelize.MaxColumns, 0
	for y, row := range rows {
		for x, raw := range row {
			if row[x], err = s.cell(x, y, strings.TrimSpace(raw)); err != nil {
				return nil, err
			}
			if row[x] != "" {
				from, to = min(from, x), max(to, x+1)
			}
		}
	}
	if to == 0 {
		return nil, errors.New("it is empty")
	}
	if len(rows) > maxWorkbookCells/to {
		return nil, fmt.Errorf("it is past the limit of %d cells", maxWorkbookCells)
	}
	for y, row := range rows {
		rows[y] = append(row, make([]string, max(0, to-len(row)))...)[:to]
	}
	for _, area := range merged {
		fillDown(rows, area)
	}
	for y := range rows {
		rows[y] = rows[y][from:]
	}
	return rows, nil
}

// fillDown gives the value of cells that are merged down one column to them all.
func fillDown(rows [][]string, area excelize.MergeCell) {
	x, top, topErr := excelize.CellNameToCoordinates(area.GetStartAxis())
	right, bottom, bottomErr := excelize.CellNameToCoordinates(area.GetEndAxis())
	for y := top; topErr == nil && bottomErr == nil && x == right && y < min(bottom, len(rows)) && x <= len(rows[y]); y++ {
		rows[y][x-1] = rows[top-1][x-1]
	}
}

func (s sheet) cell(x, y int, raw string) (string, error) {
	name, _ := excelize.CoordinatesToCellName(x+1, y+1)
	value, notNumber := strconv.ParseFloat(raw, 64)
	if raw != "" && notNumber != nil {
		return raw, nil
	}
	kind, err := s.book.GetCellType(s.name, name)
	switch {
	case err != nil:
		return "", tabular.Damaged(tabular.Workbook, err)
	case raw == "":
		// A formula that gave "" is typed as a string.
		if formula, _ := s.book.GetCellFormula(s.name, name); formula != "" && kind != excelize.CellTypeFormula {
			return "", fmt.Errorf("the formula in cell %s has no saved value: open the workbook in a spreadsheet program, and save it again", name)
		}
		return "", nil
	case kind == excelize.CellTypeBool:
		return strconv.FormatBool(value != 0), nil
	case kind != excelize.CellTypeUnset && kind != excelize.CellTypeNumber:
		return raw, nil
	case s.showsDate(name):
		return s.date(value), nil
	case !strings.ContainsAny(raw, ".eE"):
		return raw, nil
	}
	// Excel saves 5.1 as 5.0999999999999996.
	return strconv.FormatFloat(value, 'g', -1, 64), nil
}

// literalPattern matches what a number format only prints: quoted text, an
// escaped character, and a colour or a currency in brackets.
var literalPattern = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]`)

func (s sheet) showsDate(cell string) bool {
	id, _ := s.book.GetCellStyle(s.name, cell)
	isDate, known := s.dateStyles[id]
	if known {
		return isDate
	}
	if style, err := s.book.GetStyle(id); err == nil && style.CustomNumFmt != nil {
		isDate = strings.ContainsAny(literalPattern.ReplaceAllString(*style.CustomNumFmt, ""), "dmyhsDMYHS")
	} else if err == nil {
		// These are the built-in formats of dates and times.
		isDate = slices.ContainsFunc([][2]int{{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}}, func(span [2]int) bool {
			return span[0] <= style.NumFmt && style.NumFmt <= span[1]
		})
	}
	s.dateStyles[id] = isDate
	return isDate
}

func (s sheet) date(days float64) string {
	properties, _ := s.book.GetWorkbookProps()
	when, _ := excelize.ExcelDateToTime(max(days, 0), *cmp.Or(properties.Date1904, new(false)))
	return field.Date(when)
}
