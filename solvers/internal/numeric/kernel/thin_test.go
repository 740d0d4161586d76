package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDenseProductsMatchTheirDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 7))
	for trial := range 60 {
		rows, columns, stride := 1+rng.IntN(30), 1+rng.IntN(2*len(counting)), Length+rng.IntN(9)
		a := Dense{Values: randomFloats(rng, rows*columns), Rows: rows, Columns: columns, RowStep: columns, ColumnStep: 1}
		if trial%2 == 0 {
			a.RowStep, a.ColumnStep = 1, rows
		}
		v, got := randomFloats(rng, columns*Length), randomFloats(rng, rows*stride)
		want := slices.Clone(got)
		for i := range rows {
			for d := range Length {
				want[i*stride+d] = 0
				for j := range columns {
					want[i*stride+d] += a.Values[i*a.RowStep+j*a.ColumnStep] * v[j*Length+d]
				}
			}
		}
		a.Multiply(v, got, stride)
		expectClose(t, "product", want, got)
	}
}

func TestRowKernelsMatchTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(8, 8))
	for rows := range 20 {
		x, slopes, pivotRow, column := randomFloats(rng, rows*Length), randomFloats(rng, rows*Length), randomFloats(rng, Length), rng.IntN(Length)
		units, projected, eliminated := make([]float32, len(x)), make([]float32, len(x)), make([]float32, len(x))
		inverses, along := make([]float32, rows), make([]float32, rows)
		for i := range rows {
			row := x[i*Length:][:Length]
			inverses[i] = float32(1 / math.Sqrt(float64(dotPortable(row, row))))
			along[i] = inverses[i] * dotPortable(row, slopes[i*Length:])
			for d, entry := range row {
				at := i*Length + d
				units[at], eliminated[at] = entry*inverses[i], entry-row[column]*pivotRow[d]
				projected[at] = -2 * inverses[i] * (slopes[at] - along[i]*units[at])
			}
		}
		got, perRow := randomFloats(rng, len(x)), randomFloats(rng, rows)
		Normalise(got, x, perRow)
		expectClose(t, "units", units, got)
		expectClose(t, "inverses", inverses, perRow)
		Project(slopes, units, -2, inverses, perRow)
		expectClose(t, "projected", projected, slopes)
		expectClose(t, "along", along, perRow)
		Eliminate(x, (*[Length]float32)(pivotRow), column)
		expectClose(t, "eliminated", eliminated, x)
	}
}

// BenchmarkThin times what a step of the descent does on 140 vertices with 2,700 cuts.
func BenchmarkThin(b *testing.B) {
	const count, each = 140, 900
	rng := rand.New(rand.NewPCG(9, 9))
	sums, _ := randomSums(rng, count, slices.Concat(slices.Repeat([]int{5}, each), slices.Repeat([]int{7}, 2*each)))
	v, out, bases, forces := randomUnits(rng, count), make([]float32, count*Length), slices.Repeat([]float32{0.1}, 3*each), make([]float32, 3*each)
	a := Dense{Values: randomFloats(rng, count*count), Rows: count, Columns: count, RowStep: count, ColumnStep: 1}
	exchange, masks := Exchange{Factors: [Places]float32{1, -1, 1, -1, 1, -1, 1}}, make([]int32, Pad(count))
	for _, kernel := range []struct {
		name string
		run  func()
	}{
		{"Push", func() { sums.Push(v, out, bases, 0.01, forces) }},
		{"PushRoughly", func() { sums.PushRoughly(v, out, bases, 0.01, 4, forces) }},
		{"Multiply", func() { a.Multiply(v, out, Length) }},
		{"Normalise", func() { Normalise(out, v, forces[:count]) }},
		{"AddThenDot", func() { AddThenDot(out, 1e-3, v, a.Values) }},
		{"Scan", func() { exchange.Scan(a.Values, out[:len(masks)], masks) }},
	} {
		b.Run(kernel.name, func(b *testing.B) {
			for b.Loop() {
				kernel.run()
			}
		})
	}
}
