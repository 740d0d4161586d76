package sphere

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestAgainstTheHaversineFormula(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		lat, lon, reach := 160*rng.Float64()-80, 700*rng.Float64()-350, math.Pow10(1-rng.IntN(7))
		otherLat, otherLon := lat+reach*rng.Float64(), lon+17*reach*rng.Float64()
		const radians = math.Pi / 180
		h := math.Pow(math.Sin((otherLat-lat)*radians/2), 2) + math.Cos(lat*radians)*math.Cos(otherLat*radians)*math.Pow(math.Sin((otherLon-lon)*radians/2), 2)
		if got, want := Kilometres(Point(lat, lon), Point(otherLat, otherLon)), 2*Radius*math.Asin(math.Sqrt(h)); math.Abs(got-want) > 1e-9 {
			t.Fatalf("from %v, %v to %v, %v: got %v, want %v", lat, lon, otherLat, otherLon, got, want)
		}
	}
	if got := Kilometres(Point(30, 10), Point(-30, -170)); math.Abs(got-math.Pi*Radius) > 1e-9 {
		t.Errorf("opposite points are %v apart", got)
	}
}
