package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
)

const (
	summaryWidth = 80
	factIndent   = 13
	// listedItems and listedLength limit a list of names in the summary.
	listedItems  = 30
	listedLength = 40
)

// resultJSON holds the keys that solve, verify and certify share. Amounts are
// exact decimals in the user's units.
type resultJSON struct {
	N                 int         `json:"n"`
	K                 int         `json:"k"`
	Penalty           json.Number `json:"penalty,omitempty"`
	Columns           []string    `json:"columns,omitempty"`
	Cost              json.Number `json:"cost"`
	LowerBound        json.Number `json:"lower_bound"`
	Gap               float64     `json:"gap"`
	Status            string      `json:"status"`
	TrustsZ3          bool        `json:"trusts_z3"`
	CheckedLowerBound json.Number `json:"checked_lower_bound"`
	Labels            []int       `json:"labels"`
}

func newResultJSON(p *problem, r report.Result) resultJSON {
	return resultJSON{
		N: r.Instance.N(), K: r.Instance.K(), Penalty: penaltyJSON(r), Columns: p.data.Columns,
		Cost: amountJSON(r, r.Cost), LowerBound: amountJSON(r, r.Bound), Gap: spec.Gap(r.Cost, r.Bound),
		Status: statusOf(r), TrustsZ3: r.TrustsOracle(), CheckedLowerBound: amountJSON(r, r.CheckedBound),
		Labels: append([]int{}, p.data.Align(r.Labels)...),
	}
}

func amountJSON(r report.Result, units int64) json.Number { return json.Number(r.Decimal(units)) }

// penaltyJSON is empty unless all objects have the same penalty.
func penaltyJSON(r report.Result) json.Number {
	if penalty, uniform := r.UniformPenalty(); uniform {
		return amountJSON(r, penalty)
	}
	return ""
}

func statusOf(r report.Result) string {
	if r.Optimal() {
		return "optimal"
	}
	return "bounded"
}

func fact(name, format string, args ...any) report.Fact {
	return report.Fact{Name: name, Text: fmt.Sprintf(format, args...)}
}

// resultFacts describes a clustering and what is proved about it.
func (p *problem) resultFacts(r report.Result) []report.Fact {
	clusters, outliers := r.Members()
	var sizes, names []string
	for _, label := range slices.Sorted(maps.Keys(clusters)) {
		sizes = append(sizes, strconv.Itoa(len(clusters[label])))
	}
	for _, i := range outliers {
		names = append(names, r.Names[i])
	}
	named := ": "
	if !slices.ContainsFunc(outliers, func(i int) bool { return r.Names[i] != strconv.Itoa(p.data.Kept[i]+1) }) {
		named = plural(", in row", names)
	}
	bound, verdict := "checked", "no clustering is cheaper by more than this"
	switch {
	case r.TrustsOracle():
		bound = fmt.Sprintf("rests on trusting %s; the checker confirmed %s", r.Oracle, r.Decimal(r.CheckedBound))
		if r.Optimal() {
			verdict = "optimal, trusting " + r.Oracle
		}
	case r.Optimal():
		verdict = "proved optimal"
	}
	return []report.Fact{
		fact("Clusters", "%s", countedList(plural(", of size", sizes), sizes)),
		fact("Outliers", "%s", countedList(named, names)),
		fact("Cost", "%s", r.Decimal(r.Cost)),
		fact("Lower bound", "%s (%s)", r.Decimal(r.Bound), bound),
		fact("Gap", "%s (%s)", r.Gap(), verdict),
	}
}

func plural(phrase string, items []string) string {
	if len(items) == 1 {
		return phrase + " "
	}
	return phrase + "s "
}

func countedList(separator string, items []string) string {
	if len(items) == 0 {
		return "none"
	}
	return strconv.Itoa(len(items)) + separator + shortList(items)
}

func shortList(items []string) string {
	var shown []string
	for _, item := range items[:min(len(items), listedItems)] {
		shown = append(shown, report.Shorten(item, listedLength))
	}
	if more := len(items) - len(shown); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}

// printFacts prints paragraphs of facts in two columns, wrapped to a terminal.
func printFacts(w io.Writer, paragraphs ...[]report.Fact) {
	var text strings.Builder
	for _, facts := range paragraphs {
		if text.Len() > 0 && len(facts) > 0 {
			text.WriteByte('\n')
		}
		for _, f := range facts {
			fmt.Fprintf(&text, "%-*s", factIndent-1, f.Name)
			column := factIndent - 1
			for _, word := range strings.Fields(printable(f.Text)) {
				width := 1 + utf8.RuneCountInString(word)
				if column >= factIndent && column+width > summaryWidth {
					text.WriteString("\n" + strings.Repeat(" ", factIndent-1))
					column = factIndent - 1
				}
				text.WriteString(" " + word)
				column += width
			}
			text.WriteByte('\n')
		}
	}
	fmt.Fprint(w, text.String())
}
