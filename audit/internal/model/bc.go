package model

import (
	"slices"

	"github.com/minsum/minsum/audit/internal/exact"
)

// BC is a run of algorithm BC, with ε = 1/R, in which every exhaustive search
// guesses right, as in the paper's analysis. Ties go to the lower point.
type BC struct {
	*Space
	R       int
	Optimal []int // C*

	Estimate []exact.Number // ê
	Sampled  []int          // T*
	Sure     []int          // C₋ε
	Doubtful []int          // C±ε

	Parts  [][]int              // V₁ to V_r
	Pieces [][]int              // C₀ to C_r
	Score  map[int]exact.Number // c̄
}

// RoundDown returns the greatest power of 1 + 1/r that is at most total ≥ 1.
func RoundDown(total int64, r int) exact.Number {
	power, factor := exact.Int(1), exact.Frac(r+1, r)
	for power.Times(factor).Cmp(exact.Int(total)) <= 0 {
		power = power.Times(factor)
	}
	return power
}

// StartBC sorts the points by their estimates, taking D_C* to be total. Some
// draw must lie in the optimal cluster.
func StartBC(s *Space, optimal []int, r int, draws []int, total exact.Number) *BC {
	return SortPoints(s, optimal, r, draws, s.Estimates(optimal, draws, total))
}

// SortPoints is StartBC for estimates that are given.
func SortPoints(s *Space, optimal []int, r int, draws []int, estimates []exact.Number) *BC {
	run := &BC{Space: s, R: r, Optimal: optimal, Estimate: estimates}
	low, high := exact.Frac(s.P()*int64(r-1), int64(r)), exact.Frac(s.P()*int64(r+1), int64(r))
	for v, estimate := range run.Estimate {
		if estimate.Cmp(low) <= 0 {
			run.Sure = append(run.Sure, v)
		} else if estimate.Cmp(high) <= 0 {
			run.Doubtful = append(run.Doubtful, v)
		}
		if draws[v] > 0 && slices.Contains(optimal, v) {
			run.Sampled = append(run.Sampled, v)
		}
	}
	return run
}

// Candidates returns C₊ε.
func (run *BC) Candidates() []int { return Union(run.Sure, run.Doubtful) }

// WronglySure returns P*∩C₋ε.
func (run *BC) WronglySure() []int { return Without(run.Sure, run.Optimal) }

// WronglyDropped returns C*∖C₊ε.
func (run *BC) WronglyDropped() []int { return Without(run.Optimal, run.Candidates()) }

// JudgesWell reports whether C₋ε ⊆ C* ⊆ C₊ε, as the analysis assumes.
func (run *BC) JudgesWell() bool { return len(run.WronglySure())+len(run.WronglyDropped()) == 0 }

// Finish takes a partition of C±ε and returns the cluster. As printed, C₀
// includes T*; otherwise it is C₋ε alone. Pieces is nil after the early return.
func (run *BC) Finish(parts [][]int, asPrinted bool) []int {
	if len(run.Sure) >= len(run.Optimal) {
		return least(run.Sure, len(run.Optimal), func(v int) exact.Number { return run.Estimate[v] })
	}
	run.Parts, run.Pieces, run.Score = parts, [][]int{run.Sure}, map[int]exact.Number{}
	if asPrinted {
		run.Pieces[0] = Union(run.Sure, run.Sampled)
	}
	for done, part := range parts {
		placed := slices.Concat(run.Pieces...)
		for _, v := range part {
			toCome := run.Estimate[v].Minus(exact.Int(run.From(v, run.Sure))).Times(exact.Frac(run.R-done, run.R))
			run.Score[v] = exact.Int(run.From(v, placed)).Plus(toCome)
		}
		size := len(Common(part, run.Optimal))
		run.Pieces = append(run.Pieces, least(part, size, func(v int) exact.Number { return run.Score[v] }))
	}
	return Union(run.Pieces...)
}

func least(set []int, count int, key func(v int) exact.Number) []int {
	sorted := Union(set)
	slices.SortStableFunc(sorted, func(u, v int) int { return key(u).Cmp(key(v)) })
	return sorted[:count]
}

// Reported returns the value that BC gives for its cluster.
func (run *BC) Reported(cluster []int) int64 {
	return run.Inside(cluster) + int64(run.N()-len(run.Optimal))*run.P()
}

// OptimalAfter returns the points of C* in the parts after the first j.
func (run *BC) OptimalAfter(j int) []int { return Common(Union(run.Parts[j:]...), run.Optimal) }

// Hybrid returns I_j.
func (run *BC) Hybrid(j int) []int { return Union(Union(run.Pieces[:j+1]...), run.OptimalAfter(j)) }

// Exchanged returns X_j and Y_j.
func (run *BC) Exchanged(j int) (missed, mistaken []int) {
	wanted := Common(run.Parts[j-1], run.Optimal)
	return Without(wanted, run.Pieces[j]), Without(run.Pieces[j], wanted)
}
