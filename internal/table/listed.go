package table

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

func (s *Source) readList(m *matrix, how string, o Options) error {
	s.Format = Matrix
	s.Notef("read as the distances among %d objects, %s; `format=points` reads its rows as points", len(m.rows), how)
	if err := o.refuseColumns("a list of distances"); err != nil {
		return err
	}
	return s.readMatrix(m, o)
}

// tryFlattened reads a single column of n(n−1)/2 distances, if it was said to
// be a matrix. Otherwise it warns of such a column.
func (s *Source) tryFlattened(t *table, o Options) (bool, error) {
	count, column := len(t.rows), t.width-1
	n := int(math.Round((1 + math.Sqrt(float64(1+8*count))) / 2))
	switch {
	case n < 3 || n*(n-1)/2 != count, t.width > 2, t.width == 2 && (!t.isIndex(0) || !t.countsRows(0)):
		return false, nil
	case o.Format == Matrix:
		return true, s.readList(upperOnly.cut(slices.Collect(t.cells(column)), n), "flattened as by R's dist and SciPy's pdist", o)
	case n < 4, len(o.Columns) > 0, slices.ContainsFunc(t.rows, func(r record) bool { return roughly(r.cell(column)) < 0 }):
		return false, nil
	}
	doubt := fmt.Sprintf("the %d values may be the distances among %d objects, flattened as by R's dist", count, n)
	if heading := t.heading(column); heading == "x" && t.width == 2 || distanceWords[squeeze(heading)] {
		return true, errors.New(doubt + ": say `format=matrix` if so, or `format=points` for points on a line")
	}
	s.Notef("read as points on a line, but %s: say `format=matrix` if so", doubt)
	return false, nil
}
