package minsum

import "fmt"

// Warning points to a way in which a true result could mislead.
type Warning struct {
	Code WarningCode `json:"code"`
	Text string      `json:"text"`
}

// WarningCode names a kind of [Warning].
type WarningCode string

// OutliersMissed says that the share of outliers asked for was not reached.
const OutliersMissed WarningCode = "outliers-missed"

// Warnings returns what the user should know before relying on the result.
func (r *Result) Warnings() []Warning {
	warnings := []Warning{}
	if share := r.problem.outliers; share != nil && !r.reaches(*share) {
		advice := "the count can jump as the penalty changes, so try others with `penalty`"
		if r.stop != "" {
			advice = "a longer `time_limit` may come nearer"
		}
		warnings = append(warnings, Warning{OutliersMissed,
			fmt.Sprintf("the penalty was chosen for %s outliers, but missed: %d of %d objects are left out; %s",
				percent(*share), r.Outliers(), r.problem.N(), advice)})
	}
	return warnings
}
