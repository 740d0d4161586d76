package cli

import (
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/minsum/minsum/audit"
)

func markdownOf(results []audit.Result) string {
	var text strings.Builder
	printVerdictsAsMarkdown(&text, results)
	return text.String()
}

// TestWholeAudit runs the audit once, as it is slow, for all that needs it.
func TestWholeAudit(t *testing.T) {
	if testing.Short() {
		t.Skip("the whole audit is slow")
	}
	results := decodeJSON[[]audit.Result](t, run(t, "audit", "--json").expect(t, exitDone))

	t.Run("the page ends with the command's output", func(t *testing.T) {
		const heading = "## Verdicts\n"
		page := strings.ReplaceAll(fileContent(t, "../../docs/audit.md"), "\r\n", "\n")
		_, tables, _ := strings.Cut(page, heading)
		if diff := cmp.Diff(heading+tables, markdownOf(results)); diff != "" {
			t.Errorf("end docs/audit.md with the output of minsum audit --markdown (-page +command):\n%s", diff)
		}
	})
	t.Run("every proved claim has a twin that is refuted", func(t *testing.T) {
		for _, r := range results {
			twin := slices.ContainsFunc(r.Evidence, func(e audit.Evidence) bool { return e.Role == "control" && e.Outcome == audit.Refuted })
			if r.Verdict == audit.Proved && !twin {
				t.Errorf("%s has no control", r.ID)
			}
		}
	})
	t.Run("proved is said only of all n", func(t *testing.T) {
		var text strings.Builder
		printEvidence(&text, results)
		if all := text.String() + markdownOf(results); strings.Contains(all, "proved: n ≤") || strings.Contains(all, "**proved** | n ≤") {
			t.Error("a bounded check is called proved")
		}
		scopes := map[string]audit.Scope{}
		for _, r := range results {
			scopes[r.ID] = r.Scope
			if r.Verdict == audit.Proved && r.Scope != audit.AllN {
				t.Errorf("%s is proved, with the scope %s", r.ID, r.Scope)
			}
			for _, e := range r.Evidence {
				if (e.Outcome == audit.Checked) != (e.CheckedTo > 0) {
					t.Errorf("%s, %q is %s, to n = %d", r.ID, e.Check, e.Outcome, e.CheckedTo)
				}
			}
		}
		for scope, ids := range map[audit.Scope]string{
			audit.AllN:    "theorem-2.1 theorem-2.2 lp-dual claim-3.1 inequality-2 theorem-4.4 claim-4.14 lower-bound repaired-scheme remark-4.13 inequality-8 lemma-4.3 bc-size",
			audit.Sampled: "lemma-4.5 lemma-4.6 theorem-4.11 sampling-distinct",
		} {
			for id := range strings.FieldsSeq(ids) {
				if scopes[id] != scope {
					t.Errorf("%s has the scope %q, want %s", id, scopes[id], scope)
				}
			}
		}
	})
	// One failure settles a verdict, but the errata speak of each.
	t.Run("every fault that is listed shows", func(t *testing.T) {
		for _, r := range results {
			isFalse := r.Verdict == audit.Refuted || r.Verdict == audit.Conditional
			if (isFalse || r.Verdict == audit.Unproved) && r.Erratum == "" {
				t.Errorf("%s has no erratum", r.ID)
			}
			for _, e := range r.Evidence {
				if mustFail := e.Role == "step" || e.Role == "control" || e.Role == "statement" && isFalse; mustFail != (e.Outcome == audit.Refuted) {
					t.Errorf("%s, %s %q is %s", r.ID, e.Role, e.Check, e.Outcome)
				}
			}
		}
	})
}

func TestAuditShowsAClaimInEachForm(t *testing.T) {
	run(t, "audit", "remark-4.13").expect(t, exitDone, "Statement", "Erratum", "conditional", "43/29 ≤ 1.48 is false", "7 coincident points", "control: ")
	results := decodeJSON[[]audit.Result](t, run(t, "audit", "remark-4.13", "--json").expect(t, exitDone, `"id":`, `"statement":`, `"verdict":`, `"evidence":`))
	if got := run(t, "audit", "remark-4.13", "--markdown").expect(t, exitDone).stdout; got != markdownOf(results) {
		t.Errorf("--markdown and --json differ:\n%s", got)
	}
}

func TestAuditSavesAnInstanceThatReplays(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "instance.json")
	run(t, "audit", "remark-4.13", "--instance", saved).expect(t, exitDone, "from the statement check")
	if got := answerOf(t, exitDone, "solve", saved, "--algorithm", "exact"); got.Cost != "29" {
		t.Errorf("the optimum is %s, want the 29 of the counterexample's 43/29", got.Cost)
	}
	run(t, "audit", "theorem-4.2", "--instance", saved).expect(t, exitDone, "from the control check")
}

func TestAuditSavesAScriptThatReplays(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "proof.smt2")
	run(t, "audit", "remark-4.13", "--script", saved).expect(t, exitDone)
	answers, err := exec.CommandContext(t.Context(), "z3", saved).Output()
	if got := strings.Fields(string(answers)); err != nil || !slices.Equal(got, []string{"unsat", "sat"}) {
		t.Errorf("Z3 says %q, %v; want unsat for the proof and sat for its control", got, err)
	}
}

func TestAuditRefusesBadUse(t *testing.T) {
	saved := filepath.Join(t.TempDir(), "saved")
	for want, args := range map[string][]string{
		`no claim "lemma-9"`:    {"lemma-9"},
		"exactly one CLAIM":     {"--instance", saved},
		"--markdown":            {"lemma-4.5", "--json", "--markdown"},
		"has no instance":       {"lemma-4.5", "--instance", saved},
		"has no SMT-LIB script": {"lemma-4.5", "--script", saved},
		"named for two outputs": {"remark-4.13", "--script", saved, "--instance", saved},
	} {
		run(t, append([]string{"audit"}, args...)...).expect(t, exitBadInput, want)
	}
	if _, err := os.Stat(saved); err == nil {
		t.Error("a failed command left a file")
	}
}

func TestAuditIsUndecidedWithoutTimeOrZ3(t *testing.T) {
	run(t, "audit", "--time-limit", "1ns").expect(t, exitUndecided, "Claim  ", "claim-4.14", "the time limit came first")
	t.Setenv("PATH", t.TempDir())
	run(t, "audit", "remark-4.13").expect(t, exitUndecided, "1 claim left undecided", "install Z3")
	run(t, "audit", "sampling-set").expect(t, exitDone, "refuted")
}

func TestAuditSeesThroughASolverThatProvesEverything(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in solver is a shell script")
	}
	solver := tempFile(t, "agreeable", "#!/bin/sh\necho unsat\n")
	if err := os.Chmod(solver, 0o700); err != nil {
		t.Fatal(err)
	}
	run(t, "audit", "inequalities-21-22", "--smt-solver", solver).expect(t, exitUndecided, "a control that must fail did not")
}

func TestAChangedVerdictOutranksAnUndecidedOne(t *testing.T) {
	var message strings.Builder
	open := audit.Result{ID: "open", Verdict: audit.Undecided, Documented: audit.Proved}
	changed := audit.Result{ID: "changed", Verdict: audit.Refuted, Documented: audit.Tested}
	if code := exitCodeOf(auditExit([]audit.Result{open}), io.Discard); code != exitUndecided {
		t.Errorf("an undecided claim exits with %d", code)
	}
	code := exitCodeOf(auditExit([]audit.Result{open, changed}), &message)
	if code != exitRejected || !strings.Contains(message.String(), "changed is refuted, but is documented as tested") {
		t.Errorf("a changed verdict exits with %d: %s", code, &message)
	}
}
