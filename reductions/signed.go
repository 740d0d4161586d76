package reductions

import (
	"fmt"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// maxTotalWeight keeps the penalties of [withoutOutliers] within [spec.MaxTotal].
func maxTotalWeight(n int) int64 { return (spec.MaxTotal - int64(n)) / int64(n+1) }

func tooHeavy(n int) error {
	return fmt.Errorf("the weights are past the %w of exact sums, which is %d for %d objects: scale them down, or round them with `precision`",
		spec.ErrLimit, maxTotalWeight(n), n)
}

// withoutOutliers makes each penalty 1 more than the absolute sum of the weights,
// so that any clustering with an outlier costs more than any without.
func withoutOutliers(n, k int, weight func(u, v int) int64) (*spec.Instance, error) {
	weights, err := spec.Formula(n, weight)
	if err != nil || weights.Total() > maxTotalWeight(n) {
		return nil, tooHeavy(n)
	}
	return spec.New(weights, k, spec.Uniform(n, weights.Total()+1), 0)
}

// inLowestTerms is [withoutOutliers] for the weights over their greatest common
// divisor. A bound is rounded up to a whole cost, so a coarser unit ends a proof sooner.
func inLowestTerms(n, k int, weight func(u, v int) int64) (in *spec.Instance, divisor int64, err error) {
	for u := 0; u < n && divisor != 1; u++ {
		for v := u + 1; v < n; v++ {
			for rest := weight(u, v); rest != 0; {
				divisor, rest = max(rest, -rest), divisor%rest
			}
		}
	}
	divisor = max(1, divisor)
	in, err = withoutOutliers(n, k, func(u, v int) int64 { return weight(u, v) / divisor })
	return in, divisor, err
}

// affine is (scale × cost + offset) / denominator.
func affine(scale, offset, denominator int64) Affine {
	return Affine{Scale: big.NewRat(scale, denominator), Offset: big.NewRat(offset, denominator)}
}
