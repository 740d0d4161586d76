// Package grid chooses a precision and turns exact decimals into integers.
package grid

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"sync/atomic"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/spec"
)

const (
	// wantedDigits resolve a typical distance by default. Rounding up biases a
	// cost by half a unit a pair, and pairs within clusters are the short ones.
	wantedDigits = 7
	// leastDigits is the coarsest resolution that is chosen without being asked.
	leastDigits = 5
	// headroom divides spec.MaxTotal while the penalty is still unknown. A row
	// sum for each object comes to twice the sum of the weights.
	headroom = 8
)

// Result is a source in units of 10^-Precision.
type Result struct {
	Weights   *spec.Weights
	Penalties []int64
	Precision int
	// Rounded says that a coordinate or distance is not on the grid.
	Rounded bool
	// RoundedPenalties says the same of a penalty.
	RoundedPenalties bool
	// Infinite marks the objects whose penalty stands for infinity. It is nil if
	// there are none.
	Infinite []bool
}

// Snap puts a source on the grid of the given precision, or of the default one
// if that is nil. It adds its notes to the source.
func Snap(ctx context.Context, s *objects.Source, distance spec.Distance, precision *int) (*Result, error) {
	p := problem{Source: s, distance: distance}
	if err := removeOffsets(s); err != nil {
		return nil, err
	}
	p.scale = p.measure()
	var r *Result
	var err error
	if precision == nil && distance == spec.SquaredEuclidean {
		r, err = p.chooseForSquares(ctx)
	} else if precision == nil {
		r, err = p.choose(ctx)
	} else if r, err = p.at(ctx, *precision); errors.Is(err, spec.ErrOverflow) {
		err = p.overflow(ctx, *precision)
	}
	if err != nil {
		return nil, err
	}
	if err := r.checkRange(); err != nil {
		return nil, err
	}
	if r.Rounded && p.Coordinates == nil {
		s.Notef("distances are rounded to the nearest %s", unit(r.Precision))
	}
	if r.RoundedPenalties {
		s.Notef("penalties are rounded to the nearest %s", unit(r.Precision))
	}
	if distance == spec.SquaredEuclidean {
		p.noteCoarseSquares(r)
	} else if least := resolving(p.typical, leastDigits); r.Precision < least && (r.Rounded || p.Coordinates != nil && distance == spec.Euclidean) {
		need := fmt.Sprintf("`precision=%d`", least)
		if least > spec.MaxPrecision {
			need = "the data in a smaller unit"
		}
		s.Notef("precision %d is coarse: a typical distance is %.3g, and five digits of it need %s", r.Precision, p.typical, need)
	}
	return r, nil
}

var errTooSmall = fmt.Errorf("the numbers are too small: five digits of a typical distance need a step finer than the limit of 1e-%d; rescale the data", spec.MaxPrecision)

// checkRange refuses a problem whose costs could not be read back from a
// certificate, or shown as floats.
func (r *Result) checkRange() error {
	total := big.NewInt(r.Weights.Total())
	if r.Penalties == nil {
		total.Mul(total, big.NewInt(headroom))
	}
	for _, penalty := range r.Penalties {
		total.Add(total, big.NewInt(penalty))
	}
	if _, err := decimal.Parse(fmt.Sprintf("%de%d", total, -r.Precision)); err != nil {
		return fmt.Errorf("the numbers are too large: a cost could reach the limit of 1e%d; rescale the data and the penalty", decimal.Ceiling)
	}
	return nil
}

// removeOffsets moves the origin to columns that lie very far from it, such as
// timestamps. No distance changes, and the bits go to the differences instead.
func removeOffsets(s *objects.Source) error {
	const far = 1e9 // times the column's range
	for d, column := range s.Coordinates {
		lowest, highest := math.Inf(1), math.Inf(-1)
		for _, x := range column {
			lowest, highest = min(lowest, x.Float()), max(highest, x.Float())
		}
		if offset := max(lowest, -highest); len(column) == 0 || offset < far || offset/far < highest-lowest {
			continue
		}
		if err := decimal.Centre(column); err != nil {
			return fmt.Errorf("column %.40q: a difference %w", s.Columns[d], err)
		}
		s.Notef("column %.40q is far from 0, and is measured from its median", s.Columns[d])
	}
	return nil
}

func unit(precision int) string {
	if precision < -6 || precision > 6 {
		return fmt.Sprintf("1e%d", -precision)
	}
	return spec.Decimal(1, precision)
}

type problem struct {
	*objects.Source
	scale
	distance spec.Distance
}

// choose tries the precision that loses nothing, then steps down from the one
// that is wanted to the least that is acceptable.
func (p *problem) choose(ctx context.Context) (*Result, error) {
	exact := max(p.places, placesOf(p.Penalties))
	first, wanted, least := max(0, exact), max(0, exact), resolving(p.typical, leastDigits)
	switch {
	case p.Measured != nil && p.typical == 0:
		first, wanted, least = max(0, placesOf(p.Penalties)), 0, 0
	case (p.Coordinates != nil || p.Measured != nil) && p.typical > 0:
		wanted = max(resolving(p.typical, wantedDigits), resolving(p.nearest, leastDigits))
		first = max(0, wanted, placesOf(p.Penalties))
		if p.distance != spec.Euclidean && p.Measured == nil {
			least = min(least, p.places) // these distances are then exact
		}
	case p.Formula != nil:
		least = 0
	case exact <= 0:
		least = exact // whole numbers are never rounded
	case p.places <= 0:
		least = 0
	default:
		least = min(least, p.places)
	}
	// Distances below about 1e-323 are 0 as floats, and so have no typical size.
	if least > spec.MaxPrecision || p.typical == 0 && p.places > spec.MaxPrecision {
		return nil, errTooSmall
	}
	first, wanted, least = min(first, spec.MaxPrecision), min(wanted, spec.MaxPrecision), max(least, -spec.MaxPrecision)
	for precision := min(first, p.ceiling()); precision >= least; precision-- {
		if precision < first && precision > wanted {
			continue
		}
		r, err := p.at(ctx, precision)
		if errors.Is(err, spec.ErrOverflow) {
			continue
		}
		if err != nil {
			return nil, err
		}
		whole := p.Coordinates == nil && precision <= 0
		if p.Penalties == nil && r.Weights.Total() > spec.MaxTotal/headroom && precision > least && !whole {
			continue
		}
		if precision < wanted && p.Coordinates != nil && p.typical > 0 {
			p.Notef("precision is lowered from %d to %d, so that every cost fits in 61 bits", wanted, precision)
		}
		return r, nil
	}
	return nil, p.overflow(ctx, max(least, min(0, first)))
}

// ceiling is a precision above which nothing fits. It saves futile attempts.
func (p *problem) ceiling() int {
	size := max(p.total, p.penaltyTotal())
	if size == 0 {
		return spec.MaxPrecision
	}
	return 18 - magnitude(size)
}

func (p *problem) penaltyTotal() (total float64) {
	for _, penalty := range p.Penalties {
		total += penalty.Float()
	}
	return total
}

// overflow explains why a precision does not fit, and names one that does.
func (p *problem) overflow(ctx context.Context, precision int) error {
	cause := "remove the farthest objects or rescale the data"
	if p.penaltyTotal() > p.total {
		cause = "lower the penalty"
	}
	const attempts = 8
	from := min(precision-1, p.ceiling())
	for coarser := from; coarser > from-attempts && coarser >= -spec.MaxPrecision; coarser-- {
		if _, err := p.at(ctx, coarser); err == nil {
			cause += fmt.Sprintf(", or accept rounding to the nearest %s with `precision=%d`", unit(coarser), coarser)
			break
		}
	}
	return fmt.Errorf("the numbers are too large: at precision %d, %w; %s", precision, spec.ErrOverflow, cause)
}

// at returns the problem at one precision, or spec.ErrOverflow.
func (p *problem) at(ctx context.Context, precision int) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	r := &Result{Precision: precision}
	penalties, weights := snapper{precision: precision}, snapper{precision: precision}
	var total int64
	if p.Penalties != nil {
		r.Penalties = make([]int64, len(p.Penalties))
	}
	for i, penalty := range p.Penalties {
		if r.Penalties[i] = penalties.units(penalty); penalties.overflowed || r.Penalties[i] > spec.MaxTotal-total {
			return nil, spec.ErrOverflow
		}
		total += r.Penalties[i]
	}
	var err error
	switch {
	case p.distance == spec.SquaredEuclidean && precision%2 != 0:
		return nil, fmt.Errorf("a squared distance has twice the decimal places of its coordinates, so `precision` must be even, not %d", precision)
	case p.distance == spec.SquaredEuclidean:
		weights.precision /= 2
		r.Weights, err = spec.Points(weights.points(p.Coordinates, len(p.Kept)), p.distance)
	case p.Measured != nil:
		r.Weights, err = weights.measured(ctx, len(p.Kept), p.Measured)
	case p.Coordinates != nil:
		r.Weights, err = spec.Points(weights.points(p.Coordinates, len(p.Kept)), p.distance)
	case p.Lattice != nil && precision == 0:
		r.Weights, err = spec.Points(p.Lattice, spec.Euclidean)
	case p.Formula != nil:
		r.Weights, err = formula(ctx, len(p.Kept), rescale(p.Formula, precision))
		weights.rounded = precision < 0
	default:
		r.Weights, err = weights.matrix(p.Triangle)
	}
	if weights.overflowed || err == nil && r.Weights.Total() > spec.MaxTotal-total {
		return nil, spec.ErrOverflow
	}
	r.Rounded, r.RoundedPenalties = weights.rounded, penalties.rounded
	if err == nil {
		r.Infinite, err = Prohibit(ctx, r.Weights, p.Penalties, r.Penalties)
	}
	return r, err
}

// formula is spec.Formula, whose pass over all pairs ends early with the context.
func formula(ctx context.Context, n int, weight func(i, j int) int64) (*spec.Weights, error) {
	var cancelled atomic.Bool
	stop := context.AfterFunc(ctx, func() { cancelled.Store(true) })
	weights, err := spec.Formula(n, func(i, j int) int64 {
		if cancelled.Load() {
			return -1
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
	precision           int
	rounded, overflowed bool
}

func (s *snapper) units(x decimal.Number) int64 {
	units, exact, fits := x.Units(s.precision)
	s.rounded, s.overflowed = s.rounded || !exact, s.overflowed || !fits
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

func (s *snapper) matrix(triangle [][]decimal.Number) (*spec.Weights, error) {
	// A sum that overflows is found before memory is set aside for the weights.
	var total int64
	for _, row := range triangle {
		for _, distance := range row {
			units := s.units(distance)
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
func (s *snapper) measured(ctx context.Context, n int, distance func(i, j int) float64) (*spec.Weights, error) {
	const forgiving = 1 - 1e-14
	factor := math.Pow10(s.precision) * forgiving
	s.rounded = true
	weights, err := spec.Tabulate(n, func(i, j int) int64 {
		if j == n-1 && ctx.Err() != nil {
			return -1
		}
		return int64(min(math.Ceil(distance(i, j)*factor), 2*spec.MaxTotal))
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
