package forge

import (
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// allowed reports whether labels obey the rules, straight from their definitions.
func allowed(in *spec.Instance, labels []int) bool {
	r := in.Rules()
	size := func(label int) (mass int64) {
		for i := range labels {
			if labels[i] == label {
				mass += in.Mass(i)
			}
		}
		return mass
	}
	// Of n+1 clusters one is empty, and the rest are no different.
	for label := range min(in.K(), in.N()+1) {
		if size(label) < r.MinSize {
			return false
		}
	}
	return (r.MaxOutliers == nil || size(spec.Outlier) <= *r.MaxOutliers) &&
		!slices.ContainsFunc(labels, func(label int) bool { return label != spec.Outlier && r.MaxSize != 0 && size(label) > r.MaxSize }) &&
		!slices.ContainsFunc(r.Links, func(d spec.Decision) bool { return !clustering{labels: labels}.obeys(d) })
}

func massOf(in *spec.Instance, objects []int) (mass int64) {
	for _, i := range objects {
		mass += in.Mass(i)
	}
	return mass
}

// ceiling is the sum of the positive weights and penalties, which no cost is above.
func ceiling(in *spec.Instance) (total int64) {
	for i := range in.N() {
		total += max(in.Penalty(i), 0)
		for j := range i {
			total += max(in.Weight(i, j), 0)
		}
	}
	return total
}

// tooSmall prices the groups below the least size, at a node where each group is
// a whole cluster. It returns nil if there are none.
func tooSmall(nd node) *spec.Multipliers {
	groups, _ := nd.groups()
	m := &spec.Multipliers{Shift: -spec.MaxShift, Lower: make([]int64, len(groups))}
	for g, group := range groups {
		if massOf(nd.in, group) < nd.in.Rules().MinSize {
			m.Lower[g] = 1
			return m
		}
	}
	return nil
}

// Loosen returns an instance in which one rule is gone or gives way by one unit. A
// proof that leans on that rule is then a very good forgery.
func Loosen(in *spec.Instance, choose *choice.Source) (*spec.Instance, error) {
	r := in.Rules()
	changes := []func(){func() { r.Radius++ }}
	offer := func(applies bool, change ...func()) {
		if applies {
			changes = append(changes, change...)
		}
	}
	offer(r.MinSize != 0, func() { r.MinSize-- }, func() { r.MinSize = 0 })
	offer(r.MaxSize != 0, func() { r.MaxSize++ }, func() { r.MaxSize = 0 })
	offer(r.MaxOutliers != nil, func() { r.MaxOutliers = new(*r.MaxOutliers + 1) }, func() { r.MaxOutliers = nil })
	offer(len(r.Links) > 0, func() {
		at := choose.Index(len(r.Links))
		r.Links = slices.Delete(slices.Clone(r.Links), at, at+1)
	})
	offer(len(r.Masses) > 0, func() {
		i := choose.Index(len(r.Masses))
		r.Masses = slices.Clone(r.Masses)
		r.Masses[i] = max(r.Masses[i]+choice.Among[int64](choose, -1, 1), 0)
	})
	choice.Among(choose, changes...)()
	return in.With(r)
}

// Dominating returns a false certificate whose only lie is one dominated decision,
// below a few true branches. It returns nil if no decision shuts out every cheapest
// clustering of the node that it comes to.
func Dominating(in *spec.Instance, choose *choice.Source) *spec.Certificate {
	top := root(in)
	if len(top.members) == 0 || in.N() == 0 {
		return nil
	}
	p, nd := prover{choose: choose, target: top.members[0].cost + 1}, top
	cheap := func(nd node) bool { return len(nd.members) > 0 && nd.members[0].cost < p.target }
	for range choose.Index(in.N()) {
		// The side without the best clustering comes first, and must be true.
		if d := against(nd, p.decision(nd)); !cheap(nd.child(d)) {
			p.steps = append(p.steps, spec.Step{Branch: &d})
			p.enumerate(nd.child(d), 0, nil)
			nd = nd.child(d.Opposite())
		}
	}
	d := against(nd, spec.Decision{I: int32(choose.Index(in.N()))})
	if cheap(nd.child(d)) {
		return nil
	}
	lie := len(p.steps)
	p.enumerate(nd.child(d), 0, nil)
	p.steps[lie].Dominated = []spec.Decision{d}
	return p.certificate(top)
}

// priceRules lets the climb price each rule of the instance. If lawless, it may
// also price those that the instance does not have.
func (f *formula) priceRules(m *spec.Multipliers, choose *choice.Source, lawless bool) (prices []*int64) {
	wanted := func(present bool) bool { return (present || lawless && choose.OneIn(4)) && !choose.OneIn(4) }
	if wanted(f.rules.MaxSize != 0) {
		m.Upper = make([]int64, f.groups)
	}
	if wanted(f.rules.MinSize != 0) {
		m.Lower = make([]int64, f.groups)
	}
	for _, list := range [][]int64{m.Upper, m.Lower} {
		for g := range list {
			prices = append(prices, &list[g])
		}
	}
	if wanted(f.rules.MaxOutliers != nil) {
		prices = append(prices, &m.OutlierPrice)
	}
	return prices
}

// sizeTerms adds the prices on sizes to g's row, and returns those of g alone.
func (f *formula) sizeTerms(m *spec.Multipliers, g int, row []float64) float64 {
	var upper, lower float64
	if len(m.Upper) > 0 {
		upper = float64(m.Upper[g])
	}
	if len(m.Lower) > 0 {
		lower = float64(m.Lower[g])
	}
	for h, mass := range f.masses {
		row[h] += (upper - lower) * mass
	}
	return upper*(f.masses[g]-float64(f.rules.MaxSize)) + lower*(float64(f.rules.MinSize)-f.masses[g])
}
