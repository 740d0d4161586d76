package maxcut

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

func randomLiterals(rng *rand.Rand, vertices int) (literals []literal) {
	for _, v := range rng.Perm(vertices)[:3+2*rng.IntN(3)] {
		literals = append(literals, newLiteral(int32(v), rng.IntN(2) == 0))
	}
	return literals
}

func sortedCut(literals []literal) cut {
	c := cut{size: uint16(len(literals))}
	for t, l := range slices.Sorted(slices.Values(literals)) {
		c.literals[t] = l ^ slices.Min(literals)&1
	}
	return c
}

func TestACutIsSortedAndCarriedAsDefined(t *testing.T) {
	const vertices = 10
	rng := rand.New(rand.NewPCG(2, 1))
	for range 2000 {
		literals, two, side := randomLiterals(rng, vertices), rng.Perm(vertices)[:2], 1-2*rng.Int32N(2)
		c := newCut(literals)
		if c != sortedCut(literals) {
			t.Fatalf("%v became %v", literals, c)
		}
		places, signs := make([]place, vertices), make([]int32, vertices)
		for v := range places {
			places[v] = pair{kept: int32(slices.Min(two)), merged: int32(slices.Max(two))}.move(int32(v), side)
		}
		for _, l := range literals {
			signs[places[l.vertex()].at] += places[l.vertex()].side * int32(l.sign())
		}
		var left []literal
		for v, sign := range signs {
			if sign != 0 {
				left = append(left, newLiteral(int32(v), sign < 0))
			}
		}
		lasts := len(left) > 1 && slices.Max(signs) < 2 && slices.Min(signs) > -2
		if got, ok := c.carry(places); ok != lasts || ok && got != sortedCut(left) {
			t.Fatalf("%v is carried by %v to %v, %t", c, places, got, ok)
		}
	}
}

func TestACutSetKnowsWhatAMapDoes(t *testing.T) {
	const most = 3000
	rng, twin := rand.New(rand.NewPCG(2, 2)), map[cut]float32{}
	var set cutSet
	set.reset(most)
	for price := range most {
		c := newCut(randomLiterals(rng, 8))
		want, listed := twin[c]
		if known := set.add(&c, float32(price)); (known != nil) != listed || listed && known.price != want {
			t.Fatalf("%v is known as %v", c, known)
		} else if !listed {
			twin[c] = float32(price)
		}
	}
}

func TestGradingKeepsWhatSortingWould(t *testing.T) {
	const found, grade = 200, 1.0 / 768
	rng := rand.New(rand.NewPCG(2, 3))
	for _, most := range []int{0, 1, 77, found, 2 * found} {
		cuts, violations := make([]pricedCut, found), make([]float32, found)
		for c := range cuts {
			violations[c] = rng.Float32() / 3
			cuts[c] = pricedCut{cut: cut{size: uint16(c)}, price: violations[c]}
		}
		kept, sorted := keepMostViolated(cuts, most), slices.Sorted(slices.Values(violations))
		if kept != min(most, found) {
			t.Fatalf("it keeps %d where %d may stay", kept, most)
		}
		for _, c := range cuts[:kept] {
			if violations[c.size] < sorted[found-kept]-grade || c.price != 0 {
				t.Fatalf("it keeps %v, though %d are violated by %g", c, kept, sorted[found-kept])
			}
		}
	}
}

func TestTheFactorMultipliesBack(t *testing.T) {
	const lift, quantum = 20, 1.0 / 64
	rng := rand.New(rand.NewPCG(2, 4))
	for _, count := range []int{1, 2, band, band + 1, 3*band - 5} {
		s, factor := newTriangle[float32](count), newTriangle[float32](count)
		for v, row := range s {
			copy(row, randomVectors(v+1, 1, rng))
		}
		if cholesky(factor, s, -lift, quantum) || !cholesky(factor, s, lift, quantum) {
			t.Fatalf("%d rows: it mistakes which matrix is positive definite", count)
		}
		for v, row := range s {
			row[v] += lift
			for u, want := range row[:v+1] {
				// Only the last entry's rounding shows, which a square doubles.
				got, most := kernel.Dot(factor[u], factor[v]), float64(factor[u][u])*quantum/2+1e-4
				if u == v {
					most *= 2
				}
				if !(math.Abs(float64(got-want)) < most) || math.Mod(float64(factor[v][u]), quantum) != 0 {
					t.Fatalf("%d rows: entry %d, %d is %g, not %g", count, v, u, got, want)
				}
			}
		}
	}
}

func TestNoResultDependsOnWhatTheWorkspaceHeld(t *testing.T) {
	descend := func(seed uint64, rank int, w *workspace) *rounded {
		rng := rand.New(rand.NewPCG(seed, 5))
		nd := Root(graph.New(randomGraph(rng, 30+int(seed), 10).Weights()))
		p := newPrimal(nd.contraction(), &Point{vectors: randomVectors(nd.Vertices(), rank, rng)}, w)
		for range 3 {
			newSeparator(p).separate(p, rng)
			p.descend(t.Context(), stage{stiffness: fullStiffness, centring: fullCentring, updates: 2, steps: 10})
		}
		return p.certify(nd, p.slack(), 50*p.unit, p.unit/100)
	}
	used := new(workspace)
	for seed, rank := range []int{highRank, lowRank, lowRank, highRank} {
		descend(20, lowRank+highRank-rank, used)
		if want, got := descend(uint64(seed), rank, new(workspace)), descend(uint64(seed), rank, used); want == nil || !reflect.DeepEqual(want, got) {
			t.Errorf("seed %d: the multipliers differ", seed)
		}
	}
}
