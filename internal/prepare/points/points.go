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
	var r Roles
	var err error
	if o.Bare {
		s.Suited, r, err = suit(t, o)
		o.Distance = s.Suited
	} else {
		r, err = assign(t, o)
	}
	if err == nil && o.Distance == objects.Haversine {
		err = r.keepPlaces(s, t, o)
	}
	if err != nil {
		return err
	}
	r.note(s, t, o)
	// Where rows have names, one without even a name is spacing, unless missing values are expected.
	if !o.SkipEmptyRows && (r.names < 0 || o.DropMissing || t.Typed()) {
		expected := o.Mixes() && (o.MissingPairs != nil || o.Bare && (t.Typed() || len(r.Coordinates) <= fewColumns && countGaps(t, r.Coordinates, o) > 0))
		if err := t.RestoreEmptyRows(o.DropMissing || expected); err != nil {
			return err
		}
	}
	if len(t.Rows) > spec.MaxPoints {
		return tabular.ErrTooManyRows
	}
	if r.names >= 0 && s.Names == nil {
		for name := range t.Cells(r.names) {
			s.Names = append(s.Names, strings.TrimSpace(name))
		}
	}
	s.KeepAll(len(t.Rows))
	columns := slices.Clone(r.Coordinates)
	if r.Weight >= 0 {
		columns = append(columns, r.Weight)
	}
	if r.Penalty >= 0 {
		columns = append(columns, r.Penalty)
	}
	values, missing, err := ReadColumns(s, t, columns, r, o)
	if err != nil {
		return err
	}
	if o.Distance == objects.Haversine && !o.Old {
		if err := toDegrees(s, t, r.Coordinates, values); err != nil {
			return err
		}
	}
	if r.Penalty >= 0 {
		s.Penalties = values[len(values)-1]
	}
	if r.Weight >= 0 {
		s.Rules.Masses = values[len(r.Coordinates)]
	}
	if err := s.Drop(missing); err != nil {
		return err
	}
	s.Penalties, s.Rules.Masses = objects.Pick(s.Penalties, s.Kept), objects.Pick(s.Rules.Masses, s.Kept)
	s.Coordinates = make([][]decimal.Number, len(r.Coordinates))
	for i, column := range r.Coordinates {
		s.Coordinates[i] = objects.Pick(values[i], s.Kept)
		s.Columns = append(s.Columns, r.columns[column].Name)
		if s.Gaps != nil {
			s.Gaps[i] = objects.Pick(s.Gaps[i], s.Kept)
		}
	}
	s.Headed, s.Roles, s.Used, s.Layout = t.Header != nil, r.columns, r.Coordinates, t.Layout()
	if s.Units, err = statedUnits(s, t, o); s.Units == nil && o.Bare && o.Distance != objects.Haversine {
		s.Units = guessUnits(s)
	}
	return err
}

// ReadColumns returns the numbers in some columns, and marks each row in which
// one is missing, if the options allow that. Only the penalty may be infinite.
func ReadColumns(s *objects.Source, t *tabular.Table, columns []int, roles Roles, o objects.Options) (values [][]decimal.Number, missing []bool, err error) {
	numeric := slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
		return roles.column(column).Role == objects.Category || roles.column(column).Role == objects.Ordinal
	})
	file := field.CountMarks(t.Cells(numeric...))
	readers := make([]func(string) (decimal.Number, error), len(columns))
	values, gaps, levels := make([][]decimal.Number, len(columns)), make([][]bool, len(columns)), make([][]string, len(columns))
	for i, column := range columns {
		gaps[i] = make([]bool, len(t.Rows))
		if roles.column(column).Role == objects.Category {
			exact := o.Old || t.Column(column).Type == tabular.Category || slices.Contains(roles.categorical, column)
			if values[i], levels[i], err = readWords(t, column, exact, gaps[i], o); err != nil {
				return nil, nil, err
			}
			continue
		}
		if readers[i], err = roles.reader(s, t, column, file, o); err != nil {
			return nil, nil, err
		}
		values[i] = make([]decimal.Number, len(t.Rows))
	}
	if s.Mark == ',' {
		s.Notef("numbers are read with a decimal comma")
	}
	missing = make([]bool, len(t.Rows))
	for row, r := range t.Rows {
		for i, column := range columns {
			if err = nil; readers[i] != nil {
				values[i][row], err = readers[i](r.Cell(column))
			}
			switch gaps[i][row] = gaps[i][row] || errors.Is(err, field.ErrMissing); {
			case gaps[i][row] && o.DropMissing:
				missing[row] = true
			case err == nil, gaps[i][row] && o.Mixes() && !roles.prices(column):
			case gaps[i][row] && !roles.prices(column):
				return nil, nil, fmt.Errorf("%w, and `distance=gower` keeps them", field.Error(t.Place(row, column), r.Cell(column), err))
			case column == roles.Penalty && field.IsPlusInfinity(r.Cell(column)):
				values[i][row] = decimal.Infinity
			default:
				return nil, nil, field.Error(t.Place(row, column), r.Cell(column), err)
			}
		}
	}
	for i, column := range columns {
		if c := roles.column(column); c.Role == objects.Measure && c.Vector == "" && t.Format != tabular.JSON && !o.Old {
			if err := checkPlaceholders(t, column, values[i], gaps[i], o); err != nil {
				return nil, nil, err
			}
		}
	}
	if o.Mixes() {
		s.Gaps, s.Levels = gaps, levels
	}
	return values, missing, nil
}

// reader returns what makes numbers of a column's cells.
func (r Roles) reader(s *objects.Source, t *tabular.Table, column int, file field.Marks, o objects.Options) (_ func(string) (decimal.Number, error), err error) {
	c := r.column(column)
	if c.Role == objects.Ordinal {
		r.columns[column].Levels, err = r.levelsOf(t, column, o)
		return ranker(t, column, r.columns[column].Levels, o), err
	}
	own := field.CountMarks(t.Cells(column))
	mark, err := own.Choose(file, o.Mark, o.Delimiter)
	if err == nil && mark == '.' && o.Mark == 0 && !o.Old {
		err = own.CheckThousands(t.Cells(column))
	}
	if err != nil {
		return nil, fmt.Errorf("column %s: %w", t.Label(column), err)
	}
	if mark == ',' {
		s.Mark = mark
	}
	return func(cell string) (decimal.Number, error) {
		switch {
		case o.Missing.Has(cell):
			return decimal.Number{}, field.ErrMissing
		case c.Type == tabular.Date && !o.Old:
			return field.Seconds(cell)
		}
		return field.Number(cell, mark)
	}, nil
}
