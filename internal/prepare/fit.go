package prepare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/grid"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/prepare/radius"
	"github.com/minsum/minsum/internal/shortest"
	"github.com/minsum/minsum/spec"
)

// snapWithRules finds a grid that holds the radius exactly, and on which the
// products with the masses can be summed. It sets the radius in d.Rules.
func (d *Dataset) snapWithRules(ctx context.Context, s *objects.Source, o *Options, settings grid.Settings) (*grid.Result, error) {
	text := strings.TrimSpace(cmp.Or(o.Radius, s.Rules.Radius, "0"))
	if d.AutoRadius = strings.EqualFold(text, AutoRadius); d.AutoRadius {
		var err error
		if o.Radius, err = chooseRadius(ctx, *s, settings, cmp.Or(o.K, s.K) == AnyK); err != nil {
			return nil, err
		}
		text = o.Radius
	}
	stated, err := decimal.Parse(text)
	if err != nil || stated.Negative() {
		return nil, fmt.Errorf("`radius` is %.40q, but must be a number from 0, or auto", text)
	}
	settings.Radius = stated.Float()
	step, notes, lowered := 1, len(s.Notes), false
	if settings.Distance == spec.SquaredEuclidean {
		step = 2
	}
	for {
		snapped, err := snap(ctx, s, settings)
		if err != nil {
			return nil, err
		}
		units, exact, fits := stated.Units(snapped.Precision)
		d.Weights, d.Precision, d.Penalties, d.NeverOutlier, d.Rules.Radius = snapped.Weights, snapped.Precision, snapped.Penalties, snapped.Infinite, units
		overflows := !fits || !d.hasRoom()
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case exact && !overflows && (!lowered || snapped.Resolved()):
			return snapped, nil
		case !exact && (o.Precision != nil || lowered):
			return nil, fmt.Errorf("the radius %s is no multiple of %s, the step that the distances count in; see `precision`", text, spec.Decimal(1, d.Precision))
		case !exact:
			settings.Precision = new(stated.Places() + stated.Places()&(step-1))
		case d.Rules.Masses == nil:
			return nil, fmt.Errorf("the radius %s is too large: %w", text, spec.ErrOverflow)
		case o.Precision != nil || !overflows || d.Precision-step < -spec.MaxPrecision:
			return nil, massesTooFine(s)
		default:
			settings.Precision, lowered = new(d.Precision-step), true
		}
		s.Notes = s.Notes[:notes]
	}
}

func snap(ctx context.Context, s *objects.Source, settings grid.Settings) (*grid.Result, error) {
	snapped, err := grid.Snap(ctx, s, settings)
	if err == nil && settings.Closure {
		snapped.Weights, err = shortest.Paths(ctx, snapped.Weights)
	}
	return snapped, err
}

// chooseRadius reads the distances on their own default grid, so that neither a
// penalty nor a precision can sway the choice.
func chooseRadius(ctx context.Context, s objects.Source, settings grid.Settings, anyK bool) (string, error) {
	s.Penalties, s.Notes, settings.Precision = nil, nil, nil
	snapped, err := snap(ctx, &s, settings)
	if err != nil {
		return "", err
	}
	units := radius.Choose(ctx, snapped.Weights, settings.K, anyK)
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(units, 'e', 2, 64), "e")
	whole, _ := strconv.ParseInt(strings.Replace(digits, ".", "", 1), 10, 64)
	power, _ := strconv.Atoi(exponent)
	return spec.Decimal(whole, snapped.Precision+2-power), ctx.Err()
}

// hasRoom reports whether the problem can be summed, with room for a penalty that is still to be chosen.
func (d *Dataset) hasRoom() bool {
	if d.Rules.Radius == 0 && d.Rules.Masses == nil {
		return true
	}
	if d.Penalties != nil {
		_, err := d.Instance()
		return !errors.Is(err, spec.ErrOverflow)
	}
	in, err := d.Unpriced()
	return err == nil && in.Weights().Total() <= spec.MaxTotal/4
}

// WithoutOutliers returns a copy in which every penalty is infinite.
func (d *Dataset) WithoutOutliers(ctx context.Context) (_ *Dataset, err error) {
	d = d.WithPenalty(0)
	d.Options.Penalty = InfinitePenalty
	d.NeverOutlier, err = grid.Prohibit(ctx, d.Weights, slices.Repeat([]decimal.Number{decimal.Infinity}, d.Weights.N()), d.Penalties)
	return d, err
}
