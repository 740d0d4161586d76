package node

import (
	"context"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// ample is more than any shortfall worth trying, and several can be summed.
const ample = 1 << 57

// fixer prices choices by how far they lift the formula: each group pays for
// taking its dearer side, and each pair for taking its dearer state.
type fixer struct {
	count           int
	shortfall       int64
	dearIn, dearOut []int64
	// reduced has each group's own row. Prices on sizes make it differ from its transpose.
	reduced, transposed []int64
}

// Fix returns choices that every clustering cheaper than target obeys. They
// may contradict each other, if there is no such clustering.
func (v *Value) Fix(ctx context.Context, target int64) []Choice {
	f := v.newFixer(target)
	if f == nil {
		return nil
	}
	var choices []Choice
	in, out := make([]bool, f.count), make([]bool, f.count)
	for g, group := range v.node.Groups {
		in[g] = group.In || f.rulesOutLeaving(g)
		if out[g] = !in[g] && f.rulesOutJoining(g); out[g] {
			choices = append(choices, Choice{Relation: spec.Out, G: g})
		} else if in[g] && !group.In {
			choices = append(choices, Choice{Relation: spec.In, G: g})
		}
	}
	if v.node.Settles() {
		return choices
	}

	// One choice per pair of merged groups is enough, so each group is first
	// tried against the groups that others have joined.
	first := make([]int, f.count)
	for g := range first {
		first[g] = g
		for h := 0; h < g && in[g] && first[g] == g && ctx.Err() == nil; h++ {
			if in[h] && f.reduced[g*f.count+h] < 0 && f.rulesOutPair(g, h, false) {
				choices, first[g] = append(choices, Choice{Relation: spec.Together, G: g, H: h}), first[h]
			}
		}
	}
	parted := make([]bool, f.count*f.count)
	for _, known := range []bool{true, false} {
		for g := 0; g < f.count && ctx.Err() == nil; g++ {
			for h := range g {
				pair := &parted[max(first[g], first[h])*f.count+min(first[g], first[h])]
				if known {
					*pair = *pair || v.node.Weight(g, h) == Apart
				} else if !*pair && !out[g] && !out[h] && f.rulesOutPair(g, h, true) {
					choices, *pair = append(choices, Choice{Relation: spec.Apart, G: g, H: h}), true
				}
			}
		}
	}
	return choices
}

func (v *Value) newFixer(target int64) *fixer {
	if v.reduced == nil || v.idle() || v.Bound() >= target {
		return nil
	}
	shortfall := big.NewInt(target - 1 - v.node.Paid)
	if shift := v.multipliers.Shift; shift < 0 {
		shortfall.Rsh(shortfall, uint(-shift))
	} else {
		shortfall.Lsh(shortfall, uint(shift))
	}
	if shortfall.Sub(shortfall, v.total).Add(shortfall, big.NewInt(1)); shortfall.CmpAbs(big.NewInt(ample)) >= 0 {
		return nil
	}
	f := &fixer{count: len(v.inCost), shortfall: shortfall.Int64(), reduced: make([]int64, len(v.reduced))}
	for g, cost := range v.inCost {
		f.dearIn = append(f.dearIn, min(max(cost-v.outCost[g], 0), ample))
		f.dearOut = append(f.dearOut, min(max(v.outCost[g]-cost, 0), ample))
	}
	for t, reduced := range v.reduced {
		f.reduced[t] = min(max(reduced, -ample), ample)
	}
	if f.transposed = f.reduced; v.multipliers.Upper != nil || v.multipliers.Lower != nil {
		f.transposed = make([]int64, len(f.reduced))
		for t, reduced := range f.reduced {
			f.transposed[t%f.count*f.count+t/f.count] = reduced
		}
	}
	return f
}

func (f *fixer) row(g int) []int64 { return f.reduced[g*f.count:][:f.count] }

func (f *fixer) column(g int) []int64 { return f.transposed[g*f.count:][:f.count] }

// link returns what two groups in clusters pay for not sharing one, and how much more for sharing it.
func link(there, back int64) (apart, joining int64) {
	return max(-there, 0) + max(-back, 0), there + back
}

func (f *fixer) rulesOutLeaving(g int) bool {
	rise := f.dearOut[g]
	for l, reduced := range f.column(g) {
		if l != g && rise < f.shortfall {
			rise += min(f.dearOut[l], f.dearIn[l]+max(-reduced, 0))
		}
	}
	return rise >= f.shortfall
}

func (f *fixer) rulesOutJoining(g int) bool {
	rise := f.dearIn[g]
	for l, reduced := range f.row(g) {
		if l != g && rise < f.shortfall {
			apart, joining := link(reduced, f.column(g)[l])
			rise += min(f.dearIn[l]+apart+min(joining, 0), f.dearOut[l]+max(-reduced, 0))
		}
	}
	return rise >= f.shortfall
}

// rulesOutPair prices g and h both being in clusters, the same one or not.
func (f *fixer) rulesOutPair(g, h int, together bool) bool {
	fromG, fromH := f.row(g), f.row(h)
	toG, toH := f.column(g), f.column(h)
	rise, joining := link(fromG[h], toG[h])
	if rise += f.dearIn[g] + f.dearIn[h]; together {
		rise += joining
	}
	for l := 0; l < len(fromG) && rise < f.shortfall; l++ {
		if l == g || l == h {
			continue
		}
		apartG, joiningG := link(fromG[l], toG[l])
		apartH, joiningH := link(fromH[l], toH[l])
		if joining = min(joiningG, joiningH); together {
			joining = joiningG + joiningH
		}
		rise += min(f.dearOut[l]+max(-fromG[l], 0)+max(-fromH[l], 0), f.dearIn[l]+apartG+apartH+min(joining, 0))
	}
	return rise >= f.shortfall
}
