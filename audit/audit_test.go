package audit_test

import (
	"context"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/minsum/minsum/audit"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/verify/smt"
)

// The whole audit is slow, so it runs once, in the tests of the command.

func TestEveryNumberedStatementHasOneEntry(t *testing.T) {
	ids := audit.IDs()
	for _, id := range strings.Fields(`theorem-2.1 theorem-2.2 half-integrality claim-3.1 theorem-4.2 inequality-2
		lemma-4.3 theorem-4.4 lemma-4.5 lemma-4.6 lemma-4.7 remark-4.8 lemma-4.9 lemma-4.10 theorem-4.11 theorem-4.12
		remark-4.13 claim-4.14 repaired-scheme lower-bound`) {
		if !slices.Contains(ids, id) {
			t.Errorf("%s is missing", id)
		}
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values(ids))); len(distinct) != len(ids) {
		t.Errorf("some id is repeated in %v", ids)
	}
}

func TestRunTakesNamesInOrderAndInAnyCase(t *testing.T) {
	var ended atomic.Int32
	results, err := audit.Run(t.Context(), audit.Options{Progress: func(string) { ended.Add(1) }}, "Lemma-4.5", "section-1.3")
	if err != nil || len(results) != 2 || results[0].ID != "lemma-4.5" || results[1].ID != "section-1.3" || ended.Load() != 2 {
		t.Errorf("got %+v, %v, after %d reports", results, err, ended.Load())
	}
	if _, err := audit.Run(t.Context(), audit.Options{}, "lemma-9"); err == nil || !strings.Contains(err.Error(), "lemma-4.6") {
		t.Errorf("got %v, want an error that lists the claims", err)
	}
}

func TestAnEndedContextDecidesNothing(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, r := range testkit.Must(audit.Run(ended, audit.Options{})) {
		if r.Verdict != audit.Undecided || r.Reason != "interrupted" || r.Scope != "" {
			t.Errorf("%s is %s: %s", r.ID, r.Verdict, r.Reason)
		}
	}
}

func TestDeepGoesFurther(t *testing.T) {
	results := testkit.Must(audit.Run(t.Context(), audit.Options{Deep: true}, "lemma-4.5", "degree-search"))
	if !strings.HasPrefix(results[0].Reason, "3000 cases") || results[1].CheckedTo != 8 {
		t.Errorf("got %q, and a check to n = %d", results[0].Reason, results[1].CheckedTo)
	}
}

func TestWithoutASolver(t *testing.T) {
	// These two spend their time on graphs, and have no instance to show.
	ids := slices.DeleteFunc(audit.IDs(), func(id string) bool { return strings.HasPrefix(id, "theorem-2.") })
	missing := audit.Options{Solver: smt.Solver{Path: filepath.Join(t.TempDir(), "z3")}}
	results := testkit.Must(audit.Run(t.Context(), missing, ids...))

	t.Run("only the claims with proofs are undecided", func(t *testing.T) {
		for _, r := range results {
			want := r.Documented
			if slices.ContainsFunc(r.Evidence, func(e audit.Evidence) bool { return e.Script != "" }) {
				want = audit.Undecided
			}
			if r.Verdict != want {
				t.Errorf("%s is %s, want %s: %s", r.ID, r.Verdict, want, r.Reason)
			}
		}
	})
	// A counterexample that broke the triangle inequality would be unfair to the paper.
	t.Run("counterexamples are metrics", func(t *testing.T) {
		checked := 0
		for _, r := range results {
			for _, e := range r.Evidence {
				if e.Outcome != audit.Refuted || e.Role == "control" || e.Instance == nil {
					continue
				}
				checked++
				if err := e.Instance.Weights().CheckMetric(t.Context()); err != nil {
					t.Errorf("%s, %s: %v", r.ID, e.Check, err)
				}
			}
		}
		if checked == 0 {
			t.Error("no counterexample has an instance")
		}
	})
}
