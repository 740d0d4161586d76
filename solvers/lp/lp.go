// Package lp solves the linear relaxation in section 3 of Hassin and Or, "Min
// Sum Clustering with Penalties", exactly, and rounds it to Hochbaum's
// 2-approximation for one cluster, with any weights and penalties.
//
// The relaxation minimises Σ w(i,j)·x(i,j) + Σ p(i)·y(i), subject to
// y(i) + y(j) + x(i,j) ≥ 1 and x, y ≥ 0. Giving each object a left and a right
// copy turns it into a minimum cut, and its dual into a maximum flow. Averaging
// the two copies makes both half-integral.
package lp

import (
	"context"

	"github.com/minsum/minsum/solvers/internal/condition"
	"github.com/minsum/minsum/solvers/pd"
	"github.com/minsum/minsum/spec"
)

// maxObjects limits an instance, whose flow takes 16·n² bytes.
const maxObjects = 6000

// Solve returns an optimal y, an optimal dual, and the clustering that leaves
// out every object with y ≥ ½. The lower bound is their common value rounded
// up, and the cost is at most twice that value.
//
// The error wraps [spec.ErrCondition] unless k is 1 and n is at most
// 6,000. If the context ends, Solve returns its error along with what
// [pd.Solve] gave, which has no Relaxation.
func Solve(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	if err := condition.OneCluster("lp", in); err != nil {
		return nil, err
	}
	if in.N() > maxObjects {
		return nil, condition.Failed("lp", "takes at most %d objects, but there are %d: pd has the same ratio at any size", maxObjects, in.N())
	}
	start, err := pd.Solve(ctx, in)
	if err != nil {
		return start, err
	}
	net := newNetwork(in, start.Dual)
	if err := net.maximise(ctx); err != nil {
		return start, err
	}

	c := &spec.Certificate{Instance: start.Instance, Labels: make([]int, in.N()), Relaxation: net.cut()}
	for i, y := range c.Relaxation {
		if y > 0 {
			c.Labels[i] = spec.Outlier
		}
	}
	var halves int64
	c.Dual, halves = net.dual(start.Dual.FullUntil)
	c.LowerBound = (halves + 1) / 2
	c.Cost, err = in.Cost(c.Labels)
	return c, err
}

// cut returns 2·y(i): the number of i's two penalty arcs in the minimum cut
// whose source side is what the last search reached.
func (net *network) cut() []int {
	halves := make([]int, net.n)
	for i := range halves {
		if net.level[left][i] == unreached {
			halves[i]++
		}
		if net.level[right][i] != unreached {
			halves[i]++
		}
	}
	return halves
}

// dual returns z(i,j), the mean of the flows on the pair's two arcs, and its
// value in halves. It lists only the pairs that fullUntil does not describe.
func (net *network) dual(fullUntil []int64) (*spec.Dual, int64) {
	dual := &spec.Dual{FullUntil: fullUntil}
	var value int64
	for i := range net.n {
		room, back := net.row(left, i), net.row(right, i)
		for j := i + 1; j < net.n; j++ {
			forth := net.row(right, j)[i]
			halves, implied := forth+back[j], int64(0)
			if isFull(fullUntil, i, j) {
				implied = 2 * (forth + room[j])
			}
			if halves != implied {
				dual.Pairs = append(dual.Pairs, spec.DualPair{I: i, J: j, Halves: halves})
			}
			value += halves
		}
	}
	return dual, value
}

func isFull(fullUntil []int64, i, j int) bool {
	position := int64(min(i, j))*int64(len(fullUntil)) + int64(max(i, j))
	return position < min(fullUntil[i], fullUntil[j])
}
