package verify

import (
	"context"
	"math/big"
	"runtime"
	"sync"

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
	squares []int64   // per group: its vector's squared length

	inCost, outCost []int64   // per group: the least it pays in a cluster, and out
	reduced         [][]int64 // per group: its reduced weights, if they were kept
}

// evaluate computes both costs of every group, on all cores.
func evaluate(ctx context.Context, nd *node, m *spec.Multipliers, keepRows bool) (*bound, error) {
	groups := len(nd.members)
	if m == nil {
		m = &spec.Multipliers{}
	}
	if err := checkMultipliers(m, groups); err != nil {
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
	b := &bound{
		node: nd, Multipliers: m, cuts: cuts, vectors: vectors,
		inCost: make([]int64, groups), outCost: make([]int64, groups), reduced: make([][]int64, groups),
	}
	for _, vector := range vectors {
		b.squares = append(b.squares, dot(vector, vector))
	}
	var running sync.WaitGroup
	workers := min(runtime.GOMAXPROCS(0), 1+groups/32)
	for worker := range workers {
		running.Go(func() {
			row, scratch := make([]int64, groups), make([]int64, len(nd.groupOf))
			for g := worker; g < groups && ctx.Err() == nil; g += workers {
				b.price(ctx, g, row, scratch, keepRows)
				if keepRows {
					b.reduced[g], row = row, make([]int64, groups)
				}
			}
		})
	}
	running.Wait()
	return b, ctx.Err()
}

// price sets both costs of group g. If the whole row is wanted, it leaves the
// group's reduced weights there.
func (b *bound) price(ctx context.Context, g int, row, scratch []int64, wholeRow bool) {
	var radius int64
	if len(b.Radii) > 0 {
		radius = b.Radii[g]
	}
	vector := b.vectors[g]
	b.weights(ctx, g, row, scratch)
	for h, w := range row {
		row[h] = scale(w, b.Shift)/2 - radius
	}
	cost := sizeCost(b.ClusterPrice, radius, len(row)) - b.squares[g] - 2*dot(b.Origin, vector)
	cost += b.cuts.subtract(g, row)
	for h := range row {
		// A product is at most the mean of the squares, so a pair above that
		// adds nothing to the cost. Most pairs are, which saves most products.
		if wholeRow || row[h] < (b.squares[g]+b.squares[h])/2 {
			row[h] -= dot(vector, b.vectors[h])
		}
	}
	row[g] = 0
	for _, h := range b.apart[g] {
		row[h] = unbounded
	}
	for _, reduced := range row {
		cost += min(reduced, 0)
	}
	b.inCost[g], b.outCost[g] = cost, unbounded
	if !b.in[b.members[g][0]] {
		b.outCost[g] = scale(b.penalty[g], b.Shift)
	}
}

// sizeCost returns the least ⌊price/l⌋ + (l−1)·radius over sizes l ≤ groups.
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
	for g, cost := range b.inCost {
		short.Sub(short, big.NewInt(min(cost, b.outCost[g])))
	}
	return short
}

// scale returns ⌊value·2^shift⌋, or unbounded if that is less.
func scale(value int64, shift int) int64 {
	if shift < 0 {
		return value >> -shift
	}
	if value > unbounded>>shift {
		return unbounded
	}
	return value << shift
}

// dot takes the shorter vector to go on with zeros.
func dot(a, b []int32) (sum int64) {
	for ; len(a) >= 4 && len(b) >= 4; a, b = a[4:], b[4:] {
		sum += int64(a[0])*int64(b[0]) + int64(a[1])*int64(b[1]) + int64(a[2])*int64(b[2]) + int64(a[3])*int64(b[3])
	}
	for t := range min(len(a), len(b)) {
		sum += int64(a[t]) * int64(b[t])
	}
	return sum
}
