package kernel

import "math"

// Sphere turns chords into arcs. With s for the square of a chord over Diameter, the
// chord to the opposite point has the square Outer − s. An arc a becomes
// max(a·Shrink − Slack, chord)·Factor.
type Sphere struct{ Diameter, Outer, Shrink, Slack, Factor float32 }

// Bend works in place, on whole tiles.
func (s *Sphere) Bend(chords []float32) { bend(s, chords, &arcsine) }

// arcsine has a polynomial in x², highest first, that is within 2·10⁻⁶ of arcsin(x)/x
// while x² ≤ ½. It ends with π/2.
var arcsine = [7]float32{96840.0 / (1 << 20), -19951.0 / (1 << 20), 61324.0 / (1 << 20), 76965.0 / (1 << 20), 174824.0 / (1 << 20), 1, math.Pi / 2}

var bend = bendPortable

func bendPortable(s *Sphere, chords []float32, constants *[7]float32) {
	for t, chord := range chords {
		near := (chord / s.Diameter) * (chord / s.Diameter)
		far := max(s.Outer-near, 0)
		square, angle := min(near, far), float32(0)
		for _, coefficient := range constants[:6] {
			angle = angle*square + coefficient
		}
		if angle *= float32(math.Sqrt(float64(square))); far < near {
			angle = constants[6] - angle
		}
		chords[t] = max(angle*s.Diameter*s.Shrink-s.Slack, chord) * s.Factor
	}
}
