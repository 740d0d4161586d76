package node

import (
	"context"
	"math/big"
	"slices"

	"github.com/minsum/minsum/solvers/internal/parallel"
	"github.com/minsum/minsum/solvers/internal/scaled"
	"github.com/minsum/minsum/spec"
)

// Range is the groups from First up to, but not including, End.
type Range struct{ First, End int }

// Value is the exact worth of multipliers, without λ or radii, on a node.
type Value struct {
	node        *Node
	multipliers *spec.Multipliers
	total       *big.Int
	// The least that each group pays in a cluster, and out.
	inCost, outCost []int64
	reduced         []int64 // the reduced weights of a dense node
}

// Evaluate applies the bound's formula. On a node that is not dense, near must
// list every group to which g's reduced weight is negative, and the
// multipliers may have no cuts.
func (nd *Node) Evaluate(ctx context.Context, m *spec.Multipliers, near func(g int) []Range, threads int) (*Value, error) {
	count, rank := len(nd.Groups), len(m.Origin)
	v := &Value{node: nd, multipliers: m, inCost: make([]int64, count), outCost: make([]int64, count)}
	refund := new(big.Int)
	if nd.Dense() {
		v.reduced = make([]int64, count*count)
		v.subtractCuts(refund)
		near = func(int) []Range { return []Range{{0, count}} }
	}
	scratch := parallel.Scratch[int64](threads, count)
	parallel.For(threads, count, func(worker, g int) {
		if ctx.Err() != nil {
			return
		}
		vector := m.Vectors[g*rank:][:rank]
		v.inCost[g] -= dot(vector, vector) + 2*dot(m.Origin, vector)
		for _, r := range near(g) {
			v.inCost[g] += v.sumNegative(g, r.First, nd.Span(g, r.First, scratch[worker][:r.End-r.First]))
		}
		if v.outCost[g] = scaled.Infinite; !nd.Groups[g].In {
			v.outCost[g] = scaled.Up(nd.Groups[g].Penalty, m.Shift)
		}
	})
	for _, entry := range m.Origin {
		refund.Add(refund, big.NewInt(int64(entry)*int64(entry)))
	}
	v.total = refund.Mul(refund, big.NewInt(int64(-nd.K)))
	for g, cost := range v.inCost {
		v.total.Add(v.total, big.NewInt(min(cost, v.outCost[g])))
	}
	return v, ctx.Err()
}

func (v *Value) sumNegative(g, first int, weights []int64) (sum int64) {
	m, rank := v.multipliers, len(v.multipliers.Origin)
	vector := m.Vectors[g*rank:][:rank]
	for t, w := range weights {
		h := first + t
		if h == g {
			continue
		}
		reduced := int64(scaled.Infinite)
		if w != Apart {
			reduced = scaled.Up(w, m.Shift)>>1 - dot(vector, m.Vectors[h*rank:][:rank])
		}
		if v.reduced != nil {
			cell := &v.reduced[g*len(v.inCost)+h]
			if w != Apart {
				reduced += *cell
			}
			*cell = reduced
		}
		sum += min(reduced, 0)
	}
	return sum
}

func (v *Value) subtractCuts(refund *big.Int) {
	count := len(v.inCost)
	for _, cuts := range v.multipliers.Cuts {
		signs := slices.Concat(slices.Repeat([]int64{1}, cuts.Plus), slices.Repeat([]int64{-1}, cuts.Minus))
		offset, prices := int64(cuts.Offset), int64(0)
		for c, price := range cuts.Prices {
			prices += price
			groups := cuts.Groups[c*len(signs):][:len(signs)]
			for s, g := range groups {
				v.inCost[g] -= price * (2*offset*signs[s] + 1 - signs[s])
				for t, h := range groups[:s] {
					v.reduced[int(g)*count+int(h)] -= price * signs[s] * signs[t]
					v.reduced[int(h)*count+int(g)] -= price * signs[s] * signs[t]
				}
			}
		}
		refund.Add(refund, new(big.Int).Mul(big.NewInt(prices), big.NewInt(offset*(offset-1))))
	}
}

// Bound returns the least that a clustering of the node can cost.
func (v *Value) Bound() int64 { return v.node.Paid + scaled.Down(v.total, v.multipliers.Shift) }

// Multipliers returns them as a certificate needs them: with the groups in the
// order of their leaders. It returns nil if they prove nothing.
func (v *Value) Multipliers() *spec.Multipliers {
	if v.total.Sign() <= 0 {
		return nil
	}
	groups, from, rank := v.node.Groups, v.multipliers, len(v.multipliers.Origin)
	order, place := make([]int, len(groups)), make([]int32, len(groups))
	for g := range order {
		order[g] = g
	}
	slices.SortFunc(order, func(g, h int) int { return groups[g].Leader - groups[h].Leader })
	m := &spec.Multipliers{Shift: from.Shift, Origin: from.Origin, Vectors: make([]int32, 0, len(from.Vectors))}
	for t, g := range order {
		place[g] = int32(t)
		m.Vectors = append(m.Vectors, from.Vectors[g*rank:][:rank]...)
	}
	for _, cuts := range from.Cuts {
		cuts.Groups = slices.Clone(cuts.Groups)
		for t, g := range cuts.Groups {
			cuts.Groups[t] = place[g]
		}
		m.Cuts = append(m.Cuts, cuts)
	}
	return m
}

func dot(a, b []int32) int64 {
	var even, odd int64
	for len(a) >= 4 && len(b) >= 4 {
		even += int64(a[0])*int64(b[0]) + int64(a[2])*int64(b[2])
		odd += int64(a[1])*int64(b[1]) + int64(a[3])*int64(b[3])
		a, b = a[4:], b[4:]
	}
	for t := range a {
		even += int64(a[t]) * int64(b[t])
	}
	return even + odd
}
