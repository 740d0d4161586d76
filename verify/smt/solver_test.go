package smt

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// The test binary doubles as a mock solver, which works on every system.
const (
	mockStatus = "MINSUM_MOCK_STATUS" // printed when no values are asked for
	mockValues = "MINSUM_MOCK_VALUES" // printed when they are
)

func TestMain(m *testing.M) {
	if reply, mocking := os.LookupEnv(mockStatus); mocking {
		actAsSolver(reply)
		return
	}
	os.Exit(m.Run())
}

func actAsSolver(reply string) {
	if len(os.Args) > 1 {
		return
	}
	if script, _ := io.ReadAll(os.Stdin); strings.Contains(string(script), "(get-value") {
		reply = os.Getenv(mockValues)
	}
	switch reply {
	case "hang":
		time.Sleep(time.Minute)
		fmt.Println("unsat")
	case "crash":
		fmt.Println("unsat")
		os.Exit(1)
	case "complain":
		fmt.Println("unsat")
		fmt.Fprintln(os.Stderr, `(error "out of memory")`)
	case "flood":
		fmt.Println("unsat", strings.Repeat(" ", maxOutput))
	default:
		fmt.Println(reply)
	}
}

func mock(t *testing.T, status, values string) Solver {
	t.Helper()
	t.Setenv(mockStatus, status)
	t.Setenv(mockValues, values)
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return Solver{Path: path}
}

// bothSolvers never skips Z3: without it, the test fails with ErrNotInstalled.
func bothSolvers(t *testing.T, test func(*testing.T, Solver)) {
	t.Helper()
	t.Run("z3", func(t *testing.T) { test(t, Solver{}) })
	t.Run("cvc5", func(t *testing.T) {
		if _, err := exec.LookPath("cvc5"); err != nil {
			t.Skip("cvc5 is not on PATH, so there is no second opinion")
		}
		test(t, Solver{Path: "cvc5"})
	})
}

func wantUndecided(t *testing.T, err error, cause string) {
	t.Helper()
	if !errors.Is(err, ErrUndecided) || !strings.Contains(err.Error(), cause) {
		t.Errorf("got error %v, want undecided because of %q", err, cause)
	}
}

func TestValuesAreExact(t *testing.T) {
	const script = `(set-logic QF_LIRA)
		(declare-const a Int) (declare-const b Real) (declare-const |c (d)| Real) (declare-const p Bool)
		(assert (and (= a (- 3)) (= b 2.0) (= (* 3.0 |c (d)|) (- 1.0)) p))`
	want := map[string]string{
		"a": "-3", "b": "2", "|c (d)|": "-1/3", "p": "1", "(not p)": "0",
		"(+ b   |c (d)|)": "5/3", "(* a 100000000000000000000001)": "-300000000000000000000003",
	}
	bothSolvers(t, func(t *testing.T, s Solver) {
		answer, err := s.Run(t.Context(), script, slices.Sorted(maps.Keys(want))...)
		if err != nil || !answer.Sat {
			t.Fatal(answer, err)
		}
		for term, value := range want {
			if got := answer.Values[term].RatString(); got != value {
				t.Errorf("%s is %s, want %s", term, got, value)
			}
		}
	})
}

func TestValuesAreNotRequestedAfterUnsat(t *testing.T) {
	bothSolvers(t, func(t *testing.T, s Solver) {
		answer, err := s.Run(t.Context(), "(set-logic QF_UF) (declare-const p Bool) (assert (and p (not p))) (check-sat)\n", "p")
		if err != nil || answer.Sat {
			t.Errorf("got %v, %v, want unsat", answer, err)
		}
	})
}

// Z3 skips a faulty command and answers all the same.
func TestAnErrorVoidsTheRun(t *testing.T) {
	bothSolvers(t, func(t *testing.T, s Solver) {
		for _, rest := range []string{"", "(assert false)"} {
			_, err := s.Run(t.Context(), "(set-logic QF_LRA) (declare-const r Real) (assert (> r 1e-06))"+rest)
			wantUndecided(t, err, "(error")
		}
	})
}

func TestRealZ3GivingUpIsUndecided(t *testing.T) {
	_, err := Solver{}.Run(t.Context(), "(set-option :rlimit 1000)"+pigeonholes(12))
	wantUndecided(t, err, "")
	_, err = Solver{}.Run(t.Context(), "(declare-const r Real) (assert (= (* r r) 2.0))", "r")
	wantUndecided(t, err, "neither Boolean nor rational")
}

// pigeonholes is unsatisfiable, and takes time exponential in holes to refute.
func pigeonholes(holes int) string {
	var script strings.Builder
	for pigeon := range holes + 1 {
		somewhere := ""
		for hole := range holes {
			fmt.Fprintf(&script, "(declare-const p%d_%d Bool)", pigeon, hole)
			somewhere += fmt.Sprintf(" p%d_%d", pigeon, hole)
			for other := range pigeon {
				fmt.Fprintf(&script, "(assert (not (and p%d_%d p%d_%[2]d)))", pigeon, hole, other)
			}
		}
		fmt.Fprintf(&script, "(assert (or%s))", somewhere)
	}
	return script.String()
}

func TestTheDeadlineKillsTheProcess(t *testing.T) {
	for _, s := range []Solver{{}, mock(t, "hang", "")} {
		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		began := time.Now()
		_, err := s.Run(ctx, pigeonholes(20))
		cancel()
		wantUndecided(t, err, "stopped")
		if !errors.Is(err, context.DeadlineExceeded) || time.Since(began) > 50*time.Second {
			t.Errorf("%q: got %v after %v", s.Path, err, time.Since(began))
		}
	}
}

func TestBadRepliesAreUndecided(t *testing.T) {
	for _, c := range []struct{ status, values, cause string }{
		{"unknown", "", "answered unknown"},
		{"timeout", "", "answered timeout"},
		{"crash", "", "exit status 1"},
		{"complain", "", "out of memory"},
		{"flood", "", "failed"},
		{"(error \"line 1\")\nunsat", "", "line 1"},
		{"unsat\n(error \"late\")", "", "late"},
		{"", "", "unexpected"},
		{"hello", "", "unexpected"},
		{"unsatisfied", "", "unexpected"},
		{"unsupported\nunsat", "", "unexpected"},
		{"unsat\nsat", "", "unexpected"},
		{"(unsat)", "", "unexpected"},
		{"unsat)", "", "unexpected"},
		{"unsat (", "", "unexpected"},
		{"unsat |", "", "unexpected"},
		{strings.Repeat("(", 2*maxDepth) + strings.Repeat(")", 2*maxDepth), "", "unexpected"},
		{"sat", "unsat", "unexpected"},
		{"sat", "sat", "unexpected"},
		{"sat", "sat ((a 1) (a 2))", "unexpected"},
		{"sat", "sat ((a 1)", "unexpected"},
		{"sat", "sat ((b 1))", "no value for a"},
		{"sat", "sat (a)", "no value for a"},
		{"sat", "sat ((a 1e-06))", "rational"},
		{"sat", "sat ((a (/ 1 0)))", "rational"},
		{"sat", "sat ((a (- true)))", "rational"},
		{"sat", "sat ((a (- 3 1)))", "rational"},
	} {
		_, err := mock(t, c.status, c.values).Run(t.Context(), "", "a")
		wantUndecided(t, err, c.cause)
	}
}

func TestAMissingSolverSaysHowToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	_, err := Solver{}.Run(t.Context(), "")
	if !errors.Is(err, ErrNotInstalled) || !strings.Contains(err.Error(), "apt-get install z3") {
		t.Errorf("got %v", err)
	}
}

func TestZ3IsRecognisedUnderAnotherName(t *testing.T) {
	z3, err := Solver{}.locate(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	alias := filepath.Join(t.TempDir(), "prover"+filepath.Ext(z3.path))
	if err := os.Symlink(z3.path, alias); err != nil {
		t.Fatal(err)
	}
	if answer, err := (Solver{Path: alias}).Run(t.Context(), "(assert false)"); err != nil || answer.Sat {
		t.Errorf("got %v, %v, want unsat", answer, err)
	}
}
