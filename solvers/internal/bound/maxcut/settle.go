package maxcut

import (
	"context"
	"math"
)

const (
	// settleSteps is what the vectors need to catch up with the prices.
	settleSteps = 13
	// The centring weighs the barrier. More settles faster, and lowers the bound; less is
	// lost in float32. It may take only a share of what a node can spare.
	fullCentring, leastCentring, centringShare = 0.006, 1e-5, 0.55
	// haste is how much faster the stiffness falls for each unit that a node can spare.
	haste = 1.5
	// A cut below leastPrice is not worth its room in the proof.
	leastPrice = 0.004
	// centringFall is the fastest that it falls in a round. A slack that stays well inside
	// its cone for longer needs less lift, and fixes more.
	centringFall = 0.7
	// roundingShare is the part of a loss that goes to rounding. Halving it adds a bit to
	// every entry of the proof.
	roundingShare = 0.3
	// A leaf has no use for its margin, so it gives closingShare of it to rounding.
	closingShare = 0.5
	// priceShare is the part of a lift that rounding the prices may need.
	priceShare = 0.2
	// The vectors' lag behind the prices needs a lift of at least lagLift times the stiffness.
	lagLift = 2
	// An open node is not worth settling if a lift of at most mostOpenLift will do.
	firstOpenLift, mostOpenLift = 0.125, 0.5
	// A first lift is the share of an open node's shortfall that is not worth saving, and
	// at least the error of a factorisation in float32, per vertex.
	firstLift, leastLift = 0.01, 1e-5
)

// leaveOpen certifies a node that can neither close nor fix, if that needs no settling.
func (d *descent) leaveOpen(s *separator) bool {
	if d.shortfall() < d.toll() {
		return false
	}
	if s.measure(d.vectors); d.mayFix(s) {
		return false
	}
	d.coarsen(priceShare * firstOpenLift * d.unit)
	slack := d.slack()
	for lift := firstOpenLift * d.unit; d.best == nil && lift <= mostOpenLift*d.unit; lift *= 2 {
		d.keep(d.certify(d.node, slack, lift, roundingShare*lift))
	}
	return d.best != nil
}

// rest is how a node that stays open settles: in so many rounds, each of which
// multiplies the stiffness by the softening.
type rest struct {
	rounds    int
	softening float64
}

var (
	// fullRest leaves the prices all but frozen. Any faster, and they freeze wrong.
	fullRest = rest{rounds: 12, softening: 0.6}
	// hastyRest suffices for a child that stays open: its own children replace it.
	hastyRest = rest{rounds: 2, softening: 0.3}
)

// settle brings the multipliers to rest, and certifies them. While the prices
// move, the vectors lag behind, and the estimate is far above what can be proved.
func (d *descent) settle(ctx context.Context, open rest) {
	s := stage{stiffness: fullStiffness, centring: fullCentring, updates: 1, steps: settleSteps}
	for round := 0; round < fullRest.rounds && ctx.Err() == nil; round++ {
		if over := (d.toll() - d.shortfall()) / d.unit; over > 0 {
			s.stiffness *= max(hastyRest.softening, fullRest.softening-haste*over)
			s.centring = min(max(centringShare*over/(lowRank/4), leastCentring, centringFall*s.centring), fullCentring)
		} else if s.stiffness *= open.softening; round >= open.rounds {
			break
		}
		if round == 1 {
			d.dropBelow(leastPrice) // later rounds make up for those
		}
		d.descend(ctx, s)
		if d.close() {
			return
		}
	}
	d.secure(ctx)
}

// lag returns a lift below which a factorisation is not worth trying.
func (d *descent) lag() float64 {
	if len(d.cuts) == 0 {
		return 0
	}
	return lagLift * float64(d.stiffness) * d.unit
}

// close tries to reach the goal, by spending all that the estimate has to spare.
func (d *descent) close() bool {
	if over := -d.shortfall(); over > d.lag() {
		d.coarsen(priceShare * over)
		d.keep(d.certify(d.node, d.slack(), (1-closingShare)*over, closingShare*over))
	}
	return d.closed()
}

// secure certifies about the most that the multipliers prove. Once the context
// has ended, it settles for less, in fewer attempts.
func (d *descent) secure(ctx context.Context) {
	if d.close() {
		return
	}
	lift, slack := max(firstLift*d.shortfall(), leastLift*d.unit*float64(d.count), d.lag()), d.slack()
	// No eigenvalue needs a lift beyond this, unless the floats have failed.
	for most := d.unit * math.Pow(float64(d.count), 3); lift < most; lift *= 2 {
		if r := d.certify(d.node, slack, lift, roundingShare*lift); r != nil {
			d.keep(r)
			return
		}
		if ctx.Err() != nil {
			lift *= 2
		}
	}
}

func (d *descent) keep(r *rounded) {
	if r != nil && (d.best == nil || r.bound > d.best.bound) {
		d.best = r
	}
}
