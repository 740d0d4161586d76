package tabular

import (
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/spec"
)

// MirrorHalf completes a square matrix if one whole side of its diagonal is empty.
func (m *Matrix) MirrorHalf() {
	var lower, upper bool
	for i := range m.Rows {
		for j := range i {
			below, _ := m.Cell(i, j)
			above, _ := m.Cell(j, i)
			if lower, upper = lower || below != "", upper || above != ""; lower && upper {
				return
			}
		}
	}
	m.mirrored = true
}

// IsFiller reports whether a cell can fill the half that a triangle leaves out.
func IsFiller(cell string, zeros bool) bool {
	x, err := field.Number(cell, '.')
	return errors.Is(err, field.ErrMissing) || zeros && err == nil && x.IsZero()
}

// Shape says which cells of a matrix a file lists, row by row.
type Shape struct{ Lower, Diagonal, Upper bool }

// The shapes.
var (
	Square        = Shape{Lower: true, Diagonal: true, Upper: true}
	LowerDiagonal = Shape{Lower: true, Diagonal: true}
	UpperDiagonal = Shape{Upper: true, Diagonal: true}
	LowerOnly     = Shape{Lower: true}
	UpperOnly     = Shape{Upper: true}
	Shapes        = []Shape{Square, LowerDiagonal, UpperDiagonal, LowerOnly, UpperOnly}
)

// Span returns the first column that a row lists, and how many it lists.
func (s Shape) Span(row, n int) (from, count int) {
	from, to := row+1, row
	if s.Diagonal {
		from, to = row, row+1
	}
	if s.Lower {
		from = 0
	}
	if s.Upper {
		to = n
	}
	return from, to - from
}

func (s Shape) String() string {
	switch {
	case s == Square:
		return "square matrix"
	case s.Lower:
		return "lower triangle"
	}
	return "upper triangle"
}

// Matrix is the text of a distance matrix.
type Matrix struct {
	Shape
	Rows  []Strip  // the cells that the shape lists
	Lines []int    // where each row starts, if known
	Names []string // nil if there are none
	// Columns is nil, unless the rows of a square hold other cells too. It then
	// gives the place of each column.
	Columns  []int
	mirrored bool // an empty cell stands for its mirror image
	// FreeDiagonal lets the diagonal hold one value of any kind in place of 0.
	FreeDiagonal bool
}

// Cut makes a matrix of n objects from its cells, given end to end.
func (s Shape) Cut(cells []string, n int) *Matrix {
	m := &Matrix{Shape: s, Rows: make([]Strip, n)}
	for row := range n {
		_, count := s.Span(row, n)
		m.Rows[row], cells = Pack(cells[:count]), cells[count:]
	}
	return m
}

// Blank empties the cells that pass a test.
func (m *Matrix) Blank(test func(string) bool) {
	m.Rows = slices.Clone(m.Rows)
	for row, strip := range m.Rows {
		if strip.Has(test) {
			cells := strip.Unpack()
			for i, cell := range cells {
				if test(cell) {
					cells[i] = ""
				}
			}
			m.Rows[row] = Pack(cells)
		}
	}
}

// Cell returns the text at a place, and whether the shape lists that place.
func (m *Matrix) Cell(row, column int) (string, bool) {
	if m.Columns != nil {
		cell := m.Rows[row].At(m.Columns[column])
		if cell == "" && m.mirrored {
			cell = m.Rows[column].At(m.Columns[row])
		}
		return cell, true
	}
	from, count := m.Span(row, len(m.Rows))
	return m.Rows[row].At(max(0, column-from)), from <= column && column < from+count
}

// Cells yields the cells that the shape lists.
func (m *Matrix) Cells(yield func(string) bool) {
	for row := range m.Rows {
		from, count := m.Span(row, len(m.Rows))
		for column := from; column < from+count; column++ {
			if cell, _ := m.Cell(row, column); !yield(cell) {
				return
			}
		}
	}
}

// Place names a cell for a message.
func (m *Matrix) Place(row, column int) string {
	place := fmt.Sprintf("row %d, column %d", row+1, column+1)
	if m.Names != nil {
		place += fmt.Sprintf(" (%s to %s)", field.Quote(m.Names[row]), field.Quote(m.Names[column]))
	}
	if row < len(m.Lines) && m.Lines[row] > 0 {
		place = fmt.Sprintf("line %d, %s", m.Lines[row], place)
	}
	return place
}

// CheckMatrixSize refuses a matrix of too many objects.
func CheckMatrixSize(n int64) error {
	if n > spec.MaxMatrixObjects {
		return fmt.Errorf("a matrix of %d objects is past the limit of %d", n, spec.MaxMatrixObjects)
	}
	return nil
}
