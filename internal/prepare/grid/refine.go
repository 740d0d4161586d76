package grid

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// byDefault starts from the precision that suits the typical distance. It takes
// a finer one if rounding could change an optimum by more than [Tolerance], and
// caps the largest weights if it must.
func (p *problem) byDefault(ctx context.Context) (*Result, error) {
	choose := p.choose
	if p.step() == 2 {
		choose = p.chooseForSquares
	}
	r, fault := choose(ctx)
	if fault == nil && (p.signed || p.radius > 0) {
		return p.refineSigned(ctx, r)
	}
	if p.signed || fault != nil && !errors.Is(fault, spec.ErrOverflow) || fault == nil && r.Rounding.slack == 0 {
		return r, fault
	}
	likely, wary := p.estimateOptimum()
	for fault == nil && !r.resolves(wary) && r.Precision < spec.MaxPrecision {
		finer, err := p.at(ctx, r.Precision+p.step(), false)
		if errors.Is(err, spec.ErrOverflow) || err == nil && p.Penalties == nil && finer.Weights.Total() > spec.MaxTotal/2 {
			break
		} else if err != nil {
			return nil, err
		}
		r = finer
	}
	// Past the size of a matrix there is no other way, so the result decides.
	if fault == nil && r.resolves(likely) || len(p.Kept) > spec.MaxMatrixObjects {
		return r, fault
	}
	if fault != nil && p.Penalties == nil {
		likely = wary
	}
	capped, err := p.at(ctx, p.precisionUnderCap(likely), true)
	for err == nil && capped.Rounding.cap == 0 && !capped.resolves(likely) && capped.Precision < spec.MaxPrecision {
		capped, err = p.at(ctx, capped.Precision+p.step(), true) // rounded coordinates are off by more than a unit
	}
	switch {
	case err == nil && capped.resolves(likely) && !p.paysCap(capped, likely):
		return capped, nil
	case err != nil && !errors.Is(err, spec.ErrOverflow):
		return nil, err
	case fault != nil:
		return nil, fault
	}
	return nil, fmt.Errorf("the numbers span too wide a range: %w; %s", spec.ErrOverflow, p.advice(r.Precision))
}

// refineSigned has no estimate of the optimum, whose terms may cancel. It asks that
// the slack be small beside a thousandth of all that can be paid or gained.
func (p *problem) refineSigned(ctx context.Context, r *Result) (*Result, error) {
	var total float64
	for _, pair := range p.pairs {
		total += float64(pair.count * math.Abs(pair.distance-p.radius))
	}
	for !r.resolves(total/1000) && r.Precision < spec.MaxPrecision {
		finer, err := p.at(ctx, r.Precision+p.step(), false)
		room := spec.MaxTotal/headroom - p.radius*math.Pow10(r.Precision+p.step())*float64(len(p.Kept))*float64(len(p.Kept))
		if errors.Is(err, spec.ErrOverflow) || err == nil && float64(finer.Weights.Total()) > room {
			break
		} else if err != nil {
			return nil, err
		}
		r = finer
	}
	return r, nil
}

// step is the least change of the precision.
func (p *problem) step() int {
	if p.distance == spec.SquaredEuclidean {
		return 2
	}
	return 1
}

// resolves reports whether the slack is small beside an amount in the user's numbers.
func (r *Result) resolves(amount float64) bool {
	return r.Rounding.slack <= Tolerance/2*amount*math.Pow10(r.Precision)
}

// paysCap reports whether an optimum of that size is likely to pay a capped weight.
func (p *problem) paysCap(r *Result, optimum float64) bool {
	pairs := max(1, float64(len(p.distinct))*float64(len(p.distinct)-p.k)/float64(2*p.k))
	return r.Rounding.cap > 0 && optimum/pairs*math.Pow10(r.Precision) >= float64(r.Rounding.cap)
}

// precisionUnderCap returns the least precision that resolves an amount, if each
// weight and penalty is off by a unit.
func (p *problem) precisionUnderCap(amount float64) (precision int) {
	values := slices.Clone(p.pairs)
	for _, penalty := range p.Penalties {
		values = append(values, pair{distance: penalty.Float(), count: 1})
	}
	exact := max(p.places*p.step(), placesOf(p.Penalties))
	if p.Coordinates == nil && p.Measured == nil && p.places <= 0 {
		return min(max(0, exact), spec.MaxPrecision) // whole numbers are never rounded
	}
	for precision = -spec.MaxPrecision; precision < spec.MaxPrecision; precision += p.step() {
		slack, factor := 0.0, math.Pow10(precision)
		for _, value := range values {
			if value.distance > 0 {
				slack += float64(value.count * max(0, 1-float64(Tolerance/2*value.distance*factor)))
			}
		}
		if slack <= Tolerance/2*amount*factor || precision >= exact && p.Measured == nil && (p.Coordinates == nil || p.distance != spec.Euclidean) {
			break
		}
	}
	return precision
}

// capped lists the weights, and lowers those that are too large to be summed to
// one value. That depends on the number of objects alone, so that the penalty
// and the precision give the same instance again.
func (p *problem) capped(ctx context.Context, r *Result, weights *snapper) (err error) {
	n := len(p.Kept)
	r.Rounding.cap = spec.MaxTotal / headroom / max(1, int64(n*(n-1)/2))
	limit := float64(r.Rounding.cap) * math.Pow10(-r.Precision)
	_, penalty := extent(p.Penalties)
	counts := func(q pair) bool { return q.distance > 0 && q.distance < limit }
	if n > spec.MaxMatrixObjects || !slices.ContainsFunc(p.pairs, counts) && !counts(pair{distance: penalty}) {
		return spec.ErrOverflow
	}
	r.Weights, err = weights.measured(ctx, n, r.Precision, p.exact, r.Rounding.cap)
	return err
}

func (p *problem) advice(precision int) string {
	return fmt.Sprintf("%s; remove the rows or change the penalty that need so many digits, or accept rounding to the nearest %s with `precision=%d`", p.extremes(), unit(precision), precision)
}
