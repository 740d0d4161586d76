//go:build unix

package cli

import (
	"encoding/xml"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/process"
	"github.com/minsum/minsum/internal/testkit"
)

// answering is a command that gives the same answer to every line.
func answering(answer string) string {
	return "while read -r line; do " + process.Echo(answer) + "; done"
}

func TestFuzzChecksEveryClaim(t *testing.T) {
	file := tempFile(t, "k4.json", completeFour) // the optimum is 3
	for claims, want := range map[string]string{
		`"lower_bound":3,"optimum":3,"gap":0.25`:          "",
		everyPairAt("0.33333333334") + "," + halves:       "",
		`"lower_bound":3.01`:                              "certificate: bound: ",
		`"status":"optimal"`:                              "certificate: bound: ",
		`"optimum":2`:                                     "certificate: optimum: ",
		everyPairAt("0.34"):                               "certificate: not dual-feasible",
		`"dual":{"pairs":[{"i":0,"j":1,"halves":3}]}`:     "certificate: dual-weight",
		`"dual":{},"relaxation":[1,1,1,1]`:                "certificate: lp-optimal",
		`"proof":[{"branch":"in 0"},{}],"lower_bound":-1`: "certificate: tree",
	} {
		o := runFuzz(t, answering(`{"labels":[-1,-1,-1,-1],`+claims+"}"), "--replay", file, "--ratio=2")
		if want != "" {
			o.expect(t, exitRejected, want)
		} else if o.expect(t, exitDone); o.stderr != "" {
			t.Errorf("%s: %s", claims, o.stderr)
		}
	}
	runFuzz(t, answering(`{"labels":[0,0,0,0],"z":[]}`), "--replay", file, "--require=maximal").expect(t, exitRejected, "can grow", "--require maximal")
}

func TestFuzzTakesACertificateForAnAnswer(t *testing.T) {
	putMinsumOnPath(t)
	proof := process.Quote(filepath.Join(t.TempDir(), "proof.json"))
	solver := "minsum solve - --algorithm exact --certificate " + proof + " >/dev/null && cat " + proof
	if o := runFuzz(t, solver, "--ratio=1", "-k=2", "--min-objects=5", "--cases=10").expect(t, exitDone); o.stderr != "" {
		t.Error(o.stderr)
	}
}

func TestFuzzKeepsAPersistentSolverRunning(t *testing.T) {
	log := filepath.Join(t.TempDir(), "log")
	solver := "echo started >>" + process.Quote(log) + `; while read -r line; do echo "$line" >>` + process.Quote(log) + "; " + process.Echo(`{"labels":[0],"seconds":1}`) + "; done"
	o := runFuzz(t, solver, "--persistent", "--max-objects=1", "--cases=20", "--runs=3", "--expected-ratio=1", "--ignore-keys=seconds", "--json").expect(t, exitDone)
	lines := strings.Fields(fileContent(t, log))
	slices.Sort(lines)
	if got := decodeJSON[fuzzPassJSON](t, o); got.Runs < 60 || len(slices.Compact(lines)) != 1+got.Runs || !strings.Contains(lines[1], `"seed":`) || got.FalseAlarm != 0.001 {
		t.Errorf("got %+v, and the solver saw %q", got, lines)
	}
	runFuzz(t, "cat >/dev/null", "--persistent", "--timeout=50ms", "--max-objects=1").expect(t, exitRejected, "hang: ", "flush")
}

func TestFuzzCallsAFaultOfStateFlaky(t *testing.T) {
	solver := `read -r line; echo '{"labels":[0]}'; ` + answering(`{"labels":[5]}`)
	if got := decodeJSON[fuzzFailureJSON](t, runFuzz(t, solver, "--persistent", "--max-objects=1", "--json").expect(t, exitRejected)); !got.Flaky {
		t.Errorf("got %+v", got)
	}
}

func TestFuzzClimbsOnTheSolversObjective(t *testing.T) {
	solver := `while read -r line; do p=${line##*[}; echo "{\"labels\":[0],\"mine\":$((${p%]*} % 10))}"; done`
	o := runFuzz(t, solver, "--persistent", "--max-objects=1", "--max-value=16", "--cases=300", "--objective=mine", "--json")
	o.expect(t, exitDone, `"worst_objective":9,"worst_instance":{"k":1,"weights":[[0]],"penalties":[9]}`)
}

// The solver holds a named pipe open, so reading it ends only when the solver has.
func TestAHangUpEndsTheSolver(t *testing.T) {
	putMinsumOnPath(t)
	path := filepath.Join(t.TempDir(), "pipe")
	if err := syscall.Mkfifo(path, 0o600); err != nil {
		t.Fatal(err)
	}
	// Listening for the signal makes the child start without it ignored, even under nohup.
	heard := make(chan os.Signal, 1)
	signal.Notify(heard, syscall.SIGHUP)
	defer signal.Stop(heard)
	cmd := exec.CommandContext(t.Context(), "minsum", "fuzz", "--timeout=10m", "--exec", "exec 3>"+process.Quote(path)+"; sleep 30; echo survived >&3")
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	held := testkit.Must(os.Open(path))
	defer held.Close()
	if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
		t.Fatal(err)
	}
	if rest, _ := io.ReadAll(held); len(rest) > 0 || cmd.Wait() == nil || cmd.ProcessState.ExitCode() != exitUndecided {
		t.Errorf("the solver wrote %q, and minsum ended with %v", rest, cmd.ProcessState)
	}
}

func runAudit(t *testing.T, source, reduction string, flags ...string) outcome {
	t.Helper()
	return run(t, slices.Concat([]string{"audit-reduction", source, "--exec", reduction, "--cases=20"}, strings.Fields(patient), flags)...)
}

func TestAuditReductionReadsEachContract(t *testing.T) {
	// On one vertex, each source's optimum is 0 or 1. This instance's is 0.5.
	const instance = `{"witness":[0],"instance":{"k":1,"weights":[[0,0.5],[0.5,0]],"penalty":2},`
	for _, c := range []struct {
		source, contract string
		code             int
		want             string
	}{
		{"clique", `"threshold":0.5`, exitDone, `"exhaustive_to":1`},
		{"colouring", `"threshold":0.49`, exitRejected, `"graph":{"n":1,"edges":[]},"size":1`},
		{"independent-set", `"yes_at_most":"1/2","no_at_least":1`, exitDone, `"passed":3`},
		{"independent-set", `"scale":2,"offset":0`, exitDone, ""},
		{"clique", `"alpha":0.5,"beta":0`, exitDone, ""},
		{"max-cut", `"scale":0.3333333333333333,"offset":"-1/6"`, exitDone, ""},
		{"vertex-cover", `"scale":2,"offset":-1`, exitRejected, `"broken":"witness"`},
		{"max-cut", `"scale":1`, exitRejected, "lacks one of its numbers"},
		{"max-cut", `"thresold":1`, exitRejected, "needs one contract"},
		{"max-cut", `"threshold":1`, exitBadInput, "--decision"},
	} {
		runAudit(t, c.source, answering(instance+c.contract+"}"), "--persistent", "--max-vertices=1", "--cases=2", "--json").expect(t, c.code, c.want)
	}
	runAudit(t, "vertex-cover", answering(instance+`"threshold":1}`), "--decision", "--no-back", "--max-vertices=1").expect(t, exitDone)
	rounded := answering(`{"instance":{"weights":[[0,1e30],[1e30,0]],"penalty":1},"threshold":0}`)
	runAudit(t, "clique", rounded, "--persistent", "--max-vertices=1", "--json").expect(t, exitUndecided, `"passed":0,"undecided":21`)
	runAudit(t, "clique", "sleep 60", "--timeout=50ms").expect(t, exitRejected, "no answer within 50ms")
	runAudit(t, "clique", filepath.Join(t.TempDir(), "missing")).expect(t, exitBadInput, "cannot start")
	runAudit(t, "matching", "true").expect(t, exitBadInput, "unknown problem")
	runAudit(t, "clique", "true", "--max-vertices=21").expect(t, exitBadInput, "limit is 20")
}

// recipe returns a command for one of the manual's programs, with each of the
// replacements made in it.
func recipe(t *testing.T, name string, oldNew ...string) string {
	t.Helper()
	python, err := exec.LookPath("python3")
	if err != nil {
		t.Skip("the recipes need python3")
	}
	source := fileContent(t, filepath.Join("..", "..", "examples", "kit", name))
	changed := strings.NewReplacer(oldNew...).Replace(source)
	if (changed == source) != (len(oldNew) == 0) {
		t.Fatalf("%s has no %q", name, oldNew)
	}
	return process.Quote(python) + " " + process.Quote(tempFile(t, name, changed))
}

func TestRecipeForClaims(t *testing.T) {
	runFuzz(t, recipe(t, "primal_dual.py"), "--persistent", "--ratio=2", "--require=maximal", "--cases=300").expect(t, exitDone)
	runFuzz(t, recipe(t, "primal_dual.py", `"lower_bound": sum`, `"lower_bound": 2 * sum`), "--persistent").
		expect(t, exitRejected, "certificate: bound: ", `{"k":1,"weights":[[0,1],[1,0]],"penalties":[1,1]}`)
}

func TestRecipeForLargeInstances(t *testing.T) {
	flags := []string{"--persistent", "--ratio=2", "--max-objects=130", "--cases=30", "--json"}
	runFuzz(t, recipe(t, "primal_dual.py"), flags...).expect(t, exitDone, `"undecided":0`, `"largest_n":130`)
	wrong := recipe(t, "primal_dual.py", "0 if left else -1 for left in slack", "0 if left and i < 64 else -1 for i, left in enumerate(slack)")
	if got := decodeJSON[fuzzFailureJSON](t, runFuzz(t, wrong, flags...).expect(t, exitRejected)); len(got.Labels) != 65 || got.Flaky {
		t.Errorf("got %d objects: %s", len(got.Labels), got.Detail)
	}
}

func TestRecipeForRandomisedSolvers(t *testing.T) {
	putMinsumOnPath(t)
	coin := recipe(t, "coin.py")
	runFuzz(t, coin, "--persistent", "--runs=30", "--expected-ratio=3", "--cases=40").expect(t, exitDone)
	runFuzz(t, coin, "--persistent", "--runs=30", "--ratio=6", "--success=1/2", "--cases=40").expect(t, exitDone)
	runFuzz(t, coin, "--persistent", "--runs=30", "--ratio=1", "--success=90%").expect(t, exitRejected, "success: ")
	runFuzz(t, coin, "--persistent", "--runs=30", "--expected-ratio=1.5").expect(t, exitRejected, "expected-ratio: ", "--runs 30")
	_, line, _ := strings.Cut(runFuzz(t, coin, "--persistent", "--runs=30", "--ratio=3").expect(t, exitRejected, "Seed").stdout, "\nReplay")
	requireReplays(t, line, "above 3 times")
}

func TestRecipeForClimbing(t *testing.T) {
	runFuzz(t, recipe(t, "primal_dual.py"), "--persistent", "--climb", "--cases=1000").
		expect(t, exitDone, "2 times the optimum", `{"k":1,"weights":[[0,1],[1,0]],"penalties":[1,1]}`)
}

func TestRecipeForReductions(t *testing.T) {
	runAudit(t, "max-cut", recipe(t, "max_cut.py"), "--persistent", "--exhaustive=4").expect(t, exitDone, "every graph of up to 4")
	wrong := recipe(t, "max_cut.py", `"offset": len(edges)`, `"offset": len(edges) + any(not any(row) for row in weights)`)
	runAudit(t, "max-cut", wrong).expect(t, exitRejected, "contract: ", `{"n":1,"edges":[]}`)
}

func TestAuditReductionSolvesWhatItCannotEnumerate(t *testing.T) {
	// Of 30 objects on a line, two clusters keep one each.
	points := make([]string, 30)
	for i := range points {
		points[i] = fmt.Sprintf("[%d]", 2*i)
	}
	instance := `{"witness":[0],"instance":{"k":2,"distance":"manhattan","penalty":1,"points":[` + strings.Join(points, ",") + `]},"threshold":`
	for threshold, code := range map[string]int{"28}": exitDone, "27}": exitRejected} {
		runAudit(t, "clique", answering(instance+threshold), "--persistent", "--max-vertices=1", "--cases=1", "--search-time=1m").expect(t, code)
	}
}

func TestGreedyPeelingIsCaught(t *testing.T) {
	got := decodeJSON[fuzzFailureJSON](t, run(t, "fuzz", "--exec", recipe(t, "peeling.py"), "--persistent", "--ratio=2", "--json").expect(t, exitRejected))
	if got.Broken != fuzz.Ratio || got.Passed > 500 {
		t.Errorf("got %+v", got)
	}
}

func TestFuzzRunsAStatedCountAndPassesNoFewer(t *testing.T) {
	if o := (&fuzzCommand{cases: 5000}).options(); o.TimeLimit != 0 {
		t.Errorf("a stated count has the time limit %v", o.TimeLimit)
	}
	report := filepath.Join(t.TempDir(), "report.xml")
	o := run(t, "fuzz", "--exec", "sleep 0.05;"+answering(`{"labels":[0]}`), "--max-objects=1", "--time-limit=200ms", "--junit", report)
	if o.expect(t, exitUndecided, "a pass takes 100"); strings.Contains(o.stdout, "Passed") || !strings.Contains(fileContent(t, report), `errors="1"`) {
		t.Errorf("got %s%s", o.stdout, fileContent(t, report))
	}
	run(t, "audit-reduction", "max-cut", "--exec", "sleep 0.05;"+recipe(t, "max_cut.py"), "--time-limit=200ms").expect(t, exitUndecided, "were decided")
}

func TestFuzzReplaysEveryFileAndFolder(t *testing.T) {
	good, bad := tempFile(t, "a,b.json", `{"weights":[[0]],"penalty":1}`), tempFile(t, "bad.json", `{"weights":[[0,9],[9,0]],"penalty":1}`)
	solver, report := answering(`{"labels":[0]}`)+" # <&>", filepath.Join(t.TempDir(), "report.xml")
	for _, paths := range [][2]string{{good, bad}, {bad, good}, {filepath.Dir(bad), filepath.Dir(good)}} {
		runFuzz(t, solver, "--replay", paths[0], "--replay", paths[1], "--junit", report).expect(t, exitRejected, "a,b.json: passed", "bad.json: counterexample")
		var suite junitSuite
		if err := xml.Unmarshal([]byte(fileContent(t, report)), &suite); err != nil || suite.Failures != 1 || suite.Case.Name != solver || !strings.Contains(suite.Case.Failure.Text, "partition") {
			t.Errorf("got %+v and %v", suite, err)
		}
	}
	runFuzz(t, solver, "--replay", good, "--replay", filepath.Dir(good), "--json").expect(t, exitDone, `"passed":2`)
	runFuzz(t, solver, "--replay", t.TempDir()).expect(t, exitBadInput, "no instance")
	runFuzz(t, solver, "--replay", good, "--junit", good).expect(t, exitBadInput)
}

func TestAuditReductionSendsEachSourcesInput(t *testing.T) {
	const wrong = `{"instance":{"k":1,"weights":[[0]],"penalty":1},"scale":1,"offset":0}`
	for source, want := range map[string]string{
		"weighted-max-cut": `"graph":{"n":2,"edges":[[0,1,1]]}`,
		"signed-max-cut":   `"graph":{"n":2,"edges":[[0,1,1]]}`,
		"qubo":             `,-1]]}`,
		"max-sat":          `"cnf":{"n":1,"clauses":[[`,
		"sat":              `]]},"size":1`,
	} {
		runAudit(t, source, answering(wrong), "--persistent", "--no-back", "--json").expect(t, exitRejected, want)
	}
}

func TestRecipeForAProblemOfOnesOwn(t *testing.T) {
	sound := recipe(t, "number_partition.py")
	audit := func(source, reduction, direction string) outcome {
		return runAudit(t, "custom", reduction, "--source", source, direction, "--persistent", "--cases=50")
	}
	audit(sound, sound, "--minimise").expect(t, exitDone, "50 inputs")
	audit(sound, recipe(t, "number_partition.py", "x * y *", "(x + y) *"), "--minimise").expect(t, exitRejected, "contract: ", `"input":[`)
	audit(sound, recipe(t, "number_partition.py", `request["labels"]`, "[0] * len(numbers)"), "--minimise").expect(t, exitRejected, "witness: ")
	audit(recipe(t, "number_partition.py", `{"value": value`, `{"value": 1 // 0 * value`), sound, "--minimise").expect(t, exitBadInput, "the source failed")
	audit("exit 1", sound, "--minimise").expect(t, exitBadInput, "the source failed")
	audit(sound, sound, "--json").expect(t, exitBadInput, "--maximise")
}
