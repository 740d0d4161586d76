package cloud

import (
	"math"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
	"github.com/minsum/minsum/spec"
)

// sphereOf returns nil unless the points lie on their sphere, and that is large.
// Only then does a chord tell its arc.
func sphereOf(w *spec.Weights) *kernel.Sphere {
	radius := float64(w.Constants()[0])
	for i := range w.N() {
		var square float64
		for _, x := range w.Point(i) {
			square += float64(x) * float64(x)
		}
		if radius < 1<<18 || math.Abs(math.Sqrt(square)-radius) > 1 {
			return nil
		}
	}
	// Shrink and Slack cover the errors of both polynomials, and the exact one's rounding.
	return &kernel.Sphere{Diameter: float32(2 * radius), Outer: float32(1 + 3/radius + 0x1p-20), Shrink: 1 - 0x1p-16, Slack: 4}
}

// newGapped counts coordinates in widest sides. Each column must then hold fractions
// of one, or whole codes, or else the weights are read exactly.
func newGapped(w *spec.Weights) *Cloud {
	widest, standIn, dimension := w.Constants()[0], w.Constants()[1], len(w.Point(0))
	c := &Cloud{weights: w, dimension: dimension, slacks: make([]float32, w.N())}
	fractions, codes := make([]bool, dimension), make([]bool, dimension)
	for i := range w.N() {
		for d, x := range w.Point(i) {
			if x < 0 {
				c.points = append(c.points, float32(math.NaN()))
				continue
			}
			fractions[d], codes[d] = fractions[d] || x%widest != 0, codes[d] || x > widest
			if fractions[d] && codes[d] || x/widest > 1<<24 {
				return &Cloud{weights: w}
			}
			c.points = append(c.points, float32(float64(x)/float64(widest)))
		}
	}
	for i := range c.slacks {
		for d, x := range w.Point(i) {
			if fractions[d] { // the other point is no farther out than this one plus their side
				c.slacks[i] = max(c.slacks[i], float32(float64(x)*0x1.1p-23))
			}
		}
	}
	if c.blurred() {
		return &Cloud{weights: w}
	}
	c.mean = &kernel.Mean{Scale: float32(widest) * (1 - float32(dimension+8)*0x1p-24), StandIn: float32(standIn)}
	return c
}

// blank reports whether a point has nothing but gaps. Floats would then miss that it
// is 0 from itself.
func (c *Cloud) blank(i int) bool {
	for _, x := range c.points[i*c.dimension:][:c.dimension] {
		if !math.IsNaN(float64(x)) {
			return false
		}
	}
	return true
}
