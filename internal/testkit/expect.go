package testkit

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// Load returns the text of a file that must be there.
func Load(path string) string { return string(Must(os.ReadFile(path))) }

// Equal fails the test unless got and want are deeply equal.
func Equal[T any](tb testing.TB, what string, got, want T) {
	tb.Helper()
	if !cmp.Equal(got, want) {
		tb.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// Mentions fails the test unless the text holds every part.
func Mentions(tb testing.TB, text string, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			tb.Errorf("%q does not mention %q", text, part)
		}
	}
}

// FailsWith fails the test unless there is an error, and it mentions every part.
func FailsWith(tb testing.TB, err error, parts ...string) {
	tb.Helper()
	if err == nil {
		tb.Fatalf("no error, want one that mentions %q", parts)
	}
	Mentions(tb, err.Error(), parts...)
}
