//go:build unix

package shell

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestRunReportsEachEnding(t *testing.T) {
	for _, test := range []struct{ line, stdout, stderr, err string }{
		{line: "cat", stdout: "input"},
		{line: "exec <&-; echo early", stdout: "early\n"},
		{line: "echo why >&2; exit 3", stderr: "why\n", err: "exit status 3"},
		{line: "kill -KILL $$", err: "signal: killed"},
		{line: "./no-such-program 2>&-", err: "cannot start the command: exit status 127"},
		{line: "yes | head -n 2000000 >&2; echo done", stdout: "done\n", stderr: strings.Repeat("y\n", keptErrors/2)},
	} {
		output, err := Run(t.Context(), test.line, []byte("input"))
		if string(output.Stdout) != test.stdout || string(output.Stderr) != test.stderr ||
			(err == nil) != (test.err == "") || err != nil && err.Error() != test.err {
			t.Errorf("%s: got %q, %q, %v", test.line, output.Stdout, output.Stderr, err)
		}
	}
}

func TestFloodIsCutOff(t *testing.T) {
	if output, err := Run(t.Context(), "yes", nil); !errors.Is(err, ErrFlood) || len(output.Stdout) > 2*MaxOutput {
		t.Errorf("got %d bytes and %v", len(output.Stdout), err)
	}
}

// The child holds a named pipe open, so reading it ends only when the child has.
func TestChildrenEndWithTheCommand(t *testing.T) {
	for ending, want := range map[string]error{"true": nil, "wait": context.Canceled} {
		path := filepath.Join(t.TempDir(), "pipe")
		if err := syscall.Mkfifo(path, 0o600); err != nil {
			t.Fatal(err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		result := make(chan error)
		go func() {
			_, err := Run(ctx, "exec 3>"+Quote(path)+"; (sleep 60; echo survived >&3) & printf . >&3; "+ending, nil)
			result <- err
		}()
		held, err := os.Open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer held.Close()
		if _, err := held.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		if want != nil {
			cancel()
		}
		rest, _ := io.ReadAll(held)
		if err := <-result; !errors.Is(err, want) || len(rest) > 0 {
			t.Errorf("%s: got %v, and the child wrote %q", ending, err, rest)
		}
	}
}

func TestQuoteKeepsText(t *testing.T) {
	for _, word := range []string{"plain", "", "it's $(true) `true` \"so\"", "a\nb\\n", "*", "~"} {
		if output, err := Run(t.Context(), "printf %s "+Quote(word), nil); err != nil || string(output.Stdout) != word {
			t.Errorf("%q came back as %q, %v", word, output.Stdout, err)
		}
	}
}
