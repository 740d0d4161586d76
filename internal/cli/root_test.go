package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestVersionAndBadFlag(t *testing.T) {
	run(t, "--version").expect(t, exitDone, "minsum ")
	run(t, "--no-such-flag").expect(t, exitBadInput, "--no-such-flag", "minsum --help")
}

func TestEveryCommandHasExamples(t *testing.T) {
	for _, cmd := range commands() {
		run(t, cmd.Name(), "--help").expect(t, exitDone, "Examples:", "minsum "+cmd.Name())
	}
}

func TestExitCodes(t *testing.T) {
	cause := errors.New("why\x1b[2J")
	for _, c := range []struct {
		err    error
		code   int
		stderr string
	}{
		{nil, 0, ""},
		{rejected(nil), 1, ""},
		{rejected(cause), 1, "minsum: why\\x1b[2J\n"},
		{cause, 2, "minsum: why\\x1b[2J\n"},
		{fmt.Errorf("z3: %w", undecided(errors.New("unknown"))), 3, "minsum: z3: unknown\n"},
		{context.Canceled, 3, "minsum: interrupted before there was a result\n"},
		{context.DeadlineExceeded, 3, "minsum: the time limit came before there was a result\n"},
	} {
		var stderr strings.Builder
		if code := exitCodeOf(c.err, &stderr); code != c.code || stderr.String() != c.stderr {
			t.Errorf("%v gave %d and %q, want %d and %q", c.err, code, stderr.String(), c.code, c.stderr)
		}
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestLostOutputIsAFailure(t *testing.T) {
	if code := Run(t.Context(), []string{"--help"}, nil, fullDisk{}, io.Discard); code != exitBadInput {
		t.Errorf("exit code %d, want %d", code, exitBadInput)
	}
}

func TestPrintable(t *testing.T) {
	if got, want := printable("Zoë\r\n\u202e\u009b東\t'"), `Zoë\r\n\u202e\u009b東 '`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
