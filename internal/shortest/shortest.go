// Package shortest turns weights into a metric, by their shortest paths.
package shortest

import (
	"context"
	"errors"
	"fmt"

	"github.com/minsum/minsum/spec"
)

// Paths replaces each weight by the length of the shortest path
// between its ends, which is the largest metric below the weights.
func Paths(ctx context.Context, w *spec.Weights) (*spec.Weights, error) {
	if w.KnownMetric() {
		return w, nil
	}
	if w.Signed() {
		return nil, errors.New("weights that are negative have no metric closure")
	}
	if w.N() > spec.MaxMatrixObjects {
		return nil, fmt.Errorf("the metric closure of %d objects is past the limit of %d", w.N(), spec.MaxMatrixObjects)
	}
	rows := make([][]int64, w.N())
	for i := range rows {
		rows[i] = make([]int64, w.N())
		w.Span(i, 0, rows[i])
	}
	for via, fromVia := range rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, row := range rows {
			toVia := row[via]
			for j, onward := range fromVia {
				row[j] = min(row[j], toVia+onward)
			}
		}
	}
	return spec.Matrix(rows)
}
