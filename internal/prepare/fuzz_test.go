package prepare_test

import (
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// The seeds are in testdata/fuzz.

func FuzzDetect(f *testing.F) { fuzzRead(f, "") }
func FuzzPoints(f *testing.F) { fuzzRead(f, "points") }
func FuzzMatrix(f *testing.F) { fuzzRead(f, "matrix") }
func FuzzJSON(f *testing.F)   { fuzzRead(f, "json") }
func FuzzTSPLIB(f *testing.F) { fuzzRead(f, "tsplib") }
func FuzzPHYLIP(f *testing.F) { fuzzRead(f, "phylip") }
func FuzzARFF(f *testing.F)   { fuzzRead(f, "arff") }

// optionsFrom turns on one option for each bit.
func optionsFrom(kind string, bits uint16) options {
	o := options{Format: kind}
	for bit, set := range []func(){
		func() { o.DropMissing = true },
		func() { o.Standardize = true },
		func() { o.Header = "yes" },
		func() { o.Header = "no" },
		func() { o.Decimal = "comma" },
		func() { o.Delimiter = "space" },
		func() { o.Ignore = []string{"1"} },
		func() { o.Columns = []string{"2"} },
		func() { o.PenaltyColumn = "3" },
		func() { o.Penalty = "2.5" },
		func() { o.Precision = new(1) },
		func() { o.Distance = spec.Manhattan },
		func() { o.MetricClosure = true },
		func() { o.Distance = prepare.Gower },
	} {
		if bits>>bit&1 == 1 {
			set()
		}
	}
	return o
}

// fuzzRead requires that a file is refused by name, or else gives an instance
// that a certificate can be checked against, whatever its line ends.
func fuzzRead(f *testing.F, kind string) {
	const longest = 1 << 12 // keeps the cubic metric closure quick
	f.Fuzz(func(t *testing.T, content string, bits uint16) {
		if len(content) > longest {
			t.Skip()
		}
		o := optionsFrom(kind, bits)
		d, err := tryRead(t, content, o)
		if err != nil {
			if o.Penalty == "" || o.PenaltyColumn == "" {
				testkit.FailsWith(t, err, "input: ")
			}
			return
		}
		testkit.Equal(t, "names", len(d.Names), d.Weights.N())
		testkit.Equal(t, "kept rows", len(d.Kept), d.Weights.N())
		if len(d.Kept) < d.Rows {
			testkit.Equal(t, "may drop rows", o.DropMissing, true)
			testkit.Mentions(t, notes(d), "dropped")
		}
		checkResolved(t, content, d)
		if utf8.ValidString(content) && !strings.ContainsAny(content, "\r\x00") {
			windows := read(t, strings.ReplaceAll(content, "\n", "\r\n"), o)
			testkit.Equal(t, "distances with CRLF", distances(windows), distances(d))
		}
	})
}

func FuzzLabels(f *testing.F) {
	d := read(f, "name,x\na,1\nb,NA\nc,3\nd,4\ne,5\n", options{K: 2, DropMissing: true})
	f.Fuzz(func(t *testing.T, content string) {
		labels, err := prepare.ReadLabels(strings.NewReader(content), "labels", d)
		if err != nil {
			testkit.FailsWith(t, err, "labels: ")
			return
		}
		if len(labels) != d.Weights.N() || slices.Min(labels) < spec.Outlier || slices.Max(labels) >= len(labels) {
			t.Errorf("the labels %v do not fit %d objects", labels, d.Weights.N())
		}
	})
}
