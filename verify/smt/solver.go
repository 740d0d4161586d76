// Package smt asks an SMT solver for the optimum of a small instance. It is an
// independent oracle: it uses none of minsum's own bounds or solvers.
//
// Every clustering that the solver proposes is costed again here. What cannot
// be checked is the answer "unsat", so a claim that nothing is cheaper rests on
// trusting the solver. See docs/z3.md.
package smt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/minsum/minsum/internal/process"
)

var (
	// ErrNotInstalled marks a solver that cannot be found.
	ErrNotInstalled = errors.New("no SMT solver: install Z3 with `apt-get install z3`, `brew install z3`, " +
		"or from https://github.com/Z3Prover/z3/releases, and put it on PATH")
	// ErrUndecided marks a run that proves nothing: the context ended, the
	// instance is too large, or the solver gave up, failed or answered wrongly.
	ErrUndecided = errors.New("undecided")
)

// maxOutput limits what is kept of each of the solver's output streams.
const maxOutput = 16 << 20

// Solver is an SMT-LIB 2 solver, run as a child process that is killed when
// the context ends. It is safe for concurrent use.
type Solver struct {
	// Path names the program; empty means z3 on PATH. Any solver but Z3 must
	// read SMT-LIB from standard input when given no arguments, as cvc5 does.
	Path string
}

// Answer is a solver's verdict on a script.
type Answer struct {
	Sat bool
	// Values holds, if Sat, the exact value of each term asked for, keyed by
	// the term as it was given. False is 0 and true is 1.
	Values map[string]*big.Rat
}

// Run checks whether the assertions of an SMT-LIB script can be satisfied, and
// evaluates terms of sort Bool, Int or Real if so. The script may end with
// (check-sat), and must hold no other command that prints.
//
// Any error wraps [ErrNotInstalled] or [ErrUndecided], and the context's error
// too if that is the cause.
func (s Solver) Run(ctx context.Context, script string, terms ...string) (Answer, error) {
	p, err := s.locate(ctx)
	if err != nil {
		return Answer{}, err
	}
	return p.check(ctx, script, terms)
}

// Find returns the path of the program, or an error that wraps [ErrNotInstalled].
func (s Solver) Find() (string, error) {
	name := cmp.Or(s.Path, "z3")
	path, err := exec.LookPath(name)
	if err != nil {
		return "", fmt.Errorf("cannot run %s\n%w", name, ErrNotInstalled)
	}
	return path, nil
}

// String names the solver for people.
func (s Solver) String() string { return filepath.Base(cmp.Or(s.Path, "Z3")) }

// program is a solver that has been found.
type program struct {
	path string
	z3   bool
	// custom marks a program that may be a script, with the solver as its child.
	custom bool
}

func (s Solver) locate(ctx context.Context) (program, error) {
	path, err := s.Find()
	if err != nil {
		return program{}, err
	}
	p := program{path: path, custom: s.Path != "", z3: strings.TrimSuffix(filepath.Base(path), ".exe") == "z3"}
	if !p.z3 {
		// A program that fails here is not Z3, and its real run will say more.
		version, _, _ := p.execute(ctx, "", "--version")
		p.z3 = strings.HasPrefix(version, "Z3 version")
	}
	return p, nil
}

// check asks for values in a second run, once the first has said sat. Asking
// after unsat is an error, which would void the run, and a dialogue can hang on
// a solver that buffers its replies.
func (p program) check(ctx context.Context, script string, terms []string) (Answer, error) {
	script = "(set-option :produce-models true)\n" +
		strings.TrimSuffix(strings.TrimSpace(script), "(check-sat)") + "\n(check-sat)\n"
	answer, err := p.ask(ctx, script, nil)
	if err != nil || !answer.Sat || len(terms) == 0 {
		return answer, err
	}
	return p.ask(ctx, script+"(get-value ("+strings.Join(terms, " ")+"))\n", terms)
}

func (p program) ask(ctx context.Context, script string, terms []string) (Answer, error) {
	var arguments []string
	if p.z3 {
		arguments = []string{"-in"}
	}
	stdout, stderr, err := p.execute(ctx, script, arguments...)
	if ctx.Err() != nil {
		return Answer{}, p.undecided(fmt.Errorf("was stopped: %w", ctx.Err()))
	}
	if _, message, found := strings.Cut(stdout+stderr, "(error"); found {
		return Answer{}, p.undecided(fmt.Errorf("reported %s", excerpt("(error"+message)))
	}
	if err != nil {
		return Answer{}, p.undecided(fmt.Errorf("failed: %w, after printing %s", err, excerpt(stdout+stderr)))
	}
	answer, err := parseAnswer(stdout, terms)
	if err != nil {
		return Answer{}, p.undecided(err)
	}
	return answer, nil
}

func (p program) undecided(cause error) error {
	return fmt.Errorf("%w: %s %w", ErrUndecided, filepath.Base(p.path), cause)
}

func (p program) execute(ctx context.Context, input string, arguments ...string) (stdout, stderr string, err error) {
	output, err := process.Program{Path: p.path, Arguments: arguments, MaxOutput: maxOutput, Childless: !p.custom}.Run(ctx, []byte(input))
	if errors.Is(err, process.ErrFlood) {
		err = fmt.Errorf("output is past the limit of %d bytes", maxOutput)
	}
	return string(output.Stdout), string(output.Stderr), err
}

// excerpt quotes the start of a solver's output.
func excerpt(output string) string {
	return fmt.Sprintf("%.200q", strings.TrimSpace(output))
}
