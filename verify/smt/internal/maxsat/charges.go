package maxsat

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// charge turns a saving into a lower base, and a charge for going without it.
func (f *Formula) charge(when Literal, weight int64) {
	if weight > 0 {
		f.Charges = append(f.Charges, Charge{when, weight})
	} else if weight < 0 {
		f.Base += weight
		f.charge(-when, -weight)
	}
}

// chargeDirectly charges each outlier, and each pair that shares a cluster.
func (f *Formula) chargeDirectly(in *spec.Instance) {
	for j := range in.N() {
		f.charge(f.out[j], in.Penalty(j))
		for i := range j {
			if weight := in.Weight(i, j); weight != 0 {
				f.charge(f.together(i, j), weight)
			}
		}
	}
}

// together defines a variable that is true exactly when i < j share a cluster.
func (f *Formula) together(i, j int) Literal {
	together := f.variable(fmt.Sprintf("y_%d_%d", i, j))
	f.require(-together, -f.out[i])
	f.require(-together, -f.out[j])
	for c, first := range f.member[i] {
		f.require(-first, -f.member[j][c], together)
		if len(f.member[j]) > 1 {
			f.require(-together, -first, f.member[j][c])
		}
	}
	return together
}

// chargeComplement counts from the other end, for k = 1 and no signs. With W the sum of all
// weights and d(i) the sum of those at i, inclusion and exclusion give
//
//	cost = W + Σ over outliers of (p(i) − d(i)) + Σ over pairs of outliers of w(i,j).
//
// That is far easier to refute when outliers are few. It reports false and does
// nothing if they are not, which shows as a Base that would not be positive.
func (f *Formula) chargeComplement(in *spec.Instance) bool {
	var total int64
	extra := in.Penalties() // p(i) − d(i)
	for j := range in.N() {
		for i := range j {
			weight := in.Weight(i, j)
			total += weight
			extra[i] -= weight
			extra[j] -= weight
		}
	}
	base := total
	for _, amount := range extra {
		base += min(amount, 0)
	}
	if base <= 0 {
		return false
	}
	f.Base = total
	for j, amount := range extra {
		f.charge(f.out[j], amount)
		for i := range j {
			if weight := in.Weight(i, j); weight > 0 {
				f.charge(f.bothOut(i, j), weight)
			}
		}
	}
	return true
}

func (f *Formula) bothOut(i, j int) Literal {
	both := f.variable(fmt.Sprintf("out_%d_%d", i, j))
	f.require(-both, f.out[i])
	f.require(-both, f.out[j])
	f.require(-f.out[i], -f.out[j], both)
	return both
}
