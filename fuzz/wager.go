package fuzz

import "math/big"

// stakes are the shares of its wealth, in 64ths, that each gambler bets on a run.
var stakes = [...]int64{1, 2, 4, 8, 16, 32, 48, 63}

const stakeParts = 64

// wager tests a promise about the mean of independent values, by betting against
// it. If the promise holds then no gambler gains on average, so by Ville's
// inequality each ever multiplies its wealth by g with a chance of at most 1/g.
// docs/fuzzing.md has the argument in full. All arithmetic is exact.
type wager struct {
	floor int64    // no value is less
	mean  *big.Rat // the promise: the mean is at most this
	goal  *big.Rat

	count  int64
	sum    big.Int
	wealth [len(stakes)]big.Int // each over paid
	paid   big.Int
}

// newWager makes a test that rejects a true promise with at most the given chance.
func newWager(floor int64, mean, chance *big.Rat) *wager {
	w := &wager{floor: floor, mean: mean, goal: new(big.Rat).Quo(big.NewRat(int64(len(stakes)), 1), chance)}
	w.paid.SetInt64(1)
	for i := range w.wealth {
		w.wealth[i].SetInt64(1)
	}
	return w
}

// add takes one more value, and reports whether the promise is rejected.
func (w *wager) add(value int64) bool {
	w.count++
	w.sum.Add(&w.sum, big.NewInt(value))
	room := new(big.Rat).Sub(w.mean, big.NewRat(w.floor, 1))
	if room.Sign() == 0 {
		return value > w.floor // the promise leaves no room at all
	}
	// A gambler's wealth grows by 1 − stake + stake × (value − floor) / room.
	won := new(big.Int).Mul(big.NewInt(value-w.floor), room.Denom())
	w.paid.Mul(&w.paid, new(big.Int).Mul(big.NewInt(stakeParts), room.Num()))
	needed := new(big.Int).Mul(&w.paid, w.goal.Num())
	rejected := false
	for i, stake := range stakes {
		factor := new(big.Int).Mul(big.NewInt(stakeParts-stake), room.Num())
		w.wealth[i].Mul(&w.wealth[i], factor.Add(factor, new(big.Int).Mul(big.NewInt(stake), won)))
		rejected = rejected || factor.Mul(&w.wealth[i], w.goal.Denom()).Cmp(needed) >= 0
	}
	return rejected
}

// average returns the mean of the values so far, of which there must be some.
func (w *wager) average() *big.Rat { return new(big.Rat).SetFrac(&w.sum, big.NewInt(w.count)) }

// suspicious reports whether the values so far are above the promise.
func (w *wager) suspicious() bool { return w.average().Cmp(w.mean) > 0 }
