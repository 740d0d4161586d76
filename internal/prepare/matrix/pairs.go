package matrix

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/points"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

func readList(s *objects.Source, m *tabular.Matrix, how string, o objects.Options) error {
	s.Format = tabular.Distances
	s.Notef("read as the distances among %d objects, %s; `format=points` reads its rows as points", len(m.Rows), how)
	if err := o.RefuseColumns("a list of distances"); err != nil {
		return err
	}
	return Read(s, m, o)
}

// tryFlattened reads a single column of n(n−1)/2 distances, if it was said to
// be a matrix. Otherwise it warns of such a column.
func tryFlattened(s *objects.Source, t *tabular.Table, o objects.Options) (bool, error) {
	count, column := len(t.Rows), t.Width-1
	n := int(math.Round((1 + math.Sqrt(float64(1+8*count))) / 2))
	switch {
	case n < 3 || n*(n-1)/2 != count, t.Width > 2, t.Width == 2 && (!points.IsIndex(t, 0) || !t.CountsRows(0)):
		return false, nil
	case o.Format == tabular.Distances:
		return true, readList(s, tabular.UpperOnly.Cut(slices.Collect(t.Cells(column)), n), "flattened as by R's dist and SciPy's pdist", o)
	case n < 4, len(o.Columns) > 0, slices.ContainsFunc(t.Rows, func(r tabular.Row) bool { return field.Roughly(r.Cell(column)) < 0 }):
		return false, nil
	}
	doubt := fmt.Sprintf("the %d values may be the distances among %d objects, flattened as by R's dist", count, n)
	if heading := t.Heading(column); heading == "x" && t.Width == 2 || distanceWords[field.Squeeze(heading)] {
		return true, errors.New(doubt + ": say `format=matrix` if so, or `format=points` for points on a line")
	}
	s.Notef("read as points on a line, but %s: say `format=matrix` if so", doubt)
	return false, nil
}

var (
	distanceWords = field.WordSet("d dist distance distances dissimilarity dissimilarities")
	endWords      = field.WordSet(`from to source target src dst origin dest destination i j u v var1 var2 item1 item2 node1 node2
		query subject ref reference qseqid sseqid level0 level1`)
	endPattern        = regexp.MustCompile(`^(i?id|name|sample|seq|node|object)[12abxy]$|^(from|to|source|target)(id|node)$`)
	similarityPattern = regexp.MustCompile(`similarity|^(sim|cor|corr|correlation|identity|pident|ani)$`)
)

// pairList is a table seen as rows such as "Oslo,Rome,2007".
type pairList struct {
	*tabular.Table
	from, to      int  // the columns that name the ends
	scattered     bool // the distances may be in any other column, not only a later one
	blankDiagonal bool // an object that is not paired with itself has no value there, not 0
	names         []string
	objects       map[string]int
	shared        int // names that occur at both ends
	ordered       int // different ordered pairs, those of an object with itself included
	pairs         int // different pairs of two objects
	forward       int // rows whose first name is the lesser number
}

// tryPairs reads a table that lists each distance beside its pair. If the table
// may be one but cannot be read so, it fails rather than leave it for points.
func tryPairs(s *objects.Source, t *tabular.Table, o objects.Options) (bool, error) {
	expected := o.Format == tabular.Distances
	if len(o.Columns) > 0 && !expected {
		return false, nil
	}
	l := findPairs(t, expected, o.MissingPairs != nil)
	if l == nil {
		return false, nil
	}
	err := readPairs(s, l, o)
	if err != nil && !expected {
		err = fmt.Errorf("%w (the file looks like a list of pairs; `format=points` reads its rows as points)", err)
	}
	return true, err
}

func readPairs(s *objects.Source, l *pairList, o objects.Options) error {
	n := len(l.names)
	if all := n * (n - 1) / 2; all/2 >= len(l.Rows) && o.MissingPairs == nil {
		return fmt.Errorf("only %d of the %d pairs of %d objects have a distance; `missing_pairs` gives the others one", l.pairs, all, n)
	}
	if err := tabular.CheckMatrixSize(int64(n)); err != nil {
		return err
	}
	column, err := l.distanceColumn(o)
	switch {
	case err != nil:
		return err
	case o.Format == tabular.Distances:
	case similarityPattern.MatchString(field.Squeeze(l.Heading(column))):
		return fmt.Errorf("column %s holds similarities: `similarity` turns them into distances", l.Label(column))
	case !l.worded() && !l.headed() && !l.headsDistances(column):
		return fmt.Errorf("columns %s and %s may number the two objects of each distance: say `format=matrix` if so", l.Label(l.from), l.Label(l.to))
	}
	l.blankDiagonal = o.Similarity
	m, err := l.matrix(column)
	if err != nil {
		return err
	}
	if l.Width > 3 {
		s.Notef("distances are from column %s, between the objects in columns %s and %s", l.Label(column), l.Label(l.from), l.Label(l.to))
	}
	o.Columns, o.Ignore = nil, nil
	return readList(s, m, "one pair to a row", o)
}

// findPairs looks among the first columns for two that name the ends of pairs.
func findPairs(t *tabular.Table, expected, sparse bool) *pairList {
	if len(t.Rows) < 3 {
		return nil
	}
	// An index may come first, and PLINK puts a family before each individual.
	for _, ends := range [][2]int{{1, 3}, {0, 1}, {1, 2}} {
		l := &pairList{Table: t, from: ends[0], to: ends[1]}
		if l.to+1 >= t.Width || l.to == 3 && !l.headed() || l.to == 2 && !t.Distinct(0) {
			continue
		}
		told := t.Width == 3 && (expected && len(t.Rows) > 3 || l.headed() || l.headsDistances(2))
		if !told && !l.worded() && (!t.Whole(l.from) || !t.Whole(l.to)) {
			continue
		}
		l.count()
		if n := len(l.names); n >= 3 && (told && n*(n-1)/4 < len(t.Rows) || sparse && (t.Width == 3 || l.worded() || l.headed()) || l.plausible()) {
			return l
		}
	}
	return findScatteredPairs(t)
}

// findScatteredPairs tries any two of the first columns, and so asks for more
// evidence: that every pair is listed.
func findScatteredPairs(t *tabular.Table) *pairList {
	const reach = 5
	if t.Width < 3 {
		return nil
	}
	for to := range min(t.Width, reach) {
		for from := range to {
			l := &pairList{Table: t, from: from, to: to, scattered: true}
			if !fewKinds(t, from) || !fewKinds(t, to) || !l.worded() && (!t.Whole(from) || !t.Whole(to)) {
				continue
			}
			l.count()
			if n := len(l.names); n >= 4 && l.ordered == len(t.Rows) && l.pairs == n*(n-1)/2 && (l.worded() || n > 4 && len(t.Rows) <= l.pairs+n) {
				return l
			}
		}
	}
	return nil
}

// fewKinds reports whether a column has few enough values for all their pairs to be listed.
func fewKinds(t *tabular.Table, column int) bool {
	seen := map[string]bool{}
	for cell := range t.Cells(column) {
		if seen[cell] = true; len(seen)*(len(seen)-1)/2 > len(t.Rows) {
			return false
		}
	}
	return true
}

func (l *pairList) worded() bool {
	return field.IsWord(l.Rows[0].Cell(l.from)) && field.IsWord(l.Rows[0].Cell(l.to))
}

// headed reports whether the headings are those of two ends, and not the start
// of a series such as item1, item2, item3.
func (l *pairList) headed() bool {
	isEnd := func(heading string) bool { return endWords[heading] || endPattern.MatchString(heading) }
	to, next := field.Squeeze(l.Heading(l.to)), field.Squeeze(l.Heading(l.to+1))
	series := next == strings.TrimSuffix(to, "2")+"3" || to+next == "jk" || to+next == "vw"
	return isEnd(field.Squeeze(l.Heading(l.from))) && isEnd(to) && !series
}

func (l *pairList) headsDistances(column int) bool {
	return len(l.Heading(column)) > 1 && distanceWords[field.Squeeze(l.Heading(column))]
}

func (l *pairList) count() {
	l.objects = map[string]int{}
	for name := range l.Cells(l.from, l.to) {
		if _, seen := l.objects[name]; !seen {
			l.objects[name], l.names = len(l.names), append(l.names, name)
		}
	}
	seen, ends := map[[2]int]bool{}, make([][2]bool, len(l.names))
	for _, r := range l.Rows {
		from, to := l.objects[r.Cell(l.from)], l.objects[r.Cell(l.to)]
		if !seen[[2]int{from, to}] && !seen[[2]int{to, from}] && from != to {
			l.pairs++
		}
		if field.Roughly(r.Cell(l.from)) < field.Roughly(r.Cell(l.to)) {
			l.forward++
		}
		seen[[2]int{from, to}], ends[from][0], ends[to][1] = true, true, true
	}
	l.ordered = len(seen)
	for _, end := range ends {
		if end[0] && end[1] {
			l.shared++
		}
	}
}

// numbersAreNames reports whether the ends are long codes, or stand before
// distances under headings that are no axes.
func (l *pairList) numbersAreNames() bool {
	return l.headsDistances(l.to+1) && !points.AxisPattern.MatchString(field.Squeeze(l.Heading(l.from))) ||
		!slices.ContainsFunc(l.names, func(name string) bool { return len(name) < points.CodeDigits })
}

// plausible reports whether the two columns behave as the ends of pairs do,
// rather than as two categories or coordinates.
func (l *pairList) plausible() bool {
	n, rows := len(l.names), len(l.Rows)
	switch {
	case 4*l.pairs < rows:
		return false
	case l.headed():
		return l.worded() || l.shared > 0
	case l.Width > l.to+2 && l.Distinct(l.from):
		return false // one row for each object, which names another, such as its parent
	case l.worded():
		return 4*l.shared >= n && 2*l.ordered > rows || l.headsDistances(l.to+1) && l.ordered == rows && n < rows
	case 4*l.shared >= 3*n && 2*l.ordered > rows && l.pairs < n*(n-1)/2 && l.numbersAreNames():
		return true
	case l.ordered < rows || n < 4:
		return false
	case l.pairs < n*(n-1)/2:
		// The edges of a graph, each from its lesser end or each from its greater.
		return l.Header == nil && l.Width == 3 && rows >= max(n, points.LongCount) && 2*l.shared >= n && (l.forward == 0 || l.forward == rows)
	case rows <= l.pairs+n:
		return true
	}
	// Every pair both ways round is also a square grid of points.
	m, _ := l.matrix(l.to + 1)
	traits := traitsOf(m)
	return traits.zeros == 1 && traits.mirrored > 0.6
}

// distanceColumn returns the column that the options, the headings or the lack
// of any other single out.
func (l *pairList) distanceColumn(o objects.Options) (int, error) {
	r, ignored, err := points.Named(l.Table, o)
	if err != nil {
		return 0, err
	}
	candidates := r.Coordinates
	for column := 0; column < l.Width && len(o.Columns) == 0; column++ {
		if column == l.from || column == l.to || column < l.to && !l.scattered {
			continue
		}
		if !slices.Contains(ignored, column) && (l.Width == 3 || slices.ContainsFunc(l.Rows, func(r tabular.Row) bool { return field.IsNumber(r.Cell(column)) })) {
			candidates = append(candidates, column)
		}
	}
	if headed := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool { return !l.headsDistances(column) }); len(headed) == 1 && len(o.Columns) == 0 {
		return headed[0], nil
	}
	if len(candidates) != 1 || candidates[0] == l.from || candidates[0] == l.to {
		return 0, fmt.Errorf("columns %s and %s name two objects, but which one column has their distance is unclear: name it with `columns`, and say `format=matrix`", l.Label(l.from), l.Label(l.to))
	}
	return candidates[0], nil
}

func (l *pairList) matrix(column int) (*tabular.Matrix, error) {
	n := len(l.names)
	// A few rows may name many objects, so no cell is held for each pair.
	cells, partners := map[[2]int]string{}, make([][]int, n)
	for _, r := range l.Rows {
		from, to := l.objects[r.Cell(l.from)], l.objects[r.Cell(l.to)]
		if known := cells[[2]int{from, to}]; known != "" && known != r.Cell(column) {
			return nil, fmt.Errorf("line %d gives a second distance from %s to %s", r.Line, field.Quote(l.names[from]), field.Quote(l.names[to]))
		}
		cells[[2]int{from, to}] = r.Cell(column)
		partners[from], partners[to] = append(partners[from], to), append(partners[to], from)
	}
	m, row := &tabular.Matrix{Shape: tabular.Square, Names: l.names}, make([]string, n)
	for from := range n {
		clear(row)
		for _, to := range partners[from] {
			row[to] = cmp.Or(cells[[2]int{from, to}], cells[[2]int{to, from}])
		}
		if !l.blankDiagonal {
			row[from] = cmp.Or(row[from], "0")
		}
		m.Rows = append(m.Rows, tabular.Pack(row))
	}
	return m, nil
}
