package exact

import (
	"math"
	"testing"
)

func expect(t *testing.T, name string, got, want Number) {
	t.Helper()
	if got.Cmp(want) != 0 {
		t.Errorf("%s is %v, want %v", name, got.Rat(), want.Rat())
	}
}

func TestStringMarksWhatItRounds(t *testing.T) {
	for want, x := range map[string]Number{
		"0": {}, "-1.25": Frac(-5, 4), "43/29": Frac(43, 29), "≈0.33344": Frac(1000, 2999), "≈3.3333e09": Frac(int64(1e10), 3),
	} {
		if got := x.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestCeil(t *testing.T) {
	for halves, want := range map[int]int{-4: -2, -3: -1, 0: 0, 3: 2, 4: 2} {
		if got := Frac(halves, 2).Ceil(); got != want {
			t.Errorf("⌈%d/2⌉ is %d, want %d", halves, got, want)
		}
	}
}

func TestEnclosuresAreNarrowAndRight(t *testing.T) {
	for _, x := range []Number{Int(1), Frac(10, 9), Int(2), Frac(7, 3), Int(6), Int(40)} {
		value, _ := x.Rat().Float64()
		for want, got := range map[float64]Interval{math.Exp(value): Exp(x), math.Log(value): Ln(x)} {
			for _, end := range []Number{got.Low, got.High} {
				if near, _ := end.Rat().Float64(); math.Abs(near-want) > 1e-14*max(want, 1) {
					t.Errorf("at %v, an end is %v, want about %v", x, near, want)
				}
			}
		}
		// Floats are too coarse to show that the ends lie on the right sides.
		if Exp(Ln(x).Low).Low.Cmp(x) > 0 || Exp(Ln(x).High).High.Cmp(x) < 0 {
			t.Errorf("exp(ln %v) does not enclose it", x)
		}
	}
}

func TestDistributionsOfADie(t *testing.T) {
	var die Distribution
	for face := 1; face <= 6; face++ {
		die = die.With(Int(face), Int(1))
	}
	expect(t, "the mean", die.Expectation(), Frac(7, 2))
	expect(t, "the mean deviation", die.MeanDistance(Frac(7, 2)), Frac(3, 2))
	expect(t, "the chance of 6 to 8 with two", die.Plus(die).Within(Int(7), Int(1)), Frac(16, 36))

	loaded := die.With(Int(6), Int(3))
	sum, average := loaded.Plus(loaded).Plus(loaded), loaded.Average(3)
	for total := 3; total <= 18; total++ {
		expect(t, "the chance of an average", average.Within(Frac(total, 3), Number{}), sum.Within(Int(total), Number{}))
	}
}

func TestBinomialAgreesWithConvolution(t *testing.T) {
	coin, heads := Distribution{{Int(1), Int(2)}, {Int(0), Int(5)}}, Distribution{{Int(0), Int(1)}}
	for trials := range 8 {
		for successes := -1; successes <= trials+2; successes++ {
			atLeast := heads.Within(Int(successes+trials+1), Int(trials+1))
			expect(t, "the tail", BinomialAtLeast(trials, Frac(2, 7), successes), atLeast)
		}
		heads = heads.Plus(coin)
	}
}
