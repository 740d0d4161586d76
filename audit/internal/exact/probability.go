package exact

import "math/big"

// BinomialAtLeast returns the probability of at least so many successes in
// independent trials, each of a probability below 1.
func BinomialAtLeast(trials int, probability Number, successes int) Number {
	hit, all := probability.Rat().Num(), probability.Rat().Denom()
	miss, count := new(big.Int).Sub(all, hit), big.NewInt(int64(trials))
	ways, fewer := new(big.Int).Exp(miss, count, nil), new(big.Int)
	for k := range min(successes, trials+1) {
		fewer.Add(fewer, ways)
		ways.Mul(ways, new(big.Int).Mul(hit, big.NewInt(int64(trials-k))))
		ways.Quo(ways, new(big.Int).Mul(miss, big.NewInt(int64(k+1))))
	}
	total := new(big.Int).Exp(all, count, nil)
	return ratio(fewer.Sub(total, fewer), total)
}

// Ways returns n choose k.
func Ways(n, k int) Number { return ratio(new(big.Int).Binomial(int64(n), int64(k)), big.NewInt(1)) }

// Outcome is a value of a random variable, with its relative weight.
type Outcome struct{ Value, Weight Number }

// Distribution lists the outcomes of a random variable.
type Distribution []Outcome

// With adds weight to a value.
func (d Distribution) With(value, weight Number) Distribution {
	for i, outcome := range d {
		if outcome.Value.Cmp(value) == 0 {
			d[i].Weight = outcome.Weight.Plus(weight)
			return d
		}
	}
	return append(d, Outcome{value, weight})
}

// Mean returns the expectation of f.
func (d Distribution) Mean(f func(Number) Number) Number {
	var sum, total Number
	for _, outcome := range d {
		sum, total = sum.Plus(f(outcome.Value).Times(outcome.Weight)), total.Plus(outcome.Weight)
	}
	return sum.Over(total)
}

// Expectation returns the mean value.
func (d Distribution) Expectation() Number { return d.Mean(func(x Number) Number { return x }) }

// MeanDistance returns the expectation of the distance from centre.
func (d Distribution) MeanDistance(centre Number) Number {
	return d.Mean(func(x Number) Number { return x.Minus(centre).Abs() })
}

// Within returns the probability of lying within radius of centre.
func (d Distribution) Within(centre, radius Number) Number {
	return d.Mean(func(x Number) Number {
		if x.Minus(centre).Abs().Cmp(radius) <= 0 {
			return Int(1)
		}
		return Number{}
	})
}

// Plus returns the distribution of the sum of two independent variables.
func (d Distribution) Plus(other Distribution) (sum Distribution) {
	for _, first := range d {
		for _, second := range other {
			sum = sum.With(first.Value.Plus(second.Value), first.Weight.Times(second.Weight))
		}
	}
	return sum
}

// Average returns the distribution of the average of independent draws. It has
// an outcome for each way to share the draws among the outcomes of d.
func (d Distribution) Average(draws int) (average Distribution) {
	var share func(rest Distribution, left int, sum, weight Number)
	share = func(rest Distribution, left int, sum, weight Number) {
		if len(rest) == 1 {
			sum = sum.Plus(rest[0].Value.Times(Int(left)))
			average = append(average, Outcome{sum.Over(Int(draws)), weight.Times(rest[0].Weight.Pow(left))})
			return
		}
		for taken := 0; taken <= left; taken++ {
			share(rest[1:], left-taken, sum, weight)
			sum, weight = sum.Plus(rest[0].Value), weight.Times(rest[0].Weight).Times(Frac(left-taken, taken+1))
		}
	}
	share(d, draws, Number{}, Int(1))
	return average
}
