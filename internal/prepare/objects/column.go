package objects

import (
	"strings"

	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
)

// Role is what a column is for.
type Role string

// The roles. Only a Measure, a Category and an Ordinal have a part in the distance.
const (
	Name     Role = "name"
	Measure  Role = "measure"
	Category Role = "category"
	Ordinal  Role = "ordinal"
	Date     Role = "date"
	Weight   Role = "weight"
	Penalty  Role = "penalty"
	Skipped  Role = "skipped"
)

// Counts reports whether the role has a part in the distance.
func (r Role) Counts() bool { return r == Measure || r == Category || r == Ordinal }

// Column describes one column of a table of points.
type Column struct {
	// Name is its heading, or else its number from 1.
	Name string       `json:"name"`
	Type tabular.Type `json:"type"`
	Role Role         `json:"role"`
	// Scale multiplies its values before they are compared. It is 0 for a column
	// that has no part in the distance.
	Scale float64 `json:"scale"`
	// Why is the reason for the role and the scale. It names options as errors do.
	Why string `json:"why"`
	// Levels lists the values of an ordinal from the lowest.
	Levels []string `json:"levels,omitempty"`
	// Key names it in options: by its heading if that is unique, or by its number.
	Key string `json:"-"`
	// Vector names the list that it is one place of.
	Vector string `json:"-"`
}

// Order gives the levels of a column from the lowest.
type Order struct {
	Column string
	Levels []string
}

// IsGap reports whether a cell that should hold a number has none.
func (o Options) IsGap(cell string) bool { return o.Missing.Has(cell) || field.IsMissing(cell) }

// IsWordGap reports whether a cell of a column of words has none. A format that
// declares such a column has its own way to say so.
func (o Options) IsWordGap(t *tabular.Table, column int, cell string) bool {
	switch {
	case cell == "" || o.Missing.Has(cell):
		return true
	case o.NotMissing.Covers(cell):
		return false
	case t.Column(column).Type.Worded() && !o.Old:
		return t.Format == tabular.ARFF && cell == "?"
	}
	// "none" is a fair answer to many questions.
	return field.IsMissing(cell) && !strings.EqualFold(cell, "none") && !strings.EqualFold(cell, "nil")
}

// Mixes reports whether the distance takes categories and gaps.
func (o Options) Mixes() bool { return o.Distance == Gower }
