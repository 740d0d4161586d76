// Package evidence runs checks, and derives a verdict from what they find.
package evidence

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

// Verdict is the standing of a claim. Package audit documents the values.
type Verdict string

// The verdicts.
const (
	Proved      Verdict = "proved"
	Checked     Verdict = "checked"
	Tested      Verdict = "tested"
	Conditional Verdict = "conditional"
	Refuted     Verdict = "refuted"
	Unproved    Verdict = "unproved"
	Undecided   Verdict = "undecided"
)

// Role says what a check has to do with its claim.
type Role string

// The roles.
const (
	Statement  Role = "statement"  // the claim as printed
	Correction Role = "correction" // a mended form that serves the paper as well
	Step       Role = "step"       // something on which the printed proof relies
	Control    Role = "control"    // too strong on purpose, so it must fail
	Related    Role = "related"    // a nearby fact, which must hold
)

// Finding is what one check found.
type Finding struct {
	Role  Role
	Check string
	// Outcome is Proved, Checked, Tested, Refuted or Undecided.
	Outcome Verdict
	// Scope is the extent of a proof or a test, or the relation that failed.
	Scope string
	// Reach is the largest n of a finding that is Checked.
	Reach int
	// Detail gives the counterexample, the closest case, or why there is neither.
	Detail   string
	Instance *spec.Instance
	Script   string
}

// Setting is what all checks of a run share.
type Setting struct {
	Deep   bool
	Solver smt.Solver
}

// Check is one thing that can be run.
type Check struct {
	role  Role
	title string
	run   func(context.Context, Setting) Finding
}

// As returns the same check in another role.
func (c Check) As(role Role) Check {
	c.role = role
	return c
}

// Run runs the check.
func (c Check) Run(ctx context.Context, setting Setting) Finding {
	var finding Finding
	if err := ctx.Err(); err != nil {
		finding = undecided(err)
	} else {
		finding = c.run(ctx, setting)
	}
	finding.Role, finding.Check = c.role, c.title
	return finding
}

func undecided(cause error) Finding {
	finding := Finding{Outcome: Undecided, Detail: cause.Error()}
	if errors.Is(cause, context.DeadlineExceeded) {
		finding.Detail = "the time limit came first"
	} else if errors.Is(cause, context.Canceled) {
		finding.Detail = "interrupted"
	}
	return finding
}

// Judgement is a verdict, with its reason in brief.
type Judgement struct {
	Verdict Verdict
	Reason  string
	// Basis is the deciding finding: for a conditional claim, its correction.
	Basis Finding
}

// Judge returns the verdict that the findings support. It needs all of them
// decided, and the controls and related facts in order. A Coq theorem, if one is
// named, carries a statement or a correction that passes to every n.
func Judge(findings []Finding, theorem string) Judgement {
	find := func(role Role, outcome Verdict) (Finding, bool) {
		matches := slices.DeleteFunc(slices.Clone(findings), func(f Finding) bool { return f.Role != role || f.Outcome != outcome })
		if len(matches) == 0 {
			return Finding{}, false
		}
		// A claim checked in parts is checked only as far as its narrowest part.
		return slices.MinFunc(matches, func(a, b Finding) int { return cmp.Compare(a.Reach, b.Reach) }), true
	}
	for _, f := range findings {
		switch {
		case f.Outcome == Undecided:
			return Judgement{Verdict: Undecided, Reason: f.Detail}
		case f.Role == Control && f.Outcome != Refuted:
			return Judgement{Verdict: Undecided, Reason: "a control that must fail did not: " + f.Check}
		case f.Role == Related && f.Outcome == Refuted:
			return Judgement{Verdict: Undecided, Reason: "a related fact that must hold did not: " + f.Check}
		}
	}
	if counterexample, found := find(Statement, Refuted); found {
		_, broken := find(Correction, Refuted)
		for _, outcome := range []Verdict{Checked, Proved, Tested} {
			if mended, found := find(Correction, outcome); found && !broken {
				grounds := string(outcome) + ": " + mended.Scope
				if theorem != "" {
					grounds = "proved: all n, in Coq: " + theorem
				}
				return Judgement{Conditional, counterexample.Scope + "; correction " + grounds, mended}
			}
		}
		return Judgement{Refuted, counterexample.Scope, counterexample}
	}
	for _, outcome := range []Verdict{Checked, Proved} {
		if proof, found := find(Statement, outcome); found && theorem != "" {
			return Judgement{Proved, "all n, in Coq: " + theorem, proof}
		} else if found {
			return Judgement{outcome, proof.Scope, proof}
		}
	}
	if step, found := find(Step, Refuted); found {
		return Judgement{Unproved, "this step fails: " + step.Check, step}
	}
	if test, found := find(Statement, Tested); found {
		return Judgement{Tested, test.Scope, test}
	}
	return Judgement{Verdict: Undecided, Reason: "no check addresses the statement"}
}
