package verify

import (
	"context"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// unbounded stands for an infinite cost. Understating a cost keeps a lower
// bound true, so larger values are cut down to it.
const unbounded = 1 << 61

// bound is the lower-bound formula evaluated on one node, in scaled units.
type bound struct {
	*node
	*spec.Multipliers
	cuts    *pricedCuts
	vectors [][]int32 // per group: its vector's listed entries

	inCost, outCost []int64   // per group: the least it pays in a cluster, and out
	reduced         [][]int64 // per group: its reduced weights; nil unless they are kept
}

// evaluate computes both costs of every group, on all cores.
func evaluate(ctx context.Context, nd *node, m *spec.Multipliers, keepRows bool) (*bound, error) {
	groups := len(nd.members)
	if m == nil {
		m = &spec.Multipliers{}
	}
	if err := checkMultipliers(m, nd); err != nil {
		return nil, err
	}
	vectors, err := splitVectors(m, groups)
	if err != nil {
		return nil, err
	}
	cuts, err := newPricedCuts(m, groups)
	if err != nil {
		return nil, err
	}
	if keepRows && groups > spec.MaxFixingGroups {
		return nil, reject("limit", "fixing among %d groups is past the limit of %d", groups, spec.MaxFixingGroups)
	}
	b := &bound{node: nd, Multipliers: m, cuts: cuts, vectors: vectors, inCost: make([]int64, groups), outCost: make([]int64, groups)}
	if keepRows {
		for range groups {
			b.reduced = append(b.reduced, make([]int64, groups))
		}
	}
	return b, b.price(ctx, mostCutTerms)
}

// sizeCost returns the least ⌊price/l⌋ + (l−1)·radius over sizes l ≤ groups.
// For a negative price, that is at l = 1.
func sizeCost(price, radius int64, groups int) int64 {
	least := price
	for size := int64(2); size <= int64(groups) && (size-1)*radius < least; size++ {
		least = min(least, price/size+(size-1)*radius)
	}
	return least
}

// shortfall returns by how much the formula would have to rise to prove that
// every clustering of the node costs at least target.
func (b *bound) shortfall(target int64) *big.Int {
	// Costs are integers, so it is enough to exceed target − 1.
	short := big.NewInt(target - 1 - b.paid)
	if b.Shift >= 0 {
		short.Lsh(short, uint(b.Shift))
	} else {
		short.Rsh(short, uint(-b.Shift))
	}
	short.Add(short, big.NewInt(1))

	refund := big.NewInt(b.ClusterPrice)
	for _, entry := range b.Origin {
		refund.Add(refund, big.NewInt(int64(entry)*int64(entry)))
	}
	for _, cuts := range b.Cuts {
		var prices int64
		for _, price := range cuts.Prices {
			prices += price
		}
		refund.Add(refund, new(big.Int).Mul(big.NewInt(prices), big.NewInt(int64(cuts.Offset*(cuts.Offset-1)))))
	}
	short.Add(short, refund.Mul(refund, big.NewInt(int64(b.instance.K()))))
	if most := b.instance.Rules().MaxOutliers; most != nil {
		short.Add(short, new(big.Int).Mul(big.NewInt(b.OutlierPrice), big.NewInt(*most-b.massOut)))
	}
	for g, cost := range b.inCost {
		short.Sub(short, big.NewInt(min(cost, b.outCost[g])))
	}
	return short
}

// scale returns ⌊value·2^shift⌋, or unbounded if that is less. A negative value
// is no lower than the floor, which checkRulePrices has tried.
func scale(value int64, shift int) int64 {
	if shift < 0 {
		return value >> -shift
	}
	if value > unbounded>>shift {
		return unbounded
	}
	return value << shift
}
