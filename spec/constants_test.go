package spec_test

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// plainArc follows the definition in big integers.
func plainArc(a, b []int64, radius int64) int64 {
	floor := func(x, y, divisor int64) int64 {
		product := new(big.Int).Mul(big.NewInt(x), big.NewInt(y))
		return product.Div(product, big.NewInt(divisor)).Int64()
	}
	bend := func(chord int64) int64 {
		c := min(chord, 2*radius)
		x, excess := floor(c, 1<<61/radius, 1<<41), int64(0)
		for _, coefficient := range []int64{96840, -19951, 61324, 76965, 174824} {
			excess = floor(excess+coefficient, floor(x, x, 1<<22), 1<<20)
		}
		return c + floor(c, excess, 1<<20)
	}
	chord := plainDistance(a, b, spec.Euclidean)
	arc := bend(chord)
	if 70*chord > 99*radius {
		arc = floor(355, radius, 113) - bend(plainDistance(a, []int64{-b[0], -b[1], -b[2]}, spec.Euclidean))
	}
	return max(chord, min(arc, 2*chord))
}

func plainGapped(a, b []int64, widest, standIn int64) int64 {
	var sum, sides int64
	for d := range a {
		if a[d] >= 0 && b[d] >= 0 {
			sum, sides = sum+min(max(a[d], b[d])-min(a[d], b[d]), widest), sides+1
		}
	}
	if sides == 0 {
		return standIn
	}
	return sum/sides + min(sum%sides, 1)
}

// checkWeights reads them in every way, and again in another order.
func checkWeights(t *testing.T, rng *rand.Rand, w *spec.Weights, plain func(a, b []int64) int64) {
	t.Helper()
	for _, w := range []*spec.Weights{w, testkit.Must(w.Select(rng.Perm(w.N())))} {
		row, labels := make([]int64, w.N()), make([]int, w.N())
		for i := range labels {
			labels[i] = rng.IntN(2)
		}
		var total, cost int64
		for i := range row {
			from := rng.IntN(i + 1)
			w.Span(i, from, row[from:])
			for j := i; j < w.N(); j++ {
				want := plain(w.Point(i), w.Point(j)) * int64(min(j-i, 1))
				if total += want; w.At(i, j) != want || w.At(j, i) != want || row[j] != want {
					t.Fatalf("%v from %v to %v: got %d and %d, want %d", w.Constants(), w.Point(i), w.Point(j), w.At(i, j), row[j], want)
				}
				if labels[i] == labels[j] {
					cost += want
				}
			}
		}
		if got := testkit.Must(testkit.Must(spec.New(w, 2, spec.Uniform(w.N(), 0), 0)).Cost(labels)); got != cost || total > w.Total() {
			t.Fatalf("the cost is %d, not %d, or the weights' sum %d is above the total %d", cost, got, total, w.Total())
		}
	}
}

func TestArcsFollowTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 0))
	for range 600 {
		radius := 1 + rng.Int64N(1<<rng.IntN(42))
		points := testkit.OnSphere(rng, 2+rng.IntN(12), radius)
		points[0] = []int64{radius - rng.Int64N(2*radius+1), radius, -radius * rng.Int64N(2)}
		points[1] = []int64{-points[0][0] * rng.Int64N(2), rng.Int64N(radius+1) - radius, radius * rng.Int64N(2)}
		checkWeights(t, rng, testkit.Must(spec.Points(points, spec.Arc, radius)), func(a, b []int64) int64 { return plainArc(a, b, radius) })
	}
}

func TestArcsAreNearTheTrueOnes(t *testing.T) {
	for _, radius := range []int64{6371, 6_371_009, 6_371_008_800, spec.MaxRadius} {
		for step := range 20_001 {
			angle, r := math.Pi*float64(step)/20_000, float64(radius)
			other := []int64{int64(math.Round(r * math.Cos(angle))), int64(math.Round(r * math.Sin(angle) * 0.6)), int64(math.Round(r * math.Sin(angle) * 0.8))}
			got := testkit.Must(spec.Points([][]int64{{radius, 0, 0}, other}, spec.Arc, radius)).At(0, 1)
			if math.Abs(float64(got)-r*angle) > 1e-5*r*angle+4 {
				t.Fatalf("radius %d, angle %v: got %d, want %v", radius, angle, got, r*angle)
			}
		}
	}
}

func TestGappedFollowsItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 0))
	for range 3000 {
		widest, standIn := rng.Int64N(2)+1<<rng.IntN(36), rng.Int64N(1000)
		points := testkit.WithGaps(rng, 1+rng.IntN(9), rng.IntN(1+rng.IntN(150)), widest)
		if point := points[0]; len(point) > 0 && rng.IntN(3) == 0 {
			point[rng.IntN(len(point))] = []int64{math.MaxInt64, math.MinInt64, widest + 1, widest << 16, widest / 2}[rng.IntN(5)]
		}
		checkWeights(t, rng, testkit.Must(spec.Points(points, spec.Gapped, widest, standIn)), func(a, b []int64) int64 { return plainGapped(a, b, widest, standIn) })
	}
}

func TestConstantsAreChecked(t *testing.T) {
	three := [][]int64{{0, 0, 5}, {0, -5, 0}, {5, 0, 0}}
	for name, c := range map[string]struct {
		points    [][]int64
		distance  spec.Distance
		constants []int64
		overflows bool
	}{
		"unwanted":          {three, spec.Euclidean, []int64{5}, false},
		"no radius":         {three, spec.Arc, nil, false},
		"no stand-in":       {three, spec.Gapped, []int64{5}, false},
		"negative stand-in": {three, spec.Gapped, []int64{5, -1}, false},
		"no side":           {three, spec.Gapped, []int64{0, 1}, false},
		"above the sphere":  {[][]int64{{0, 0, 6}}, spec.Arc, []int64{5}, false},
		"below the sphere":  {[][]int64{{0, 0, -6}}, spec.Arc, []int64{5}, false},
		"a circle":          {[][]int64{{0, 5}}, spec.Arc, []int64{5}, false},
		"huge radius":       {three, spec.Arc, []int64{spec.MaxRadius + 1}, true},
		"huge stand-in":     {three, spec.Gapped, []int64{1, spec.MaxTotal/3 + 1}, true},
		"huge sum of sides": {three[:1], spec.Gapped, []int64{spec.MaxTotal/3 + 1, 0}, true},
		"wrapping total":    {slices.Repeat(three, 3), spec.Gapped, []int64{1, math.MaxUint64/36 + 1}, true},
	} {
		if _, err := spec.Points(c.points, c.distance, c.constants...); err == nil || errors.Is(err, spec.ErrOverflow) != c.overflows {
			t.Errorf("%s: got %v", name, err)
		}
	}
	hash := func(constants ...int64) string {
		return testkit.Must(spec.New(testkit.Must(spec.Points(three, spec.Gapped, constants...)), 1, spec.Uniform(3, 1), 0)).Hash()
	}
	if hash(5, 1) == hash(6, 1) || hash(5, 1) == hash(5, 2) {
		t.Error("the hash misses a constant")
	}
}

func BenchmarkSpan(b *testing.B) {
	rng, row := rand.New(rand.NewPCG(3, 0)), make([]int64, 1024)
	for name, w := range map[string]*spec.Weights{
		"chords":    testkit.Must(spec.Points(testkit.OnSphere(rng, len(row), 6e6), spec.Euclidean)),
		"arcs":      testkit.Must(spec.Points(testkit.OnSphere(rng, len(row), 6e6), spec.Arc, 6e6)),
		"gapped-10": testkit.Must(spec.Points(testkit.WithGaps(rng, len(row), 10, 1e7), spec.Gapped, 1e7, 1e7)),
		"gapped-30": testkit.Must(spec.Points(testkit.WithGaps(rng, len(row), 30, 1e7), spec.Gapped, 1e7, 1e7)),
	} {
		b.Run(name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				w.Span(i%len(row), 0, row)
			}
		})
	}
}
