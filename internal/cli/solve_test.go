package cli

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

const (
	stopsFile = "../../examples/stops.csv"
	// twoPairs is solved best by both pairs and one outlier, at a cost of 8.
	twoPairs = "name,x,y\na,0,0\nb,1,0\nc,10,0\nd,12,0\nfar,100,0\n"
)

// answer has the JSON keys as outside scripts read them.
type answer struct {
	Verify       string `json:"verify_command"`
	Command      string `json:"command"`
	N, K         int
	Penalty      json.Number
	Cost         json.Number
	LowerBound   json.Number `json:"lower_bound"`
	Checked      json.Number `json:"checked_lower_bound"`
	Gap          float64
	Status       string
	Labels       []int
	TrustsZ3     bool `json:"trusts_z3"`
	Z3, Verdict  string
	Optimum      json.Number
	Ratio        float64
	BetterCost   json.Number `json:"better_cost"`
	RatioVerdict string      `json:"ratio_verdict"`
	LPValue      json.Number `json:"lp_value"`
	LPY          []*float64  `json:"lp_y"`
}

func answerOf(t *testing.T, code int, args ...string) answer {
	t.Helper()
	return decodeJSON[answer](t, run(t, append(args, "--json")...).expect(t, code))
}

// solveAndVerify requires verify to repeat the answer, and returns the path of
// the certificate too.
func solveAndVerify(t *testing.T, file string, flags ...string) (answer, string) {
	t.Helper()
	certificate := filepath.Join(t.TempDir(), "proof.json")
	solved := answerOf(t, exitDone, append([]string{"solve", file, "--certificate", certificate}, flags...)...)
	verified := answerOf(t, exitDone, argumentsOf(solved.Verify)...)
	if verified.Cost != solved.Cost || verified.LowerBound != solved.Checked || !slices.Equal(verified.Labels, solved.Labels) {
		t.Errorf("solve gave %+v, but verify %+v", solved, verified)
	}
	return solved, certificate
}

func savedInstance(t *testing.T, in *spec.Instance) string {
	t.Helper()
	var text strings.Builder
	if err := prepare.WriteInstance(&text, in); err != nil {
		t.Fatal(err)
	}
	return tempFile(t, "instance.json", text.String())
}

// scatteredFile has uniform points, which are slow to prove optimal.
func scatteredFile(t *testing.T, n int) string {
	t.Helper()
	rng := rand.New(rand.NewPCG(1, 2))
	var table strings.Builder
	table.WriteString("x,y\n")
	for range n {
		fmt.Fprintf(&table, "%.3f,%.3f\n", rng.Float64(), rng.Float64())
	}
	return tempFile(t, "scattered.csv", table.String())
}

func TestSolveSummary(t *testing.T) {
	run(t, "solve", stopsFile, "-k", "3", "--gap", "5%").expect(t, exitDone, "Columns      east_km, north_km",
		"chosen for about 5% outliers", "3, of sizes 28, 26, 22", "4: mill-farm, ridge-farm, marsh-farm, brook-farm", "Lower bound", "Gap")
	runWith(t.Context(), "x\n1\n2\n90\n", "solve", "-", "--penalty", "2.5").expect(t, exitDone, "stdin: 3 objects", "1, in row 3", "Cost         3.5\n")
}

func TestSolveBracketsTheOptimum(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for range 25 {
		in := testkit.Plane(rng, 2+rng.IntN(7), 1+rng.IntN(3), 0.25)
		optimum, _ := testkit.Optimum(in)
		got, _ := solveAndVerify(t, savedInstance(t, in))
		cost := int64(math.Round(testkit.Must(got.Cost.Float64()) * math.Pow10(in.Precision())))
		bound := int64(math.Round(testkit.Must(got.LowerBound.Float64()) * math.Pow10(in.Precision())))
		if bound > optimum || cost != testkit.Must(in.Cost(got.Labels)) || got.N != in.N() || got.K != in.K() ||
			(got.Status == "optimal") != (cost == bound) || got.Gap != spec.Gap(cost, bound) {
			t.Errorf("got %+v, but the optimum is %d", got, optimum)
		}
	}
}

func TestSolveEdgeCases(t *testing.T) {
	for name, c := range map[string]struct {
		content, flags string
		cost           json.Number
	}{
		"no objects":          {`{"weights": [], "penalties": []}`, "", "0"},
		"one object":          {"x,y\n1,2\n", "", "0"},
		"k above n":           {twoPairs, "-k 1000000000", "0"},
		"k equal to n":        {twoPairs, "-k 5 --penalty 3", "0"},
		"zero penalty":        {twoPairs, "--penalty 0", "0"},
		"duplicates":          {"x,y\n1,1\n1,1\n1,1\n5,5\n5,5\n", "-k 2", "0"},
		"all the same":        {"x,y\n1,1\n1,1\n1,1\n", "", "0"},
		"one far point":       {"x,y\n0,0\n0.001,0\n0.003,0\n1000000000,0\n", "--penalty 1", "1.006"},
		"near overflow":       {`{"weights": [[0, 700000000000000001], [700000000000000001, 0]], "penalty": 700000000000000003}`, "", "700000000000000001"},
		"a penalty for each":  {"x,p\n0,9\n1,9\n50,2\n", "--penalty-column p", "3"},
		"an incomplete row":   {"x,y\n1,1\n7,\n4,5\n", "--drop-missing --penalty 9", "5"},
		"Manhattan distances": {"x,y\n0,0\n3,4\n0,0\n", "--distance manhattan --penalty 99", "14"},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			flags := append(strings.Fields(c.flags), "--report", filepath.Join(folder, "page"), "--labels", filepath.Join(folder, "labels"))
			if got, _ := solveAndVerify(t, tempFile(t, "data", c.content), flags...); got.Cost != c.cost || got.Labels == nil {
				t.Errorf("got %+v, want cost %s", got, c.cost)
			}
		})
	}
}

func TestSolveRefusesBadUsage(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	for flags, phrase := range map[string]string{
		"-k 0":                         "at least 1",
		"--penalty -1":                 "penalty",
		"--penalty=":                   "--penalty is empty",
		"--penalty 1 --outliers 5%":    "only one of",
		"--outliers 5":                 "such as 5%",
		"--gap NaN":                    "such as 5%",
		"--gap 101%":                   "such as 5%",
		"--time-limit 0":               "positive time",
		"--threads -1":                 "--threads",
		"--algorithm best":             "unknown algorithm",
		"--algorithm pd -k 2":          "k",
		"--epsilon 0.5":                "applies only to",
		"--algorithm bc --epsilon 0":   "between 0 and 1",
		"--algorithm bc --mode guided": "--guide",
		"--algorithm uc --mode best":   "budgeted",
		"--smt-solver cvc5":            "needs --algorithm z3",
		"--precision 17 --penalty 99":  "precision",
		"extra":                        "unexpected argument",
	} {
		if o := run(t, append([]string{"solve", file}, strings.Fields(flags)...)...).expect(t, exitBadInput, phrase); o.stdout != "" {
			t.Errorf("%s printed %q", flags, o.stdout)
		}
	}
	run(t, "solve").expect(t, exitBadInput, "FILE is missing")
	run(t, "solve", file, "--labels", file).expect(t, exitBadInput, "overwrite the input")
	run(t, "solve", file, "--report", filepath.Join(file, "page.html")).expect(t, exitBadInput, "cannot write")
	if fileContent(t, file) != twoPairs {
		t.Error("the input changed")
	}
}

func TestEveryAlgorithmVerifies(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	guide := tempFile(t, "guide.csv", "0\n0\n-1\n-1\n-1\n")
	for _, flags := range [][]string{
		{"auto"}, {"pd"}, {"lp"}, {"uc"}, {"bc", "--epsilon", "0.5", "--sample", "4"}, {"bc", "--mode", "guided", "--guide", guide},
		{"ptas", "--epsilon", "0.2"}, {"star"}, {"local"}, {"z3"},
	} {
		got, _ := solveAndVerify(t, file, append([]string{"--penalty", "5", "--algorithm"}, flags...)...)
		if cost := testkit.Must(got.Cost.Float64()); cost < 16 || cost > 32 {
			t.Errorf("%v costs %v, but the optimum is 16", flags, cost)
		}
	}
}

func TestRepairedSchemeStatesItsRatioOnlyIfItFinishes(t *testing.T) {
	file := tempFile(t, "line.json", `{"weights": [[0,1,5,7],[1,0,4,6],[5,4,0,2],[7,6,2,0]], "k": 2, "penalties": [3,1,4,2]}`)
	args := []string{"solve", file, "--algorithm", "ptas", "--mode", "repaired", "--sample", "1"}
	run(t, args...).expect(t, exitDone, "cost ≤ 3.4641 × optimum", "at t = 1", "1/10", "every guess")
	run(t, args[:len(args)-2]...).expect(t, exitDone, "cost ≤ 1.1681 × optimum, as it tried every clustering")
	got := decodeJSON[solveJSON](t, run(t, append(args, "--json")...).expect(t, exitDone))
	if g := got.Guarantee; g == nil || g.Ratio != "3.4641" || g.Guesses == 0 || got.StoppedEarly {
		t.Errorf("got %+v, with the guarantee %+v", got, g)
	}
	if got := decodeJSON[solveJSON](t, run(t, append(args, "--json", "--time-limit", "1ns")...).expect(t, exitDone)); got.Guarantee != nil {
		t.Errorf("with no time, got the guarantee %+v", got.Guarantee)
	}
}

func TestLPKeys(t *testing.T) {
	// Each pair of the triangle is too heavy, so every y is ½.
	file := tempFile(t, "triangle.json", `{"weights": [[0,9,9],[9,0,9],[9,9,0]], "penalty": 1}`)
	got := answerOf(t, exitDone, "solve", file, "--algorithm", "lp")
	if half := new(0.5); got.LPValue != "1.5" || !cmp.Equal(got.LPY, []*float64{half, half, half}) {
		t.Errorf("got %+v", got)
	}
}

func TestBrokenTriangleIsNamedAndRepaired(t *testing.T) {
	file := tempFile(t, "roads.csv", ",Oslo,Bern,Rome\nOslo,0,1.5,9.25\nBern,1.5,0,2\nRome,9.25,2,0\n")
	flags := []string{"--format", "matrix", "--penalty", "50", "--algorithm", "star"}
	run(t, append([]string{"solve", file}, flags...)...).
		expect(t, exitBadInput, `from "Oslo" to "Rome" is 9.25, but by way of "Bern" only 3.5`, "--metric-closure")
	if got, _ := solveAndVerify(t, file, append(flags, "--metric-closure")...); got.Cost != "7" {
		t.Errorf("the cost is %s, want 7", got.Cost)
	}
}

func TestTimeLimitLeavesACheckedResult(t *testing.T) {
	file := scatteredFile(t, 400)
	if got, _ := solveAndVerify(t, file, "-k", "7", "--time-limit", "1ns"); got.Status != "bounded" {
		t.Errorf("got %+v", got)
	}
	run(t, "solve", file, "-k", "7", "--time-limit", "1ns", "--algorithm", "exact").expect(t, exitUndecided, "Cost", "at the time limit", "not proved")
}

func TestInterruptWhileWaitingForStdin(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	silent, feed := io.Pipe()
	defer feed.Close()
	if code := Run(ctx, []string{"solve", "-"}, silent, io.Discard, io.Discard); code != exitUndecided {
		t.Errorf("exit code %d", code)
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	args := []string{"solve", scatteredFile(t, 120), "-k", "4", "--gap", "30%", "--seed", "5", "--time-limit", "5m", "--json", "--threads"}
	one, three := run(t, append(args, "1")...).expect(t, exitDone), run(t, append(args, "3")...).expect(t, exitDone)
	if one.stdout != three.stdout {
		t.Errorf("one thread gave %s and three %s", one.stdout, three.stdout)
	}
}

func TestLabelsLineUpWithTheInput(t *testing.T) {
	file := tempFile(t, "data.csv", "name,x,y\n=a,0,0\ngap,1,\nb,3,4\n\"far\x1b[2J\",60,80\n")
	labels := filepath.Join(t.TempDir(), "labels.csv")
	o := run(t, "solve", file, "--drop-missing", "--penalty", "7", "--labels", labels).expect(t, exitDone, `far\x1b[2J`)
	if strings.ContainsAny(o.stdout+o.stderr, "\x1b\r") {
		t.Errorf("control characters in %q", o.stdout+o.stderr)
	}
	want := [][]string{{"name", "cluster", "margin"}, {"'=a", "0", "2"}, {"gap", "", ""}, {"b", "0", "2"}, {"far\x1b[2J", "-1", "188"}}
	if diff := cmp.Diff(want, testkit.Must(csv.NewReader(strings.NewReader(fileContent(t, labels))).ReadAll())); diff != "" {
		t.Error(diff)
	}
	got := answerOf(t, exitDone, "certify", file, labels, "--drop-missing", "--penalty", "7")
	if got.Cost != "12" || !slices.Equal(got.Labels, []int{0, prepare.Dropped, 0, -1}) {
		t.Errorf("certify read the table as %+v", got)
	}
}

func TestResultSurvivesAFailedOutput(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no /dev/full here")
	}
	run(t, "solve", tempFile(t, "data.csv", twoPairs), "-k", "2", "--penalty", "5", "--report", "/dev/full").
		expect(t, exitBadInput, "Cost         8\n", "cannot write /dev/full")
}

func TestCompletion(t *testing.T) {
	run(t, "completion", "bash").expect(t, exitDone, "minsum")
	run(t, "__complete", "solve", "--algorithm", "").expect(t, exitDone, "ptas\n")
}
