package table

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

var (
	distanceWords = wordSet("d dist distance distances dissimilarity dissimilarities")
	endWords      = wordSet(`from to source target src dst origin dest destination i j u v var1 var2 item1 item2 node1 node2
		query subject ref reference qseqid sseqid level0 level1`)
	endPattern        = regexp.MustCompile(`^(i?id|name|sample|seq|node|object)[12abxy]$|^(from|to|source|target)(id|node)$`)
	similarityPattern = regexp.MustCompile(`similarity|^(sim|cor|corr|correlation|identity|pident|ani)$`)
)

// pairList is a table seen as rows such as "Oslo,Rome,2007".
type pairList struct {
	*table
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
func (s *Source) tryPairs(t *table, o Options) (bool, error) {
	expected := o.Format == Matrix
	if len(o.Columns) > 0 && !expected {
		return false, nil
	}
	l := t.findPairs(expected, o.MissingPairs != nil)
	if l == nil {
		return false, nil
	}
	err := s.readPairs(l, o)
	if err != nil && !expected {
		err = fmt.Errorf("%w (the file looks like a list of pairs; `format=points` reads its rows as points)", err)
	}
	return true, err
}

func (s *Source) readPairs(l *pairList, o Options) error {
	n := len(l.names)
	if all := n * (n - 1) / 2; all/2 >= len(l.rows) && o.MissingPairs == nil {
		return fmt.Errorf("only %d of the %d pairs of %d objects have a distance; `missing_pairs` gives the others one", l.pairs, all, n)
	}
	if err := checkMatrixSize(int64(n)); err != nil {
		return err
	}
	column, err := l.distanceColumn(o)
	switch {
	case err != nil:
		return err
	case o.Format == Matrix:
	case similarityPattern.MatchString(squeeze(l.heading(column))):
		return fmt.Errorf("column %s holds similarities: `similarity` turns them into distances", l.label(column))
	case !l.worded() && !l.headed() && !l.headsDistances(column):
		return fmt.Errorf("columns %s and %s may number the two objects of each distance: say `format=matrix` if so", l.label(l.from), l.label(l.to))
	}
	l.blankDiagonal = o.Similarity
	m, err := l.matrix(column)
	if err != nil {
		return err
	}
	if l.width > 3 {
		s.Notef("distances are from column %s, between the objects in columns %s and %s", l.label(column), l.label(l.from), l.label(l.to))
	}
	o.Columns, o.Ignore = nil, nil
	return s.readList(m, "one pair to a row", o)
}

// findPairs looks among the first columns for two that name the ends of pairs.
func (t *table) findPairs(expected, sparse bool) *pairList {
	if len(t.rows) < 3 {
		return nil
	}
	// An index may come first, and PLINK puts a family before each individual.
	for _, ends := range [][2]int{{1, 3}, {0, 1}, {1, 2}} {
		l := &pairList{table: t, from: ends[0], to: ends[1]}
		if l.to+1 >= t.width || l.to == 3 && !l.headed() || l.to == 2 && !t.distinct(0) {
			continue
		}
		told := t.width == 3 && (expected && len(t.rows) > 3 || l.headed() || l.headsDistances(2))
		if !told && !l.worded() && (!t.whole(l.from) || !t.whole(l.to)) {
			continue
		}
		l.count()
		if n := len(l.names); n >= 3 && (told && n*(n-1)/4 < len(t.rows) || sparse && (t.width == 3 || l.worded() || l.headed()) || l.plausible()) {
			return l
		}
	}
	return t.findScatteredPairs()
}

// findScatteredPairs tries any two of the first columns, and so asks for more
// evidence: that every pair is listed.
func (t *table) findScatteredPairs() *pairList {
	const reach = 5
	if t.width < 3 {
		return nil
	}
	for to := range min(t.width, reach) {
		for from := range to {
			l := &pairList{table: t, from: from, to: to, scattered: true}
			if !t.fewKinds(from) || !t.fewKinds(to) || !l.worded() && (!t.whole(from) || !t.whole(to)) {
				continue
			}
			l.count()
			if n := len(l.names); n >= 4 && l.ordered == len(t.rows) && l.pairs == n*(n-1)/2 && (l.worded() || n > 4 && len(t.rows) <= l.pairs+n) {
				return l
			}
		}
	}
	return nil
}

// fewKinds reports whether a column has few enough values for all their pairs to be listed.
func (t *table) fewKinds(column int) bool {
	seen := map[string]bool{}
	for cell := range t.cells(column) {
		if seen[cell] = true; len(seen)*(len(seen)-1)/2 > len(t.rows) {
			return false
		}
	}
	return true
}

func (l *pairList) worded() bool {
	return isWord(l.rows[0].cell(l.from)) && isWord(l.rows[0].cell(l.to))
}

// headed reports whether the headings are those of two ends, and not the start
// of a series such as item1, item2, item3.
func (l *pairList) headed() bool {
	isEnd := func(heading string) bool { return endWords[heading] || endPattern.MatchString(heading) }
	to, next := squeeze(l.heading(l.to)), squeeze(l.heading(l.to+1))
	series := next == strings.TrimSuffix(to, "2")+"3" || to+next == "jk" || to+next == "vw"
	return isEnd(squeeze(l.heading(l.from))) && isEnd(to) && !series
}

func (l *pairList) headsDistances(column int) bool {
	return len(l.heading(column)) > 1 && distanceWords[squeeze(l.heading(column))]
}

func (l *pairList) count() {
	l.objects = map[string]int{}
	for name := range l.cells(l.from, l.to) {
		if _, seen := l.objects[name]; !seen {
			l.objects[name], l.names = len(l.names), append(l.names, name)
		}
	}
	seen, ends := map[[2]int]bool{}, make([][2]bool, len(l.names))
	for _, r := range l.rows {
		from, to := l.objects[r.cell(l.from)], l.objects[r.cell(l.to)]
		if !seen[[2]int{from, to}] && !seen[[2]int{to, from}] && from != to {
			l.pairs++
		}
		if roughly(r.cell(l.from)) < roughly(r.cell(l.to)) {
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
	return l.headsDistances(l.to+1) && !axisPattern.MatchString(squeeze(l.heading(l.from))) ||
		!slices.ContainsFunc(l.names, func(name string) bool { return len(name) < codeDigits })
}

// plausible reports whether the two columns behave as the ends of pairs do,
// rather than as two categories or coordinates.
func (l *pairList) plausible() bool {
	n, rows := len(l.names), len(l.rows)
	switch {
	case 4*l.pairs < rows:
		return false
	case l.headed():
		return l.worded() || l.shared > 0
	case l.width > l.to+2 && l.distinct(l.from):
		return false // one row for each object, which names another, such as its parent
	case l.worded():
		return 4*l.shared >= n && 2*l.ordered > rows || l.headsDistances(l.to+1) && l.ordered == rows && n < rows
	case 4*l.shared >= 3*n && 2*l.ordered > rows && l.pairs < n*(n-1)/2 && l.numbersAreNames():
		return true
	case l.ordered < rows || n < 4:
		return false
	case l.pairs < n*(n-1)/2:
		// The edges of a graph, each from its lesser end or each from its greater.
		return l.header == nil && l.width == 3 && rows >= max(n, longCount) && 2*l.shared >= n && (l.forward == 0 || l.forward == rows)
	case rows <= l.pairs+n:
		return true
	}
	// Every pair both ways round is also a square grid of points.
	m, _ := l.matrix(l.to + 1)
	traits := m.traits()
	return traits.zeros == 1 && traits.mirrored > 0.6
}

// distanceColumn returns the column that the options, the headings or the lack
// of any other single out.
func (l *pairList) distanceColumn(o Options) (int, error) {
	r, ignored, err := l.named(o)
	if err != nil {
		return 0, err
	}
	candidates := r.coordinates
	for column := 0; column < l.width && len(o.Columns) == 0; column++ {
		if column == l.from || column == l.to || column < l.to && !l.scattered {
			continue
		}
		if !slices.Contains(ignored, column) && (l.width == 3 || slices.ContainsFunc(l.rows, func(r record) bool { return isNumber(r.cell(column)) })) {
			candidates = append(candidates, column)
		}
	}
	if headed := slices.DeleteFunc(slices.Clone(candidates), func(column int) bool { return !l.headsDistances(column) }); len(headed) == 1 && len(o.Columns) == 0 {
		return headed[0], nil
	}
	if len(candidates) != 1 || candidates[0] == l.from || candidates[0] == l.to {
		return 0, fmt.Errorf("columns %s and %s name two objects, but which one column has their distance is unclear: name it with `columns`, and say `format=matrix`", l.label(l.from), l.label(l.to))
	}
	return candidates[0], nil
}

func (l *pairList) matrix(column int) (*matrix, error) {
	n := len(l.names)
	// A few rows may name many objects, so no cell is held for each pair.
	cells, partners := map[[2]int]string{}, make([][]int, n)
	for _, r := range l.rows {
		from, to := l.objects[r.cell(l.from)], l.objects[r.cell(l.to)]
		if known := cells[[2]int{from, to}]; known != "" && known != r.cell(column) {
			return nil, fmt.Errorf("line %d gives a second distance from %s to %s", r.line, quote(l.names[from]), quote(l.names[to]))
		}
		cells[[2]int{from, to}] = r.cell(column)
		partners[from], partners[to] = append(partners[from], to), append(partners[to], from)
	}
	m, row := &matrix{shape: square, names: l.names}, make([]string, n)
	for from := range n {
		clear(row)
		for _, to := range partners[from] {
			row[to] = cmp.Or(cells[[2]int{from, to}], cells[[2]int{to, from}])
		}
		if !l.blankDiagonal {
			row[from] = cmp.Or(row[from], "0")
		}
		m.rows = append(m.rows, pack(row))
	}
	return m, nil
}
