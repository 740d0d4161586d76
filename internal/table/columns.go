package table

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// roles says what each column of a table is for.
type roles struct {
	coordinates []int
	categorical []int // those of the coordinates that are compared as words
	penalty     int   // -1 if there is none
	names       int   // -1 if there is none
}

// named resolves the options that name columns. It returns the columns that they
// rule out as coordinates.
func (t *table) named(o Options) (r roles, ignored []int, err error) {
	r = roles{penalty: -1, names: -1}
	for _, name := range o.Ignore {
		column, err := t.find("`ignore`", name)
		if err != nil {
			return r, nil, err
		}
		ignored = append(ignored, column)
	}
	if o.PenaltyColumn != "" {
		if r.penalty, err = t.find("`penalty_column`", o.PenaltyColumn); err != nil {
			return r, nil, err
		}
	}
	for _, name := range o.Categories {
		column, err := t.find("`categories`", name)
		if err != nil {
			return r, nil, err
		}
		r.categorical = append(r.categorical, column)
	}
	for _, name := range o.Columns {
		column, err := t.find("`columns`", name)
		if err != nil {
			return r, nil, err
		}
		if column == r.penalty || slices.Contains(ignored, column) || slices.Contains(r.coordinates, column) {
			return r, nil, fmt.Errorf("column %s is named twice among `columns`, `ignore` and `penalty_column`", t.label(column))
		}
		r.coordinates = append(r.coordinates, column)
	}
	return r, ignored, nil
}

// assign chooses the coordinates and the names, and notes every choice.
func (s *Source) assign(t *table, o Options) (roles, error) {
	r, ignored, err := t.named(o)
	if err != nil {
		return r, err
	}
	if o.Format == "" && len(o.Columns)+len(o.Ignore) == 0 && o.PenaltyColumn == "" && t.declared == nil && t.startsWithCodes() {
		return r, errors.New("the first columns may identify the rows or measure them: leave them out with `ignore`, or list the coordinates with `columns`")
	}
	var reasons []string
	skipped := map[string][]string{}
	for column := range t.width {
		chosen := len(o.Columns) > 0 && slices.Contains(r.coordinates, column)
		if column == r.penalty || chosen && o.Distance != Gower {
			continue
		}
		reason, err := t.whyNotCoordinate(column)
		if o.Distance == Gower {
			if reason, err = r.admitWords(t, column, chosen, reason, err); chosen && err != nil {
				return r, err
			} else if chosen {
				continue
			}
		}
		if t.namesRows(column, reason) && (r.names < 0 || squeeze(t.heading(column)) == "name" || reason == reasonIndex && !t.distinct(r.names)) {
			r.names, reason = column, reasonIndex
		}
		switch {
		case slices.Contains(ignored, column):
			reason = "`ignore`"
		case len(o.Columns) > 0:
			reason = "not in `columns`"
		case err != nil:
			return r, err
		case reason == "":
			r.coordinates = append(r.coordinates, column)
			continue
		}
		if skipped[reason] == nil {
			reasons = append(reasons, reason)
		}
		skipped[reason] = append(skipped[reason], t.label(column))
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%s (%s)", list("column", skipped[reason]), reason)
	}
	if len(r.coordinates) == 0 && len(t.rows) > 0 {
		return r, fmt.Errorf("no column is left to be a coordinate, after skipping %s: choose with `columns`", strings.Join(reasons, "; "))
	}
	if o.Distance == Haversine {
		if r.coordinates, err = t.latitudeAndLongitude(r.coordinates); err != nil {
			return r, err
		}
	}
	s.noteRoles(t, r, reasons, len(o.Columns) > 0)
	s.suggestDistance(t, r, o, len(skipped[reasonText])+len(skipped[reasonNominal]) > 0)
	return r, nil
}

var (
	classWords  = wordSet("class label cluster target group category species")
	datePattern = regexp.MustCompile(`(?i)(^|[ _.-])(date|timestamp)($|[ _.-])`)
)

func (s *Source) noteRoles(t *table, r roles, skipped []string, chosen bool) {
	used := make([]string, len(r.coordinates))
	for i, column := range r.coordinates {
		used[i] = t.label(column)
	}
	if len(used) > 0 {
		s.Notef("using %s", list("column", used))
	}
	if len(skipped) > 0 {
		s.Notef("skipped %s", strings.Join(skipped, "; "))
	}
	if r.penalty >= 0 {
		s.Notef("penalties are from column %s", t.label(r.penalty))
	}
	for _, column := range r.coordinates {
		heading := squeeze(t.heading(column))
		switch {
		case chosen || len(used) == 1:
		case classWords[heading]:
			s.Notef("column %s is used as a coordinate, but may be a class label: `ignore` leaves it out", t.label(column))
		case datePattern.MatchString(t.heading(column)), t.countsDays(column):
			s.Notef("column %s is used as a coordinate, but may be a date: `ignore` leaves it out", t.label(column))
		case heading == "penalty" || heading == "penalties":
			s.Notef("column %s is used as a coordinate: `penalty_column` takes the penalties from it", t.label(column))
		case len(t.rows) > 3 && s.Format != JSON && t.countsRows(column):
			s.Notef("column %s is used as a coordinate, but may be a row number: `ignore` leaves it out", t.label(column))
		case column == r.coordinates[0] && s.Format != JSON && t.looksLikeCodes(column):
			s.Notef("column %s is used as a coordinate, but may be an identifier: `ignore` leaves it out", t.label(column))
		}
	}
}

// Reasons to skip a column that may still name the rows.
const (
	reasonIndex   = "row names or numbers"
	reasonText    = "text"
	reasonNominal = "nominal"
	reasonDates   = "dates"
)

func (t *table) namesRows(column int, reason string) bool {
	if reason == reasonIndex {
		return column == 0 || t.distinct(column)
	}
	return (reason == reasonText || reason == reasonDates || reason == "string") && t.distinct(column)
}

// whyNotCoordinate returns "" for a coordinate. It fails for a column that
// may be one, but holds words.
func (t *table) whyNotCoordinate(column int) (string, error) {
	if t.declared != nil && t.declared[column] != "" {
		return t.declared[column], nil
	}
	if len(t.rows) == 0 || t.declared != nil && t.header == nil {
		return "", nil
	}
	if t.isIndex(column) {
		return reasonIndex, nil
	}
	if t.mayBeIndex(column) {
		return "", fmt.Errorf("column %s may identify the rows or measure them: leave it out with `ignore`, or list the coordinates with `columns`", t.label(column))
	}
	numbers, words, measures, stray, alike := 0, 0, 0, -1, true
	for row, r := range t.rows {
		switch cell := r.cell(column); {
		case isNumber(cell):
			numbers++
		case !isMissing(cell):
			if words++; stray < 0 {
				stray = row
			}
			alike = alike && cell == t.rows[stray].cell(column)
			if words == measures+1 && measurePattern.MatchString(cell) {
				measures++
			}
		}
	}
	switch {
	case t.declared != nil, numbers > 0 && words == 0:
		return "", nil
	case words == 0:
		return "empty", nil
	case numbers > 0 && (alike || 3*numbers >= words), measures == words:
		return "", t.strayError(stray, column)
	}
	if t.holdsDates(column) {
		return reasonDates, nil
	}
	return reasonText, nil
}

// measurePattern matches a number with a unit or a qualifier, as in "5.1 cm",
// "12%" and "<0.5". Skipping a column of those would lose a measurement.
var measurePattern = regexp.MustCompile(`^([<>~≤≥]=? ?[-+]?[\d.,]+|[-+−]?[\d.,]+\pZ?(%|°[CF]?|[kcmµ]?[mgl]|m?s|min|lbs?|in|ft|USD|EUR|GBP))$`)

func (t *table) strayError(row, column int) error {
	cell := t.rows[row].cell(column)
	return errors.New(t.place(row, column) + ": " + quote(cell) +
		" is not a number; correct it, or leave the column out with `ignore`")
}

// countsDays reports whether a column may be recent dates, which a spreadsheet
// can save as days since 1900.
func (t *table) countsDays(column int) bool {
	const year2000, year2040 = 36526, 51136
	for cell := range t.cells(column) {
		if day, whole := integer(cell); !whole || day < year2000 || day >= year2040 {
			return false
		}
	}
	return len(t.rows) > 1
}
