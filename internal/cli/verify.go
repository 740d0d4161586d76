package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format"
	"github.com/minsum/minsum/verify"
)

type verifyCommand struct {
	problem problemFlags
	oracle  oracleFlags
	outputs outputFlags
	limit   timeLimit
}

type verifyJSON struct {
	Verdict string `json:"verdict"`
	resultJSON
	optimumJSON
	Problem format.Options `json:"problem"`
	Notes   []string       `json:"notes,omitempty"`
}

type rejectionJSON struct {
	Verdict string `json:"verdict"`
	Rule    string `json:"rule"`
	Detail  string `json:"detail"`
}

func newVerifyCommand() *cobra.Command {
	v := verifyCommand{limit: timeLimit(defaultTimeLimit)}
	cmd := &cobra.Command{
		Use:   "verify FILE CERTIFICATE",
		Short: "Check a certificate against its data",
		Long: `Check every claim of CERTIFICATE in exact arithmetic, and state the problem that
was checked. The certificate records how FILE was read, so no flags are needed.
A problem flag is a requirement: a certificate that contradicts it is rejected.
So is one that overrules a value in FILE, unless a flag does the same.

Exits with 0 if verified, with 1 if rejected, and with 3 if --z3 is undecided.`,
		Example: `  minsum verify points.csv proof.json
  minsum verify points.csv proof.json -k 3 --penalty 54
  minsum verify instance.json proof.json --z3 --json`,
		Args: arguments("FILE", "CERTIFICATE"),
		RunE: v.run,
	}
	cmd.Flags().SortFlags = false
	v.problem.register(cmd)
	cmd.Flags().Lookup("outliers").DefValue = "" // the certificate has its penalty
	v.oracle.register(cmd)
	cmd.Flags().Var(&v.limit, "time-limit", "the time that --z3 may take; the checker has no limit")
	v.outputs.registerViews(cmd)
	return cmd
}

func (v *verifyCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(v.oracle.check("--z3"), v.outputs.check(args[0], args[1])); err != nil {
		return err
	}
	status := startProgress(cmd.ErrOrStderr(), "checking")
	defer status.stop()
	p, c, err := v.check(cmd, args[0], args[1])
	if rejection, ok := errors.AsType[*verify.Rejection](err); ok {
		status.stop()
		return v.printRejection(cmd, p, rejection)
	} else if err != nil {
		return err
	}
	a := newAssessment(p.resultOf(c))
	if v.oracle.wanted {
		ctx, cancel := context.WithTimeout(cmd.Context(), time.Duration(v.limit))
		defer cancel()
		if err := a.askOptimum(ctx, &v.oracle, status); err != nil {
			return err
		}
	}
	unwritten := v.outputs.write(p, c, a.Result)
	status.stop()
	return cmp.Or(v.print(cmd, p, c, a), unwritten, a.oracleExit())
}

// check returns an accepted certificate, or a [*verify.Rejection] with as much
// of the problem as was read, or another error.
func (v *verifyCommand) check(cmd *cobra.Command, path, certificatePath string) (*problem, *spec.Certificate, error) {
	flags, err := v.problem.resolve(cmd)
	if err != nil {
		return nil, nil, err
	}
	document, err := readInput(cmd, certificatePath, format.ReadCertificate)
	if err != nil {
		return nil, nil, err
	}
	p, err := readProblem(cmd, path, overlay(cmd, document.Problem, flags))
	if err != nil {
		// A file that can be read without the certificate's options is not at fault.
		if path != stdinPath {
			if _, unaided := readProblem(cmd, path, flags); unaided == nil {
				return nil, nil, mismatch(fmt.Errorf("the certificate's options do not fit the data: %w", err))
			}
		}
		return nil, nil, err
	}
	if err := p.instantiate(); err != nil {
		return nil, nil, mismatch(err)
	}
	if err := checkUnasked(cmd, p.data); err != nil {
		return p, nil, mismatch(err)
	}
	c, err := document.Bind(p.data)
	if err != nil {
		return p, nil, mismatch(err)
	}
	if err := verify.Check(cmd.Context(), p.instance, c); err != nil {
		return p, nil, err
	}
	return p, c, v.checkOutliers(cmd, p.resultOf(c))
}

func mismatch(cause error) error { return &verify.Rejection{Rule: "problem", Detail: cause.Error()} }

// checkUnasked stops a certificate from choosing an easier problem than the one
// that the file or a flag states. Only a flag may overrule those.
func checkUnasked(cmd *cobra.Command, d *format.Dataset) error {
	given, o := cmd.Flags().Changed, d.Options
	var what, flag string
	switch {
	case d.Replaced.K && !given("k"):
		what, flag = "overrules the file's k", fmt.Sprintf("-k %d", d.K)
	case d.Replaced.Penalties && !given("penalty") && !given("outliers"):
		what, flag = "overrules the file's penalties", fmt.Sprintf("--penalty %.40s", o.Penalty)
	case d.Replaced.Distance && !given("distance"):
		what, flag = "overrules the file's distance", fmt.Sprintf("--distance %s", o.Distance)
	case d.RoundedPenalties && given("penalty") && !given("precision"):
		what, flag = "rounds the penalty that was asked for", fmt.Sprintf("--precision %d", d.Precision)
	default:
		return nil
	}
	return fmt.Errorf("the certificate %s; if that problem is the one you mean, add %s", what, flag)
}

// overlay lets each flag that was given replace the recorded option. If that
// makes another problem, the certificate's hash will not match it.
func overlay(cmd *cobra.Command, recorded, flags format.Options) format.Options {
	o, given := recorded, cmd.Flags().Changed
	o.K, o.Precision = cmp.Or(flags.K, o.K), cmp.Or(flags.Precision, o.Precision)
	o.Format, o.Distance = cmp.Or(flags.Format, o.Format), cmp.Or(flags.Distance, o.Distance)
	o.Header, o.Delimiter, o.Decimal = cmp.Or(flags.Header, o.Header), cmp.Or(flags.Delimiter, o.Delimiter), cmp.Or(flags.Decimal, o.Decimal)
	if given("penalty") || given("penalty-column") {
		o.Penalty, o.PenaltyColumn = flags.Penalty, flags.PenaltyColumn
	}
	if given("columns") || given("ignore") {
		o.Columns, o.Ignore = flags.Columns, flags.Ignore
	}
	if given("standardize") {
		o.Standardize = flags.Standardize
	}
	if given("drop-missing") {
		o.DropMissing = flags.DropMissing
	}
	if given("metric-closure") {
		o.MetricClosure = flags.MetricClosure
	}
	return o
}

// checkOutliers holds a result to --outliers, if that was given: it must leave
// out about that share, or else have the penalty that the flag chooses.
func (v *verifyCommand) checkOutliers(cmd *cobra.Command, r report.Result) error {
	_, outliers := r.Members()
	wanted := float64(v.problem.outliers) * float64(r.Instance.N())
	if !cmd.Flags().Changed("outliers") || math.Abs(float64(len(outliers))-wanted) <= max(1, wanted/5) {
		return nil
	}
	chosen, err := v.problem.choosePenalty(cmd.Context(), r.Instance.Weights(), r.Instance.K(), solvers.Options{})
	if err = cmp.Or(err, cmd.Context().Err()); err != nil {
		return err
	}
	if penalty, uniform := r.UniformPenalty(); uniform && penalty == chosen {
		return nil
	}
	return mismatch(fmt.Errorf("the certificate has penalty %s and %s, but --outliers %s chooses penalty %s",
		r.Penalty(), report.Count(len(outliers), "outlier"), &v.problem.outliers, r.Decimal(chosen)))
}

// print includes the reader's notes, as they tell what the certificate's options
// skip or round.
func (v *verifyCommand) print(cmd *cobra.Command, p *problem, c *spec.Certificate, a *assessment) error {
	if v.outputs.json {
		return printJSON(cmd, verifyJSON{"verified", newResultJSON(p, a.Result), a.optimumJSON(), p.data.Options, p.data.Notes})
	}
	printFacts(cmd.OutOrStdout(), append(p.facts(), p.noteFacts()...),
		slices.Concat(p.resultFacts(a.Result), claimFacts(p, c), a.optimumFacts()),
		[]report.Fact{fact("Verdict", "verified: the certificate holds for the problem above")})
	return nil
}

func (v *verifyCommand) printRejection(cmd *cobra.Command, p *problem, rejection *verify.Rejection) error {
	if v.outputs.json {
		return cmp.Or(printJSON(cmd, rejectionJSON{"rejected", rejection.Rule, rejection.Detail}), rejected(nil))
	}
	var facts []report.Fact
	if p != nil {
		facts = append(p.facts(), p.noteFacts()...)
	}
	printFacts(cmd.OutOrStdout(), facts,
		[]report.Fact{fact("Verdict", "rejected"), fact("Rule", "%s", rejection.Rule), fact("Reason", "%s", rejection.Detail)})
	return rejected(nil)
}
