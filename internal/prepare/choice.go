package prepare

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/spec"
)

// Auto asks for the distance and the scales of a bare run, beside a penalty.
const Auto spec.Distance = "auto"

// Choice is what was picked for a bare run, as the options that would state it.
type Choice struct {
	Options Options
	// Why gives the reason, for people.
	Why string
	// Asked says that the options had [Auto].
	Asked bool
}

// ChangesUnit reports whether a penalty alone would be in other units than this choice's.
func (c *Choice) ChangesUnit() bool {
	return c != nil && !c.Asked && (c.Options.Standardize || c.Options.Distance != spec.Euclidean)
}

// IsBare reports whether the options commit the user to no unit.
func (o Options) IsBare() bool {
	return o.IsAuto() || o.Distance == "" && o.Penalty == "" && o.PenaltyColumn == "" && !o.Standardize && o.Reading == 0 &&
		(o.Radius == "" || strings.EqualFold(o.Radius, AutoRadius))
}

// IsAuto reports whether the distance is [Auto].
func (o Options) IsAuto() bool { return strings.EqualFold(string(o.Distance), string(Auto)) }

// choose completes the options of a bare run, and returns nil for any other.
func choose(s *objects.Source, o *Options) *Choice {
	asked := o.IsAuto()
	if asked {
		o.Distance = ""
	}
	if s.Suited == "" {
		return nil
	}
	c := &Choice{Options: Options{Distance: s.Suited}, Asked: asked}
	oneUnit := len(s.Used) < 2 || len(s.Units) == 1 && len(s.Units[0]) == len(s.Used)
	switch {
	case s.Suited == Haversine:
		c.Why = "the columns are a latitude and a longitude"
	case s.Suited == Gower:
		c.Why = "the table has gaps"
		if slices.ContainsFunc(s.Roles, func(c Column) bool { return c.Role == objects.Category || c.Role == objects.Ordinal }) {
			c.Why = "the table has categories"
		}
		// Only then can two rows lack a common column.
		if o.MissingPairs == "" && !slices.ContainsFunc(s.Gaps, func(gaps []bool) bool { return !slices.Contains(gaps, true) }) {
			c.Options.MissingPairs, o.MissingPairs = "1", "1"
		}
	case len(s.Used) < 2:
		c.Why = "one column counts"
	case oneUnit && len(o.SameUnit) == 0:
		c.Why, s.Units = "the columns share a unit", nil
	default:
		c.Why, c.Options.Standardize = "the columns may differ in unit", true
	}
	if len(o.SameUnit) == 0 {
		c.Options.SameUnit = unitTexts(s)
		o.SameUnit = c.Options.SameUnit
	}
	o.Distance, o.Standardize = c.Options.Distance, c.Options.Standardize
	return c
}

// unitTexts writes the groups as [Options.SameUnit] takes them.
func unitTexts(s *objects.Source) (texts []string) {
	for _, group := range s.Units {
		texts = append(texts, csvLine(keys(s, group)))
	}
	return texts
}

// keys names some coordinates in options. A long run of columns goes by its numbers.
func keys(s *objects.Source, coordinates []int) (names []string) {
	const longRun = 30
	columns := objects.Pick(s.Used, coordinates)
	for len(columns) > 0 {
		run := 1
		for run < len(columns) && columns[run] == columns[0]+run {
			run++
		}
		span := fmt.Sprintf("%d-%d", columns[0]+1, columns[0]+run)
		if run > longRun && !slices.ContainsFunc(s.Roles, func(c Column) bool { return c.Name == span || c.Vector == span }) {
			names = append(names, span)
		} else {
			for _, column := range columns[:run] {
				names = append(names, s.Roles[column].Key)
			}
		}
		columns = columns[run:]
	}
	return names
}

// recordRoles puts the roles that were guessed into the options, so that no later guess can change them.
func recordRoles(s *objects.Source, o *Options) {
	var all, categories []int
	for i, column := range s.Used {
		if all = append(all, i); s.Roles[column].Role == objects.Category {
			categories = append(categories, i)
		}
	}
	if len(o.Columns) == 0 {
		o.Columns = keys(s, all)
	}
	o.Categories = keys(s, categories)
}

func csvLine(cells []string) string {
	var line strings.Builder
	_ = csv.NewWriter(&line).WriteAll([][]string{cells}) // a builder takes every write
	return strings.TrimSuffix(line.String(), "\n")
}
