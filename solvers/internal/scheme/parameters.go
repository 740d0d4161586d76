package scheme

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/spec"
)

// DefaultEpsilon stands for an ε of 0.
const DefaultEpsilon = 0.2

// maxParts limits 1/ε.
const maxParts = 1000

// Parts returns r = ⌈1/ε⌉, which must be at least fewest.
func Parts(algorithm string, epsilon float64, fewest int) (int, error) {
	// The allowance keeps the float nearest to 1/r from giving r+1.
	parts := math.Ceil(1/cmp.Or(epsilon, DefaultEpsilon) - 1e-9)
	if parts >= float64(fewest) && parts <= maxParts {
		return int(parts), nil
	}
	return 0, condition.Failed(algorithm, "needs an epsilon from %g up to, but not including, %g, and it is %g", 1.0/maxParts, 1/float64(fewest-1), epsilon)
}

// BoundedRatio requires the penalties to be all positive or all zero, as
// Remark 4.13 needs a bound on the ratio of any two.
func BoundedRatio(algorithm string, in *spec.Instance) error {
	penalties := in.Penalties()
	if free := slices.Index(penalties, 0); free >= 0 && slices.Max(penalties) > 0 {
		return condition.Failed(algorithm, "needs a bounded ratio between penalties, but object %d has penalty 0 and others do not", free)
	}
	return nil
}

// BudgetedSample returns the size of a sample whose subsets, at O(n²) steps
// each, take a second or two in all.
func BudgetedSample(n int) int {
	return max(3, min(10, 27-bits.Len64(uint64(n)*uint64(n))))
}
