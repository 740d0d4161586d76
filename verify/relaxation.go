package verify

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// checkRelaxation confirms that the relaxation is a half-integral optimum of
// the LP, and that the labels are its rounding.
func checkRelaxation(ctx context.Context, in *spec.Instance, c *spec.Certificate, dual *feasibleDual) error {
	if len(c.Relaxation) != in.N() {
		return reject("lp", "the relaxation has %d values for %d objects", len(c.Relaxation), in.N())
	}
	for i, y := range c.Relaxation {
		if y < 0 || y > 2 {
			return reject("lp", "y(%d) is %d halves, not 0, 1 or 2", i, y)
		}
		if (y > 0) != (c.Labels[i] == spec.Outlier) {
			return reject("lp-rounding", "object %d has label %d and y = %d halves, but the outliers must be those with y > 0", i, c.Labels[i], y)
		}
	}
	value, err := relaxationValue(ctx, in, c.Relaxation)
	if err != nil {
		return err
	}
	if value != dual.value {
		return reject("lp-optimal", "the relaxation costs %d halves, but the dual is worth %d", value, dual.value)
	}
	return checkFactorTwo(c, dual)
}

// relaxationValue returns the LP's objective in half units. Each x(i,j) takes
// the least value that satisfies its constraint, which makes the point feasible.
func relaxationValue(ctx context.Context, in *spec.Instance, halves []int) (int64, error) {
	var value int64
	weights := make([]int64, in.N())
	for i, y := range halves {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		value += int64(y) * in.Penalty(i)
		in.Weights().Span(i, i+1, weights[i+1:])
		for j := i + 1; j < len(halves); j++ {
			value += int64(max(0, 2-y-halves[j])) * weights[j]
		}
	}
	return value, nil
}
