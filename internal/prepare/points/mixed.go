package points

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// admitWords takes a column of categories in among the coordinates, given why
// it is no column of numbers. It returns what reason is left to skip it.
func (r *Roles) admitWords(t *tabular.Table, column int, chosen bool, reason string, err error) (string, error) {
	worded := reason == reasonText || reason == reasonNominal || reason == "string"
	switch {
	case slices.Contains(r.categorical, column):
		return "", nil
	case err != nil && chosen && mayBeIndex(t, column):
		return "", nil
	case err != nil:
		return "", fmt.Errorf("%w; `categories` compares its values as words", err)
	case chosen && (worded || slices.ContainsFunc(t.Rows, func(r tabular.Row) bool { return field.IsWord(r.Cell(column)) })),
		worded && (reason == reasonNominal || repeatsWords(t, column)):
		r.categorical = append(r.categorical, column)
		return "", nil
	}
	return reason, nil
}

// repeatsWords reports whether a column holds categories. Words that hardly ever
// repeat are names or remarks, which set no two rows nearer than others.
func repeatsWords(t *tabular.Table, column int) bool {
	seen, filled := map[string]bool{}, 0
	for cell := range t.Cells(column) {
		if !isGap(cell) {
			seen[strings.ToLower(cell)] = true
			filled++
		}
	}
	return len(seen) <= 2 && len(t.Rows) > 2 || 10*len(seen) <= 9*filled
}

// isGap differs from isMissing in that "none" is a fair answer to many questions.
func isGap(word string) bool {
	return field.IsMissing(word) && !strings.EqualFold(word, "none") && !strings.EqualFold(word, "nil")
}

// readWords numbers the different words of a column, and marks its gaps.
func readWords(s *objects.Source, t *tabular.Table, column int, gaps []bool) (values []decimal.Number, levels []string) {
	numbers, spellings := map[string]decimal.Number{}, map[string]string{}
	values = make([]decimal.Number, len(t.Rows))
	noted := false
	for row, r := range t.Rows {
		word := norm.NFC.String(r.Cell(column))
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
				s.Notef("column %s has both %s and %s, which count as different categories", t.Label(column), field.Quote(other), field.Quote(word))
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

func holdsDates(t *tabular.Table, column int) bool {
	return !slices.ContainsFunc(t.Rows, func(r tabular.Row) bool {
		return !timePattern.MatchString(r.Cell(column)) && !field.IsMissing(r.Cell(column))
	})
}

var (
	latitudePattern  = regexp.MustCompile(`(?i)(^|[ _.-]|decimal)lat(itude)?($|[ _.(-])`)
	longitudePattern = regexp.MustCompile(`(?i)(^|[ _.-]|decimal)(lon|long|lng|longitude)($|[ _.(-])`)
)

// headedAsPlaces returns the one latitude and the one longitude among some
// columns, or nil.
func headedAsPlaces(t *tabular.Table, columns []int) (found []int) {
	for _, pattern := range []*regexp.Regexp{latitudePattern, longitudePattern} {
		matches := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return !pattern.MatchString(t.Heading(column)) })
		if len(matches) != 1 {
			return nil
		}
		found = append(found, matches[0])
	}
	return found
}

// latitudeAndLongitude goes by the headings, or else by the order of two columns.
func latitudeAndLongitude(t *tabular.Table, columns []int) ([]int, error) {
	if found := headedAsPlaces(t, columns); found != nil && found[0] != found[1] {
		return found, nil
	}
	if len(columns) != 2 {
		return nil, fmt.Errorf("`distance=haversine` needs a latitude and a longitude, but there are %d columns of numbers: name the two, in that order, with `columns`", len(columns))
	}
	return columns, nil
}

// suggestDistance names a distance that would suit the table better.
func suggestDistance(s *objects.Source, t *tabular.Table, r Roles, o objects.Options, skippedWords bool) {
	places := headedAsPlaces(t, r.Coordinates)
	switch {
	case o.Distance == objects.Haversine && places == nil:
		s.Notef("column %s is read as the latitude, and %s as the longitude; `columns` can give the other order", t.Label(r.Coordinates[0]), t.Label(r.Coordinates[1]))
	case o.Distance != objects.Haversine && places != nil:
		s.Notef("columns %s and %s look like latitude and longitude: `distance=haversine` measures between them in kilometres", t.Label(places[0]), t.Label(places[1]))
	}
	if skippedWords && o.Distance != objects.Gower && o.Distance != objects.Haversine {
		s.Notef("`distance=gower` would use the columns of words too")
	}
}
