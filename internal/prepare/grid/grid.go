// Package grid chooses a precision and turns exact decimals into integers.
package grid

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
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
	Rounding Rounding

	least int // the precision that resolves a typical distance
}

// Settings are what a grid must suit, apart from the source.
type Settings struct {
	Distance spec.Distance
	K        int
	// Precision is nil for the default one.
	Precision *int
	// Closure says that the weights will be added up along paths.
	Closure bool
	// Radius will be taken off every distance, and the grid must resolve what is left.
	Radius float64
}

// Snap puts a source on a grid. It adds its notes to the source.
func Snap(ctx context.Context, s *objects.Source, o Settings) (r *Result, err error) {
	p := problem{Source: s, distance: o.Distance, k: min(o.K, len(s.Kept)+1), closure: o.Closure, radius: o.Radius}
	if err := removeOffsets(s); err != nil {
		return nil, err
	}
	p.signed = slices.ContainsFunc(append(slices.Clip(s.Triangle), s.Penalties), func(row []decimal.Number) bool { return slices.ContainsFunc(row, decimal.Number.Negative) })
	p.scale = p.measure()
	p.drawPairs()
	if o.Precision == nil {
		r, err = p.byDefault(ctx)
	} else if r, err = p.at(ctx, *o.Precision, true); errors.Is(err, spec.ErrOverflow) {
		err = p.overflow(ctx, *o.Precision)
	}
	if err != nil {
		return nil, err
	}
	r.Rounding.signed = p.signed || p.radius > 0
	r.least = resolving(p.typical, leastDigits)
	if err := r.checkRange(); err != nil {
		return nil, err
	}
	if r.Rounding.slack > 0 || r.Rounding.cap > 0 {
		r.Rounding.coordinates, r.Rounding.fault = p.Coordinates, p.advice(r.Precision)
	}
	if r.Rounding.cap > 0 {
		r.Rounding.fault = p.extremes()
		s.Notef("distances above %.3g count as that, which keeps every bound true; no cluster may hold such a pair", float64(r.Rounding.cap)*math.Pow10(-r.Precision))
	} else if r.Rounded && p.Coordinates == nil {
		s.Notef("distances are rounded to the nearest %s", unit(r.Precision))
	}
	if r.RoundedPenalties {
		s.Notef("penalties are rounded to the nearest %s", unit(r.Precision))
	}
	if o.Precision != nil && r.Rounding.slack > 0 {
		if likely, _ := p.estimateOptimum(); !r.resolves(likely) {
			s.Notef("precision %d is coarse, and may change a cost by more than a relative %g: %s", r.Precision, Tolerance, p.extremes())
		}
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
		total.Add(total, big.NewInt(size(penalty)))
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
		lowest, highest := extent(column)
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
	k        int
	closure  bool
	radius   float64
	// signed says that a weight or a penalty is negative. The grid then suits their sizes.
	signed bool

	distinct []distinct
	pairs    []pair
	sampled  bool      // the pairs are not all there are
	sides    []float64 // room for exact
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
		r, err := p.at(ctx, precision, false)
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
		return r, nil
	}
	return nil, p.overflow(ctx, max(least, min(0, first)))
}

// ceiling is a precision above which nothing fits. It saves futile attempts.
func (p *problem) ceiling() int {
	total := max(p.total, p.penaltyTotal())
	if total == 0 {
		return spec.MaxPrecision
	}
	return 18 - magnitude(total)
}

func (p *problem) penaltyTotal() (total float64) {
	for _, penalty := range p.Penalties {
		total += math.Abs(penalty.Float())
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
		if _, err := p.at(ctx, coarser, false); err == nil {
			cause += fmt.Sprintf(", or accept rounding to the nearest %s with `precision=%d`", unit(coarser), coarser)
			break
		}
	}
	return fmt.Errorf("the numbers are too large: at precision %d, %w; %s; %s", precision, spec.ErrOverflow, p.extremes(), cause)
}

// at returns the problem at one precision, or spec.ErrOverflow. If it may cap, it
// does so only where the weights alone overflow.
func (p *problem) at(ctx context.Context, precision int, mayCap bool) (*Result, error) {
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
		if r.Penalties[i] = penalties.units(penalty); penalties.overflowed || size(r.Penalties[i]) > spec.MaxTotal-total {
			return nil, spec.ErrOverflow
		}
		total += size(r.Penalties[i])
	}
	var err error
	switch {
	case p.distance == spec.SquaredEuclidean && precision%2 != 0:
		return nil, fmt.Errorf("a squared distance has twice the decimal places of its coordinates, so `precision` must be even, not %d", precision)
	case p.distance == spec.SquaredEuclidean:
		weights.precision /= 2
		r.Weights, err = spec.Points(weights.points(p.Coordinates, len(p.Kept)), p.distance)
	case p.Constants != nil:
		r.Weights, err = weights.withConstants(p.Source, p.distance)
	case p.Measured != nil:
		r.Weights, err = weights.measured(ctx, len(p.Kept), precision, p.Measured, 2*spec.MaxTotal)
	case p.Coordinates != nil:
		r.Weights, err = spec.Points(weights.points(p.Coordinates, len(p.Kept)), p.distance)
	case p.Lattice != nil && precision == 0:
		r.Weights, err = spec.Points(p.Lattice, spec.Euclidean)
	case p.Formula != nil:
		r.Weights, err = formula(ctx, len(p.Kept), rescale(p.Formula, precision))
		weights.rounded, weights.vanished = precision < 0, precision < 0
	default:
		r.Weights, err = weights.matrix(p.Triangle)
	}
	if weights.overflowed {
		err = spec.ErrOverflow
	}
	if mayCap && !p.signed && errors.Is(err, spec.ErrOverflow) {
		weights = snapper{}
		err = p.capped(ctx, r, &weights)
	}
	if err != nil {
		return nil, err
	} else if r.Weights.Total() > spec.MaxTotal-total {
		return nil, spec.ErrOverflow
	}
	r.Rounded, r.RoundedPenalties = weights.rounded, penalties.rounded
	r.Rounding.slack, r.Rounding.vanished = p.slack(r), penalties.vanished || weights.vanished && p.Coordinates == nil
	r.Infinite, err = Prohibit(ctx, r.Weights, p.Penalties, r.Penalties)
	return r, err
}

func size(units int64) int64 { return max(units, -units) }
