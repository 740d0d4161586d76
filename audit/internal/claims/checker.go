package claims

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// agreesWithChecker ties the formula that is proved to the one that is run. The
// weights are even and λ is a multiple of every size, so nothing is rounded.
func agreesWithChecker(t *evidence.Tally) {
	for range t.Rounds(300) {
		f, values := newFormula(3+t.Rng.IntN(2), 1+t.Rng.IntN(2)), symbolic.Values{}
		s := randomData(t.Rng, f.n, values)
		multipliers := randomMultipliers(t.Rng, f, values)
		t.OnClusters(s, f.k)
		in, err := s.Instance(f.k)
		if !t.OK(err) {
			return
		}
		bound := int64(f.value().Evaluate(values).Ceil())
		if bound < 1 || bound >= s.Cost(nil) {
			continue
		}
		for claimed := bound; claimed <= bound+1; claimed++ {
			err := verify.Check(t.Context, in, &spec.Certificate{
				Instance: in.Hash(), Labels: slices.Repeat([]int{spec.Outlier}, f.n), Cost: s.Cost(nil),
				LowerBound: claimed, Proof: []spec.Step{{Bound: multipliers}},
			})
			if _, rejected := errors.AsType[*verify.Rejection](err); !rejected && !t.OK(err) {
				return
			} else if rejected == (claimed == bound) {
				t.Fail(fmt.Sprintf("the formula gives %d, but for %d the checker says: %v", bound, claimed, err))
			}
		}
		t.Pass(1)
	}
}

func randomData(rng *rand.Rand, n int, values symbolic.Values) *model.Space {
	var weights, penalties []int64
	for i, j := range symbolic.Pairs(n) {
		weights = append(weights, 2*rng.Int64N(200))
		values.Set(symbolic.Weight(i, j), exact.Int(weights[len(weights)-1]))
	}
	for i := range n {
		penalties = append(penalties, 50+rng.Int64N(200))
		values.Set(symbolic.Penalty(i), exact.Int(penalties[i]))
	}
	return model.Listed(n, weights, 0).WithPenalties(penalties...)
}

func randomMultipliers(rng *rand.Rand, f formula, values symbolic.Values) *spec.Multipliers {
	const rank, everySize = 2, 12
	m := &spec.Multipliers{ClusterPrice: everySize * rng.Int64N(20)}
	values.Set(clusterPrice, exact.Int(m.ClusterPrice))
	for i := range f.n {
		m.Radii = append(m.Radii, rng.Int64N(120))
		values.Set(radius(i), exact.Int(m.Radii[i]))
	}
	entries := make([]int32, (f.n+1)*rank)
	for position := range entries {
		entries[position] = rng.Int32N(5) - 2
	}
	m.Origin, m.Vectors = entries[:rank], entries[rank:]
	for i := origin; i < f.n; i++ {
		for j := i; j < f.n; j++ {
			a, b := entries[(i-origin)*rank:], entries[(j-origin)*rank:]
			values.Set(product(i, j), exact.Int(int(a[0]*b[0]+a[1]*b[1])))
		}
	}
	for _, c := range f.cuts {
		cuts := spec.Cuts{Plus: len(c.plus), Minus: len(c.minus), Offset: c.offset, Prices: []int64{rng.Int64N(4)}}
		for _, i := range slices.Concat(c.plus, c.minus) {
			cuts.Groups = append(cuts.Groups, int32(i))
		}
		values.Set(c.price, exact.Int(cuts.Prices[0]))
		m.Cuts = append(m.Cuts, cuts)
	}
	return m
}
