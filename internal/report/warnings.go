package report

import (
	"cmp"
	"fmt"
	"math"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// Warning points to a way in which a true result could mislead.
type Warning struct {
	// Code names its kind; docs/analysis.md lists them.
	Code string `json:"code"`
	Text string `json:"text"`
}

// Warnings returns what the user should know before relying on the result.
func (r *Outcome) Warnings() []Warning {
	warnings := []Warning{}
	if r.Given != nil {
		warnings = append(warnings, r.Given.Warnings...)
	}
	if r.MissedShare {
		advice := "the count can jump as the penalty changes, so try others with `penalty`"
		if r.Stop != "" {
			advice = "a longer `time_limit` may come nearer"
		}
		warnings = append(warnings, Warning{"outliers-missed",
			fmt.Sprintf("the penalty was chosen for %s outliers, but missed: %d of %d objects are left out; %s",
				Percent(*r.Problem.Share), r.Outliers(), len(r.Labels), advice)})
	}
	if column, share, found := r.clustering().Dominant(); found && !r.Problem.Data.Options.Standardize && r.Problem.Data.Choice == nil {
		warnings = append(warnings, Warning{"unscaled",
			fmt.Sprintf("column %.40q supplies %.0f%% of the squared differences, so the others hardly count; if the columns have different units, use `standardize`",
				column, math.Floor(100*share))})
	}
	if a, b, found := r.clustering().Split(); found && !r.Problem.Data.Rules.Limits() {
		warnings = append(warnings, Warning{"split-cluster",
			fmt.Sprintf("the border between clusters %d and %d runs through a dense region, so it may cut one natural group in two: this objective favours equal sizes. "+
				"For groups of unequal size, use `radius=auto`; or try a smaller k", a, b)})
	}
	return warnings
}

// NotMetric restates [spec.ErrCondition] in the user's names and units.
func (p Problem) NotMetric(algorithm solvers.Algorithm, t *spec.TriangleError) error {
	name := func(i int) string { return Shorten(p.Data.Names[i], listedLength) }
	return conditionError{fmt.Errorf("`algorithm=%s` needs a metric, but %s breaks the triangle inequality:\n"+
		"from %q to %q is %s, but by way of %q only %s\n`metric_closure` repairs it, replacing each distance by the shortest path",
		algorithm, p.Source, name(t.I), name(t.J), spec.Decimal(t.Direct, p.Data.Precision), name(t.Via), spec.Decimal(t.Detour, p.Data.Precision))}
}

type conditionError struct{ error }

func (conditionError) Is(target error) bool { return target == spec.ErrCondition }

// ClaimWarnings presents the notes on the claims of a source.
func ClaimWarnings(source string, notes []claims.Note) []Warning {
	warnings := []Warning{}
	for _, note := range notes {
		warnings = append(warnings, Warning{note.Code, cmp.Or(source, "claims") + ": " + note.Text})
	}
	return warnings
}
