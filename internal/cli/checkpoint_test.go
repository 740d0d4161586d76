package cli

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
)

func TestACheckpointGoesOnWithItsOwnProblemOnly(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "search")
	solve := func(flags ...string) outcome {
		return run(t, append([]string{"solve", randomMatrix(t, 32), "--penalty", "1500", "--checkpoint", folder, "--json"}, flags...)...)
	}
	rough := decodeJSON[solveJSON](t, solve("-k", "4", "--gap", "1%").expect(t, exitDone))
	saved := decodeJSON[solveJSON](t, solve("-k", "4", "--gap", "0", "--time-limit", "1ns").expect(t, exitDone, "open branches"))
	if rough.Status != "bounded" || saved.LowerBound != rough.LowerBound || saved.StopReason != minsum.OutOfTime {
		t.Errorf("the bound was %s, and then %s, at %q", rough.LowerBound, saved.LowerBound, saved.StopReason)
	}
	testkit.Equal(t, "the status", decodeJSON[solveJSON](t, solve("-k", "4", "--gap", "0", "--time-limit", "5m").expect(t, exitDone)).Status, "optimal")
	solve("-k", "5").expect(t, exitBadInput, "belongs to another problem")
	solve("-k", "4", "--algorithm", "local").expect(t, exitBadInput, "--checkpoint is for")
	solve("-k", "4", "--algorithm", "z3").expect(t, exitBadInput, "--checkpoint is for")
	solve("-k", "4", "--checkpoint", "").expect(t, exitBadInput, "name of a folder")
	run(t, "reduce", "max-cut", randomGraph(t, 5), "--checkpoint", folder).expect(t, exitBadInput, "--checkpoint needs --solve")
	held := testkit.Must(minsum.OpenCheckpoint(folder))
	defer held.Close()
	solve("-k", "4").expect(t, exitBadInput, "in use by another run")
}

func TestASearchThatGivesUpSaysWhy(t *testing.T) {
	done := run(t, "reduce", "max-cut", randomGraph(t, 320), "--solve", "--time-limit", "1h", "--json").expect(t, exitUndecided, "the bound no longer gains")
	testkit.Equal(t, "the reason", decodeJSON[reduceJSON](t, done).StopReason, minsum.Stalled)
}

func TestACertificateThatCannotBeWrittenIsKeptElsewhere(t *testing.T) {
	spare, path, full := t.TempDir(), filepath.Join(t.TempDir(), "proof.json"), true
	t.Setenv("TMPDIR", spare)
	err := writeProof(path, func(w io.Writer) error {
		if full {
			full = false
			return errors.New("no space left on device")
		}
		_, err := io.WriteString(w, "proof")
		return err
	}, nil)
	kept := filepath.Join(spare, testkit.Must(os.ReadDir(spare))[0].Name())
	testkit.FailsWith(t, err, path, "no space left", kept)
	testkit.Equal(t, "what is kept", fileContent(t, kept), "proof")
}

func TestALogGetsALineOnALongSearchNowAndThen(t *testing.T) {
	var log strings.Builder
	p := startProgress(&log, "searching")
	now := minsum.Progress{Cost: minsum.Amount{Units: 2440}, LowerBound: minsum.Amount{Units: 2431}, Open: 800, Left: 12 * time.Minute}
	p.follow(now)
	p.began = p.began.Add(-time.Minute)
	p.follow(now)
	p.follow(now)
	testkit.Equal(t, "the log", log.String(), "progress: best 2440, bound 2431, open branches: 800, about 12 min left\n")
}
