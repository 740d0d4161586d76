package reductions

import (
	"iter"
	"math/rand/v2"
	"slices"
)

// CNF is a list of clauses over N variables. As in DIMACS files, the literal v
// says that variable v, counted from 1, is true, and −v that it is false.
type CNF struct {
	N       int
	Clauses [][]int
}

// MaxSATSource is the most clauses that one assignment satisfies. Each has from 1
// to width distinct variables. A witness is a 0 or a 1 for each variable.
func MaxSATSource(l GraphLimits, width int) Source[CNF] {
	return Source[CNF]{
		Maximise: true, Shrink: CNF.simpler,
		Generate: func(rng *rand.Rand) CNF {
			f := CNF{N: l.drawOrder(rng)}
			for range 1 + rng.IntN(2*f.N) {
				clause := rng.Perm(f.N)[:1+rng.IntN(max(1, min(width, f.N)))]
				for at, v := range clause {
					clause[at] = (v + 1) * (1 - 2*rng.IntN(2))
				}
				f.Clauses = append(f.Clauses, clause)
			}
			return f
		},
		Optimum: func(f CNF) (int64, error) { return bestAssignment(f.N, true, f.satisfied) },
		Value:   func(f CNF, x []int) (int64, error) { return valueOfBits(x, f.N, f.satisfied) },
	}
}

// SATSource is [MaxSATSource] with one size, which is the number of clauses.
func SATSource(l GraphLimits, width int) Source[CNF] {
	s := MaxSATSource(l, width)
	s.Sizes = func(f CNF) []int64 { return []int64{int64(len(f.Clauses))} }
	return s
}

func (f CNF) satisfied(x []bool) (count int64) {
	for _, clause := range f.Clauses {
		if slices.ContainsFunc(clause, func(literal int) bool { return x[max(literal, -literal)-1] == (literal > 0) }) {
			count++
		}
	}
	return count
}

// simpler lists the formulas without a clause, a literal or an unused variable.
func (f CNF) simpler() iter.Seq[CNF] {
	var all []CNF
	for at, clause := range f.Clauses {
		if len(f.Clauses) > 1 {
			all = append(all, CNF{f.N, slices.Delete(slices.Clone(f.Clauses), at, at+1)})
		}
		for gone := 0; gone < len(clause) && len(clause) > 1; gone++ {
			all = append(all, CNF{f.N, slices.Replace(slices.Clone(f.Clauses), at, at+1, slices.Delete(slices.Clone(clause), gone, gone+1))})
		}
	}
	literals := slices.Concat(f.Clauses...)
	for gone := 1; gone <= f.N; gone++ {
		if slices.Contains(literals, gone) || slices.Contains(literals, -gone) {
			continue
		}
		rest := CNF{N: f.N - 1}
		for _, clause := range f.Clauses {
			clause = slices.Clone(clause)
			for at, literal := range clause {
				clause[at] = -without(gone, -without(gone, literal))
			}
			rest.Clauses = append(rest.Clauses, clause)
		}
		all = append(all, rest)
	}
	return slices.Values(all)
}
