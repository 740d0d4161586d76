//go:build unix

package process

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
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

// The holder is in another process group, so only the test can end it.
func TestADetachedProcessDoesNotDelayTheAnswer(t *testing.T) {
	cmd := Quote(os.Args[0]) + " -test.run=^TestHelperDetaches$"
	t.Setenv("SHELL_TEST_DETACH", "1")
	output, err := Run(t.Context(), cmd, nil)
	var pid int
	if _, scanErr := fmt.Sscan(string(output.Stdout), &pid); err != nil || scanErr != nil {
		t.Fatalf("got %q, %v", output.Stdout, err)
	}
	if err := syscall.Kill(pid, syscall.SIGKILL); err != nil {
		t.Errorf("Run waited for the holder: %v", err)
	}
}

func TestHelperDetaches(t *testing.T) {
	if os.Getenv("SHELL_TEST_DETACH") == "" {
		t.Skip("it runs only as a child")
	}
	holder := exec.Command("sleep", "60")
	holder.Stdout, holder.Stderr, holder.SysProcAttr = os.Stdout, os.Stderr, &syscall.SysProcAttr{Setsid: true}
	if err := holder.Start(); err != nil {
		t.Fatal(err)
	}
	fmt.Println(holder.Process.Pid)
}

func TestSessionKeepsOneProcessUntilItFails(t *testing.T) {
	s := NewSession(`n=0; while read -r word; do n=$((n+1)); case $word in
		die) echo why >&2; exit 4;; quit) exit;; flood) yes | tr -d '\n';; twice) printf 'a\nb\n';; *) printf '\n%s\r\n' "$word$n";; esac; done`)
	defer s.Close()
	for _, step := range [][2]string{
		{"a", "a1"}, {"b", "b2"}, {"die", "exit status 4"}, {"c", "c1"}, {"quit", errEnded.Error()},
		{"flood", ErrFlood.Error()}, {"twice", "a"}, {"d", errUnasked.Error()}, {"e", "e1"},
	} {
		output, err := s.Ask(t.Context(), []byte(step[0]+"\n"))
		got := string(output.Stdout)
		if err != nil {
			got = err.Error()
		}
		if got != step[1] {
			t.Fatalf("%s: got %.80q, want %q", step[0], got, step[1])
		}
	}
}
