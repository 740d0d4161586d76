package spec

import (
	"errors"
	"fmt"
	"slices"
)

// MaxMass limits the sum of all masses.
const MaxMass = 1 << 40

// ErrRule marks labels that break one of an instance's [Rules].
var ErrRule = errors.New("the labels break a rule")

// Rules change what the clusterings of an instance cost, and which are allowed.
// The zero value changes nothing.
type Rules struct {
	// Radius, from 0, is taken off every weight, so that near pairs attract.
	Radius int64 `json:"radius,omitempty"`
	// Masses is empty, or has one m from 0 for each object. A pair then pays
	// m(i)·m(j)·(w − Radius) and an outlier m·p. Sizes count mass.
	Masses []int64 `json:"masses,omitempty"`
	// MinSize, unless 0, is the least size of each of the k clusters, so all are used.
	MinSize int64 `json:"min_size,omitempty"`
	// MaxSize, unless 0, is the greatest size of a cluster.
	MaxSize int64 `json:"max_size,omitempty"`
	// MaxOutliers, if set, is the greatest size of all outliers together.
	MaxOutliers *int64 `json:"max_outliers,omitempty"`
	// Links are decisions that every clustering obeys.
	Links []Decision `json:"links,omitempty"`
}

// Limits reports whether there is a rule on sizes or on the outliers.
func (r Rules) Limits() bool { return r.MinSize != 0 || r.MaxSize != 0 || r.MaxOutliers != nil }

// Forbids reports whether some labels may be no clustering.
func (r Rules) Forbids() bool { return r.Limits() || len(r.Links) > 0 }

// None reports whether the rules are the zero value.
func (r Rules) None() bool { return !r.Forbids() && r.Radius == 0 && len(r.Masses) == 0 }

// With returns the stated weights and penalties under other rules.
func (in *Instance) With(r Rules) (*Instance, error) {
	stated, n := in.Stated(), in.N()
	if r.None() {
		return stated, nil
	}
	if r.Masses, r.Links = slices.Clone(r.Masses), slices.Clone(r.Links); r.MaxOutliers != nil {
		r.MaxOutliers = new(*r.MaxOutliers)
	}
	if err := r.validate(n); err != nil {
		return nil, err
	}
	weights, err := stated.weights.adjusted(r.Radius, r.Masses)
	if err != nil {
		return nil, err
	}
	penalties := stated.Penalties()
	for i, mass := range r.Masses {
		if mass > 0 && max(penalties[i], -penalties[i]) > MaxTotal/mass {
			return nil, ErrOverflow
		}
		penalties[i] *= mass
	}
	ruled, err := New(weights, in.k, penalties, in.precision)
	if err != nil {
		return nil, err
	}
	ruled.stated, ruled.rules = stated, r
	return ruled, nil
}

func (r Rules) validate(n int) error {
	var total int64
	for i, mass := range r.Masses {
		if mass < 0 || mass > MaxMass-total {
			return fmt.Errorf("the mass of object %d is %d, but masses are from 0 and sum to at most 2^40", i, mass)
		}
		total += mass
	}
	limits := []int64{r.MinSize, r.MaxSize}
	if r.MaxOutliers != nil {
		limits = append(limits, *r.MaxOutliers)
	}
	switch {
	case len(r.Masses) != 0 && len(r.Masses) != n:
		return fmt.Errorf("there are %d masses for %d objects", len(r.Masses), n)
	case slices.Min(limits) < 0 || slices.Max(limits) > MaxMass:
		return errors.New("a limit on a size or on the outliers must be from 0 to 2^40")
	case r.Radius < 0 || r.Radius > MaxTotal:
		return fmt.Errorf("the radius is %d, but must be from 0 to 2^61", r.Radius)
	}
	for _, link := range r.Links {
		if !link.Valid(n) {
			return fmt.Errorf("the rule %q is not about one or two of the %d objects", link, n)
		}
	}
	return nil
}

// Stated returns the instance without its rules: the weights and penalties
// before the radius and the masses apply.
func (in *Instance) Stated() *Instance {
	if in.stated == nil {
		return in
	}
	return in.stated
}

// Rules returns the rules. Its slices are shared, and must not be changed.
func (in *Instance) Rules() Rules { return in.rules }

// Mass returns what an object adds to a size, which is 1 unless the rules say.
func (in *Instance) Mass(i int) int64 {
	if len(in.rules.Masses) == 0 {
		return 1
	}
	return in.rules.Masses[i]
}

// Plain reports whether the instance is one of the paper's: it has no rules, and
// nothing negative.
func (in *Instance) Plain() bool { return in.stated == nil && !in.Signed() }

// Obeys returns an error that wraps [ErrRule] if labels from −1 to k−1, one for
// each object, break a rule.
func (in *Instance) Obeys(labels []int) error {
	r := in.rules
	for _, link := range r.Links {
		if !link.Holds(labels) {
			return fmt.Errorf("%w: %q", ErrRule, link)
		}
	}
	if !r.Limits() {
		return nil
	}
	sizes := map[int]int64{}
	for i, label := range labels {
		sizes[label] += in.Mass(i)
	}
	if r.MaxOutliers != nil && sizes[Outlier] > *r.MaxOutliers {
		return fmt.Errorf("%w: the outliers have the size %d, above the limit of %d", ErrRule, sizes[Outlier], *r.MaxOutliers)
	}
	for _, label := range labels {
		if label != Outlier && r.MaxSize != 0 && sizes[label] > r.MaxSize {
			return fmt.Errorf("%w: cluster %d has the size %d, above the limit of %d", ErrRule, label, sizes[label], r.MaxSize)
		}
	}
	for label := 0; r.MinSize != 0 && label < in.k; label++ {
		if sizes[label] < r.MinSize {
			return fmt.Errorf("%w: cluster %d has the size %d, below the limit of %d", ErrRule, label, sizes[label], r.MinSize)
		}
	}
	return nil
}
