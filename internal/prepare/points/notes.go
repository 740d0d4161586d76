package points

import (
	"regexp"
	"slices"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

var dateHeading = regexp.MustCompile(`(?i)(^|[ _.-])(date|timestamp)($|[ _.-])`)

// note tells the user what the columns are used for, and what may suit them better.
func (r Roles) note(s *objects.Source, t *tabular.Table, o objects.Options) {
	used := make([]string, len(r.Coordinates))
	for i, column := range r.Coordinates {
		used[i] = t.Label(column)
	}
	if len(used) > 0 {
		s.Notef("using %s", field.List("column", used))
	}
	if skipped := r.skipped(t); skipped != "" {
		s.Notef("skipped %s", skipped)
	}
	if r.Weight >= 0 {
		s.Notef("masses are from column %s", t.Label(r.Weight))
	}
	if r.Penalty >= 0 {
		s.Notef("penalties are from column %s", t.Label(r.Penalty))
	}
	for _, column := range r.Coordinates {
		heading := field.Squeeze(t.Heading(column))
		switch {
		case len(o.Columns) > 0 || len(used) == 1 || r.columns[column].Role != objects.Measure:
		case classPattern.MatchString(heading) || kindWords[heading] || groupWords[heading]:
			s.Notef("column %s is used as a coordinate, but may be a class label: `ignore` leaves it out", t.Label(column))
		case dateHeading.MatchString(t.Heading(column)), countsDays(t, column):
			s.Notef("column %s is used as a coordinate, but may be a date: `ignore` leaves it out", t.Label(column))
		case heading == "penalty" || heading == "penalties":
			s.Notef("column %s is used as a coordinate: `penalty_column` takes the penalties from it", t.Label(column))
		case len(t.Rows) > 3 && s.Format != tabular.JSON && t.CountsRows(column):
			s.Notef("column %s is used as a coordinate, but may be a row number: `ignore` leaves it out", t.Label(column))
		case column == r.Coordinates[0] && s.Format != tabular.JSON && LooksLikeCodes(t, column):
			s.Notef("column %s is used as a coordinate, but may be an identifier: `ignore` leaves it out", t.Label(column))
		}
	}
	if places := headedAsPlaces(t, r.Coordinates, o); places != nil && o.Distance != objects.Haversine {
		s.Notef("columns %s and %s look like latitude and longitude: `distance=haversine` measures between them in kilometres", t.Label(places[0]), t.Label(places[1]))
	}
	if o.Distance != objects.Haversine && slices.ContainsFunc(r.columns, func(c objects.Column) bool { return c.Why == reasonCategory }) {
		s.Notef("`distance=gower` would use the columns of words too")
	}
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
