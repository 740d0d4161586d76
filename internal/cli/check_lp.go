package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

type checkLPCommand struct {
	problem   problemFlags
	require   []string
	tolerance float64
	limit     timeLimit
	ignored   minsum.AnswerOptions
	json      bool
}

// checkLPJSON leaves out what was not given, or not decided.
type checkLPJSON struct {
	Verdict        string           `json:"verdict"`
	Detail         string           `json:"detail,omitempty"`
	DualFeasible   *bool            `json:"dual_feasible,omitempty"`
	DualMaximal    *bool            `json:"dual_maximal,omitempty"`
	DualValue      json.RawMessage  `json:"dual_value,omitempty"`
	PrimalFeasible *bool            `json:"primal_feasible,omitempty"`
	HalfIntegral   *bool            `json:"half_integral,omitempty"`
	PrimalValue    json.RawMessage  `json:"primal_value,omitempty"`
	Optimal        *bool            `json:"optimal,omitempty"`
	Snapped        int              `json:"snapped"`
	Tolerance      float64          `json:"tolerance"`
	Warnings       []minsum.Warning `json:"warnings"`
}

var lpVerdicts = map[minsum.Verdict]string{minsum.Proved: "verified", minsum.Disproved: "rejected", minsum.Undecided: "undecided"}

func newCheckLPCommand() *cobra.Command {
	c := checkLPCommand{limit: timeLimit(minsum.DefaultTimeLimit)}
	cmd := &cobra.Command{
		Use:   "check-lp FILE CLAIMS.json",
		Short: "Check a dual or a point of the paper's linear program, exactly",
		Long: `CLAIMS.json holds "z", a dual as [i, j, value] triples with objects from 0, or "y",
a value for each object, or both. A value is a number or a string such as "1/3".
Floats are snapped to nearby fractions, and all else is exact. k must be 1.

Exits with 1 if z or y is infeasible, or a requirement or another claim fails. Exits
with 3 if one is undecided, a key is unknown, or the claims name another problem.`,
		Example: `  minsum check-lp instance.json claims.json
  minsum check-lp points.csv claims.json --penalty 54 --require maximal,optimal --json`,
		Args: arguments("FILE", "CLAIMS.json"),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	c.problem.register(cmd)
	flags.Lookup("outliers").Hidden = true
	registerRequire(cmd, &c.require)
	registerIgnored(cmd, &c.ignored, "z and y")
	flags.Float64Var(&c.tolerance, "tolerance", minsum.DefaultTolerance, "snap a float to a fraction within this `distance`; 0 takes it as written")
	flags.Var(&c.limit, "time-limit", "for solving the program, when only z or y is given")
	flags.BoolVar(&c.json, "json", false, "print the result as JSON")
	return cmd
}

func registerRequire(cmd *cobra.Command, names *[]string) {
	const requirements = "maximal, half-integral, optimal"
	cmd.Flags().StringSliceVar(names, "require", nil, "require these `properties` of z and y: "+requirements)
	completeWith(cmd, "require", requirements)
}

func named[T ~string](names []string) (values []T) {
	for _, name := range names {
		values = append(values, T(name))
	}
	return values
}

func (c *checkLPCommand) run(cmd *cobra.Command, args []string) error {
	if c.problem.share(cmd) != nil {
		return errors.New("claims are about given penalties, so use --penalty in place of --outliers")
	}
	if err := new(outputFlags).check(args[0], args[1]); err != nil {
		return err
	}
	p, err := c.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	r, err := minsum.CheckLP(cmd.Context(), p, source(cmd, args[1]), minsum.LPOptions{
		AnswerOptions: c.ignored, Require: named[minsum.LPProperty](c.require), Tolerance: &c.tolerance, TimeLimit: time.Duration(c.limit),
	})
	if err != nil {
		return err
	}
	for i, warning := range r.Warnings {
		r.Warnings[i].Text = withFlags(warning.Text)
	}
	if c.json {
		err = printJSON(cmd, c.keys(r))
	} else {
		printFacts(cmd.OutOrStdout(), p.Facts(), c.facts(r))
	}
	return cmp.Or(err, map[minsum.Verdict]error{minsum.Disproved: rejected(nil), minsum.Undecided: undecided(nil)}[r.Verdict])
}

func (c *checkLPCommand) keys(r *minsum.LPResult) checkLPJSON {
	holds := func(property minsum.LPProperty) *bool {
		if reason, decided := r.Findings[property]; decided {
			return new(reason == nil)
		}
		return nil
	}
	value := func(text string) json.RawMessage {
		if strings.Contains(text, "/") {
			text = strconv.Quote(text)
		}
		return json.RawMessage(text)
	}
	return checkLPJSON{
		Verdict: lpVerdicts[r.Verdict], Detail: withFlags(r.Detail),
		DualFeasible: holds(minsum.DualFeasible), DualMaximal: holds(minsum.Maximal), DualValue: value(r.DualValue),
		PrimalFeasible: holds(minsum.PrimalFeasible), HalfIntegral: holds(minsum.HalfIntegral), PrimalValue: value(r.PrimalValue),
		Optimal: holds(minsum.LPOptimal), Snapped: r.Snapped, Tolerance: c.tolerance, Warnings: r.Warnings,
	}
}

func (c *checkLPCommand) facts(r *minsum.LPResult) (facts []minsum.Fact) {
	finding := func(property minsum.LPProperty) string {
		if reason, decided := r.Findings[property]; !decided {
			return "undecided"
		} else if reason != nil {
			return "no: " + reason.Error()
		}
		return "yes"
	}
	if r.Snapped > 0 {
		facts = append(facts, fact("Snapped", "%d of the floats, to fractions within a tolerance of %v", r.Snapped, c.tolerance))
	}
	if r.DualValue != "" {
		facts = append(facts, fact("Dual z", "worth %s", r.DualValue),
			fact("", "feasible? %s", finding(minsum.DualFeasible)), fact("", "maximal? %s", finding(minsum.Maximal)))
	}
	if r.PrimalValue != "" {
		facts = append(facts, fact("Point y", "costs %s", r.PrimalValue),
			fact("", "feasible? %s", finding(minsum.PrimalFeasible)), fact("", "half-integral? %s", finding(minsum.HalfIntegral)))
	}
	return append(facts, fact("Optimal", "%s", finding(minsum.LPOptimal)),
		fact("Verdict", "%s: %s", lpVerdicts[r.Verdict], cmp.Or(r.Detail, "the claims are feasible, and meet any requirement")))
}
