package spec

import (
	"context"
	"errors"
	"fmt"
)

// TriangleError names three objects, counted from 0, that break the triangle
// inequality: going from I to J by way of Via is shorter than going directly.
type TriangleError struct {
	I, J, Via      int
	Direct, Detour int64
}

func (e *TriangleError) Error() string {
	return fmt.Sprintf("the weights are not a metric: w(%d,%d) = %d exceeds w(%d,%d) + w(%d,%d) = %d",
		e.I, e.J, e.Direct, e.I, e.Via, e.Via, e.J, e.Detour)
}

// KnownMetric reports whether the weights are a metric by their very kind.
func (w *Weights) KnownMetric() bool {
	return w.Distance() == Euclidean || w.Distance() == Manhattan || w.Distance() == Chebyshev
}

// CheckMetric returns nil if the triangle inequality holds, a [*TriangleError]
// if it does not, or the context's error. Zero distances are allowed. A
// [Weights.KnownMetric] passes at once; other weights take O(n³) time.
func (w *Weights) CheckMetric(ctx context.Context) error {
	if w.KnownMetric() {
		return nil
	}
	if w.signed {
		return errors.New("the weights are not a metric: some are negative")
	}
	fromI, fromJ := make([]int64, w.n), make([]int64, w.n)
	for i := range w.n {
		w.Span(i, 0, fromI)
		for j := i + 1; j < w.n; j++ {
			if err := ctx.Err(); err != nil {
				return err
			}
			w.Span(j, 0, fromJ)
			direct := fromI[j]
			for via, first := range fromI {
				if detour := first + fromJ[via]; detour < direct {
					return &TriangleError{I: i, J: j, Via: via, Direct: direct, Detour: detour}
				}
			}
		}
	}
	return nil
}
