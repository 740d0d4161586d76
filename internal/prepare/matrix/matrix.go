package matrix

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

const (
	// noise is the share of a distance that counts as floating-point error.
	noise = 1e-6
	// diagonalNoise is its square root: a distance that is computed from dot
	// products has the error of its square, which shows where it should be 0.
	diagonalNoise = 1e-3
)

// Read checks a matrix and keeps one triangle of it.
func Read(s *objects.Source, m *tabular.Matrix, o objects.Options) error {
	if err := tabular.CheckMatrixSize(int64(len(m.Rows))); err != nil {
		return err
	}
	if o.Missing != nil {
		m.Blank(o.Missing.Has)
	}
	counts := field.CountMarks(m.Cells)
	mark, err := counts.Choose(counts, o.Mark, o.Delimiter)
	if err != nil {
		return err
	}
	if mark == ',' {
		s.Notef("numbers are read with a decimal comma")
	}
	s.Names = slices.Clone(m.Names)
	s.KeepAll(len(m.Rows))
	m.FreeDiagonal = o.Similarity || o.IgnoreDiagonal
	r := matrixReader{Matrix: m, mark: mark, standIn: o.MissingPairs, signed: o.Signed}
	// Faulty values come first, so that NaN is never reported as asymmetry.
	incomplete, err := r.survey(o.DropMissing)
	if err != nil {
		return err
	}
	if err := s.Drop(incomplete); err != nil {
		return err
	}
	if o.Similarity {
		if s.Top, err = r.findTop(s.Kept); err != nil {
			return err
		}
		r.top = &s.Top
	}
	s.Penalties = objects.Pick(s.Penalties, s.Kept)
	memory.Release(len(m.Rows) * len(m.Rows))
	s.Triangle = make([][]decimal.Number, len(s.Kept))
	for i, row := range s.Kept {
		if err := r.checkDiagonal(row); err != nil {
			return err
		}
		s.Triangle[i] = make([]decimal.Number, i)
		for j, column := range s.Kept[:i] {
			if s.Triangle[i][j], err = r.distance(row, column); err != nil {
				return err
			}
		}
	}
	if r.filled > 0 {
		s.Notef("%d of the %d pairs have no value, and get the distance of `missing_pairs`", r.filled, len(s.Kept)*(len(s.Kept)-1)/2)
	}
	if r.evened > 0 {
		s.Notef("the matrix is symmetric only to one part in a million: of each of %d unequal pairs, the value with fewer digits, or else the smaller, is used", r.evened)
	}
	if r.zeroed > 0 {
		s.Notef("%d values on the diagonal or below zero are floating-point noise beside the median distance, and are read as 0", r.zeroed)
	}
	return nil
}

type matrixReader struct {
	*tabular.Matrix
	signed bool
	mark   byte
	median float64 // of a sample of the positive values
	// standIn is the distance of a pair that has no value, if there may be such.
	standIn *decimal.Number
	// top is the diagonal's value, if the cells are similarities.
	top                    *decimal.Number
	evened, zeroed, filled int
}

// survey checks that every cell is a number. If values may be missing, it
// marks objects to drop so that none is.
func (r *matrixReader) survey(dropMissing bool) ([]bool, error) {
	n := len(r.Rows)
	gaps := make([][]int32, n)
	var sample []float64
	blankDiagonal := true
	for row := range n {
		cell, _ := r.Cell(row, row)
		blankDiagonal = blankDiagonal && (cell == "" || cell == "-")
	}
	for row := range n {
		from, count := r.Span(row, n)
		for column := from; column < from+count; column++ {
			cell, _ := r.Cell(row, column)
			x, err := field.Number(cell, r.mark)
			switch missing := errors.Is(err, field.ErrMissing); {
			case row == column && (blankDiagonal || r.FreeDiagonal), missing && r.standIn != nil:
			case missing && dropMissing:
				gaps[row], gaps[column] = append(gaps[row], int32(column)), append(gaps[column], int32(row))
			case missing && row != column:
				return nil, fmt.Errorf("%w, and `missing_pairs` gives such pairs a distance", field.Error(r.Place(row, column), cell, err))
			case err != nil && row == column:
				return nil, fmt.Errorf("%w; `ignore_diagonal` passes over the diagonal", field.Error(r.Place(row, column), cell, err))
			case err != nil:
				return nil, field.Error(r.Place(row, column), cell, err)
			case row != column && (row+column)%(1+n/100) == 0 && x.Float() > 0:
				sample = append(sample, x.Float())
			}
		}
	}
	r.median = median(sample)
	return coverGaps(gaps), nil
}

// coverGaps marks the object with the most missing values, until none is left.
func coverGaps(gaps [][]int32) []bool {
	marked, counts := make([]bool, len(gaps)), make([]int, len(gaps))
	for i := range gaps {
		counts[i] = len(gaps[i])
	}
	for len(counts) > 0 && slices.Max(counts) > 0 {
		worst := slices.Index(counts, slices.Max(counts))
		marked[worst], counts[worst] = true, 0
		for _, other := range gaps[worst] {
			counts[other]--
		}
	}
	return marked
}

// isNoise reports whether a and b differ by floating-point error alone. Whole
// numbers are taken at their word.
func (r *matrixReader) isNoise(a, b decimal.Number) bool {
	x, y := a.Float(), b.Float()
	return max(a.Places(), b.Places()) > 0 && math.Abs(x-y) <= noise*max(x, y, r.median)
}

func (r *matrixReader) checkDiagonal(row int) error {
	cell, listed := r.Cell(row, row)
	x, _ := field.Number(cell, r.mark)
	if !listed || x.IsZero() || r.FreeDiagonal {
		return nil
	}
	if x.Places() <= 0 || math.Abs(x.Float()) > diagonalNoise*r.median {
		return fmt.Errorf("%s: the diagonal must be 0, but is %.40s; `similarity` reads similarities, and `ignore_diagonal` passes over a placeholder", r.Place(row, row), cell)
	}
	r.zeroed++
	return nil
}

// value returns a cell that the survey has passed.
func (r *matrixReader) value(row, column int) (decimal.Number, error) {
	cell, _ := r.Cell(row, column)
	x, _ := field.Number(cell, r.mark)
	if r.top != nil {
		return r.belowTop(row, column, x)
	}
	if !x.Negative() || r.signed {
		return x, nil
	}
	if !r.isNoise(x, decimal.Number{}) {
		return x, fmt.Errorf("%s: the distance %.40s is negative; `signed` allows that", r.Place(row, column), cell)
	}
	r.zeroed++
	return decimal.Number{}, nil
}

// distance returns the one distance between two objects, for row > column.
func (r *matrixReader) distance(row, column int) (decimal.Number, error) {
	lower, upper := r.Lower, r.Upper
	if r.standIn != nil {
		there, _ := r.Cell(row, column)
		back, _ := r.Cell(column, row)
		if lower, upper = lower && !field.IsMissing(there), upper && !field.IsMissing(back); !lower && !upper {
			r.filled++
			return *r.standIn, nil
		}
	}
	if !lower {
		return r.value(column, row)
	}
	below, err := r.value(row, column)
	if err != nil || !upper {
		return below, err
	}
	above, err := r.value(column, row)
	if err != nil || above == below {
		return above, err
	}
	if !r.isNoise(above, below) {
		there, _ := r.Cell(column, row)
		back, _ := r.Cell(row, column)
		return above, fmt.Errorf("the matrix is not symmetric: %s is %.40s, but %s is %.40s", r.Place(column, row), there, r.Place(row, column), back)
	}
	r.evened++
	if below.Places() < above.Places() || below.Places() == above.Places() && below.Float() < above.Float() {
		return below, nil
	}
	return above, nil
}

// findTop returns the value that the diagonal of a matrix of similarities holds
// throughout. Where floating point has blurred it, the shortest spelling wins.
func (r *matrixReader) findTop(kept []int) (top decimal.Number, err error) {
	first := -1
	for _, row := range kept {
		cell, listed := r.Cell(row, row)
		x, err := field.Number(cell, r.mark)
		switch {
		case !listed || errors.Is(err, field.ErrMissing):
		case err != nil:
			return top, field.Error(r.Place(row, row), cell, err)
		case first >= 0 && x != top && !r.isNoise(x, top):
			return top, fmt.Errorf("%s: `similarity` needs one value all along the diagonal, but this is %.40s and row %d has another; scale the matrix first, as from covariances to correlations",
				r.Place(row, row), cell, first+1)
		case first < 0 || x.Places() < top.Places():
			top, first = x, row
		}
	}
	if first < 0 {
		return top, errors.New("`similarity` subtracts each value from that on the diagonal, but the file gives none: add the similarity of an object to itself")
	}
	return top, nil
}

// belowTop turns the similarity at a place into a distance.
func (r *matrixReader) belowTop(row, column int, similarity decimal.Number) (decimal.Number, error) {
	cell, _ := r.Cell(row, column)
	distance, err := r.top.Minus(similarity)
	switch {
	case err != nil:
		return distance, field.Error(r.Place(row, column), cell, err)
	case !distance.Negative():
		return distance, nil
	case !r.isNoise(similarity, *r.top):
		return distance, fmt.Errorf("%s: %.40s is above the diagonal, which must be the greatest value for `similarity`", r.Place(row, column), cell)
	}
	r.zeroed++
	return decimal.Number{}, nil
}
