package verify

import (
	"context"
	"math/big"

	"github.com/minsum/minsum/spec"
)

// checkFixed confirms that breaking any one of the decisions lifts the formula
// by at least the shortfall.
func (b *bound) checkFixed(ctx context.Context, fixed []spec.Decision, shortfall *big.Int) error {
	for _, d := range fixed {
		if err := ctx.Err(); err != nil {
			return err
		}
		g, h := b.groupOf[d.I], b.groupOf[d.J]
		isPair := d.Relation == spec.Together || d.Relation == spec.Apart
		if g == noGroup || isPair && (h == noGroup || h == g) {
			return reject("fixing", "%q is already decided", d)
		}
		var rise int64
		switch d.Relation {
		case spec.In:
			rise = b.riseOut(g)
		case spec.Out:
			rise = b.riseIn(g)
		case spec.Together:
			rise = min(b.riseOut(g), b.riseOut(h), b.riseBothIn(g, h, false))
		case spec.Apart:
			rise = b.riseBothIn(g, h, true)
		}
		if big.NewInt(rise).Cmp(shortfall) < 0 {
			return reject("fixing", "%q: the multipliers do not rule out the opposite", d)
		}
	}
	return nil
}

// The formula gives every group its cheaper side, and every pair its cheaper
// state. Each function below returns how much more a forced choice must cost.

// capped keeps an excess small enough for seven of them to be added.
func capped(excess int64) int64 { return min(max(excess, 0), unbounded/2) }

func (b *bound) excessIn(g int) int64  { return capped(b.inCost[g] - b.outCost[g]) }
func (b *bound) excessOut(g int) int64 { return capped(b.outCost[g] - b.inCost[g]) }

// excessPair is paid by g, if it is in a cluster, for its state with h.
func (b *bound) excessPair(g, h int, together bool) int64 {
	if together {
		return capped(b.reduced[g][h])
	}
	return capped(-b.reduced[g][h])
}

// excessLink is paid by g and h when both are in clusters.
func (b *bound) excessLink(g, h int, together bool) int64 {
	return b.excessPair(g, h, together) + b.excessPair(h, g, together)
}

func (b *bound) riseOut(g int) int64 {
	rise := b.excessOut(g)
	for l := range b.members {
		if l != g {
			rise = capped(rise + min(b.excessOut(l), b.excessIn(l)+b.excessPair(l, g, false)))
		}
	}
	return rise
}

func (b *bound) riseIn(g int) int64 {
	rise := b.excessIn(g)
	for l := range b.members {
		if l != g {
			ifIn := b.excessIn(l) + min(b.excessLink(g, l, false), b.excessLink(g, l, true))
			rise = capped(rise + min(ifIn, b.excessOut(l)+b.excessPair(g, l, false)))
		}
	}
	return rise
}

// riseBothIn uses transitivity: a third group is with neither or both of a
// pair that is together, and with at most one of a pair that is not.
func (b *bound) riseBothIn(g, h int, together bool) int64 {
	rise := capped(b.excessIn(g) + b.excessIn(h) + b.excessLink(g, h, together))
	for l := range b.members {
		if l == g || l == h {
			continue
		}
		links := min(
			b.excessLink(g, l, false)+b.excessLink(h, l, false),
			b.excessLink(g, l, true)+b.excessLink(h, l, together),
			b.excessLink(g, l, together)+b.excessLink(h, l, true),
		)
		ifOut := b.excessOut(l) + b.excessPair(g, l, false) + b.excessPair(h, l, false)
		rise = capped(rise + min(b.excessIn(l)+links, ifOut))
	}
	return rise
}
