package spec_test

import (
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

func TestDecisionsAndTheirOppositesAsText(t *testing.T) {
	for text, opposite := range map[string]string{"in 3": "out 3", "out 0": "in 0", "together 7 2": "apart 7 2", "apart 0 1": "together 0 1"} {
		d := spec.Decision{Relation: spec.Apart, I: 9, J: 9}
		if err := d.UnmarshalText([]byte(text)); err != nil || d.J == 9 {
			t.Errorf("%q: got %#v and %v", text, d, err)
		}
		if got := string(testkit.Must(d.MarshalText())); got != text || d.Opposite().String() != opposite {
			t.Errorf("%q: got %q, with the opposite %q", text, got, d.Opposite())
		}
	}
}

func TestMalformedDecisionsAreRefused(t *testing.T) {
	for _, text := range []string{"", "in", "in 1 2", "apart 1", "apart 1 2 3", "near 1 2", "In 1", "in  1", "in x", "in 1.0", "in 4294967296"} {
		expectError(t, new(spec.Decision).UnmarshalText([]byte(text)), `decision "`+text+`"`)
	}
}
