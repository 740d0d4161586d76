package cli

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/minsum/minsum/verify/smt"
)

const exportedPoints = "x,y\n0,0\n0,1.5\n2,0\n40,30\n"

func TestExportWritesEachFormat(t *testing.T) {
	path := tempFile(t, "points.csv", exportedPoints)
	for format, phrase := range map[string]string{
		"json": `"weights"`, "smt2": "(get-objectives)", "lp": "+ 2.5 y_1_2", "wcnf": "p wcnf", "qubo": "\n1 2 2.5\n",
	} {
		run(t, "export", path, "--penalty", "7", "--to", format).expect(t, exitDone, phrase)
	}
}

func TestExportedJSONIsTheProblemThatSolveSees(t *testing.T) {
	path := tempFile(t, "points.csv", exportedPoints)
	exported := run(t, "export", path, "--outliers", "25%", "--to", "json").expect(t, exitDone, "chose the penalty")
	type result struct{ Cost float64 }
	got := decodeJSON[result](t, runWith(t.Context(), exported.stdout, "solve", "-", "--json").expect(t, exitDone))
	want := decodeJSON[result](t, run(t, "solve", path, "--outliers", "25%", "--json").expect(t, exitDone))
	if got != want || want.Cost == 0 {
		t.Errorf("the export costs %v, and the file %v", got, want)
	}
}

func TestExportRefusesBeforeWriting(t *testing.T) {
	var points strings.Builder
	for i := range 1500 {
		fmt.Fprintf(&points, "%d,%d\n", i%37, i%41)
	}
	path := tempFile(t, "points.csv", points.String())
	for phrase, flags := range map[string][]string{
		"give --to":      {},
		"unknown format": {"--to", "mps"},
		"needs k=1":      {"--to", "qubo", "-k", "2"},
		"past the limit": {"--to", "lp"},
	} {
		if o := run(t, append([]string{"export", path}, flags...)...).expect(t, exitBadInput, phrase); o.stdout != "" {
			t.Errorf("%q printed %q", flags, o.stdout)
		}
	}
}

func TestCheaperThanIsUnsatExactlyUpToTheOptimum(t *testing.T) {
	file := tempFile(t, "data.csv", twoPairs)
	for cost, want := range map[string]bool{"0": false, "8": false, "8.00000000001": true, "1e30": true} {
		query := run(t, "export", file, "-k", "2", "--penalty", "5", "--distance", "chebyshev", "--to", "smt2", "--cheaper-than", cost).expect(t, exitDone).stdout
		for _, program := range []string{"z3", "cvc5"} {
			if _, err := exec.LookPath(program); err != nil && program == "cvc5" {
				continue
			}
			if answer, err := (smt.Solver{Path: program}).Run(t.Context(), query); err != nil || answer.Sat != want {
				t.Errorf("%s, cheaper than %s: got %v, %v", program, cost, answer.Sat, err)
			}
		}
	}
	run(t, "export", file, "--to", "lp", "--cheaper-than", "8").expect(t, exitBadInput, "--to smt2")
	run(t, "export", file, "--to", "smt2", "--cheaper-than", "few").expect(t, exitBadInput, "--cheaper-than")
}
