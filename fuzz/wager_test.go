package fuzz

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestWagerKeepsItsFalseAlarmRateAndHasPower(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	// A value is 10, or 60 with the given chance, so a chance of 0.1 has the mean 15.
	rejections := func(chance float64) (count int) {
		for range 200 {
			w := newWager(10, big.NewRat(15, 1), big.NewRat(1, 5))
			for range 150 {
				if w.add(map[bool]int64{false: 10, true: 60}[rng.Float64() < chance]) {
					count++
					break
				}
			}
		}
		return count
	}
	if honest, dishonest := rejections(0.1), rejections(0.3); honest > 200/5 || dishonest < 190 {
		t.Errorf("of 200, rejected %d at the promise and %d above it", honest, dishonest)
	}
}

func TestWagerIsFairAtThePromise(t *testing.T) {
	// One value in four is 7 and the others are 3, for a mean of 4.
	var expected [len(stakes)]big.Rat
	for _, value := range []int64{7, 3, 3, 3} {
		w := newWager(2, big.NewRat(4, 1), big.NewRat(1, 1000))
		w.add(value)
		for i := range stakes {
			expected[i].Add(&expected[i], new(big.Rat).SetFrac(&w.wealth[i], &w.paid))
		}
	}
	for i := range stakes {
		if expected[i].Cmp(big.NewRat(4, 1)) != 0 {
			t.Errorf("at stake %d the four outcomes sum to %v", stakes[i], &expected[i])
		}
	}
}

func TestChancesSumToLessThanTheRate(t *testing.T) {
	j, sum := &judge{Options: Options{FalseAlarm: 0.01}}, new(big.Rat)
	for range 999 {
		sum.Add(sum, j.nextChance())
	}
	if sum.Cmp(big.NewRat(999, 100_000)) != 0 {
		t.Errorf("999 tests take %v", sum)
	}
}
