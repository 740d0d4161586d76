package cli

import (
	"cmp"
	"encoding/json"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

type certifyCommand struct {
	problem problemFlags
	search  searchFlags
	oracle  oracleFlags
	outputs outputFlags
	ratio   ratioClaim
	ignored minsum.AnswerOptions
}

type certifyJSON struct {
	resultJSON
	explanationJSON
	Command       string         `json:"verify_command,omitempty"`
	BetterCost    json.Number    `json:"better_cost,omitempty"`
	BetterLabels  []int          `json:"better_labels,omitempty"`
	RatioVerdict  minsum.Verdict `json:"ratio_verdict,omitempty"`
	ClaimsVerdict minsum.Verdict `json:"claims_verdict,omitempty"`
}

func newCertifyCommand() *cobra.Command {
	var c certifyCommand
	cmd := &cobra.Command{
		Use:   "certify FILE LABELS",
		Short: "Prove how good another tool's clustering is",
		Long: `Report the cost of the clustering in LABELS, its proved gap, and a better cost if
one is found. LABELS has one label per row of FILE, with -1 for an outlier, or is
JSON with "labels". Output files describe the given clustering.

Any other claim in LABELS is checked too, such as "cost", "lower_bound", "z" or a
certificate's proof. A false one exits with 1, and an undecided one with 3. So do
an unknown key and claims about another problem, unless a flag ignores them.

With --ratio R, exits with 0 if cost ≤ R × optimum is proved, with 1 if it is
disproved, and with 3 if it is undecided.`,
		Example: `  minsum certify points.csv kmeans.csv -k 3 --penalty 54
  minsum certify points.csv kmeans.csv -k 3 --penalty 54 --ratio 1.05
  my-solver <instance.json | minsum certify instance.json - --z3 --ratio 2`,
		Args: arguments("FILE", "LABELS"),
		RunE: c.run,
	}
	cmd.Flags().SortFlags = false
	c.problem.register(cmd)
	cmd.Flags().Var(&c.ratio, "ratio", "decide whether cost ≤ R × optimum")
	registerIgnored(cmd, &c.ignored, "the labels")
	c.oracle.register(cmd)
	c.search.register(cmd, minsum.DefaultTimeLimit)
	c.outputs.register(cmd)
	return cmd
}

// registerIgnored takes a name for what is still read without the claims.
func registerIgnored(cmd *cobra.Command, o *minsum.AnswerOptions, kept string) {
	cmd.Flags().StringSliceVar(&o.IgnoreKeys, "ignore-keys", nil, "do not read this `list` of the answer's keys")
	if kept != "" {
		cmd.Flags().BoolVar(&o.IgnoreClaims, "ignore-claims", false, "read only "+kept+", and check no other claim")
	}
}

func (c *certifyCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(c.oracle.check("--z3"), c.outputs.check(args[0], args[1])); err != nil {
		return err
	}
	p, err := c.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	labels, claims, err := p.ReadAnswer(cmd.Context(), source(cmd, args[1]), c.ignored)
	if err != nil {
		return err
	}
	search, end := c.search.begin(cmd, c.problem.share(cmd))
	defer end()
	r, err := minsum.Certify(cmd.Context(), p, labels, minsum.CertifyOptions{SearchOptions: search, Ratio: c.ratio.value, Oracle: c.oracle.asked(), Claims: claims})
	if err != nil {
		return err
	}
	search.Progress(minsum.Progress{Stage: "writing"})
	unwritten := c.outputs.write(r)
	end()
	return cmp.Or(c.print(cmd, r, c.outputs.verifyLine(cmd, args[0], r, unwritten)), unwritten, certifyExit(r))
}

func (c *certifyCommand) print(cmd *cobra.Command, r *minsum.Result, verifyLine string) error {
	if !c.outputs.json {
		printFacts(cmd.OutOrStdout(), r.Problem().Facts(), r.Facts(), r.Explanation())
		printVerifyLine(cmd, verifyLine)
		return nil
	}
	keys := certifyJSON{resultJSON: newResultJSON(r), explanationJSON: newExplanationJSON(r), RatioVerdict: r.RatioVerdict(), ClaimsVerdict: r.ClaimsVerdict(), Command: verifyLine}
	if labels, cost := r.Better(); labels != nil {
		keys.BetterLabels, keys.BetterCost = labels, number(cost)
	}
	return printJSON(cmd, keys)
}

// certifyExit puts a claim's verdict before the oracle's.
func certifyExit(r *minsum.Result) error {
	if r.ClaimsVerdict() == minsum.Undecided && r.RatioVerdict() != minsum.Disproved {
		return undecided(nil)
	}
	switch r.RatioVerdict() {
	case minsum.Proved:
		return nil
	case minsum.Disproved:
		return rejected(nil)
	case minsum.Undecided:
		return undecided(nil)
	}
	return oracleExit(r)
}
