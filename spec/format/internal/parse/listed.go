package parse

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

var (
	distanceWords = wordSet("d dist distance distances dissimilarity dissimilarities")
	endWords      = wordSet("from to source target origin destination i j u v var1 var2 item1 item2 node1 node2 id1 id2 row col")
)

// tryListedMatrix reads a table that lists distances one to a row: either with
// the pair beside each, or bare, as R and SciPy flatten a matrix.
func (s *Source) tryListedMatrix(t *table, o Options) (bool, error) {
	m, err := t.pairs(o.Format == Matrix)
	if m != nil && len(o.Columns) == 0 {
		s.Notef("read as the distances among %d objects, one pair to a row; --format points reads its rows as points", len(m.rows))
	} else if m, err = s.flattened(t, o, err); m == nil {
		return false, err
	}
	s.Format = Matrix
	if err := o.refuseColumns("a list of distances"); err != nil {
		return true, err
	}
	return true, s.readMatrix(m, o)
}

// flattened returns the matrix in a single column of n(n−1)/2 distances, if it
// was said to be one. Otherwise it warns of such a column.
func (s *Source) flattened(t *table, o Options, pairsError error) (*matrix, error) {
	count, column := len(t.rows), t.width-1
	n := int(math.Round((1 + math.Sqrt(float64(1+8*count))) / 2))
	flat := count > 0 && n*(n-1)/2 == count && (t.width == 1 || t.width == 2 && t.header != nil && t.isIndex(0) && t.countsRows(0))
	switch {
	case o.Format == Matrix && flat:
		s.Notef("read as the distances among %d objects, flattened as by R's dist and SciPy's pdist", n)
		return upperOnly.cut(slices.Collect(t.cells(column)), n), nil
	case o.Format == Matrix && pairsError != nil:
		return nil, pairsError
	case o.Format == Matrix:
		return nil, t.notMatrix()
	case !flat || n < 4 || len(o.Columns) > 0 || slices.ContainsFunc(t.rows, func(r record) bool { return strings.HasPrefix(r.cell(column), "-") }):
		return nil, nil
	}
	doubt := fmt.Sprintf("the %d values may be the distances among %d objects, flattened as by R's dist", count, n)
	if heading := t.heading(column); heading == "x" && t.width == 2 || distanceWords[squeeze(heading)] {
		return nil, errors.New(doubt + ": say --format matrix if so, or --format points for points on a line")
	}
	s.Notef("read as points on a line, but %s: say --format matrix if so", doubt)
	return nil, nil
}

// notMatrix says why a table has no shape of a matrix.
func (t *table) notMatrix() error {
	for _, r := range t.rows {
		if len(r.cells) < t.width {
			return fmt.Errorf("line %d has %d cells, but other rows of the matrix have %d", r.line, len(r.cells), t.width)
		}
	}
	return fmt.Errorf("a matrix must be square or triangular, but this has %d rows of %d cells; see --header, or --format points", len(t.rows), t.width)
}

// pairs returns the matrix in a table of rows such as "Oslo,Rome,2007", or nil.
// Unless it is expected, its headings or its names must give it away.
func (t *table) pairs(expected bool) (*matrix, error) {
	if t.width != 3 || len(t.rows) < 3 {
		return nil, nil
	}
	headed := distanceWords[squeeze(t.heading(2))] || endWords[squeeze(t.heading(0))] && endWords[squeeze(t.heading(1))]
	if !expected && !headed && (!isWord(t.rows[0].cell(0)) || !isWord(t.rows[0].cell(1))) {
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
			if row[to] == "" {
				row[to] = m.rows[to][from]
			}
		}
	}
	return m, nil
}
