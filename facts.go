package minsum

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
)

// listedItems and listedLength limit a list of names in a fact.
const listedItems, listedLength = 30, 40

// Fact is one named line of a summary for people. Its wording may change.
type Fact = report.Fact

func fact(name, format string, args ...any) Fact {
	return Fact{Name: name, Text: fmt.Sprintf(format, args...)}
}

// Facts describes the problem, beginning with any departures.
func (p *Problem) Facts() (facts []Fact) {
	if len(p.departures) > 0 {
		facts = append(facts, fact("Departures", "the certificate chose %s", binding.Join(p.departures, ", ")))
	}
	facts = append(facts, p.dataFacts()...)
	in, err := p.Instance()
	if err != nil {
		return facts
	}
	penalty := report.Result{Instance: in}.Penalty()
	if column := p.data.Options.PenaltyColumn; column != "" {
		penalty += ", from column " + column
	} else if p.data.Options.Penalty == prepare.InfinitePenalty {
		penalty = "inf (" + penalty + " keeps every object in)"
	}
	if p.outliers != nil {
		penalty += " (chosen for about " + percent(*p.outliers) + " outliers)"
	}
	return append(facts, fact("Problem", "k = %d, penalty %s", p.K(), penalty))
}

// dataFacts describes the objects and their distances.
func (p *Problem) dataFacts() []Fact {
	objects, o := report.Count(p.N(), "object"), p.data.Options
	if dropped := p.data.Rows - p.N(); dropped > 0 {
		objects += ", without " + report.Count(dropped, "incomplete row")
	}
	facts := []Fact{fact("Data", "%s: %s", p.source, objects)}
	if len(p.data.Columns) > 0 {
		facts = append(facts, fact("Columns", "%s", shortList(p.data.Columns)))
	}
	distance := "as the file gives it"
	if p.data.Distance != "" {
		distance = string(p.data.Distance)
	} else if o.Similarity {
		distance = "the diagonal's value, less the file's similarity"
	}
	if o.MetricClosure && p.data.Weights.Distance() == "" {
		distance = "shortest paths, with each step " + distance
	}
	if o.Standardize {
		distance += " on standardized columns"
	}
	return append(facts, fact("Distance", "%s, in steps of %s", distance, p.amount(1)))
}

// NoteFacts has the notes that [Problem.Facts] does not already cover.
func (p *Problem) NoteFacts() (facts []Fact) {
	for _, note := range p.data.Notes {
		if !strings.HasPrefix(note, "using column") {
			facts = append(facts, Fact{Name: "Note", Text: note})
		}
	}
	return facts
}

// Facts describes the clustering and what is proved about it.
func (r *Result) Facts() []Fact {
	return slices.Concat(r.problem.resultFacts(r.view()), r.claimFacts(), r.betterFacts(), r.optimumFacts(), r.stopFacts(), r.ratioFacts(), r.givenClaimsFacts(), r.warningFacts())
}

// resultFacts describes a clustering and what is proved about it.
func (p *Problem) resultFacts(r report.Result) []Fact {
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
	return []Fact{
		fact("Clusters", "%s", countedList(plural(", of size", sizes), sizes)),
		fact("Outliers", "%s", countedList(named, names)),
		fact("Cost", "%s", r.Decimal(r.Cost)),
		fact("Lower bound", "%s (%s)", r.Decimal(r.Bound), bound),
		fact("Gap", "%s (%s)", r.Gap(), verdict),
	}
}

// claimFacts describes what the certificate claims beyond cost and bound.
func (r *Result) claimFacts() (facts []Fact) {
	if r.checked.Certificate().PrimalDual {
		facts = append(facts, fact("Dual", "feasible and maximal; the outliers are its tight objects; cost ≤ 2 × dual"))
	}
	if value, _, claimed := r.LP(); claimed && r.problem.N() > 0 {
		facts = append(facts, fact("LP value", "%s (optimal and half-integral; the clustering is its rounding)", value))
	}
	if cost, claimed := r.StarCost(); claimed {
		facts = append(facts, fact("Star cost", "%s", cost))
	}
	return facts
}

func (r *Result) betterFacts() []Fact {
	switch labels, cost := r.Better(); {
	case !r.given || r.Optimal():
		return nil
	case labels != nil:
		return []Fact{fact("Better", "found one that costs %s (`json` gives its labels)", cost)}
	}
	return []Fact{fact("Better", "none found")}
}

func (r *Result) optimumFacts() (facts []Fact) {
	if why := r.oracle.unanswered; why != nil {
		if errors.Is(why, context.DeadlineExceeded) {
			why = errors.New("the time limit came first")
		} else if errors.Is(why, context.Canceled) {
			why = errors.New("interrupted")
		}
		facts = append(facts, fact("Undecided", "%s did not find the optimum: %v", r.oracle.name, why))
	}
	optimum, known := r.Optimum()
	if !known || r.Optimal() && !r.oracle.confirmed {
		return facts
	}
	source, ratio := "checked", "infinite"
	if r.view().TrustsOracle() {
		source = "rests on trusting " + r.oracle.name
	} else if r.oracle.confirmed {
		source = "checked, and " + r.oracle.name + " agrees"
	}
	if exact := r.TrueRatio(); exact != nil {
		ratio = report.RoundUp(exact, 7)
	}
	return append(facts, fact("Optimum", "%s (%s)", optimum, source), fact("True ratio", "%s (cost / optimum)", ratio))
}

func (r *Result) stopFacts() []Fact {
	switch r.Stopped() {
	case Unfinished:
		return []Fact{fact("Stopped", "before the algorithm finished, so only the gap above is guaranteed")}
	case Interrupted:
		return []Fact{fact("Stopped", "by an interrupt")}
	case OutOfTime:
		return []Fact{fact("Stopped", "at the time limit; a longer `time_limit` may narrow the gap")}
	}
	return nil
}

func (r *Result) ratioFacts() []Fact {
	var reason string
	switch least := leastOptimum(r.Cost().Units, r.ratio); r.RatioVerdict() {
	case Disproved:
		reason = "by a clustering that costs " + r.problem.amount(r.best.Certificate().Cost).String()
	case Proved:
		if reason = "by the checked bound"; r.CheckedBound().Units < least {
			reason = "trusting " + r.oracle.name
		}
	case Undecided:
		reason = "as it needs a bound of " + r.problem.amount(least).String() + "; try a longer `time_limit`"
	default:
		return nil
	}
	return []Fact{fact("Claim", "cost ≤ %s × optimum: %s, %s", exactText(r.ratio), r.RatioVerdict(), reason)}
}

func (r *Result) warningFacts() (facts []Fact) {
	for _, warning := range r.Warnings() {
		facts = append(facts, fact("Warning", "%s [%s]", warning.Text, warning.Code))
	}
	return facts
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
