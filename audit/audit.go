// Package audit checks the statements of Hassin and Or, "Min Sum Clustering
// with Penalties", and minsum's own lower bound. Each run derives every verdict
// afresh, from SMT proofs, exact counterexamples and seeded tests. It names
// the Coq theorem that covers a claim for every n, but does not run Coq.
//
// docs/audit.md lists the verdicts and the errata.
package audit

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/minsum/minsum/audit/internal/claims"
	"github.com/minsum/minsum/audit/internal/evidence"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

// Verdict is the standing of a claim, or the outcome of one check.
type Verdict string

const (
	// Proved means true for all weights and every n.
	Proved = Verdict(evidence.Proved)
	// Checked means true for all weights up to some n, by an SMT solver.
	Checked = Verdict(evidence.Checked)
	// Tested means true in every case tried.
	Tested = Verdict(evidence.Tested)
	// Conditional means false as printed, with a corrected form that passes.
	Conditional = Verdict(evidence.Conditional)
	// Refuted means false, by an exact counterexample.
	Refuted = Verdict(evidence.Refuted)
	// Unproved means that a step of the proof fails, and that neither a
	// counterexample to the statement nor an SMT proof of it is at hand.
	Unproved = Verdict(evidence.Unproved)
	// Undecided means that a check could not finish, or could not be relied on.
	Undecided = Verdict(evidence.Undecided)
)

// Scope says how far the evidence for a verdict reaches. For a conditional
// claim, it is that of the correction.
type Scope string

const (
	// AllN means a proof for every number of points.
	AllN Scope = "all-n"
	// Bounded means an SMT solver's check of all weights, up to some n.
	Bounded Scope = "bounded"
	// Sampled means particular cases: tests, or a counterexample.
	Sampled Scope = "sampled"
)

// Severity says how much a claim's erratum matters.
type Severity string

const (
	// None means that there is no erratum.
	None Severity = "none"
	// Minor means a missing "for small ε", a degenerate case, a slip of the pen,
	// or an aside that nothing depends on.
	Minor = Severity(claims.Minor)
	// Moderate means a wrong formula, step or line of pseudocode, which needs a
	// local repair.
	Moderate = Severity(claims.Moderate)
	// Major means a false lemma that the main result needs, or what rests on it.
	Major = Severity(claims.Major)
)

// Options configures [Run]. The zero value is the default audit.
type Options struct {
	// Deep asks for larger proofs, more cases, and all graphs of 7 vertices.
	Deep bool
	// Solver proves the theorems. If it is missing, those checks are undecided.
	Solver smt.Solver
	// Progress, if set, is called as each claim ends, perhaps concurrently.
	Progress func(id string)
}

// Result is one claim, with the verdict that this run's evidence supports.
type Result struct {
	ID         string  `json:"id"`
	Statement  string  `json:"statement"`
	Conditions string  `json:"conditions,omitempty"`
	Verdict    Verdict `json:"verdict"`
	// Reason is this run's deciding evidence, in brief.
	Reason string `json:"reason"`
	// Scope is empty if the claim is undecided.
	Scope Scope `json:"scope,omitempty"`
	// CheckedTo is the largest n of the deciding check, if that was bounded.
	CheckedTo int `json:"checked_to,omitempty"`
	// Theorem names the Coq theorem under proofs/ that proves the statement or
	// its correction for every n, or that refutes the statement. "make proofs"
	// checks it; a run does not.
	Theorem string `json:"theorem,omitempty"`
	// Missing is the step that an unproved claim lacks, and Instead names the Coq
	// theorem that does the claim's work another way.
	Missing  string   `json:"missing,omitempty"`
	Instead  string   `json:"instead,omitempty"`
	Severity Severity `json:"severity"`
	// Documented is the verdict in docs/audit.md. It has no part in Verdict.
	Documented Verdict    `json:"documented"`
	Erratum    string     `json:"erratum,omitempty"`
	Evidence   []Evidence `json:"evidence"`
}

// Evidence is what one check found.
type Evidence struct {
	// Role is "statement" for the claim as printed, "correction" for a mended
	// form, "step" for a part of the printed proof, "control" for a version
	// that is too strong on purpose, or "related" for a nearby fact.
	Role  string `json:"role"`
	Check string `json:"check"`
	// Outcome is Proved, Checked, Tested, Refuted or Undecided.
	Outcome Verdict `json:"outcome"`
	// Scope is the extent of a proof or a test, or the relation that failed.
	Scope string `json:"scope,omitempty"`
	// CheckedTo is the largest n of a check that is Checked.
	CheckedTo int `json:"checked_to,omitempty"`
	// Detail gives the counterexample, the closest case, or why there is neither.
	Detail string `json:"detail,omitempty"`
	// Instance is that case, if it has one.
	Instance *spec.Instance `json:"-"`
	// Script is the SMT-LIB of a proof. It holds if every answer is unsat.
	Script string `json:"-"`
}

// IDs lists the claims, in the paper's order.
func IDs() []string {
	var ids []string
	for _, claim := range claims.All() {
		ids = append(ids, claim.ID)
	}
	return ids
}

// Run audits the named claims, in any letter case, or all if none is named. It
// fails only for an unknown name: if the context ends, the rest are undecided.
func Run(ctx context.Context, o Options, ids ...string) ([]Result, error) {
	chosen, err := choose(ids)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(chosen))
	var running errgroup.Group
	running.SetLimit(runtime.GOMAXPROCS(0))
	for i, claim := range chosen {
		running.Go(func() error {
			results[i] = examine(ctx, claim, evidence.Setting{Deep: o.Deep, Solver: o.Solver})
			if o.Progress != nil {
				o.Progress(claim.ID)
			}
			return nil
		})
	}
	return results, running.Wait()
}

func choose(ids []string) ([]claims.Claim, error) {
	all := claims.All()
	if len(ids) == 0 {
		return all, nil
	}
	var chosen []claims.Claim
	for _, id := range ids {
		at := slices.IndexFunc(all, func(c claims.Claim) bool { return strings.EqualFold(c.ID, id) })
		if at < 0 {
			return nil, fmt.Errorf("there is no claim %.40q; the claims are %s", id, strings.Join(IDs(), ", "))
		}
		chosen = append(chosen, all[at])
	}
	return chosen, nil
}

func examine(ctx context.Context, claim claims.Claim, setting evidence.Setting) Result {
	result := Result{
		ID: claim.ID, Statement: claim.Statement, Conditions: claim.Conditions,
		Documented: Verdict(claim.Documented), Erratum: claim.Erratum,
		Theorem: claim.Theorem, Missing: claim.Missing, Instead: claim.Instead, Severity: cmp.Or(Severity(claim.Severity), None),
	}
	var findings []evidence.Finding
	for _, check := range claim.Checks {
		f := check.Run(ctx, setting)
		findings = append(findings, f)
		result.Evidence = append(result.Evidence, Evidence{
			Role: string(f.Role), Check: f.Check, Outcome: Verdict(f.Outcome),
			Scope: f.Scope, CheckedTo: f.Reach, Detail: f.Detail, Instance: f.Instance, Script: f.Script,
		})
	}
	judged := evidence.Judge(findings, claim.Theorem)
	result.Verdict, result.Reason, result.CheckedTo = Verdict(judged.Verdict), judged.Reason, judged.Basis.Reach
	switch {
	case result.Verdict == Undecided:
	case judged.Basis.Outcome == evidence.Refuted:
		result.Scope = Sampled
	case judged.Basis.Outcome == evidence.Proved || claim.Theorem != "" && result.Verdict != Tested:
		result.Scope = AllN
	case judged.Basis.Outcome == evidence.Checked:
		result.Scope = Bounded
	default:
		result.Scope = Sampled
	}
	return result
}
