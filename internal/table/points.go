package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// maxCoordinates limits points × dimensions.
const maxCoordinates = 1 << 25

// readPoints makes a point of each row of a table.
func (s *Source) readPoints(t *table, o Options) error {
	if len(t.rows) > maxCoordinates/max(1, t.width) {
		return fmt.Errorf("%d rows of %d columns are past the limit of %d cells for points", len(t.rows), t.width, maxCoordinates)
	}
	r, err := s.assign(t, o)
	if err != nil {
		return err
	}
	if err := s.restoreEmptyRows(t, r.names >= 0, o); err != nil {
		return err
	}
	if len(t.rows) > spec.MaxPoints {
		return errTooManyRows
	}
	if r.names >= 0 && s.Names == nil {
		s.Names = slices.Collect(t.cells(r.names))
	}
	s.keepAll(len(t.rows))
	columns := slices.Clone(r.coordinates)
	if r.penalty >= 0 {
		columns = append(columns, r.penalty)
	}
	values, missing, err := s.readColumns(t, columns, r, o)
	if err != nil {
		return err
	}
	if r.penalty >= 0 {
		s.Penalties = values[len(values)-1]
	}
	if err := s.drop(missing); err != nil {
		return err
	}
	s.Penalties = pick(s.Penalties, s.Kept)
	s.Coordinates = make([][]decimal.Number, len(r.coordinates))
	for i, column := range r.coordinates {
		s.Coordinates[i] = pick(values[i], s.Kept)
		s.Columns = append(s.Columns, strings.Clone(t.name(column)))
		if s.Gaps != nil {
			s.Gaps[i] = pick(s.Gaps[i], s.Kept)
		}
	}
	s.Headed = t.header != nil
	return nil
}

// readColumns returns the numbers in some columns, and marks each row in which
// one is missing, if the options allow that. Only the penalty may be infinite.
func (s *Source) readColumns(t *table, columns []int, roles roles, o Options) (values [][]decimal.Number, missing []bool, err error) {
	numeric := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return slices.Contains(roles.categorical, column) })
	file := countMarks(t.cells(numeric...))
	missing = make([]bool, len(t.rows))
	marks := make([]byte, len(columns))
	values = make([][]decimal.Number, len(columns))
	if o.Distance == Gower {
		s.Gaps, s.Levels = make([][]bool, len(columns)), make([][]string, len(columns))
	}
	for i, column := range columns {
		if s.Gaps != nil {
			s.Gaps[i] = make([]bool, len(t.rows))
		}
		if slices.Contains(roles.categorical, column) {
			values[i], s.Levels[i] = s.readWords(t, column, s.Gaps[i])
			continue
		}
		if marks[i], err = countMarks(t.cells(column)).choose(file, o); err != nil {
			return nil, nil, fmt.Errorf("column %s: %w", t.label(column), err)
		}
		values[i] = make([]decimal.Number, len(t.rows))
	}
	if slices.Contains(marks, ',') {
		s.Notef("numbers are read with a decimal comma")
	}
	for row, r := range t.rows {
		for i, column := range columns {
			if marks[i] == 0 { // it holds words
				missing[row] = missing[row] || o.DropMissing && s.Gaps[i][row]
				continue
			}
			values[i][row], err = number(r.cell(column), marks[i])
			switch {
			case err == nil:
			case errors.Is(err, errMissing) && o.DropMissing:
				missing[row] = true
			case errors.Is(err, errMissing) && s.Gaps != nil && column != roles.penalty:
				s.Gaps[i][row] = true
			case errors.Is(err, errMissing) && column != roles.penalty:
				return nil, nil, fmt.Errorf("%w, and `distance=gower` keeps them", cellError(t.place(row, column), r.cell(column), err))
			case column == roles.penalty && isPlusInfinity(r.cell(column)):
				values[i][row] = decimal.Infinity
			default:
				return nil, nil, cellError(t.place(row, column), r.cell(column), err)
			}
		}
	}
	return values, missing, nil
}
