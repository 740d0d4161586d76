package cli

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/report"
)

type sweepCommand struct {
	problem   problemFlags
	search    searchFlags
	ks        []int
	penalties []string
	report    string
	json      bool
}

type sweepCellJSON struct {
	K          int         `json:"k"`
	Penalty    json.Number `json:"penalty,omitempty"`
	Outliers   int         `json:"outliers"`
	Cost       json.Number `json:"cost"`
	LowerBound json.Number `json:"lower_bound"`
	Gap        float64     `json:"gap"`
	Status     string      `json:"status"`
	Suggested  bool        `json:"suggested"`
	Reason     string      `json:"reason,omitempty"`
}

func newSweepCommand() *cobra.Command {
	var s sweepCommand
	cmd := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Vary k and the penalty, to help choose both",
		Long: `Solve FILE for several values of k and of the penalty, and tabulate the outliers,
the cost and the checked bound of each. Then suggest one, and say why.

k runs from 1 to -k, or to 6. For each k, the penalty runs from half to twice a
central one: that of --penalty or of the file, or else the one that leaves out
about --outliers. Penalties that differ between objects stay as they are. The
time limit covers the whole sweep.`,
		Example: `  minsum sweep points.csv --report sweep.html
  minsum sweep points.csv -k 12 --outliers 2% --time-limit 1m
  minsum sweep points.csv --ks 3,4 --penalties 20,40,80 --json`,
		Args: arguments("FILE"),
		RunE: s.run,
	}
	cmd.Flags().SortFlags = false
	s.problem.register(cmd)
	cmd.Flags().Lookup("k").Usage = "the largest `number` of clusters to try (default 6)"
	cmd.Flags().IntSliceVar(&s.ks, "ks", nil, "try exactly this `list` of values of k")
	cmd.Flags().StringSliceVar(&s.penalties, "penalties", nil, "try exactly this `list` of penalties")
	s.search.register(cmd, minsum.DefaultSweepTimeLimit)
	cmd.Flags().StringVar(&s.report, "report", "", "write a page with plots to this HTML `file`")
	cmd.Flags().BoolVar(&s.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (s *sweepCommand) run(cmd *cobra.Command, args []string) error {
	err := cmp.Or(exclusive(cmd, "k", "ks"), exclusive(cmd, "penalties", "penalty", "penalty-column", "outliers"), checkOutputs(args, s.report))
	if err != nil {
		return err
	}
	if len(s.penalties) > 0 {
		// The reader then picks a precision that holds them all.
		s.problem.options.Penalty = slices.MaxFunc(s.penalties, func(a, b string) int { return decimalPlaces(a) - decimalPlaces(b) })
	}
	p, err := s.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	search, end := s.search.begin(cmd, s.problem.share(cmd))
	defer end()
	swept, err := minsum.Sweep(cmd.Context(), p, minsum.SweepOptions{SearchOptions: search, Ks: s.ks, LargestK: s.problem.options.K, Penalties: s.penalties})
	if end(); err != nil {
		return err
	}
	unwritten := writeFile(s.report, swept.WriteReport)
	if swept.Infeasible > 0 {
		printNotes(cmd, "left out "+report.Count(swept.Infeasible, "cell")+", where no clustering obeys the rules")
	}
	if swept.Unreached > 0 {
		printNotes(cmd, fmt.Sprintf("%d of %d cells were not reached; a longer --time-limit gives them time", swept.Unreached, swept.Unreached+len(swept.Cells)))
	}
	return cmp.Or(s.print(cmd, swept), unwritten)
}

func (s *sweepCommand) print(cmd *cobra.Command, swept *minsum.SweepResult) error {
	suggestion := swept.Suggest()
	if s.json {
		var rows []sweepCellJSON
		for _, r := range swept.Cells {
			rows = append(rows, sweepCellJSON{r.Problem().K(), ifKnown(r.Problem().Penalty()), r.Outliers(), number(r.Cost()), number(r.LowerBound()), r.Gap(), statusOf(r), false, ""})
			if r == suggestion.Result && !suggestion.None {
				rows[len(rows)-1].Suggested, rows[len(rows)-1].Reason = true, suggestion.Reason
			}
		}
		return printJSON(cmd, rows)
	}
	printFacts(cmd.OutOrStdout(), swept.Facts())
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table)
	for _, row := range swept.Table() {
		fmt.Fprintln(table, strings.Join(row, "\t")+"\t")
	}
	fmt.Fprintln(table)
	err := table.Flush()
	printFacts(cmd.OutOrStdout(), suggestion.Facts())
	return err
}
