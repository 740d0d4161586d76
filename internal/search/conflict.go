package search

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// Conflict returns a part of an infeasible instance's rules that nothing obeys
// either. Given time, none can be left out. The checker confirms each step.
func Conflict(ctx context.Context, in *spec.Instance) spec.Rules {
	rules := in.Rules()
	rules.Radius = 0
	weights, err := spec.Points(slices.Repeat([][]int64{{0}}, in.N()), spec.Manhattan)
	if err != nil {
		return rules
	}
	free, _ := spec.New(weights, in.K(), spec.Uniform(in.N(), 0), 0) // k is valid, and nothing is paid
	try := func(fewer spec.Rules) bool {
		part, cancel := PartOf(ctx, 4)
		defer cancel()
		ruled, err := free.With(fewer)
		if err != nil || ctx.Err() != nil {
			return false
		}
		c, err := solvers.Solve(part, ruled, solvers.Options{Algorithm: solvers.Exact})
		if err != nil || !c.Infeasible || verify.Check(ctx, ruled, c) != nil {
			return false
		}
		rules = fewer
		return true
	}
	for _, drop := range []func(*spec.Rules){
		func(r *spec.Rules) { r.Links = nil }, func(r *spec.Rules) { r.MinSize = 0 },
		func(r *spec.Rules) { r.MaxSize = 0 }, func(r *spec.Rules) { r.MaxOutliers = nil },
	} {
		fewer := rules
		drop(&fewer)
		try(fewer)
	}
	for size := (len(rules.Links) + 1) / 2; size > 0; size = min(size-1, (size+1)/2) {
		for from := 0; from < len(rules.Links) && ctx.Err() == nil; {
			fewer := rules
			if fewer.Links = slices.Delete(slices.Clone(rules.Links), from, min(from+size, len(rules.Links))); !try(fewer) {
				from += size
			}
		}
	}
	return rules
}
