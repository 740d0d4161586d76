package cli

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

const towns = "name,x,people\nash,0,2\nbay,1,3\ncob,2,0.5\ndun,10,1\nelm,11,1\nfar,40,1\n"

type ruledAnswer struct {
	Cost, Floor, Radius json.Number
	Status              string
	Labels              []int
	Conflict            []string
	Command             string `json:"verify_command"`
}

// solveRuled requires the command that solve prints to confirm its certificate.
func solveRuled(t *testing.T, code int, file string, flags ...string) (got ruledAnswer, certificate string) {
	t.Helper()
	certificate = filepath.Join(t.TempDir(), "proof.json")
	got = decodeJSON[ruledAnswer](t, run(t, slices.Concat([]string{"solve", file, "--gap=0", "--json", "--certificate", certificate}, flags)...).expect(t, code))
	if verified := decodeJSON[ruledAnswer](t, run(t, append(argumentsOf(got.Command), "--json")...).expect(t, exitDone)); verified.Cost != got.Cost || verified.Status != got.Status {
		t.Errorf("%s gave %+v, and solve %+v", got.Command, verified, got)
	}
	return got, certificate
}

func TestEachRuleIsObeyedAndBelongsToTheProblem(t *testing.T) {
	file := tempFile(t, "towns.csv", towns)
	base := []string{"-k=2", "--columns=x", "--distance=manhattan", "--penalty=20"}
	_, plain := solveRuled(t, exitDone, file, base...)
	for flags, want := range map[string]string{
		"--max-size=2":     "42",
		"--min-size=3":     "64",
		"--max-outliers=0": "60",
		"--radius=1.5":     "19",

		"--weight-column=people":                "30.5",
		"--weight-column=people --max-size=5.4": "35.5",
		"--rule=together,cob,dun":               "39",
		"--rule=out,1 --rule=in,far":            "58",
	} {
		rule := strings.Fields(flags)
		got, certificate := solveRuled(t, exitDone, file, slices.Concat(base, rule)...)
		if string(got.Cost) != want || got.Status != "optimal" {
			t.Errorf("%s: got %+v, want %s", flags, got, want)
		}
		o := run(t, slices.Concat([]string{"verify", file, certificate, "--json"}, base)...).expect(t, exitUndecided)
		run(t, argumentsOf(decodeJSON[verifyJSON](t, o).Command)...).expect(t, exitDone)
		run(t, slices.Concat([]string{"verify", file, plain}, base, rule)...).expect(t, exitRejected)
		run(t, slices.Concat([]string{"solve", file, "--algorithm=star"}, base, rule)...).expect(t, exitBadInput, "star")
		run(t, slices.Concat([]string{"solve", file, "--report", filepath.Join(t.TempDir(), "r.html")}, base, rule)...).expect(t, exitDone)
	}
}

func TestInstanceJSONWithAnyMixAgreesWithEnumeration(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		in := testkit.Ruled(rng, 1+rng.IntN(6), 1+rng.IntN(3))
		file := savedInstance(t, in)
		optimum, labels := testkit.Optimum(in)
		if labels == nil {
			if got, _ := solveRuled(t, exitRejected, file); got.Status != "infeasible" || len(got.Conflict) == 0 {
				t.Errorf("%s: got %+v", fileContent(t, file), got)
			}
			continue
		}
		got, certificate := solveRuled(t, exitDone, file)
		if string(got.Cost) != spec.Decimal(optimum, in.Precision()) || got.Status != "optimal" || in.Obeys(got.Labels) != nil {
			t.Errorf("%s: got %+v, and the optimum is %d", fileContent(t, file), got, optimum)
		}
		run(t, "certify", file, certificate, "--ratio=1").expect(t, exitDone)
	}
}

func TestAConflictIsProvedAndNarrowedDown(t *testing.T) {
	file := tempFile(t, "towns.csv", towns)
	rules := tempFile(t, "rules.csv", "\uFEFFrule;a;b\r\nTogether; ash; bay\r\nin;far;\r\ntogether;bay;cob\r\napart;dun;elm\r\n\r\napart;cob;ash\r\n")
	got, certificate := solveRuled(t, exitRejected, file, "-k=3", "--rules", rules, "--max-size=4")
	if want := "[together,ash,bay together,bay,cob apart,ash,cob]"; fmt.Sprint(got.Conflict) != want {
		t.Errorf("got %v, want %s", got.Conflict, want)
	}
	run(t, "verify", file, certificate, "-k=3").expect(t, exitUndecided, "--rule")
	run(t, "solve", file, "-k=2", "--max-size=2", "--penalty=inf").expect(t, exitRejected, "size above 2", "infinite penalty")
	run(t, "sweep", file, "--min-size=3", "--ks=1,2,3").expect(t, exitDone)
}

func TestFaultyRulesAreNamed(t *testing.T) {
	file := tempFile(t, "towns.csv", towns)
	for rules, want := range map[string]string{
		"in,ash\ntogether,ash,oak\n": `rules.csv: line 2: the rule "together,ash,oak": "oak" is neither`,
		"beside,ash,bay\n":           "must start with",
		"apart,ash\n":                "2 or more",
		"apart,ash,1\n":              "twice",
		"out,0\n":                    "from 1 to 6",
	} {
		run(t, "solve", file, "--rules", tempFile(t, "rules.csv", rules)).expect(t, exitBadInput, want)
	}
	rules := tempFile(t, "rules.csv", "in,ash\n")
	for flags, want := range map[string]string{
		"--max-size=0": "no object", "--min-size=-1": "--min-size", "--radius=-1": "--radius", "-k=any --min-size=2": "all k",
		"--weight-column=name": "ash", "--rules=" + rules + " --labels=" + rules: "rules.csv",
	} {
		run(t, append([]string{"solve", file}, strings.Fields(flags)...)...).expect(t, exitBadInput, want)
	}
	run(t, "solve", tempFile(t, "fine.csv", "x,m\n1,0.1234567890123\n2,7.7\n"), "--weight-column=m").expect(t, exitBadInput, "round them")
}

func TestSignedMatricesNeedTheirFlag(t *testing.T) {
	file := tempFile(t, "signs.csv", "0,-2,1,3\n-2,0,1,-0.5\n1,1,0,-4\n3,-0.5,-4,0\n")
	run(t, "solve", file, "--format=matrix").expect(t, exitBadInput, "--signed")
	got, certificate := solveRuled(t, exitDone, file, "--signed", "-k=any", "--penalty=inf")
	if got.Cost != "-6" || got.Floor != "-6.5" {
		t.Errorf("got %+v", got)
	}
	run(t, "verify", file, certificate, "--signed", "--penalty=inf").expect(t, exitUndecided, "-k any")
	// These labels cost -2, which is 4.5 above the floor, and the optimum is 0.5 above it.
	for ratio, code := range map[string]int{"9": exitDone, "8.9": exitRejected} {
		run(t, "certify", file, tempFile(t, "l.json", `{"labels":[0,0,1,2],"cost":-2}`), "--signed", "-k=any", "--ratio", ratio).expect(t, code)
	}
	run(t, "certify", file, tempFile(t, "l.json", `{"labels":[0,0,1,2],"lower_bound":-5}`), "--signed", "-k=any").expect(t, exitRejected, "is false")
}

func TestACapOnOutliersLeavesNoPenaltyToTheCertificate(t *testing.T) {
	file := tempFile(t, "towns.csv", towns)
	flags := []string{"-k=2", "--columns=x", "--max-outliers=20%"}
	got, certificate := solveRuled(t, exitDone, file, flags...)
	if got.Cost != "5" {
		t.Errorf("got %+v", got)
	}
	_, priced := solveRuled(t, exitDone, file, append(flags, "--penalty=30")...)
	run(t, append([]string{"verify", file, priced}, flags...)...).expect(t, exitUndecided, "--penalty 30")
	run(t, "assign", file, certificate, tempFile(t, "new.csv", "x\n1.5\n10.5\n25\n"), "--json").expect(t, exitDone, `"labels":[0,1,-1]`)
	run(t, append([]string{"certify", file, tempFile(t, "l.json", "[0,0,0,1,-1,-1]")}, flags...)...).expect(t, exitRejected, "break a rule")
}

func TestNewRowsPayByMassAndRadius(t *testing.T) {
	file := tempFile(t, "towns.csv", towns)
	_, certificate := solveRuled(t, exitDone, file, "-k=2", "--weight-column=people", "--radius=1", "--penalty=20")
	run(t, "assign", file, certificate, tempFile(t, "new.csv", "x\n4\n"), "--json").expect(t, exitDone, `"sums":[[12.5,11]]`, `"labels":[1]`)
}

func TestCertifyInventsNoPenalty(t *testing.T) {
	file := tempFile(t, "towns.csv", towns)
	run(t, "certify", file, tempFile(t, "l.json", "[0,0,0,1,1,-1]"), "-k=2").expect(t, exitBadInput, "--penalty")
	o := run(t, "certify", file, tempFile(t, "l.json", "[0,0,0,0,1,1]"), "-k=2", "--columns=x", "--ratio=1", "--json", "--certificate", filepath.Join(t.TempDir(), "c"))
	run(t, argumentsOf(decodeJSON[ruledAnswer](t, o.expect(t, exitDone)).Command)...).expect(t, exitDone)
}

func TestTheAutomaticRadiusFindsUnequalGroups(t *testing.T) {
	rng, table := rand.New(rand.NewPCG(1, 1)), "x,y\n"
	for row := range 140 {
		table += fmt.Sprintf("%.2f,%.2f\n", rng.NormFloat64()+9*float64(row/125), rng.NormFloat64())
	}
	file := tempFile(t, "unequal.csv", table)
	got, certificate := solveRuled(t, exitDone, file, "-k=2", "--radius=auto", "--outliers=0", "--algorithm=local", "--seed=5")
	if slices.Max(got.Labels[:125]) != 0 || slices.Min(got.Labels[125:]) != 1 {
		t.Errorf("got %+v", got)
	}
	_, other := solveRuled(t, exitDone, file, "-k=2", "--radius=50", "--outliers=0", "--algorithm=local")
	for proof, code := range map[string]int{certificate: exitDone, other: exitRejected} {
		run(t, "verify", file, proof, "-k=2", "--radius=auto", "--outliers=0").expect(t, code)
	}
}

func TestAPrecisionChoosesNeitherTheRadiusNorTheOptimum(t *testing.T) {
	matrix, flags := tempFile(t, "m.csv", "0,1,9,4\n1,0,2,7\n9,2,0,3\n4,7,3,0\n"), []string{"-k=any", "--radius=auto", "--penalty=9"}
	usual, _ := solveRuled(t, exitDone, matrix, flags...)
	if fine, _ := solveRuled(t, exitDone, matrix, append(flags, "--precision=5")...); fine.Radius != usual.Radius || fine.Cost != usual.Cost {
		t.Errorf("got %+v, and with more digits %+v", usual, fine)
	}
	far, flags := tempFile(t, "far.csv", "x,y\n0,0\n99999,447\n"), []string{"-k=2", "--radius=100000", "--penalty=1"}
	if got, _ := solveRuled(t, exitDone, far, flags...); !strings.HasPrefix(string(got.Cost), "-0.00094") && !strings.HasPrefix(string(got.Cost), "-0.00095") {
		t.Errorf("got %+v", got)
	}
	_, coarse := solveRuled(t, exitDone, far, append(flags, "--precision=0")...)
	run(t, append([]string{"verify", far, coarse}, flags...)...).expect(t, exitUndecided, "--precision 0")
}

func TestARadiusSuitsAnyKAndNeverLeavesEveryRowOut(t *testing.T) {
	for _, flags := range []string{"-k=any --radius=auto", "-k=3 --radius=12"} {
		got, _ := solveRuled(t, exitDone, filepath.Join("..", "..", "examples", "stops.csv"), append(strings.Fields(flags), "--algorithm=local")...)
		if clustered := slices.DeleteFunc(got.Labels, func(label int) bool { return label < 0 }); len(clustered) < 70 || slices.Max(clustered) > 6 {
			t.Errorf("%s: got %v", flags, clustered)
		}
	}
}

func TestThePrintedCommandConfirmsOddMixes(t *testing.T) {
	file, integers := tempFile(t, "towns.csv", towns), filepath.Join(t.TempDir(), "integers.json")
	solveRuled(t, exitRejected, file, "-k=2", "--max-size=2", "--outliers=0")
	solveRuled(t, exitRejected, tempFile(t, "m.csv", "0,1,9\n1,0,2\n9,2,0\n"), "-k=2", "--metric-closure", "--min-size=2")
	solveRuled(t, exitDone, file, "-k=2", "--signed", "--penalty=-1")
	solveRuled(t, exitDone, file, "-k=2", "--radius=3", "--penalty=1", "--instance", integers)
	solveRuled(t, exitDone, integers, "--outliers=20%")
	limited := tempFile(t, "limited.json", `{"k":2,"points":[[0],[1],[2],[9]],"max_size":2}`)
	_, looser := solveRuled(t, exitDone, limited, "--max-size=3", "--penalty=9")
	run(t, "verify", limited, looser, "--penalty=9", "--as-certified").expect(t, exitRejected, "overrules")
	run(t, "certify", limited, tempFile(t, "l.json", `{"labels":[0,0,1,1],"floor":1000}`)).expect(t, exitUndecided, "floor")
}
