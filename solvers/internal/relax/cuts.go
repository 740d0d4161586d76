package relax

import "slices"

// shape is that of a spec.Cuts: the inequality t·(t−1) ≥ 0, where t is the
// offset, plus a cluster's members among plus groups, less those among minus.
type shape struct{ plus, minus, offset int }

var (
	// triangle: two groups that are both with a third are with each other.
	triangle = shape{plus: 2, minus: 1}
	// pair: a group is with another only if it is in a cluster.
	pair = shape{plus: 1, minus: 1}
)

// clique: some of these groups must share a cluster or be left out.
func clique(size, offset int) shape { return shape{plus: size, offset: offset} }

func (s shape) size() int { return s.plus + s.minus }

func (s shape) sign(position int) float32 {
	if position < s.plus {
		return 1
	}
	return -1
}

// alone is the coefficient in t·(t−1) of the group at that position being in.
func (s shape) alone(position int) float32 {
	return float32(2*s.offset-1)*s.sign(position) + 1
}

// cutSet lists the cuts of one shape.
type cutSet struct {
	shape
	groups []int32
	prices []float32
}

func (set *cutSet) at(c int) []int32 { return set.groups[c*set.size():][:set.size()] }

// cutPool collects cuts, and merges those that are the same.
type cutPool struct {
	sets  []cutSet
	index []map[uint64]int32 // per set, from a hash of the groups to the cut
}

func newCutPool(sets []cutSet) *cutPool {
	pool := &cutPool{}
	for _, set := range sets {
		for c, price := range set.prices {
			pool.add(set.shape, set.at(c), price)
		}
	}
	return pool
}

// add reports whether the cut is new. Should two cuts ever share a hash, one
// is lost, which can only weaken the bound.
func (pool *cutPool) add(s shape, groups []int32, price float32) bool {
	at := slices.IndexFunc(pool.sets, func(set cutSet) bool { return set.shape == s })
	if at < 0 {
		at = len(pool.sets)
		pool.sets, pool.index = append(pool.sets, cutSet{shape: s}), append(pool.index, map[uint64]int32{})
	}
	var hash uint64
	for position, g := range groups {
		mixed := uint64(2*g+1+int32(s.sign(position)+1)/2) * 0x9e3779b97f4a7c15
		hash += (mixed ^ mixed>>29) * 0xbf58476d1ce4e5b9
	}
	set := &pool.sets[at]
	if c, known := pool.index[at][hash]; known {
		set.prices[c] += price
		return false
	}
	pool.index[at][hash] = int32(len(set.prices))
	set.groups, set.prices = append(set.groups, groups...), append(set.prices, price)
	return true
}

func (r *Relaxation) pricedAndIdleCuts() []cutSet {
	sets := slices.Clone(r.cuts)
	prices, scales := r.variables[r.pricesAt():], r.priceScales
	for s, set := range sets {
		sets[s].prices = make([]float32, len(set.prices))
		for c := range set.prices {
			sets[s].prices[c] = prices[c] * scales[c]
		}
		prices, scales = prices[len(set.prices):], scales[len(set.prices):]
	}
	return sets
}
