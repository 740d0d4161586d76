package model

import (
	"math/rand/v2"
	"slices"
)

// Span returns from, from+1, …, to−1.
func Span(from, to int) []int {
	set := make([]int, to-from)
	for i := range set {
		set[i] = from + i
	}
	return set
}

// Without returns A∖B.
func Without(a, b []int) []int {
	return slices.DeleteFunc(slices.Clone(a), func(v int) bool { return slices.Contains(b, v) })
}

// Common returns A∩B.
func Common(a, b []int) []int { return Without(a, Without(a, b)) }

// Union returns the points of all the sets, in order.
func Union(sets ...[]int) []int {
	union := slices.Concat(sets...)
	slices.Sort(union)
	return slices.Compact(union)
}

// Subsets returns every subset of n points.
func Subsets(n int) [][]int {
	subsets := [][]int{nil}
	for v := range n {
		for _, set := range subsets {
			subsets = append(subsets, append(slices.Clone(set), v))
		}
	}
	return subsets
}

// Deal shuffles a set into parts whose sizes differ by at most 1.
func Deal(rng *rand.Rand, set []int, count int) [][]int {
	parts := make([][]int, count)
	for turn, position := range rng.Perm(len(set)) {
		parts[turn%count] = append(parts[turn%count], set[position])
	}
	return parts
}

// EachPartition visits every way to deal count·size points into numbered parts
// of that size, given as the part of each point.
func EachPartition(count, size int, visit func(partOf []int)) {
	filled := make([]int, count)
	var deal func(partOf []int)
	deal = func(partOf []int) {
		if len(partOf) == count*size {
			visit(partOf)
		}
		for part := range filled {
			if filled[part] < size {
				filled[part]++
				deal(append(partOf, part))
				filled[part]--
			}
		}
	}
	deal(nil)
}
