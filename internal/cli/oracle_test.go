package cli

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// looseInstance returns a file on which the neighbour bound falls short.
func looseInstance(t *testing.T) (file string, optimum json.Number) {
	t.Helper()
	in := testkit.Plane(rand.New(rand.NewPCG(1, 2)), 9, 2, 0.25)
	cost, _ := testkit.Optimum(in)
	return savedInstance(t, in), json.Number(spec.Decimal(cost, in.Precision()))
}

func TestZ3sOptimumIsProvedToo(t *testing.T) {
	file, optimum := looseInstance(t)
	solved, certificate := solveAndVerify(t, file, "--algorithm", "z3")
	_, weak := solveAndVerify(t, file, "--algorithm", "local")
	given := filepath.Join(t.TempDir(), "given.json")
	for name, got := range map[string]answer{
		"solve":        solved,
		"plain verify": answerOf(t, exitDone, "verify", file, certificate),
		"verify":       answerOf(t, exitDone, "verify", file, weak, "--z3"),
		"certify":      answerOf(t, exitDone, "certify", file, weak, "--z3", "--gap=100%", "--certificate", given),
		"certified":    answerOf(t, exitDone, "verify", file, given),
	} {
		if got.LowerBound != optimum || got.Checked != optimum || got.TrustsZ3 {
			t.Errorf("%s gave %+v, and the optimum is %s", name, got, optimum)
		}
	}
	run(t, "verify", file, certificate, "--z3").expect(t, exitDone, "checked, and Z3 agrees", "True ratio   1 ")
}

// standIn returns an SMT solver that always gives one answer.
func standIn(t *testing.T, name, answer string) string {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in solver is a shell script")
	}
	solver := tempFile(t, name, "#!/bin/sh\ncat >/dev/null; echo "+answer+"\n")
	if err := os.Chmod(solver, 0o700); err != nil {
		t.Fatal(err)
	}
	return solver
}

func TestAWrongOracleIsAFinding(t *testing.T) {
	t.Chdir(t.TempDir())
	// The oracle's own local search misses the optimum of some such instance.
	for seed := range uint64(20) {
		in := testkit.Plane(rand.New(rand.NewPCG(seed, 2)), 40, 8, 0.25)
		labels := tempFile(t, "labels.json", `{"labels":[0`+strings.Repeat(",0", in.N()-1)+"]}")
		_, optimal := solveAndVerify(t, savedInstance(t, in), "--algorithm", "local")
		poor := tempFile(t, "poor.json", "")
		run(t, "certify", savedInstance(t, in), labels, "--gap=100%", "--certificate", poor).expect(t, exitDone)
		o := run(t, "verify", savedInstance(t, in), poor, "--z3", "--smt-solver", standIn(t, "liar", "unsat"))
		if o.code == exitDone {
			continue
		}
		o.expect(t, exitRejected, "liar (or the query that it was sent) is wrong", "is saved in minsum-disagreement-")
		saved, _ := filepath.Glob("minsum-disagreement-*.json")
		run(t, "verify", saved[0], optimal).expect(t, exitDone)
		return
	}
	t.Error("no false optimum was noticed")
}

func TestZ3GivesTheTrueRatio(t *testing.T) {
	got := answerOf(t, exitDone, certifyPairs(t, poorLabels, "--z3")...)
	if got.Optimum != "8" || got.Ratio != 2 || got.Z3 != "solved" || got.Cost != "16" {
		t.Errorf("got %+v", got)
	}
}

func TestSecondOpinion(t *testing.T) {
	if _, err := exec.LookPath("cvc5"); err != nil {
		t.Skip("cvc5 is not on PATH")
	}
	if got := answerOf(t, exitDone, certifyPairs(t, poorLabels, "--z3", "--smt-solver", "cvc5")...); got.Optimum != "8" || got.Z3 != "solved" {
		t.Errorf("got %+v", got)
	}
}

func TestASilentOracleIsUndecided(t *testing.T) {
	solver := standIn(t, "quitter", "unknown")
	file, _ := looseInstance(t)
	_, certificate := solveAndVerify(t, file, "--algorithm", "local")
	for _, args := range [][]string{{"solve", file, "--algorithm", "z3"}, {"verify", file, certificate, "--z3"}} {
		if got := answerOf(t, exitUndecided, append(args, "--smt-solver", solver)...); got.Status != "bounded" || got.Z3 != "undecided" || got.Optimum != "" {
			t.Errorf("%s gave %+v", args[0], got)
		}
	}
	run(t, "certify", file, certificate, "--z3", "--smt-solver", solver).expect(t, exitUndecided, "quitter did not find the optimum")
	run(t, "certify", file, certificate, "--z3", "--smt-solver", solver, "--ratio", "50").expect(t, exitDone, "proved, by the checked bound")
}

func TestWithoutZ3(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	file := tempFile(t, "data.csv", twoPairs)
	_, certificate := solveAndVerify(t, file)
	run(t, "solve", file, "--algorithm", "z3").expect(t, exitBadInput, "install z3")
	run(t, "verify", file, certificate, "--z3").expect(t, exitBadInput, "install z3")
	run(t, "certify", file, certificate, "--z3").expect(t, exitBadInput, "install z3")
}
