package bc

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/spec"
)

// followGuide makes only the right guesses. The guide supplies T*, D̂ and the
// counts, and has no other say in which objects are chosen.
func (s *search) followGuide(ctx context.Context, sample []draw) error {
	inside := slices.DeleteFunc(sample, func(u draw) bool { return s.guide[u.object] == spec.Outlier })
	if len(inside) == 0 {
		return nil
	}
	var degrees int64
	sizes := make([]int, len(s.ClassSizes))
	for v, label := range s.guide {
		if label != spec.Outlier {
			degrees += s.degree[v]
			sizes[s.Class[v]]++
		}
	}
	e, scale := s.estimate(inside), math.Pow(1+s.epsilon, s.exponent(degrees))
	sure, unsure := s.split(e, scale)

	// The figure's early return: no more of C−ε than the optimum has members.
	first := s.Empty()
	for class, list := range s.ByClass(sure) {
		if err := first.Add(ctx, list[:min(len(list), sizes[class])]); err != nil {
			return err
		}
	}
	first.Offer()

	start := s.Empty()
	if err := start.Add(ctx, sure); err != nil {
		return err
	}
	return s.partition(start, unsure, e, scale).grow(ctx, s.guideMembers)
}

func (s *search) guideMembers(objects []int) int {
	var count int
	for _, v := range objects {
		if s.guide[v] != spec.Outlier {
			count++
		}
	}
	return count
}
