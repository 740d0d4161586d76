package reductions

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// Bisection reduces the lightest cut into sides of ⌊n/2⌋ and ⌈n/2⌉ vertices to
// clustering with k = 2, those sizes, and no outliers. A pair weighs the opposite of its edge.
type Bisection struct{}

// Forward returns the instance, and how the cut follows from a cost.
func (Bisection) Forward(g *Graph) (*spec.Instance, Affine, error) {
	weights, err := spec.Formula(g.n, func(u, v int) int64 { return -g.Weight(u, v) })
	if err != nil {
		return nil, Affine{}, err
	}
	in, err := spec.New(weights, 2, spec.Uniform(g.n, 0), 0)
	if err != nil {
		return nil, Affine{}, err
	}
	in, err = in.With(spec.Rules{MinSize: int64(g.n / 2), MaxSize: int64((g.n + 1) / 2), MaxOutliers: new(int64)})
	return in, affine(1, g.TotalWeight(), 1), err
}

// Back turns a clustering that obeys the rules into one side, which is cluster 0.
func (Bisection) Back(g *Graph, labels []int) []int { return MaxCut{}.Back(g, labels) }

// Value returns the weight of the cut. It fails unless side lists ⌊n/2⌋ or ⌈n/2⌉
// distinct vertices.
func (Bisection) Value(g *Graph, side []int) (int64, error) {
	if len(side) != g.n/2 && len(side) != (g.n+1)/2 {
		return 0, fmt.Errorf("%d vertices are not half of %d", len(side), g.n)
	}
	return g.Cut(side)
}
