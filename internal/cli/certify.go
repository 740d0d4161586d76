package cli

import (
	"cmp"
	"encoding/json"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

type certifyCommand struct {
	problem      problemFlags
	search       searchFlags
	oracle       oracleFlags
	outputs      outputFlags
	ratio        ratioClaim
	ignoreClaims bool
}

type certifyJSON struct {
	resultJSON
	explanationJSON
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

Any other claim in the JSON is checked too, such as "cost", "lower_bound", "z" or a
certificate's proof. A false one exits with 1, and an undecided one with 3.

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
	cmd.Flags().BoolVar(&c.ignoreClaims, "ignore-claims", false, "read only the labels from LABELS")
	c.oracle.register(cmd)
	c.search.register(cmd, minsum.DefaultTimeLimit)
	c.outputs.register(cmd)
	return cmd
}

func (c *certifyCommand) run(cmd *cobra.Command, args []string) error {
	if err := cmp.Or(c.oracle.check("--z3"), c.outputs.check(args[0], args[1])); err != nil {
		return err
	}
	p, err := c.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	labels, claims, err := c.readAnswer(cmd, p, args[1])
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
	return cmp.Or(c.print(cmd, r), unwritten, certifyExit(r, claims))
}

func (c *certifyCommand) readAnswer(cmd *cobra.Command, p *minsum.Problem, path string) ([]int, *minsum.Claims, error) {
	if !c.ignoreClaims {
		return p.ReadAnswer(cmd.Context(), source(cmd, path))
	}
	labels, err := p.ReadLabels(cmd.Context(), source(cmd, path))
	return labels, nil, err
}

func (c *certifyCommand) print(cmd *cobra.Command, r *minsum.Result) error {
	if !c.outputs.json {
		printFacts(cmd.OutOrStdout(), r.Problem().Facts(), r.Facts(), r.Explanation())
		return nil
	}
	keys := certifyJSON{resultJSON: newResultJSON(r), explanationJSON: newExplanationJSON(r), RatioVerdict: r.RatioVerdict(), ClaimsVerdict: r.ClaimsVerdict()}
	if labels, cost := r.Better(); labels != nil {
		keys.BetterLabels, keys.BetterCost = labels, number(cost)
	}
	return printJSON(cmd, keys)
}

// certifyExit puts a claim's verdict before the oracle's.
func certifyExit(r *minsum.Result, claims *minsum.Claims) error {
	// Whether a search gets as far as an earlier one is down to the clock, so
	// minsum's own JSON is left with the warning.
	if r.ClaimsVerdict() == minsum.Undecided && !claims.IsReport() && r.RatioVerdict() != minsum.Disproved {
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
