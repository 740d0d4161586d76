package star

import (
	"context"
	"slices"
)

// seed finds a good solution early, for the bound to be compared with and for
// a search that is cut short. Any choice of stars is one that the paper tries.
func (s *search) seed(ctx context.Context) error {
	stars := make([]star, s.k)
	for i := range stars {
		stars[i] = star{centre: i * s.n / s.k, size: 1}
	}
	s.try(stars)
	return s.improve(ctx)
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
	if !s.try(stars) {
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
				s.try(stars[:outliers])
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
		if centre := slices.Index(spokes, slices.Min(spokes)); !hasCentre(s.best.stars, centre) {
			stars := slices.Clone(s.best.stars)
			stars[cluster].centre = centre
			s.try(stars)
		}
	}
}
