package evidence

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/audit/internal/model"
	"github.com/minsum/minsum/audit/internal/symbolic"
)

func TestJudge(t *testing.T) {
	for findings, want := range map[string]Verdict{
		"":                                  Undecided,
		"related:tested":                    Undecided,
		"step:tested":                       Undecided,
		"statement:tested":                  Tested,
		"statement:tested statement:proved": Proved,
		"statement:proved control:refuted":  Proved,
		"statement:proved control:proved":   Undecided,
		"statement:proved control:tested":   Undecided,
		"statement:proved related:refuted":  Undecided,
		"statement:proved step:undecided":   Undecided,
		"statement:proved step:refuted":     Proved,
		"statement:tested step:refuted":     Unproved,
		"step:refuted":                      Unproved,

		"statement:proved statement:refuted":                     Refuted,
		"statement:refuted related:tested":                       Refuted,
		"statement:refuted correction:tested":                    Conditional,
		"statement:refuted correction:proved":                    Conditional,
		"statement:refuted correction:undecided":                 Undecided,
		"statement:refuted correction:proved correction:refuted": Refuted,
	} {
		var all []Finding
		for word := range strings.FieldsSeq(findings) {
			role, outcome, _ := strings.Cut(word, ":")
			all = append(all, Finding{Role: Role(role), Outcome: Verdict(outcome)})
		}
		if got := Judge(all, "").Verdict; got != want {
			t.Errorf("%q gives %s, want %s", findings, got, want)
		}
	}
}

func TestTally(t *testing.T) {
	n := exact.Int[int]
	for name, c := range map[string]struct {
		cases   func(*Tally)
		outcome Verdict
		text    string
	}{
		"closest case":  {func(t *Tally) { t.AtMost(n(1), n(9)); t.Below(n(1), n(3)); t.Equal(n(2), n(2)) }, Tested, "3 cases, worst margin 66.6%"},
		"tie allowed":   {func(t *Tally) { t.AtMost(n(2), n(2)) }, Tested, "1 case, worst margin 0.0%"},
		"tie refused":   {func(t *Tally) { t.Below(n(2), n(2)) }, Refuted, "2 < 2 is false"},
		"first failure": {func(t *Tally) { t.Equal(n(1), n(2)); t.AtMost(n(5), n(4)); t.AtMost(n(1), n(4)) }, Refuted, "1 = 2 is false"},
		"no cases":      {func(*Tally) {}, Undecided, "no case was run"},
		"false premise": {func(t *Tally) { t.Premise(false, "n is odd"); t.Equal(n(1), n(2)) }, Undecided, "n is odd"},
		"error":         {func(t *Tally) { t.Pass(5); t.OK(errors.New("broken")); t.OK(nil) }, Undecided, "broken"},
		"timeout":       {func(t *Tally) { t.Pass(5); t.OK(context.DeadlineExceeded) }, Undecided, "time limit"},
		// Ten heads have a chance of 1/1024, and nine of 1/512.
		"enough trials":  {func(t *Tally) { t.Likely(10, 10, exact.Frac(1, 2)) }, Tested, "1 case"},
		"too few trials": {func(t *Tally) { t.Likely(9, 9, exact.Frac(1, 2)) }, Undecided, "9 successes in 9 trials"},
	} {
		got := Test(Statement, name, c.cases).Run(t.Context(), Setting{})
		if got.Outcome != c.outcome || !strings.Contains(got.Scope+got.Detail, c.text) {
			t.Errorf("%s: got %+v, want %s with %q", name, got, c.outcome, c.text)
		}
	}
}

func TestTallyKeepsTheFailingInstance(t *testing.T) {
	got := Test(Statement, "n ≤ 3", func(t *Tally) {
		for n := 2; n <= 6; n++ {
			t.OnClusters(model.OneOut(n), 2)
			t.AtMost(exact.Int(n), exact.Int(3))
		}
	}).Run(t.Context(), Setting{})
	if got.Instance == nil || got.Instance.N() != 4 || got.Instance.K() != 2 {
		t.Errorf("got %+v", got)
	}
}

func TestRoundsCutShortAreUndecided(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got := Test(Statement, "", func(t *Tally) {
		for range t.Rounds(5) {
			t.Pass(1)
			cancel()
		}
	}).Run(ctx, Setting{})
	if got.Outcome != Undecided {
		t.Errorf("got %+v", got)
	}
}

// belowFour is a theorem for n ≤ 3 only.
func belowFour(n int) []symbolic.Theorem {
	x := symbolic.Real("x")
	return []symbolic.Theorem{{Given: x.AtMost(symbolic.Int(n)), Goal: x.Below(symbolic.Int(4))}}
}

func TestProofsCoverEachSize(t *testing.T) {
	check := ProofUpTo(Statement, "", Sizes{From: 2, To: 3, DeepTo: 5}, belowFour)
	if got := check.Run(t.Context(), Setting{}); got.Outcome != Checked || got.Scope != "n ≤ 3" || strings.Count(got.Script, "(check-sat)") != 2 {
		t.Errorf("by default, got %+v", got)
	}
	if got := check.Run(t.Context(), Setting{Deep: true}); got.Outcome != Refuted || got.Detail != "x=4" {
		t.Errorf("when deep, got %+v", got)
	}
	if got := ProofUpTo(Statement, "", Sizes{From: 2, To: 1}, belowFour).Run(t.Context(), Setting{}); got.Outcome != Undecided {
		t.Errorf("with no sizes, got %+v", got)
	}
}

func TestAClaimIsCheckedAsFarAsItsNarrowestPart(t *testing.T) {
	var findings []Finding
	for _, check := range []Check{
		Proof(Statement, "", belowFour(0)[0]),
		ProofUpTo(Statement, "", Sizes{From: 3, To: 3}, belowFour),
		ProofUpTo(Statement, "", Sizes{From: 2, To: 2}, belowFour),
	} {
		findings = append(findings, check.Run(t.Context(), Setting{}))
	}
	if got := Judge(findings, ""); got.Verdict != Checked || got.Reason != "n ≤ 2" || got.Basis.Reach != 2 {
		t.Errorf("got %+v", got)
	}
	if got := Judge(findings, "for_all_n"); got.Verdict != Proved || got.Reason != "all n, in Coq: for_all_n" {
		t.Errorf("with a theorem, got %+v", got)
	}
	if got := Judge(append(findings, Finding{Role: Statement, Outcome: Refuted}), "for_all_n"); got.Verdict != Refuted {
		t.Errorf("with a theorem and a counterexample, got %+v", got)
	}
}
