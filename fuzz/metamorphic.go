package fuzz

import (
	"context"
	"slices"

	"github.com/minsum/minsum/spec"
)

// relation ties the cost of a case to that of its variants.
type relation struct {
	claim    string
	variants []edit
	// expect returns the cost nearest to after that keeps the promise.
	expect func(before, after int64) int64
}

const scalingFactor = 3

var relations = map[Property]relation{
	Relabelling: {
		"reordering the objects changes the cost",
		[]edit{reverse, rotate},
		func(before, _ int64) int64 { return before },
	},
	Scaling: {
		"tripling every value does not triple the cost",
		[]edit{triple},
		func(before, _ int64) int64 { return scalingFactor * before },
	},
	MonotoneInK: {
		"one more cluster raises the cost",
		[]edit{func(t *draft) { t.k++ }},
		func(before, after int64) int64 { return min(before, after) },
	},
	MonotoneInPenalty: {
		"higher penalties lower the cost",
		[]edit{func(t *draft) { changeEach(t.penalties, func(p int64) int64 { return p + 1 + magnitude(p)/4 }) }},
		func(before, after int64) int64 { return max(before, after) },
	},
}

func reverse(t *draft) {
	objects := everyObject(len(t.rows))
	slices.Reverse(objects)
	t.keep(objects)
}

func rotate(t *draft) {
	if n := len(t.rows); n > 0 {
		t.keep(append(everyObject(n)[1:], 0))
	}
}

func triple(t *draft) {
	// Euclidean distances are rounded, so they do not scale with the points.
	if weights, err := t.weights(); err == nil && t.distance == spec.Euclidean && len(t.rows[0]) > 1 {
		t.rows, t.distance = table(weights.N(), weights.At), ""
	}
	t.changeAll(func(value int64) int64 { return scalingFactor * value })
}

// compare checks one metamorphic property, on the variants that lie in the domain.
func (j *judge) compare(ctx context.Context, c Case, answer *answer, property Property) *Counterexample {
	r := relations[property]
	if property == MonotoneInK && c.Rules().MinSize != 0 {
		return nil // the new cluster would have to be filled
	}
	for _, vary := range r.variants {
		variant, ok := j.Domain.edited(c, vary)
		if !ok {
			continue
		}
		other, failure := j.answer(ctx, variant, answer.seed)
		if failure != nil {
			return failure
		}
		if want := r.expect(answer.Cost, other.Cost); other.Cost != want {
			return broken(c, answer, property, "%s: on %v the answer is %v (-promised +got):\n%s",
				r.claim, variant, other.Labels, costDiff(want, other.Cost))
		}
	}
	return nil
}
