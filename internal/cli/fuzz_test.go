//go:build unix

package cli

import (
	"context"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/process"
	"github.com/minsum/minsum/internal/testkit"
)

const (
	pdSolver    = "minsum solve - --algorithm pd --json"
	exactSolver = "minsum solve - --algorithm exact --json"
	// patient keeps a busy machine from ending a search, or a solver, early.
	patient = "--time-limit=10m --timeout=1m"
)

// Under the name minsum, the test binary is the program.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "minsum" {
		os.Exit(Main())
	}
	os.Exit(m.Run())
}

func putMinsumOnPath(t *testing.T) {
	t.Helper()
	folder := t.TempDir()
	if err := os.Symlink(testkit.Must(os.Executable()), filepath.Join(folder, "minsum")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", folder+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func runFuzz(t *testing.T, solver string, flags ...string) outcome {
	t.Helper()
	return run(t, slices.Concat([]string{"fuzz", "--exec", solver}, strings.Fields(patient), flags)...)
}

// requireReplays runs the printed command as a user would.
func requireReplays(t *testing.T, line, want string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-c", line)
	if output, err := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != exitRejected || !strings.Contains(string(output), want) {
		t.Errorf("%s: %v, want %q\n%s", line, err, want, output)
	}
}

func TestFuzzSendsSignsAndRules(t *testing.T) {
	putMinsumOnPath(t)
	runFuzz(t, exactSolver, "--ratio=1", "-k=0", "--min-objects=4", "--max-objects=6", "--cases=25", "--signed", "--rules=all").expect(t, exitDone)
	const givesUp = `echo '{"status": "infeasible"}'`
	failure := decodeJSON[fuzzFailureJSON](t, runFuzz(t, givesUp, "--rules=in", "--json").expect(t, exitRejected))
	requireReplays(t, failure.Replay, "no clustering obeys the rules, but")

	// The sizes outlive the file, and leave no clustering of one object.
	impossible := tempFile(t, "impossible.json", `{"k": 1, "weights": [[0]], "penalties": [-1.5], "min_size": 2}`)
	runFuzz(t, givesUp, "--replay", impossible).expect(t, exitDone)
	failure = decodeJSON[fuzzFailureJSON](t, runFuzz(t, `echo '{"labels": [0]}'`, "--replay", impossible, "--json").expect(t, exitRejected))
	if failure.Broken != "partition" || failure.Optimum != nil || failure.Z3 != "confirmed" {
		t.Errorf("got %+v", failure)
	}
	runFuzz(t, givesUp, "--rules=sizes").expect(t, exitBadInput, `unknown rule "sizes"`)
}

func TestFuzzPassesHonestSolvers(t *testing.T) {
	putMinsumOnPath(t)
	runFuzz(t, pdSolver, "--ratio", "2", "--cases", "40").expect(t, exitDone, "40 instances", "not a proof", "2 times the optimum")
	o := runFuzz(t, exactSolver, "--ratio=1", "-k=0", "--min-objects=5", "--cases=15", "--metamorphic=scaling", "--json").expect(t, exitDone)
	if got := decodeJSON[fuzzPassJSON](t, o); got.Verdict != "passed" || got.Passed != 15 || got.WorstRatio != 1 || got.LargestN < 5 || o.stderr != "" {
		t.Errorf("got %+v and %q", got, o.stderr)
	}
}

func TestFuzzShrinksConfirmsAndReplays(t *testing.T) {
	putMinsumOnPath(t)
	const smallest = `{"k":1,"weights":[[0,1],[1,0]],"penalties":[1,1]}`
	o := runFuzz(t, pdSolver, "--ratio", "19/10").expect(t, exitRejected, smallest, "[-1 -1]", "of cost 1", "confirmed by Z3")
	_, line, _ := strings.Cut(o.stdout, "\nReplay")
	requireReplays(t, line, "costs 2, which is above 1.9 times")

	saved := filepath.Join(t.TempDir(), "it's bad.json")
	failure := decodeJSON[fuzzFailureJSON](t, runFuzz(t, pdSolver, "--ratio=1.9", "--counterexample", saved, "--json").expect(t, exitRejected))
	if string(failure.Instance) != smallest || *failure.Optimum != 1 || failure.Z3 != "confirmed" || !strings.HasSuffix(failure.Replay, process.Quote(saved)) {
		t.Errorf("got %+v", failure)
	}
	requireReplays(t, failure.Replay, smallest)
	runFuzz(t, pdSolver, "--ratio=2", "--replay", saved).expect(t, exitDone, "the replayed instance")
}

func TestFuzzCatchesBrokenSolvers(t *testing.T) {
	for name, c := range map[string]struct{ solver, want string }{
		"crash":           {"echo 'out of luck' >&2; exit 7", "crash: exit status 7\n             stderr: out of luck"},
		"signal":          {"kill -KILL $$", "crash: signal: killed"},
		"silence":         {"true", "not one JSON object"},
		"garbage":         {`printf '\033[2J\377'; printf '\033[2J' >&2`, `stderr: \x1b[2J`},
		"flood":           {"yes", "more than 1 MiB"},
		"flood on stderr": {"yes oops | head -c 3000000 >&2; exit 1", "oops"},
		"too few labels":  {process.Echo(`{"labels": []}`), "partition: "},
		"label past k":    {process.Echo(`{"labels": [1]}`), "partition: "},
		"false cost":      {process.Echo(`{"labels": [0], "cost": 1}`), "cost: "},
	} {
		t.Run(name, func(t *testing.T) {
			o := runFuzz(t, c.solver, "--max-objects=1").expect(t, exitRejected, c.want, `{"k":1,"weights":[[0]],"penalties":[0]}`)
			if strings.Contains(o.stdout, "\x1b") || len(o.stdout) > 10_000 {
				t.Errorf("the solver's output was passed on: %.300q", o.stdout)
			}
		})
	}
}

func TestFuzzEndsHangingSolvers(t *testing.T) {
	for _, solver := range []string{"sleep 600", "trap '' TERM INT; sleep 600 & wait"} {
		runFuzz(t, solver, "--timeout=50ms", "--max-objects=1").expect(t, exitRejected, "hang: ", "--timeout 50ms")
	}
}

func TestFuzzKeepsToTheDomain(t *testing.T) {
	putMinsumOnPath(t)
	log := filepath.Join(t.TempDir(), "inputs")
	runFuzz(t, "tee -a "+process.Quote(log)+" | minsum solve - --algorithm star --json", // which refuses a non-metric
		"-k=2", "--metric", "--uniform-penalty", "--min-objects=4", "--max-objects=4", "--max-value=50", "--cases=20", "--ratio=2").expect(t, exitDone)
	inputs := strings.Fields(fileContent(t, log))
	if len(inputs) != 20 {
		t.Errorf("the solver ran %d times", len(inputs))
	}
	for _, input := range inputs {
		var in struct {
			K         int
			Penalties []int64
		}
		err := json.Unmarshal([]byte(input), &in)
		if err != nil || in.K != 2 || len(in.Penalties) != 4 || len(slices.Compact(in.Penalties)) != 1 || in.Penalties[0] > 50 {
			t.Errorf("%s: %v", input, err)
		}
	}
}

func TestFuzzReplaysValuesExactly(t *testing.T) {
	const huge = `{"k":2,"weights":[[0,144115188075855871],[144115188075855871,0]],"penalties":[9007199254740993,0]}`
	runFuzz(t, "false", "--replay", tempFile(t, "huge.json", huge)).expect(t, exitRejected, huge)
	decimals := tempFile(t, "decimals.json", `{"weights":[[0,1.5],[1.5,0]],"penalty":2}`)
	runFuzz(t, "false", "--replay", decimals).expect(t, exitRejected, "units of 0.1", `[[0,15],[15,0]],"penalties":[20,20]`)
}

func TestFuzzNeedsNoSecondOpinion(t *testing.T) {
	unsure := tempFile(t, "unsure", "#!/bin/sh\ncat >/dev/null; echo unknown\n")
	if err := os.Chmod(unsure, 0o700); err != nil {
		t.Fatal(err)
	}
	runFuzz(t, "exit 1", "--smt-solver", unsure).expect(t, exitRejected, "unsure left it undecided")

	onlyShell := t.TempDir()
	if err := os.Symlink(testkit.Must(exec.LookPath("sh")), filepath.Join(onlyShell, "sh")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", onlyShell)
	runFuzz(t, "exit 1").expect(t, exitRejected, "install Z3")
}

func TestFuzzInterruptedIsUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	runWith(ctx, "", "fuzz", "--exec", "sleep 600", "--timeout=10m").expect(t, exitUndecided, "interrupted")
}

func TestFuzzRefusesBadUsage(t *testing.T) {
	run(t, "fuzz").expect(t, exitBadInput, "--exec")
	runFuzz(t, filepath.Join(t.TempDir(), "missing")).expect(t, exitBadInput, "cannot start", "missing")
	for flag, want := range map[string]string{
		"--ratio=0.5":                     "at least 1",
		"-k=-1":                           "k is -1",
		"--max-objects=2001":              "1 to 2001 objects",
		"--metamorphic=round":             "not a metamorphic property",
		"--smt-solver=./missing":          "cannot run",
		"--counterexample=" + t.TempDir(): "cannot write",
		"--replay=" + tempFile(t, "free.json", `{"weights":[[0]]}`): "penalties",
	} {
		runFuzz(t, "true", flag).expect(t, exitBadInput, want)
	}
}
