// Package condition tests what the paper's algorithms ask of an instance. Each
// failure wraps [spec.ErrCondition] and names the condition.
package condition

import (
	"context"
	"errors"
	"fmt"

	"github.com/minsum/minsum/spec"
)

// Failed reports a condition of the named algorithm that does not hold.
func Failed(algorithm, format string, args ...any) error {
	return fmt.Errorf("%w: %s %w", spec.ErrCondition, algorithm, fmt.Errorf(format, args...))
}

// OneCluster requires k = 1.
func OneCluster(algorithm string, in *spec.Instance) error {
	if in.K() != 1 {
		return Failed(algorithm, "needs k = 1, but k is %d", in.K())
	}
	return nil
}

// Metric requires the triangle inequality. It returns the context's error if
// that ends the test.
func Metric(ctx context.Context, algorithm string, in *spec.Instance) error {
	err := in.Weights().CheckMetric(ctx)
	if _, violated := errors.AsType[*spec.TriangleError](err); violated {
		return Failed(algorithm, "needs the triangle inequality, but %w", err)
	}
	return err
}

// Is reports whether err is a failed condition, rather than nil or the end of
// a context.
func Is(err error) bool { return errors.Is(err, spec.ErrCondition) }
