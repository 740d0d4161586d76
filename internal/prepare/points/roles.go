package points

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Roles says what each column of a table is for.
type Roles struct {
	Coordinates []int
	categorical []int // those of the coordinates that are compared as words
	Penalty     int   // -1 if there is none
	names       int   // -1 if there is none
}

// Named resolves the options that name columns. It returns the columns that they
// rule out as coordinates.
func Named(t *tabular.Table, o objects.Options) (r Roles, ignored []int, err error) {
	r = Roles{Penalty: -1, names: -1}
	for _, name := range o.Ignore {
		column, err := t.Find("`ignore`", name)
		if err != nil {
			return r, nil, err
		}
		ignored = append(ignored, column)
	}
	if o.PenaltyColumn != "" {
		if r.Penalty, err = t.Find("`penalty_column`", o.PenaltyColumn); err != nil {
			return r, nil, err
		}
	}
	for _, name := range o.Categories {
		column, err := t.Find("`categories`", name)
		if err != nil {
			return r, nil, err
		}
		r.categorical = append(r.categorical, column)
	}
	for _, name := range o.Columns {
		column, err := t.Find("`columns`", name)
		if err != nil {
			return r, nil, err
		}
		if column == r.Penalty || slices.Contains(ignored, column) || slices.Contains(r.Coordinates, column) {
			return r, nil, fmt.Errorf("column %s is named twice among `columns`, `ignore` and `penalty_column`", t.Label(column))
		}
		r.Coordinates = append(r.Coordinates, column)
	}
	return r, ignored, nil
}

// assign chooses the coordinates and the names, and notes every choice.
func assign(s *objects.Source, t *tabular.Table, o objects.Options) (Roles, error) {
	r, ignored, err := Named(t, o)
	if err != nil {
		return r, err
	}
	if o.Format == "" && len(o.Columns)+len(o.Ignore) == 0 && o.PenaltyColumn == "" && t.Declared == nil && startsWithCodes(t) {
		return r, errors.New("the first columns may identify the rows or measure them: leave them out with `ignore`, or list the coordinates with `columns`")
	}
	var reasons []string
	skipped := map[string][]string{}
	for column := range t.Width {
		chosen := len(o.Columns) > 0 && slices.Contains(r.Coordinates, column)
		if column == r.Penalty || chosen && o.Distance != objects.Gower {
			continue
		}
		reason, err := WhyNotCoordinate(t, column)
		if o.Distance == objects.Gower {
			if reason, err = r.admitWords(t, column, chosen, reason, err); chosen && err != nil {
				return r, err
			} else if chosen {
				continue
			}
		}
		if NamesRows(t, column, reason) && (r.names < 0 || field.Squeeze(t.Heading(column)) == "name" || reason == reasonIndex && !t.Distinct(r.names)) {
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
			r.Coordinates = append(r.Coordinates, column)
			continue
		}
		if skipped[reason] == nil {
			reasons = append(reasons, reason)
		}
		skipped[reason] = append(skipped[reason], t.Label(column))
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%s (%s)", field.List("column", skipped[reason]), reason)
	}
	if len(r.Coordinates) == 0 && len(t.Rows) > 0 {
		return r, fmt.Errorf("no column is left to be a coordinate, after skipping %s: choose with `columns`", strings.Join(reasons, "; "))
	}
	if o.Distance == objects.Haversine {
		if r.Coordinates, err = latitudeAndLongitude(t, r.Coordinates); err != nil {
			return r, err
		}
	}
	noteRoles(s, t, r, reasons, len(o.Columns) > 0)
	suggestDistance(s, t, r, o, len(skipped[reasonText])+len(skipped[reasonNominal]) > 0)
	return r, nil
}

var (
	classWords  = field.WordSet("class label cluster target group category species")
	datePattern = regexp.MustCompile(`(?i)(^|[ _.-])(date|timestamp)($|[ _.-])`)
)

func noteRoles(s *objects.Source, t *tabular.Table, r Roles, skipped []string, chosen bool) {
	used := make([]string, len(r.Coordinates))
	for i, column := range r.Coordinates {
		used[i] = t.Label(column)
	}
	if len(used) > 0 {
		s.Notef("using %s", field.List("column", used))
	}
	if len(skipped) > 0 {
		s.Notef("skipped %s", strings.Join(skipped, "; "))
	}
	if r.Penalty >= 0 {
		s.Notef("penalties are from column %s", t.Label(r.Penalty))
	}
	for _, column := range r.Coordinates {
		heading := field.Squeeze(t.Heading(column))
		switch {
		case chosen || len(used) == 1:
		case classWords[heading]:
			s.Notef("column %s is used as a coordinate, but may be a class label: `ignore` leaves it out", t.Label(column))
		case datePattern.MatchString(t.Heading(column)), countsDays(t, column):
			s.Notef("column %s is used as a coordinate, but may be a date: `ignore` leaves it out", t.Label(column))
		case heading == "penalty" || heading == "penalties":
			s.Notef("column %s is used as a coordinate: `penalty_column` takes the penalties from it", t.Label(column))
		case len(t.Rows) > 3 && s.Format != tabular.JSON && t.CountsRows(column):
			s.Notef("column %s is used as a coordinate, but may be a row number: `ignore` leaves it out", t.Label(column))
		case column == r.Coordinates[0] && s.Format != tabular.JSON && LooksLikeCodes(t, column):
			s.Notef("column %s is used as a coordinate, but may be an identifier: `ignore` leaves it out", t.Label(column))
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

// NamesRows reports whether a column that is skipped for that reason can name the rows.
func NamesRows(t *tabular.Table, column int, reason string) bool {
	if reason == reasonIndex {
		return column == 0 || t.Distinct(column)
	}
	return (reason == reasonText || reason == reasonDates || reason == "string") && t.Distinct(column)
}

// WhyNotCoordinate returns "" for a coordinate. It fails for a column that
// may be one, but holds words.
func WhyNotCoordinate(t *tabular.Table, column int) (string, error) {
	if t.Declared != nil && t.Declared[column] != "" {
		return t.Declared[column], nil
	}
	if len(t.Rows) == 0 || t.Declared != nil && t.Header == nil {
		return "", nil
	}
	if IsIndex(t, column) {
		return reasonIndex, nil
	}
	if mayBeIndex(t, column) {
		return "", fmt.Errorf("column %s may identify the rows or measure them: leave it out with `ignore`, or list the coordinates with `columns`", t.Label(column))
	}
	numbers, words, measures, stray, alike := 0, 0, 0, -1, true
	for row, r := range t.Rows {
		switch cell := r.Cell(column); {
		case field.IsNumber(cell):
			numbers++
		case !field.IsMissing(cell):
			if words++; stray < 0 {
				stray = row
			}
			alike = alike && cell == t.Rows[stray].Cell(column)
			if words == measures+1 && measurePattern.MatchString(cell) {
				measures++
			}
		}
	}
	switch {
	case t.Declared != nil, numbers > 0 && words == 0:
		return "", nil
	case words == 0:
		return "empty", nil
	case numbers > 0 && (alike || 3*numbers >= words), measures == words:
		return "", strayError(t, stray, column)
	}
	if holdsDates(t, column) {
		return reasonDates, nil
	}
	return reasonText, nil
}

// measurePattern matches a number with a unit or a qualifier, as in "5.1 cm",
// "12%" and "<0.5". Skipping a column of those would lose a measurement.
var measurePattern = regexp.MustCompile(`^([<>~≤≥]=? ?[-+]?[\d.,]+|[-+−]?[\d.,]+\pZ?(%|°[CF]?|[kcmµ]?[mgl]|m?s|min|lbs?|in|ft|USD|EUR|GBP))$`)

func strayError(t *tabular.Table, row, column int) error {
	cell := t.Rows[row].Cell(column)
	return errors.New(t.Place(row, column) + ": " + field.Quote(cell) +
		" is not a number; correct it, or leave the column out with `ignore`")
}

// countsDays reports whether a column may be recent dates, which a spreadsheet
// can save as days since 1900.
func countsDays(t *tabular.Table, column int) bool {
	const year2000, year2040 = 36526, 51136
	for cell := range t.Cells(column) {
		if day, whole := field.Integer(cell); !whole || day < year2000 || day >= year2040 {
			return false
		}
	}
	return len(t.Rows) > 1
}
