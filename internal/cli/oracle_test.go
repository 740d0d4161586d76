package cli

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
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

func TestZ3ResultsSayWhatTheyRestOn(t *testing.T) {
	file, optimum := looseInstance(t)
	solved, certificate := solveAndVerify(t, file, "--algorithm", "z3")
	if solved.Cost != optimum || solved.LowerBound != optimum || solved.Status != "optimal" || !solved.TrustsZ3 || solved.Checked == optimum {
		t.Errorf("got %+v, and the optimum is %s", solved, optimum)
	}
	if plain := answerOf(t, exitDone, "verify", file, certificate); plain.Status != "bounded" || plain.TrustsZ3 {
		t.Errorf("without Z3, verify gave %+v", plain)
	}
	run(t, "verify", file, certificate, "--z3").expect(t, exitDone, "rests on trusting Z3", "True ratio   1 ")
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
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in solver is a shell script")
	}
	solver := tempFile(t, "quitter", "#!/bin/sh\necho unknown\n")
	if err := os.Chmod(solver, 0o700); err != nil {
		t.Fatal(err)
	}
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
