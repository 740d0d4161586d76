package parse

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

var (
	distanceWords = wordSet("d dist distance distances dissimilarity dissimilarities")
	endWords      = wordSet("from to source target origin destination i j var1 var2 item1 item2 node1 node2 id1 id2")
)

// tryPairs reads a table that lists each distance beside its pair.
func (s *Source) tryPairs(t *table, o Options) (bool, error) {
	if len(o.Columns) > 0 {
		return false, nil
	}
	m, err := t.pairs(o.Format == Matrix)
	if m == nil {
		return err != nil, err
	}
	return true, s.readList(m, "one pair to a row", o)
}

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

// pairs returns the matrix in a table of rows such as "Oslo,Rome,2007", or nil.
// Unless it is expected, its headings or its names must give it away.
func (t *table) pairs(expected bool) (*matrix, error) {
	if t.width != 3 || len(t.rows) < 3 {
		return nil, nil
	}
	headed := len(t.heading(2)) > 1 && distanceWords[squeeze(t.heading(2))] || endWords[squeeze(t.heading(0))] && endWords[squeeze(t.heading(1))]
	if (!expected || len(t.rows) == 3) && !headed && (!isWord(t.rows[0].cell(0)) || !isWord(t.rows[0].cell(1))) {
		return nil, nil
	}
	objects := map[string]int{}
	var names []string
	for name := range t.cells(0, 1) {
		if _, seen := objects[name]; !seen {
			objects[name], names = len(names), append(names, name)
		}
	}
	n := len(names)
	// With most pairs absent, this is no list of distances.
	if n < 3 || n*(n-1)/4 >= len(t.rows) || !expected && !headed && n*(n-1)/2 > len(t.rows) {
		return nil, nil
	}
	m := square.cut(make([]string, n*n), n)
	m.names = names
	for _, r := range t.rows {
		from, to := objects[r.cell(0)], objects[r.cell(1)]
		if known := m.rows[from][to]; known != "" && known != r.cell(2) {
			return nil, fmt.Errorf("line %d gives a second distance from %s to %s", r.line, quote(names[from]), quote(names[to]))
		}
		m.rows[from][to] = r.cell(2)
	}
	for from, row := range m.rows {
		for to := range row {
			if row[to] == "" && from == to {
				row[to] = "0"
			} else if row[to] == "" {
				row[to] = m.rows[to][from]
			}
		}
	}
	return m, nil
}
