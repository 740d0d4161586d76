package decimal

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestDifferenceAgreesWithFractions(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		digits, exponent := rng.Uint64N(powers[1+rng.IntN(maxDigits)]), rng.IntN(500)-250
		near := (digits + rng.Uint64N(powers[rng.IntN(maxDigits)])) % powers[maxDigits]
		var numbers [2]Number
		var exact [2]*big.Rat
		for i, size := range []uint64{digits, near} {
			text := fmt.Sprintf("%s%de%d", []string{"", "", "", "-"}[rng.IntN(4)], size, exponent)
			numbers[i], _ = Parse(text)
			exact[i], _ = new(big.Rat).SetString(text)
		}
		want, _ := new(big.Rat).Sub(exact[0], exact[1]).Float64()
		if got := Difference(numbers[0], numbers[1]); math.Abs(got-want) > 1e-14*math.Abs(want) {
			t.Fatalf("%s − %s: got %g, want %g", exact[0], exact[1], got, want)
		}
		if got, want := numbers[0].Big(200), new(big.Float).SetPrec(200).SetRat(exact[0]); got.Cmp(want) != 0 {
			t.Fatalf("got %g, want %g", got, want)
		}
	}
}
