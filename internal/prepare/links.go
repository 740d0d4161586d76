package prepare

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/spec"
)

const mostLinks = 1 << 20

var relations = map[string]spec.Relation{
	"together": spec.Together, "apart": spec.Apart, "in": spec.In, "out": spec.Out, "mustlink": spec.Together, "cannotlink": spec.Apart,
}

// RuleError is a fault in one of [Options.Rules], counted from 0.
type RuleError struct {
	Index int
	Rule  string
	Cause error
}

func (e *RuleError) Error() string { return fmt.Sprintf("the rule %.100q: %v", e.Rule, e.Cause) }

// ReadRules reads a table with a rule in each row. It returns them as
// [Options.Rules] takes them, with the line of each.
func ReadRules(r io.Reader, name, encoding string) (rules []string, lines []int, err error) {
	t, err := table.ReadLabels(r, name, table.Options{Encoding: encoding})
	if err != nil {
		return nil, nil, err
	}
	for at, row := range t.Rows {
		cells := row.Cells.Unpack()
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) == 0 || at == 0 && slices.Contains([]string{"rule", "rules", "kind", "type", "relation", "constraint"}, field.Squeeze(cells[0])) {
			continue
		}
		rules, lines = append(rules, csvLine(cells)), append(lines, row.Line)
	}
	if rules == nil {
		return nil, nil, fmt.Errorf("%s: there is no rule, such as together,A,B", name)
	}
	return rules, lines, nil
}

// findLinks joins the file's links to those of the rules, in one order.
func findLinks(s *objects.Source, rules []string) (links []spec.Decision, err error) {
	for _, link := range s.Rules.Links {
		rows := []int{int(link.I), int(link.J)}[:1+link.Relation/spec.Together]
		if links, err = appendLinks(links, s, link.Relation, rows); err != nil {
			return nil, fmt.Errorf("the rule %q: %w", link, err)
		}
	}
	parsed := make([][]string, len(rules))
	for i, rule := range rules {
		reader := csv.NewReader(strings.NewReader(rule))
		reader.TrimLeadingSpace = true
		if parsed[i], err = reader.Read(); err != nil || strings.Contains(rule, "\n") {
			return nil, &RuleError{i, rule, errors.New("it is not one line such as together,A,B")}
		}
	}
	names := newRowFinder(s.Names, parsed)
	for i, cells := range parsed {
		relation, known := relations[field.Squeeze(cells[0])]
		if !known {
			return nil, &RuleError{i, rules[i], errors.New("it must start with together, apart, in or out")}
		}
		rows, err := names.rows(cells[1:])
		if err == nil {
			links, err = appendLinks(links, s, relation, rows)
		}
		if err != nil {
			return nil, &RuleError{i, rules[i], err}
		}
	}
	slices.SortFunc(links, func(a, b spec.Decision) int {
		return cmp.Or(cmp.Compare(a.Relation, b.Relation), cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J))
	})
	return slices.Compact(links), nil
}

// appendLinks applies a relation to each of the rows, or to each two of them.
func appendLinks(links []spec.Decision, s *objects.Source, relation spec.Relation, rows []int) ([]spec.Decision, error) {
	if needed := 1 + int(relation/spec.Together); len(rows) < needed {
		return nil, fmt.Errorf("it needs %d or more rows", needed)
	}
	var listed []int32
	for _, row := range rows {
		object, kept := slices.BinarySearch(s.Kept, row)
		switch {
		case row < 0 || row >= len(s.Names):
			return nil, fmt.Errorf("there are only %d objects", len(s.Names))
		case !kept:
			return nil, fmt.Errorf("row %d was dropped for a missing value", row+1)
		case relation < spec.Together:
			links = append(links, spec.Decision{Relation: relation, I: int32(object)})
			continue
		case slices.Contains(listed, int32(object)):
			return nil, fmt.Errorf("it names row %d twice", row+1)
		}
		for _, other := range listed {
			if links = append(links, spec.Decision{Relation: relation, I: min(other, int32(object)), J: max(other, int32(object))}); relation == spec.Together {
				break // the first row stands for all
			}
		}
		if listed = append(listed, int32(object)); len(links) > mostLinks {
			return nil, fmt.Errorf("the rules are past the limit of %d pairs", mostLinks)
		}
	}
	return links, nil
}

// rowFinder takes a word for a row's name, or else for its number from 1.
type rowFinder struct {
	named map[string][]int
	count int
	// allNames says that every word of the rules is a name, so that none is a number.
	allNames bool
}

func newRowFinder(names []string, rules [][]string) rowFinder {
	f := rowFinder{named: map[string][]int{}, count: len(names), allNames: true}
	for row := 0; row < len(names) && len(rules) > 0; row++ {
		f.named[names[row]] = append(f.named[names[row]], row)
	}
	for _, cells := range rules {
		f.allNames = f.allNames && !slices.ContainsFunc(cells[1:], func(word string) bool { return f.named[strings.TrimSpace(word)] == nil })
	}
	return f
}

func (f rowFinder) rows(words []string) (rows []int, err error) {
	for _, word := range words {
		word = strings.TrimSpace(word)
		named := f.named[word]
		number, err := strconv.Atoi(strings.TrimSuffix(word, ".0"))
		numbered := err == nil && number >= 1 && number <= f.count && !f.allNames
		switch {
		case len(named) > 1:
			return nil, fmt.Errorf("rows %d and %d are both named %.40q, so give a row's number", named[0]+1, named[1]+1, word)
		case len(named) == 1 && numbered && named[0] != number-1:
			return nil, fmt.Errorf("%q is the name of row %d and the number of another, so use names throughout", word, named[0]+1)
		case len(named) == 1:
			rows = append(rows, named[0])
		case numbered:
			rows = append(rows, number-1)
		default:
			return nil, fmt.Errorf("%.40q is neither the name of a row nor a number from 1 to %d", word, f.count)
		}
	}
	return rows, nil
}

// LinkText writes a link with the objects' names, as a rule.
func (d *Dataset) LinkText(link spec.Decision) string {
	word, _, _ := strings.Cut(link.String(), " ")
	return csvLine([]string{word, d.Names[link.I], d.Names[link.J]}[:2+link.Relation/spec.Together])
}
