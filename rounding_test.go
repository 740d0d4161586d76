package minsum_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/spec"
)

// wideTable has groups of points whose sizes and places differ by many powers of
// ten. It returns the file, and the distances from exact differences.
func wideTable(rng *rand.Rand, distance spec.Distance) (string, [][]float64) {
	var file strings.Builder
	var points [][2]*big.Rat
	for range 1 + rng.IntN(3) {
		centre, scale := [2]int64{rng.Int64N(10), rng.Int64N(2)}, rng.IntN(14)
		for range 1 + rng.IntN(3) {
			var point [2]*big.Rat
			for d, separator := range []string{",", "\n"} {
				cell := fmt.Sprintf("%d%0*d.%04d", centre[d], scale, 0, rng.IntN(10_000)*rng.IntN(2))
				point[d], _ = new(big.Rat).SetString(cell)
				file.WriteString(strings.TrimLeft(cell, "0") + "0" + separator)
			}
			points = append(points, point)
		}
	}
	weights := make([][]float64, len(points))
	for i, a := range points {
		for _, b := range points {
			x, _ := new(big.Rat).Sub(a[0], b[0]).Float64()
			y, _ := new(big.Rat).Sub(a[1], b[1]).Float64()
			weights[i] = append(weights[i], map[spec.Distance]float64{
				spec.Euclidean: math.Hypot(x, y), spec.Manhattan: math.Abs(x) + math.Abs(y), spec.SquaredEuclidean: x*x + y*y,
			}[distance])
		}
	}
	return "x,y\n" + file.String(), weights
}

// cheapest completes the labels in every way.
func cheapest(weights [][]float64, k int, penalty float64, labels []int) (cost float64) {
	if len(labels) < len(weights) {
		cost = math.Inf(1)
		for label := minsum.Outlier; label < min(k, len(labels)+1); label++ {
			cost = min(cost, cheapest(weights, k, penalty, append(labels, label)))
		}
		return cost
	}
	for i, label := range labels {
		for j, other := range labels[:i] {
			if label == other && label != minsum.Outlier {
				cost += weights[i][j]
			}
		}
		if label == minsum.Outlier {
			cost += penalty
		}
	}
	return cost
}

func TestResultsHoldInTheUsersOwnNumbers(t *testing.T) {
	rng, refused := rand.New(rand.NewPCG(4, 5)), 0
	const cases = 400
	for range cases {
		distance := []spec.Distance{spec.Euclidean, spec.Manhattan, spec.SquaredEuclidean}[rng.IntN(3)]
		content, weights := wideTable(rng, distance)
		k, penalty := 1+rng.IntN(3), float64(1+rng.IntN(9))*math.Pow10(rng.IntN(9)-4)
		o := options{K: k, Penalty: fmt.Sprint(penalty), Distance: distance, Columns: []string{"x", "y"}}
		p, err := minsum.Read(t.Context(), text(content), o)
		var r *minsum.Result
		if err == nil {
			r, err = minsum.Solve(t.Context(), p, minsum.SolveOptions{Algorithm: minsum.Exact})
		}
		if err != nil {
			t.Logf("%+v\n%s%v", o, content, err)
			refused++
			continue
		}
		cost, optimum := cheapest(weights, k, penalty, r.Labels()), cheapest(weights, k, penalty, nil)
		if math.Abs(r.Cost().Float64()-cost) > 1e-4*cost || math.Abs(r.LowerBound().Float64()-optimum) > 1e-4*optimum {
			t.Fatalf("got %s and %s, but the labels cost %g and the optimum is %g\n%+v\n%s", r.Cost(), r.LowerBound(), cost, optimum, o, content)
		}
		if _, err := minsum.Verify(t.Context(), text(content), text(written(r.WriteCertificate)), minsum.VerifyOptions{ReadOptions: o}); err != nil {
			t.Fatalf("%v\n%+v\n%s", err, o, content)
		}
	}
	if refused > cases/100 {
		t.Errorf("%d of %d tables were refused", refused, cases)
	}
}
