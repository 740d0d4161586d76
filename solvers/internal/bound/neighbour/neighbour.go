// Package neighbour computes the neighbour bound. Each member of a cluster of
// size l pays half its weights to at least its l−1 nearest neighbours, and a
// share λ/l of a price per cluster, of which k are refunded.
package neighbour

import (
	"context"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sort"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/numeric/scaled"
	"github.com/minsum/minsum/spec"
)

// sortedEntries limits the rows that are sorted to choose λ. The bound is flat
// near the best λ, so a sample of rows loses next to nothing.
const sortedEntries = 2_000_000

// Bound returns a lower bound and its proof, given the cost of any clustering.
// It takes O(n²) time and needs no n×n matrix. If it cannot finish in time, the
// bound is 0 and needs no proof. Of the rules it prices only the cap on outliers, and nothing
// may be negative.
func Bound(ctx context.Context, in *spec.Instance, cost int64, threads int) (int64, []spec.Step) {
	highest, linked := highestOutlierPrice(in), len(in.Rules().Links) > 0
	in, paid, err := withoutLinks(in)
	if err != nil || cost == 0 || in.K() >= in.N() {
		return 0, nil
	}
	n := in.N()
	m := &spec.Multipliers{Shift: 50 - bits.Len64(uint64(cost)), Radii: make([]int64, n)}
	m.ClusterPrice = choosePrice(ctx, in, m.Shift, float64(scaled.Up(cost, m.Shift)), threads)

	shares := make([]int64, n)
	if !chooseRadii(ctx, in, m, shares, threads) {
		return 0, nil
	}
	total := new(big.Int).Mul(big.NewInt(-m.ClusterPrice), big.NewInt(int64(in.K())))
	if most := in.Rules().MaxOutliers; most != nil {
		excesses := make([]excess, n)
		for i, share := range shares {
			excesses[i] = excess{over: float64(share - scaled.Up(in.Penalty(i), m.Shift)), mass: float64(in.Mass(i))}
		}
		m.OutlierPrice = int64(min(outlierPrice(excesses, float64(*most)), highest))
		total.Sub(total, new(big.Int).Mul(big.NewInt(m.OutlierPrice), big.NewInt(*most)))
	}
	for i, share := range shares {
		total.Add(total, big.NewInt(min(share, scaled.Up(in.Penalty(i), m.Shift)+m.OutlierPrice*in.Mass(i))))
	}
	if linked && m.Shift < 0 { // the checker rounds a penalty less what is settled
		total.Sub(total, big.NewInt(int64(n)))
	}
	if bound := scaled.Down(total, m.Shift); bound > 0 {
		return paid + bound, []spec.Step{{Bound: m}}
	}
	return 0, nil
}

// halfWeights returns i's scaled half-weights to the others, at most ceiling.
func halfWeights(in *spec.Instance, i, shift int, ceiling int64, row []int64) []int64 {
	in.Weights().Span(i, 0, row)
	row[i] = row[len(row)-1]
	row = row[:len(row)-1]
	for j, w := range row {
		row[j] = min(scaled.Up(w, shift)>>1, ceiling)
	}
	return row
}

// choosePrice bisects on the slope of the bound, which is concave in λ.
func choosePrice(ctx context.Context, in *spec.Instance, shift int, cost float64, threads int) int64 {
	n := in.N()
	sampled := min(n, max(128, sortedEntries/n))
	// A golden-ratio stride follows no period in the order of the rows.
	object := func(t int) int {
		if sampled == n {
			return t
		}
		return int(math.Mod(float64(t)*math.Phi, 1) * float64(n))
	}
	sums := make([][]float64, sampled)
	rows := parallel.Scratch[int64](threads, n)
	highest := 4 * cost
	parallel.For(threads, sampled, func(worker, t int) {
		if ctx.Err() != nil {
			return
		}
		row := halfWeights(in, object(t), shift, int64(highest), rows[worker])
		slices.Sort(row)
		sums[t] = make([]float64, n)
		for l, half := range row {
			sums[t][l+1] = sums[t][l] + float64(half)
		}
	})
	low, high, excesses := 1.0, highest, make([]excess, sampled)
	for high > low*(1+1e-7) && ctx.Err() == nil {
		price, clusters := math.Sqrt(low*high), 0.0
		for t, sum := range sums {
			size := 1 + sort.Search(n-1, func(l int) bool { return (sum[l+1]-sum[l])*float64((l+1)*(l+2)) >= price })
			over := price/float64(size) + sum[size-1] - float64(scaled.Up(in.Penalty(object(t)), shift))
			excesses[t] = excess{over: over, mass: float64(in.Mass(object(t))), size: size}
		}
		var perMass float64
		if most := in.Rules().MaxOutliers; most != nil {
			perMass = outlierPrice(excesses, float64(*most)*float64(sampled)/float64(n))
		}
		for _, e := range excesses {
			if e.over < perMass*e.mass {
				clusters += 1 / float64(e.size)
			}
		}
		if clusters*float64(n) > float64(in.K())*float64(sampled) {
			low = price
		} else {
			high = price
		}
	}
	return int64(low)
}

// sizeCost is at most the least ⌊price/l⌋ + (l−1)·radius over sizes l up to n.
func sizeCost(price, radius int64, n int) int64 {
	size := 1 + sort.Search(n-1, func(l int) bool { return price/(int64(l+1)*int64(l+2)) < radius })
	return price/int64(size) + int64(size-1)*radius
}
