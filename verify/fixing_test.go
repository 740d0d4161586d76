package verify

import (
	"cmp"
	"fmt"
	"math/big"
	"testing"

	"github.com/minsum/minsum/spec"
)

func TestFixingMatchesItsTwinAndIsSound(t *testing.T) {
	risen := map[spec.Relation]int{}
	eachTrial(t, 1200, func(tr trial) (err error) {
		for range 4 {
			d := randomDecision(tr.rng, tr.twin.in.N())
			g, h := tr.bound.groupOf[d.I], tr.bound.groupOf[d.J]
			accepts := func(shortfall *big.Int) bool {
				return tr.bound.checkFixed(t.Context(), []spec.Decision{d}, shortfall) == nil
			}
			if g == noGroup || d.Relation >= spec.Together && (h == noGroup || h == g) {
				if accepts(new(big.Int)) {
					return fmt.Errorf("%q is accepted, though already decided", d)
				}
				continue
			}
			rise := tr.twin.rise(d.Relation, g, h)
			if !accepts(rise) || accepts(sum(rise, big.NewInt(1))) {
				return fmt.Errorf("%q is not worth exactly %v", d, rise)
			}
			risen[d.Relation] += rise.Sign()
			err = cmp.Or(err, tr.costsAtLeast(sum(tr.value, rise), d.Opposite()))
		}
		return err
	})
	if min(risen[spec.In], risen[spec.Out], risen[spec.Together], risen[spec.Apart]) < 50 {
		t.Errorf("too few decisions lift the formula: %v", risen)
	}
}
