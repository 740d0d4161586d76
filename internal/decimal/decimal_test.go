package decimal

import (
	"errors"
	"math/big"
	"regexp"
	"strings"
	"testing"
)

var grammar = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// FuzzParse compares parsing and rounding with math/big.
func FuzzParse(f *testing.F) {
	for _, text := range strings.Fields(`0 -0 .5 -2.5 5. 1e3 1E-3 +00120.0400 9223372036854775807 9223372036854775808
		2305843009213693951.0000 1.00000000000000000001 99999999999999999999 1e305 1e306 1e-400 1e-401
		. e5 1e 1e+ 1.2.3 0x10 1_000 --1 NaN`) {
		for _, precision := range []int16{0, 2, -1, 19, -19, -300} {
			f.Add(text, precision)
		}
	}
	f.Fuzz(func(t *testing.T, text string, precision int16) {
		x, err := Parse(text)
		if grammar.MatchString(text) == errors.Is(err, ErrSyntax) {
			t.Fatalf("%q gives %v", text, err)
		}
		if err != nil || x.IsZero() {
			return
		}
		precision %= 500
		scaled, _ := new(big.Rat).SetString(text)
		scale := new(big.Rat).SetInt(powerOfTen(int(max(precision, -precision))))
		if precision < 0 {
			scale.Inv(scale)
		}
		scaled.Mul(scaled, scale)
		want, _ := new(big.Int).SetString(scaled.FloatString(0), 10)
		units, exact, fits := x.Units(int(precision))
		switch {
		case exact && scaled.Cmp(big.NewRat(units, 1)) != 0, fits && scaled.IsInt() && !exact:
			t.Errorf("%s at precision %d: %d, exact %t", text, precision, units, exact)
		case x.truncated && want.CmpAbs(powerOfTen(maxDigits-1)) >= 0:
			// The digit that would decide the rounding was cut off.
		case fits != (want.BitLen() < 64), fits && units != want.Int64():
			t.Errorf("%s at precision %d: %d, fits %t, want %s", text, precision, units, fits, want)
		}
	})
}

func TestRange(t *testing.T) {
	for text, want := range map[string]error{
		"9e305": nil, "10e305": ErrRange, "1e-400": nil, "0.1e-400": ErrRange, "0e999999999": nil,
		"1e999999999": ErrRange, "1e-999999999": ErrRange, "1e18446744073709551617": ErrRange,
	} {
		if _, err := Parse(text); !errors.Is(err, want) {
			t.Errorf("%s gives %v, want %v", text, err, want)
		}
	}
}
