package node

import (
	"context"
	"math/big"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/numeric/scaled"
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
	reduced         []int64 // the reduced weights, unless there are cells
}

// Evaluate applies the bound's formula. If the multipliers have cells, near
// must list every group to which g's reduced weight is negative. If they have
// none, the node must be dense. The rank must be a multiple of 16.
func (nd *Node) Evaluate(ctx context.Context, m *spec.Multipliers, near func(g int) []Range, threads int) (*Value, error) {
	count, rank := len(nd.Groups), len(m.Origin)
	v := &Value{node: nd, multipliers: m, inCost: make([]int64, count), outCost: make([]int64, count)}
	terms := newCutTerms(m, count)
	refund := terms.refund
	if m.Cells == nil {
		v.reduced = terms.pairs
		near = func(int) []Range { return []Range{{0, count}} }
	}
	scratch := parallel.Scratch[int64](threads, count)
	parallel.For(threads, count, func(worker, g int) {
		if ctx.Err() != nil {
			return
		}
		vector := m.Vectors[g*rank:][:rank]
		alone, row := terms.row(g)
		own, _ := v.sizeTerms(g)
		v.inCost[g] = own + alone - kernel.ExactDot(vector, vector) - 2*kernel.ExactDot(m.Origin, vector)
		for _, r := range near(g) {
			v.inCost[g] += v.sumNegative(g, r.First, nd.Span(g, r.First, scratch[worker][:r.End-r.First]), terms, row)
		}
		if v.outCost[g] = scaled.Infinite; !nd.Groups[g].In {
			v.outCost[g] = scaled.Up(nd.Groups[g].Penalty, m.Shift) + m.OutlierPrice*nd.Groups[g].Mass
		}
	})
	for _, entry := range m.Origin {
		refund.Add(refund, big.NewInt(int64(entry)*int64(entry)))
	}
	v.total = refund.Mul(refund, big.NewInt(int64(-nd.K)))
	if m.OutlierPrice != 0 {
		v.total.Sub(v.total, new(big.Int).Mul(big.NewInt(m.OutlierPrice), big.NewInt(nd.Room())))
	}
	v.total.Sub(v.total, big.NewInt(int64(nd.followersLoss(m))))
	for g, cost := range v.inCost {
		v.total.Add(v.total, big.NewInt(min(cost, v.outCost[g])))
	}
	return v, ctx.Err()
}

// sizeTerms returns what the prices on sizes add to g's own cost, and to its reduced
// weights for each unit of the other group's mass.
func (v *Value) sizeTerms(g int) (own, perMass int64) {
	m, rules, mass := v.multipliers, &v.node.Rules, v.node.Groups[g].Mass
	if m.Upper != nil {
		own, perMass = m.Upper[g]*(mass-rules.MaxSize), m.Upper[g]
	}
	if m.Lower != nil {
		own, perMass = own+m.Lower[g]*(rules.MinSize-mass), perMass-m.Lower[g]
	}
	return own, perMass
}

func (v *Value) sumNegative(g, first int, weights []int64, terms *cutTerms, row []int64) (sum int64) {
	m, rank := v.multipliers, len(v.multipliers.Origin)
	vector := m.Vectors[g*rank:][:rank]
	_, perMass := v.sizeTerms(g)
	for t, w := range weights {
		h := first + t
		if h == g {
			continue
		}
		reduced := int64(scaled.Infinite)
		if w != Apart {
			reduced = scaled.Up(w, m.Shift)>>1 - kernel.ExactDot(vector, m.Vectors[h*rank:][:rank]) + terms.pair(row, h) + perMass*v.node.Groups[h].Mass
		}
		if v.reduced != nil {
			v.reduced[g*len(v.inCost)+h] = reduced
		}
		sum += min(reduced, 0)
	}
	return sum
}

// Bound returns the least that a clustering of the node can cost.
func (v *Value) Bound() int64 {
	if v.idle() {
		return v.node.Paid
	}
	return v.node.Paid + scaled.Down(v.total, v.multipliers.Shift)
}

// idle reports whether the multipliers do no better than none.
func (v *Value) idle() bool { return v.total.Sign() <= 0 && !v.node.Signed }

// Multipliers returns them as a certificate needs them: with the groups in the
// order of their leaders. It returns nil if they prove nothing.
func (v *Value) Multipliers() *spec.Multipliers {
	if v.idle() {
		return nil
	}
	groups, from, rank := v.node.Groups, v.multipliers, len(v.multipliers.Origin)
	order, place := make([]int, len(groups)), make([]int32, len(groups))
	for g := range order {
		order[g] = g
	}
	slices.SortFunc(order, func(g, h int) int { return groups[g].Leader - groups[h].Leader })
	m := &spec.Multipliers{Shift: from.Shift, OutlierPrice: from.OutlierPrice, Origin: from.Origin, Triangular: from.Triangular, Vectors: make([]int32, 0, len(from.Vectors))}
	for t, g := range order {
		place[g] = int32(t)
		vector := from.Vectors[g*rank:][:rank]
		if m.Triangular {
			vector = vector[:min(t+1, rank)]
		}
		m.Vectors = append(m.Vectors, vector...)
		if from.Upper != nil {
			m.Upper = append(m.Upper, from.Upper[g])
		}
		if from.Lower != nil {
			m.Lower = append(m.Lower, from.Lower[g])
		}
	}
	if from.Cells != nil && len(from.Cuts) > 0 {
		m.Cuts = from.Cuts
		each := len(from.Cells) / len(groups)
		for _, g := range order {
			m.Cells = append(m.Cells, from.Cells[g*each:][:each]...)
			m.CellWeights = append(m.CellWeights, from.CellWeights[g*each:][:each]...)
		}
		return m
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
