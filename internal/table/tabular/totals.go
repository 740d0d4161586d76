package tabular

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/table/field"
)

var (
	// sumLabel matches what a row that adds up others is called.
	sumLabel = regexp.MustCompile(`(?i)(^|[^\pL])(grand ?|sub-?|zwischen|gesamt)?(totals?|totale|totaal|totalt|sum|summe|suma|somme|gesamt|ergebnis|insgesamt|итого|всего)($|[^\pL])|合計|合计|小計|总计`)
	// statisticLabel is checked more strictly, since Max is also a name.
	statisticLabel = regexp.MustCompile(`(?i)(^|[^\pL])(means?|averages?|avg|median|min(imum)?|max(imum)?|sd|st\.? ?dev|std|standard deviation|count|overall|all|mittelwert|durchschnitt|moyenne|media|promedio)($|[^\pL])`)
)

// WithoutDeclaredTotals returns a copy that lacks the rows which a sheet declares to be totals.
func (t Table) WithoutDeclaredTotals(notes *Notes) *Table {
	notes.NoteSkipped("as totals", slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return !r.Total }))
	t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return r.Total })
	return &t
}

// summaries finds the rows whose numbers are computed from other rows.
type summaries struct {
	*Table
	numeric []int
	values  [][]float64 // by column, with NaN for what is no number
	found   []bool
	tries   int
	counts  map[int]map[string]int // of the labels, by column
}

// How many columns and rows it takes to show that a row is a summary.
const (
	summaryColumns = 6
	summaryRows    = 5
	// mostLongTries bounds the rows that are held against the whole table.
	mostLongTries = 24
)

// DropTotals takes out totals, subtotals, means and the like, which it knows by
// their numbers. With byName, being called a total is enough. It changes a table
// that [Table.Frame] made.
func (t *Table) DropTotals(notes *Notes, byName bool) error {
	s := summaries{Table: t, found: make([]bool, len(t.Rows)), counts: map[int]map[string]int{}}
	for _, column := range describe(t.Rows).numeric {
		if heading := t.Heading(column); len(s.numeric) < summaryColumns && !field.IsIndexHeading(heading) && (column > 0 || heading != "" || t.Header == nil) {
			s.numeric = append(s.numeric, column)
		}
	}
	if len(t.Rows) < 3 || s.numeric == nil {
		return nil
	}
	s.parse()
	start, largest := 0, s.largest()
	labels := s.labelColumns()
	for row, r := range t.Rows {
		sum, statistic, blank := false, false, len(labels) > 0
		for _, column := range labels {
			cell := r.Cell(column)
			blank = blank && cell == ""
			if mayLabel(cell) {
				sum = sum || sumLabel.MatchString(cell)
				statistic = statistic || statisticLabel.MatchString(cell) && s.count(column, cell) <= len(t.Rows)/summaryRows
			}
		}
		last, doubt := row >= len(t.Rows)-summaryRows, false
		if sum || statistic || blank || last || row == 0 || row == largest {
			s.found[row], doubt = s.summarises(row, start, sum, statistic, blank && last)
		}
		doubt = doubt || sum && IsTotal(r) && last && row == largest && !t.Typed() && len(t.Rows) > summaryRows
		if s.found[row] = s.found[row] || byName && (doubt || IsTotal(r)); s.found[row] {
			start = row + 1
		} else if doubt {
			return fmt.Errorf("line %d is named like a total or a summary, but its numbers leave that open: say whether it counts, with `totals=keep` or `totals=skip`", r.Line)
		}
	}
	var kept, dropped []Row
	for row, r := range t.Rows {
		if s.found[row] {
			dropped = append(dropped, r)
			*notes = slices.DeleteFunc(*notes, func(note string) bool { return note == falseTotal(r) })
		} else {
			kept = append(kept, r)
		}
	}
	if dropped != nil && kept != nil {
		notes.NoteSkipped("as totals or summaries of other rows (`totals=keep` keeps them)", dropped)
		t.Rows = kept
	}
	return nil
}

// count tells a label from a category, which many rows have.
func (s *summaries) count(column int, label string) int {
	if s.counts[column] == nil {
		s.counts[column] = map[string]int{}
		for cell := range s.Cells(column) {
			s.counts[column][cell]++
		}
	}
	return s.counts[column][label]
}

// mayLabel spares most names the patterns.
func mayLabel(cell string) bool {
	return cell != "" && len(cell) < 60 && (cell[len(cell)-1] > '9' || cell[len(cell)-1] < '0' || strings.Contains(cell, " "))
}

// labelColumns returns the first few columns that are no measures.
func (s *summaries) labelColumns() (columns []int) {
	for column := range min(s.Width, 3) {
		if !slices.Contains(s.numeric, column) && column < s.numeric[len(s.numeric)-1]+2 {
			columns = append(columns, column)
		}
	}
	if columns == nil || columns[0] > 0 {
		return append(columns, 0) // a label may stand in place of a number
	}
	return columns
}

func (s *summaries) parse() {
	file := field.CountMarks(s.Cells(s.numeric...))
	for _, column := range s.numeric {
		mark, _ := field.CountMarks(s.Cells(column)).Choose(file, s.Mark, 0)
		values := make([]float64, len(s.Rows))
		for row, r := range s.Rows {
			x, err := field.Number(r.Cell(column), max(mark, ','))
			if values[row] = x.Float(); err != nil {
				values[row] = math.NaN()
			}
		}
		s.values = append(s.values, values)
	}
}

// largest returns the row that is farthest from 0 in the most columns.
func (s *summaries) largest() int {
	votes, best := map[int]int{}, 0
	for _, values := range s.values {
		top := 0
		for row, x := range values {
			if math.Abs(x) > math.Abs(values[top]) || math.IsNaN(values[top]) {
				top = row
			}
		}
		if votes[top]++; votes[top] > votes[best] {
			best = top
		}
	}
	return best
}

// summarises holds a row against its block, all rows above, and all others. Small
// whole numbers often agree by chance, so they can at most raise a doubt.
func (s *summaries) summarises(row, start int, sum, statistic, unnamed bool) (found, doubt bool) {
	follows := row > 0 && s.found[row-1]
	for _, span := range slices.Compact([][2]int{{start, row}, {0, row}, {0, len(s.Rows)}}) {
		// The rows at the end are few, and the likeliest.
		if span[1]-span[0] > 1000 && row < len(s.Rows)-summaryRows {
			if s.tries++; s.tries > mostLongTries && (span[0] != start || s.tries > 100*mostLongTries) {
				continue
			}
		}
		var filled, sums, means, others, telling, fine int
		for i, values := range s.values {
			if math.IsNaN(values[row]) {
				continue
			}
			m := s.measure(values, row, span)
			filled++
			stated, slack := values[row], lastPlace(s.Rows[row].Cell(s.numeric[i]), values[row])/2
			precise := m.high-m.low > 500*slack
			switch {
			case m.count < 2 && (!sum || m.count != 1 || start == 0):
			case near(stated, m.sum, min(slack*math.Sqrt(m.count), 0.01*math.Abs(stated))*one(sum || slack < 0.5)):
				if sums++; m.nonzero >= summaryRows && (precise || m.low >= 0 || m.high <= 0) {
					telling++
				}
			case m.low == m.high:
				others++
			case near(stated, m.sum/m.count, slack):
				if means++; precise {
					fine++
				}
			case statistic && m.has(stated, slack):
				others++
			}
		}
		all, long := filled > 0 && sums+means+others == filled, span[1]-span[0] >= summaryRows
		switch {
		case sum && (all && sums+means > 0 || telling > 0 && 2*sums >= filled),
			statistic && all && (follows || fine > 1 || telling > 0),
			(unnamed && fine > 1 && long || follows && span[0] == 0 && fine > 0) && means == filled,
			telling > 1 && 2*telling > filled,
			telling == 1 && len(s.values) == 1 && row == len(s.Rows)-1 && len(s.Rows) > 2*summaryRows:
			return true, false
		}
		doubt = doubt || statistic && all && long && (row >= len(s.Rows)-summaryRows || means == filled && means > 1)
	}
	return false, doubt
}

type measures struct {
	count, nonzero, sum, low, high float64
	values                         []float64
}

func (s *summaries) measure(values []float64, except int, span [2]int) measures {
	m := measures{low: math.Inf(1), high: math.Inf(-1)}
	for row := span[0]; row < span[1]; row++ {
		if x := values[row]; row != except && !s.found[row] && !math.IsNaN(x) {
			m.count, m.nonzero, m.sum, m.low, m.high = m.count+1, m.nonzero+one(x != 0), m.sum+x, min(m.low, x), max(m.high, x)
			m.values = append(m.values, x)
		}
	}
	return m
}

// has reports whether a number is one of the other usual statistics.
func (m measures) has(stated, slack float64) bool {
	squares := 0.0
	for _, x := range m.values {
		squares += float64((x - m.sum/m.count) * (x - m.sum/m.count))
	}
	slices.Sort(m.values)
	median := (m.values[len(m.values)/2] + m.values[(len(m.values)-1)/2]) / 2
	return slices.ContainsFunc([]float64{m.low, m.high, m.count, median, math.Sqrt(squares / m.count), math.Sqrt(squares / (m.count - 1))},
		func(x float64) bool { return near(stated, x, slack) })
}

// lastPlace returns the unit of the last digit that a number is written with.
func lastPlace(cell string, value float64) float64 {
	x, err := field.Number(cell, '.')
	if err != nil || x.Float() != value {
		x, _ = field.Number(cell, ',')
	}
	return math.Pow10(-max(0, x.Places()))
}

func near(stated, exact, slack float64) bool {
	return math.Abs(stated-exact) <= slack+float64(1e-9*math.Abs(exact))
}

func one(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
