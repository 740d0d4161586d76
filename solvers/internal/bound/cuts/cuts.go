// Package cuts finds and prices the inequalities t·(t−1) ≥ 0 that a fractional
// clustering breaks and no true one does.
package cuts

import (
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// Shape is that of a spec.Cuts: the inequality t·(t−1) ≥ 0, where t is the
// offset, plus a cluster's members among plus groups, less those among minus.
type Shape struct{ Plus, Minus, Offset int }

var (
	// triangle: two groups that are both with a third are with each other.
	triangle = Shape{Plus: 2, Minus: 1}
	// pair: a group is with another only if it is in a cluster.
	pair = Shape{Plus: 1, Minus: 1}
)

// clique: some of these groups must share a cluster or be left out.
func clique(size, offset int) Shape { return Shape{Plus: size, Offset: offset} }

// Size returns how many groups a cut names.
func (s Shape) Size() int { return s.Plus + s.Minus }

func (s Shape) sign(position int) float32 {
	if position < s.Plus {
		return 1
	}
	return -1
}

// alone is the coefficient in t·(t−1) of the group at that position being in.
func (s Shape) alone(position int) float32 {
	return float32(2*s.Offset-1)*s.sign(position) + 1
}

// Set lists the cuts of one shape.
type Set struct {
	Shape
	Groups []int32
	Prices []float32
}

// At returns the groups of cut c.
func (set *Set) At(c int) []int32 { return set.Groups[c*set.Size():][:set.Size()] }

// pool collects cuts, and merges those that are the same.
type pool struct {
	sets  []Set
	index []map[uint64]int32 // per set, from a hash of the groups to the cut
}

func newPool(sets []Set) *pool {
	p := &pool{}
	for _, set := range sets {
		room := len(set.Prices) * 5 / 4
		p.sets = append(p.sets, Set{Shape: set.Shape, Groups: make([]int32, 0, room*set.Size()), Prices: make([]float32, 0, room)})
		p.index = append(p.index, make(map[uint64]int32, room))
		for c, price := range set.Prices {
			p.add(set.Shape, set.At(c), price)
		}
	}
	return p
}

// add takes in a cut. Should two ever share a hash, one is lost, which can only
// weaken the bound.
func (p *pool) add(s Shape, groups []int32, price float32) {
	at := slices.IndexFunc(p.sets, func(set Set) bool { return set.Shape == s })
	if at < 0 {
		at = len(p.sets)
		p.sets, p.index = append(p.sets, Set{Shape: s}), append(p.index, map[uint64]int32{})
	}
	var hash uint64
	for position, g := range groups {
		mixed := uint64(2*g+1+int32(s.sign(position)+1)/2) * 0x9e3779b97f4a7c15
		hash += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	set := &p.sets[at]
	if c, known := p.index[at][hash]; known {
		set.Prices[c] += price
		return
	}
	p.index[at][hash] = int32(len(set.Prices))
	set.Groups, set.Prices = append(set.Groups, groups...), append(set.Prices, price)
}

// Round returns the cuts as a certificate holds them, with their prices scaled.
func Round(sets []Set, scale float64) []spec.Cuts {
	var all []spec.Cuts
	for _, set := range sets {
		rounded := spec.Cuts{Plus: set.Plus, Minus: set.Minus, Offset: set.Offset, Groups: set.Groups}
		for _, price := range set.Prices {
			rounded.Prices = append(rounded.Prices, int64(math.Round(float64(price)*scale)))
		}
		all = append(all, rounded)
	}
	return all
}

// Total returns the sum of the prices.
func Total(sets []Set) (total float64) {
	for _, set := range sets {
		for _, price := range set.Prices {
			total += float64(price)
		}
	}
	return total
}

// TextBytes estimates the length of the sets as JSON, on a large node.
func TextBytes(sets []Set) (bytes int) {
	const perGroup, perPrice = 5, 8
	for _, set := range sets {
		bytes += perGroup*len(set.Groups) + perPrice*len(set.Prices)
	}
	return bytes
}
