package table

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/spec"
)

const (
	// noise is the share of a distance that counts as floating-point error.
	noise = 1e-6
	// diagonalNoise is its square root: a distance that is computed from dot
	// products has the error of its square, which shows where it should be 0.
	diagonalNoise = 1e-3
)

// shape says which cells of a matrix a file lists, row by row.
type shape struct{ lower, diagonal, upper bool }

var (
	square        = shape{lower: true, diagonal: true, upper: true}
	lowerDiagonal = shape{lower: true, diagonal: true}
	upperDiagonal = shape{upper: true, diagonal: true}
	lowerOnly     = shape{lower: true}
	upperOnly     = shape{upper: true}
	shapes        = []shape{square, lowerDiagonal, upperDiagonal, lowerOnly, upperOnly}
)

// span returns the first column that a row lists, and how many it lists.
func (s shape) span(row, n int) (from, count int) {
	from, to := row+1, row
	if s.diagonal {
		from, to = row, row+1
	}
	if s.lower {
		from = 0
	}
	if s.upper {
		to = n
	}
	return from, to - from
}

func (s shape) String() string {
	switch {
	case s == square:
		return "square matrix"
	case s.lower:
		return "lower triangle"
	}
	return "upper triangle"
}

// matrix is the text of a distance matrix.
type matrix struct {
	shape
	rows  []strip  // the cells that the shape lists
	lines []int    // where each row starts, if known
	names []string // nil if there are none
	// columns is nil, unless the rows of a square hold other cells too. It then
	// gives the place of each column.
	columns  []int
	mirrored bool // an empty cell stands for its mirror image
	// freeDiagonal lets the diagonal hold one value of any kind in place of 0.
	freeDiagonal bool
}

// cut makes a matrix of n objects from its cells, given end to end.
func (s shape) cut(cells []string, n int) *matrix {
	m := &matrix{shape: s, rows: make([]strip, n)}
	for row := range n {
		_, count := s.span(row, n)
		m.rows[row], cells = pack(cells[:count]), cells[count:]
	}
	return m
}

// cell returns the text at a place, and whether the shape lists that place.
func (m *matrix) cell(row, column int) (string, bool) {
	if m.columns != nil {
		cell := m.rows[row].at(m.columns[column])
		if cell == "" && m.mirrored {
			cell = m.rows[column].at(m.columns[row])
		}
		return cell, true
	}
	from, count := m.span(row, len(m.rows))
	return m.rows[row].at(max(0, column-from)), from <= column && column < from+count
}

func (m *matrix) cells(yield func(string) bool) {
	for row := range m.rows {
		from, count := m.span(row, len(m.rows))
		for column := from; column < from+count; column++ {
			if cell, _ := m.cell(row, column); !yield(cell) {
				return
			}
		}
	}
}

func (m *matrix) place(row, column int) string {
	place := fmt.Sprintf("row %d, column %d", row+1, column+1)
	if m.names != nil {
		place += fmt.Sprintf(" (%s to %s)", quote(m.names[row]), quote(m.names[column]))
	}
	if row < len(m.lines) && m.lines[row] > 0 {
		place = fmt.Sprintf("line %d, %s", m.lines[row], place)
	}
	return place
}

func checkMatrixSize(n int64) error {
	if n > spec.MaxMatrixObjects {
		return fmt.Errorf("a matrix of %d objects is past the limit of %d", n, spec.MaxMatrixObjects)
	}
	return nil
}

// readMatrix checks a matrix and keeps one triangle of it.
func (s *Source) readMatrix(m *matrix, o Options) error {
	if err := checkMatrixSize(int64(len(m.rows))); err != nil {
		return err
	}
	counts := countMarks(m.cells)
	mark, err := counts.choose(counts, o)
	if err != nil {
		return err
	}
	if mark == ',' {
		s.Notef("numbers are read with a decimal comma")
	}
	s.Names = slices.Clone(m.names)
	s.keepAll(len(m.rows))
	m.freeDiagonal = o.Similarity || o.IgnoreDiagonal
	r := matrixReader{matrix: m, mark: mark, standIn: o.MissingPairs}
	// Faulty values come first, so that NaN is never reported as asymmetry.
	incomplete, err := r.survey(o.DropMissing)
	if err != nil {
		return err
	}
	if err := s.drop(incomplete); err != nil {
		return err
	}
	if o.Similarity {
		if s.Top, err = r.findTop(s.Kept); err != nil {
			return err
		}
		r.top = &s.Top
	}
	s.Penalties = pick(s.Penalties, s.Kept)
	memory.Release(len(m.rows) * len(m.rows))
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
	*matrix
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
	n := len(r.rows)
	gaps := make([][]int32, n)
	var sample []float64
	blankDiagonal := true
	for row := range n {
		cell, _ := r.cell(row, row)
		blankDiagonal = blankDiagonal && (cell == "" || cell == "-")
	}
	for row := range n {
		from, count := r.span(row, n)
		for column := from; column < from+count; column++ {
			cell, _ := r.cell(row, column)
			x, err := number(cell, r.mark)
			switch missing := errors.Is(err, errMissing); {
			case row == column && (blankDiagonal || r.freeDiagonal), missing && r.standIn != nil:
			case missing && dropMissing:
				gaps[row], gaps[column] = append(gaps[row], int32(column)), append(gaps[column], int32(row))
			case missing && row != column:
				return nil, fmt.Errorf("%w, and `missing_pairs` gives such pairs a distance", cellError(r.place(row, column), cell, err))
			case err != nil && row == column:
				return nil, fmt.Errorf("%w; `ignore_diagonal` passes over the diagonal", cellError(r.place(row, column), cell, err))
			case err != nil:
				return nil, cellError(r.place(row, column), cell, err)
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
	cell, listed := r.cell(row, row)
	x, _ := number(cell, r.mark)
	if !listed || x.IsZero() || r.freeDiagonal {
		return nil
	}
	if x.Places() <= 0 || math.Abs(x.Float()) > diagonalNoise*r.median {
		return fmt.Errorf("%s: the diagonal must be 0, but is %.40s; `similarity` reads similarities, and `ignore_diagonal` passes over a placeholder", r.place(row, row), cell)
	}
	r.zeroed++
	return nil
}

// value returns a cell that the survey has passed.
func (r *matrixReader) value(row, column int) (decimal.Number, error) {
	cell, _ := r.cell(row, column)
	x, _ := number(cell, r.mark)
	if r.top != nil {
		return r.belowTop(row, column, x)
	}
	if !x.Negative() {
		return x, nil
	}
	if !r.isNoise(x, decimal.Number{}) {
		return x, fmt.Errorf("%s: the distance %.40s is negative", r.place(row, column), cell)
	}
	r.zeroed++
	return decimal.Number{}, nil
}

// distance returns the one distance between two objects, for row > column.
func (r *matrixReader) distance(row, column int) (decimal.Number, error) {
	lower, upper := r.lower, r.upper
	if r.standIn != nil {
		there, _ := r.cell(row, column)
		back, _ := r.cell(column, row)
		if lower, upper = lower && !isMissing(there), upper && !isMissing(back); !lower && !upper {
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
		there, _ := r.cell(column, row)
		back, _ := r.cell(row, column)
		return above, fmt.Errorf("the matrix is not symmetric: %s is %.40s, but %s is %.40s", r.place(column, row), there, r.place(row, column), back)
	}
	r.evened++
	if below.Places() < above.Places() || below.Places() == above.Places() && below.Float() < above.Float() {
		return below, nil
	}
	return above, nil
}
