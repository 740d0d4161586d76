package fuzz

import (
	"context"

	"github.com/minsum/minsum/internal/worst"
)

// Number is what an algorithm under [WorstCase] computes with. It stands for a
// weight or a penalty that is not known, and its zero value is 0. Its methods are
// Add, Sub, Scale (by a fraction), Less, Compare, Min and Max.
type Number = worst.Number

// Infinity returns a [Number] above all finite ones.
func Infinity() Number { return worst.Infinity() }

// Class is all real instances of N objects, from 1 to 7, and K clusters. Its
// fields Metric and UniformPenalty narrow it as they do a [Domain].
type Class = worst.Class

// Worst is what [WorstCase] found.
//
//   - Ratio is the least upper bound of cost ÷ optimum, or nil if there is none.
//   - Instance has that ratio if Attained is set, and otherwise comes near it.
//   - Labels and Cost are the algorithm's there; OptimalLabels and Optimum are the best.
//   - Paths counts the ways through the algorithm that were followed.
type Worst = worst.Result

// WorstCase returns the exact worst ratio of an algorithm over a class, and
// checks a proof that no instance is worse. The algorithm returns labels, and
// must give the same ones whenever its comparisons have the same answers.
//
// If the context ends, the error wraps [ErrUndecided], and any result is a lower bound.
func WorstCase(ctx context.Context, algorithm func(weights [][]Number, penalties []Number, k int) []int, class Class) (*Worst, error) {
	return worst.Find(ctx, class, class.Procedure(algorithm))
}
