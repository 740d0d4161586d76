package matrix

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/points"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// layout is one way to see a matrix in the records of a delimited file.
type layout struct {
	*tabular.Matrix
	titles        []tabular.Row
	headings      []string // the names over the columns, if any
	namedBothWays bool
	zeroFilled    bool // a triangle has zeros in its other half
	score         float64
}

// likeliestLayout returns nil if the records have no shape of a matrix.
func likeliestLayout(records []tabular.Row, o objects.Options) *layout {
	var best *layout
	for _, l := range layouts(records, o) {
		l.FreeDiagonal = o.Similarity || o.IgnoreDiagonal
		if l.score = l.likeness(); (best == nil || l.score > best.score) && !l.shuffled() {
			best = l
		}
	}
	return best
}

// shuffled reports whether the columns name the rows in another order.
func (l *layout) shuffled() bool {
	return len(l.headings) == len(l.Names) && !slices.Equal(l.headings, l.Names) &&
		slices.Equal(slices.Sorted(slices.Values(l.headings)), slices.Sorted(slices.Values(l.Names)))
}

// readLayout reads a matrix that was said to be one, or looks like one.
func readLayout(s *objects.Source, l *layout, o objects.Options) error {
	s.Format = tabular.Distances
	s.NoteSkipped("above the matrix", l.titles)
	err := o.RefuseColumns("a matrix")
	if err == nil {
		err = Read(s, l.Matrix, o)
	}
	if corner, _ := l.Cell(0, 0); err != nil && l.Shape == tabular.Square && l.Names == nil && !field.IsNumber(corner) {
		err = fmt.Errorf("%w; if the first row and column are names, say `header=yes`", err)
	}
	axes := len(l.headings) > 1 && strings.EqualFold(l.headings[0]+l.headings[1], "xy")
	switch {
	case o.Format == tabular.Distances:
	case err != nil:
		return fmt.Errorf("%w (the file looks like a distance matrix; `format=points` reads its rows as points)", err)
	case l.Shape == tabular.LowerOnly && l.Names == nil && l.startsWithCodes():
		return errors.New("the first column may hold distances, or numbers that name the rows: say `format=matrix` for distances, or put a letter before each name")
	case !l.namedBothWays && (len(l.Rows) < 3 || l.zeroFilled || axes):
		return errors.New("the file may be a distance matrix or points: say which with `format=matrix` or `format=points`")
	default:
		s.Notef("read as the distances among %d objects (%s); `format=points` reads its rows as points", len(l.Rows), l.Shape)
	}
	return err
}

// startsWithCodes reports whether a lower triangle's first column is unlike its second.
func (l *layout) startsWithCodes() bool {
	t := &tabular.Table{}
	for _, cells := range l.Rows[1:] {
		t.Rows = append(t.Rows, tabular.Row{Cells: cells})
	}
	return points.LooksLikeCodes(t, 0) && (!t.Whole(1) || len(t.Rows[1].Cell(1)) < points.CodeDigits-1)
}

// layouts lists every way in which the records have the shape of a matrix.
func layouts(records []tabular.Row, o objects.Options) []*layout {
	var found []*layout
	// The matrix starts at most two records above the first number: at a header,
	// and the bare first name of a lower triangle.
	first := slices.IndexFunc(records, func(r tabular.Row) bool { return tabular.HasNumber(r) && !tabular.IsRemark(r) })
	if first < 0 || first > tabular.MaxPreamble {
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

func layoutsFrom(records []tabular.Row, hasHeader bool, o objects.Options) []*layout {
	var header tabular.Row
	if hasHeader {
		header, records = records[0], records[1:]
	}
	if len(records) == 0 {
		return nil
	}
	var found []*layout
	for _, labelled := range []bool{false, true} {
		for _, s := range tabular.Shapes {
			l := fit(records, s, labelled)
			if l != nil && (!hasHeader || l.takeHeader(header, o.Header != nil)) && (!labelled || hasHeader || namesAreLabels(records) || l.codedBy(l.Names)) {
				found = append(found, l)
			}
		}
	}
	return found
}

// namesAreLabels reports whether the first cells are words, or count the rows.
func namesAreLabels(records []tabular.Row) bool {
	words := 0
	for _, r := range records {
		if field.IsWord(r.Cell(0)) {
			words++
		}
	}
	return 2*words > len(records) || len(records) > 2 && (&tabular.Table{Rows: records}).CountsRows(0)
}

// fit returns the records as a matrix of the given shape, or nil.
func fit(records []tabular.Row, s tabular.Shape, labelled bool) *layout {
	l := fitRows(records, s, labelled)
	// The row that lists nothing is often left out.
	switch {
	case l == nil && s == tabular.LowerOnly:
		return fitRows(append([]tabular.Row{{}}, records...), s, labelled)
	case l == nil && s == tabular.UpperOnly:
		return fitRows(append(slices.Clip(records), tabular.Row{}), s, labelled)
	}
	return l
}

func fitRows(records []tabular.Row, s tabular.Shape, labelled bool) *layout {
	n := len(records)
	l := &layout{Matrix: &tabular.Matrix{Shape: s}}
	for row, r := range records {
		if labelled {
			l.Names, r.Cells = append(l.Names, r.Cell(0)), r.Cells.From(min(1, r.Cells.Len()))
		}
		// The other triangle may be absent, blank, or zeros to the full width.
		from, count := s.Span(row, n)
		width := r.Width()
		before := min(from, max(0, width-count))
		if before+count > r.Cells.Len() || width > n || s.Upper && width > before+count {
			return nil
		}
		for _, fillers := range []tabular.Strip{r.Cells.Slice(0, before), r.Cells.From(before + count)} {
			for filler := range fillers.Each {
				if !tabular.IsFiller(filler, width == n) {
					return nil
				}
				l.zeroFilled = l.zeroFilled || !field.IsMissing(filler)
			}
		}
		l.Rows, l.Lines = append(l.Rows, r.Cells.Slice(before, before+count)), append(l.Lines, r.Line)
	}
	return l
}

// takeHeader reports whether a record can be the header of the matrix.
func (l *layout) takeHeader(header tabular.Row, forced bool) bool {
	n, corner := len(l.Rows), ""
	l.headings = header.Written()
	if len(l.headings) > 0 && (len(l.headings) == n+1 && l.Names != nil || l.headings[0] == "") {
		corner, l.headings = l.headings[0], l.headings[1:]
	}
	if len(l.headings) != n && (l.Diagonal || len(l.headings) != n-1) {
		return false
	}
	// R writes no corner above its row names.
	forced = forced || header.Cells.Len() == n && slices.Equal(l.headings, l.Names) && l.codedBy(l.Names)
	if !forced && (field.IsNumber(corner) || slices.ContainsFunc(l.headings, field.IsNumber) && !l.numbersAreNames(corner)) {
		return false
	}
	// In a triangle that lists nothing in its first row, numbers under a heading
	// like any other are distances rather than names.
	if first, _ := l.Cell(0, 0); !l.Upper && field.IsMissing(first) && field.IsWord(corner) && !field.IsIndexHeading(corner) && field.IsNumber(l.Names[0]) {
		return false
	}
	l.namedBothWays = slices.Equal(l.headings, l.Names) && field.IsWord(l.Names[0])
	if l.Names == nil && len(l.headings) == n {
		l.Names = l.headings
	} else if l.Lower && l.Names != nil && l.Names[0] == "" && len(l.headings) > 0 {
		l.Names[0] = l.headings[0]
	}
	return true
}

// numbersAreNames tells numeric headings from a first row of distances. That
// they repeat the first column shows nothing, as they do in any symmetric matrix.
func (l *layout) numbersAreNames(corner string) bool {
	column := tabular.AsColumn(l.headings)
	first, _ := l.Cell(0, 0)
	mostlyWords := namesAreLabels(column.Rows) && !column.CountsRows(0)
	if l.codedBy(l.headings) && (l.Names == nil && corner == "" || field.IsWord(corner) && slices.Equal(l.headings, l.Names)) {
		return true
	}
	return mostlyWords || column.CountsRows(0) && !field.IsMissing(first) || field.IsIndexHeading(corner) && slices.Equal(l.headings, l.Names)
}

// codedBy reports whether some numbers can only be the names of the objects,
// since the rest is plainly a whole matrix without them.
func (l *layout) codedBy(codes []string) bool {
	column := tabular.AsColumn(codes)
	if l.Shape != tabular.Square || len(l.Rows) < 4 || !column.Whole(0) || !column.Distinct(0) {
		return false
	}
	t := traitsOf(l.Matrix)
	return t.zeros == 1 && t.mirrored > 0.9
}
