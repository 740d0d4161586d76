package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/audit"
	"github.com/minsum/minsum/internal/report"
)

type auditCommand struct {
	deep, json, markdown bool
	instance, script     string
	oracle               oracleFlags
	limit                timeLimit
}

func newAuditCommand() *cobra.Command {
	a := auditCommand{limit: timeLimit(30 * time.Minute)}
	cmd := &cobra.Command{
		Use:   "audit [CLAIM...]",
		Short: "Check which statements of the paper hold",
		Long: `Check the statements of Hassin and Or, "Min Sum Clustering with Penalties".
With no CLAIM, list every verdict. Name claims to see their evidence in full.

  proved       for all n, by the Coq theorem named or else by an SMT solver
  checked      by an SMT solver, for all weights, up to the n shown
  tested       true in every case tried
  conditional  false as printed, but a corrected form passes
  refuted      false, by an exact counterexample
  unproved     a step of the proof fails; no counterexample is known

The Coq proofs are checked by "make proofs" in the source, not by this command.

Exits with 1 if a verdict differs from the documented one, and otherwise with 3
if a check was undecided, as the proofs are without Z3.`,
		Example: `  minsum audit
  minsum audit lemma-4.6 --instance counterexample.json
  minsum audit claim-3.1 --script proof.smt2
  minsum audit --deep --json`,
		ValidArgsFunction: cobra.FixedCompletions(audit.IDs(), cobra.ShellCompDirectiveNoFileComp),
		RunE:              a.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVar(&a.deep, "deep", false, "run larger proofs, ten times the random cases, and all graphs of 7 vertices")
	cmd.Flags().StringVar(&a.instance, "instance", "", "write one claim's counterexample, or closest case, to this JSON `file`")
	cmd.Flags().StringVar(&a.script, "script", "", "write one claim's proofs to this SMT-LIB `file`")
	a.oracle.registerSolver(cmd)
	cmd.Flags().Var(&a.limit, "time-limit", "leave undecided whatever has not finished after this long")
	cmd.Flags().BoolVar(&a.json, "json", false, "print the result as JSON")
	cmd.Flags().BoolVar(&a.markdown, "markdown", false, "print the verdicts and errata as Markdown")
	return cmd
}

func (a *auditCommand) run(cmd *cobra.Command, ids []string) error {
	if (a.instance != "" || a.script != "") && len(ids) != 1 {
		return usageError(cmd, errors.New("--instance and --script need exactly one CLAIM"))
	}
	if err := cmp.Or(exclusive(cmd, "json", "markdown"), checkOutputs(nil, a.instance, a.script)); err != nil {
		return err
	}
	results, err := a.examine(cmd, ids)
	if err != nil {
		return err
	}
	switch stdout := cmd.OutOrStdout(); {
	case a.json:
		err = printJSON(cmd, results)
	case a.markdown:
		printVerdictsAsMarkdown(stdout, results)
	case len(ids) > 0:
		printEvidence(stdout, results)
	default:
		err = printVerdicts(stdout, results)
	}
	return cmp.Or(err, errors.Join(a.saveInstance(cmd.ErrOrStderr(), results[0]), a.saveScript(results[0])), auditExit(results))
}

func (a *auditCommand) examine(cmd *cobra.Command, ids []string) ([]audit.Result, error) {
	ctx, cancel := context.WithTimeout(cmd.Context(), time.Duration(a.limit))
	defer cancel()
	status := startProgress(cmd.ErrOrStderr(), "auditing")
	defer status.stop()
	var done atomic.Int32
	total := cmp.Or(len(ids), len(audit.IDs()))
	return audit.Run(ctx, audit.Options{Deep: a.deep, Solver: a.oracle.solver, Progress: func(string) {
		status.show(fmt.Sprintf("audited %d of %d claims", done.Add(1), total))
	}}, ids...)
}

// saveInstance takes the first that has one, as claims list their main case
// first. It names the check, since a control's counterexample is not the claim's.
func (a *auditCommand) saveInstance(notes io.Writer, result audit.Result) error {
	return writeFile(a.instance, func(w io.Writer) error {
		for _, e := range result.Evidence {
			if e.Instance != nil {
				fmt.Fprintf(notes, "note: the instance is from the %s check %q, which is %s\n", e.Role, e.Check, e.Outcome)
				return writeInstanceJSON(w, e.Instance)
			}
		}
		return fmt.Errorf("the evidence for %s has no instance", result.ID)
	})
}

func (a *auditCommand) saveScript(result audit.Result) error {
	return writeFile(a.script, func(w io.Writer) error {
		proofs := slices.DeleteFunc(slices.Clone(result.Evidence), func(e audit.Evidence) bool { return e.Script == "" })
		if len(proofs) == 0 {
			return fmt.Errorf("the evidence for %s has no SMT-LIB script", result.ID)
		}
		for _, e := range proofs {
			expected := "every answer should be unsat"
			if e.Role == "control" {
				expected = "some answer should be sat"
			}
			fmt.Fprintf(w, "; %s, %s: %s\n; %s\n%s\n", result.ID, e.Role, e.Check, expected, e.Script)
		}
		return nil
	})
}

func auditExit(results []audit.Result) error {
	var changed, reasons []string
	open := 0
	for _, r := range results {
		switch r.Verdict {
		case r.Documented:
		case audit.Undecided:
			if open++; !slices.Contains(reasons, r.Reason) {
				reasons = append(reasons, r.Reason)
			}
		default:
			changed = append(changed, fmt.Sprintf("%s is %s, but is documented as %s", r.ID, r.Verdict, r.Documented))
		}
	}
	switch {
	case len(changed) > 0:
		return rejected(errors.New(strings.Join(changed, "\n")))
	case open > 0:
		return undecided(fmt.Errorf("%s left undecided:\n%s", report.Count(open, "claim"), strings.Join(reasons, "\n")))
	}
	return nil
}
