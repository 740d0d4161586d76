package fuzz

import (
	"cmp"
	"math/bits"
	"slices"
)

// edit changes a draft in place.
type edit func(*draft)

// entrywiseObjects limits the cases whose weights are lowered one by one.
const entrywiseObjects = 100

// smaller lists the ways to a case of the domain that is one step simpler than c.
func (d Domain) smaller(c Case) (list steps[Case]) {
	for _, simplify := range simplifications(c) {
		list = append(list, func() (Case, bool) { return d.edited(c, simplify) })
	}
	return list
}

func (d Domain) edited(c Case, change edit) (Case, bool) {
	t := draftOf(c)
	change(t)
	return d.admit(t)
}

// shrink simplifies c for as long as it still fails, and proceed allows. A large
// case first gets only the few edits that gain most. It reports whether it finished.
func (d Domain) shrink(c Case, fails func(Case) bool, proceed func() bool) bool {
	tried := map[string]bool{} // many edits have the same result
	untried := func(next Case) bool {
		hash := next.Hash()
		defer func() { tried[hash] = true }()
		return !tried[hash]
	}
	// After a success it goes on from the same place in the list, since the edits
	// before that place have just been tried and a run of the solver may be slow.
	for _, list := range []func(Case) []edit{wholesale, simplifications} {
		edits := list(c)
		for place, misses := 0, 0; misses < len(edits); {
			place %= len(edits)
			next, ok := d.edited(c, edits[place])
			if !proceed() {
				return false
			}
			if ok && untried(next) && fails(next) {
				c, edits, misses = next, list(next), 0
			} else {
				place++
				misses++
			}
		}
	}
	return true
}

// simplifications lists edits, boldest first. Each lowers n, or else lowers
// some numbers, or makes them positive, and takes none further from 0, so shrinking ends.
func simplifications(c Case) []edit {
	original := draftOf(c)
	edits := slices.Concat(wholesale(c), fewerRules(c.Rules()), fewerObjects(c), lowerAll(original), lowerPenalties(original))
	if c.N() > entrywiseObjects {
		return edits
	}
	return append(edits, lowerRows(original)...)
}

// wholesale flattens the values of a large case, and finds by bisection the size
// at which it begins to fail. It has nothing for a small case.
func wholesale(c Case) (edits []edit) {
	n := c.N()
	if n <= MaxObjects {
		return nil
	}
	original := draftOf(c)
	for _, ceiling := range []int64{0, 1} {
		lower := func(value int64) int64 { return max(-ceiling, min(value, ceiling)) }
		if largestIn(original.rows...) > ceiling {
			edits = append(edits, func(t *draft) { t.changeRows(lower) })
		}
		if largestIn(original.penalties) > ceiling {
			edits = append(edits, func(t *draft) { changeEach(t.penalties, lower) })
		}
	}
	for count := n / 2; count > 0; count /= 2 {
		edits = append(edits, func(t *draft) { t.drop(n-count, n) })
	}
	for count := n / 2; count > 0; count /= 2 {
		edits = append(edits, func(t *draft) { t.drop(0, count) })
	}
	for count := n / 2; count > n/16; count /= 2 {
		for from := 0; from < n; from += count {
			if to := min(from+count, n); largestIn(original.penalties[from:to]) > 0 {
				edits = append(edits, func(t *draft) { clear(t.penalties[from:to]) })
			}
		}
	}
	return append(edits, lowerAll(original)...)
}

func largestIn(rows ...[]int64) (largest int64) {
	for _, row := range rows {
		for _, value := range row {
			largest = max(largest, magnitude(value))
		}
	}
	return largest
}

// lowerAll lowers k, or every other number at once.
func lowerAll(original *draft) (edits []edit) {
	if original.k > 1 {
		edits = append(edits, func(t *draft) { t.k-- })
	}
	largest := max(largestIn(original.rows...), largestIn(original.penalties))
	for _, divisor := range []int64{1 << 16, 10, 2} {
		if largest >= divisor {
			// Rounding up keeps the triangle inequality.
			divide := func(value int64) int64 { return (value + int64(cmp.Compare(value, 0))*(divisor-1)) / divisor }
			edits = append(edits, func(t *draft) { t.changeAll(divide) })
		}
	}
	for _, width := range wordWidths {
		if largest>>width > 1 {
			edits = append(edits, func(t *draft) { t.changeAll(func(value int64) int64 { return wrappedOnce(value, width) }) })
		}
	}
	return edits
}

func fewerObjects(c Case) []edit {
	var edits []edit
	n := c.N()
	if n > 3 {
		edits = append(edits, func(t *draft) { t.drop(n/2, n) }, func(t *draft) { t.drop(0, n/2) })
	}
	for i := range n {
		edits = append(edits, func(t *draft) { t.drop(i, i+1) })
		if c.Rules().Limits() {
			edits = append(edits, dropWithLimits(i, c.Mass(i)))
		}
	}
	for i := range n {
		// If i was in a cluster, this keeps its members' reasons to leave.
		edits = append(edits, func(t *draft) {
			for j, penalty := range t.penalties {
				t.penalties[j] = max(0, penalty-c.Stated().Weight(i, j))
			}
			t.drop(i, i+1)
		})
	}
	if n > 1 { // a sum that overflows may do so with fewer, larger terms
		edits = append(edits, func(t *draft) {
			t.drop(n-1, n)
			t.changeAll(func(value int64) int64 { return 2 * value })
		})
	}
	return edits
}

func lowerPenalties(original *draft) []edit {
	if len(original.penalties) == 0 {
		return nil
	}
	var edits []edit
	for _, ceiling := range below(max(0, slices.Max(original.penalties))) {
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
				nearest := max(0, slices.Min(others))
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

// wordWidths are the bits at which integers wrap round, and floats lose units.
var wordWidths = []int{7, 8, 15, 16, 24, 31, 32, 53}

// wrappedOnce lowers a value to the least that still overflows the width and
// has the same bits within it.
func wrappedOnce(value int64, width int) int64 { return min(value, 1<<width+value&(1<<width-1)) }

// below lists values to try in place of one, from 0 outwards. None is a tiny step
// that could be taken again and again, or two values that depend on each other
// could creep down for ever.
//
// A fault of overflow may show only in narrow ranges, with values that pass in
// between. So it also jumps to the edge of each word, keeps the low bits while
// it drops the high ones, and clears low bits while it keeps the high ones.
func below(value int64) []int64 {
	if value == 0 {
		return nil
	} else if value < 0 {
		nearer := below(-value)
		changeEach(nearer, func(size int64) int64 { return -size })
		return append(nearer, -value)
	}
	lower := []int64{0, value / 2, value - max(1, value/8), value - max(1, value/64)}
	for _, width := range wordWidths {
		if edge := int64(1) << width; value >= edge {
			lower = append(lower, edge, edge+1, wrappedOnce(value, width), value&(edge-1), value&^(edge-1))
		}
	}
	if value >= 1<<wordWidths[0] {
		top := int64(1) << (bits.Len64(uint64(value)) - 1)
		lower = append(lower, top, value-top, value&(value-1))
	}
	slices.Sort(lower)
	return slices.DeleteFunc(slices.Compact(lower), func(other int64) bool { return other >= value })
}
