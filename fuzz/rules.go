package fuzz

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// Rule names a kind of [spec.Rules] that the cases of a [Domain] may have.
type Rule string

// The kinds of rule. The last four are the links.
const (
	Radius      Rule = "radius"
	Masses      Rule = "masses"
	MinSize     Rule = "min-size"
	MaxSize     Rule = "max-size"
	MaxOutliers Rule = "max-outliers"
	Together    Rule = "together"
	Apart       Rule = "apart"
	In          Rule = "in"
	Out         Rule = "out"
)

// AllRules lists every kind of rule.
func AllRules() []Rule {
	return []Rule{Radius, Masses, MinSize, MaxSize, MaxOutliers, Together, Apart, In, Out}
}

var linkRules = [...]Rule{spec.In: In, spec.Out: Out, spec.Together: Together, spec.Apart: Apart}

const heaviestMass = 5

// sign makes some of the values negative.
func (t *draft) sign(d Domain, choose *choice.Source) {
	n := len(t.rows)
	if weights, err := t.weights(); err == nil && n > 1 && !choose.OneIn(8) {
		pivot, flips := weights.At(0, 1+choose.Index(n-1)), choice.Among(choose, 0, 2, 0, 6, 1)
		t.distance, t.rows = "", table(n, func(i, j int) int64 {
			if flips == 0 {
				return weights.At(i, j) - pivot
			} else if choose.OneIn(flips) {
				return -weights.At(i, j)
			}
			return weights.At(i, j)
		})
		if t.family == OneTwo || d.needsMetric(t.family) {
			t.family = General
		}
	}
	if choose.OneIn(3) {
		for i := range t.penalties {
			if d.UniformPenalty || choose.OneIn(3) {
				t.penalties[i] *= -1
			}
		}
	}
}

// drawRules plants a clustering, and draws a mix of rules that it obeys, often
// only just. If the domain allows, some are then pushed past it.
func (t *draft) drawRules(d Domain, choose *choice.Source) {
	n, r := len(t.rows), spec.Rules{}
	wanted := func(rule Rule) bool { return slices.Contains(d.Rules, rule) && choose.Index(2+len(d.Rules)/4) == 1 }
	if weights, err := t.weights(); err == nil && n > 1 && wanted(Radius) {
		r.Radius = max(0, weights.At(0, 1+choose.Index(n-1)))
	}
	if wanted(Masses) {
		for range n {
			r.Masses = append(r.Masses, choice.Among[int64](choose, 1, 2, 1, 3, heaviestMass, 0))
		}
	}
	sizes, outliers := map[int]int64{}, choice.Among(choose, 4, 8, 2)
	t.obeying = make([]int, n)
	for i := range t.obeying {
		if t.obeying[i] = choose.Index(min(t.k, n)); choose.OneIn(outliers) {
			t.obeying[i] = spec.Outlier
		}
		if sizes[t.obeying[i]]++; r.Masses != nil {
			sizes[t.obeying[i]] += r.Masses[i] - 1
		}
	}
	least, most, reckless := sizes[0], sizes[0], d.Infeasible && choose.OneIn(3)
	for cluster := range min(t.k, n+1) {
		least, most = min(least, sizes[cluster]), max(most, sizes[cluster])
	}
	slack := func() int64 {
		if reckless {
			return -choose.UpTo(2)
		}
		return choice.Among[int64](choose, 0, 0, 1, 2)
	}
	if wanted(MinSize) {
		r.MinSize = max(min(1, least), least-slack())
	}
	if wanted(MaxSize) {
		r.MaxSize = max(1, most+slack())
	}
	if wanted(MaxOutliers) {
		r.MaxOutliers = new(max(0, sizes[spec.Outlier]+slack()))
	}
	for relation, rule := range linkRules {
		if !wanted(rule) {
			continue
		}
		for range choose.Between(1, 2*n) {
			link := spec.Decision{Relation: spec.Relation(relation), I: int32(choose.Index(n))}
			if link.Relation >= spec.Together {
				link.J = int32(choose.Index(n))
			}
			if link.Valid(n) && (reckless || link.Holds(t.obeying)) && !choose.OneIn(2) {
				r.Links = append(r.Links, link)
			}
		}
	}
	t.rules = r
}

// keepRules follows [draft.keep]. A link stays with the first copy of its object.
func (t *draft) keepRules(objects []int) {
	t.rules.Masses, t.obeying = selected(t.rules.Masses, objects), selected(t.obeying, objects)
	place := func(i int32) int32 { return int32(slices.Index(objects, int(i))) }
	var kept []spec.Decision
	for _, link := range t.rules.Links {
		if link.I = place(link.I); link.Relation >= spec.Together {
			link.J = place(link.J)
		}
		if link.Valid(len(objects)) {
			kept = append(kept, link)
		}
	}
	t.rules.Links = kept
}

func selected[T any](values []T, objects []int) (chosen []T) {
	if len(values) == 0 {
		return nil
	}
	for _, i := range objects {
		chosen = append(chosen, values[i])
	}
	return chosen
}

// asRead returns the rules as minsum reads them from a request, so that both have one hash.
func asRead(r spec.Rules) spec.Rules {
	if !slices.ContainsFunc(r.Masses, func(mass int64) bool { return mass != 1 }) {
		r.Masses = nil
	}
	for at, link := range r.Links {
		if link.Relation >= spec.Together {
			r.Links[at].I, r.Links[at].J = min(link.I, link.J), max(link.I, link.J)
		}
	}
	slices.SortFunc(r.Links, func(a, b spec.Decision) int {
		return cmp.Or(cmp.Compare(a.Relation, b.Relation), cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J))
	})
	r.Links = slices.Compact(r.Links)
	return r
}

// fewerRules drops a rule, or lowers one of its numbers.
func fewerRules(r spec.Rules) (edits []edit) {
	if len(r.Links) > 1 {
		edits = append(edits, func(t *draft) { t.rules.Links = nil })
	}
	if len(r.Masses) > 0 {
		edits = append(edits, func(t *draft) { t.rules.Masses = nil })
	}
	lowered := func(value int64, set func(*spec.Rules, int64)) {
		for _, lower := range below(value) {
			edits = append(edits, func(t *draft) { set(&t.rules, lower) })
		}
	}
	lowered(r.Radius, func(r *spec.Rules, lower int64) { r.Radius = lower })
	lowered(r.MinSize, func(r *spec.Rules, lower int64) { r.MinSize = lower })
	lowered(r.MaxSize, func(r *spec.Rules, lower int64) { r.MaxSize = lower })
	if r.MaxOutliers != nil {
		edits = append(edits, func(t *draft) { t.rules.MaxOutliers = nil })
		lowered(*r.MaxOutliers, func(r *spec.Rules, lower int64) { r.MaxOutliers = &lower })
	}
	for at := range r.Links {
		edits = append(edits, func(t *draft) { t.rules.Links = slices.Delete(t.rules.Links, at, at+1) })
	}
	for i, mass := range r.Masses {
		lowered(max(0, mass-1), func(r *spec.Rules, lower int64) { r.Masses[i] = lower + 1 })
	}
	return edits
}

// dropWithLimits removes an object, and its mass from each limit. A limit that
// only just binds then still does.
func dropWithLimits(i int, mass int64) edit {
	return func(t *draft) {
		t.drop(i, i+1)
		lower := func(limit int64) int64 { return max(min(1, limit), limit-mass) }
		t.rules.MinSize, t.rules.MaxSize = lower(t.rules.MinSize), lower(t.rules.MaxSize)
	}
}
