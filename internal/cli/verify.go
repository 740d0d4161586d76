package cli

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minsum/minsum"
)

type verifyCommand struct {
	problem problemFlags
	oracle  oracleFlags
	outputs outputFlags
	limit   timeLimit

	strict, asCertified bool
}

type verifyJSON struct {
	Verdict    string             `json:"verdict"`
	Departures []minsum.Departure `json:"departures"`
	Command    string             `json:"command,omitempty"`
	resultJSON
	Problem minsum.ReadOptions `json:"problem"`
	Notes   []string           `json:"notes,omitempty"`
}

// refusalJSON is printed for a certificate that is rejected or undecided.
type refusalJSON struct {
	Verdict    string             `json:"verdict"`
	Rule       string             `json:"rule,omitempty"`
	Detail     string             `json:"detail"`
	Departures []minsum.Departure `json:"departures,omitzero"`
}

func newVerifyCommand() *cobra.Command {
	var v verifyCommand
	cmd := &cobra.Command{
		Use:   "verify FILE CERTIFICATE",
		Short: "Check a certificate against its data",
		Long: `Check every claim of CERTIFICATE in exact arithmetic. Give the problem flags that
solve was given: they and FILE state the problem that it must be about. For
--outliers, or its default, any one penalty will do whose outliers reach the share.

Exits with 0 if the certificate is true of that problem, and with 1 if it is false
or contradicts FILE or a flag. Exits with 3 if it is true of a problem that it
chose itself, and prints the command that would confirm that one. Also exits with
3 if time runs out or --z3 is undecided.`,
		Example: `  minsum verify points.csv proof.json -k 3
  minsum verify points.csv proof.json -k 3 --penalty 54 --time-limit 1m
  minsum verify instance.json proof.json --z3 --json`,
		Args: arguments("FILE", "CERTIFICATE"),
		RunE: v.run,
	}
	cmd.Flags().SortFlags = false
	v.problem.register(cmd)
	v.oracle.register(cmd)
	cmd.Flags().BoolVar(&v.strict, "strict", false, "exit with 1, not 3, if the certificate chose its problem")
	cmd.Flags().BoolVar(&v.asCertified, "as-certified", false, "exit with 0, not 3, if the certificate chose its problem")
	cmd.Flags().Var(&v.limit, "time-limit", "give up after this long (default: no limit, but 10s for --z3)")
	cmd.Flags().Lookup("time-limit").DefValue = ""
	v.outputs.registerViews(cmd)
	return cmd
}

func (v *verifyCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(exclusive(cmd, "strict", "as-certified"), v.oracle.check("--z3"), v.outputs.check(args[0], args[1])); err != nil {
		return err
	}
	required, err := v.problem.resolve(cmd)
	if err != nil {
		return err
	}
	status := startProgress(cmd.ErrOrStderr(), "checking")
	defer status.stop()
	r, err := minsum.Verify(cmd.Context(), source(cmd, args[0]), source(cmd, args[1]), minsum.VerifyOptions{
		ReadOptions: required, Without: switchedOff(cmd), Outliers: v.problem.share(cmd), Strict: v.strict, AsCertified: v.asCertified,
		Oracle: v.oracle.asked(), TimeLimit: time.Duration(v.limit), Progress: status.follow,
	})
	if other, ok := errors.AsType[*minsum.OtherProblem](err); ok {
		status.stop()
		return cmp.Or(v.print(cmd, args, other.Result), undecided(nil))
	} else if proof, infeasible := errors.AsType[*minsum.Infeasible](err); infeasible {
		status.stop()
		unwritten := writeFile(v.outputs.instance, proof.WriteInstance)
		return cmp.Or(printInfeasible(cmd, proof, v.outputs.json, infeasibleJSON{Verdict: "verified", Departures: proof.Problem.Departures()}), unwritten)
	} else if err != nil {
		status.stop()
		return v.refuse(cmd, v.problem.placeRule(err))
	}
	unwritten := v.outputs.write(r)
	status.stop()
	return cmp.Or(v.print(cmd, args, r), unwritten, oracleExit(r))
}

// switchedOff lists the options given as in --standardize=false.
func switchedOff(cmd *cobra.Command) (options []string) {
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if value := flag.Value.String(); flag.Value.Type() == "bool" && value == "false" || value == "[]" {
			options = append(options, strings.ReplaceAll(flag.Name, "-", "_"))
		}
	})
	return options
}

// print includes the reader's notes, as they tell what the certificate's options
// skip or round.
func (v *verifyCommand) print(cmd *cobra.Command, args []string, r *minsum.Result) error {
	p := r.Problem()
	keys := verifyJSON{"verified", p.Departures(), "", newResultJSON(r), p.Options(), allWithFlags(p.Notes())}
	verdict := "verified: the certificate holds for the problem above"
	if len(keys.Departures) > 0 && !v.asCertified {
		keys.Verdict, keys.Command = "undecided", verifyLine(cmd, args[0], args[1], keys.Departures)
		verdict = "undecided: the certificate is true, but of the problem above, which it chose itself. If you mean that one, run the command below, or add --as-certified"
	}
	if v.outputs.json {
		return printJSON(cmd, keys)
	}
	printFacts(cmd.OutOrStdout(), append(p.Facts(), p.NoteFacts()...), r.Facts(), []minsum.Fact{{Name: "Verdict", Text: verdict}})
	printVerifyLine(cmd, keys.Command)
	return nil
}

// refuse prints a rejection, or in JSON the lack of a verdict. It returns other errors.
func (v *verifyCommand) refuse(cmd *cobra.Command, err error) error {
	rejection, isRejection := errors.AsType[*minsum.Rejection](err)
	if !isRejection {
		if v.outputs.json && (errors.Is(err, context.DeadlineExceeded) || errors.Is(err, minsum.ErrUndecided)) {
			return cmp.Or(printJSON(cmd, refusalJSON{Verdict: "undecided", Detail: withFlags(err.Error())}), err)
		}
		return err
	}
	keys := refusalJSON{Verdict: "rejected", Rule: rejection.Rule, Detail: withFlags(rejection.Detail)}
	var facts []minsum.Fact
	if p := rejection.Problem; p != nil {
		keys.Departures, facts = p.Departures(), append(p.Facts(), p.NoteFacts()...)
	}
	if v.outputs.json {
		return cmp.Or(printJSON(cmd, keys), rejected(nil))
	}
	printFacts(cmd.OutOrStdout(), facts, []minsum.Fact{fact("Verdict", "rejected"), fact("Rule", "%s", keys.Rule), fact("Reason", "%s", keys.Detail)})
	return rejected(nil)
}
