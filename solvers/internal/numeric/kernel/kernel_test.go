package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas32"
)

func randomFloats(rng *rand.Rand, count int) []float32 {
	values := make([]float32, count)
	for i := range values {
		values[i] = float32(rng.NormFloat64()) / 3
	}
	return values
}

func randomPanel(rng *rand.Rand, rank, stride int) *Panel {
	return &Panel{
		Rank: rank, Stride: stride, Smoothing: 0.5, Offset: 0.1,
		Half: randomFloats(rng, Rows*stride), Slopes: make([]float32, Rows*stride), Left: randomFloats(rng, Rows*rank),
		Packed: randomFloats(rng, stride*rank), Sizes: randomFloats(rng, stride),
	}
}

func expectClose(t *testing.T, what string, want, got []float32) {
	t.Helper()
	for i := range max(len(want), len(got)) {
		if off := math.Abs(float64(want[i] - got[i])); !(off <= 1e-4*max(1, math.Abs(float64(want[i])))) {
			t.Fatalf("%s: entry %d is %g, not %g", what, i, got[i], want[i])
		}
	}
}

func TestMatrixKernelsMatchTheirPortableTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		rank, stride := Width*(1+rng.IntN(4)), Width*(1+rng.IntN(6))
		fast := randomPanel(rng, rank, stride)
		twin := *fast
		twin.Slopes = slices.Clone(fast.Slopes)
		var tiles []int32
		for _, tile := range rng.Perm(stride / Width)[:rng.IntN(stride/Width+1)] {
			tiles = append(tiles, int32(tile))
		}

		wantLeast, gotLeast := make([]float32, len(tiles)), make([]float32, len(tiles))
		wantSums, gotSums := rowPassPortable(&twin, tiles, wantLeast), fast.RowPass(tiles, gotLeast)
		expectClose(t, "sums", wantSums[:], gotSums[:])
		expectClose(t, "least", wantLeast, gotLeast)
		expectClose(t, "slopes", twin.Slopes, fast.Slopes)

		rowShare, columnShare, right := randomFloats(rng, Rows), randomFloats(rng, stride), randomFloats(rng, stride*rank)
		want, got := randomFloats(rng, Rows*rank), randomFloats(rng, Rows*rank)
		gatherPortable(&twin, tiles, rowShare, columnShare, right, want)
		fast.Gather(tiles, rowShare, columnShare, right, got)
		expectClose(t, "product", want, got)
		expectClose(t, "scaled slopes", twin.Slopes, fast.Slopes)
	}
}

func TestPortableMatrixKernelsMatchTheirDefinitions(t *testing.T) {
	const rank, stride = 2 * Width, 3 * Width
	rng := rand.New(rand.NewPCG(6, 6))
	p, tiles := randomPanel(rng, rank, stride), []int32{2, 0}
	rowShare, columnShare, right := randomFloats(rng, Rows), randomFloats(rng, stride), randomFloats(rng, stride*rank)
	var sums [Rows]float32
	least, slopes, product := []float32{9, 9}, make([]float32, Rows*stride), make([]float32, Rows*rank)
	for i := range Rows {
		for t, tile := range tiles {
			for j := int(tile) * Width; j < int(tile+1)*Width; j++ {
				a := p.Half[i*stride+j] - p.Offset
				for d := range rank {
					a -= p.Left[i*rank+d] * p.Packed[(int(tile)*rank+d)*Width+j%Width]
				}
				x := min(max(-a/p.Smoothing, 0), 1)
				sums[i] += p.Sizes[j] * x * (a + p.Smoothing*x/2)
				least[t], slopes[i*stride+j] = min(least[t], a), x*(rowShare[i]+columnShare[j])
				for d := range rank {
					product[i*rank+d] += slopes[i*stride+j] * right[j*rank+d]
				}
			}
		}
	}
	gotLeast, gotProduct := make([]float32, len(tiles)), randomFloats(rng, Rows*rank)
	gotSums := rowPassPortable(p, tiles, gotLeast)
	gatherPortable(p, tiles, rowShare, columnShare, right, gotProduct)
	expectClose(t, "sums", sums[:], gotSums[:])
	expectClose(t, "least", least, gotLeast)
	expectClose(t, "slopes", slopes, p.Slopes)
	expectClose(t, "product", product, gotProduct)
}

func TestVectorKernelsMatchTheirPortableTwins(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for length := 0; length < 20*Width; length += Width {
		x, z, got := randomFloats(rng, length), randomFloats(rng, length), randomFloats(rng, length)
		want := slices.Clone(got)
		expectClose(t, "dot", []float32{dotPortable(x, z)}, []float32{Dot(x, z)})
		expectClose(t, "add then dot", []float32{addThenDotPortable(want, 0.3, x, z)}, []float32{AddThenDot(got, 0.3, x, z)})
		combinePortable(want, 2, want, -3, x)
		Combine(got, 2, got, -3, x)
		clear(x[:length/4])
		zeroBlockedPortable(want, x, z)
		ZeroBlocked(got, x, z)
		expectClose(t, "vector", want, got)

		a, b := make([]int32, length+Width), make([]int32, length+Width)
		for i := range a {
			a[i], b[i] = rng.Int32N(1000)-3000, rng.Int32N(1000)
		}
		if want, got := maxSumPortable(a, b), MaxSum(a, b); want != got {
			t.Fatalf("max sum is %d, want %d", got, want)
		}
		var product int64
		for i := range a {
			a[i], b[i] = int32(rng.Uint32()), rng.Int32N(1<<22)-1<<21
			product += int64(a[i]) * int64(b[i])
		}
		if twin, got := exactDotPortable(a, b), ExactDot(a, b); twin != product || got != product {
			t.Fatalf("the exact products are %d and %d, want %d", twin, got, product)
		}
	}
}

// BenchmarkProducts forms 1024×1024×48 products on one core.
func BenchmarkProducts(b *testing.B) {
	const size, rank = 1024, 48
	rng := rand.New(rand.NewPCG(3, 3))
	p, tiles, least := randomPanel(rng, rank, size), make([]int32, size/Width), make([]float32, size/Width)
	for tile := range tiles {
		tiles[tile] = int32(tile)
	}
	halves, out := slices.Repeat([]float32{0.5}, size), make([]float32, Rows*rank)
	byPanel := func(pass func()) func() {
		return func() {
			for range size / Rows {
				pass()
			}
		}
	}
	matrix := func(rows, columns int) blas32.General {
		return blas32.General{Rows: rows, Cols: columns, Stride: columns, Data: randomFloats(rng, rows*columns)}
	}
	tall, wide, square, result := matrix(size, rank), matrix(rank, size), matrix(size, size), matrix(size, rank)
	for _, product := range []struct {
		name string
		run  func()
	}{
		{"RowPass", byPanel(func() { p.RowPass(tiles, least) })},
		{"RowPass/portable", byPanel(func() { rowPassPortable(p, tiles, least) })},
		{"RowPass/gonum", func() { blas32.Gemm(blas.NoTrans, blas.NoTrans, 1, tall, wide, 0, square) }},
		{"Gather", byPanel(func() { p.Gather(tiles, halves, halves, p.Packed, out) })},
		{"Gather/portable", byPanel(func() { gatherPortable(p, tiles, halves[:Rows], halves, p.Packed, out) })},
		{"Gather/gonum", func() { blas32.Gemm(blas.NoTrans, blas.NoTrans, 1, square, tall, 0, result) }},
	} {
		b.Run(product.name, func(b *testing.B) {
			fastest := time.Hour // other work on the machine only ever adds time
			for b.Loop() {
				began := time.Now()
				product.run()
				fastest = min(fastest, time.Since(began))
			}
			b.ReportMetric(2*size*size*rank/fastest.Seconds()/1e9, "GFLOP/s")
		})
	}
}
