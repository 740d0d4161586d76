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

// Plain requires an instance of the paper's: no rules, and nothing negative.
func Plain(algorithm string, in *spec.Instance) error {
	rules := in.Rules()
	for _, uncovered := range []struct {
		present bool
		name    string
	}{
		{rules.Radius != 0, "a radius"},
		{len(rules.Masses) > 0, "masses"},
		{rules.MinSize != 0 || rules.MaxSize != 0, "limits on sizes"},
		{rules.MaxOutliers != nil, "a cap on outliers"},
		{len(rules.Links) > 0, "links"},
		{in.Weights().Signed(), "negative weights"},
		{in.Signed(), "negative penalties"},
	} {
		if uncovered.present {
			return Failed(algorithm, "does not cover %s: use auto, exact or local", uncovered.name)
		}
	}
	return nil
}

// OneCluster requires a [Plain] instance with k = 1.
func OneCluster(algorithm string, in *spec.Instance) error {
	if err := Plain(algorithm, in); err != nil {
		return err
	}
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
