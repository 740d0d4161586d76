package points

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/tabular"
)

var (
	wordPattern = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\pL+|\d+|[%°€$£]`)
	// Each of these matches a word in which the headings of one unit may differ.
	axisWord  = regexp.MustCompile(`^([xyz](coord|pos|axis)?|(east|north)(ing)?)$`)
	placeWord = regexp.MustCompile(`^(lat(itude)?|long?|lng|longitude)$`)
	timeWord  = regexp.MustCompile(`^(jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|(nov|dec)(ember)?|` +
		`(mon|tue|wed|thu|fri|sat|sun)|(mon|tues|wednes|thurs|fri|satur|sun)day)$`)
	yearPattern = regexp.MustCompile(`(^|\D)(1[5-9]|20)\d\d($|\D)`)
	// blankStem matches what programs call a column that has no name.
	blankStem = regexp.MustCompile(`^((\pL|var|variable|col|column|field|feat|feature|attr|att|attribute|unnamed|value|measure|measurement) )?#( #)*$`)
	unitWord  = regexp.MustCompile(`^([kcmnµ]m|[kmµ]?g|ml|m|ms|sec|ft|lbs?|usd|eur|gbp|pct|percent|[%€$£])$`)
)

// stem returns what a heading has in common with the others of its series, or ""
// if it is of none.
func stem(heading string) string {
	words, serial := wordPattern.FindAllString(heading, -1), false
	for i, word := range words {
		switch words[i] = strings.ToLower(word); {
		case timeWord.MatchString(words[i]):
			words[i] = "#time"
		case placeWord.MatchString(words[i]):
			words[i] = "#place"
		case word[0] >= '0' && word[0] <= '9':
			words[i] = "#"
		// In x1 and in y81, the letter is no axis.
		case axisWord.MatchString(words[i]) && !strings.ContainsAny(heading, "0123456789"):
			words[i] = "#axis"
		default:
			continue
		}
		serial = true
	}
	if !serial {
		return ""
	}
	return strings.Join(words, " ")
}

// guessUnits groups the coordinates that share a unit. Headings decide where
// they say anything, so that a change of one column's unit changes no group.
func guessUnits(s *objects.Source) (groups [][]int) {
	var stems []string
	var measures []int
	members, units := map[string][]int{}, map[string]bool{}
	for i, column := range s.Used {
		c := s.Roles[column]
		if c.Role != objects.Measure {
			continue
		}
		words := append([]string{""}, wordPattern.FindAllString(strings.ToLower(c.Name), -1)...)
		measures, units[words[len(words)-1]] = append(measures, i), true
		key := stem(c.Name)
		if c.Vector != "" {
			key = "[" + c.Vector
		}
		if members[key] = append(members[key], i); len(members[key]) == 2 && key != "" {
			stems = append(stems, key)
		}
	}
	for unit := range units {
		if len(units) == 1 && len(measures) > 1 && unitWord.MatchString(unit) {
			return [][]int{measures}
		}
	}
	for _, key := range stems {
		years := !slices.ContainsFunc(members[key], func(i int) bool { return !yearPattern.MatchString(s.Columns[i]) })
		if years || !blankStem.MatchString(key) || spanAlike(s, members[key]) {
			groups = append(groups, members[key])
		}
	}
	return groups
}

// spanAlike reports whether the ranges of some coordinates are of one order.
func spanAlike(s *objects.Source, coordinates []int) bool {
	const order = 10
	least, most := math.Inf(1), 0.0
	for _, i := range coordinates {
		low, high := math.Inf(1), math.Inf(-1)
		for object, x := range s.Coordinates[i] {
			if s.Gaps == nil || !s.Gaps[i][object] {
				low, high = min(low, x.Float()), max(high, x.Float())
			}
		}
		if low < high {
			least, most = min(least, high-low), max(most, high-low)
		}
	}
	return most <= order*least
}

// statedUnits finds the groups that the options name, among the coordinates.
func statedUnits(s *objects.Source, t *tabular.Table, o objects.Options) (groups [][]int, err error) {
	free := map[int]int{}
	for i, column := range s.Used {
		free[column] = i
	}
	for _, names := range o.SameUnit {
		columns, err := t.FindAll("`same_unit`", names)
		if err != nil {
			return nil, err
		}
		var group []int
		for _, column := range columns {
			i, found := free[column]
			if !found || s.Roles[column].Role != objects.Measure || len(columns) < 2 {
				return nil, fmt.Errorf("`same_unit` takes two or more measures that count, each once, but names column %s", t.Label(column))
			}
			group = append(group, i)
			delete(free, column)
		}
		groups = append(groups, slices.Sorted(slices.Values(group)))
	}
	return groups, nil
}
