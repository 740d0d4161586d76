package spec

import (
	"fmt"
	"slices"
	"sync/atomic"
)

// Weights holds the symmetric weights of n objects. Make one
// with [Matrix], [Tabulate], [Points] or [Formula].
type Weights struct {
	n      int
	total  int64 // at least the sum of absolute values
	signed bool
	floor  atomic.Pointer[int64] // the sum of the negative weights, once summed

	// One of these four is set, unless n is 0.
	cells   []int64
	points  *pointSet
	formula func(i, j int) int64
	base    *Weights // before the radius and the masses

	radius int64
	masses []int64
}

// tabulatedObjects is the size up to which a formula's values are stored.
const tabulatedObjects = 2048

// Matrix copies a square, symmetric matrix with a zero diagonal.
func Matrix(rows [][]int64) (*Weights, error) {
	n := len(rows)
	if n > MaxMatrixObjects {
		return nil, fmt.Errorf("a matrix of %d objects is past the %w of %d", n, ErrLimit, MaxMatrixObjects)
	}
	for i, row := range rows {
		if len(row) != n {
			return nil, fmt.Errorf("row %d has %d weights, but there are %d rows", i, len(row), n)
		}
		if row[i] != 0 {
			return nil, fmt.Errorf("weight (%d,%d) is %d, but the diagonal must be 0", i, i, row[i])
		}
		for j := range i {
			if row[j] != rows[j][i] {
				return nil, fmt.Errorf("weight (%d,%d) is %d, but (%d,%d) is %d", j, i, rows[j][i], i, j, row[j])
			}
		}
	}
	return Tabulate(n, func(i, j int) int64 { return rows[i][j] })
}

// Formula takes the weights from a function, which is only called with i < j.
// It must be pure and safe for concurrent use. Formula itself calls it once for
// each pair, in turn. Large instances then call it on demand, and hold no matrix.
func Formula(n int, weight func(i, j int) int64) (*Weights, error) {
	if n < 0 || n > MaxObjects {
		return nil, fmt.Errorf("%d objects is outside the %ws of 0 to %d", n, ErrLimit, MaxObjects)
	}
	if n <= tabulatedObjects {
		return Tabulate(n, weight)
	}
	total, signed, err := sumPairs(n, weight)
	if err != nil {
		return nil, err
	}
	return &Weights{n: n, total: total, signed: signed, formula: weight}, nil
}

// Tabulate stores the values of a function, which it calls once for each i < j,
// row by row. Unlike [Matrix], it needs no second copy of the weights.
func Tabulate(n int, weight func(i, j int) int64) (*Weights, error) {
	if n < 0 || n > MaxMatrixObjects {
		return nil, fmt.Errorf("a matrix of %d objects is past the %w of %d", n, ErrLimit, MaxMatrixObjects)
	}
	cells := make([]int64, n*n)
	total, signed, err := sumPairs(n, func(i, j int) int64 {
		cells[i*n+j] = weight(i, j)
		cells[j*n+i] = cells[i*n+j]
		return cells[i*n+j]
	})
	if err != nil {
		return nil, err
	}
	return &Weights{n: n, total: total, signed: signed, cells: cells}, nil
}

func sumPairs(n int, weight func(i, j int) int64) (total int64, signed bool, err error) {
	for i := range n {
		for j := i + 1; j < n; j++ {
			w := weight(i, j)
			if w > MaxTotal-total || w < total-MaxTotal {
				return 0, false, ErrOverflow
			}
			total, signed = total+max(w, -w), signed || w < 0
		}
	}
	return total, signed, nil
}

// N returns the number of objects.
func (w *Weights) N() int { return w.n }

// Total returns an upper bound on the sum of the absolute weights of all pairs. It
// is that sum exactly, except for points.
func (w *Weights) Total() int64 { return w.total }

// At returns the weight of the pair i, j, which is 0 when i equals j.
func (w *Weights) At(i, j int) int64 {
	switch {
	case w.cells != nil:
		return w.cells[i*w.n+j]
	case w.points != nil:
		return w.points.between(i, j)
	case w.base != nil:
		return w.adjust(i, j, w.base.At(i, j))
	case i == j:
		return 0
	default:
		return w.formula(min(i, j), max(i, j))
	}
}

// Span sets dst[t] to the weight of the pair i, from+t, for each index t of
// dst. It is faster than calling [Weights.At] for each.
func (w *Weights) Span(i, from int, dst []int64) {
	switch {
	case w.cells != nil:
		copy(dst, w.cells[i*w.n : (i+1)*w.n][from:from+len(dst)])
	case w.points != nil:
		w.points.span(i, from, dst)
	case w.base != nil:
		w.base.Span(i, from, dst)
		for t, weight := range dst {
			dst[t] = w.adjust(i, from+t, weight)
		}
	default:
		for t := range dst {
			dst[t] = w.At(i, from+t)
		}
	}
}

// Select returns the weights among the listed objects, in the order listed.
func (w *Weights) Select(objects []int) (*Weights, error) {
	for _, i := range objects {
		if i < 0 || i >= w.n {
			return nil, fmt.Errorf("object %d is not among the %d objects", i, w.n)
		}
	}
	if w.points == nil {
		objects = slices.Clone(objects)
		return Formula(len(objects), func(i, j int) int64 { return w.At(objects[i], objects[j]) })
	}
	coordinates := make([][]int64, len(objects))
	for t, i := range objects {
		coordinates[t] = w.points.at(i)
	}
	return Points(coordinates, w.points.distance, w.points.constants...)
}
