// Package parquet reads Parquet files with the types that they declare, and
// writes them back with further columns.
package parquet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/parquet-go/parquet-go"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

const magic = "PAR1"

// Detect spots the format's mark, before a first page or at both ends.
func Detect(raw []byte) bool {
	return bytes.HasPrefix(raw, []byte(magic+"\x15")) || len(raw) > 12 && bytes.HasPrefix(raw, []byte(magic)) && bytes.HasSuffix(raw, []byte("\x00"+magic))
}

// Read reads the parts of a table, and gives its headings as the first row. If
// untyped, it makes every value a cell, and declares nothing of the columns.
func Read(parts []Part, untyped bool) (*tabular.Table, error) {
	files, err := open(parts)
	if err != nil {
		return nil, err
	}
	var layouts [][]*column
	for i, file := range files {
		columns := append(columnsOf(file, untyped), parts[i].keyColumns()...)
		if layouts = append(layouts, columns); !slices.EqualFunc(columns, layouts[0], (*column).like) {
			return nil, fmt.Errorf("the parts %s and %s have different columns or types", field.Quote(parts[0].Path), field.Quote(parts[i].Path))
		}
	}
	if err := measureLists(files, layouts); err != nil {
		return nil, err
	}
	t := &tabular.Table{Format: tabular.Parquet}
	var cells []string
	for i, c := range layouts[0] {
		for _, other := range layouts[1:] {
			if !slices.Equal(other[i].Levels, c.Levels) && other[i].Levels != nil {
				c.Levels = nil
			}
		}
		if len(cells)+c.width > tabular.MaxColumns {
			return nil, fmt.Errorf("column %s takes the file past the limit of %d columns", field.Quote(c.name), tabular.MaxColumns)
		}
		cells = append(cells, c.headings()...)
		if !untyped {
			t.Columns, t.Mark = append(t.Columns, slices.Repeat([]tabular.Column{c.Column}, c.width)...), '.'
		}
	}
	if err := t.Add(1, tabular.Pack(cells)); err != nil {
		return nil, err
	}
	line, worded := 1, 0
	for i, file := range files {
		err := eachRow(file, func(values [][]parquet.Value) (err error) {
			line, cells = line+1, cells[:0]
			for _, c := range layouts[i] {
				if cells, err = c.appendCells(cells, values); err != nil {
					return fmt.Errorf("row %d, column %s: %w", line-1, field.Quote(c.name), err)
				}
				// A dictionary lets a small file repeat a long string without end.
				if c.bytes {
					for _, cell := range cells[len(cells)-c.width:] {
						worded += len(cell)
					}
				}
			}
			if err := text.CheckSize(int64(worded), text.MaxBytes); err != nil {
				return err
			}
			return t.Add(line, tabular.Pack(cells))
		})
		if err != nil {
			return nil, parts[i].fault(err)
		}
	}
	return t, nil
}

// open checks the parts against the limits, which they share, before the library sees them.
func open(parts []Part) (files []*parquet.File, err error) {
	var used budget
	for _, part := range parts {
		if err := checkFooter(part.Content); err != nil {
			return nil, part.fault(damaged(err))
		}
		file, err := parquet.OpenFile(bytes.NewReader(part.Content), int64(len(part.Content)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
		if err != nil {
			return nil, part.fault(damaged(err))
		}
		if err := used.check(file, part.Content); err != nil {
			return nil, part.fault(err)
		}
		files = append(files, file)
	}
	return files, nil
}

func damaged(cause error) error { return tabular.Damaged(tabular.Parquet, cause) }

// measureLists gives each list of numbers its width, in every part.
func measureLists(files []*parquet.File, layouts [][]*column) error {
	first, row := layouts[0], 0
	if !slices.ContainsFunc(first, func(c *column) bool { return c.shape.spread() }) {
		return nil
	}
	for i, file := range files {
		err := eachRow(file, func(values [][]parquet.Value) error {
			row++
			for place, c := range layouts[i] {
				if c.shape.spread() {
					first[place].measure(c.length(values), row)
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	for place, c := range first {
		c.settle()
		for _, other := range layouts[1:] {
			other[place].shape, other[place].width = c.shape, c.width
		}
	}
	return nil
}

// eachRow visits the rows, with the values of each leaf of the schema.
func eachRow(file *parquet.File, visit func(values [][]parquet.Value) error) error {
	read, batch, values := 0, make([]parquet.Row, 16), make([][]parquet.Value, len(file.Schema().Columns()))
	readGroup := func(rows parquet.Rows) error {
		defer rows.Close()
		for {
			count, readErr := rows.ReadRows(batch)
			if readErr != nil && !errors.Is(readErr, io.EOF) {
				return damaged(readErr)
			}
			for _, row := range batch[:count] {
				clear(values)
				row.Range(func(leaf int, own []parquet.Value) bool {
					values[leaf] = own
					return true
				})
				if read++; slices.ContainsFunc(values, func(own []parquet.Value) bool { return len(own) == 0 }) {
					return damaged(fmt.Errorf("a column ends before row %d", read))
				}
				if err := visit(values); err != nil {
					return err
				}
			}
			if readErr != nil || count == 0 {
				return nil
			}
		}
	}
	for _, group := range file.RowGroups() {
		if group.NumRows() == 0 {
			continue
		}
		if err := readGroup(group.Rows()); err != nil {
			return err
		}
	}
	if int64(read) != file.NumRows() {
		return damaged(fmt.Errorf("it has %d of its %d rows", read, file.NumRows()))
	}
	return nil
}
