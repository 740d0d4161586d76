package table

import (
	"errors"
	"fmt"

	"github.com/minsum/minsum/internal/decimal"
)

// findTop returns the value that the diagonal of a matrix of similarities holds
// throughout. Where floating point has blurred it, the shortest spelling wins.
func (r *matrixReader) findTop(kept []int) (top decimal.Number, err error) {
	first := -1
	for _, row := range kept {
		cell, listed := r.cell(row, row)
		x, err := number(cell, r.mark)
		switch {
		case !listed || errors.Is(err, errMissing):
		case err != nil:
			return top, cellError(r.place(row, row), cell, err)
		case first >= 0 && x != top && !r.isNoise(x, top):
			return top, fmt.Errorf("%s: `similarity` needs one value all along the diagonal, but this is %.40s and row %d has another; scale the matrix first, as from covariances to correlations",
				r.place(row, row), cell, first+1)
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
	cell, _ := r.cell(row, column)
	distance, err := r.top.Minus(similarity)
	switch {
	case err != nil:
		return distance, cellError(r.place(row, column), cell, err)
	case !distance.Negative():
		return distance, nil
	case !r.isNoise(similarity, *r.top):
		return distance, fmt.Errorf("%s: %.40s is above the diagonal, which must be the greatest value for `similarity`", r.place(row, column), cell)
	}
	r.zeroed++
	return decimal.Number{}, nil
}
