// Package radius chooses the radius of a problem. The choice is part of the
// problem, so it has its own small search, with a fixed seed and no clock: no
// change to the solvers changes it.
package radius

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/spec"
)

const (
	sampled, starts = 600, 12
	// The radii to try are these eighths of a base distance.
	leastEighths, mostEighths = 4, 32
	// The index itself favours equal sizes, so a radius need only come this near the best.
	nearly = 0.97
)

// Choose returns the largest radius whose clustering of a sample has
// nearly the highest Calinski–Harabasz index. With anyK, the number of clusters is
// free, and the mean silhouette takes the place of that index, which would favour many.
func Choose(ctx context.Context, weights *spec.Weights, k int, anyK bool) float64 {
	s := newSample(weights)
	n := len(s.rows)
	if k = min(k, n); k < 2 || n < 3 || weights.Signed() {
		return 0
	}
	var base float64
	best, highest := 0.0, 0.0
	plain, judge := make([]int, n), s.index
	if anyK {
		k, base, judge = min(k, 40), s.quantile(0.15), s.silhouette
	} else {
		plain = s.cluster(k, 0, s.seeds(k))
		base, highest = s.meanInside(plain), s.index(plain)
	}
	previous, taken := plain, highest
	for eighths := leastEighths; eighths <= mostEighths && ctx.Err() == nil; eighths++ {
		radius := base * float64(eighths) / 8
		previous = s.cluster(k, radius, append(s.seeds(k), previous))
		// A larger radius that only repeats a clustering would weaken the bound for nothing.
		if index := judge(previous); index >= nearly*highest && index != taken && (anyK || slices.Max(previous) == k-1) {
			best, taken, highest = radius, index, max(highest, index)
		}
	}
	return best
}

// sample holds the weights among some objects. Its products are written as
// float64(…), which keeps a machine from fusing them with a sum.
type sample struct {
	rows    [][]float64
	squared bool
}

func newSample(weights *spec.Weights) *sample {
	objects := rand.New(rand.NewPCG(1, 1)).Perm(weights.N())[:min(weights.N(), sampled)]
	s := &sample{squared: weights.Distance() == spec.SquaredEuclidean}
	for _, i := range objects {
		row := make([]float64, len(objects))
		for at, j := range objects {
			row[at] = float64(weights.At(i, j))
		}
		s.rows = append(s.rows, row)
	}
	return s
}

func (s *sample) quantile(share float64) float64 {
	all := slices.DeleteFunc(slices.Concat(s.rows...), func(w float64) bool { return w == 0 })
	slices.Sort(all)
	return append(all, 0)[int(share*float64(len(all)))]
}

func (s *sample) square(w float64) float64 {
	if s.squared {
		return w
	}
	return float64(w * w)
}

// seeds returns clusterings round centres that are drawn as k-means++ draws them.
func (s *sample) seeds(k int) (all [][]int) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range starts {
		labels, nearest := make([]int, len(s.rows)), slices.Clone(s.rows[rng.IntN(len(s.rows))])
		for label := 1; label < k; label++ {
			var total float64
			centre := 0
			for i, w := range nearest {
				if total += s.square(w); float64(rng.Float64()*total) < s.square(w) {
					centre = i
				}
			}
			for i, w := range s.rows[centre] {
				if w < nearest[i] {
					labels[i], nearest[i] = label, w
				}
			}
		}
		all = append(all, labels)
	}
	return all
}

// cluster moves single objects from each start while that pays, and returns the cheapest result.
func (s *sample) cluster(k int, radius float64, starts [][]int) (best []int) {
	const mostPasses = 30
	var least float64
	for _, start := range starts {
		labels, sums := slices.Clone(start), make([][]float64, k)
		for label := range sums {
			sums[label] = make([]float64, len(labels))
		}
		join := func(i int, sign float64) {
			for j, w := range s.rows[i] {
				if j != i {
					sums[labels[i]][j] += float64(sign * (w - radius))
				}
			}
		}
		for i := range labels {
			join(i, 1)
		}
		for pass, moved := 0, true; moved && pass < mostPasses; pass++ {
			moved = false
			for i := range labels {
				to := labels[i]
				for label := range sums {
					if sums[label][i] < sums[to][i] {
						to = label
					}
				}
				if to != labels[i] {
					join(i, -1)
					labels[i], moved = to, true
					join(i, 1)
				}
			}
		}
		var cost float64
		for i, label := range labels {
			cost += sums[label][i]
		}
		if best == nil || cost < least {
			best, least = spec.Renumber(labels), cost
		}
	}
	return best
}

func (s *sample) meanInside(labels []int) float64 {
	var sum, pairs float64
	for i, row := range s.rows {
		for j, w := range row[:i] {
			if labels[i] == labels[j] {
				sum, pairs = sum+w, pairs+1
			}
		}
	}
	return sum / max(1, pairs)
}

// index sets the squares between the clusters against those inside them.
func (s *sample) index(labels []int) float64 {
	n, k := len(labels), slices.Max(labels)+1
	inside, sizes := make([]float64, k), make([]float64, k)
	var all, within float64
	for i, row := range s.rows {
		sizes[labels[i]]++
		for j, w := range row[:i] {
			if all += s.square(w); labels[i] == labels[j] {
				inside[labels[i]] += s.square(w)
			}
		}
	}
	for label, squares := range inside {
		within += squares / sizes[label]
	}
	if k < 2 || k == n {
		return 0
	}
	return (all/float64(n) - within) / float64(k-1) / (within / float64(n-k))
}

// silhouette counts a lone object as 0.
func (s *sample) silhouette(labels []int) (mean float64) {
	k := slices.Max(labels) + 1
	for i, row := range s.rows {
		sums, sizes := make([]float64, k), make([]float64, k)
		for j, w := range row {
			if j != i {
				sums[labels[j]], sizes[labels[j]] = sums[labels[j]]+w, sizes[labels[j]]+1
			}
		}
		own, nearest := sums[labels[i]]/sizes[labels[i]], math.Inf(1)
		for label, sum := range sums {
			if label != labels[i] {
				nearest = min(nearest, sum/sizes[label])
			}
		}
		if width := (nearest - own) / max(nearest, own); !math.IsNaN(width) {
			mean += width / float64(len(labels))
		}
	}
	return mean
}
