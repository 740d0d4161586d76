package grid

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/spec"
)

// formula is spec.Formula, whose pass over all pairs ends early with the context.
func formula(ctx context.Context, n int, weight func(i, j int) int64) (*spec.Weights, error) {
	var cancelled atomic.Bool
	stop := context.AfterFunc(ctx, func() { cancelled.Store(true) })
	weights, err := spec.Formula(n, func(i, j int) int64 {
		if cancelled.Load() {
			return math.MaxInt64 // which overflows, and so ends the pass
		}
		return weight(i, j)
	})
	if !stop() {
		return nil, ctx.Err()
	}
	return weights, err
}

// snapper converts numbers and remembers what went wrong.
type snapper struct {
	precision                     int
	rounded, vanished, overflowed bool
}

func (s *snapper) units(x decimal.Number) int64 {
	units, exact, fits := x.Units(s.precision)
	s.rounded, s.overflowed = s.rounded || !exact, s.overflowed || !fits
	s.vanished = s.vanished || !exact && units == 0
	return units
}

func (s *snapper) points(columns [][]decimal.Number, n int) [][]int64 {
	points, cells := make([][]int64, n), make([]int64, n*len(columns))
	for i := range points {
		points[i] = cells[i*len(columns) : (i+1)*len(columns)]
		for d, column := range columns {
			points[i][d] = s.units(column[i])
		}
	}
	return points
}

// withConstants counts as rounded, as these distances are even if their coordinates are not.
func (s *snapper) withConstants(source *objects.Source, distance spec.Distance) (*spec.Weights, error) {
	constants := make([]int64, len(source.Constants))
	for t, constant := range source.Constants {
		constants[t] = s.units(constant)
	}
	if s.rounded = true; constants[0] == 0 {
		return nil, fmt.Errorf("with `precision=%d`, every distance would be 0", s.precision)
	}
	return spec.Points(s.points(source.Coordinates, len(source.Kept)), distance, constants...)
}

func (s *snapper) matrix(triangle [][]decimal.Number) (*spec.Weights, error) {
	// A sum that overflows is found before memory is set aside for the weights.
	var total int64
	for _, row := range triangle {
		for _, distance := range row {
			units := size(s.units(distance))
			if s.overflowed || units > spec.MaxTotal-total {
				return nil, spec.ErrOverflow
			}
			total += units
		}
	}
	memory.Release(len(triangle) * len(triangle))
	return spec.Tabulate(len(triangle), func(i, j int) int64 { return s.units(triangle[j][i]) })
}

// measured rounds up, which keeps the triangle inequality where it holds. It
// first forgives an excess that may be floating-point error.
func (s *snapper) measured(ctx context.Context, n, precision int, distance func(i, j int) float64, most int64) (*spec.Weights, error) {
	const forgiving = 1 - 1e-14
	factor := math.Pow10(precision) * forgiving
	s.rounded = true
	weights, err := spec.Tabulate(n, func(i, j int) int64 {
		if j == n-1 && ctx.Err() != nil {
			return math.MaxInt64 // which overflows, and so ends the pass
		}
		return min(int64(min(math.Ceil(distance(i, j)*factor), 2*spec.MaxTotal)), most)
	})
	return weights, cmp.Or(ctx.Err(), err)
}

// rescale converts whole distances to units. It saturates, which spec.Formula
// then reports as an overflow.
func rescale(formula func(i, j int) int64, precision int) func(i, j int) int64 {
	factor := int64(math.Pow10(min(18, max(precision, -precision))))
	limit := math.MaxInt64 / factor
	switch {
	case precision == 0:
		return formula
	case precision < 0:
		return func(i, j int) int64 { return (formula(i, j) + factor/2) / factor }
	case precision > 18:
		limit = 0
	}
	return func(i, j int) int64 {
		if distance := formula(i, j); distance <= limit {
			return distance * factor
		}
		return math.MaxInt64
	}
}
