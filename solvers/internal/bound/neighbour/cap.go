package neighbour

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/spec"
)

// excess is how much more an object pays in a cluster of that size than out.
type excess struct {
	over, mass float64
	size       int
}

// outlierPrice returns about the least price for a unit of mass at which no more than the
// room would rather be out. It sorts the excesses.
func outlierPrice(excesses []excess, room float64) float64 {
	perMass := func(e excess) float64 { return e.over / max(e.mass, 1) }
	slices.SortFunc(excesses, func(a, b excess) int { return cmp.Compare(perMass(b), perMass(a)) })
	for _, e := range excesses {
		if room -= e.mass; room < 0 {
			return max(perMass(e), 0) * (1 + 1e-9)
		}
	}
	return 0
}

// highestOutlierPrice is within a certificate's limit.
func highestOutlierPrice(in *spec.Instance) float64 {
	total := 1 + in.Rules().MinSize + in.Rules().MaxSize
	for i := range in.N() {
		total += in.Mass(i)
	}
	return float64(spec.MaxRowTotal / 2 / total)
}
