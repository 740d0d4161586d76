package points

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/currency"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Kind is what a column holds, whatever the options do with it.
type Kind struct {
	Type tabular.Type
	// Index says that it identifies the rows.
	Index bool
	// Doubt is set for a column that may be a measure, but cannot be used as it
	// is. Its Type is then Number.
	Doubt error
}

// Measures reports whether the column is one of measurements, or may be.
func (k Kind) Measures() bool { return k.Type == tabular.Number && !k.Index }

// NamesRows reports whether a column of that kind can name the rows.
func (k Kind) NamesRows(t *tabular.Table, column int) bool {
	if k.Index {
		return column == 0 || t.Distinct(column)
	}
	named := k.Type == tabular.String || k.Type == tabular.Date && t.Format != tabular.ARFF || k.Type.Worded() && !t.Typed()
	return named && t.Distinct(column)
}

// KindOf takes a column's type from the file, or else infers it.
func KindOf(t *tabular.Table, column int, o objects.Options) Kind {
	declared := t.Column(column)
	k := Kind{Type: declared.Type}
	switch {
	case len(t.Rows) == 0, t.Format == tabular.JSON:
		return Kind{Type: cmp.Or(k.Type, tabular.Number)}
	case k.Type == "":
		k.Type, k.Doubt = infer(t, column, o)
	case t.Format == tabular.Parquet && !t.Filled(column):
		k.Type = tabular.Empty
	case k.Type == tabular.String && !o.Old:
		k.Doubt = checkStrings(t, column, o)
	}
	switch {
	case declared.Vector != "":
	case declared.Type != "" && declared.Type != tabular.Number:
		k.Index = !o.Old && (declared.Index || field.IsIndexHeading(t.Heading(column)))
	case declared.Index, IsIndex(t, column), !o.Old && numbersRows(t, column):
		k.Index = true
	case mayBeIndex(t, column):
		k.Doubt = fmt.Errorf("column %s may identify the rows or measure them: leave it out with `ignore`, or list the coordinates with `columns`", t.Label(column))
	}
	if k.Index {
		k.Doubt = nil
	} else if k.Doubt != nil && declared.Type == "" {
		k.Type = tabular.Number
	}
	return k
}

// infer fails for a column that may be a measure, but holds words.
func infer(t *tabular.Table, column int, o objects.Options) (tabular.Type, error) {
	numbers, words, stray, alike := 0, 0, -1, true
	for row, r := range t.Rows {
		switch cell := r.Cell(column); {
		case o.Missing.Has(cell):
		case field.IsNumber(cell):
			numbers++
		case !field.IsMissing(cell) || o.NotMissing.Covers(cell):
			if words++; stray < 0 {
				stray = row
			}
			alike = alike && cell == t.Rows[stray].Cell(column)
		}
	}
	allWords := func(test func(string) bool) bool {
		return !slices.ContainsFunc(t.Rows, func(r tabular.Row) bool {
			return !test(r.Cell(column)) && !o.IsGap(r.Cell(column)) && !field.IsNumber(r.Cell(column))
		})
	}
	switch {
	case numbers+words == 0:
		return tabular.Empty, nil
	case words == 0:
		return tabular.Number, nil
	case numbers > 0 && (alike || 3*numbers >= words):
		return tabular.String, strayError(t, stray, column, "is not a number; correct it, name it as a gap with `missing`")
	case allWords(measurePattern.MatchString), !o.Old && holdsAmounts(t, column, allWords):
		return tabular.String, strayError(t, stray, column, "is not a number; take the unit off the column's values")
	case numbers == 0 && allWords(func(cell string) bool {
		return timePattern.MatchString(cell) || !o.Old && datePattern.MatchString(cell)
	}):
		return tabular.Date, nil
	case !o.Old && allWords(isVector) && !allWords(func(cell string) bool { return cell == "[]" }):
		return tabular.List, strayError(t, stray, column, vectorFault)
	case numbers == 0 && allWords(isTruth):
		return tabular.Boolean, nil
	case repeatsWords(t, column, o):
		return tabular.Category, nil
	}
	return tabular.String, nil
}

const vectorFault = "is a list of numbers saved as text; give each number a column, save the list as such in Parquet"

// checkStrings fails for declared strings that are plainly measurements, which
// would be lost without a word.
func checkStrings(t *tabular.Table, column int, o objects.Options) error {
	all := func(test func(string) bool) bool {
		return !slices.ContainsFunc(t.Rows, func(r tabular.Row) bool {
			return !test(r.Cell(column)) && !o.IsGap(strings.TrimSpace(r.Cell(column)))
		})
	}
	first := slices.IndexFunc(t.Rows, func(r tabular.Row) bool { return strings.Contains(r.Cell(column), ".") })
	switch {
	case first < 0:
	case all(isVector):
		return strayError(t, first, column, vectorFault)
	case column > 0 && all(field.IsNumber) && !repeatsWords(t, column, o):
		return strayError(t, first, column, "is a number saved as a string; read the column as numbers by naming it in `columns`")
	}
	return nil
}

func strayError(t *tabular.Table, row, column int, fault string) error {
	return errors.New(t.Place(row, column) + ": " + field.Quote(t.Rows[row].Cell(column)) + " " + fault + ", or leave the column out with `ignore`")
}

func isTruth(cell string) bool {
	return strings.EqualFold(cell, "true") || strings.EqualFold(cell, "false")
}

var (
	// measurePattern matches a number with a unit or a qualifier, as in "5.1 cm",
	// "12%" and "<0.5". Skipping a column of those would lose a measurement.
	measurePattern = regexp.MustCompile(`^([<>~≤≥]=? ?[-+]?[\d.,]+|[-+−]?[\d.,]+\pZ?(%|°[CF]?|[kcmµ]?[mgl]|m?s|min|lbs?|in|ft|USD|EUR|GBP))$`)
	// amountPattern matches a number with a few letters or signs before or after it.
	amountPattern = regexp.MustCompile(`^[-−(]?([\pL\p{Sc}]{1,4}\.?\pZ?)?([-−+]?\d[\d.,'’\pZ]*?)(\pZ?[\pL\p{Sc}°‰][\pL\p{Sc}/²³.]{0,5})?\)?$`)
	timePattern   = regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4})([T ]\d\d?:\d\d.*)?$|^\d\d?:\d\d:\d\d$`)
	datePattern   = regexp.MustCompile(`(?i)^(\d{4}[/.]\d\d?[/.]\d\d?|\d\d?/\d\d?/\d\d|\d\d?-\d\d?-\d{4}|\d\d?[- ]` + month + `[- ]\d{2,4}|` + month +
		` \d\d?, \d{4})([T ]\d\d?:\d\d.*)?$|^(19|20)\d\d-?(Q[1-4]|-0\d|-1[012])$|^\d{1,6}:\d\d:\d\d(\.\d+)?$`)
	vectorPattern = regexp.MustCompile(`^(\w+ ?)?[\[({]+([^\pL]|[eE]|nan|np\.float\d\d|dtype=\w+)*[\])}]$|^(-?\d*\.\d+([eE][-+]?\d+)?[,;| ]+){2,}\S+$`)
	currencyWords = field.WordSet("kr kr. zł kč ft fr fr. sfr rs rs. rp rm lei руб руб. грн 円 元 euro euros")
)

const month = `(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*`

// isVector tells a list of numbers from an interval such as (0, 10].
func isVector(cell string) bool {
	interval := strings.Count(cell, ",") == 1 && (cell[0] == '(' && cell[len(cell)-1] == ']' || cell[0] == '[' && cell[len(cell)-1] == ')')
	return !interval && vectorPattern.MatchString(cell) && (cell == "[]" || strings.Contains(cell, ".") && strings.ContainsAny(cell, ",; |") || strings.Count(cell, ",") > 1)
}

// holdsAmounts spots numbers with a currency, or fractions that all have one unit.
func holdsAmounts(t *tabular.Table, column int, allWords func(func(string) bool) bool) bool {
	units, money, fractions := map[string]bool{}, true, false
	return allWords(func(cell string) bool {
		parts := amountPattern.FindStringSubmatch(cell)
		if parts == nil || parts[1]+parts[3] == "" || !field.IsNumber(parts[2]) {
			return false
		}
		unit := strings.TrimSpace(parts[1] + parts[3])
		_, err := currency.ParseISO(unit)
		money = money && (err == nil && unit == strings.ToUpper(unit) || currencyWords[strings.ToLower(unit)] || strings.ContainsFunc(unit, isCurrencySign))
		// A letter straight before a number makes a code, such as E11.9.
		fractions = fractions || strings.ContainsAny(parts[2], ".,") && parts[1] != unit
		units[unit] = true
		return money || len(units) == 1
	}) && (fractions || money) && (column > 0 || fractions && money || !t.Distinct(0))
}

func isCurrencySign(r rune) bool { return unicode.Is(unicode.Sc, r) }

// repeatsWords reports whether a column holds categories. Words that hardly ever
// repeat are names or remarks, which set no two rows nearer than others.
func repeatsWords(t *tabular.Table, column int, o objects.Options) bool {
	levels, filled := countLevels(t, column, o)
	return levels <= 2 && len(t.Rows) > 2 || 10*levels <= 9*filled
}

func varies(t *tabular.Table, column int, o objects.Options) bool {
	levels, _ := countLevels(t, column, o)
	return levels > 1
}

func countLevels(t *tabular.Table, column int, o objects.Options) (levels, filled int) {
	seen := map[string]bool{}
	for cell := range t.Cells(column) {
		if !o.IsWordGap(t, column, cell) {
			seen[strings.ToLower(cell)] = true
			filled++
		}
	}
	return len(seen), filled
}
