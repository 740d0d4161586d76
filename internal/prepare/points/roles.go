package points

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Roles says what each column of a table is for.
type Roles struct {
	Coordinates []int
	Penalty     int // -1 if there is none
	Weight      int // -1 if there is none
	names       int // -1 if there is none
	// categorical and ordered are as the options have them.
	categorical []int
	ordered     map[int][]string
	columns     []objects.Column // nil until they are assigned
}

func (r Roles) column(column int) objects.Column {
	if r.columns == nil {
		return objects.Column{}
	}
	return r.columns[column]
}

// prices reports whether a column holds the penalties or the masses.
func (r Roles) prices(column int) bool { return column == r.Penalty || column == r.Weight }

// Named resolves the options that name columns. It returns the columns that they
// rule out as coordinates.
func Named(t *tabular.Table, o objects.Options) (r Roles, ignored []int, err error) {
	r = Roles{Penalty: -1, Weight: -1, names: -1, ordered: map[int][]string{}}
	if ignored, err = t.FindAll("`ignore`", o.Ignore); err != nil {
		return r, nil, err
	}
	if o.PenaltyColumn != "" {
		if r.Penalty, err = t.Find("`penalty_column`", o.PenaltyColumn); err != nil {
			return r, nil, err
		}
	}
	if o.WeightColumn != "" {
		if r.Weight, err = t.Find("`weight_column`", o.WeightColumn); err != nil {
			return r, nil, err
		} else if r.Weight == r.Penalty {
			return r, nil, errors.New("`weight_column` and `penalty_column` name the same column")
		}
	}
	if r.categorical, err = t.FindAll("`categories`", o.Categories); err != nil {
		return r, nil, err
	}
	for _, order := range o.Ordinal {
		column, err := t.Find("`ordinal`", order.Column)
		if err != nil {
			return r, nil, err
		}
		if r.ordered[column] != nil || slices.Contains(r.categorical, column) {
			return r, nil, fmt.Errorf("column %s is named twice among `ordinal` and `categories`", t.Label(column))
		}
		r.ordered[column] = order.Levels
	}
	if r.Coordinates, err = t.FindAll("`columns`", o.Columns); err != nil {
		return r, nil, err
	}
	taken := marks(t.Width, ignored)
	for _, column := range r.Coordinates {
		if r.prices(column) || taken[column] {
			return r, nil, fmt.Errorf("column %s is named twice among `columns`, `ignore`, `weight_column` and `penalty_column`", t.Label(column))
		}
		taken[column] = true
	}
	return r, ignored, nil
}

func marks(width int, columns []int) []bool {
	marked := make([]bool, width)
	for _, column := range columns {
		marked[column] = true
	}
	return marked
}

// Reasons for a role that other code asks about.
const (
	reasonIndex    = "row names or numbers"
	reasonText     = "text"
	reasonCategory = "categories"
	reasonClass    = "a class"
	reasonIgnored  = "`ignore`"
	reasonUnlisted = "not in `columns`"
)

// assign gives each column its role.
func assign(t *tabular.Table, o objects.Options) (Roles, error) {
	r, ignored, err := Named(t, o)
	if err != nil {
		return r, err
	}
	if o.Format == "" && len(o.Columns)+len(o.Ignore) == 0 && o.PenaltyColumn+o.WeightColumn == "" && !t.Typed() && startsWithCodes(t) {
		return r, errors.New("the first columns may identify the rows or measure them: leave them out with `ignore`, or list the coordinates with `columns`")
	}
	listed, chosen, ruledOut, keys := len(o.Columns) > 0, marks(t.Width, r.Coordinates), marks(t.Width, ignored), keysOf(t)
	for column := range t.Width {
		k, declared := KindOf(t, column, o), t.Column(column)
		c := objects.Column{Name: strings.Clone(t.Name(column)), Key: keys[column], Vector: declared.Vector, Type: k.Type}
		c.Role, c.Why, err = r.judge(t, column, k, chosen[column], o)
		if !c.Role.Counts() && !r.prices(column) && k.Doubt == nil && k.NamesRows(t, column) &&
			(r.names < 0 || field.Squeeze(t.Heading(column)) == "name" || k.Index && !t.Distinct(r.names)) {
			r.names, c.Why = column, reasonIndex
		}
		switch {
		case column == r.Penalty:
			c.Role, c.Why, err = objects.Penalty, "`penalty_column`", declared.Fault
		case column == r.Weight:
			c.Role, c.Why, err = objects.Weight, "`weight_column`", declared.Fault
		case ruledOut[column]:
			c.Role, c.Why, err = objects.Skipped, reasonIgnored, nil
		case listed && !chosen[column]:
			c.Role, c.Why, err = objects.Skipped, reasonUnlisted, nil
		case declared.Hidden && !listed && o.Hidden == objects.Skip && !k.Index:
			c.Role, c.Why, err = objects.Skipped, "hidden", nil
		case declared.Hidden && !listed && o.Hidden == "" && c.Role.Counts():
			err = fmt.Errorf("column %s is hidden in the sheet: say whether such columns count, with `hidden=keep` or `hidden=skip`", t.Label(column))
		case declared.Fault != nil && (chosen[column] || !k.Index && !field.IsIndexHeading(t.Heading(column))):
			err = fmt.Errorf("column %s: %w", t.Label(column), declared.Fault)
		}
		if err != nil {
			return r, err
		}
		r.columns = append(r.columns, c)
	}
	if r.names >= 0 {
		r.columns[r.names].Role = objects.Name
	}
	if !listed {
		if !o.Old {
			setClassesAside(t, r.columns, slices.AppendSeq(slices.Clone(r.categorical), maps.Keys(r.ordered)), o)
		}
		for column, c := range r.columns {
			if c.Role.Counts() {
				r.Coordinates = append(r.Coordinates, column)
			}
		}
	}
	if len(r.Coordinates) == 0 && len(t.Rows) > 0 {
		if t.Width == 1 && t.Format == tabular.Text && r.columns[0].Type == tabular.String && len(o.Ignore) == 0 {
			return r, tabular.ErrNoNumbers
		}
		return r, fmt.Errorf("no column is left to be a coordinate, after skipping %s: choose with `columns`", r.skipped(t))
	}
	return r, nil
}

// judge gives a column the role that it has unless the options rule it out.
func (r Roles) judge(t *tabular.Table, column int, k Kind, chosen bool, o objects.Options) (objects.Role, string, error) {
	const named = "`columns`"
	declared := t.Column(column).Type
	switch {
	case r.ordered[column] != nil:
		return objects.Ordinal, "`ordinal`", nil
	case slices.Contains(r.categorical, column) && o.Mixes():
		return objects.Category, "`categories`", nil
	case declared == tabular.Ordinal && (chosen || o.Mixes() && !k.Index):
		return objects.Ordinal, "the file declares ordered categories", nil
	case chosen && (!o.Mixes() || mayBeIndex(t, column) || k.Type == tabular.Date && !o.Old || k.Doubt != nil && declared == tabular.String):
		return objects.Measure, named, nil
	case k.Doubt != nil && o.Mixes():
		return objects.Measure, "", fmt.Errorf("%w; `categories` compares its values as words", k.Doubt)
	case k.Doubt != nil:
		return objects.Measure, "", k.Doubt
	case chosen && (declared.Worded() || slices.ContainsFunc(t.Rows, func(r tabular.Row) bool { return field.IsWord(r.Cell(column)) && !o.IsGap(r.Cell(column)) })):
		return objects.Category, named, nil
	case chosen:
		return objects.Measure, named, nil
	case k.Index:
		return objects.Skipped, reasonIndex, nil
	case k.Type == tabular.Number:
		return objects.Measure, "numbers", nil
	case k.Type == tabular.Date:
		return objects.Date, "dates", nil
	case !k.Type.Worded():
		return objects.Skipped, string(k.Type), nil
	case declared != tabular.Category && declared != tabular.Ordinal && !repeatsWords(t, column, o):
		return objects.Skipped, reasonText, nil
	case !o.Old && !varies(t, column, o):
		return objects.Skipped, "constant", nil
	case !o.Mixes():
		return objects.Skipped, reasonCategory, nil
	case declared == tabular.Category:
		return objects.Category, "the file declares categories", nil
	}
	return objects.Category, "words that repeat", nil
}

// keysOf returns what [tabular.Table.Find] finds each column by.
func keysOf(t *tabular.Table) []string {
	const longestKey = 200
	counts, keys := map[string]int{}, make([]string, t.Width)
	for _, heading := range t.Header {
		counts[heading]++
	}
	for column := range keys {
		keys[column] = strings.Clone(t.Heading(column))
		if keys[column] == "" || counts[keys[column]] > 1 || len(keys[column]) > longestKey {
			// A heading that is a number comes before a place.
			for keys[column] = strconv.Itoa(column + 1); counts[keys[column]] > 0; {
				keys[column] = "0" + keys[column]
			}
		}
	}
	return keys
}

// skipped lists the columns that are no coordinates, by their reasons.
func (r Roles) skipped(t *tabular.Table) string {
	var reasons []string
	labels := map[string][]string{}
	for column, c := range r.columns {
		if c.Role.Counts() || c.Role == objects.Penalty || c.Role == objects.Weight {
			continue
		}
		if labels[c.Why] == nil {
			reasons = append(reasons, c.Why)
		}
		labels[c.Why] = append(labels[c.Why], t.Label(column))
	}
	for i, reason := range reasons {
		reasons[i] = fmt.Sprintf("%s (%s)", field.List("column", labels[reason]), reason)
	}
	return strings.Join(reasons, "; ")
}
