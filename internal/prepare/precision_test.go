package prepare_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// cloud returns n points in a square whose side is 10^exponent.
func cloud(n, exponent int) string {
	rng := rand.New(rand.NewPCG(7, 8))
	var content strings.Builder
	for range n {
		fmt.Fprintf(&content, "%.9fe%d,%.9fe%d\n", rng.Float64(), exponent, rng.Float64(), exponent)
	}
	return content.String()
}

func TestDefaultPrecision(t *testing.T) {
	for name, c := range map[string]struct {
		content   string
		options   options
		precision int
		note      string
	}{
		"unit square":      {content: cloud(100, 0), precision: 7},
		"tiny":             {content: cloud(100, -200), precision: 207},
		"vast":             {content: cloud(100, 200), precision: -193},
		"one far point":    {content: cloud(20, 0) + "1e9,0\n", precision: 7},
		"far among many":   {content: cloud(1000, 0) + "1e9,0\n", options: asWritten, precision: 5},
		"far among three":  {content: "0\n1\n1e9\n", precision: 6},
		"tight clusters":   {content: "0\n1\n1e6\n1000001\n2e6\n2000001\n3e6\n3000001\n", precision: 4},
		"fine penalty":     {content: cloud(100, 0), options: options{Penalty: "1e-9"}, precision: 9},
		"too fine":         {content: cloud(100, 0), options: options{Penalty: "54.00000000000000001"}, precision: 7, note: "penalties are rounded"},
		"timestamps":       {content: "1700000000000000001\n1700000000000000002\n", precision: 6, note: "from its median"},
		"whole matrix":     {content: cleanMatrix, options: options{Penalty: "100"}},
		"with a penalty":   {content: cleanMatrix, options: options{Penalty: "1.250"}, precision: 2},
		"decimal matrix":   {content: "0,.5,.125\n.5,0,1\n.125,1,0", precision: 3},
		"matrix of floats": {content: "0,1e-17,500\n1e-17,0,1\n500,1,0", options: options{Precision: new(3)}, precision: 3, note: "rounded to the nearest 0.001"},
		"long matrix":      {content: "0,0.30000000000000004,500\n0.30000000000000004,0,1\n500,1,0", precision: 14, note: "rounded to the nearest 1e-14"},
		"coarse":           {content: cloud(100, 0), options: options{Precision: new(1)}, precision: 1, note: "precision 1 is coarse"},
	} {
		t.Run(name, func(t *testing.T) {
			d := read(t, c.content, c.options)
			testkit.Equal(t, "precision", d.Precision, c.precision)
			testkit.Mentions(t, notes(d), c.note)
			checkResolved(t, c.content, d)
		})
	}
}

func TestThereIsRoomForAPenaltyOfARowSum(t *testing.T) {
	content := cloud(1000, 0) + "1e9,0\n"
	d := read(t, content, asWritten)
	d = d.WithPenalty(2 * d.Weights.Total() / 1000)
	checkResolved(t, content, d)
	testkit.Equal(t, "penalty", testkit.Must(d.Instance()).Penalty(0), d.Penalties[0])
}

func TestOverflowIsRefusedWithAWayOut(t *testing.T) {
	for name, r := range map[string]refusal{
		"far point":    {content: cloud(spec.MaxMatrixObjects, 0) + "1e15,0\n", options: asWritten, message: "farthest objects|to 1e+15|`precision=-1`"},
		"penalty":      {content: cloud(100, 0), options: options{Penalty: "1e18"}, message: "lower the penalty"},
		"whole matrix": {content: `{"weights": [[0, 2305843009213693952], [2305843009213693952, 0]], "penalty": 1}`, message: "`precision=-1`"},
		"past 64 bits": {content: `{"weights": [[0, 18446744073709551617], [18446744073709551617, 0]]}`, message: "too large"},
		"precision":    {content: cloud(100, 0), options: options{Precision: new(18)}, message: "at precision 18"},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := tryRead(t, r.content, r.options)
			testkit.FailsWith(t, err, strings.Split(r.message, "|")...)
			testkit.Equal(t, "is ErrOverflow", errors.Is(err, spec.ErrOverflow), true)
		})
	}
}

func TestStandardize(t *testing.T) {
	standard := options{Standardize: true}
	// The population deviations are 2, 0 and 200.
	d := read(t, "x,c,y\n1,7,100\n5,7,500\n1,7,500\n5,7,100\n", options{Standardize: true, Distance: spec.Manhattan})
	testkit.Equal(t, "distances", distances(d), "4 2 2 2 2 4")
	testkit.Mentions(t, notes(d), `"c" is constant`)
	// 1/√(2/3) is 1.22474487139158904909…
	testkit.Equal(t, "digits", distances(read(t, "1\n2\n3\n", options{Standardize: true, Precision: new(17)})), "1.22474487139158905 2.4494897427831781 1.22474487139158905")
	testkit.Equal(t, "any unit", distances(read(t, cloud(20, -100), standard)), distances(read(t, cloud(20, 100), standard)))
	if far := read(t, cloud(20, 0)+"1e9,1e9\n", standard); far.Weights.At(0, 1) < 1e5 {
		t.Errorf("a far point leaves a distance only %d units", far.Weights.At(0, 1))
	}
}
