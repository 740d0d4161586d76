package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/worst"
)

type worstCaseCommand struct {
	class worst.Class
	limit timeLimit
	save  string
	json  bool
}

type worstCaseJSON struct {
	Ratio         string          `json:"ratio"`
	Exact         bool            `json:"exact"`
	Attained      bool            `json:"attained"`
	Instance      json.RawMessage `json:"instance"`
	Labels        []int           `json:"labels"`
	Cost          int64           `json:"cost"`
	OptimalLabels []int           `json:"optimal_labels"`
	Optimum       int64           `json:"optimum"`
	Paths         int             `json:"paths"`
}

func newWorstCaseCommand() *cobra.Command {
	w := worstCaseCommand{limit: timeLimit(10 * time.Minute)}
	cmd := &cobra.Command{
		Use:   "worst-case " + strings.Join(worst.PaperAlgorithms, "|"),
		Short: "Find an algorithm's exact worst ratio on a few objects",
		Long: `Find the worst ratio of cost to optimum over all real weights and penalties on
N objects, with an instance that attains or approaches it. uc and star are run on
metrics, and uc with one penalty. Exact certificates show that none is worse.

Exits with 3 if the time limit comes first. The ratio is then a lower bound.
For an algorithm of your own, use minsum.worst_case in Python or fuzz.WorstCase in Go.`,
		Example: `  minsum worst-case uc -n 5
  minsum worst-case star -n 3 -k 2 --json`,
		Args:              arguments(strings.Join(worst.PaperAlgorithms, "|")),
		ValidArgsFunction: completeFirst(worst.PaperAlgorithms),
		RunE:              w.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVarP(&w.class.N, "n", "n", 4, fmt.Sprintf("the `number` of objects, up to %d", worst.MaxObjects))
	flags.IntVarP(&w.class.K, "k", "k", 1, "the `number` of clusters")
	flags.BoolVar(&w.class.Metric, "metric", false, "use only weights that obey the triangle inequality")
	flags.BoolVar(&w.class.UniformPenalty, "uniform-penalty", false, "give all objects the same penalty")
	flags.Var(&w.limit, "time-limit", "stop with a lower bound after this long")
	flags.StringVar(&w.save, "instance", "", "write the instance to this JSON `file`")
	flags.BoolVar(&w.json, "json", false, "print the result as JSON")
	return cmd
}

func (w *worstCaseCommand) run(cmd *cobra.Command, args []string) error {
	if err := checkOutputs(nil, w.save); err != nil {
		return err
	}
	found, err := w.find(cmd, args[0])
	if errors.Is(err, worst.ErrUndecided) {
		err = undecided(err)
	}
	if found == nil {
		return err
	}
	unwritten := writeFile(w.save, func(file io.Writer) error { return writeInstanceJSON(file, found.Instance) })
	return cmp.Or(w.print(cmd, found, err == nil), unwritten, err)
}

func (w *worstCaseCommand) find(cmd *cobra.Command, name string) (*worst.Result, error) {
	ctx, cancel := context.WithTimeoutCause(cmd.Context(), time.Duration(w.limit), errors.New("the time limit came first, so the ratio is only a lower bound"))
	defer cancel()
	if name == "-" { // the caller runs the algorithm
		return worst.Find(ctx, w.class, worst.Remote(cmd.OutOrStdout(), cmd.InOrStdin()))
	}
	defer startProgress(cmd.ErrOrStderr(), "following the paths").stop()
	w.class = w.class.SuitedTo(name)
	return worst.FindInPaper(ctx, w.class, name)
}

func (w *worstCaseCommand) print(cmd *cobra.Command, r *worst.Result, exact bool) error {
	instance := fuzz.Case{Instance: r.Instance}.String()
	if w.json {
		return printJSON(cmd, worstCaseJSON{r.RatioText(), exact, r.Attained, json.RawMessage(instance), r.Labels, r.Cost, r.OptimalLabels, r.Optimum, r.Paths})
	}
	out, standing, reach, weights, penalties := cmd.OutOrStdout(), "at least", "approaches", "any weights", "any penalties"
	if exact {
		standing = "exactly"
	}
	if r.Attained {
		reach = "attains"
	}
	if w.class.Metric {
		weights = "any metric"
	}
	if w.class.UniformPenalty {
		penalties = "one penalty"
	}
	printField(out, "Class", fmt.Sprintf("%s, k = %d, %s and %s", report.Count(w.class.N, "object"), w.class.K, weights, penalties))
	printField(out, "Worst ratio", fmt.Sprintf("%s %s, from %s", standing, r.RatioText(), report.Count(r.Paths, "path")))
	printField(out, "Instance", instance)
	printField(out, "Answer", fmt.Sprintf("%v, of cost %d", r.Labels, r.Cost))
	printField(out, "Optimum", fmt.Sprintf("%v, of cost %d", r.OptimalLabels, r.Optimum))
	printField(out, "Confirmed", fmt.Sprintf("by the checker, with the ordinary solver: the instance %s the ratio", reach))
	return nil
}
