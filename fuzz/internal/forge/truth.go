package forge

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/minsum/minsum/spec"
)

// Truth returns nil if every claim of a certificate holds, straight from the
// definitions in package spec. It does not read the proof.
func Truth(in *spec.Instance, c *spec.Certificate) error {
	if c.Instance != in.Hash() {
		return errors.New("it is for another instance")
	}
	all := clusterings(in)
	if (c.Dual != nil || c.Star != nil || c.PrimalDual || len(c.Relaxation) > 0) && (c.Infeasible || !in.Plain()) {
		return errors.New("it makes the paper's claims of another problem")
	}
	if c.Infeasible && len(all) > 0 {
		return fmt.Errorf("the labels %v obey the rules", all[0].labels)
	} else if c.Infeasible {
		return nil
	}
	if len(c.Labels) != in.N() || slices.ContainsFunc(c.Labels, func(l int) bool { return l < spec.Outlier || l >= in.K() }) {
		return errors.New("the labels are no clustering")
	}
	if !allowed(in, c.Labels) {
		return errors.New("the labels break a rule")
	}
	if cost := costOf(in, c.Labels); cost != c.Cost {
		return fmt.Errorf("the cost is %d, not %d", cost, c.Cost)
	}
	optimum := all[0].cost
	if c.LowerBound > optimum {
		return fmt.Errorf("the lower bound %d is above the optimum %d", c.LowerBound, optimum)
	}
	if (c.PrimalDual || len(c.Relaxation) > 0) && (c.Dual == nil || c.Cost > 2*optimum) {
		return errors.New("it claims a 2-approximation, without a dual or without being one")
	}
	if c.Star != nil && !starCostHolds(in, c) {
		return errors.New("the star cost is wrong")
	}
	if c.Dual != nil {
		return dualTruth(in, c)
	}
	return nil
}

func costOf(in *spec.Instance, labels []int) (cost int64) {
	stated, radius := in.Stated(), in.Rules().Radius
	for i, label := range labels {
		if label == spec.Outlier {
			cost += in.Mass(i) * stated.Penalty(i)
			continue
		}
		for j := range i {
			if labels[j] == label {
				cost += in.Mass(i) * in.Mass(j) * (stated.Weight(i, j) - radius)
			}
		}
	}
	return cost
}

// starCost returns nil if some cluster has no proper centre.
func starCost(in *spec.Instance, labels, centres []int) *big.Int {
	total := new(big.Int)
	for i, label := range labels {
		if label == spec.Outlier {
			total.Add(total, big.NewInt(in.Penalty(i)))
			continue
		}
		if label >= len(centres) || centres[label] < 0 || centres[label] >= in.N() {
			return nil
		}
		for _, other := range labels {
			if other == label {
				total.Add(total, big.NewInt(in.Weight(centres[label], i)))
			}
		}
	}
	return total
}

func starCostHolds(in *spec.Instance, c *spec.Certificate) bool {
	total := starCost(in, c.Labels, c.Star.Centres)
	return total != nil && total.Cmp(big.NewInt(c.Star.Cost)) == 0
}

// halvesOf returns 2·z(i,j), for i < j.
func halvesOf(in *spec.Instance, dual *spec.Dual, i, j int) int64 {
	for _, pair := range dual.Pairs {
		if pair.I == i && pair.J == j {
			return pair.Halves
		}
	}
	if position := int64(i*in.N() + j); len(dual.FullUntil) > 0 && position < dual.FullUntil[i] && position < dual.FullUntil[j] {
		return 2 * in.Weight(i, j)
	}
	return 0
}

func pairsOf(n int) (pairs [][2]int) {
	for i := range n {
		for j := i + 1; j < n; j++ {
			pairs = append(pairs, [2]int{i, j})
		}
	}
	return pairs
}

func wellFormed(in *spec.Instance, dual *spec.Dual) bool {
	pairs := pairsOf(in.N())
	for _, listed := range dual.Pairs {
		place := slices.Index(pairs, [2]int{listed.I, listed.J})
		if place < 0 {
			return false
		}
		pairs = pairs[place+1:]
	}
	return in.K() == 1 && (len(dual.FullUntil) == 0 || len(dual.FullUntil) == in.N())
}

func dualTruth(in *spec.Instance, c *spec.Certificate) error {
	if !wellFormed(in, c.Dual) {
		return errors.New("the dual is not well formed")
	}
	var value int64
	load := make([]int64, in.N())
	for _, pair := range pairsOf(in.N()) {
		i, j := pair[0], pair[1]
		z := halvesOf(in, c.Dual, i, j)
		if z < 0 || z > 2*in.Weight(i, j) {
			return fmt.Errorf("z(%d,%d) is not feasible", i, j)
		}
		if c.PrimalDual && z < 2*in.Weight(i, j) && c.Labels[i] != spec.Outlier && c.Labels[j] != spec.Outlier {
			return fmt.Errorf("z(%d,%d) is not maximal", i, j)
		}
		value, load[i], load[j] = value+z, load[i]+z, load[j]+z
	}
	for i, label := range c.Labels {
		if load[i] > 2*in.Penalty(i) {
			return fmt.Errorf("the dual is not feasible at object %d", i)
		}
		if c.PrimalDual && (load[i] == 2*in.Penalty(i)) != (label == spec.Outlier) {
			return fmt.Errorf("object %d is not labelled as PD would", i)
		}
	}
	if len(c.Relaxation) > 0 {
		return relaxationTruth(in, c, value)
	}
	return nil
}

func relaxationTruth(in *spec.Instance, c *spec.Certificate, dualValue int64) error {
	if slices.ContainsFunc(c.Relaxation, func(y int) bool { return y < 0 || y > 2 }) ||
		!slices.Equal(rounding(c.Relaxation), c.Labels) {
		return errors.New("the labels are not the rounding of a half-integral point")
	}
	if value := relaxedCost(in, c.Relaxation); value != dualValue || value != relaxedCost(in, bestRelaxation(in)) {
		return errors.New("the relaxation is not optimal, or not equal to the dual")
	}
	return nil
}

func rounding(halves []int) []int {
	labels := make([]int, len(halves))
	for i, y := range halves {
		if y > 0 {
			labels[i] = spec.Outlier
		}
	}
	return labels
}

// relaxedCost returns twice the objective of the LP.
func relaxedCost(in *spec.Instance, halves []int) (cost int64) {
	for i, y := range halves {
		cost += int64(y) * in.Penalty(i)
		for j, other := range halves[:i] {
			cost += int64(max(0, 2-y-other)) * in.Weight(i, j)
		}
	}
	return cost
}

// bestRelaxation tries every half-integral point.
func bestRelaxation(in *spec.Instance) (best []int) {
	halves, least := make([]int, in.N()), int64(math.MaxInt64)
	for {
		if cost := relaxedCost(in, halves); cost < least {
			best, least = slices.Clone(halves), cost
		}
		carry := slices.IndexFunc(halves, func(y int) bool { return y < 2 })
		if carry < 0 {
			return best
		}
		clear(halves[:carry])
		halves[carry]++
	}
}
