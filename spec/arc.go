package spec

import "fmt"

// MaxRadius limits the sphere of [Arc], so that its inverse keeps 20 bits.
const MaxRadius = 1 << 41

// checkSphere requires points in the cube around the sphere.
func (p *pointSet) checkSphere() error {
	if p.dimension != 3 {
		return fmt.Errorf("the distance %s needs 3 coordinates, not %d", Arc, p.dimension)
	}
	radius := p.constants[0]
	if radius > MaxRadius {
		return fmt.Errorf("the radius is past 2^41: %w", ErrOverflow)
	}
	for at, x := range p.coordinates {
		if x < -radius || x > radius {
			return fmt.Errorf("point %d has a coordinate past the radius", at/3)
		}
	}
	return nil
}

// arcs turns the chords from a point to those from and after into arcs. Each
// stays between its chord and twice that, even for points off the sphere.
func (p *pointSet) arcs(point []int64, from int, chords []int64) {
	radius := p.constants[0]
	inverse, half := 1<<61/radius, 355*radius/113
	for t, chord := range chords {
		// Past a quarter of the way round, a chord says ever less of its arc. So the
		// arc is then half a circle, less that to the opposite point.
		near, far := chord, 70*chord > 99*radius
		if far {
			near = min(fromOpposite(point, p.at(from+t), radius), 2*radius)
		}
		// With x for near over the diameter, this polynomial in x² is within 3·10⁻⁶
		// of arcsin(x)/x − 1. Both count 2^-20.
		twice := near * inverse >> 41
		square := twice * twice >> 22
		excess := 96840 * square >> 20
		excess = (excess - 19951) * square >> 20
		excess = (excess + 61324) * square >> 20
		excess = (excess + 76965) * square >> 20
		excess = (excess + 174824) * square >> 20
		arc := near + near*excess>>20
		if far {
			arc = half - arc
		}
		chords[t] = max(chord, min(arc, 2*chord))
	}
}

// fromOpposite returns the Euclidean distance between −a and b.
func fromOpposite(a, b []int64, radius int64) int64 {
	if radius > 1<<29 {
		return wideEuclidean([]int64{-a[0], -a[1], -a[2]}, b)
	}
	x, y, z := a[0]+b[0], a[1]+b[1], a[2]+b[2]
	return ceilSqrt(x*x + y*y + z*z)
}
