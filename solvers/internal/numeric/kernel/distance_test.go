package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDistanceKernelsMatchTheirPortableForms(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	whole := func(count, most int) []float32 {
		values := make([]float32, count)
		for u := range values {
			values[u] = float32(rng.IntN(most))
		}
		return values
	}
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) <= 1e-5*float64(b) }
	for trial := range 200 {
		count, dimension := Width*rng.IntN(5), 1+rng.IntN(9)
		ruler := Ruler{Norm: Norm(trial % 4), Shrink: 1 - 0x1p-20, Slack: float32(rng.IntN(2)) / 1024, Factor: 0.25}
		point, packed, got, want := whole(dimension, 30), whole(count*dimension, 30), make([]float32, count), make([]float32, count)
		ruler.Measure(got, point, packed)
		if measurePortable(&ruler, want, point, packed); !slices.Equal(got, want) {
			t.Fatalf("%+v: got %v, want %v", ruler, got, want)
		}

		lowering := Lowering{Reach: 3, Spread: float32(rng.IntN(2) * 7), Drift: 1, Factor: float32(1 - 2*rng.IntN(2))}
		reaches, spreads, drifts := whole(count, 9), whole(count, 40), whole(count, 3)
		got = whole(count, 40)
		want = slices.Clone(got)
		lowering.Lower(got, reaches, spreads, drifts)
		if lowerPortable(&lowering, want, reaches, spreads, drifts); !slices.Equal(got, want) {
			t.Fatalf("%+v: got %v, want %v", lowering, got, want)
		}

		gotCount, gotTotal := Below(spreads, 20)
		if wantCount, wantTotal := belowPortable(spreads, 20); gotCount != wantCount || !near(gotTotal, wantTotal) {
			t.Fatalf("%v are below by %v, want %v by %v", gotCount, gotTotal, wantCount, wantTotal)
		}
	}
}

func TestArcsAndMeansMatchTheirPortableForms(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	draw := func(count int, most float32, gapped bool) []float32 {
		values := make([]float32, count)
		for u := range values {
			if values[u] = most * rng.Float32(); gapped && rng.IntN(3) == 0 {
				values[u] = float32(math.NaN())
			}
		}
		return values
	}
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) <= 1e-3+1e-4*float64(b) }
	for range 200 {
		count, dimension := Width*rng.IntN(5), 1+rng.IntN(9)
		m := Mean{Scale: 100, Slack: 2, StandIn: 70, Factor: 0.25}
		point, packed, got, want := draw(dimension, 2, true), draw(count*dimension, 2, true), make([]float32, count), make([]float32, count)
		m.Measure(got, point, packed)
		if meanPortable(&m, want, point, packed); !slices.EqualFunc(got, want, near) {
			t.Fatalf("means: got %v, want %v", got, want)
		}

		s := Sphere{Diameter: 1000, Outer: 1.001, Shrink: 0.99, Slack: 4, Factor: 0.5}
		got = draw(count, 1000, false)
		want = slices.Clone(got)
		s.Bend(got)
		if bendPortable(&s, want, &arcsine); !slices.EqualFunc(got, want, near) {
			t.Fatalf("arcs: got %v, want %v", got, want)
		}
	}
}
