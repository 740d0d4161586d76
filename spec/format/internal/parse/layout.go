package parse

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// layout is one way to see a matrix in the records of a delimited file.
type layout struct {
	*matrix
	titles   []record
	headings []string // the names over the columns, if any
	extras   *table   // the columns that flags took out of the matrix

	namedBothWays bool
}

// tryMatrix reads the records as a matrix if they were said to be one, or look
// like one. It reports false for a table that is something else.
func (s *Source) tryMatrix(records []record, o Options) (bool, error) {
	var best *layout
	bestScore := 0.0
	for _, l := range layouts(records, o) {
		if score := l.likeness(); best == nil || score > bestScore {
			best, bestScore = l, score
		}
	}
	if best == nil || bestScore < suspicious && (o.Format != Matrix || best.shape != square && len(best.rows) < 4) {
		return false, nil
	}
	err := s.readLayout(best, o)
	switch {
	case o.Format == Matrix:
	case err != nil:
		err = fmt.Errorf("%w (the file looks like a distance matrix; --format points reads its rows as points)", err)
	case len(best.rows) < 3 && best.names == nil:
		err = errors.New("the file may be a distance matrix or two points: say which with --format matrix or --format points")
	default:
		s.Notef("read as the distances among %d objects (%s); --format points reads its rows as points", len(best.rows), best.shape)
	}
	return true, err
}

func (s *Source) readLayout(l *layout, o Options) error {
	if len(o.Columns) > 0 {
		return errors.New("--columns chooses coordinates, and a matrix has none")
	}
	s.Format = Matrix
	s.noteSkipped("above the matrix", l.titles)
	if err := l.checkOrder(); err != nil {
		return err
	}
	if l.extras == nil {
		if err := o.refuseColumns("a matrix with no such heading"); err != nil {
			return err
		}
	} else if o.PenaltyColumn != "" {
		column, err := l.extras.find("--penalty-column", o.PenaltyColumn)
		if err != nil {
			return err
		}
		strict := o
		strict.DropMissing = false
		values, _, err := s.readColumns(l.extras, []int{column}, strict)
		if err != nil {
			return err
		}
		if s.Penalties = values[0]; len(s.Penalties) != len(l.rows) {
			return fmt.Errorf("there are %d penalties for %d objects", len(s.Penalties), len(l.rows))
		}
	}
	return s.readMatrix(l.matrix, o)
}

// checkOrder refuses columns that name the rows' objects in another order.
func (l *layout) checkOrder() error {
	if len(l.headings) != len(l.names) || slices.Equal(l.headings, l.names) ||
		!slices.Equal(slices.Sorted(slices.Values(l.headings)), slices.Sorted(slices.Values(l.names))) {
		return nil
	}
	return errors.New("the columns of the matrix are not in the order of its rows")
}

// layouts lists every way in which the records have the shape of a matrix.
func layouts(records []record, o Options) []*layout {
	var found []*layout
	// The matrix starts at most two records above the first number: at a header,
	// and the bare first name of a lower triangle.
	first := slices.IndexFunc(records, func(r record) bool { return hasNumber(r) && !isRemark(r) })
	if first < 0 || first > maxPreamble {
		return nil
	}
	for top := first; top >= max(0, first-2); top-- {
		for _, hasHeader := range []bool{true, false} {
			if o.Header != nil && *o.Header != hasHeader {
				continue
			}
			for _, l := range layoutsFrom(records[top:], hasHeader, o) {
				l.titles = records[:top]
				found = append(found, l)
			}
		}
	}
	// Of layouts that are alike, the one that explains the most text is best.
	slices.SortStableFunc(found, func(a, b *layout) int { return len(a.titles) - len(b.titles) })
	return found
}

func layoutsFrom(records []record, hasHeader bool, o Options) []*layout {
	var header record
	var extras *table
	if hasHeader {
		records, extras = withoutExtras(records, o)
		header, records = records[0], records[1:]
	}
	if len(records) == 0 {
		return nil
	}
	var found []*layout
	for _, labelled := range []bool{false, true} {
		for _, s := range shapes {
			m := fit(records, s, labelled)
			if m == nil {
				continue
			}
			l := &layout{matrix: m, extras: extras}
			if (!hasHeader || l.takeHeader(header, o.Header != nil)) && (!labelled || hasHeader || namesAreLabels(records)) {
				found = append(found, l)
			}
		}
	}
	return found
}

// withoutExtras takes out the columns that --ignore and --penalty-column name.
func withoutExtras(records []record, o Options) ([]record, *table) {
	t := &table{header: records[0].cells, rows: records[1:], width: len(records[0].cells)}
	r, columns, err := t.named(Options{Ignore: o.Ignore, PenaltyColumn: o.PenaltyColumn})
	if r.penalty >= 0 {
		columns = append(columns, r.penalty)
	}
	if err != nil || len(columns) == 0 {
		return records, nil
	}
	rest := slices.Clone(records)
	for i := range rest {
		rest[i].cells = nil
		for column, cell := range records[i].cells {
			if !slices.Contains(columns, column) {
				rest[i].cells = append(rest[i].cells, cell)
			}
		}
	}
	return rest, t
}

// namesAreLabels reports whether the first cells are words, or count the rows.
func namesAreLabels(records []record) bool {
	words := 0
	for _, r := range records {
		if isWord(r.cell(0)) {
			words++
		}
	}
	return 2*words > len(records) || len(records) > 2 && (&table{rows: records}).countsRows(0)
}

// fit returns the records as a matrix of the given shape, or nil.
func fit(records []record, s shape, labelled bool) *matrix {
	m := fitRows(records, s, labelled)
	if m == nil && !s.diagonal {
		// The row that lists nothing is often left out.
		if s.lower {
			return fitRows(append([]record{{}}, records...), s, labelled)
		}
		return fitRows(append(slices.Clone(records), record{}), s, labelled)
	}
	return m
}

func fitRows(records []record, s shape, labelled bool) *matrix {
	n := len(records)
	m := &matrix{shape: s}
	for row, r := range records {
		cells := r.cells
		if labelled {
			m.names, cells = append(m.names, r.cell(0)), cells[min(1, len(cells)):]
		}
		from, count := s.span(row, n)
		// The other triangle may be filled with blanks, dashes or zeros.
		for padded := from; padded > 0 && len(cells) > count && isFiller(cells[0], len(cells) >= count+padded); padded-- {
			cells = cells[1:]
		}
		if len(cells) < count || len(cells) > maxPreamble+n && cells[n] != "" {
			return nil
		}
		for i, cell := range cells[count:] {
			if cell != "" && (count+i >= n || s.upper || !isFiller(cell, true)) {
				return nil
			}
		}
		m.rows, m.lines = append(m.rows, cells[:count]), append(m.lines, r.line)
	}
	return m
}

func isFiller(cell string, zeros bool) bool {
	x, err := number(cell, '.')
	return errors.Is(err, errMissing) || zeros && err == nil && x.IsZero()
}

// takeHeader reports whether a record can be the header of the matrix.
func (l *layout) takeHeader(header record, forced bool) bool {
	n := len(l.rows)
	l.headings = header.cells[:header.width()]
	if len(l.headings) > 0 && (len(l.headings) == n+1 && l.names != nil || l.headings[0] == "") {
		// Any symmetric matrix repeats its first column in its first row.
		if !forced && isNumber(l.headings[0]) {
			return false
		}
		l.headings = l.headings[1:]
	}
	if len(l.headings) != n && (l.diagonal || len(l.headings) != n-1) {
		return false
	}
	// Numbers are headings only if they repeat the row names, or count.
	column := &table{}
	for _, heading := range l.headings {
		column.rows = append(column.rows, record{cells: []string{heading}})
	}
	if !forced && hasNumber(record{cells: l.headings}) && !slices.Equal(l.headings, l.names) && (n < 3 || !column.countsRows(0)) {
		return false
	}
	l.namedBothWays = slices.Equal(l.headings, l.names) && isWord(record{cells: l.names}.cell(0))
	if l.names == nil && len(l.headings) == n {
		l.names = l.headings
	} else if l.lower && l.names != nil && l.names[0] == "" && len(l.headings) > 0 {
		l.names[0] = l.headings[0]
	}
	return true
}

// suspicious is the likeness from which a table is not taken for points.
const suspicious = 1

// likeness scores how much a layout looks like distances: one point for each of
// a zero diagonal, symmetry, a triangular outline, and the same names both ways.
func (l *layout) likeness() float64 {
	n := len(l.rows)
	var cells, numbers, zeros, pairs, mirrored int
	for row := range min(n, sampleRecords) {
		for column := range min(n, sampleRecords) {
			cell, listed := l.cell(row, column)
			if !listed {
				continue
			}
			if row == column {
				if isMissing(cell) || math.Abs(roughly(cell)) < 1e-4 && isNumber(cell) {
					zeros++
				}
				continue
			}
			if cells++; isNumber(cell) {
				numbers++
			}
			if back, listed := l.cell(column, row); listed && roughly(cell) != 0 {
				if pairs++; math.Abs(roughly(cell)-roughly(back)) <= 1e-3*math.Abs(roughly(cell)) {
					mirrored++
				}
			}
		}
	}
	if n < 2 || 2*numbers < cells {
		return 0
	}
	return l.score(float64(zeros)/float64(min(n, sampleRecords)), float64(mirrored)/float64(max(1, pairs)), float64(numbers)/float64(cells))
}

// score weighs the shares of zeros on the diagonal, of cells that match their
// mirror image, and of cells that are numbers.
func (l *layout) score(zeros, mirrored, numbers float64) float64 {
	n, score := len(l.rows), numbers/2
	if l.namedBothWays {
		score++
	}
	switch {
	case l.shape != square:
		// Two ragged rows are too few to tell a triangle from a missing value.
		if l.diagonal && zeros == 1 && n > 2 {
			return score + 1.75
		}
		if !l.diagonal && numbers == 1 && (n > 3 || n == 3 && l.lines[0] > 0 && l.lines[2] > 0) {
			return score + 1.25
		}
	case n == 2 && zeros == 1 && mirrored == 1, n > 2 && zeros > 0.7 && mirrored > 0.6:
		return score + 2
	case n > 2 && (zeros == 1 || mirrored > 0.6):
		return score + 1
	}
	return score
}

// roughly returns the size of a number under either decimal mark, or else 0.
func roughly(cell string) float64 {
	x, err := number(cell, '.')
	if err != nil || strings.Contains(cell, ",") {
		if y, err := number(cell, ','); err == nil {
			x = y
		}
	}
	return x.Float()
}
