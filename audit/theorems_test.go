package audit_test

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/minsum/minsum/audit"
	"github.com/minsum/minsum/internal/testkit"
)

// described returns every claim without running its checks.
func described(t *testing.T) []audit.Result {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	return testkit.Must(audit.Run(ended, audit.Options{}))
}

// A Theorems.txt lists the theorems that "make proofs" requires to assume nothing.
func TestEveryTheoremNamedIsInTheProofs(t *testing.T) {
	proofs := os.DirFS("../proofs")
	var listed []byte
	for _, name := range testkit.Must(fs.Glob(proofs, "*/Theorems.txt")) {
		listed = append(listed, testkit.Must(fs.ReadFile(proofs, name))...)
	}
	named := 0
	for _, r := range described(t) {
		theorem := cmp.Or(r.Theorem, r.Instead)
		if theorem == "" {
			continue
		}
		named++
		modules := regexp.MustCompile(`(?m)^Minsum\.(\S+)\.`+theorem+`\b`).FindAllSubmatch(listed, -1)
		if len(modules) != 1 {
			t.Errorf("%s names %s, which the Theorems.txt files list %d times", r.ID, theorem, len(modules))
			continue
		}
		file := strings.ReplaceAll(string(modules[0][1]), ".", "/") + ".v"
		if source, err := fs.ReadFile(proofs, file); err != nil || !regexp.MustCompile(`(?m)^Theorem `+theorem+`\b`).Match(source) {
			t.Errorf("%s names %s, which proofs/%s lacks (%v)", r.ID, theorem, file, err)
		}
	}
	if named == 0 {
		t.Error("no claim names a theorem")
	}
}

func TestEveryErratumHasASeverity(t *testing.T) {
	for _, r := range described(t) {
		if (r.Erratum == "") != (r.Severity == audit.None) {
			t.Errorf("%s has the severity %q and the erratum %q", r.ID, r.Severity, r.Erratum)
		}
	}
}

func TestEveryOpenClaimSaysWhatItLacks(t *testing.T) {
	for _, r := range described(t) {
		if open := r.Documented == audit.Unproved; open != (r.Missing != "") || open != (r.Instead != "") {
			t.Errorf("%s is %s, lacks %q, and gives way to %q", r.ID, r.Documented, r.Missing, r.Instead)
		}
	}
}
