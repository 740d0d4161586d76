package verify

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func randomDecision(rng *rand.Rand, n int) spec.Decision {
	objects := rng.Perm(n)
	d := spec.Decision{Relation: spec.Relation(rng.IntN(2 * min(n, 2))), I: int32(objects[0])}
	if d.Relation >= spec.Together {
		d.J = int32(objects[1])
	}
	return d
}

// randomMultipliers draws terms of about the given size, up to their limits.
func randomMultipliers(rng *rand.Rand, groups, shift int, size int64) *spec.Multipliers {
	upTo := func(limit int64) int64 { return min(rng.Int64N(size+1), limit) }
	signed := func(limit int64) int32 {
		return int32(min(int64(math.Sqrt(float64(upTo(size)))), limit) * (1 - 2*rng.Int64N(2)))
	}
	m := &spec.Multipliers{Shift: shift, ClusterPrice: upTo(spec.MaxRowTotal) * rng.Int64N(2)}
	for range groups * rng.IntN(2) {
		m.Radii = append(m.Radii, upTo(spec.MaxRowTotal/int64(groups))>>rng.IntN(4))
	}
	m.Triangular = rng.IntN(3) == 0
	for column := range rng.IntN(3) * (1 + 2*(rng.IntN(8)/7)) {
		m.Origin = append(m.Origin, signed(math.MaxInt32))
		listing := groups
		if m.Triangular {
			listing -= column
		}
		for range listing {
			m.Vectors = append(m.Vectors, signed(spec.MaxVectorEntry))
		}
	}
	named := groups
	if groups > 0 && rng.IntN(2) == 0 {
		named = 1 + rng.IntN(groups)
		m.Cells, m.CellWeights = randomCells(rng, groups, named)
	}
	for range min(groups, rng.IntN(3)) {
		members := 1 + rng.IntN(min(named, 4))
		cuts := spec.Cuts{Plus: rng.IntN(members + 1), Offset: rng.IntN(5) - 2}
		cuts.Minus = members - cuts.Plus
		for range rng.IntN(4) {
			cuts.Prices = append(cuts.Prices, upTo(spec.MaxCutTotal/3)/8)
			for _, g := range rng.Perm(named)[:members] {
				cuts.Groups = append(cuts.Groups, int32(g))
			}
		}
		m.Cuts = append(m.Cuts, cuts)
	}
	return m
}

// randomCells lists up to three cells for each group, repeats and zeros included.
func randomCells(rng *rand.Rand, groups, count int) (cells, weights []int32) {
	for range groups * (1 + rng.IntN(3)) {
		cells = append(cells, rng.Int32N(int32(count)))
		weights = append(weights, rng.Int32N(spec.MaxCellWeight+1)>>rng.IntN(9))
	}
	for cell, t := range rng.Perm(len(cells))[:count] {
		cells[t], weights[t] = int32(cell), max(weights[t], 1)
	}
	return cells, weights
}

// trial is one node with multipliers, as the checker and its twin see it.
type trial struct {
	rng   *rand.Rand
	bound *bound
	twin  *twin
	value *big.Int
}

func randomPath(rng *rand.Rand, in *spec.Instance) []spec.Decision {
	path := slices.Clone(in.Rules().Links)
	for range rng.IntN(5) {
		path = append(path, randomDecision(rng, in.N()))
	}
	return path
}

// eachTrial visits seeded random nodes, whose numbers range from 0 to the limits:
// that many of plain instances, and that many with signs and rules.
func eachTrial(t *testing.T, count uint64, visit func(trial) error) {
	t.Helper()
	for seed := range 2 * count {
		rng, draw := rand.New(rand.NewPCG(seed, 0)), testkit.Random
		if seed >= count {
			draw = testkit.Ruled
		}
		in := draw(rng, 1+rng.IntN(6), 1+rng.IntN(3))
		path := randomPath(rng, in)
		if err := runTrial(t, rng, in, path, visit); err != nil {
			t.Fatalf("seed %d, path %v: %v", seed, path, err)
		}
	}
}

func runTrial(t *testing.T, rng *rand.Rand, in *spec.Instance, path []spec.Decision, visit func(trial) error) error {
	tw, penalties := newTwin(in, path)
	nd, consistent := newNode(t.Context(), in, path)
	if consistent == tw.contradictory {
		return fmt.Errorf("consistent is %t", consistent)
	}
	if !consistent {
		return eachObeying(in, path, func(labels []int, _ int64) error { return fmt.Errorf("%v obeys a contradiction", labels) })
	}
	if nd.paid != tw.paid || !slices.EqualFunc(nd.members, tw.groups, slices.Equal) {
		return fmt.Errorf("groups %v paid %d, want %v paid %d", nd.members, nd.paid, tw.groups, tw.paid)
	}
	typical := in.Weights().Total()/int64(in.N()*in.N()) + 1
	shift := []int{0, rng.IntN(9) - 4, 62 - bits.Len64(uint64(typical)) - rng.IntN(5), rng.IntN(125) - 62}[rng.IntN(4)]
	for scaled(-in.Floor(), shift).Cmp(big.NewInt(spec.MaxRowTotal)) > 0 {
		shift--
	}
	size := least(scaled(typical, shift), infinity).Int64() << rng.IntN(2)
	m := randomMultipliers(rng, len(tw.groups), shift, size)
	if in.Rules().Limits() {
		priceRules(rng, m, nd, size)
	}
	b, err := evaluate(t.Context(), nd, m, true)
	if err != nil {
		return err
	}
	return visit(trial{rng: rng, bound: b, twin: tw, value: tw.evaluate(m, penalties)})
}

func eachObeying(in *spec.Instance, path []spec.Decision, visit func(labels []int, cost int64) error) (err error) {
	testkit.EachClustering(in, func(labels []int, cost int64) {
		if err == nil && obeys(labels, path...) {
			err = visit(labels, cost)
		}
	})
	return err
}

// costsAtLeast confirms by enumeration that the clusterings of the node which
// also obey more reach a value of the formula.
func (tr trial) costsAtLeast(value *big.Int, more ...spec.Decision) error {
	return eachObeying(tr.twin.in, slices.Concat(tr.twin.path, more), func(labels []int, cost int64) error {
		if scaled(cost-tr.twin.paid, tr.twin.m.Shift).Cmp(value) < 0 {
			return fmt.Errorf("%v costs %d, below the value %v of %+v", labels, cost, value, tr.twin.m)
		}
		return nil
	})
}

func (tr trial) matchesTwin() error {
	same := func(got []int64, want []*big.Int) bool {
		return slices.EqualFunc(got, want, func(a int64, b *big.Int) bool { return b.IsInt64() && a == b.Int64() })
	}
	b, tw := tr.bound, tr.twin
	if !same(b.inCost, tw.inCost) || !same(b.outCost, tw.out) || !slices.EqualFunc(b.reduced, tw.reduced, same) {
		return fmt.Errorf("in %v, out %v, reduced %v; want %v, %v, %v", b.inCost, b.outCost, b.reduced, tw.inCost, tw.out, tw.reduced)
	}
	for _, target := range []int64{0, tw.paid, tw.paid + 1, tr.rng.Int64N(tw.in.Weights().Total() + 1), spec.MaxTotal} {
		want := sum(scaled(target-1-tw.paid, b.Shift), big.NewInt(1), times(-1, tr.value))
		if got := b.shortfall(target); got.Cmp(want) != 0 {
			return fmt.Errorf("the shortfall for %d is %v, want %v", target, got, want)
		}
	}
	return nil
}

func TestFormulaMatchesItsTwinAndIsALowerBound(t *testing.T) {
	eachTrial(t, 1000, func(tr trial) error {
		if err := tr.matchesTwin(); err != nil {
			return err
		}
		return tr.costsAtLeast(tr.value)
	})
}

// Every term is at its limit, and all pull the same way.
func TestFormulaDoesNotOverflowAtTheLimits(t *testing.T) {
	const groups = 3
	in := testkit.Must(spec.FromMatrix([][]int64{{0, 0, 1 << 60}, {0, 0, 0}, {1 << 60, 0, 0}}, math.MaxInt, []int64{0, 1, 1<<60 - 1}))
	for _, sign := range []int32{1, -1} {
		for _, shift := range []int{-spec.MaxShift, 0, 1, spec.MaxShift} {
			m := &spec.Multipliers{
				Shift: shift, ClusterPrice: spec.MaxRowTotal, Radii: spec.Uniform(groups, spec.MaxRowTotal/groups),
				Origin:  slices.Repeat([]int32{math.MinInt32}, spec.MaxRank),
				Vectors: slices.Repeat([]int32{sign * spec.MaxVectorEntry}, groups*spec.MaxRank),
				Cuts:    []spec.Cuts{{Plus: groups, Offset: -int(sign) * spec.MaxCutSize, Groups: []int32{0, 1, 2}, Prices: []int64{spec.MaxCutTotal}}},
			}
			for _, perGroup := range []int{0, 1, spec.MaxCellsPerGroup} {
				m.Cells = slices.Repeat([]int32{0, 1, 2}, perGroup)
				m.CellWeights = slices.Repeat([]int32{spec.MaxCellWeight}, len(m.Cells))
				m.Cuts[0].Prices[0] = spec.MaxCutTotal / int64(max(perGroup, 1))
				nd, _ := newNode(t.Context(), in, nil)
				tw, penalties := newTwin(in, nil)
				tr := trial{rng: rand.New(rand.NewPCG(1, 0)), bound: testkit.Must(evaluate(t.Context(), nd, m, true)), twin: tw, value: tw.evaluate(m, penalties)}
				if err := tr.matchesTwin(); err != nil {
					t.Errorf("sign %d, shift %d, %d cells each: %v", sign, shift, perGroup, err)
				}
			}
		}
	}
}

// The lower bound has too much slack to show a small error in a cut. Here the
// terms that a cluster gains must be within what each cluster is refunded.
func TestCutsNeverRaiseTheCostOfACluster(t *testing.T) {
	for seed := range uint64(3000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		groups := 1 + rng.IntN(6)
		m := randomMultipliers(rng, groups, 0, 1<<rng.IntN(50))
		cuts, refund := testkit.Must(newPricedCuts(m, groups)), (&twin{m: m}).cutSlack().Int64()
		for cluster := range 1 << groups {
			var gained int64
			for g := range groups {
				alone, row := cuts.termsOf(g)
				for h := range groups {
					term := pairTerm(row, cuts.partsOf(h))
					if h == g {
						term = alone
					}
					gained += term * int64(cluster>>g&1*(cluster>>h&1))
				}
			}
			if gained > refund {
				t.Fatalf("seed %d: the cluster %b gains %d, but is refunded %d by %+v", seed, cluster, gained, refund, m)
			}
		}
	}
}

func TestFormulaMatchesItsTwinOnSeveralCores(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	if err := runTrial(t, rng, testkit.Plane(rng, 67, 3, 0.1), nil, trial.matchesTwin); err != nil {
		t.Error(err)
	}
}

// sameInEveryPass compares a bound that kept its rows with the passes that skip
// pairs: by tiles, and row by row where the cuts' terms have no room.
func sameInEveryPass(t *testing.T, kept *bound) error {
	for _, room := range []int{mostCutTerms, 0} {
		b := *kept
		b.inCost, b.reduced = make([]int64, len(b.members)), nil
		if err := b.price(t.Context(), room); err != nil || !slices.Equal(b.inCost, kept.inCost) {
			return fmt.Errorf("with room for %d terms: %v and %w, want %v", room, b.inCost, err, kept.inCost)
		}
	}
	return nil
}

func TestSkippingPairsChangesNoCost(t *testing.T) {
	eachTrial(t, 400, func(tr trial) error { return sameInEveryPass(t, tr.bound) })
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 2))
		in := testkit.Plane(rng, 100+rng.IntN(200), 3, 0.1)
		var path []spec.Decision
		for range 20 {
			pair := rng.Perm(in.N())
			path = append(path, spec.Decision{Relation: spec.Apart - spec.Relation(seed%2), I: int32(pair[0]), J: int32(pair[1])})
		}
		nd, _ := newNode(t.Context(), in, path)
		m := randomMultipliers(rng, len(nd.members), 20, in.Weight(0, 1)<<20)
		if err := sameInEveryPass(t, testkit.Must(evaluate(t.Context(), nd, m, true))); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestChainsOfMergesFormOneGroup(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 100 {
		var path []spec.Decision
		for range 7 {
			pair := rng.Perm(9)
			path = append(path, spec.Decision{Relation: spec.Together, I: int32(pair[0]), J: int32(pair[1])})
		}
		if err := runTrial(t, rng, testkit.Random(rng, 9, 2), path, trial.matchesTwin); err != nil {
			t.Fatalf("%v: %v", path, err)
		}
	}
}

// A leaf reuses one row, so that its memory is not quadratic.
func TestRowsAreKeptOnlyForFixing(t *testing.T) {
	eachTrial(t, 50, func(tr trial) error {
		b := testkit.Must(evaluate(t.Context(), tr.bound.node, tr.bound.Multipliers, false))
		if kept := slices.Concat(b.reduced...); len(kept) > 0 || !slices.Equal(b.inCost, tr.bound.inCost) {
			return fmt.Errorf("kept %v and found %v, want nothing and %v", kept, b.inCost, tr.bound.inCost)
		}
		return nil
	})
}

// With masses of 1, a term of one unit survives the floors.
func TestTheLeastPriceOnCellsCounts(t *testing.T) {
	m := &spec.Multipliers{Cells: []int32{0, 1}, CellWeights: []int32{1, 1}, Cuts: []spec.Cuts{{Plus: 1, Minus: 1, Groups: []int32{0, 1}, Prices: []int64{1}}}}
	if _, row := testkit.Must(newPricedCuts(m, 2)).termsOf(0); !slices.Equal(row, []int64{0, 1}) {
		t.Errorf("the terms are %v", row)
	}
}

// A pass that stops among the cuts' terms must not go on to read them.
func TestStoppedPassWithCutsIsUndecided(t *testing.T) {
	nd, _ := newNode(t.Context(), testkit.Plane(rand.New(rand.NewPCG(1, 0)), 3, 2, 0.1), nil)
	m := &spec.Multipliers{Cuts: []spec.Cuts{{Plus: 2, Minus: 1, Groups: []int32{0, 1, 2}, Prices: []int64{1}}}}
	for polls := range 5 {
		if _, err := evaluate(&patient{t.Context(), polls}, nd, m, false); err == nil {
			t.Errorf("stopped at poll %d, it gave a value", polls)
		}
	}
}
