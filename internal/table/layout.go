package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// layout is one way to see a matrix in the records of a delimited file.
type layout struct {
	*matrix
	titles        []record
	headings      []string // the names over the columns, if any
	namedBothWays bool
	zeroFilled    bool // a triangle has zeros in its other half
	score         float64
}

// likeliestLayout returns nil if the records have no shape of a matrix.
func likeliestLayout(records []record, o Options) *layout {
	var best *layout
	for _, l := range layouts(records, o) {
		l.freeDiagonal = o.Similarity || o.IgnoreDiagonal
		if l.score = l.likeness(); (best == nil || l.score > best.score) && !l.shuffled() {
			best = l
		}
	}
	return best
}

// shuffled reports whether the columns name the rows in another order.
func (l *layout) shuffled() bool {
	return len(l.headings) == len(l.names) && !slices.Equal(l.headings, l.names) &&
		slices.Equal(slices.Sorted(slices.Values(l.headings)), slices.Sorted(slices.Values(l.names)))
}

// readLayout reads a matrix that was said to be one, or looks like one.
func (s *Source) readLayout(l *layout, o Options) error {
	s.Format = Matrix
	s.noteSkipped("above the matrix", l.titles)
	err := o.refuseColumns("a matrix")
	if err == nil {
		err = s.readMatrix(l.matrix, o)
	}
	if corner, _ := l.cell(0, 0); err != nil && l.shape == square && l.names == nil && !isNumber(corner) {
		err = fmt.Errorf("%w; if the first row and column are names, say `header=yes`", err)
	}
	axes := len(l.headings) > 1 && strings.EqualFold(l.headings[0]+l.headings[1], "xy")
	switch {
	case o.Format == Matrix:
	case err != nil:
		return fmt.Errorf("%w (the file looks like a distance matrix; `format=points` reads its rows as points)", err)
	case l.shape == lowerOnly && l.names == nil && l.startsWithCodes():
		return errors.New("the first column may hold distances, or numbers that name the rows: say `format=matrix` for distances, or put a letter before each name")
	case !l.namedBothWays && (len(l.rows) < 3 || l.zeroFilled || axes):
		return errors.New("the file may be a distance matrix or points: say which with `format=matrix` or `format=points`")
	default:
		s.Notef("read as the distances among %d objects (%s); `format=points` reads its rows as points", len(l.rows), l.shape)
	}
	return err
}

// startsWithCodes reports whether a lower triangle's first column is unlike its second.
func (l *layout) startsWithCodes() bool {
	t := &table{}
	for _, cells := range l.rows[1:] {
		t.rows = append(t.rows, record{cells: cells})
	}
	return t.looksLikeCodes(0) && (!t.whole(1) || len(t.rows[1].cell(1)) < codeDigits-1)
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
	if hasHeader {
		header, records = records[0], records[1:]
	}
	if len(records) == 0 {
		return nil
	}
	var found []*layout
	for _, labelled := range []bool{false, true} {
		for _, s := range shapes {
			l := fit(records, s, labelled)
			if l != nil && (!hasHeader || l.takeHeader(header, o.Header != nil)) && (!labelled || hasHeader || namesAreLabels(records) || l.codedBy(l.names)) {
				found = append(found, l)
			}
		}
	}
	return found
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
func fit(records []record, s shape, labelled bool) *layout {
	l := fitRows(records, s, labelled)
	// The row that lists nothing is often left out.
	switch {
	case l == nil && s == lowerOnly:
		return fitRows(append([]record{{}}, records...), s, labelled)
	case l == nil && s == upperOnly:
		return fitRows(append(slices.Clip(records), record{}), s, labelled)
	}
	return l
}

func fitRows(records []record, s shape, labelled bool) *layout {
	n := len(records)
	l := &layout{matrix: &matrix{shape: s}}
	for row, r := range records {
		if labelled {
			l.names, r.cells = append(l.names, r.cell(0)), r.cells.from(min(1, r.cells.len()))
		}
		// The other triangle may be absent, blank, or zeros to the full width.
		from, count := s.span(row, n)
		width := r.width()
		before := min(from, max(0, width-count))
		if before+count > r.cells.len() || width > n || s.upper && width > before+count {
			return nil
		}
		for _, fillers := range []strip{r.cells.slice(0, before), r.cells.from(before + count)} {
			for filler := range fillers.each {
				if !isFiller(filler, width == n) {
					return nil
				}
				l.zeroFilled = l.zeroFilled || !isMissing(filler)
			}
		}
		l.rows, l.lines = append(l.rows, r.cells.slice(before, before+count)), append(l.lines, r.line)
	}
	return l
}

func isFiller(cell string, zeros bool) bool {
	x, err := number(cell, '.')
	return errors.Is(err, errMissing) || zeros && err == nil && x.IsZero()
}

// takeHeader reports whether a record can be the header of the matrix.
func (l *layout) takeHeader(header record, forced bool) bool {
	n, corner := len(l.rows), ""
	l.headings = header.written()
	if len(l.headings) > 0 && (len(l.headings) == n+1 && l.names != nil || l.headings[0] == "") {
		corner, l.headings = l.headings[0], l.headings[1:]
	}
	if len(l.headings) != n && (l.diagonal || len(l.headings) != n-1) {
		return false
	}
	// R writes no corner above its row names.
	forced = forced || header.cells.len() == n && slices.Equal(l.headings, l.names) && l.codedBy(l.names)
	if !forced && (isNumber(corner) || slices.ContainsFunc(l.headings, isNumber) && !l.numbersAreNames(corner)) {
		return false
	}
	// In a triangle that lists nothing in its first row, numbers under a heading
	// like any other are distances rather than names.
	if first, _ := l.cell(0, 0); !l.upper && isMissing(first) && isWord(corner) && !isIndexHeading(corner) && isNumber(l.names[0]) {
		return false
	}
	l.namedBothWays = slices.Equal(l.headings, l.names) && isWord(l.names[0])
	if l.names == nil && len(l.headings) == n {
		l.names = l.headings
	} else if l.lower && l.names != nil && l.names[0] == "" && len(l.headings) > 0 {
		l.names[0] = l.headings[0]
	}
	return true
}

// numbersAreNames tells numeric headings from a first row of distances. That
// they repeat the first column shows nothing, as they do in any symmetric matrix.
func (l *layout) numbersAreNames(corner string) bool {
	column := asColumn(l.headings)
	first, _ := l.cell(0, 0)
	mostlyWords := namesAreLabels(column.rows) && !column.countsRows(0)
	if l.codedBy(l.headings) && (l.names == nil && corner == "" || isWord(corner) && slices.Equal(l.headings, l.names)) {
		return true
	}
	return mostlyWords || column.countsRows(0) && !isMissing(first) || isIndexHeading(corner) && slices.Equal(l.headings, l.names)
}

// codedBy reports whether some numbers can only be the names of the objects,
// since the rest is plainly a whole matrix without them.
func (l *layout) codedBy(codes []string) bool {
	column := asColumn(codes)
	if l.shape != square || len(l.rows) < 4 || !column.whole(0) || !column.distinct(0) {
		return false
	}
	t := l.traits()
	return t.zeros == 1 && t.mirrored > 0.9
}

func asColumn(cells []string) *table {
	column := &table{}
	for _, cell := range cells {
		column.rows = append(column.rows, record{cells: pack([]string{cell})})
	}
	return column
}
