package grid

import (
	"context"
	"errors"

	"github.com/minsum/minsum/spec"
)

// A square takes twice the digits of a length, so its coordinates get fewer.
const wantedSquareDigits, leastSquareDigits = 7, 3

// chooseForSquares is choose for squared distances. It counts the places of the
// coordinates, which are half the precision.
func (p *problem) chooseForSquares(ctx context.Context) (*Result, error) {
	wanted, least := 0, 0
	if p.typical > 0 {
		least = min(p.places, resolving(p.typical, leastSquareDigits))
		wanted = min(max(p.places, resolving(p.typical, leastSquareDigits)), resolving(p.typical, wantedSquareDigits))
	}
	const most = spec.MaxPrecision / 2
	if least > most || p.typical == 0 && p.places > spec.MaxPrecision {
		return nil, errTooSmall
	}
	first := min(max(0, wanted, (placesOf(p.Penalties)+1)/2), most)
	least = max(least, -most)
	for places := first; places >= least; places-- {
		if places < first && places > wanted {
			continue
		}
		r, err := p.at(ctx, 2*places, false)
		crowded := err == nil && p.Penalties == nil && r.Weights.Total() > spec.MaxTotal/headroom && places > least
		if !crowded && !errors.Is(err, spec.ErrOverflow) {
			return r, err
		}
	}
	return nil, p.overflow(ctx, 2*least)
}
