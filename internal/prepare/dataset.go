package prepare

import (
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/grid"
	"github.com/minsum/minsum/internal/prepare/labels"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/spec"
)

// Dropped is the label of an input row that is no object, since it lacks a value.
const Dropped = labels.Absent

// Dataset is a file as [Read] understood it.
type Dataset struct {
	Weights *spec.Weights
	// Precision is D, where weights and penalties count units of 10^-D.
	Precision int
	K         int
	// Penalties is nil if neither the file nor the options gave any.
	Penalties []int64
	// NeverOutlier marks the objects whose penalty is infinite, and is nil if
	// there are none. Penalties gives each of them more than all its weights
	// together, so that no optimum leaves it out.
	NeverOutlier []bool

	// Rules apply to Weights and Penalties. Masses and sizes count units of 10^-MassPlaces.
	Rules      spec.Rules
	MassPlaces int
	// AutoRadius says that the radius was chosen, for this k.
	AutoRadius bool

	// Names has one name per object: from the file, or its row number from 1.
	Names []string
	// RowNames has one name per input row, dropped rows included.
	RowNames []string
	// Columns lists the columns used as coordinates. It is nil for a matrix.
	Columns []string
	// Roles describes every column of a table of points, and is nil for a matrix.
	Roles []Column
	// Distance is how those columns are compared, and Features holds them in the
	// user's units. Both are empty for a matrix.
	Distance spec.Distance
	Features []Feature
	// Choice is nil unless the distance and the scales were left open.
	Choice *Choice
	// Notes tell the user what was used, skipped, rounded or assumed.
	Notes []string

	// Rows counts the rows of data in the file, and Kept gives the row of each
	// object, from 0.
	Rows int
	Kept []int

	// Options are resolved: reading again with them gives the same instance.
	// What the file itself says, such as the k of a JSON instance, is left
	// out, so that they cannot hide a change to the file.
	Options Options

	// Stated says which values the file itself gives.
	Stated Replaced
	// Replaced says which of the file's own values the options overrule.
	Replaced Replaced
	// Rounded says that a coordinate or distance was not on the grid, and
	// RoundedPenalties that a penalty was not. Rounding says what that can change.
	Rounded, RoundedPenalties bool
	Rounding                  grid.Rounding
	// StatedPrecision says that the options gave the precision.
	StatedPrecision bool

	geometry *geometry
	origin   *origin // nil unless the file can be written back
}

// Replaced marks the values that a file states and [Options] state otherwise.
type Replaced struct{ K, Penalties, Distance, Rules bool }

// Exact reports whether nothing was rounded, so that a finer precision would
// give the same problem.
func (d *Dataset) Exact() bool {
	return !d.Rounded && !d.RoundedPenalties && d.Weights.Distance() != spec.Euclidean
}

// WithPenalty returns a copy in which every object has the given penalty, in
// units of 10^-Precision. Its Options record that penalty.
func (d *Dataset) WithPenalty(units int64) *Dataset {
	changed := *d
	changed.Penalties, changed.RoundedPenalties = spec.Uniform(d.Weights.N(), units), false
	changed.NeverOutlier = nil
	changed.Options.Penalty = spec.Decimal(units, d.Precision)
	if column := d.Options.PenaltyColumn; column != "" {
		// The column must not become a coordinate when the file is read again.
		changed.Options.PenaltyColumn = ""
		changed.Options.Ignore = append([]string{column}, d.Options.Ignore...)
	}
	return &changed
}

// HasPenalty reports whether every object has that penalty, on the grid.
func (d *Dataset) HasPenalty(text string) bool {
	penalty, err := field.Penalty(text)
	if penalty == decimal.Infinity {
		return len(d.NeverOutlier) == d.Weights.N() && !slices.Contains(d.NeverOutlier, false)
	}
	units, _, fits := penalty.Units(d.Precision)
	return err == nil && fits && !slices.ContainsFunc(d.Penalties, func(p int64) bool { return p != units })
}

// WithK returns a copy with another k, which its Options record.
func (d *Dataset) WithK(k int) *Dataset {
	changed := *d
	if k != d.K || d.Options.K == AnyK {
		changed.K, changed.Options.K = k, k
	}
	return &changed
}

// CheckOutliers fails if labels, one per object, leave out an object whose
// penalty is infinite. The instance would give them a finite cost.
func (d *Dataset) CheckOutliers(labels []int) error {
	for object, never := range d.NeverOutlier[:min(len(labels), len(d.NeverOutlier))] {
		if never && labels[object] == spec.Outlier {
			return fmt.Errorf("row %d is an outlier, but its penalty is infinite", d.Kept[object]+1)
		}
	}
	return nil
}

// CheckRounding fails unless the cost of labels, one per object, and a bound hold
// in the user's own numbers, to [grid.Tolerance] or to the precision that they stated.
func (d *Dataset) CheckRounding(labels []int, cost, bound int64) error {
	if err := d.Rounding.CheckCap(d.Weights, labels, d.Kept); err != nil || d.StatedPrecision {
		return err
	}
	return d.Rounding.CheckTolerance(labels, cost, bound)
}

// Align spreads one label per object over the input rows. A row that was
// dropped gets [Dropped].
func (d *Dataset) Align(labels []int) []int {
	aligned := make([]int, d.Rows)
	for row := range aligned {
		aligned[row] = Dropped
	}
	for object, label := range labels[:min(len(labels), len(d.Kept))] {
		aligned[d.Kept[object]] = label
	}
	return aligned
}
