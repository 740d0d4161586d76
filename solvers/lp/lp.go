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

// Solve returns an optimal y, an optimal dual, and the clustering that leaves
// out every object with y ≥ ½. The lower bound is their common value rounded
// up, and the cost is at most twice that value. A y is ½ only if it is in every
// optimum that is half-integral, so the clustering is optimal if the LP is tight.
//
// The error wraps [spec.ErrCondition] unless k is 1, and n is at most 6,000 or
// at most 18 million weights are above 0. If the context ends, Solve returns its
// error along with what [pd.Solve] gave, which has no Relaxation.
func Solve(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	if err := condition.OneCluster("lp", in); err != nil {
		return nil, err
	}
	near, err := findNeighbours(ctx, in.Weights())
	if condition.Is(err) {
		return nil, err
	}
	start, err := pd.Solve(ctx, in) // which fails too if the context has ended
	if err != nil {
		return start, err
	}
	return solveFrom(ctx, in, near, start)
}

// Improve is [Solve] from the answer of a run of [pd.Solve] that finished, which it returns with any error.
func Improve(ctx context.Context, in *spec.Instance, start *spec.Certificate) (*spec.Certificate, error) {
	near, err := findNeighbours(ctx, in.Weights())
	if err != nil {
		return start, err
	}
	return solveFrom(ctx, in, near, start)
}

func solveFrom(ctx context.Context, in *spec.Instance, near neighbours, start *spec.Certificate) (*spec.Certificate, error) {
	net, err := newNetwork(ctx, in, near, start.Dual)
	if err == nil {
		err = net.maximise(ctx)
	}
	if err != nil {
		return start, err
	}

	c := &spec.Certificate{Instance: start.Instance, Labels: make([]int, in.N()), Relaxation: net.cut()}
	for i, y := range c.Relaxation {
		if y > 0 {
			c.Labels[i] = spec.Outlier
		}
	}
	var halves int64
	c.Dual, halves = net.dual(in.Weights(), start.Dual.FullUntil)
	c.LowerBound = (halves + 1) / 2
	c.Cost, err = in.Cost(c.Labels)
	return c, err
}

// dual returns z(i,j), the mean of the flows on the pair's two arcs, and its
// value in halves. It lists only the pairs that fullUntil does not describe.
func (net *network) dual(w *spec.Weights, fullUntil []int64) (*spec.Dual, int64) {
	dual := &spec.Dual{FullUntil: fullUntil}
	var value int64
	for i, others := range net.neighbours {
		weights, room, back := net.weights(w, i), net.residual[left][i], net.residual[right][i]
		for t := net.place(i, i+1); t < len(others); t++ {
			j := int(others[t])
			forth := weights[t] - room[t]
			halves, implied := forth+back[t], int64(0)
			if isFull(fullUntil, i, j) {
				implied = 2 * (forth + room[t])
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
