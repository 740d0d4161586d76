package cuts

import (
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

const (
	// mostRays limits a star, whose work is the square of its size.
	mostRays = 16
	// starTries is how many stars are grown round each group, and starNoise makes them differ.
	starTries, starNoise = 3, 0.2
)

// stars grows, round each group, sets of others that are much with it, but little with
// each other. Three groups make a triangle; more are the cuts that partitioning lacks.
func (s *separator) stars() {
	gains := make([]float32, s.Stride)
	for try := range starTries * s.Count {
		centre := try / starTries
		copy(gains, s.Slopes[centre*s.Stride:])
		gains[centre] = 0
		var rays []int32
		for len(rays) < mostRays {
			next, highest := -1, float32(0)
			for g, gain := range gains[:s.Count] {
				if gain > leastViolation {
					if gain += starNoise * s.rng.Float32(); gain > highest {
						next, highest = g, gain
					}
				}
			}
			if next < 0 {
				break
			}
			kernel.Combine(gains, 1, gains, -1, s.Slopes[next*s.Stride:])
			rays, gains[next] = append(rays, int32(next)), 0
		}
		star, groups := Shape{Plus: len(rays), Minus: 1}, slices.Concat(rays, []int32{int32(centre)})
		if star.Plus > triangle.Plus && s.violation(star, groups) > grownViolation {
			s.try(star, groups...)
		}
	}
}
