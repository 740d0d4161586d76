// Package uc is algorithm UC of Hassin and Or, "Min Sum Clustering with
// Penalties", Figure 3: the best ball around an object, for one cluster in a
// metric. It is the part of the approximation scheme for few outliers.
package uc

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// Options adjusts [Solve]. The zero value is ready to use.
type Options struct {
	// MaxWork is the most steps, of about a nanosecond each, that a search over
	// several penalty values may need. 0 stands for 10¹¹.
	MaxWork float64
}

// Solve returns the cheapest cluster that consists of the l objects nearest to
// v, for any l and v. With several penalty values, it takes the nearest l_i of
// each value, for all counts l_i (Remark 4.13). Ties go to the lower index.
//
// The cost is at most twice the optimum, and at most 1 + 4ε/(1−ε) times if the
// penalties are equal and an optimum leaves out at most εn objects (Theorem
// 4.4). The certificate has no lower bound.
//
// The error wraps [spec.ErrCondition] unless k is 1, the weights are a metric,
// and there are at most 8 penalty values, within MaxWork. If the context ends,
// Solve returns its error with the best cluster so far, which has no guarantee.
func Solve(ctx context.Context, in *spec.Instance, o Options) (*spec.Certificate, error) {
	s, err := scheme.New("uc", in)
	if err != nil {
		return nil, err
	}
	if work, limit := s.BallWork(), scheme.Limit(o.MaxWork); len(s.ClassSizes) > 1 && work > limit {
		return nil, condition.Failed("uc", "needs up to %v for penalties of %d different values, past the limit of %v: use equal penalties, or allow more time",
			work, len(s.ClassSizes), limit)
	}
	return s.Run(ctx, "uc", func() error { return s.OfferBalls(ctx, true) })
}
