//go:build unix

package main

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
)

// TestMain lets the test binary stand in for the program.
func TestMain(m *testing.M) {
	if os.Getenv("MINSUM_TEST_MAIN") != "" {
		main()
	}
	os.Exit(m.Run())
}

// startLongSolve returns once a solve that would take an hour has read its input.
func startLongSolve(t *testing.T, flags ...string) (*exec.Cmd, *strings.Builder) {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	var table, stdout strings.Builder
	table.WriteString("x,y,kind\n")
	for range 3000 {
		fmt.Fprintf(&table, "%.4f,%.4f,text\n", rng.Float64(), rng.Float64())
	}
	args := append([]string{"solve", "-", "-k", "9", "--gap", "0", "--time-limit", "1h"}, flags...)
	cmd := exec.CommandContext(t.Context(), testkit.Must(os.Executable()), args...)
	cmd.Env = append(os.Environ(), "MINSUM_TEST_MAIN=1")
	cmd.Stdin, cmd.Stdout = strings.NewReader(table.String()), &stdout
	notes := testkit.Must(cmd.StderrPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if note, err := bufio.NewReader(notes).ReadString('\n'); !strings.HasPrefix(note, "note:") {
		t.Fatalf("read %q and %v, want the note on the text column", note, err)
	}
	return cmd, &stdout
}

func TestInterruptLeavesACheckedResult(t *testing.T) {
	certificate := filepath.Join(t.TempDir(), "proof.json")
	cmd, stdout := startLongSolve(t, "--certificate", certificate)
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); err != nil || !strings.Contains(stdout.String(), "by an interrupt") {
		t.Errorf("ended with %v after\n%s", err, stdout)
	}
	if _, err := os.Stat(certificate); err != nil {
		t.Error(err)
	}
}

func TestSecondInterruptQuits(t *testing.T) {
	// Nobody reads this pipe, so the program cannot finish by itself.
	pipe := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(pipe, 0o600); err != nil {
		t.Fatal(err)
	}
	cmd, _ := startLongSolve(t, "--certificate", pipe)
	// SIGTERM takes the same path, and unlike SIGINT is not ignored in a background job.
	go func() {
		for cmd.Process.Signal(syscall.SIGTERM) == nil {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	if err := cmd.Wait(); err == nil || cmd.ProcessState.Exited() {
		t.Errorf("ended with %v, want the signal", err)
	}
}

func TestAClosedPipeLosesNoFile(t *testing.T) {
	for _, verb := range []string{"sweep", "solve"} {
		report := filepath.Join(t.TempDir(), "report.html")
		reader, writer, err := os.Pipe()
		if err != nil || reader.Close() != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), testkit.Must(os.Executable()), verb, "../../examples/stops.csv", "-k", "2", "--report", report)
		cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "MINSUM_TEST_MAIN=1"), writer, writer
		err = cmd.Run()
		if page, _ := os.ReadFile(report); !strings.Contains(string(page), "</html>") {
			t.Errorf("%s ended with %v, and left no whole report", verb, err)
		}
	}
}
