package repaired

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solvers/internal/scheme"
)

// Denominator is that of every entry of an [Answer].
const Denominator = 1 << 30

// Program is one guess's linear program. Over x in [0,1] for each near object,
// it minimises
//
//	Σ x(v)·(e(v) − 2p) + Σ max(0, (Wx)(v) − e(v)),
//
// which is at least twice the cost of x, less 2np. Its dual maximises, over u in
// the same box,
//
//	Σ min(0, e(v) − 2p + (Wu)(v)) − Σ u(v)·e(v).
type Program struct {
	Size   int
	Sample []int
	// Near lists the objects within 2p/m of the whole sample. No other can be
	// in the cluster, and leaving them out keeps every weight below 4p/m.
	Near []int

	objects  int
	penalty  int64
	weights  [][]int64 // between near objects
	toSample []int64   // w(v,T), which is below 2p
}

// Answer holds the numerators of x and u, in the order of [Program.Near].
type Answer struct{ Point, Dual []int64 }

// newProgram returns nil if the sample is too wide for the size.
func newProgram(s *scheme.Search, size int, sample []int) *Program {
	penalty := s.In.Penalty(0)
	diameter := 2 * penalty / int64(size)
	isFar := func(v int) bool {
		row := s.Row(v)
		return slices.ContainsFunc(sample, func(u int) bool { return row[u] > diameter })
	}
	if slices.ContainsFunc(sample, isFar) {
		return nil
	}
	p := &Program{
		Size: size, Sample: slices.Clone(sample), Near: slices.DeleteFunc(scheme.Everyone(s.In.N()), isFar),
		objects: s.In.N(), penalty: penalty,
	}
	for _, v := range p.Near {
		row, weights := s.Row(v), make([]int64, len(p.Near))
		for i, u := range p.Near {
			weights[i] = row[u]
		}
		var toSample int64
		for _, u := range sample {
			toSample += row[u]
		}
		p.weights, p.toSample = append(p.weights, weights), append(p.toSample, toSample)
	}
	return p
}

// Accepts reports whether both points are feasible, and prove x within np/(4√t)
// of the least, in units of cost. It uses integers only.
func (p *Program) Accepts(a Answer) bool {
	for _, x := range [][]int64{a.Point, a.Dual} {
		if len(x) != len(p.Near) || slices.Min(x) < 0 || slices.Max(x) > Denominator {
			return false
		}
	}
	t, d := big.NewInt(int64(len(p.Sample))), big.NewInt(Denominator)
	reward := times(big.NewInt(2*p.penalty), t)
	gap := new(big.Int) // the two values' difference, times t·Denominator
	for i := range p.Near {
		estimate := times(big.NewInt(int64(p.Size)), big.NewInt(p.toSample[i]))
		net := new(big.Int).Sub(estimate, reward)
		gap.Add(gap, times(big.NewInt(a.Point[i]), net))
		if excess := times(t, p.pull(i, a.Point)); excess.Sub(excess, times(d, estimate)).Sign() > 0 {
			gap.Add(gap, excess)
		}
		gap.Add(gap, times(big.NewInt(a.Dual[i]), estimate))
		if slope := times(t, p.pull(i, a.Dual)); slope.Add(slope, times(d, net)).Sign() < 0 {
			gap.Sub(gap, slope)
		}
	}
	scale := times(d, big.NewInt(int64(p.objects)*p.penalty))
	return times(big.NewInt(4), times(gap, gap)).Cmp(times(t, times(scale, scale))) <= 0
}

// Round moves each coordinate of the point in turn to its cheaper end, which
// never raises the cost, and returns the objects that end at 1.
func (p *Program) Round(a Answer) (cluster []int) {
	x, penalty := slices.Clone(a.Point), times(big.NewInt(Denominator), big.NewInt(p.penalty))
	for i, v := range p.Near {
		if x[i] = 0; p.pull(i, x).Cmp(penalty) < 0 {
			x[i] = Denominator
			cluster = append(cluster, v)
		}
	}
	return cluster
}

// pull returns (Wx)(v) for the i-th near object. It fits in 128 bits, as the
// weights sum to at most 2⁶¹ and x is feasible.
func (p *Program) pull(i int, x []int64) *big.Int {
	var high, low uint64
	for j, weight := range p.weights[i] {
		termHigh, termLow := bits.Mul64(uint64(weight), uint64(x[j]))
		var carry uint64
		low, carry = bits.Add64(low, termLow, 0)
		high += termHigh + carry
	}
	sum := new(big.Int).SetUint64(high)
	return sum.Add(sum.Lsh(sum, 64), new(big.Int).SetUint64(low))
}

func times(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, b) }
