package tabular

import (
	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/spec"
)

// Rules are those that a file states. An empty text is no rule.
type Rules struct {
	Radius, MinSize, MaxSize, MaxOutliers string
	Masses                                []decimal.Number
	// Links count the file's rows from 0.
	Links []spec.Decision
}

// AnyK as a table's K allows any number of clusters.
const AnyK = -1
