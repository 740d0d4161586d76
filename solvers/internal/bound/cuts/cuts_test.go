package cuts

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/minsum/minsum/spec"
)

func TestViolationMatchesTheCutOnATrueClustering(t *testing.T) {
	b := NewBoard(slices.Repeat([]float32{1}, 12), 3, 1)
	rng := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		labels := make([]int, b.Count)
		for g := range labels {
			labels[g] = rng.IntN(4) - 1
			b.Shares[g] = float32(min(labels[g]+1, 1))
		}
		for g := range labels {
			for h := range labels {
				if b.Slopes[g*b.Stride+h] = 0; labels[g] == labels[h] {
					b.Slopes[g*b.Stride+h] = b.Shares[g]
				}
			}
		}
		s := Shape{Plus: 1 + rng.IntN(4), Minus: rng.IntN(3), Offset: rng.IntN(4) - 2}
		var groups []int32
		sums := slices.Repeat([]int{s.Offset}, 3)
		for position, g := range rng.Perm(b.Count)[:s.Size()] {
			if groups = append(groups, int32(g)); labels[g] != spec.Outlier {
				sums[labels[g]] += int(s.sign(position))
			}
		}
		want := 0
		for _, sum := range sums {
			want -= sum * (sum - 1)
		}
		if got := b.violation(s, groups); got != float32(want) {
			t.Fatalf("%+v on %v with labels %v: got %v, want %d", s, groups, labels, got, want)
		}
	}
}

// The third group's number shares an integer with its value, at any size.
func TestTheViolatedTriangleIsFoundOnABoardOfAnySize(t *testing.T) {
	for _, count := range []int{3, 16, 17, 2100} {
		b, apex := NewBoard(slices.Repeat([]float32{1}, count), count, 2), count-1
		for g := range count {
			b.Shares[g] = 1
		}
		for g := range 2 {
			b.Slopes[g*b.Stride+apex], b.Slopes[apex*b.Stride+g] = 1, 1
		}
		sets := b.Separate(nil, rand.New(rand.NewPCG(1, 1)))
		if len(sets) != 1 || sets[0].Shape != triangle || !slices.Equal(sets[0].Groups, []int32{1, 0, int32(apex)}) {
			t.Errorf("%d groups: got %v", count, sets)
		}
	}
}

func TestAStarIsFoundWhereNoTriangleIsViolated(t *testing.T) {
	const count = 6
	b := NewBoard(slices.Repeat([]float32{1}, count), count, 1)
	b.Stars = true
	copy(b.Shares, b.Sizes)
	for g := 1; g < count; g++ {
		b.Slopes[g], b.Slopes[g*b.Stride] = 0.5, 0.5
	}
	sets := b.Separate(nil, rand.New(rand.NewPCG(1, 1)))
	if len(sets) != 1 || sets[0].Shape != (Shape{Plus: count - 1, Minus: 1}) || len(sets[0].Prices) != 1 || sets[0].Groups[count-1] != 0 {
		t.Errorf("got %v", sets)
	}
}

func TestRowByRowMatchesCutByCut(t *testing.T) {
	const count = 21
	rng := rand.New(rand.NewPCG(3, 3))
	random := func(length int) []float32 {
		values := make([]float32, length)
		for i := range values {
			values[i] = float32(1 + rng.IntN(4))
		}
		return values
	}
	b := NewBoard(random(count), 3, 1)
	copy(b.Shares, random(count))
	for g := range count {
		for h, together := range random(g + 1) {
			b.Slopes[g*b.Stride+h], b.Slopes[h*b.Stride+g] = together, together
		}
	}
	var sets []Set
	for _, s := range []Shape{pair, triangle, clique(4, -1), {Plus: 4, Minus: 3, Offset: 2}} {
		set := Set{Shape: s, Prices: make([]float32, 30)}
		for range set.Prices {
			for _, g := range rng.Perm(count)[:s.Size()] {
				set.Groups = append(set.Groups, int32(g))
			}
		}
		sets = append(sets, set)
	}
	variables, scales := random(128), random(120)
	priced, costs, slopes := slices.Clone(b.Slopes), make([]float32, b.Stride), make([]float32, 128)
	var constant float32
	for at, set := range sets {
		for c := range set.Prices {
			index := 30*at + c
			price := variables[index] * scales[index]
			slopes[index] = scales[index] * b.violation(set.Shape, set.At(c))
			constant -= price * float32(b.k*set.Offset*(set.Offset-1))
			for u, g := range set.At(c) {
				costs[g] -= price * set.alone(u)
				for v, h := range set.At(c) {
					if u != v {
						priced[int(g)*b.Stride+int(h)] -= price * set.sign(u) * set.sign(v) / b.Sizes[g] / b.Sizes[h]
					}
				}
			}
		}
	}
	b.Use(sets)
	gradient, gotConstant := random(128), float32(b.Apply(b.Slopes, variables, scales))
	b.Gradient(scales, gradient)
	got, want := slices.Concat(b.Priced, b.Costs, gradient, []float32{gotConstant}), slices.Concat(priced, costs, slopes, []float32{constant})
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-5, 1e-5)); diff != "" {
		t.Error(diff)
	}
}
