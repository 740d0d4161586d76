package reductions

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"github.com/minsum/minsum/spec"
)

const (
	// maxAuditVertices limits the graphs on which a [Property] can be decided.
	maxAuditVertices = 20
	// maxEnumerated limits the partial clusterings visited for one instance.
	maxEnumerated = 1 << 22
)

// ErrTooLarge marks a graph or an instance that is too large to enumerate. The
// property is then undecided, not false.
var ErrTooLarge = errors.New("too large to enumerate")

// neighbourSets returns the neighbours of each vertex as a bit set.
func neighbourSets(g *Graph) []uint32 {
	sets := make([]uint32, g.n)
	for e := range g.eachEdge {
		sets[e.U] |= 1 << e.V
		sets[e.V] |= 1 << e.U
	}
	return sets
}

// cliqueNumber knows nothing of clustering: a vertex is either left out of the
// clique, or confines it to its neighbours.
func cliqueNumber(g *Graph) int {
	neighbours := neighbourSets(g)
	var largest func(among uint32) int
	largest = func(among uint32) int {
		if among == 0 {
			return 0
		}
		v := bits.TrailingZeros32(among)
		return max(largest(among&^(1<<v)), 1+largest(among&neighbours[v]))
	}
	return largest(1<<g.n - 1)
}

// coverNumber knows nothing of clustering: a vertex is either in the cover, or
// all its neighbours are.
func coverNumber(g *Graph) int {
	neighbours := neighbourSets(g)
	var smallest func(among uint32) int
	smallest = func(among uint32) int {
		if among == 0 {
			return 0
		}
		v := bits.TrailingZeros32(among)
		rest := among &^ (1 << v)
		return min(1+smallest(rest), bits.OnesCount32(rest&neighbours[v])+smallest(rest&^neighbours[v]))
	}
	return smallest(1<<g.n - 1)
}

// cutNumber tries every side, and counts edges.
func cutNumber(g *Graph) (largest int) {
	neighbours := neighbourSets(g)
	for side := range uint32(1) << max(0, g.n-1) {
		cut := 0
		for rest := side; rest != 0; rest &= rest - 1 {
			cut += bits.OnesCount32(neighbours[bits.TrailingZeros32(rest)] &^ side)
		}
		largest = max(largest, cut)
	}
	return largest
}

// chromaticNumber gives each vertex in turn an old colour or a new one.
func chromaticNumber(g *Graph) int {
	neighbours, classes, fewest := neighbourSets(g), make([]uint32, g.n), g.n
	var colour func(v, used int)
	colour = func(v, used int) {
		if v == g.n {
			fewest = used
			return
		}
		for c := 0; c <= used && max(used, c+1) < fewest; c++ {
			if classes[c]&neighbours[v] == 0 {
				classes[c] |= 1 << v
				colour(v+1, max(used, c+1))
				classes[c] &^= 1 << v
			}
		}
	}
	colour(0, 0)
	return fewest
}

const anyCost = math.MaxInt64

// eachClustering visits every clustering that obeys the rules and costs at most limit, up to the
// numbering of its clusters, until visit fails. Each visit gets its own copy of
// the labels for the length of the call.
func eachClustering(in *spec.Instance, limit int64, visit func(labels []int, cost int64) error) error {
	return enumerate(in, &limit, visit)
}

// errNoClustering marks an instance whose rules nothing obeys.
var errNoClustering = errors.New("no clustering obeys the instance's rules")

// cheapest returns an optimal clustering.
func cheapest(in *spec.Instance) (best []int, err error) {
	limit := int64(anyCost)
	err = enumerate(in, &limit, func(labels []int, cost int64) error {
		best, limit = append([]int{}, labels...), cost-1
		return nil
	})
	if err == nil && best == nil {
		return nil, errNoClustering
	}
	return best, err
}

// enumerate lets visit lower the limit as it goes.
func enumerate(in *spec.Instance, limit *int64, visit func(labels []int, cost int64) error) error {
	labels, lent, visited := make([]int, in.N()), make([]int, in.N()), 0
	// floors[i] is the least that the objects from i on can add.
	floors := make([]int64, in.N()+1)
	for i := in.N() - 1; i >= 0 && in.Signed(); i-- {
		floors[i] = floors[i+1] + min(0, in.Penalty(i))
		for j := range i {
			floors[i] += min(0, in.Weight(i, j))
		}
	}
	var place func(i, clusters int, cost int64) error
	place = func(i, clusters int, cost int64) error {
		if cost+floors[i] > *limit {
			return nil
		}
		if visited++; visited > maxEnumerated {
			return fmt.Errorf("an instance of %d objects with k = %d is %w", in.N(), in.K(), ErrTooLarge)
		}
		if i == len(labels) {
			if in.Obeys(labels) != nil {
				return nil
			}
			copy(lent, labels)
			return visit(lent, cost)
		}
		labels[i] = spec.Outlier
		err := place(i+1, clusters, cost+in.Penalty(i))
		for label := 0; err == nil && label <= clusters && label < in.K(); label++ {
			joined := cost
			for j, other := range labels[:i] {
				if other == label {
					joined += in.Weight(i, j)
				}
			}
			labels[i] = label
			err = place(i+1, max(clusters, label+1), joined)
		}
		return err
	}
	return place(0, 0, 0)
}
