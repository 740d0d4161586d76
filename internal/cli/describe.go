package cli

import (
	"fmt"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
)

type describeCommand struct {
	problem problemFlags
	json    bool
}

// distanceJSON says how rows are compared, and what of that a bare run chose.
type distanceJSON struct {
	Distance spec.Distance      `json:"distance,omitempty"`
	Chosen   []minsum.Departure `json:"chosen,omitempty"`
}

type describeJSON struct {
	N      int    `json:"n"`
	Format string `json:"format"`
	distanceJSON
	Columns []minsum.Column `json:"columns"`
}

func newDistanceJSON(p *minsum.Problem) distanceJSON { return distanceJSON{p.Distance(), p.Chosen()} }

func describedColumns(p *minsum.Problem) []minsum.Column {
	columns := append([]minsum.Column{}, p.Describe()...)
	for i, c := range columns {
		columns[i].Why = withFlags(c.Why)
	}
	return columns
}

func newDescribeCommand() *cobra.Command {
	var d describeCommand
	cmd := &cobra.Command{
		Use:   "describe FILE",
		Short: "Show how a file is read, without solving",
		Long: `Read FILE as solve would with the same flags, and show each column's type, its role
and its scale, with the reason. A column's values are multiplied by its scale
before two rows are compared.`,
		Example: `  minsum describe survey.csv
  minsum describe survey.csv --ordinal size=low,mid,high --missing -999 --json`,
		Args: arguments("FILE"),
		RunE: d.run,
	}
	cmd.Flags().SortFlags = false
	d.problem.register(cmd)
	cmd.Flags().BoolVar(&d.json, "json", false, "print JSON in place of the table")
	return cmd
}

func (d *describeCommand) run(cmd *cobra.Command, args []string) error {
	p, err := d.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	columns := describedColumns(p)
	if d.json {
		return printJSON(cmd, describeJSON{p.N(), p.Options().Format, newDistanceJSON(p), columns})
	}
	if printFacts(cmd.OutOrStdout(), p.Facts()); len(columns) == 0 {
		return nil
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\ncolumn\ttype\trole\tscale\twhy\n")
	for _, c := range columns {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", printable(report.Shorten(c.Name, 40)), c.Type, c.Role, report.Scale(c), printable(c.Why))
	}
	return table.Flush()
}
