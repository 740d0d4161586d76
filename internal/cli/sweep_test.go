package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/testkit"
)

func sweepRows(t *testing.T, args ...string) []string {
	t.Helper()
	var rows []string
	for _, cell := range decodeJSON[[]sweepCellJSON](t, run(t, append([]string{"sweep", "--json", "--time-limit", "5m"}, args...)...).expect(t, exitDone)) {
		rows = append(rows, fmt.Sprintf("k=%d p=%s out=%d cost=%s", cell.K, cell.Penalty, cell.Outliers, cell.Cost))
	}
	return rows
}

func TestSweepOfChosenValues(t *testing.T) {
	got := sweepRows(t, tempFile(t, "data.csv", twoPairs), "--ks", "2,1", "--penalties", "5,0.25")
	want := []string{"k=1 p=0.25 out=4 cost=1", "k=1 p=5 out=3 cost=16", "k=2 p=0.25 out=3 cost=0.75", "k=2 p=5 out=1 cost=8"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestSweepVariesWhatTheFileAllows(t *testing.T) {
	uniform := sweepRows(t, tempFile(t, "data.json", `{"weights": [[0,70],[70,0]], "penalty": 100}`))
	if len(uniform) != 14 || uniform[0] != "k=1 p=50 out=1 cost=50" || uniform[13] != "k=2 p=200 out=0 cost=0" {
		t.Errorf("got %q", uniform)
	}
	unequal := sweepRows(t, tempFile(t, "data.json", `{"weights": [[0,70],[70,0]], "penalties": [3,4]}`))
	if diff := cmp.Diff([]string{"k=1 p= out=1 cost=3", "k=2 p= out=0 cost=0"}, unequal); diff != "" {
		t.Error(diff)
	}
}

func TestSweepTableAndPage(t *testing.T) {
	page := filepath.Join(t.TempDir(), "sweep.html")
	run(t, "sweep", stopsFile, "-k", "3", "--gap", "50%", "--time-limit", "5m", "--report", page).expect(t, exitDone, "east_km", "outliers", "lower bound")
	if text := fileContent(t, page); !strings.Contains(text, "21 choices") || !strings.Contains(text, "Choose k") || !strings.Contains(text, "Choose the penalty") {
		t.Error("the page lacks a chart")
	}
	run(t, "sweep", stopsFile, "--time-limit", "1ns").expect(t, exitDone, "not reached")
}

func TestSweepRefusesBadUsage(t *testing.T) {
	for flags, phrase := range map[string]string{
		"--ks 0": "at least 1", "--ks 2 -k 2": "only one of", "--penalties 1,x": `"x"`, "--penalties 1 --penalty 2": "only one of",
		"-k 80 --penalties 1" + strings.Repeat(",1", 20): "past the limit",
	} {
		run(t, append([]string{"sweep", stopsFile}, strings.Fields(flags)...)...).expect(t, exitBadInput, phrase)
	}
}

func BenchmarkSweepIris(b *testing.B) {
	args := []string{"sweep", testkit.Shared(b, "data/points/iris.csv")}
	for b.Loop() {
		if code := Run(b.Context(), args, nil, io.Discard, io.Discard); code != exitDone {
			b.Fatalf("exit code %d", code)
		}
	}
}
