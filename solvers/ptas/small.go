package ptas

import (
	"context"
	"math"

	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

// offerSmallCases offers every cluster with at most limit members or at most
// limit outliers, which is what lets the analysis assume (1).
func offerSmallCases(ctx context.Context, s *scheme.Search, limit int) error {
	n, c := s.In.N(), s.Empty()
	if err := offerNearby(ctx, c, 0, limit); err != nil {
		return err
	}
	if err := c.Add(ctx, scheme.Everyone(n)); err != nil {
		return err
	}
	c.Offer()
	return offerNearby(ctx, c, 0, min(limit, n-1-limit))
}

// offerNearby offers every cluster that differs from c in 1 to changes objects,
// all numbered from first on.
func offerNearby(ctx context.Context, c *scheme.Cluster, first, changes int) error {
	n := len(c.Distance)
	for v := first; v < n && changes > 0; v++ {
		c.OfferToggled(v)
		if changes == 1 || v == n-1 {
			continue
		}
		c.Toggle(v)
		if err := offerNearby(ctx, c, v+1, changes-1); err != nil {
			return err
		}
		c.Toggle(v)
	}
	return ctx.Err()
}

// smallWork bounds the work of offerSmallCases. It toggles an object, and back,
// for each set that it goes on to extend.
func smallWork(n, limit int) scheme.Work {
	var sets, ofSize scheme.Work
	for size := 1; size < limit; size++ {
		ofSize += scheme.Work(math.Log10(float64(n-size+1) / float64(size)))
		sets = sets.Plus(ofSize)
	}
	sets = min(sets.Times(scheme.Steps(2)), scheme.Work(float64(n)*math.Log10(2)))
	return sets.Times(scheme.Steps(3 * float64(n)))
}

// offerGuideIfSmall stands for offerSmallCases, which would come upon the guide
// if it has few enough members or outliers.
func offerGuideIfSmall(ctx context.Context, s *scheme.Search, guide []int, limit int) error {
	var members []int
	for v, label := range guide {
		if label != spec.Outlier {
			members = append(members, v)
		}
	}
	if min(len(members), len(guide)-len(members)) > limit {
		return nil
	}
	c := s.Empty()
	err := c.Add(ctx, members)
	c.Offer()
	return err
}
