package reductions

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// Partition reduces clique partitioning, which seeks the most weight inside any
// number of parts, to clustering with k = n. A pair weighs the opposite of its edge.
type Partition struct{}

// Forward returns the instance, and how the weight inside follows from a cost.
func (Partition) Forward(g *Graph) (*spec.Instance, Affine, error) {
	in, divisor, err := inLowestTerms(g.n, max(1, g.n), func(u, v int) int64 { return -g.Weight(u, v) })
	return in, affine(-divisor, 0, 1), err
}

// Back turns any clustering into a part for each vertex, from 0 in order of first
// appearance. An outlier is alone in its part.
func (Partition) Back(_ *Graph, labels []int) []int {
	parts, numbers := make([]int, len(labels)), map[int]int{}
	for v, label := range labels {
		if label == spec.Outlier {
			label = -1 - v
		}
		if _, seen := numbers[label]; !seen {
			numbers[label] = len(numbers)
		}
		parts[v] = numbers[label]
	}
	return parts
}

// Value returns the weight of the edges inside the parts. It fails unless each
// vertex has a part.
func (Partition) Value(g *Graph, parts []int) (inside int64, err error) {
	if len(parts) != g.n {
		return 0, fmt.Errorf("there are %d parts for %d vertices", len(parts), g.n)
	}
	for e := range g.eachEdge {
		if parts[e.U] == parts[e.V] {
			inside += g.Weight(e.U, e.V)
		}
	}
	return inside, nil
}

// Modularity reduces the greatest modularity of Newman and Girvan to clustering
// with k = n. If the degrees d sum to D, a pair weighs d(u)·d(v) less D times its edge.
type Modularity struct{}

// Forward returns the instance, and how the modularity follows from a cost. It
// fails if a weight is negative, or none is positive.
func (Modularity) Forward(g *Graph) (*spec.Instance, Affine, error) {
	degrees, sum, err := g.degrees()
	if err != nil {
		return nil, Affine{}, err
	}
	var squares int64
	for _, degree := range degrees {
		squares += degree * degree
	}
	in, divisor, err := inLowestTerms(g.n, g.n, func(u, v int) int64 { return degrees[u]*degrees[v] - sum*g.Weight(u, v) })
	if err != nil {
		return nil, Affine{}, tooManyDigits(g.n, sum)
	}
	return in, affine(-2*divisor, -squares, sum*sum), nil
}

// tooManyDigits rests on the instance's weights summing to at most the square of the degrees' sum.
func tooManyDigits(n int, degrees int64) error {
	digits := 0
	for ; degrees > maxTotalWeight(n)/degrees; degrees /= 10 {
		digits++
	}
	return fmt.Errorf("modularity multiplies the weights, which takes them past the %w of exact sums: scale them down, or lower `precision`, to drop their last %d digits", spec.ErrLimit, digits)
}

// Back is [Partition.Back].
func (Modularity) Back(g *Graph, labels []int) []int { return Partition{}.Back(g, labels) }

// Value returns the share of the weight that is inside the parts, less the square
// of each part's share of the degrees.
func (Modularity) Value(g *Graph, parts []int) (*big.Rat, error) {
	degrees, sum, err := g.degrees()
	if err != nil {
		return nil, err
	}
	inside, err := Partition{}.Value(g, parts)
	if err != nil {
		return nil, err
	}
	volumes, scaled := map[int]int64{}, 2*inside*sum
	for v, part := range parts {
		volumes[part] += degrees[v]
	}
	for _, volume := range volumes {
		scaled -= volume * volume
	}
	return big.NewRat(scaled, sum*sum), nil
}

// degrees returns each vertex's weight to all others, and their sum, whose square is within [spec.MaxTotal].
func (g *Graph) degrees() (degrees []int64, sum int64, err error) {
	degrees = make([]int64, g.n)
	for e := range g.eachEdge {
		w := g.Weight(e.U, e.V)
		if w < 0 {
			return nil, 0, errors.New("modularity needs weights that are not negative")
		}
		degrees[e.U], degrees[e.V], sum = degrees[e.U]+w, degrees[e.V]+w, sum+2*w
	}
	if sum == 0 {
		return nil, 0, errors.New("modularity needs an edge of positive weight")
	} else if sum > spec.MaxTotal/sum {
		return nil, 0, tooManyDigits(g.n, sum)
	}
	return degrees, sum, nil
}
