//go:build unix

package cli

import (
	"os"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

func TestAnOutputMayNotBeTheFileOnStdin(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	before := os.Stdin
	os.Stdin = testkit.Must(os.Open(file))
	defer func() { _, os.Stdin = os.Stdin.Close(), before }()
	runWith(t.Context(), twoPairs, "solve", "-", "--labels", file).expect(t, exitBadInput, "overwrite the input")
	if fileContent(t, file) != twoPairs {
		t.Error("the input has changed")
	}
}

func TestAReplacedFileKeepsItsMode(t *testing.T) {
	for _, mode := range []os.FileMode{0o600, 0o666, 0o775} {
		labels := tempFile(t, "labels.csv", "")
		testkit.Must(0, os.Chmod(labels, mode))
		runWith(t.Context(), twoPairs, "solve", "-", "--labels", labels).expect(t, exitDone)
		if got := testkit.Must(os.Stat(labels)); got.Mode() != mode || got.Size() == 0 {
			t.Errorf("%v became %v", mode, got.Mode())
		}
	}
}
