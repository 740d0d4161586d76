package fuzz

import (
	"cmp"
	"context"
	"math/big"
)

const (
	// seedLimit suits the generators of C, Java, JavaScript and NumPy.
	seedLimit  = 1 << 31
	maxRuns    = 10_000
	mostScouts = 32
	// A case that looks bad gets extraRunsFactor times its runs, or leastExtraRuns.
	extraRunsFactor = 20
	leastExtraRuns  = 400
)

func (o Options) statistical() bool { return o.ExpectedRatio != 0 || o.Success != 0 }

// nextSeed returns a seed that is independent of all before it, or nil if the
// solver takes none.
func (j *judge) nextSeed() *uint64 {
	if j.Runs == 0 {
		return nil
	}
	return new(j.seeds.Uint64N(seedLimit))
}

// nextChance shares out the false-alarm rate: 1/(t·(t+1)) of it to test t, which
// sums to less than 1 over a campaign of any length.
func (j *judge) nextChance() *big.Rat {
	j.tests++
	share := big.NewRat(1, j.tests)
	share.Mul(share, big.NewRat(1, j.tests+1))
	return share.Mul(share, fractionOf(cmp.Or(j.FalseAlarm, DefaultFalseAlarm)))
}

// scout returns the next case. A test of a mean or a chance takes many runs, so
// it gives one run each to several small cases, and picks the one that looks worst.
func (j *judge) scout(ctx context.Context, cases *schedule) (Case, *Counterexample) {
	worst, highest := cases.next(), lowestScore
	if !j.statistical() || cases.climbing || cases.large {
		return worst, nil
	}
	for count, c := 0, worst; count < min(j.Runs/2, mostScouts) && ctx.Err() == nil; count, c = count+1, cases.another() {
		found, failure := j.follow(ctx, c, plan{runs: 1, seed: j.nextSeed()})
		if failure != nil {
			return c, failure
		}
		if found.ratio > highest {
			worst, highest = c, found.ratio
		}
	}
	return worst, nil
}

// promise is a bound on the mean of a value that each run has.
type promise struct {
	floor int64
	mean  *big.Rat
	value func(cost int64) int64
}

// promiseAt states the solver's promise, were the optimum that given. A higher
// optimum makes it weaker.
func (t *trial) promiseAt(optimum int64) promise {
	if t.Success == 0 {
		mean := new(big.Rat).Mul(fractionOf(t.ExpectedRatio), big.NewRat(optimum-t.Floor(), 1))
		return promise{t.known.bound, mean.Add(mean, big.NewRat(t.Floor(), 1)), func(cost int64) int64 { return cost }}
	}
	return promise{0, new(big.Rat).Sub(big.NewRat(1, 1), fractionOf(t.Success)), func(cost int64) int64 {
		if exceeds(cost-t.Floor(), optimum-t.Floor(), t.ceiling) {
			return 1
		}
		return 0
	}}
}

// sample makes so many runs, and more while they look worse than promised.
func (t *trial) sample(ctx context.Context, runs int) *Counterexample {
	t.known.place(ctx, t.known.cost)
	// The test is fixed before its first run, whatever the runs reveal of the optimum.
	cheapest := t.known.cost
	promised := t.promiseAt(cheapest)
	bet := newWager(promised.floor, promised.mean, t.nextChance())
	var costs []int64
	for most := min(max(extraRunsFactor*t.Runs, leastExtraRuns), 2*maxRuns); len(costs) < runs || bet.suspicious() && len(costs) < most && t.inTime(); {
		a, failure := t.run(ctx, t.nextSeed())
		if failure != nil || ctx.Err() != nil {
			return failure
		}
		if costs = append(costs, a.Cost); bet.add(promised.value(a.Cost)) {
			return t.lost(bet, a, cheapest)
		}
	}
	// To pass, the runs must look right even if the optimum is as low as its bound.
	strict, sum := t.promiseAt(t.known.bound), new(big.Rat)
	for _, cost := range costs {
		sum.Add(sum, big.NewRat(strict.value(cost), int64(len(costs))))
	}
	t.undecided = t.undecided || sum.Cmp(strict.mean) > 0
	return nil
}

func (t *trial) lost(bet *wager, last *answer, cheapest int64) *Counterexample {
	rate := cmp.Or(t.FalseAlarm, DefaultFalseAlarm)
	if t.Success == 0 {
		return broken(t.Case, last, ExpectedRatio, "%d runs cost %s on average, which is above %v times %d%s; the false-alarm rate is at most %v",
			bet.count, bet.average().FloatString(2), t.ExpectedRatio, cheapest, t.fromFloor(), rate)
	}
	return broken(t.Case, last, Success, "%v of %d runs cost more than %v times %d%s, though a run is to succeed with a chance of %.6g; the false-alarm rate is at most %v",
		&bet.sum, bet.count, t.Ratio, cheapest, t.fromFloor(), t.Success, rate)
}
