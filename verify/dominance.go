package verify

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// checkDominated confirms, for each decision in turn, that a clustering which
// breaks it can be mended by moving that one object, at no extra cost and
// without breaking an earlier decision or a rule.
func checkDominated(ctx context.Context, in *spec.Instance, path, dominated []spec.Decision) error {
	s, row, k := newStatus(in.N(), path), make([]int64, in.N()), int64(in.K())
	for _, d := range dominated {
		if err := ctx.Err(); err != nil {
			return err
		}
		i := int(d.I)
		if s.in[i] || s.out[i] {
			return reject("dominance", "%q: object %d is already decided", d, i)
		}
		if rules := in.Rules(); rules.Limits() {
			// A move changes sizes, so only what no clustering breaks is left.
			if d.Relation != spec.In || rules.MaxOutliers == nil || in.Mass(i) <= *rules.MaxOutliers {
				return reject("dominance", "%q: moving object %d may break a limit on sizes", d, i)
			}
			s.in[i] = true
			continue
		}
		var least, most int64 // that i pays in its cluster, and in all clusters together
		in.Weights().Span(i, 0, row)
		for j, w := range row {
			switch {
			case s.in[j] && k == 1:
				least, most = least+w, most+w
			case s.in[j]:
				least, most = least+min(w, 0), most+w
			case !s.out[j]: // j may be an outlier, and then attracts nothing
				least, most = least+min(w, 0), most+max(w, 0)
			}
		}
		switch {
		case d.Relation == spec.Out && in.Penalty(i) <= least:
			s.out[i] = true
		// The cheapest of k clusters asks at most the average, rounded down.
		case d.Relation == spec.In && !s.hasApart[i] && floorDivide(most, k) <= in.Penalty(i):
			s.in[i] = true
		default:
			return reject("dominance", "%q: the opposite may be cheaper", d)
		}
	}
	return nil
}
