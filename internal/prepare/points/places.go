package points

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Each pair of patterns is for a latitude, and then a longitude.
var (
	placePatterns = [2]*regexp.Regexp{
		regexp.MustCompile(`(?i)(^|[ _.-]|decimal)lat(itude)?($|[ _.(-])`),
		regexp.MustCompile(`(?i)(^|[ _.-]|decimal)(lon|long|lng|longitude)($|[ _.(-])`),
	}
	// foreignPatterns add other languages, and words that are run together.
	foreignPatterns = [2]*regexp.Regexp{
		regexp.MustCompile(`(?i:latitud|breitengrad|breedtegraad|широта|纬度|緯度|(^|[^\pL])(lat|lats|lat(deg|rad|dd))($|[^\pL]))|\p{Ll}Lat($|[^\p{Ll}])`),
		regexp.MustCompile(`(?i:longitud|l(ä|ae)ngengrad|lengtegraad|долгота|经度|経度|(^|[^\pL])(lons?|longs?|lng|lon(deg|rad|dd))($|[^\pL]))|\p{Ll}(Long?|Lng)($|[^\p{Ll}])`),
	}
	// mapPatterns match what says so only of columns that are known to be places.
	mapPatterns = [2]*regexp.Regexp{
		regexp.MustCompile(`(?i)(^|[^\pL])(y|ycoord\w*|north\w*|n|phi|breite|enlem|szeroko\pL*)($|[^\pL])`),
		regexp.MustCompile(`(?i)(^|[^\pL])(x|xcoord\w*|east\w*|e|lambda|l(ä|ae)nge|boylam|długo\pL*)($|[^\pL])`),
	}
	radianPattern = regexp.MustCompile(`(?i)(^|[^\pL]|lat|lon|long|lng|itude)(rad|rads|radians?)($|[^\pL])`)
)

// headed returns the one column whose heading matches, or -1.
func headed(t *tabular.Table, columns []int, pattern *regexp.Regexp) int {
	matches := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !pattern.MatchString(t.Heading(column)) })
	if len(matches) != 1 {
		return -1
	}
	return matches[0]
}

// headedAsPlaces returns the one latitude and the one longitude among some
// columns, or nil.
func headedAsPlaces(t *tabular.Table, columns []int, o objects.Options) []int {
	for _, patterns := range [][2]*regexp.Regexp{placePatterns, foreignPatterns} {
		found := []int{headed(t, columns, patterns[0]), headed(t, columns, patterns[1])}
		if found[0] >= 0 && found[1] >= 0 && found[0] != found[1] {
			return found
		}
		if o.Old {
			break
		}
	}
	return nil
}

// keepPlaces leaves a latitude and a longitude as the coordinates. It goes by the
// headings, or else by the order of two columns.
func (r *Roles) keepPlaces(s *objects.Source, t *tabular.Table, o objects.Options) error {
	places := headedAsPlaces(t, r.Coordinates, o)
	if places == nil && len(r.Coordinates) != 2 {
		return fmt.Errorf("`distance=haversine` needs a latitude and a longitude, but there are %d columns of numbers: name the two, in that order, with `columns`", len(r.Coordinates))
	}
	if places == nil {
		places = r.Coordinates
		byNumber := len(o.Columns) == 2 && strings.Trim(o.Columns[0]+o.Columns[1], "0123456789") == ""
		for _, patterns := range [][2]*regexp.Regexp{foreignPatterns, mapPatterns} {
			latitude, longitude := headed(t, places, patterns[0]), headed(t, places, patterns[1])
			if o.Old || byNumber || latitude == longitude {
				continue
			}
			if latitude == places[1] || longitude == places[0] {
				places = []int{places[1], places[0]}
			}
			break
		}
		s.Notef("column %s is read as the latitude, and %s as the longitude; `columns=%d,%d` gives the other order", t.Label(places[0]), t.Label(places[1]), places[1]+1, places[0]+1)
	}
	for _, column := range r.Coordinates {
		r.columns[column].Role, r.columns[column].Why = objects.Skipped, "no part of a place"
	}
	r.Coordinates = places
	for i, why := range []string{"the latitude", "the longitude"} {
		r.columns[places[i]].Role, r.columns[places[i]].Why = objects.Measure, why
	}
	return nil
}

// toDegrees converts the places, if their headings say that they are in radians.
func toDegrees(s *objects.Source, t *tabular.Table, places []int, values [][]decimal.Number) error {
	for i, column := range places {
		if !radianPattern.MatchString(t.Heading(column)) {
			continue
		}
		for row, x := range values[i] {
			if math.Abs(x.Float()) > 2*math.Pi {
				return fmt.Errorf("%s: the heading says radians, but %g is more than a whole turn", t.Place(row, column), x.Float())
			}
			values[i][row] = decimal.FromFloat(x.Float() * (180 / math.Pi))
		}
		s.Notef("column %s is read as radians", t.Label(column))
	}
	return nil
}
