package cli

import (
	"cmp"
	"fmt"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/report"
)

type assignCommand struct {
	problem problemFlags
	labels  string
	json    bool
}

type assignJSON struct {
	Labels []int          `json:"labels"`
	Scores []minsum.Score `json:"scores"`
	Names  []string       `json:"names"`
	// A score prints as null if it is not finite, and so must a sum.
	Sums [][]minsum.Score `json:"sums"`
}

func newAssignCommand() *cobra.Command {
	var a assignCommand
	cmd := &cobra.Command{
		Use:   "assign FILE CERTIFICATE NEW",
		Short: "Label new rows against a saved result",
		Long: `Verify CERTIFICATE against FILE, as certified. Then give each row of NEW the cluster
to which its distances sum least, or -1 if that sum exceeds the penalty. Its score is that
sum over the penalty. NEW needs FILE's columns, and gets FILE's scaling. If FILE
is a matrix, NEW has the distances to each of its rows.

The certificate records how FILE is laid out, so --sheet, --header, --delimiter,
--decimal, --drop-missing and --skip-empty-rows describe NEW. The other flags
are requirements, as for verify.`,
		Example: `  minsum solve old.csv -k 3 --standardize --certificate proof.json
  minsum assign old.csv proof.json new.csv --labels labels.csv`,
		Args: arguments("FILE", "CERTIFICATE", "NEW"),
		RunE: a.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&a.labels, "labels", "", "write each new row's name, cluster and score to this CSV `file`")
	cmd.Flags().BoolVar(&a.json, "json", false, "print JSON in place of the table")
	a.problem.register(cmd)
	cmd.Flags().Lookup("outliers").DefValue = "" // the certificate has its penalty
	return cmd
}

func (a *assignCommand) run(cmd *cobra.Command, args []string) error {
	forNew, err := a.problem.resolve(cmd)
	if err = cmp.Or(err, checkInputs(args...), checkOutputs(args, a.labels)); err != nil {
		return err
	}
	required := forNew
	required.Sheet, required.Header, required.Delimiter, required.Decimal, required.DropMissing, required.SkipEmptyRows = "", "", "", "", false, false
	status := startProgress(cmd.ErrOrStderr(), "checking")
	defer status.stop()
	r, err := minsum.Verify(cmd.Context(), source(cmd, args[0]), source(cmd, args[1]), minsum.VerifyOptions{ReadOptions: required, Outliers: a.problem.share(cmd), AsCertified: true})
	if err != nil {
		return err
	}
	status.show("assigning")
	assigned, err := r.Assign(cmd.Context(), source(cmd, args[2]), forNew)
	if status.stop(); err != nil {
		return err
	}
	unwritten := writeFile(a.labels, assigned.WriteLabels)
	printNotes(cmd, assigned.Notes...)
	return cmp.Or(a.print(cmd, r, assigned), unwritten)
}

func (a *assignCommand) print(cmd *cobra.Command, r *minsum.Result, assigned *minsum.Assignment) error {
	const listedRows = 50
	if a.json {
		sums := make([][]minsum.Score, len(assigned.Sums))
		for row := range sums {
			sums[row] = []minsum.Score{}
			for _, sum := range assigned.Sums[row] {
				sums[row] = append(sums[row], minsum.Score(sum))
			}
		}
		return printJSON(cmd, assignJSON{assigned.Labels, assigned.Scores, assigned.Names, sums})
	}
	outliers := slices.DeleteFunc(slices.Clone(assigned.Labels), func(label int) bool { return label != minsum.Outlier })
	printFacts(cmd.OutOrStdout(), r.Problem().Facts(), []minsum.Fact{fact("New rows", "%d, with %s", len(assigned.Labels), report.Count(len(outliers), "outlier"))})
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprint(table, "\nname\tcluster\tscore\n")
	for row, name := range assigned.Names[:min(len(assigned.Names), listedRows)] {
		place := fmt.Sprintf("%d\t%.3g", assigned.Labels[row], assigned.Scores[row])
		if assigned.Labels[row] == minsum.Dropped {
			place = "dropped\t"
		}
		fmt.Fprintf(table, "%s\t%s\n", printable(report.Shorten(name, 40)), place)
	}
	if more := len(assigned.Names) - listedRows; more > 0 {
		fmt.Fprintf(table, "and %d more, which --labels and --json list\n", more)
	}
	return table.Flush()
}
