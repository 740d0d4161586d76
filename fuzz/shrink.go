package fuzz

import (
	"iter"
	"slices"
)

// edit changes a draft in place.
type edit func(*draft)

// smaller yields the cases of the domain that are one step simpler than c.
func (d Domain) smaller(c Case) iter.Seq[Case] {
	return func(yield func(Case) bool) {
		for _, simplify := range simplifications(c) {
			if next, ok := d.edited(c, simplify); ok && !yield(next) {
				return
			}
		}
	}
}

func (d Domain) edited(c Case, change edit) (Case, bool) {
	t := draftOf(c)
	change(t)
	return d.admit(t)
}

// shrink simplifies c for as long as it still fails, and proceed allows. After
// a success it goes on from the same place in the list, since the edits before
// that place have just been tried and a run of the solver may be slow.
func (d Domain) shrink(c Case, fails func(Case) bool, proceed func() bool) {
	edits := simplifications(c)
	for place, misses := 0, 0; misses < len(edits) && proceed(); {
		place %= len(edits)
		if next, ok := d.edited(c, edits[place]); ok && fails(next) {
			c, edits, misses = next, simplifications(next), 0
		} else {
			place++
			misses++
		}
	}
}

// simplifications lists edits, boldest first. Each lowers n, or else lowers
// some numbers and raises none, so shrinking ends.
func simplifications(c Case) []edit {
	edits := fewerObjects(c)
	if c.K() > 1 {
		edits = append(edits, func(t *draft) { t.k-- })
	}
	original := draftOf(c)
	largest := slices.Max(slices.Concat([]int64{0}, original.penalties, slices.Concat(original.rows...)))
	for _, divisor := range []int64{1 << 16, 10, 2} {
		if largest >= divisor {
			// Rounding up keeps the triangle inequality.
			divide := func(value int64) int64 { return (value + divisor - 1) / divisor }
			edits = append(edits, func(t *draft) { t.changeAll(divide) })
		}
	}
	return slices.Concat(edits, lowerPenalties(original), lowerRows(original))
}

func fewerObjects(c Case) []edit {
	var edits []edit
	n := c.N()
	if n > 3 {
		edits = append(edits, func(t *draft) { t.drop(n/2, n) }, func(t *draft) { t.drop(0, n/2) })
	}
	for i := range n {
		edits = append(edits, func(t *draft) { t.drop(i, i+1) })
	}
	for i := range n {
		// If i was in a cluster, this keeps its members' reasons to leave.
		edits = append(edits, func(t *draft) {
			for j, penalty := range t.penalties {
				t.penalties[j] = max(0, penalty-c.Weight(i, j))
			}
			t.drop(i, i+1)
		})
	}
	return edits
}

func lowerPenalties(original *draft) []edit {
	if len(original.penalties) == 0 {
		return nil
	}
	var edits []edit
	for _, ceiling := range below(slices.Max(original.penalties)) {
		lower := func(penalty int64) int64 { return min(penalty, ceiling) }
		edits = append(edits, func(t *draft) { changeEach(t.penalties, lower) })
	}
	for i, penalty := range original.penalties {
		for _, lower := range below(penalty) {
			edits = append(edits, func(t *draft) { t.penalties[i] = lower })
		}
	}
	return edits
}

func lowerRows(original *draft) []edit {
	var edits []edit
	for i, row := range original.rows {
		if original.distance == "" {
			if others := slices.Concat(row[:i], row[i+1:]); len(others) > 1 {
				nearest := slices.Min(others)
				for _, lower := range below(nearest) {
					edits = append(edits, func(t *draft) { t.moveAway(i, lower-nearest) })
				}
			}
			row = row[:i]
		}
		for j, value := range row {
			for _, lower := range below(value) {
				edits = append(edits, func(t *draft) { t.set(i, j, lower) })
			}
		}
	}
	return edits
}

// below lists values to try in place of one. None is a tiny step from a large
// value, or two values that depend on each other could creep down for ever.
func below(value int64) []int64 {
	if value <= 0 {
		return nil
	}
	return slices.Compact([]int64{0, value / 2, value - max(1, value/8), value - max(1, value/64)})
}
