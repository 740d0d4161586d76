// Package sphere measures distances on the Earth with the same result, to the
// bit, on every platform. So it uses only the operations that IEEE 754 fixes,
// and not math.Sin; and it converts each product that is added to, which forbids
// a fused multiply-add.
package sphere

import "math"

// Radius is the Earth's mean, in kilometres.
const Radius = 6371.0088

// Point returns the unit vector at a latitude and a longitude in degrees.
func Point(latitude, longitude float64) []float64 {
	height, reach := sineAndCosine(latitude)
	sine, cosine := sineAndCosine(longitude)
	return []float64{reach * cosine, reach * sine, height}
}

// Kilometres returns the length of the great circle between two points.
func Kilometres(a, b []float64) float64 {
	var apart, along float64
	for d := range 3 {
		apart += float64((a[d] - b[d]) * (a[d] - b[d]))
		along += float64((a[d] + b[d]) * (a[d] + b[d]))
	}
	// The tangent of a quarter of the angle. Unlike a cosine or a haversine, it
	// loses no digits for near or for opposite points.
	return 4 * Radius * arctangent(math.Sqrt(apart)/(2+math.Sqrt(along)))
}

func sineAndCosine(degrees float64) (sine, cosine float64) {
	quarters := math.Round(degrees / 90)
	x := (degrees - float64(90*quarters)) * (math.Pi / 180)
	sine, cosine = 1, 1
	for term := 18.0; term > 0; term -= 2 {
		sine = 1 - float64(sine*x*x/(term*(term+1)))
		cosine = 1 - float64(cosine*x*x/(term*(term-1)))
	}
	sine *= x
	for range int(quarters) & 3 {
		sine, cosine = cosine, -sine
	}
	return sine, cosine
}

// arctangent needs 0 ≤ t ≤ 1, or a rounding error more.
func arctangent(t float64) float64 {
	factor := 1.0
	for ; t > 0.1; factor *= 2 {
		t /= 1 + math.Sqrt(1+float64(t*t)) // halves the angle
	}
	var sum float64
	for _, coefficient := range [...]float64{1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1} {
		sum = coefficient - float64(sum*t*t)
	}
	return factor * t * sum
}
