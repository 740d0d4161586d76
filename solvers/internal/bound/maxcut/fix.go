package maxcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/kernel"
)

// Where the slack S is stiff along z = e(u) − side·e(v), it stays positive definite
// without some multiple of zzᵀ. That multiple then shows in the pair's reduced weight, and
// if it outweighs the gap, the checker lets the pair be fixed. So one factor contracts
// most of a graph whose bound is nearly tight, where branching would take a step for each pair.

const (
	// mostFixed is the most vertices for which the slack is worth inverting.
	mostFixed = 1500
	// parallel is the product from which two vectors may be fixed.
	parallel = 0.9
	// stiffnessTaken is the most of what is left along a pair that it may take.
	stiffnessTaken = 0.5
	// partners is how many pairs are tried for each vertex and side.
	partners = 6
	// verticesPerFix says how many fixes pay for keeping a step's factor in the proof.
	verticesPerFix = 10
)

// tie is two vertices, and the side of one on which the other lies.
type tie struct {
	pair
	side int32
}

func (d *descent) worthFixing() int { return 1 + d.count/verticesPerFix }

// mayFix reports whether enough vectors are nearly parallel. The separator must have measured them.
func (d *descent) mayFix(s *separator) bool {
	rigid := 0
	for v := range int32(d.count) {
		if slices.ContainsFunc(s.row(v)[:v], func(product float32) bool { return product*product > parallel*parallel }) {
			rigid++
		}
	}
	return d.count <= mostFixed && rigid >= 2*d.worthFixing()-1
}

// fix returns multipliers, and ties that they show every clustering below the cutoff to
// have. It returns nil unless those are worth a step. The separator must have measured the vectors.
func (d *descent) fix(s *separator) (*rounded, []tie) {
	if d.best == nil || !d.mayFix(s) {
		return nil, nil
	}
	worthwhile := d.worthFixing()
	// A further lift widens the gap, but stiffens the directions in which the slack has none.
	gap := math.Ldexp(float64(d.best.shortfall(d.tree.Cutoff())), -d.best.shift)
	extra := max(gap/2, leastLift*d.unit*float64(d.count))
	rounding := roundingShare * extra
	margin := float32((gap + 1.1*extra + 1.5*rounding) / d.unit)
	slack, lift := d.slack(), d.best.lift+extra
	flexibility := invertLifted(slack, d.perVertex(lift))
	if flexibility == nil {
		return nil, nil
	}
	ties := chooseTies(flexibility, margin)
	if len(ties) < worthwhile {
		return nil, nil
	}
	for _, t := range ties {
		slack[t.kept][t.kept] -= margin
		slack[t.merged][t.merged] -= margin
		slack[t.merged][t.kept] += margin * float32(t.side)
	}
	r, reduced := d.factorise(d.node, slack, lift+0.1*extra, rounding)
	if r == nil {
		return nil, nil
	}
	ties = slices.DeleteFunc(ties, func(t tie) bool {
		return -2*int64(t.side)*reduced(t.pair) < r.shortfall(d.tree.Cutoff())
	})
	if len(ties) < worthwhile {
		return nil, nil
	}
	return r, ties
}

// invertLifted returns the rows of the inverse of s + lift·I, or nil if that is not positive definite.
func invertLifted(s triangle[float32], lift float32) [][]float32 {
	rows := make([][]float32, len(s))
	for v := range rows {
		rows[v] = make([]float32, kernel.Pad(len(s)))
		for u := range rows {
			rows[v][u] = s[max(u, v)][min(u, v)]
		}
		rows[v][v] += lift
	}
	for v, pivotRow := range rows {
		pivot := pivotRow[v]
		if !(pivot > 0) {
			return nil
		}
		pivotRow[v] = 1
		kernel.Combine(pivotRow, 1/pivot, pivotRow, 0, pivotRow)
		for u, row := range rows {
			if factor := row[v]; u != v && factor != 0 {
				row[v] = 0
				kernel.Combine(row, 1, row, -factor, pivotRow)
			}
		}
	}
	return rows
}

// chooseTies takes the stiffest pairs that can each give up the margin, and spoils the
// inverse. Those on one side come first, and form a forest. Its trees are then parted in twos,
// as a certificate keeps a group for each side that is parted.
func chooseTies(inverse [][]float32, margin float32) (ties []tie) {
	type candidate struct {
		tie
		taken float32
	}
	taken := func(t tie) float32 {
		return margin * (inverse[t.kept][t.kept] + inverse[t.merged][t.merged] - 2*float32(t.side)*inverse[t.merged][t.kept])
	}
	byTaken := func(a, b candidate) int { return cmp.Compare(a.taken, b.taken) }
	trees, parted := make([]int32, len(inverse)), make([]bool, len(inverse))
	for v := range trees {
		trees[v] = int32(v)
	}
	moved := make([]float32, len(inverse[0]))
	for _, side := range [...]int32{1, 1, -1} {
		var candidates, ofVertex []candidate
		for v := range int32(len(inverse)) {
			ofVertex = ofVertex[:0]
			for u := range int32(len(inverse)) {
				c := candidate{tie: tie{pair: pair{kept: min(u, v), merged: max(u, v)}, side: side}}
				if c.taken = taken(c.tie); trees[u] != trees[v] && c.taken < stiffnessTaken && (len(ofVertex) < partners || c.taken < ofVertex[partners-1].taken) {
					at, _ := slices.BinarySearchFunc(ofVertex, c, byTaken)
					ofVertex = slices.Insert(ofVertex[:min(len(ofVertex), partners-1)], at, c)
				}
			}
			candidates = append(candidates, ofVertex...)
		}
		slices.SortStableFunc(candidates, byTaken)
		for _, c := range candidates {
			a, b, share := trees[c.kept], trees[c.merged], taken(c.tie)
			if a == b || parted[a] || parted[b] || !(share < stiffnessTaken) {
				continue
			}
			ties, parted[a], parted[b] = append(ties, c.tie), side < 0, side < 0
			for v, tree := range trees {
				if tree == b {
					trees[v] = a
				}
			}
			// This is Sherman and Morrison's update.
			kernel.Combine(moved, 1, inverse[c.kept], -float32(side), inverse[c.merged])
			for v, row := range inverse {
				kernel.Combine(row, 1, row, moved[v]*margin/(1-share), moved)
			}
		}
	}
	return ties
}
