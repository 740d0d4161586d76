// Package json reads instances and labels in JSON.
package json

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/strictjson"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// jsonPattern looks past comments, so that they are refused as faulty JSON
// rather than taken for the title of a table.
var jsonPattern = regexp.MustCompile(`^\s*((//|#|/\*).*\n\s*)*(\{|\[\s*[\[\]{])`)

// Detect spots an object, or an array of arrays.
func Detect(content string) bool {
	return jsonPattern.MatchString(content[:min(len(content), 1<<16)])
}

// instanceFile is the text of an instance in JSON. Absent parts are nil.
type instanceFile struct {
	*strictjson.Scanner
	weights, points    []tabular.Strip
	penalty, penalties []string
	cells              int
}

// Read reads an instance, whose keys may be in any letter case.
func Read(content string) (*tabular.Table, error) {
	t, f := &tabular.Table{Format: tabular.JSON, Mark: '.'}, instanceFile{Scanner: strictjson.NewScanner(content)}
	if f.Peek() == '[' {
		return nil, errors.New(`an instance in JSON is an object: write {"points": [...]} or {"weights": [...]}`)
	}
	if err := f.Object(func(key string) error { return f.read(key, t) }); err != nil {
		return nil, err
	}
	if err := f.End(); err != nil {
		return nil, err
	}
	return t, f.fill(t)
}

func (f *instanceFile) fill(t *tabular.Table) (err error) {
	n := len(f.weights) + len(f.points)
	switch {
	case (f.weights == nil) == (f.points == nil):
		return errors.New(`an instance needs either "weights" or "points"`)
	case t.Names != nil && len(t.Names) != n:
		return fmt.Errorf("there are %d names for %d objects", len(t.Names), n)
	case len(t.Rules.Masses) != 0 && len(t.Rules.Masses) != n:
		return fmt.Errorf("there are %d masses for %d objects", len(t.Rules.Masses), n)
	case f.weights != nil && t.Distance != "":
		return errors.New(`"distance" needs "points", but the file has "weights"`)
	case f.weights != nil:
		t.Matrix = &tabular.Matrix{Shape: tabular.Square, Rows: f.weights, Names: t.Names}
	}
	for row, cells := range f.weights {
		if cells.Len() != n {
			return fmt.Errorf(`row %d of "weights" has %d values, but there are %d rows`, row+1, cells.Len(), n)
		}
	}
	for row, cells := range f.points {
		if t.Width = f.points[0].Len(); cells.Len() != t.Width {
			return fmt.Errorf("point %d has %d coordinates, but point 1 has %d", row+1, cells.Len(), t.Width)
		}
		t.Rows = append(t.Rows, tabular.Row{Cells: cells})
	}
	t.Columns = slices.Repeat([]tabular.Column{{Type: tabular.Number}}, t.Width)
	t.Penalties, err = f.readPenalties(n)
	return err
}

func (f *instanceFile) read(key string, t *tabular.Table) (err error) {
	var text string
	switch strings.ToLower(key) {
	case "k":
		if text, err = f.Scalar(); err != nil {
			return err
		}
		if strings.EqualFold(text, "any") {
			t.K = tabular.AnyK
			return nil
		}
		k, whole := field.Integer(text)
		if t.K = int(k); !whole || k < 1 || k > math.MaxInt {
			return f.Errorf(`"k" is %s, but must be a whole number from 1, or "any"`, field.Quote(text))
		}
	case "weights":
		f.weights, err = f.rows(spec.MaxMatrixObjects, spec.MaxMatrixObjects)
	case "points":
		f.points, err = f.rows(spec.MaxPoints, tabular.MaxColumns)
	case "penalties":
		f.penalties, err = scalars(f.Scanner, spec.MaxPoints)
	case "penalty":
		text, err = f.Scalar()
		f.penalty = []string{text}
	case "names":
		t.Names, err = scalars(f.Scanner, spec.MaxPoints)
		t.Names = tabular.Pack(t.Names).Unpack() // a copy, which lets go of the file
	case "distance":
		text, err = f.Text()
		t.Distance = spec.Distance(strings.ToLower(strings.TrimSpace(text)))
	default:
		return f.readRule(strings.ToLower(key), &t.Rules)
	}
	return err
}

// scalars reads an array of up to limit numbers or strings. It is never nil.
func scalars(s *strictjson.Scanner, limit int) ([]string, error) {
	return scalarsInto([]string{}, s, limit)
}

// scalarsInto reuses the memory of a buffer.
func scalarsInto(buffer []string, s *strictjson.Scanner, limit int) ([]string, error) {
	count := s.Count()
	if count > limit {
		return nil, s.Errorf("an array of %d values is past the limit of %d", count, limit)
	}
	values := slices.Grow(buffer[:0], count)
	err := s.Array(func() error {
		value, err := s.Scalar()
		values = append(values, value)
		return err
	})
	return values, err
}

// rows reads an array of arrays. A bare number stands for a row of one.
func (f *instanceFile) rows(maxRows, maxWidth int) ([]tabular.Strip, error) {
	if count := f.Count(); count > maxRows {
		return nil, f.Errorf("%d rows are past the limit of %d", count, maxRows)
	}
	rows, row := []tabular.Strip{}, []string{}
	err := f.Array(func() (err error) {
		if f.Peek() == '[' {
			row, err = scalarsInto(row, f.Scanner, maxWidth)
		} else {
			row = append(row[:0], "")
			row[0], err = f.Scalar()
		}
		if f.cells += len(row); f.cells > tabular.MaxCells {
			return f.Errorf("the file is past the limit of %d cells", tabular.MaxCells)
		}
		rows = append(rows, tabular.Pack(row))
		return err
	})
	return rows, err
}

func (f *instanceFile) readPenalties(n int) ([]decimal.Number, error) {
	switch {
	case f.penalty != nil && f.penalties != nil:
		return nil, errors.New(`an instance has "penalty" or "penalties", but not both`)
	case f.penalty != nil:
		penalty, err := field.Penalty(f.penalty[0])
		return slices.Repeat([]decimal.Number{penalty}, n), err
	case f.penalties == nil:
		return nil, nil
	case len(f.penalties) != n:
		return nil, fmt.Errorf("there are %d penalties for %d objects", len(f.penalties), n)
	}
	penalties := make([]decimal.Number, n)
	for row, text := range f.penalties {
		var err error
		if penalties[row], err = field.Penalty(text); err != nil {
			return nil, fmt.Errorf("row %d: %w", row+1, err)
		}
	}
	return penalties, nil
}

// ReadLabels reads an array, or the "labels" of an object with any other keys.
func ReadLabels(content string) (_ *tabular.Table, err error) {
	var cells []string
	s := strictjson.NewScanner(content)
	if s.Peek() == '[' {
		// NumPy prints an array without commas.
		if inner, closed := strings.CutSuffix(strings.TrimSpace(content)[1:], "]"); closed && !strings.ContainsAny(inner, `,"`) && len(inner) < 16*spec.MaxPoints {
			return tabular.AsColumn(strings.Fields(inner)), nil
		}
		cells, err = scalars(s, spec.MaxPoints)
	} else {
		err = s.Object(func(key string) (err error) {
			if !strings.EqualFold(key, "labels") {
				return s.Skip()
			}
			cells, err = scalars(s, spec.MaxPoints)
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	if cells == nil {
		return nil, errors.New(`the JSON has no "labels"`)
	}
	return tabular.AsColumn(cells), s.End()
}
