//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/testkit"
)

// search is a max-cut problem, with a folder for its checkpoint.
type search struct {
	*testing.T
	folder string
}

func newSearch(t *testing.T, vertices int) search {
	var edges strings.Builder
	rng := rand.New(rand.NewPCG(uint64(vertices), 0))
	for v := range vertices {
		for u := range v {
			if rng.IntN(2) == 0 {
				fmt.Fprintln(&edges, u+1, v+1)
			}
		}
	}
	s := search{t, t.TempDir()}
	testkit.Must(0, os.WriteFile(filepath.Join(s.folder, "edges"), []byte(edges.String()), 0o600))
	return s
}

// command runs the search in a shell, after the given commands.
func (s search) command(before, limit string) *exec.Cmd {
	cmd := exec.CommandContext(s.Context(), "sh", "-c", before+` exec "$0" reduce max-cut edges --solve --json --checkpoint kept --time-limit `+limit, testkit.Must(os.Executable()))
	cmd.Dir, cmd.Env = s.folder, append(os.Environ(), "MINSUM_TEST_MAIN=1")
	return cmd
}

// bound returns what a run proves. The program checks all of the proof before it prints that.
func (s search) bound(before, limit string, code int, phrase string) int64 {
	s.Helper()
	var remarks strings.Builder
	cmd := s.command(before, limit)
	cmd.Stderr = &remarks
	printed, _ := cmd.Output()
	var result struct {
		Bound int64 `json:"lower_bound"`
	}
	if err := json.Unmarshal(printed, &result); err != nil || cmd.ProcessState.ExitCode() != code || !strings.Contains(remarks.String(), phrase) {
		s.Fatalf("it exited with %d after\n%s%s", cmd.ProcessState.ExitCode(), printed, &remarks)
	}
	return result.Bound
}

func (s search) killAfter(wait time.Duration) {
	cmd := s.command("", "1h")
	testkit.Must(0, cmd.Start())
	time.Sleep(wait)
	_, _ = cmd.Process.Kill(), cmd.Wait() // it may have ended by itself
}

func TestKilledRunsLoseNothingThatWasSaved(t *testing.T) {
	t.Parallel()
	s, rng := newSearch(t, 160), rand.New(rand.NewPCG(1, 2))
	var bounds []int64
	for wait := 100 * time.Millisecond; len(bounds) < 4 || bounds[len(bounds)-1] == 0; wait += 500 * time.Millisecond {
		s.killAfter(wait + time.Duration(rng.Int64N(int64(wait))))
		if _, err := os.Stat(filepath.Join(s.folder, "kept", "minsum.state")); err == nil {
			bounds = append(bounds, s.bound("", "1ns", 3, "at the time limit"))
		}
		if last := len(bounds) - 1; last > 0 && bounds[last] < bounds[last-1] || wait > time.Minute {
			t.Fatalf("the bounds are %v", bounds)
		}
	}
}

func TestARunThatIsKilledAtAnyPointEndsAtTheSameOptimum(t *testing.T) {
	t.Parallel()
	want, s, rng := newSearch(t, 90).bound("", "1h", 0, ""), newSearch(t, 90), rand.New(rand.NewPCG(3, 4))
	for range 8 {
		s.killAfter(time.Duration(rng.Int64N(int64(400 * time.Millisecond))))
	}
	testkit.Equal(t, "the optimum", s.bound("", "1h", 0, ""), want)
}

func TestAFullDiskEndsTheRunAndKeepsItsWork(t *testing.T) {
	t.Parallel()
	s := newSearch(t, 160)
	reached := s.bound("ulimit -f 2000;", "1h", 2, "cannot write to the checkpoint kept: file too large")
	if saved := s.bound("", "1ns", 3, ""); reached == 0 || saved > reached {
		t.Errorf("the run proved %d, and the next %d", reached, saved)
	}
}
