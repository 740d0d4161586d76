package prepare_test

import (
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

type options = prepare.Options

// asWritten asks for the numbers as they are.
var asWritten = options{Distance: spec.Euclidean}

func tryRead(tb testing.TB, content string, o options) (*prepare.Dataset, error) {
	return prepare.Read(tb.Context(), strings.NewReader(content), "input", o)
}

func read(tb testing.TB, content string, o options) *prepare.Dataset {
	tb.Helper()
	d, err := tryRead(tb, content, o)
	if err != nil {
		tb.Fatalf("%v\nin %.400q", err, content)
	}
	return d
}

func shared(tb testing.TB, name string) string { return testkit.Load(testkit.Shared(tb, name)) }

// distances lists the pairs (1,2), (1,3) … (2,3) … in the user's units.
func distances(d *prepare.Dataset) string {
	var values []string
	for i := range d.Weights.N() {
		for j := i + 1; j < d.Weights.N(); j++ {
			values = append(values, spec.Decimal(d.Weights.At(i, j), d.Precision))
		}
	}
	return strings.Join(values, " ")
}

func penalties(d *prepare.Dataset) string {
	var values []string
	for _, p := range d.Penalties {
		values = append(values, spec.Decimal(p, d.Precision))
	}
	return strings.Join(values, " ")
}

func notes(d *prepare.Dataset) string { return strings.Join(d.Notes, "\n") }

// checkResolved reads the file again with the resolved options, as the check
// of a certificate does.
func checkResolved(tb testing.TB, content string, d *prepare.Dataset) {
	tb.Helper()
	if d.Penalties == nil {
		d = d.WithPenalty(0)
	}
	again := read(tb, content, d.Options)
	testkit.Equal(tb, "rows on reading again", again.Kept, d.Kept)
	testkit.Equal(tb, "hash on reading again", testkit.Must(again.Instance()).Hash(), testkit.Must(d.Instance()).Hash())
}

// reading is a file and what it must be read as. Empty fields are not checked.
type reading struct {
	content   string
	options   options
	distances string
	names     string // joined by |
	columns   string // joined by |
	penalties string
	note      string
}

func checkReadings(t *testing.T, readings map[string]reading) {
	for name, r := range readings {
		t.Run(name, func(t *testing.T) {
			d := read(t, r.content, r.options)
			for _, field := range [][3]string{
				{"distances", distances(d), r.distances},
				{"names", strings.Join(d.Names, "|"), r.names},
				{"columns", strings.Join(d.Columns, "|"), r.columns},
				{"penalties", penalties(d), r.penalties},
			} {
				if field[2] != "" {
					testkit.Equal(t, field[0], field[1], field[2])
				}
			}
			testkit.Mentions(t, notes(d), r.note)
			checkResolved(t, r.content, d)
		})
	}
}

// refusal is a file and the parts of its error, joined by |.
type refusal struct {
	content string
	options options
	message string
}

func checkRefusals(t *testing.T, refusals map[string]refusal) {
	for name, r := range refusals {
		t.Run(name, func(t *testing.T) {
			d, err := tryRead(t, r.content, r.options)
			if err == nil {
				t.Log(distances(d), d.Notes)
			}
			testkit.FailsWith(t, err, strings.Split(r.message, "|")...)
		})
	}
}
