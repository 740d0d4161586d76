package star

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func metric(k int) func(*rand.Rand, int) *spec.Instance {
	return func(rng *rand.Rand, n int) *spec.Instance { return papertest.Metric(rng, n, k) }
}

// add saturates, as the stars that the naive search tries can be very dear.
func add(a, b int64) int64 { return min(a, math.MaxInt64-b) + b }

// naiveTransport tries every way to fill the bins, remembering the cost of
// each vector of remaining room.
func naiveTransport(in *spec.Instance, stars []star) int64 {
	type rooms [5]int
	var start rooms
	start[len(stars)] = in.N()
	for bin, star := range stars {
		start[bin] = star.size
		start[len(stars)] -= star.size
	}
	known := map[rooms]int64{{}: 0}
	var fill func(u int, room rooms) int64
	fill = func(u int, room rooms) int64 {
		if cost, found := known[room]; found {
			return cost
		}
		least := int64(math.MaxInt64)
		for bin := range len(stars) + 1 {
			if rest := room; rest[bin] > 0 {
				rest[bin]--
				cost := in.Penalty(u)
				if bin < len(stars) {
					cost = int64(stars[bin].size) * in.Weight(stars[bin].centre, u)
				}
				least = min(least, add(cost, fill(u+1, rest)))
			}
		}
		known[room] = least
		return least
	}
	return fill(0, start)
}

// eachChoice visits every k distinct centres with every vector of sizes.
func eachChoice(n, k int, visit func([]star)) {
	var choose func(stars []star, first, left int)
	choose = func(stars []star, first, left int) {
		if len(stars) == k {
			visit(stars)
			return
		}
		for centre := first; centre < n; centre++ {
			for size := range left + 1 {
				choose(append(stars, star{centre, size}), centre+1, left-size)
			}
		}
	}
	choose(nil, 0, n)
}

// naive is section 4.1 word for word.
func naive(in *spec.Instance) int64 {
	if in.N() <= in.K() {
		return 0
	}
	least := int64(math.MaxInt64)
	eachChoice(in.N(), in.K(), func(stars []star) { least = min(least, naiveTransport(in, stars)) })
	return least
}

// unpruned is section 4.1 with the real transportation solver.
func unpruned(in *spec.Instance) int64 {
	s := newSearch(in)
	eachChoice(s.n, s.k, func(stars []star) { s.try(context.Background(), stars) })
	return s.best.cost / s.unit
}

func hasStarCost(in *spec.Instance, want int64) error {
	c := testkit.Must(Solve(context.Background(), in))
	if c.Star.Cost != want {
		return fmt.Errorf("star cost %d, want %d", c.Star.Cost, want)
	}
	if len(slices.Compact(slices.Sorted(slices.Values(c.Star.Centres)))) != len(c.Star.Centres) {
		return fmt.Errorf("centres %v are not distinct", c.Star.Centres)
	}
	return verify.Check(context.Background(), in, c)
}

func TestMatchesNaiveSearch(t *testing.T) {
	for k, maxObjects := range map[int]int{1: 14, 2: 8, 3: 6, 4: 6} {
		papertest.ForAll(t, 200, maxObjects, metric(k), func(in *spec.Instance) error { return hasStarCost(in, naive(in)) })
	}
}

func TestPruningKeepsTheMinimum(t *testing.T) {
	for k, maxObjects := range map[int]int{1: 50, 2: 18, 3: 11} {
		papertest.ForAll(t, 80, maxObjects, metric(k), func(in *spec.Instance) error { return hasStarCost(in, unpruned(in)) })
	}
}

// The heuristics often find the minimum first, which would hide a bound that
// prunes too much. Here the enumeration has only a cost just above the minimum.
func TestEnumerationIsExactAtAnyPrices(t *testing.T) {
	rng := papertest.Rand(1)
	for k := 2; k <= 3; k++ {
		papertest.ForAll(t, 300, 9, metric(k), func(in *spec.Instance) error {
			if in.N() <= k {
				return nil
			}
			s, want := newSearch(in), unpruned(in)
			wanted := make([]float64, s.n)
			for u := range wanted {
				wanted[u] = 1.5 * rng.Float64() * float64(s.penalties[u])
			}
			prices := s.clamp(wanted)
			if rng.IntN(2) == 0 {
				prices = testkit.Must(newSearch(in).choosePrices(t.Context()))
			}
			s.best.cost = min(s.best.cost, (want+1)*s.unit)
			if err := s.enumerate(t.Context(), prices); err != nil || s.best.cost != want*s.unit {
				return fmt.Errorf("prices %v: star cost %d, want %d (%w)", prices, s.best.cost/s.unit, want, err)
			}
			return nil
		})
	}
}

func TestTransportMatchesNaive(t *testing.T) {
	rng := papertest.Rand(2)
	papertest.ForAll(t, 1000, 16, metric(4), func(in *spec.Instance) error {
		var stars []star
		left := in.N()
		for _, centre := range rng.Perm(left)[:min(left, 4)] {
			stars = append(stars, star{centre, rng.IntN(left/2 + 1)})
			left -= stars[len(stars)-1].size
		}
		s := newSearch(in)
		want := min(s.best.cost/s.unit, naiveTransport(in, stars))
		if s.try(context.Background(), stars); s.best.cost != want*s.unit {
			return fmt.Errorf("stars %v cost %d, want %d", stars, s.best.cost/s.unit, want)
		}
		return nil
	})
}

func TestClaim414(t *testing.T) {
	for k := 1; k <= 3; k++ {
		papertest.ForAll(t, 300, 8, metric(k), func(in *spec.Instance) error {
			c := testkit.Must(Solve(t.Context(), in))
			if optimum, _ := testkit.Optimum(in); c.Cost > c.Star.Cost || c.Star.Cost > 2*optimum {
				return fmt.Errorf("cost %d, star cost %d, optimum %d", c.Cost, c.Star.Cost, optimum)
			}
			return nil
		})
	}
}

func TestTightFamiliesApproachTwo(t *testing.T) {
	for _, m := range []int64{10, 1000, 1e15} {
		p := 2*m - 1
		for _, in := range []*spec.Instance{
			papertest.Line(1, []int64{0, m}, []int64{p, p}),
			papertest.Line(2, []int64{0, m, 10 * m}, []int64{p, p, p}),
			papertest.Line(1, []int64{0, 0, m, m}, []int64{p, 0, p, 0}),
			papertest.Line(2, []int64{0, 0, m, m, 10 * m}, []int64{p, 0, p, 0, 10 * m}),
		} {
			optimum, _ := testkit.Optimum(in)
			if c := testkit.Must(Solve(t.Context(), in)); optimum != m || c.Cost != p {
				t.Errorf("n = %d, k = %d: cost %d and optimum %d, want %d and %d", in.N(), in.K(), c.Cost, optimum, p, m)
			}
		}
	}
}

// A far centre's stars cost n times the limit on all weights.
func TestFarPointAtTheLimit(t *testing.T) {
	const n = 12
	coordinates := []int64{0, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, spec.MaxTotal / (2 * n)}
	for k := 1; k <= 3; k++ {
		in := papertest.Line(k, coordinates, spec.Uniform(n, spec.MaxTotal/(2*n)))
		if err := hasStarCost(in, unpruned(in)); err != nil {
			t.Errorf("k = %d: %v", k, err)
		}
	}
}

func TestStoppedSearchClaimsNoStar(t *testing.T) {
	for k := 1; k <= 3; k++ {
		in := testkit.Plane(papertest.Rand(3), []int{70, 70, 12}[k-1], k, 0.5)
		papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) {
			c, err := Solve(ctx, in)
			if (c.Star == nil) != (err != nil) {
				t.Fatalf("star %v with error %v", c.Star, err)
			}
			return c, err
		})
	}
}

func TestNeedsMetric(t *testing.T) {
	_, err := Solve(t.Context(), papertest.NonMetric())
	if triangle, found := errors.AsType[*spec.TriangleError](err); !errors.Is(err, spec.ErrCondition) || !found || triangle.Via != 0 {
		t.Fatalf("got %v", err)
	}
}

func TestRefusesHugeTables(t *testing.T) {
	if _, err := Solve(t.Context(), testkit.Plane(papertest.Rand(1), 5000, 4000, 0)); !errors.Is(err, spec.ErrCondition) {
		t.Fatalf("got %v", err)
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, size := range []struct{ n, k int }{{1000, 1}, {100, 2}, {40, 3}} {
		for _, values := range []int{1, 1000} {
			b.Run(fmt.Sprintf("n=%d,k=%d,values=%d", size.n, size.k, values), func(b *testing.B) {
				papertest.Benchmark(b, size.n, size.k, values, Solve)
			})
		}
	}
}
