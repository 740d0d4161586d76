package node

import (
	"context"
	"math/big"

	"github.com/minsum/minsum/solvers/internal/numeric/scaled"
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
	reduced         []int64 // symmetric, as there are no radii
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
	if v.node.K == 1 {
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
	if v.reduced == nil || v.total.Sign() <= 0 || v.Bound() >= target {
		return nil
	}
	limit := scaled.Up(target-1-v.node.Paid, v.multipliers.Shift)
	shortfall := new(big.Int).Sub(big.NewInt(limit+1), v.total)
	if limit >= ample || !shortfall.IsInt64() {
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
	return f
}

func (f *fixer) row(g int) []int64 { return f.reduced[g*f.count:][:f.count] }

func (f *fixer) rulesOutLeaving(g int) bool {
	rise := f.dearOut[g]
	for l, reduced := range f.row(g) {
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
			rise += min(f.dearIn[l], f.dearOut[l]+max(-reduced, 0))
		}
	}
	return rise >= f.shortfall
}

// rulesOutPair prices g and h both being in clusters, the same one or not.
func (f *fixer) rulesOutPair(g, h int, together bool) bool {
	fromG, fromH := f.row(g), f.row(h)
	rise := f.dearIn[g] + f.dearIn[h] + 2*max(-fromG[h], 0)
	if together {
		rise += 2 * fromG[h]
	}
	for l := 0; l < len(fromG) && rise < f.shortfall; l++ {
		if l == g || l == h {
			continue
		}
		neither := max(-fromG[l], 0) + max(-fromH[l], 0)
		joining := min(fromG[l], fromH[l])
		if together {
			joining = fromG[l] + fromH[l]
		}
		rise += min(f.dearOut[l]+neither, f.dearIn[l]+2*(neither+min(joining, 0)))
	}
	return rise >= f.shortfall
}
