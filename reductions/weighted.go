package reductions

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"
)

// Term is a weight between the vertices or variables U ≤ V.
type Term struct {
	U, V   int
	Weight int64
}

// Weighted is a graph with weights of either sign, or a quadratic function of
// N variables. No two terms have the same ends.
type Weighted struct {
	N     int
	Terms []Term
}

// WeightedMaxCutSource is maximum cut with positive weights. A witness lists the
// vertices of one side. Like the sources below, it has no sizes and lists no inputs.
func WeightedMaxCutSource(l GraphLimits) Source[Weighted] { return l.cutSource(false) }

// SignedMaxCutSource is maximum cut with weights of either sign.
func SignedMaxCutSource(l GraphLimits) Source[Weighted] { return l.cutSource(true) }

func (l GraphLimits) cutSource(signed bool) Source[Weighted] {
	return Source[Weighted]{
		Maximise: true, Shrink: Weighted.simpler,
		Generate: func(rng *rand.Rand) Weighted { return l.drawWeighted(rng, signed, false) },
		Optimum:  func(g Weighted) (int64, error) { return bestAssignment(g.N, true, g.cut) },
		Value: func(g Weighted, side []int) (int64, error) {
			listed := make([]bool, g.N)
			err := mark(side, listed)
			return g.cut(listed), err
		},
	}
}

// QUBOSource is the least sum of Weight × x[U] × x[V], for x of zeros and ones. A
// term with U = V is linear. A witness is x.
func QUBOSource(l GraphLimits) Source[Weighted] {
	return Source[Weighted]{
		Shrink:   Weighted.simpler,
		Generate: func(rng *rand.Rand) Weighted { return l.drawWeighted(rng, true, true) },
		Optimum:  func(q Weighted) (int64, error) { return bestAssignment(q.N, false, q.quadratic) },
		Value:    func(q Weighted, x []int) (int64, error) { return valueOfBits(x, q.N, q.quadratic) },
	}
}

func (g Weighted) cut(side []bool) (sum int64) {
	for _, t := range g.Terms {
		if side[t.U] != side[t.V] {
			sum += t.Weight
		}
	}
	return sum
}

func (g Weighted) quadratic(x []bool) (sum int64) {
	for _, t := range g.Terms {
		if x[t.U] && x[t.V] {
			sum += t.Weight
		}
	}
	return sum
}

// drawOrder is the larger of two draws, since shrinking leads to the small inputs.
func (l GraphLimits) drawOrder(rng *rand.Rand) int {
	most := min(max(1, l.Random), MaxVertices)
	return 1 + max(rng.IntN(most), rng.IntN(most))
}

func (l GraphLimits) drawWeighted(rng *rand.Rand, signed, linear bool) Weighted {
	g, density, largest := Weighted{N: l.drawOrder(rng)}, rng.Float64(), []int64{1, 3, 10, 1000}[rng.IntN(4)]
	negative := []float64{0.5, 0.5, 0.1, 0.9}[rng.IntN(4)]
	for u := range g.N {
		for v := u; v < g.N; v++ {
			if (u != v || linear) && rng.Float64() < density {
				weight := 1 + rng.Int64N(largest)
				if signed && rng.Float64() < negative {
					weight = -weight
				}
				g.Terms = append(g.Terms, Term{u, v, weight})
			}
		}
	}
	return g
}

// simpler lists the inputs without a vertex, without a term, and with a weight nearer to 0.
func (g Weighted) simpler() iter.Seq[Weighted] {
	var all []Weighted
	for gone := 0; gone < g.N && g.N > 1; gone++ {
		rest := Weighted{N: g.N - 1}
		for _, t := range g.Terms {
			if t.U != gone && t.V != gone {
				rest.Terms = append(rest.Terms, Term{without(gone, t.U), without(gone, t.V), t.Weight})
			}
		}
		all = append(all, rest)
	}
	for at, t := range g.Terms {
		all = append(all, Weighted{g.N, slices.Delete(slices.Clone(g.Terms), at, at+1)})
		for _, lighter := range []int64{t.Weight / 2, t.Weight * 7 / 8} {
			if lighter != 0 {
				all = append(all, Weighted{g.N, slices.Replace(slices.Clone(g.Terms), at, at+1, Term{t.U, t.V, lighter})})
			}
		}
	}
	return slices.Values(all)
}

// without returns the number that v has once another is gone.
func without(gone, v int) int {
	if v > gone {
		return v - 1
	}
	return v
}

func bestAssignment(n int, maximise bool, value func([]bool) int64) (int64, error) {
	if err := checkAuditSize(n, maxAuditVertices); err != nil {
		return 0, err
	}
	x := make([]bool, n)
	best := value(x)
	for bits := range 1 << n {
		for i := range x {
			x[i] = bits>>i&1 != 0
		}
		if next := value(x); next > best == maximise {
			best = next
		}
	}
	return best, nil
}

func valueOfBits(witness []int, n int, value func([]bool) int64) (int64, error) {
	if len(witness) != n || slices.ContainsFunc(witness, func(bit int) bool { return bit != 0 && bit != 1 }) {
		return 0, fmt.Errorf("it is not a 0 or a 1 for each of %d variables", n)
	}
	x := make([]bool, n)
	for i, bit := range witness {
		x[i] = bit == 1
	}
	return value(x), nil
}
