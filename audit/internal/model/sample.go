package model

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/audit/internal/exact"
)

// SampleSize returns ⌈8 ln(4n)·r^power⌉, where ε = 1/r. BC draws so many with
// power 4, and its analysis counts on so many in C* with power 2.
func SampleSize(n, r, power int) int {
	return exact.Ln(exact.Int(4 * n)).High.Times(exact.Int(8)).Times(exact.Int(r).Pow(power)).Ceil()
}

// Sample draws a metric sample of a set whose degrees are not all 0, and
// returns how often each point of the space was drawn.
func (s *Space) Sample(rng *rand.Rand, set []int, size int) []int {
	ends, total := make([]int64, len(set)), int64(0)
	for position, u := range set {
		total += s.Degree(u)
		ends[position] = total
	}
	draws := make([]int, s.N())
	for range size {
		position, _ := slices.BinarySearch(ends, 1+rng.Int64N(total))
		draws[set[position]]++
	}
	return draws
}

// Once returns the sample that draws each listed point once.
func (s *Space) Once(points []int) []int {
	draws := make([]int, s.N())
	for _, u := range points {
		draws[u] = 1
	}
	return draws
}

// Estimates returns e_v for every v, from those draws that lie in the set,
// taking D of the set to be total. There must be such a draw.
func (s *Space) Estimates(set, draws []int, total exact.Number) []exact.Number {
	size, byDegree := 0, map[int64][]int{}
	for _, u := range set {
		degree := s.Degree(u)
		size, byDegree[degree] = size+draws[u], append(byDegree[degree], u)
	}
	estimates := make([]exact.Number, s.N())
	for degree, points := range byDegree {
		unit := total.Over(exact.Int(degree * int64(size)))
		for v := range estimates {
			var sum int64
			for _, u := range points {
				sum += int64(draws[u]) * s.Weights[v][u]
			}
			estimates[v] = estimates[v].Plus(unit.Times(exact.Int(sum)))
		}
	}
	return estimates
}

// Estimator returns the exact distribution of e_v over metric samples of a set.
func (s *Space) Estimator(v int, set []int, size int) exact.Distribution {
	total := s.Degree(set...)
	var oneDraw exact.Distribution
	for _, u := range set {
		oneDraw = oneDraw.With(exact.Frac(total*s.Weights[v][u], s.Degree(u)), exact.Int(s.Degree(u)))
	}
	return oneDraw.Average(size)
}

// DistinctAtLeast returns the probability that a metric sample of OneOut(n) has
// at least so many distinct points. There the far point has degree n−1, and the
// others degree 1.
func DistinctAtLeast(n, size, distinct int) exact.Number {
	// ways[d] weighs the sequences of near draws that hold d distinct points.
	ways := []*big.Int{big.NewInt(1)}
	others, enough := big.NewInt(int64(n-1)), new(big.Int)
	for near := 0; near <= size; near++ {
		needed, sequences := distinct, new(big.Int)
		if near < size {
			needed-- // the far point is drawn too
		}
		for _, count := range ways[min(max(needed, 0), len(ways)):] {
			sequences.Add(sequences, count)
		}
		sequences.Mul(sequences, new(big.Int).Binomial(int64(size), int64(near)))
		enough.Add(enough.Mul(enough, others), sequences)

		ways = append(ways, new(big.Int))
		for d := len(ways) - 1; d >= 0; d-- {
			ways[d].Mul(ways[d], big.NewInt(int64(d)))
			if d > 0 {
				ways[d].Add(ways[d], new(big.Int).Mul(ways[d-1], big.NewInt(int64(n-d))))
			}
		}
	}
	return exact.FromRat(new(big.Rat).SetInt(enough)).Over(exact.Int(2 * (n - 1)).Pow(size))
}
