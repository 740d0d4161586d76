package points

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// level evens out the ways in which programs save one and the same category.
func level(t *tabular.Table, column int, cell string, o objects.Options) string {
	if isTruth(cell) {
		return strings.ToLower(cell)
	}
	// One gap makes pandas write 2 as 2.0.
	if whole, found := strings.CutSuffix(cell, ".0"); found && !o.Old && t.Column(column).Type != tabular.String && field.IsNumber(whole) {
		return whole
	}
	return norm.NFC.String(cell)
}

// readWords numbers the different words of a column, and marks its gaps. Unless
// they are known to be exact, it fails for two that may be spellings of one.
func readWords(t *tabular.Table, column int, exact bool, gaps []bool, o objects.Options) (values []decimal.Number, levels []string, err error) {
	numbers, spellings := map[string]decimal.Number{}, map[string]string{}
	values = make([]decimal.Number, len(t.Rows))
	for row, r := range t.Rows {
		if gaps[row] = o.IsWordGap(t, column, r.Cell(column)); gaps[row] {
			continue
		}
		word := level(t, column, r.Cell(column), o)
		if _, seen := numbers[word]; !seen {
			loose := loosely(word)
			if other := spellings[loose]; other != "" && !exact {
				return nil, nil, fmt.Errorf("%s: %s may be a spelling of %s; correct it, or keep the two apart by naming the column in `categories`", t.Place(row, column), field.Quote(word), field.Quote(other))
			}
			numbers[word], spellings[loose] = decimal.FromFloat(float64(len(levels))), word
			levels = append(levels, strings.Clone(word))
		}
		values[row] = numbers[word]
	}
	return values, append([]string{}, levels...), nil
}

// loosely drops what a typist may vary without meaning to: letter case, width,
// spaces and a closing full stop.
func loosely(word string) string {
	return strings.TrimRight(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(word))), ""), ".")
}

// levelsOf returns an ordinal's levels as the options give them, or else the file.
func (r Roles) levelsOf(t *tabular.Table, column int, o objects.Options) ([]string, error) {
	if levels := r.ordered[column]; levels != nil {
		return levels, nil
	}
	if levels := t.Column(column).Levels; levels != nil {
		return levels, nil
	}
	seen := map[string]bool{}
	for cell := range t.Cells(column) {
		if !o.IsWordGap(t, column, cell) {
			if seen[strings.Clone(cell)] = true; !field.IsNumber(cell) {
				return nil, fmt.Errorf("column %s has ordered categories, but the file has lost their order: give it with `ordinal`, or drop it with `categories`", t.Label(column))
			}
		}
	}
	return slices.SortedFunc(maps.Keys(seen), func(a, b string) int {
		return cmp.Or(cmp.Compare(field.Roughly(a), field.Roughly(b)), strings.Compare(a, b))
	}), nil
}

// ranker returns a reader of an ordinal's cells as their places from 1.
func ranker(t *tabular.Table, column int, levels []string, o objects.Options) func(string) (decimal.Number, error) {
	ranks := map[string]decimal.Number{}
	for place, word := range levels {
		ranks[level(t, column, cmp.Or(word, tabular.EmptyString), o)] = decimal.FromFloat(float64(place + 1))
	}
	return func(cell string) (decimal.Number, error) {
		switch rank, found := ranks[level(t, column, cell, o)]; {
		case found && !o.Missing.Has(cell):
			return rank, nil
		case o.IsWordGap(t, column, cell):
			return rank, field.ErrMissing
		default:
			return rank, errors.New("is not among the levels of `ordinal`; add it there, or name it as a gap with `missing`")
		}
	}
}
