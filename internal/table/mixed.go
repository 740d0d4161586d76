package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/decimal"
)

// admitWords takes a column of categories in among the coordinates, given why
// it is no column of numbers. It returns what reason is left to skip it.
func (r *roles) admitWords(t *table, column int, chosen bool, reason string, err error) (string, error) {
	worded := reason == reasonText || reason == reasonNominal || reason == "string"
	switch {
	case slices.Contains(r.categorical, column):
		return "", nil
	case err != nil && chosen && t.mayBeIndex(column):
		return "", nil
	case err != nil:
		return "", fmt.Errorf("%w; `categories` compares its values as words", err)
	case chosen && (worded || slices.ContainsFunc(t.rows, func(r record) bool { return isWord(r.cell(column)) })),
		worded && (reason == reasonNominal || t.repeatsWords(column)):
		r.categorical = append(r.categorical, column)
		return "", nil
	}
	return reason, nil
}

// repeatsWords reports whether a column holds categories. Words that hardly ever
// repeat are names or remarks, which set no two rows nearer than others.
func (t *table) repeatsWords(column int) bool {
	seen, filled := map[string]bool{}, 0
	for cell := range t.cells(column) {
		if !isGap(cell) {
			seen[strings.ToLower(cell)] = true
			filled++
		}
	}
	return len(seen) <= 2 && len(t.rows) > 2 || 10*len(seen) <= 9*filled
}

// isGap differs from isMissing in that "none" is a fair answer to many questions.
func isGap(word string) bool {
	return isMissing(word) && !strings.EqualFold(word, "none") && !strings.EqualFold(word, "nil")
}

// readWords numbers the different words of a column, and marks its gaps.
func (s *Source) readWords(t *table, column int, gaps []bool) (values []decimal.Number, levels []string) {
	numbers, spellings := map[string]decimal.Number{}, map[string]string{}
	values = make([]decimal.Number, len(t.rows))
	noted := false
	for row, r := range t.rows {
		word := norm.NFC.String(r.cell(column))
		lower := strings.ToLower(word)
		if gaps[row] = isGap(word); gaps[row] {
			continue
		}
		if lower == "true" || lower == "false" {
			word = lower
		}
		if _, seen := numbers[word]; !seen {
			loose := loosely(word)
			if other := spellings[loose]; other != "" && !noted {
				s.Notef("column %s has both %s and %s, which count as different categories", t.label(column), quote(other), quote(word))
				noted = true
			}
			numbers[word], spellings[loose] = decimal.FromFloat(float64(len(levels))), word
			levels = append(levels, strings.Clone(word))
		}
		values[row] = numbers[word]
	}
	return values, append([]string{}, levels...)
}

// loosely drops what a typist may vary without meaning to: letter case, width,
// spaces and a closing full stop.
func loosely(word string) string {
	return strings.TrimRight(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(word))), ""), ".")
}

var timePattern = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4})([T ]\d\d?:\d\d.*)?$|^\d\d?:\d\d:\d\d$`)

func (t *table) holdsDates(column int) bool {
	return !slices.ContainsFunc(t.rows, func(r record) bool { return !timePattern.MatchString(r.cell(column)) && !isMissing(r.cell(column)) })
}

var (
	latitudePattern  = regexp.MustCompile(`(?i)(^|[ _.-]|decimal)lat(itude)?($|[ _.(-])`)
	longitudePattern = regexp.MustCompile(`(?i)(^|[ _.-]|decimal)(lon|long|lng|longitude)($|[ _.(-])`)
)

// headedAsPlaces returns the one latitude and the one longitude among some
// columns, or nil.
func (t *table) headedAsPlaces(columns []int) (found []int) {
	for _, pattern := range []*regexp.Regexp{latitudePattern, longitudePattern} {
		matches := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !pattern.MatchString(t.heading(column)) })
		if len(matches) != 1 {
			return nil
		}
		found = append(found, matches[0])
	}
	return found
}

// latitudeAndLongitude goes by the headings, or else by the order of two columns.
func (t *table) latitudeAndLongitude(columns []int) ([]int, error) {
	if found := t.headedAsPlaces(columns); found != nil && found[0] != found[1] {
		return found, nil
	}
	if len(columns) != 2 {
		return nil, fmt.Errorf("`distance=haversine` needs a latitude and a longitude, but there are %d columns of numbers: name the two, in that order, with `columns`", len(columns))
	}
	return columns, nil
}

// suggestDistance names a distance that would suit the table better.
func (s *Source) suggestDistance(t *table, r roles, o Options, skippedWords bool) {
	places := t.headedAsPlaces(r.coordinates)
	switch {
	case o.Distance == Haversine && places == nil:
		s.Notef("column %s is read as the latitude, and %s as the longitude; `columns` can give the other order", t.label(r.coordinates[0]), t.label(r.coordinates[1]))
	case o.Distance != Haversine && places != nil:
		s.Notef("columns %s and %s look like latitude and longitude: `distance=haversine` measures between them in kilometres", t.label(places[0]), t.label(places[1]))
	}
	if skippedWords && o.Distance != Gower && o.Distance != Haversine {
		s.Notef("`distance=gower` would use the columns of words too")
	}
}
