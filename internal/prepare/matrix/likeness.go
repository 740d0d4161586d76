package matrix

import (
	"math"
	"slices"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Scores of likeness.
const (
	suspicious = 1 // from here on, a table is not taken for points
	convincing = 2 // a zero diagonal and symmetry
)

// traits are shares, from 0 to 1, in the top left corner of a matrix.
type traits struct {
	zeros    float64 // of the diagonal, the cells that are about 0 or missing
	numbers  float64 // of the other cells, the numbers
	mirrored float64 // of those above 0, the ones about equal to their mirror image
}

func traitsOf(m *tabular.Matrix) traits {
	const corner = 40
	n := min(len(m.Rows), corner)
	var zeros, cells, numbers, pairs, mirrored float64
	var sizes []float64
	for row := range n {
		for column := range n {
			if cell, listed := m.Cell(row, column); listed && row != column {
				sizes = append(sizes, math.Abs(field.Roughly(cell)))
			}
		}
	}
	tiny := diagonalNoise * median(sizes)
	for row := range n {
		for column := range n {
			cell, listed := m.Cell(row, column)
			switch size := math.Abs(field.Roughly(cell)); {
			case !listed:
			case row == column && m.FreeDiagonal:
				first, _ := m.Cell(0, 0)
				zeros += one(cell == first || size > 0 && math.Abs(field.Roughly(cell)-field.Roughly(first)) < size*noise)
			case row == column:
				zeros += one(!field.IsWord(cell) && (size < 1e-6 || size < min(1, tiny)))
			default:
				cells, numbers = cells+1, numbers+one(field.IsNumber(cell))
				if back, listed := m.Cell(column, row); listed && size > 0 {
					pairs, mirrored = pairs+1, mirrored+one(math.Abs(field.Roughly(cell)-field.Roughly(back)) <= size/1000)
				}
			}
		}
	}
	return traits{zeros: zeros / float64(n), numbers: numbers / max(1, cells), mirrored: mirrored / max(1, pairs)}
}

// median sorts the values, and returns 0 if there are none.
func median(values []float64) float64 {
	if slices.Sort(values); len(values) == 0 {
		return 0
	}
	return values[(len(values)-1)/2]
}

func one(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// likeness scores how much a layout looks like distances. Among layouts with
// the same evidence, the one with fewer gaps scores higher.
func (l *layout) likeness() float64 {
	n, t := len(l.Rows), traitsOf(l.Matrix)
	if n < 2 || t.numbers < 0.5 || t.zeros < 1 && l.startsWithColumnNumbers() {
		return 0
	}
	score := t.numbers/8 + one(l.namedBothWays)
	switch {
	case l.Shape == tabular.Square && t.zeros > 0.7 && t.mirrored > 0.6:
		return score + convincing
	case n == 2:
		// So small a table has these traits by chance.
	case l.Shape == tabular.Square && (t.zeros == 1 || t.mirrored > 0.6):
		return score + suspicious
	case l.Shape != tabular.Square && l.Diagonal && t.zeros == 1 && !field.IsMissing(l.Rows[0].At(0)):
		// A triangle with a blank diagonal is scored as one without it, below.
		return score + 1.75
	case !l.Diagonal && t.numbers == 1 && (n > 3 || l.Lines[0] > 0 && l.Lines[2] > 0):
		// Two ragged rows are too few to tell a triangle from a missing value.
		return score + 1.25
	}
	return score
}

// startsWithColumnNumbers spots a first row such as ",0,1". It is the header that
// pandas writes, and its row numbers mirror it whatever the table holds.
func (l *layout) startsWithColumnNumbers() bool {
	first := make([]string, len(l.Rows))
	for column := range first {
		first[column], _ = l.Cell(0, column)
	}
	return l.Shape == tabular.Square && l.Names == nil && first[0] == "" && tabular.AsColumn(first[1:]).CountsRows(0)
}
