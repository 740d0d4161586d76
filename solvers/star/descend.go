package star

import (
	"context"
	"math"
	"slices"
)

// seed finds a good solution early, for the bound to be compared with and for
// a search that is cut short. Any choice of stars is one that the paper tries.
func (s *search) seed(ctx context.Context) error {
	empty := s.best
	for _, far := range slices.Compact([]int{0, 1, s.k - 1}) {
		earlier := s.best
		s.best = solution{labels: slices.Clone(empty.labels), cost: empty.cost}
		err := s.descend(ctx, s.startingStars(far))
		if earlier.cost <= s.best.cost {
			s.best = earlier
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// startingStars returns k stars of size 1. The last few, as many as far, go to
// the objects farthest from the centres before them, which descent cannot reach.
func (s *search) startingStars(far int) []star {
	stars := make([]star, s.k)
	gaps := slices.Repeat([]int64{math.MaxInt64}, s.n)
	for i := range stars {
		centre := i * s.n / s.k
		if i >= s.k-far {
			centre = slices.Index(gaps, slices.Max(gaps))
		}
		stars[i] = star{centre: centre, size: 1}
		for u, gap := range gaps {
			gaps[u] = min(gap, s.weights.At(centre, u))
		}
		gaps[centre] = -1
	}
	return stars
}

// descend tries some stars, cut down to fit, and goes on from there if they are the best so far.
func (s *search) descend(ctx context.Context, stars []star) error {
	total := 0
	for _, star := range stars {
		total += star.size
	}
	for i := 0; total > s.n; i = (i + 1) % len(stars) {
		if stars[i].size > 1 {
			stars[i].size--
			total--
		}
	}
	if !s.try(ctx, stars) {
		return nil
	}
	return s.improve(ctx)
}

// improve changes sizes, in ever smaller strides, and centres, while that helps.
func (s *search) improve(ctx context.Context) error {
	for stride := max(1, s.n/s.k/2); stride > 0; {
		before := s.best.cost
		s.resize(ctx, stride)
		s.recentre(ctx)
		if s.best.cost == before {
			stride /= 2
		}
	}
	return ctx.Err()
}

// resize tries moving stride places from each bin to each other. The outliers are the last bin.
func (s *search) resize(ctx context.Context, stride int) {
	outliers := len(s.best.stars)
	for from := outliers; from >= 0; from-- {
		for to := 0; to <= outliers && ctx.Err() == nil; to++ {
			stars := append(slices.Clone(s.best.stars), star{size: s.n})
			stars[from].size -= stride
			stars[to].size += stride
			if from != to && stars[from].size >= 0 {
				s.try(ctx, stars[:outliers])
			}
		}
	}
}

// recentre tries moving each centre to the object nearest to its cluster.
func (s *search) recentre(ctx context.Context) {
	row, spokes := make([]int64, s.n), make([]int64, s.n)
	for cluster := range s.best.stars {
		clear(spokes)
		for u, label := range s.best.labels {
			if label != cluster {
				continue
			}
			if ctx.Err() != nil {
				return
			}
			s.weights.Span(u, 0, row)
			for v, weight := range row {
				spokes[v] += weight
			}
		}
		centre := slices.Index(spokes, slices.Min(spokes))
		if !slices.ContainsFunc(s.best.stars, func(taken star) bool { return taken.centre == centre }) {
			stars := slices.Clone(s.best.stars)
			stars[cluster].centre = centre
			s.try(ctx, stars)
		}
	}
}
