// Package model is the paper's notation, executable: small instances with one
// cluster, metric sampling, and algorithm BC to the letter. It shares no code
// with the solvers, which mend what the paper gets wrong.
package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
)

// Space is an instance with k = 1.
type Space struct {
	name      string
	Weights   [][]int64
	Penalties []int64
	classes   []int // the sizes of runs of interchangeable points
}

// Classes makes a space of runs of interchangeable points. The distance is
// asked of two classes, a ≤ b, and of one class for two of its own points.
func Classes(name string, sizes []int, penalty int64, distance func(a, b int) int64) *Space {
	var classOf []int
	for class, size := range sizes {
		classOf = append(classOf, slices.Repeat([]int{class}, size)...)
	}
	s := &Space{name: name, Penalties: spec.Uniform(len(classOf), penalty), classes: sizes}
	for i, a := range classOf {
		row := make([]int64, len(classOf))
		for j, b := range classOf {
			if i != j {
				row[j] = distance(min(a, b), max(a, b))
			}
		}
		s.Weights = append(s.Weights, row)
	}
	return s
}

// Line puts copies[i] points at positions[i].
func Line(positions []int64, copies []int, penalty int64) *Space {
	var sites []string
	for i, position := range positions {
		sites = append(sites, fmt.Sprintf("%d at %d", copies[i], position))
	}
	return Classes("points on a line: "+strings.Join(sites, ", "), copies, penalty, func(a, b int) int64 {
		return max(positions[a]-positions[b], positions[b]-positions[a])
	})
}

// Listed takes the weights of the pairs of n points in lexicographic order.
func Listed(n int, weights []int64, penalty int64) *Space {
	name := fmt.Sprintf("%d points with pair weights %v", n, weights)
	return Classes(name, slices.Repeat([]int{1}, n), penalty, func(a, b int) int64 {
		return weights[a*n-a*(a+1)/2+b-a-1]
	})
}

// OneOut is n−1 coincident points, and a last one at distance 1 from them.
func OneOut(n int) *Space {
	s := Line([]int64{0, 1}, []int{n - 1, 1}, 1)
	s.name = fmt.Sprintf("%d coincident points and one at distance 1", n-1)
	return s
}

// TwoHalves is the example of section 4: A is the first n points, and B the
// last n. Points of B are 2 apart, all others 1, and the penalty is n−1.
func TwoHalves(n int) *Space {
	return Classes(fmt.Sprintf("A∪B with n = %d", n), []int{n, n}, int64(n-1), func(a, _ int) int64 { return int64(1 + a) })
}

// Random returns a metric on n points, with a penalty that tends to split them.
func Random(rng *rand.Rand, n int) *Space {
	style, positions := rng.IntN(3), make([]int64, n)
	for i := range positions {
		positions[i] = rng.Int64N(10)
	}
	var weights []int64
	var total int64
	for i, a := range positions {
		for _, b := range positions[i+1:] {
			// Nearly equal weights, a line, or a star.
			weight := [...]int64{3 + rng.Int64N(4), max(a-b, b-a), a + b}[style]
			weights, total = append(weights, weight), total+weight
		}
	}
	return Listed(n, weights, 1+rng.Int64N(2*total/int64(n)+1))
}

// WithPenalties gives each class its own penalty.
func (s *Space) WithPenalties(penalties ...int64) *Space {
	changed := *s
	changed.Penalties = nil
	for class, size := range s.classes {
		changed.Penalties = append(changed.Penalties, spec.Uniform(size, penalties[class])...)
	}
	return &changed
}

// String describes the space, with the penalty of each class if they differ.
func (s *Space) String() string {
	if slices.Min(s.Penalties) == slices.Max(s.Penalties) {
		return fmt.Sprintf("%s; p = %d", s.name, s.P())
	}
	var penalties []int64
	first := 0
	for _, size := range s.classes {
		penalties, first = append(penalties, s.Penalties[first]), first+size
	}
	return fmt.Sprintf("%s; penalties %v", s.name, penalties)
}

// Instance returns the space as a problem with k clusters.
func (s *Space) Instance(k int) (*spec.Instance, error) {
	return spec.FromMatrix(s.Weights, k, s.Penalties)
}

// N returns the number of points.
func (s *Space) N() int { return len(s.Weights) }

// P returns the penalty, where all are equal.
func (s *Space) P() int64 { return s.Penalties[0] }

// All returns V.
func (s *Space) All() []int { return Span(0, s.N()) }

// From returns w(v,S).
func (s *Space) From(v int, set []int) (sum int64) {
	for _, u := range set {
		sum += s.Weights[v][u]
	}
	return sum
}

// Between returns w(A,B), summed over ordered pairs.
func (s *Space) Between(a, b []int) (sum int64) {
	for _, v := range a {
		sum += s.From(v, b)
	}
	return sum
}

// Inside returns w(S).
func (s *Space) Inside(set []int) int64 { return s.Between(set, set) / 2 }

// Degree returns d_v, or D_S for several points.
func (s *Space) Degree(points ...int) int64 { return s.Between(points, s.All()) }

// Cost returns the cost of a cluster.
func (s *Space) Cost(cluster []int) int64 {
	cost := s.Inside(cluster)
	for _, v := range Without(s.All(), cluster) {
		cost += s.Penalties[v]
	}
	return cost
}

// EachCluster visits every cluster, up to exchanging the points of a class. It
// reuses the slice.
func (s *Space) EachCluster(visit func(cluster []int, cost int64)) {
	var extend func(class, first int, cluster []int, cost int64)
	extend = func(class, first int, cluster []int, cost int64) {
		if class == len(s.classes) {
			visit(cluster, cost)
			return
		}
		next := first + s.classes[class]
		extend(class+1, next, cluster, cost)
		for v := first; v < next; v++ {
			cost += s.From(v, cluster) - s.Penalties[v]
			cluster = append(cluster, v)
			extend(class+1, next, cluster, cost)
		}
	}
	extend(0, 0, make([]int, 0, s.N()), s.Cost(nil))
}

// Optimum returns a cheapest cluster, the largest of them, and its cost.
func (s *Space) Optimum() (best []int, optimum int64) {
	optimum = math.MaxInt64
	s.EachCluster(func(cluster []int, cost int64) {
		if cost < optimum || cost == optimum && len(cluster) > len(best) {
			best, optimum = slices.Clone(cluster), cost
		}
	})
	return best, optimum
}

// IsOptimal reports whether no cluster costs less.
func (s *Space) IsOptimal(cluster []int) bool {
	_, optimum := s.Optimum()
	return s.Cost(cluster) == optimum
}

// OptimumOf returns the least cost with up to k clusters, for a few points.
func (s *Space) OptimumOf(k int) int64 {
	// least[S] is the cheapest way to serve the points of the bit set S.
	subsets := Subsets(s.N())
	least := make([]int64, len(subsets))
	for set, points := range subsets {
		for _, v := range points {
			least[set] += s.Penalties[v]
		}
	}
	for range k {
		for set := len(least) - 1; set > 0; set-- {
			for cluster := set; cluster > 0; cluster = (cluster - 1) & set {
				least[set] = min(least[set], least[set&^cluster]+s.Inside(subsets[cluster]))
			}
		}
	}
	return least[len(least)-1]
}
