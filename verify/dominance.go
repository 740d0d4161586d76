package verify

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// checkDominated confirms, for each decision in turn, that a clustering which
// breaks it can be mended by moving that one object, at no extra cost and
// without breaking an earlier decision.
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
		var toCertain, toPossible int64
		in.Weights().Span(i, 0, row)
		for j, w := range row {
			if s.in[j] && k == 1 {
				toCertain += w
			}
			if !s.out[j] {
				toPossible += w
			}
		}
		switch {
		case d.Relation == spec.Out && in.Penalty(i) <= toCertain:
			s.out[i] = true
		// The cheapest of k clusters asks at most the average, rounded down.
		case d.Relation == spec.In && !s.hasApart[i] && toPossible/k <= in.Penalty(i):
			s.in[i] = true
		default:
			return reject("dominance", "%q: the opposite may be cheaper", d)
		}
	}
	return nil
}
