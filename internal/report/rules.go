package report

import (
	"fmt"
	"math"
	"strings"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// RuleTexts names the limits and the links among some rules, in the user's terms.
func RuleTexts(d *prepare.Dataset, r spec.Rules) (texts []string) {
	size := func(units int64) string { return spec.Decimal(units, d.MassPlaces) }
	if r.MinSize != 0 {
		texts = append(texts, fmt.Sprintf("each of %s has a size of at least %s", Count(d.K, "cluster"), size(r.MinSize)))
	}
	if r.MaxSize != 0 {
		texts = append(texts, "no cluster has a size above "+size(r.MaxSize))
	}
	if r.MaxOutliers != nil {
		texts = append(texts, "the outliers have a size of at most "+size(*r.MaxOutliers))
	}
	never := 0
	for _, link := range r.Links {
		if link.Relation == spec.In && d.NeverOutlier != nil && d.NeverOutlier[link.I] {
			never++
		} else {
			texts = append(texts, Shorten(d.LinkText(link), 3*listedLength))
		}
	}
	if never > 0 {
		texts = append(texts, "an infinite penalty keeps "+Count(never, "row")+" in")
	}
	return texts
}

// ListRules joins the first of the texts.
func ListRules(texts []string) string {
	const listed = 12
	if len(texts) > listed {
		texts = append(texts[:listed:listed], fmt.Sprintf("and %d more", len(texts)-listed))
	}
	return strings.Join(texts, "; ")
}

func (p Problem) ruleFacts() (facts []Fact) {
	d := p.Data
	if d.Rules.Radius != 0 {
		facts = append(facts, fact("Radius", "%s is taken off every distance", spec.Decimal(d.Rules.Radius, d.Precision)))
	}
	if d.Rules.Masses != nil {
		var total int64
		for _, mass := range d.Rules.Masses {
			total += mass
		}
		facts = append(facts, fact("Masses", "%s in all; a pair pays times both its masses, and sizes count mass", spec.Decimal(total, d.MassPlaces)))
	}
	if texts := RuleTexts(d, d.Rules); texts != nil {
		facts = append(facts, fact("Rules", "%s", ListRules(texts)))
	}
	return facts
}

// stated returns the distances and the penalties before any rule applies.
func (r Result) stated() *spec.Instance {
	if r.Stated != nil {
		return r.Stated
	}
	return r.Instance
}

// margins scores each object against its own penalty. Under a limit on the
// outliers, that is at least what the dearest clustered object pays.
func (r *Outcome) margins(references int) []Margin {
	margins := Clustering{Instance: r.Instance, Labels: r.Labels}.Margins(references)
	if d := r.Problem.Data; !d.Rules.None() {
		least := r.impliedPenalty(margins)
		for i := range margins {
			margins[i].Penalty = max(float64(d.Penalties[i])*float64(d.MassUnit()), least) * float64(r.Instance.Mass(i))
		}
	}
	return margins
}

// impliedPenalty is for each unit of mass, and is minus infinity without a limit on the outliers.
func (r *Outcome) impliedPenalty(margins []Margin) float64 {
	most := math.Inf(-1)
	for i, m := range margins {
		if r.Problem.Data.Rules.MaxOutliers != nil && r.Labels[i] != spec.Outlier && r.Instance.Mass(i) > 0 {
			most = max(most, float64(m.Least)/float64(r.Instance.Mass(i)))
		}
	}
	return most
}

// ImpliedPenalty returns the least penalty for a new row, in the user's units. It
// has a millionth to spare, so that the clustered rows themselves stay in.
func (r *Outcome) ImpliedPenalty() float64 {
	d := r.Problem.Data
	if d.Rules.MaxOutliers == nil {
		return math.Inf(-1)
	}
	most := r.impliedPenalty(r.quickMargins()) * math.Pow10(-d.Precision-d.MassPlaces)
	return max(most*(1+1e-6), most*(1-1e-6))
}
