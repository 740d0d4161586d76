package minsum

import (
	"fmt"
	"math"

	"github.com/minsum/minsum/internal/binding"
)

// Warning points to a way in which a true result could mislead.
type Warning struct {
	Code WarningCode `json:"code"`
	Text string      `json:"text"`
}

// WarningCode names a kind of [Warning].
type WarningCode string

// The codes.
const (
	// OutliersMissed says that the share of outliers asked for was not reached.
	OutliersMissed WarningCode = "outliers-missed"
	// Unscaled says that one column supplies nearly all of the distance.
	Unscaled WarningCode = "unscaled"
	// SplitCluster says that a border runs through a dense region.
	SplitCluster WarningCode = "split-cluster"
)

// Warnings returns what the user should know before relying on the result.
func (r *Result) Warnings() []Warning {
	warnings := append([]Warning{}, r.claimsWarnings()...)
	if share := r.problem.outliers; share != nil && !binding.Reaches(r.checked.Certificate().Labels, *share) {
		advice := "the count can jump as the penalty changes, so try others with `penalty`"
		if r.stop != "" {
			advice = "a longer `time_limit` may come nearer"
		}
		warnings = append(warnings, Warning{OutliersMissed,
			fmt.Sprintf("the penalty was chosen for %s outliers, but missed: %d of %d objects are left out; %s",
				percent(*share), r.Outliers(), r.problem.N(), advice)})
	}
	if column, share, found := r.clustering().Dominant(); found && !r.problem.data.Options.Standardize {
		warnings = append(warnings, Warning{Unscaled,
			fmt.Sprintf("column %.40q supplies %.0f%% of the squared differences, so the others hardly count; if the columns have different units, use `standardize`",
				column, math.Floor(100*share))})
	}
	if a, b, found := r.clustering().Split(); found {
		warnings = append(warnings, Warning{SplitCluster,
			fmt.Sprintf("the border between clusters %d and %d runs through a dense region, so it may cut one natural group in two: this objective favours equal sizes. "+
				"Try a smaller k, or a larger one and merge the clusters that touch; for groups of very unequal size, a method such as HDBSCAN suits better", a, b)})
	}
	return warnings
}
