package prepare

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare/objects"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// AnyK as [Options.K] allows any number of clusters.
const AnyK = tabular.AnyK

// AutoRadius as [Options.Radius] has one chosen from the data and k.
const AutoRadius = "auto"

// countRules turns all rules but the radius into integers. Masses and sizes count
// units of 10^-places.
func countRules(s *objects.Source, o Options) (r spec.Rules, places int, err error) {
	if r.Masses, places, err = countMasses(s); err != nil {
		return r, 0, err
	}
	total := int64(len(s.Kept))
	if r.Masses != nil {
		total = 0
		for _, mass := range r.Masses {
			total += mass
		}
	}
	var faults []error
	size := func(key, text string, roundUp bool) *int64 {
		if text == "" {
			return nil
		}
		units, err := countSize(text, places, total, roundUp)
		if err != nil {
			faults = append(faults, fmt.Errorf("`%s` is %.40q, but must be %w", key, text, err))
		}
		return &units
	}
	least, most := size("min_size", cmp.Or(o.MinSize, s.Rules.MinSize), true), size("max_size", cmp.Or(o.MaxSize, s.Rules.MaxSize), false)
	r.MaxOutliers = size("max_outliers", cmp.Or(o.MaxOutliers, s.Rules.MaxOutliers), false)
	r.MinSize, r.MaxSize = *cmp.Or(least, new(int64)), *cmp.Or(most, new(int64))
	switch {
	case faults != nil:
		return r, 0, errors.Join(faults...)
	case most != nil && *most == 0:
		return r, 0, errors.New("`max_size` leaves room for no object")
	case r.MinSize > 0 && cmp.Or(o.K, s.K) == AnyK:
		return r, 0, errors.New("with `min_size` all k clusters are used, so it cannot go with `k=any`")
	}
	r.Links, err = findLinks(s, o.Rules)
	return r, places, err
}

func countMasses(s *objects.Source) (masses []int64, places int, err error) {
	for _, mass := range s.Rules.Masses {
		places = max(places, mass.Places())
	}
	var total int64
	for i, mass := range s.Rules.Masses {
		units, _, fits := mass.Units(places)
		if mass.Negative() {
			return nil, 0, fmt.Errorf("row %d: the mass is negative", s.Kept[i]+1)
		}
		if !fits || units > spec.MaxMass-total {
			return nil, 0, massesTooFine(s)
		}
		masses, total = append(masses, units), total+units
	}
	if places == 0 && !slices.ContainsFunc(masses, func(mass int64) bool { return mass != 1 }) {
		return nil, 0, nil
	}
	return masses, places, nil
}

func massesTooFine(s *objects.Source) error {
	finest := slices.MaxFunc(s.Rules.Masses, func(a, b decimal.Number) int { return a.Places() - b.Places() })
	largest := slices.MaxFunc(s.Rules.Masses, func(a, b decimal.Number) int { return cmp.Compare(a.Float(), b.Float()) })
	return fmt.Errorf("the masses have too many digits, as in %v and %v, for their products with the distances to be summed exactly: "+
		"round them to two or three digits, in a unit that suits them: %w", finest.Float(), largest.Float(), spec.ErrOverflow)
}

// countSize reads a size, or a share of the total such as 5%.
func countSize(text string, places int, total int64, roundUp bool) (int64, error) {
	digits, isShare := strings.CutSuffix(strings.TrimSpace(text), "%")
	number, err := decimal.Parse(strings.TrimSpace(digits))
	if err != nil || number.Negative() || isShare && number.Float() > 100 {
		return 0, errors.New("a number from 0, or a share such as 5%")
	}
	size, _ := new(big.Rat).SetString(strings.TrimSpace(digits))
	if unit, _ := new(big.Rat).SetString(spec.Decimal(1, places)); size == nil {
		return 0, errors.New("a plain number")
	} else if isShare {
		size.Mul(size, big.NewRat(total, 100))
	} else {
		size.Quo(size, unit)
	}
	units := new(big.Int).Quo(size.Num(), size.Denom())
	if roundUp && !size.IsInt() {
		units.Add(units, big.NewInt(1))
	}
	if units.Cmp(big.NewInt(spec.MaxMass)) > 0 {
		return spec.MaxMass, nil // no cluster is that large
	}
	return units.Int64(), nil
}

// CostPrecision is that of the instance, in which costs and bounds count. Each
// pair pays the product of two masses, so it passes Precision by twice their places.
func (d *Dataset) CostPrecision() int { return d.Precision + 2*d.MassPlaces }

// MassUnit is the integer that stands for a mass of 1.
func (d *Dataset) MassUnit() int64 {
	unit := int64(1)
	for range d.MassPlaces {
		unit *= 10
	}
	return unit
}

// Plain returns the weights and the penalties without the rules. It fails if there
// are no penalties yet: see [Dataset.WithPenalty].
func (d *Dataset) Plain() (*spec.Instance, error) {
	if d.Penalties == nil && d.Weights.N() > 0 {
		return nil, errors.New("no penalty is given: use `penalty` or `penalty_column`")
	}
	return spec.New(d.Weights, d.K, d.Penalties, d.Precision)
}

// Instance returns the problem. It fails as [Dataset.Plain] does.
func (d *Dataset) Instance() (*spec.Instance, error) {
	in, err := d.Plain()
	if err != nil || d.Rules.None() {
		return in, err
	}
	rules, penalties, unit := d.Rules, in.Penalties(), d.MassUnit()
	for i, penalty := range penalties {
		switch {
		case d.NeverOutlier != nil && d.NeverOutlier[i]:
			// A rule may forbid the move that makes a finite penalty as good.
			penalties[i], rules.Links = 0, append(slices.Clip(rules.Links), spec.Decision{Relation: spec.In, I: int32(i)})
		case max(penalty, -penalty) > spec.MaxTotal/unit:
			return nil, spec.ErrOverflow
		default:
			penalties[i] *= unit
		}
	}
	if in, err = spec.New(d.Weights, d.K, penalties, d.CostPrecision()); err != nil {
		return nil, err
	}
	return in.With(rules)
}

// Unpriced returns the problem with every penalty 0.
func (d *Dataset) Unpriced() (*spec.Instance, error) { return d.WithPenalty(0).Instance() }

// KText writes k as its option takes it.
func KText(k int) string {
	if k == AnyK {
		return "any"
	}
	return strconv.Itoa(k)
}
