package report

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// listedItems and listedLength limit a list of names in a fact.
const listedItems, listedLength = 30, 40

func fact(name, format string, args ...any) Fact {
	return Fact{Name: name, Text: fmt.Sprintf(format, args...)}
}

// Problem is what a summary says was asked.
type Problem struct {
	Source string
	Data   *prepare.Dataset
	// Share is that of the outliers for which the penalty was chosen, if it was.
	Share *float64
	// Departures lists what a certificate chose and the user did not.
	Departures string
	// Chosen lists what a bare run chose.
	Chosen string
}

// Outcome is a result with all that is known of it.
type Outcome struct {
	Result
	Problem Problem
	// Cheapest is the least cost of any clustering found.
	Cheapest int64
	// TrueRatio is cost / optimum, if that is known and finite.
	TrueRatio   *big.Rat
	Stop        solvers.Stop
	MissedShare bool
	// PrimalDual, LPValue and Star are the certificate's further claims.
	PrimalDual bool
	LPValue    string
	Star       *spec.Star
	// Guarantee is set if the repaired scheme finished.
	Guarantee *solvers.Guarantee
	// OracleAgrees says that the oracle found the optimum, and OracleFailure why it did not.
	OracleAgrees  bool
	OracleFailure error
	// Given is set if the labels are another tool's.
	Given *Given
	// Earlier has the labels that the clusters are numbered like, if any.
	Earlier []int

	quickOnce, fullOnce sync.Once
	quick, full         []Margin
}

// Given is what became of the claims about another tool's labels.
type Given struct {
	// Ratio needs an optimum of LeastOptimum. Each verdict is empty without its claim.
	Ratio                       *big.Rat
	LeastOptimum                int64
	RatioVerdict, ClaimsVerdict string
	Warnings                    []Warning
}

// Facts describes the problem, beginning with any departures.
func (p Problem) Facts() (facts []Fact) {
	if p.Departures != "" {
		facts = append(facts, fact("Departures", "the certificate chose %s", p.Departures))
	}
	facts = append(facts, p.DataFacts()...)
	in, err := p.Data.Plain()
	if err != nil {
		return append(facts, p.ruleFacts()...)
	}
	penalty := Result{Instance: in}.Penalty()
	if column := p.Data.Options.PenaltyColumn; column != "" {
		penalty += ", from column " + column
	} else if p.Data.Options.Penalty == prepare.InfinitePenalty && !p.Data.Rules.None() {
		penalty = "inf"
	} else if p.Data.Options.Penalty == prepare.InfinitePenalty {
		penalty = "inf (" + penalty + " keeps every object in)"
	}
	if p.Share != nil {
		penalty += " (chosen for about " + Percent(*p.Share) + " outliers)"
	}
	k := prepare.KText(min(p.Data.K, cmp.Or(p.Data.Options.K, p.Data.K)))
	return append(append(facts, fact("Problem", "k = %s, penalty %s", k, penalty)), p.ruleFacts()...)
}

// DataFacts describes the objects and their distances.
func (p Problem) DataFacts() []Fact {
	objects, o := Count(p.Data.Weights.N(), "object"), p.Data.Options
	if dropped := p.Data.Rows - p.Data.Weights.N(); dropped > 0 {
		objects += ", without " + Count(dropped, "incomplete row")
	}
	facts := []Fact{fact("Data", "%s: %s", p.Source, objects)}
	if len(p.Data.Columns) > 0 {
		facts = append(facts, fact("Columns", "%s", shortList(p.Data.Columns)))
	}
	distance := "as the file gives it"
	if p.Data.Distance != "" {
		distance = string(p.Data.Distance)
	} else if o.Similarity {
		distance = "the diagonal's value, less the file's similarity"
	}
	if o.MetricClosure && p.Data.Weights.Distance() == "" {
		distance = "shortest paths, with each step " + distance
	}
	if o.Standardize {
		distance += " on standardized columns"
	}
	if len(o.SameUnit) > 0 {
		distance += ", with one scale for " + Shorten(strings.Join(o.SameUnit, " and for "), 4*listedLength)
	}
	facts = append(facts, fact("Distance", "%s, in steps of %s", distance, spec.Decimal(1, p.Data.Precision)))
	if c := p.Data.Choice; c != nil {
		advice := ""
		if c.ChangesUnit() {
			advice = "; beside a penalty of your own, `distance=auto` keeps this"
		}
		facts = append(facts, fact("Chosen", "%s, as %s%s", p.Chosen, c.Why, advice))
	}
	return facts
}

// NoteFacts has the notes that [Problem.Facts] does not already cover.
func (p Problem) NoteFacts() (facts []Fact) {
	for _, note := range p.Data.Notes {
		if !strings.HasPrefix(note, "using column") {
			facts = append(facts, Fact{Name: "Note", Text: note})
		}
	}
	return facts
}

// Facts describes the clustering and what is proved about it.
func (r *Outcome) Facts() []Fact {
	return slices.Concat(r.resultFacts(), r.movedFacts(), r.claimFacts(), r.optimumFacts(), r.stopFacts(), r.givenFacts(), r.warningFacts())
}

// resultFacts describes a clustering and what is proved about it.
func (r *Outcome) resultFacts() []Fact {
	clusters, outliers := r.Members()
	var sizes, names []string
	for _, label := range slices.Sorted(maps.Keys(clusters)) {
		sizes = append(sizes, strconv.Itoa(len(clusters[label])))
	}
	for _, i := range outliers {
		names = append(names, r.Names[i])
	}
	named := ": "
	if !slices.ContainsFunc(outliers, func(i int) bool { return r.Names[i] != strconv.Itoa(r.Problem.Data.Kept[i]+1) }) {
		named = plural(", in row", names)
	}
	bound, verdict := "checked", "no clustering is cheaper by more than this"
	if floor := r.Instance.Floor(); floor < 0 {
		verdict += " share of the cost above the floor, " + r.Decimal(floor)
	}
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
func (r *Outcome) claimFacts() (facts []Fact) {
	if r.PrimalDual {
		facts = append(facts, fact("Dual", "feasible and maximal; the outliers are its tight objects; cost ≤ 2 × dual"))
	}
	if r.LPValue != "" && len(r.Labels) > 0 {
		facts = append(facts, fact("LP value", "%s (optimal and half-integral; the clustering is its rounding)", r.LPValue))
	}
	if r.Star != nil {
		facts = append(facts, fact("Star cost", "%s", r.Decimal(r.Star.Cost)))
	}
	return facts
}

func (r *Outcome) givenFacts() (facts []Fact) {
	g := r.Given
	switch {
	case g == nil:
		return nil
	case r.Cheapest < r.Cost:
		facts = append(facts, fact("Better", "found one that costs %s (`json` gives its labels)", r.Decimal(r.Cheapest)))
	case !r.Optimal():
		facts = append(facts, fact("Better", "none found"))
	}
	if g.Ratio != nil {
		facts = append(facts, fact("Claim", "cost ≤ %s × optimum: %s, %s", claims.Exact(g.Ratio), g.RatioVerdict, r.ratioReason(g.LeastOptimum)))
	}
	if g.ClaimsVerdict != "" {
		facts = append(facts, fact("Claims", "%s (those beside the labels)", g.ClaimsVerdict))
	}
	return facts
}

func (r *Outcome) ratioReason(leastOptimum int64) string {
	switch {
	case r.Cheapest < leastOptimum:
		return "by a clustering that costs " + r.Decimal(r.Cheapest)
	case r.CheckedBound >= leastOptimum:
		return "by the checked bound"
	case r.Bound >= leastOptimum:
		return "trusting " + r.Oracle
	}
	return "as it needs a bound of " + r.Decimal(leastOptimum) + "; try a longer `time_limit`"
}

func (r *Outcome) optimumFacts() (facts []Fact) {
	if why := r.OracleFailure; why != nil {
		if errors.Is(why, context.DeadlineExceeded) {
			why = errors.New("the time limit came first")
		} else if errors.Is(why, context.Canceled) {
			why = errors.New("interrupted")
		}
		facts = append(facts, fact("Undecided", "%s did not find the optimum: %v", r.Oracle, why))
	}
	if r.Bound != r.Cheapest || r.Optimal() && !r.OracleAgrees {
		return facts
	}
	source, ratio := "checked", "infinite"
	if r.TrustsOracle() {
		source = "rests on trusting " + r.Oracle
	} else if r.OracleAgrees {
		source = "checked, and " + r.Oracle + " agrees"
	}
	if r.TrueRatio != nil {
		ratio = RoundUp(r.TrueRatio, 7)
	}
	return append(facts, fact("Optimum", "%s (%s)", r.Decimal(r.Bound), source), fact("True ratio", "%s (cost / optimum)", ratio))
}

func guaranteeFact(g *solvers.Guarantee) Fact {
	ratio := RoundUp(g.Ratio, 5)
	if g.Guesses == 0 {
		return fact("Guarantee", "cost ≤ %s × optimum, as it tried every clustering in place of the scheme's guesses", ratio)
	}
	return fact("Guarantee", "cost ≤ %s × optimum, by the scheme's theorem at t = %d and η = %s; it tried every guess (%d)", ratio, g.Sample, g.Eta.RatString(), g.Guesses)
}

func (r *Outcome) stopFacts() []Fact {
	if r.Guarantee != nil {
		return []Fact{guaranteeFact(r.Guarantee)}
	}
	return StopFacts(r.Stop)
}

func (r *Outcome) warningFacts() (facts []Fact) {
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
		shown = append(shown, Shorten(item, listedLength))
	}
	if more := len(items) - len(shown); more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}

// Percent writes a share.
func Percent(share float64) string { return strconv.FormatFloat(100*share, 'g', 12, 64) + "%" }
