package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/strictjson"
	"github.com/minsum/minsum/spec"
)

// jsonPattern looks past comments, so that they are refused as faulty JSON
// rather than taken for the title of a table.
var jsonPattern = regexp.MustCompile(`^\s*((//|#|/\*).*\n\s*)*(\{|\[\s*[\[\]{])`)

func looksLikeJSON(content string) bool {
	return jsonPattern.MatchString(content[:min(len(content), 1<<16)])
}

// instanceFile is the text of an instance in JSON. Absent parts are nil.
type instanceFile struct {
	*strictjson.Scanner
	weights, points    []strip
	penalty, penalties []string
	names              []string
	cells              int
}

// readJSON reads an instance, whose keys may be in any letter case.
func (s *Source) readJSON(content string, o Options) error {
	f := instanceFile{Scanner: strictjson.NewScanner(content)}
	if f.Peek() == '[' {
		return errors.New(`an instance in JSON is an object: write {"points": [...]} or {"weights": [...]}`)
	}
	if err := f.Object(func(key string) error { return f.read(key, s) }); err != nil {
		return err
	}
	if err := f.End(); err != nil {
		return err
	}
	if (f.weights == nil) == (f.points == nil) {
		return errors.New(`an instance needs either "weights" or "points"`)
	}
	n := len(f.weights) + len(f.points)
	if f.names != nil && len(f.names) != n {
		return fmt.Errorf("there are %d names for %d objects", len(f.names), n)
	}
	var err error
	if s.Penalties, err = f.readPenalties(n); err != nil {
		return err
	}
	o.Mark = '.'
	if f.points != nil {
		s.Names, o.Distance = f.names, cmp.Or(o.Distance, s.Distance)
		return s.readJSONPoints(f.points, o)
	}
	for row, cells := range f.weights {
		if cells.len() != n {
			return fmt.Errorf(`row %d of "weights" has %d values, but there are %d rows`, row+1, cells.len(), n)
		}
	}
	if s.Distance != "" {
		return errors.New(`"distance" needs "points", but the file has "weights"`)
	}
	if err := o.refuseColumns("a matrix in JSON"); err != nil {
		return err
	}
	return s.readMatrix(&matrix{shape: square, rows: f.weights, names: f.names}, o)
}

func (f *instanceFile) read(key string, s *Source) (err error) {
	var text string
	switch strings.ToLower(key) {
	case "k":
		if text, err = f.Scalar(); err != nil {
			return err
		}
		k, whole := integer(text)
		if s.K = int(k); !whole || k < 1 || k > math.MaxInt {
			return f.Errorf(`"k" is %s, but must be a whole number from 1`, quote(text))
		}
	case "weights":
		f.weights, err = f.rows(spec.MaxMatrixObjects, spec.MaxMatrixObjects)
	case "points":
		f.points, err = f.rows(spec.MaxPoints, MaxColumns)
	case "penalties":
		f.penalties, err = scalars(f.Scanner, spec.MaxPoints)
	case "penalty":
		text, err = f.Scalar()
		f.penalty = []string{text}
	case "names":
		f.names, err = scalars(f.Scanner, spec.MaxPoints)
		f.names = pack(f.names).unpack() // a copy, which lets go of the file
	case "distance":
		text, err = f.Text()
		s.Distance = spec.Distance(strings.ToLower(strings.TrimSpace(text)))
	default:
		return f.Errorf("unknown key %s: an instance has k, weights or points, penalties or penalty, names and distance", quote(key))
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
func (f *instanceFile) rows(maxRows, maxWidth int) ([]strip, error) {
	if count := f.Count(); count > maxRows {
		return nil, f.Errorf("%d rows are past the limit of %d", count, maxRows)
	}
	rows, row := []strip{}, []string{}
	err := f.Array(func() (err error) {
		if f.Peek() == '[' {
			row, err = scalarsInto(row, f.Scanner, maxWidth)
		} else {
			row = append(row[:0], "")
			row[0], err = f.Scalar()
		}
		if f.cells += len(row); f.cells > maxCells {
			return f.Errorf("the file is past the limit of %d cells", maxCells)
		}
		rows = append(rows, pack(row))
		return err
	})
	return rows, err
}

func (f *instanceFile) readPenalties(n int) ([]decimal.Number, error) {
	switch {
	case f.penalty != nil && f.penalties != nil:
		return nil, errors.New(`an instance has "penalty" or "penalties", but not both`)
	case f.penalty != nil:
		penalty, err := Penalty(f.penalty[0])
		return slices.Repeat([]decimal.Number{penalty}, n), err
	case f.penalties == nil:
		return nil, nil
	case len(f.penalties) != n:
		return nil, fmt.Errorf("there are %d penalties for %d objects", len(f.penalties), n)
	}
	penalties := make([]decimal.Number, n)
	for row, text := range f.penalties {
		var err error
		if penalties[row], err = Penalty(text); err != nil {
			return nil, fmt.Errorf("row %d: %w", row+1, err)
		}
	}
	return penalties, nil
}

// Penalty reads a penalty that is written with a decimal point, or is infinite.
func Penalty(text string) (decimal.Number, error) {
	if isPlusInfinity(strings.TrimSpace(text)) {
		return decimal.Infinity, nil
	}
	penalty, err := decimal.Parse(strings.TrimSpace(text))
	if err == nil && penalty.Negative() {
		err = errors.New("is negative")
	}
	if err != nil {
		return penalty, fmt.Errorf("the penalty %s %w", quote(text), err)
	}
	return penalty, nil
}

func (s *Source) readJSONPoints(points []strip, o Options) error {
	t := &table{rows: make([]record, len(points))}
	for row, cells := range points {
		if t.width = points[0].len(); cells.len() != t.width {
			return fmt.Errorf("point %d has %d coordinates, but point 1 has %d", row+1, cells.len(), t.width)
		}
		t.rows[row].cells = cells
	}
	t.declared = make([]string, t.width)
	return s.readPoints(t, o)
}
