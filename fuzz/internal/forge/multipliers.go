package forge

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/spec"
)

// extremes lie on both sides of each limit, and where integers wrap round.
var extremes = []int64{
	-1, spec.MaxShift, spec.MaxShift + 1, -spec.MaxShift, -spec.MaxShift - 1, 64, spec.MaxCutSize + 1, spec.MaxCellWeight + 1,
	spec.MaxVectorEntry, spec.MaxVectorEntry + 1, -spec.MaxVectorEntry, spec.MaxCutTotal, spec.MaxCutTotal + 1,
	spec.MaxRowTotal / 8, spec.MaxRowTotal, spec.MaxRowTotal + 1, math.MaxInt32, math.MinInt32, 1 << 32,
	1 << 62, 3 << 61, math.MaxInt64, math.MinInt64,
}

// multipliers returns multipliers that come close to the node's optimum, or
// that pass it by breaking one rule.
func (p *prover) multipliers(nd node) *spec.Multipliers {
	choose := p.choose
	if choose.OneIn(12) {
		return nil
	}
	f := newFormula(nd)
	m := &spec.Multipliers{Shift: choice.Among(choose, 0, 1, 1, 2, 6, -1, -2)}
	if size := bits.Len64(uint64(max(p.target, -nd.in.Floor()))); size > 40 && !choose.OneIn(4) {
		m.Shift += 36 - size
	}
	rank := choice.Among(choose, 0, 0, 1, 2)
	if m.Triangular = choose.OneIn(4); m.Triangular {
		rank = choose.Index(f.groups + 2)
	}
	m.Origin = make([]int32, rank)
	m.Vectors = make([]int32, entriesBefore(m, f.groups))
	m.Radii = make([]int64, f.groups*choose.Index(2))
	lawless := choose.OneIn(4)
	named := f.groups
	if f.groups > 0 && choose.OneIn(3) {
		named = p.cells(m, f.groups, lawless && choose.OneIn(2))
	}
	for range choose.Index(4) * min(1, f.groups) {
		m.Cuts = append(m.Cuts, p.cut(named, lawless && choose.OneIn(2)))
	}
	// The climb takes a seed, so that it uses up few of a fuzzer's bytes.
	f.climb(m, choice.Random(uint64(choose.UpTo(255))), choice.Among(choose, 200, 200, 30, 3), lawless && choose.OneIn(2))
	if choose.OneIn(6) {
		p.overflow(m, f.groups)
	}
	return m
}

// entriesBefore returns where group g's vector starts.
func entriesBefore(m *spec.Multipliers, g int) int {
	rank := len(m.Origin)
	if !m.Triangular {
		return g * rank
	}
	corner := min(g, rank)
	return corner*(corner+1)/2 + (g-corner)*rank
}

// overflow sets a few numbers to extremes, or all of a large rank.
func (p *prover) overflow(m *spec.Multipliers, groups int) {
	if p.choose.OneIn(8) {
		rank, entry := spec.MaxRank+p.choose.Index(2), choice.Among[int32](p.choose, spec.MaxVectorEntry, math.MaxInt32)
		m.Origin = slices.Repeat([]int32{choice.Among(p.choose, 0, -entry, math.MinInt32)}, rank)
		m.Vectors = slices.Repeat([]int32{entry}, entriesBefore(m, groups))
		return
	}
	for range p.choose.Between(1, 3) {
		choice.Among(p.choose, numbersIn(m)...).SetInt(choice.Among(p.choose, extremes...))
	}
}

// cells puts the groups in overlapping cells, and returns how many there are.
func (p *prover) cells(m *spec.Multipliers, groups int, negative bool) int {
	count, each := p.choose.Between(1, groups), p.choose.Between(1, 2)
	for t := range groups * each {
		cell, weight := t/each%count, choice.Among[int32](p.choose, 1, 1, 3, spec.MaxCellWeight)
		if t%each > 0 {
			cell, weight = p.choose.Index(count), choice.Among[int32](p.choose, 0, 1, 2)
		}
		if negative && p.choose.OneIn(3) {
			weight = -1
		}
		m.Cells, m.CellWeights = append(m.Cells, int32(cell)), append(m.CellWeights, weight)
	}
	return count
}

func (p *prover) cut(groups int, repeats bool) spec.Cuts {
	size, start := p.choose.Between(1, min(groups, 4)), p.choose.Index(groups)
	cut := spec.Cuts{Minus: p.choose.Index(size + 1), Offset: p.choose.Between(-2, 2), Prices: []int64{0}}
	cut.Plus = size - cut.Minus
	for t := range size {
		cut.Groups = append(cut.Groups, int32((start+t)%groups))
	}
	if repeats {
		cut.Groups[p.choose.Index(size)] = cut.Groups[0]
	}
	return cut
}

// formula is the lower-bound formula on one node, in floats and with no limits.
// It only guides the forger, so an error here cannot cause a false alarm.
type formula struct {
	groups  int
	k       float64
	weights [][]float64 // +Inf between groups that are apart
	out     []float64   // +Inf for a group that is in
	rules   spec.Rules
	masses  []float64
	spare   float64     // what the limit on outliers leaves to the groups
	chances [][]float64 // for each thing that a cut names: that it draws each group
}

func newFormula(nd node) *formula {
	groups, _ := nd.groups()
	f := &formula{groups: len(groups), k: float64(nd.in.K()), rules: nd.in.Rules()}
	for i := range nd.in.N() {
		if nd.decided(spec.Out, i) {
			f.spare -= float64(nd.in.Mass(i))
		}
	}
	if most := f.rules.MaxOutliers; most != nil {
		f.spare += float64(*most)
	}
	for _, group := range groups {
		row, out := make([]float64, len(groups)), float64(nd.in.Penalty(group[0])-nd.certain(group[0]))
		for h, other := range groups {
			if row[h] = float64(nd.between(group, other)); nd.keptApart(group, other) {
				row[h] = math.Inf(1)
			}
		}
		if nd.decided(spec.In, group[0]) {
			out = math.Inf(1)
		}
		f.weights, f.out, f.masses = append(f.weights, row), append(f.out, out), append(f.masses, float64(massOf(nd.in, group)))
	}
	return f
}

// climb raises the formula by random steps. Only if negative may a price or a
// radius go below 0 against the rules.
func (f *formula) climb(m *spec.Multipliers, choose *choice.Source, steps int, negative bool) {
	f.chances = chances(m, f.groups)
	prices := []*int64{&m.ClusterPrice}
	if !f.rules.None() {
		prices = append(prices, f.priceRules(m, choose, negative)...)
	}
	for g := range m.Radii {
		prices = append(prices, &m.Radii[g])
	}
	for _, cut := range m.Cuts {
		prices = append(prices, &cut.Prices[0])
	}
	scale := 2.0
	for g, out := range f.out {
		for _, value := range append([]float64{out}, f.weights[g]...) {
			if !math.IsInf(value, 0) {
				scale = max(scale, min(math.Ldexp(math.Abs(value), m.Shift), spec.MaxRowTotal/64))
			}
		}
	}
	step := func(size float64) int64 {
		return choice.Among[int64](choose, 1, -1) * (1 + choose.UpTo(int64(size)>>choose.Index(5)))
	}
	best := f.value(m)
	for range steps {
		price, entries := choice.Among(choose, prices...), choice.Among(choose, m.Vectors, m.Vectors, m.Origin)
		entry := new(int32)
		if len(entries) > 0 {
			entry = &entries[choose.Index(len(entries))]
		}
		oldPrice, oldEntry := *price, *entry
		if len(entries) > 0 && choose.OneIn(2) {
			*entry += int32(step(math.Sqrt(scale)))
		} else if *price += step(scale); !negative && (price != &m.ClusterPrice || f.rules.MinSize == 0) {
			*price = max(*price, 0)
		}
		if value := f.value(m); value >= best {
			best = value
		} else {
			*price, *entry = oldPrice, oldEntry
		}
	}
}

func chances(m *spec.Multipliers, groups int) [][]float64 {
	table, masses := make([][]float64, groups), make([]float64, groups)
	for t, cell := range m.Cells {
		masses[cell] += float64(m.CellWeights[t])
	}
	for g := range table {
		if table[g] = make([]float64, groups); m.Cells == nil {
			table[g][g] = 1
		}
	}
	for t, cell := range m.Cells {
		table[cell][t*groups/len(m.Cells)] += float64(m.CellWeights[t]) / max(masses[cell], 1)
	}
	return table
}

func (f *formula) value(m *spec.Multipliers) float64 {
	refund := float64(m.ClusterPrice) + dot(m.Origin, m.Origin)
	for _, cut := range m.Cuts {
		refund += float64(cut.Prices[0]) * float64(cut.Offset*(cut.Offset-1))
	}
	total, row := -f.k*refund-float64(m.OutlierPrice)*f.spare, make([]float64, f.groups)
	for g, out := range f.out {
		total += min(f.inCost(m, g, row), math.Ldexp(out, m.Shift)+float64(m.OutlierPrice)*f.masses[g])
	}
	return total
}

func (f *formula) inCost(m *spec.Multipliers, g int, row []float64) float64 {
	vector := func(g int) []int32 { return m.Vectors[entriesBefore(m, g):entriesBefore(m, g+1)] }
	var radius float64
	if len(m.Radii) > 0 {
		radius = float64(m.Radii[g])
	}
	cost := math.Inf(1)
	for h, weight := range f.weights[g] {
		row[h] = math.Floor(math.Ldexp(weight, m.Shift-1)) - radius - dot(vector(g), vector(h))
		cost = min(cost, float64(m.ClusterPrice/int64(h+1))+float64(h)*radius)
	}
	cost -= dot(vector(g), vector(g)) + 2*dot(m.Origin, vector(g))
	for _, cut := range m.Cuts {
		sign := func(position int) float64 { return math.Copysign(1, float64(cut.Plus-1-position)) }
		for position, member := range cut.Groups {
			price := float64(cut.Prices[0]) * sign(position) * f.chances[member][g]
			cost -= price * (2*float64(cut.Offset) + sign(position) - 1)
			for other, partner := range cut.Groups {
				if other == position || price == 0 {
					continue
				}
				for h, chance := range f.chances[partner] {
					row[h] -= price * sign(other) * chance
				}
				if m.Cells != nil {
					cost -= price * sign(other) * f.chances[partner][g]
				}
			}
		}
	}
	cost += f.sizeTerms(m, g, row)
	row[g] = 0
	for _, reduced := range row {
		cost += min(reduced, 0)
	}
	return cost
}

func dot(a, b []int32) (sum float64) {
	for t, entry := range a[:min(len(a), len(b))] {
		sum += float64(entry) * float64(b[t])
	}
	return sum
}
