package reductions

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// QUBO reduces the least value of a quadratic function of zeros and ones to
// clustering with k = 2. There is an object for each variable, and a last one, the
// anchor. A variable is 1 if it shares the anchor's cluster.
type QUBO struct{}

// Forward returns the instance, and how the function's value follows from a cost.
func (QUBO) Forward(q Weighted) (*spec.Instance, Affine, error) {
	if err := q.validate(); err != nil {
		return nil, Affine{}, err
	}
	// If t is 1 where u and v are equal, then 2·x(u)·x(v) = t + x(u) + x(v) − 1.
	anchor, weights, products := q.N, map[Edge]int64{}, int64(0)
	for _, t := range q.Terms {
		weights[Edge{t.U, anchor}] += t.Weight
		weights[Edge{t.V, anchor}] += t.Weight
		if t.U != t.V {
			weights[Edge{t.U, t.V}] += t.Weight
			products += t.Weight
		}
	}
	in, divisor, err := inLowestTerms(q.N+1, 2, func(u, v int) int64 { return weights[Edge{min(u, v), max(u, v)}] })
	return in, affine(divisor, -products, 2), err
}

// Back turns any clustering into a 0 or a 1 for each variable, whose value is at
// most what the cost stands for.
func (QUBO) Back(q Weighted, labels []int) []int {
	x := make([]int, q.N)
	for v := range x {
		if (labels[v] == 0) == (labels[q.N] == 0) {
			x[v] = 1
		}
	}
	return x
}

// Value returns the sum of Weight × x[U] × x[V]. It fails unless x has a 0 or a 1
// for each variable.
func (QUBO) Value(q Weighted, x []int) (int64, error) {
	if err := q.validate(); err != nil {
		return 0, err
	}
	return valueOfBits(x, q.N, q.quadratic)
}

func (g Weighted) validate() error {
	if g.N < 0 || g.N >= MaxVertices {
		return fmt.Errorf("%d variables is outside the %ws of 0 to %d", g.N, spec.ErrLimit, MaxVertices-1)
	}
	room := maxTotalWeight(g.N + 1)
	for _, t := range g.Terms {
		if t.U < 0 || t.U > t.V || t.V >= g.N {
			return fmt.Errorf("the term %d-%d is not of two of the %d variables, in order", t.U, t.V, g.N)
		} else if t.Weight > room || t.Weight < -room {
			return tooHeavy(g.N + 1)
		}
		room -= max(t.Weight, -t.Weight)
	}
	return nil
}
