package testkit

import (
	"math/rand/v2"

	"github.com/minsum/minsum/spec"
)

// Ruled returns an instance with a random mix of signs and rules, which nothing
// may obey. Each kind is in about one instance of three.
func Ruled(rng *rand.Rand, n, k int) *spec.Instance {
	sometimes := func() bool { return rng.IntN(3) == 0 }
	in := Random(rng, n, k)
	if sometimes() || in.Weights().Total() > 1<<40 {
		scale := []int64{1, 5, 1000}[rng.IntN(3)]
		draw := func() int64 { return rng.Int64N(2*scale+1) - scale }
		penalties, lift := make([]int64, n), rng.Int64N(3)*scale
		for i := range penalties {
			penalties[i] = draw() + lift
		}
		in = Must(spec.New(Must(spec.Tabulate(n, func(int, int) int64 { return draw() })), k, penalties, 0))
	}
	var r spec.Rules
	total := int64(n)
	if sometimes() {
		for total = 0; len(r.Masses) < n; total += r.Masses[len(r.Masses)-1] {
			r.Masses = append(r.Masses, []int64{1, 1, 2, 3, 5, 0}[rng.IntN(6)])
		}
	}
	if n > 1 && sometimes() {
		r.Radius = max(0, in.Weight(0, 1))
	}
	if sometimes() {
		r.MinSize = 1 + rng.Int64N(total/int64(k)+1)
	}
	if sometimes() {
		r.MaxSize = max(1, r.MinSize) + rng.Int64N(total/int64(k)+1)
	}
	if sometimes() {
		r.MaxOutliers = new(rng.Int64N(total/3 + 1))
	}
	for links := n > 1 && sometimes(); links; links = rng.IntN(3) > 0 {
		link, pair := spec.Decision{Relation: spec.Relation(rng.IntN(4))}, rng.Perm(n)
		if link.I = int32(pair[0]); link.Relation >= spec.Together {
			link.J = int32(pair[1])
		}
		r.Links = append(r.Links, link)
	}
	if ruled, err := in.With(r); err == nil {
		return ruled
	}
	return Ruled(rng, n, k) // the sums overflowed
}
