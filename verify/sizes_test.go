package verify

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func (tw *twin) mass(objects ...int) (total int64) {
	for _, i := range objects {
		total += tw.in.Mass(i)
	}
	return total
}

// crowded reports whether the limits leave the node empty.
func (tw *twin) crowded(isIn func(...int) bool) bool {
	r, k := tw.in.Rules(), int64(tw.in.K())
	exceeds := func(a, b *big.Int) bool { return a.Cmp(b) > 0 }
	var known, staying int64
	for _, group := range tw.groups {
		if staying += tw.mass(group...); isIn(group...) {
			if known += tw.mass(group...); r.MaxSize > 0 && tw.mass(group...) > r.MaxSize {
				return true
			}
		}
	}
	room := times(k, big.NewInt(r.MaxSize))
	return r.MaxOutliers != nil && tw.massOut > *r.MaxOutliers ||
		r.MaxSize > 0 && exceeds(big.NewInt(known), room) ||
		r.MaxSize > 0 && r.MaxOutliers != nil && exceeds(big.NewInt(staying+tw.massOut-*r.MaxOutliers), room) ||
		r.MinSize > 0 && (exceeds(times(k, big.NewInt(r.MinSize)), big.NewInt(staying)) || k > int64(len(tw.groups)))
}

// bySizes is what the prices on sizes add to g's cost, in a cluster of these groups.
func (tw *twin) bySizes(g int, cluster ...int) *big.Int {
	total, size := new(big.Int), int64(0)
	for _, h := range cluster {
		size += tw.mass(tw.groups[h]...)
	}
	if len(tw.m.Upper) > 0 {
		total.Add(total, times(tw.m.Upper[g], big.NewInt(size-tw.in.Rules().MaxSize)))
	}
	if len(tw.m.Lower) > 0 {
		total.Add(total, times(tw.m.Lower[g], big.NewInt(tw.in.Rules().MinSize-size)))
	}
	return total
}

// priceRules gives most of the instance's limits prices of about the given size.
func priceRules(rng *rand.Rand, m *spec.Multipliers, nd *node, size int64) {
	r := nd.instance.Rules()
	draw := func() int64 {
		return min(rng.Int64N(size+1)>>rng.IntN(4), spec.MaxRowTotal/max(nd.massAll, r.MinSize, r.MaxSize, 1))
	}
	each := func(limit int64) (prices []int64) {
		for range len(nd.members) * min(rng.IntN(4), int(limit), 1) {
			prices = append(prices, draw())
		}
		return prices
	}
	if m.Upper, m.Lower = each(r.MaxSize), each(r.MinSize); r.MaxOutliers != nil {
		m.OutlierPrice = draw()
	}
	if r.MinSize > 0 && rng.IntN(2) == 0 {
		m.ClusterPrice = -m.ClusterPrice
	}
}

// The negative amounts and the prices on rules are at their limits, beside the rest.
func TestRulesDoNotOverflowAtTheLimits(t *testing.T) {
	const groups, mass = 3, 1 << 20
	const room = spec.MaxRowTotal / (groups * mass)
	stated := testkit.Must(spec.FromMatrix([][]int64{{0, -1, 1}, {-1, 0, 0}, {1, 0, 0}}, 1, []int64{1 << 40, 0, 0}))
	in := testkit.Must(stated.With(spec.Rules{Masses: spec.Uniform(groups, mass), MinSize: 1, MaxSize: groups * mass, MaxOutliers: new(int64(spec.MaxMass))}))
	for signs := range 8 {
		sign := int32(1 - signs&1*2)
		m := &spec.Multipliers{
			Shift: 19, ClusterPrice: -int64(sign) * spec.MaxRowTotal, Radii: spec.Uniform(groups, spec.MaxRowTotal/groups),
			Upper: spec.Uniform(groups, room*int64(signs>>1&1)), Lower: spec.Uniform(groups, room*int64(signs>>2)), OutlierPrice: room,
			Origin:  slices.Repeat([]int32{math.MaxInt32}, spec.MaxRank),
			Vectors: slices.Repeat([]int32{sign * spec.MaxVectorEntry}, groups*spec.MaxRank),
			Cuts:    []spec.Cuts{{Plus: groups, Offset: int(sign) * spec.MaxCutSize, Groups: []int32{0, 1, 2}, Prices: []int64{spec.MaxCutTotal}}},
		}
		nd, _ := newNode(t.Context(), in, nil)
		tw, penalties := newTwin(in, nil)
		tr := trial{rng: rand.New(rand.NewPCG(1, 0)), bound: testkit.Must(evaluate(t.Context(), nd, m, true)), twin: tw, value: tw.evaluate(m, penalties)}
		if err := tr.matchesTwin(); err != nil {
			t.Errorf("signs %03b: %v", signs, err)
		}
		if got, want := tr.bound.riseIn(0), tw.rise(spec.Out, 0, 0); got != want.Int64() {
			t.Errorf("signs %03b: the rise is %d, want %v", signs, got, want)
		}
	}
}

// dominates is the twin of checkDominated, for an object that is undecided. It
// tries each state of each other object.
func dominates(in *spec.Instance, path []spec.Decision, d spec.Decision) bool {
	s, i, r := newStatus(in.N(), path), int(d.I), in.Rules()
	if r.Limits() {
		return d.Relation == spec.In && r.MaxOutliers != nil && in.Mass(i) > *r.MaxOutliers
	}
	var cheapest, dearest int64
	for j := range in.N() {
		var with, inside []int64 // what i may pay for j in its cluster, and in all clusters
		if !s.in[j] {
			with, inside = append(with, 0), append(inside, 0)
		}
		if !s.out[j] {
			with, inside = append(with, in.Weight(i, j)), append(inside, in.Weight(i, j))
		}
		if in.K() > 1 {
			with = append(with, 0)
		}
		cheapest, dearest = cheapest+slices.Min(with), dearest+slices.Max(inside)
	}
	if d.Relation == spec.Out {
		return in.Penalty(i) <= cheapest
	}
	return !s.hasApart[i] && big.NewInt(dearest).Cmp(times(int64(in.K()), big.NewInt(in.Penalty(i)+1))) < 0
}

func TestDominanceMatchesItsTwinAndKeepsTheOptimum(t *testing.T) {
	cheapest := func(in *spec.Instance, path ...spec.Decision) int64 {
		best := int64(math.MaxInt64)
		_ = eachObeying(in, path, func(_ []int, cost int64) error { best = min(best, cost); return nil })
		return best
	}
	accepted := map[string]int{}
	for seed := range uint64(6000) {
		rng := rand.New(rand.NewPCG(seed, 3))
		in := testkit.Ruled(rng, 1+rng.IntN(4), 1+rng.IntN(2))
		path := randomPath(rng, in)
		d, s := spec.Decision{Relation: spec.Relation(rng.IntN(2)), I: rng.Int32N(int32(in.N()))}, newStatus(in.N(), path)
		if slices.ContainsFunc(path, func(e spec.Decision) bool { return e.Relation == spec.Out && s.in[e.I] }) {
			continue
		}
		got := checkDominated(t.Context(), in, path, []spec.Decision{d}) == nil
		if want := !s.in[d.I] && !s.out[d.I] && dominates(in, path, d); got != want {
			t.Fatalf("seed %d, path %v: %q is accepted: %t", seed, path, d, got)
		} else if !got {
			continue
		}
		accepted[fmt.Sprint(d.Relation, in.Signed(), in.Rules().Limits())]++
		if cheapest(in, path...) != cheapest(in, append(path, d)...) {
			t.Fatalf("seed %d, path %v: %q loses the optimum", seed, path, d)
		}
		if checkDominated(t.Context(), in, path, []spec.Decision{d, d}) == nil || checkDominated(t.Context(), in, path, []spec.Decision{d, {Relation: spec.Apart}}) == nil {
			t.Fatalf("seed %d, path %v: anything may follow %q", seed, path, d)
		}
	}
	if len(accepted) != 6 {
		t.Errorf("some kind of decision was never accepted: %v", accepted)
	}
}
