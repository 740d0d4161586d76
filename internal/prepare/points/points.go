// Package points gives each column of a table its role, and makes a point of each row.
package points

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// Read makes a point of each row of a table.
func Read(s *objects.Source, t *tabular.Table, o objects.Options) error {
	if len(t.Rows) > tabular.MaxCoordinates/max(1, t.Width) {
		return fmt.Errorf("%d rows of %d columns are past the limit of %d cells for points", len(t.Rows), t.Width, tabular.MaxCoordinates)
	}
	r, err := assign(s, t, o)
	if err != nil {
		return err
	}
	// Where rows have names, one without even a name is spacing, unless missing values are expected.
	if !o.SkipEmptyRows && (r.names < 0 || o.DropMissing) {
		if err := t.RestoreEmptyRows(o.DropMissing); err != nil {
			return err
		}
	}
	if len(t.Rows) > spec.MaxPoints {
		return tabular.ErrTooManyRows
	}
	if r.names >= 0 && s.Names == nil {
		s.Names = slices.Collect(t.Cells(r.names))
	}
	s.KeepAll(len(t.Rows))
	columns := slices.Clone(r.Coordinates)
	if r.Penalty >= 0 {
		columns = append(columns, r.Penalty)
	}
	values, missing, err := ReadColumns(s, t, columns, r, o)
	if err != nil {
		return err
	}
	if r.Penalty >= 0 {
		s.Penalties = values[len(values)-1]
	}
	if err := s.Drop(missing); err != nil {
		return err
	}
	s.Penalties = objects.Pick(s.Penalties, s.Kept)
	s.Coordinates = make([][]decimal.Number, len(r.Coordinates))
	for i, column := range r.Coordinates {
		s.Coordinates[i] = objects.Pick(values[i], s.Kept)
		s.Columns = append(s.Columns, strings.Clone(t.Name(column)))
		if s.Gaps != nil {
			s.Gaps[i] = objects.Pick(s.Gaps[i], s.Kept)
		}
	}
	s.Headed = t.Header != nil
	return nil
}

// ReadColumns returns the numbers in some columns, and marks each row in which
// one is missing, if the options allow that. Only the penalty may be infinite.
func ReadColumns(s *objects.Source, t *tabular.Table, columns []int, roles Roles, o objects.Options) (values [][]decimal.Number, missing []bool, err error) {
	numeric := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return slices.Contains(roles.categorical, column) })
	file := field.CountMarks(t.Cells(numeric...))
	missing = make([]bool, len(t.Rows))
	marks := make([]byte, len(columns))
	values = make([][]decimal.Number, len(columns))
	if o.Distance == objects.Gower {
		s.Gaps, s.Levels = make([][]bool, len(columns)), make([][]string, len(columns))
	}
	for i, column := range columns {
		if s.Gaps != nil {
			s.Gaps[i] = make([]bool, len(t.Rows))
		}
		if slices.Contains(roles.categorical, column) {
			values[i], s.Levels[i] = readWords(s, t, column, s.Gaps[i])
			continue
		}
		if marks[i], err = field.CountMarks(t.Cells(column)).Choose(file, o.Mark, o.Delimiter); err != nil {
			return nil, nil, fmt.Errorf("column %s: %w", t.Label(column), err)
		}
		values[i] = make([]decimal.Number, len(t.Rows))
	}
	if slices.Contains(marks, ',') {
		s.Notef("numbers are read with a decimal comma")
	}
	for row, r := range t.Rows {
		for i, column := range columns {
			if marks[i] == 0 { // it holds words
				missing[row] = missing[row] || o.DropMissing && s.Gaps[i][row]
				continue
			}
			values[i][row], err = field.Number(r.Cell(column), marks[i])
			switch {
			case err == nil:
			case errors.Is(err, field.ErrMissing) && o.DropMissing:
				missing[row] = true
			case errors.Is(err, field.ErrMissing) && s.Gaps != nil && column != roles.Penalty:
				s.Gaps[i][row] = true
			case errors.Is(err, field.ErrMissing) && column != roles.Penalty:
				return nil, nil, fmt.Errorf("%w, and `distance=gower` keeps them", field.Error(t.Place(row, column), r.Cell(column), err))
			case column == roles.Penalty && field.IsPlusInfinity(r.Cell(column)):
				values[i][row] = decimal.Infinity
			default:
				return nil, nil, field.Error(t.Place(row, column), r.Cell(column), err)
			}
		}
	}
	return values, missing, nil
}
