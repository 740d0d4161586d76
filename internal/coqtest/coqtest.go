// Package coqtest ties a definition under proofs/ to its Go twin: a test states
// what the Go code returned, and Coq evaluates the definition on the same input.
// Such tests have the build tag coq, and "make proofs" runs them.
package coqtest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/minsum/minsum/spec"
)

// Term is a Coq expression, in the words of proofs/Paper and its Tables.v.
type Term string

// Apply fills each %v of the format with a term or a natural number.
func Apply(format string, args ...any) Term { return Term("(" + fmt.Sprintf(format, args...) + ")") }

// List returns the list of the items, each converted by term.
func List[T any](items []T, term func(T) Term) Term {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = string(term(item))
	}
	return Term("[" + strings.Join(words, "; ") + "]")
}

// Z returns an integer.
func Z[T int | int64](value T) Term { return Apply("%d", value) }

// Zs returns a list of integers, such as labels.
func Zs[T int | int64](values []T) Term { return List(values, Z) }

// Nat returns a natural number.
func Nat(value int) Term { return Apply("%d%%nat", value) }

// Matrix returns n rows of n entries.
func Matrix(n int, entry func(i, j int) int64) Term {
	rows := make([][]int64, n)
	for i := range rows {
		for j := range n {
			rows[i] = append(rows[i], entry(i, j))
		}
	}
	return List(rows, Zs)
}

// Table returns k, the weights and the penalties, as show_instance does.
func Table(in *spec.Instance) Term {
	return Apply("%v, %v, %v", Nat(in.K()), Matrix(in.N(), in.Weight), Zs(in.Penalties()))
}

// Instance returns the instance.
func Instance(in *spec.Instance) Term { return Apply("read_instance %v", Table(in)) }

// Script collects equations.
type Script struct{ equations []string }

// Equal requires the two terms to have the same value.
func (s *Script) Equal(coq, fromGo Term) {
	s.equations = append(s.equations, fmt.Sprintf("%s = %s", coq, fromGo))
}

// Check fails the test unless Coq confirms every equation.
func (s *Script) Check(t *testing.T) {
	t.Helper()
	if len(s.equations) == 0 {
		t.Fatal("there is nothing to compare")
	}
	// A false equation comes last, to show that Coq ran and can tell.
	const control = "0 = 1"
	source := "From Minsum Require Import Paper.Tables.\nOpen Scope Z_scope.\n"
	for i, equation := range append(s.equations, control) {
		source += fmt.Sprintf("Goal %s. idtac \"equation %d\". vm_compute. reflexivity. Abort.\n", equation, i)
	}
	path := filepath.Join(t.TempDir(), "Tie.v")
	if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
		t.Fatal(err)
	}
	_, here, _, _ := runtime.Caller(0)
	library := filepath.Join(filepath.Dir(here), "..", "..", "proofs")
	output, err := exec.CommandContext(t.Context(), "coqc", "-Q", library, "Minsum", path).CombinedOutput()
	reached := strings.Count(string(output), "equation ")
	_, complaint, _ := strings.Cut(string(output), "Error:")
	switch {
	case err == nil:
		t.Fatalf("Coq confirmed %s", control)
	case reached == 0:
		t.Fatalf("coqc: %v\n%s", err, output)
	case reached <= len(s.equations):
		t.Fatalf("Coq and Go differ at or just after\n%s\n%s", s.equations[reached-1], complaint)
	}
	t.Logf("%d equations agree", len(s.equations))
}
