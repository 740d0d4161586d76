package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync/atomic"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

const (
	sweepTimeLimit = 8 * time.Second
	sweepLargestK  = 6
	sweepMaxCells  = 1000
)

// sweepPercents are the penalties to try, relative to the central one.
var sweepPercents = []int64{50, 65, 80, 125, 160, 200}

type sweepCommand struct {
	problem   problemFlags
	search    searchFlags
	ks        []int
	penalties []string
	report    string
	json      bool
}

// sweepCell is a problem to solve.
type sweepCell struct {
	*problem
	central bool
}

type sweepCellJSON struct {
	K          int         `json:"k"`
	Penalty    json.Number `json:"penalty,omitempty"`
	Outliers   int         `json:"outliers"`
	Cost       json.Number `json:"cost"`
	LowerBound json.Number `json:"lower_bound"`
	Gap        float64     `json:"gap"`
	Status     string      `json:"status"`
}

func newSweepCommand() *cobra.Command {
	var s sweepCommand
	cmd := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Vary k and the penalty, to help choose both",
		Long: `Solve FILE for several values of k and of the penalty, and tabulate the outliers,
the cost and the checked bound of each.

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
	s.search.register(cmd, sweepTimeLimit)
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
	ctx, end := s.search.begin(cmd)
	defer end()
	status := startProgress(cmd.ErrOrStderr(), "choosing penalties")
	defer status.stop()
	plan, err := s.plan(ctx, cmd, p)
	if err != nil {
		return err
	}
	cells, err := s.solveAll(ctx, plan, status)
	status.stop()
	if err != nil {
		return err
	}
	if len(cells) < len(plan) {
		fmt.Fprintf(cmd.ErrOrStderr(), "note: %d of %d cells were not reached; a longer --time-limit gives them time\n", len(plan)-len(cells), len(plan))
	}
	unwritten := writeFile(s.report, func(w io.Writer) error { return report.WriteSweep(w, p.about((*problem).dataFacts), cells) })
	return cmp.Or(s.print(cmd, p, cells), unwritten)
}

func (s *sweepCommand) valuesOfK(p *problem) ([]int, error) {
	ks := slices.Compact(slices.Sorted(slices.Values(s.ks)))
	if len(ks) == 0 {
		largest := cmp.Or(s.problem.options.K, max(p.data.K, sweepLargestK))
		for k := range min(largest, max(1, p.data.Weights.N())) {
			ks = append(ks, k+1)
		}
	}
	if ks[0] < 1 {
		return nil, errors.New("--ks must list numbers of at least 1")
	}
	if cells := len(ks) * cmp.Or(len(s.penalties), len(sweepPercents)+1); cells > sweepMaxCells {
		return nil, fmt.Errorf("a sweep of %d cells is past the limit of %d; choose fewer with --ks and --penalties", cells, sweepMaxCells)
	}
	return ks, nil
}

// plan lists the cells in order of k, then of penalty.
func (s *sweepCommand) plan(ctx context.Context, cmd *cobra.Command, p *problem) ([]sweepCell, error) {
	ks, err := s.valuesOfK(p)
	if err != nil {
		return nil, err
	}
	ctx, cancel := partOf(ctx, 4)
	defer cancel()
	var plan []sweepCell
	for done, k := range ks {
		part, cancel := partOf(ctx, len(ks)-done)
		rows, central, err := s.penaltiesFor(part, cmd, p, k)
		cancel()
		if err != nil {
			return nil, err
		}
		for i, penalties := range rows {
			cell := *p
			if cell.instance, err = spec.New(p.data.Weights, k, penalties, p.data.Precision); err != nil {
				return nil, fmt.Errorf("%s: %w", p.source, err)
			}
			plan = append(plan, sweepCell{&cell, i == central})
		}
	}
	return plan, nil
}

// penaltiesFor returns the penalties of each cell of one k, and the central
// cell's index.
func (s *sweepCommand) penaltiesFor(ctx context.Context, cmd *cobra.Command, p *problem, k int) (rows [][]int64, central int, err error) {
	var ladder []int64
	var middle int64
	switch given := slices.Compact(slices.Clone(p.data.Penalties)); {
	case len(s.penalties) > 0:
		ladder, err = parsePenalties(s.penalties, p.data.Precision)
		middle = -1
	case s.problem.searchesPenalty(cmd, p):
		middle, err = s.problem.choosePenalty(ctx, p.data.Weights, k, s.search.options())
		ladder = ladderAround(middle)
	case len(given) == 1:
		middle, ladder = given[0], ladderAround(given[0])
	default:
		return [][]int64{p.data.Penalties}, 0, nil
	}
	ladder = slices.Compact(slices.Sorted(slices.Values(ladder)))
	for _, penalty := range ladder {
		rows = append(rows, spec.Uniform(p.data.Weights.N(), penalty))
	}
	return rows, slices.Index(ladder, middle), err
}

// ladderAround returns a penalty and its neighbours, which have two digits.
func ladderAround(middle int64) []int64 {
	ladder := []int64{middle}
	for _, percent := range sweepPercents {
		ladder = append(ladder, roundedUp(middle/100*percent+middle%100*percent/100, 100))
	}
	return ladder
}

func parsePenalties(texts []string, precision int) ([]int64, error) {
	var penalties []int64
	for _, text := range texts {
		units, ok := exactUnits(text, precision)
		if !ok {
			return nil, fmt.Errorf("--penalties: %q is not a number from 0 to %s in steps of %s; --precision sets the step",
				text, spec.Decimal(spec.MaxTotal, precision), spec.Decimal(1, precision))
		}
		penalties = append(penalties, units)
	}
	return penalties, nil
}

// solveAll gives each cell one thread and an even part of the time left. Once
// the context has ended, it begins no cell but the first.
func (s *sweepCommand) solveAll(ctx context.Context, plan []sweepCell, status *progress) ([]report.Cell, error) {
	cells := make([]report.Cell, len(plan))
	workers := min(runtime.GOMAXPROCS(0), len(plan))
	o := s.search.options()
	o.Threads = runtime.GOMAXPROCS(0) / workers
	var finished atomic.Int64
	var group errgroup.Group
	group.SetLimit(workers)
	for i, cell := range plan {
		group.Go(func() error {
			if i > 0 && ctx.Err() != nil {
				return nil
			}
			// One spare part leaves time for the checker.
			part, cancel := partOf(ctx, (len(plan)-i-1)/workers+2)
			defer cancel()
			c, err := solvers.Solve(part, cell.instance, o)
			if err != nil {
				return err
			}
			cells[i].Central = cell.central
			cells[i].Result, err = cell.accept(c)
			status.show(fmt.Sprintf("solved %d of %d", finished.Add(1), len(plan)))
			return err
		})
	}
	err := group.Wait()
	return slices.DeleteFunc(cells, func(cell report.Cell) bool { return cell.Instance == nil }), err
}

func (s *sweepCommand) print(cmd *cobra.Command, p *problem, cells []report.Cell) error {
	if s.json {
		var rows []sweepCellJSON
		for _, c := range cells {
			rows = append(rows, sweepCellJSON{
				c.Instance.K(), penaltyJSON(c.Result), c.Outliers(), amountJSON(c.Result, c.Cost),
				amountJSON(c.Result, c.Bound), spec.Gap(c.Cost, c.Bound), statusOf(c.Result),
			})
		}
		return printJSON(cmd, rows)
	}
	printFacts(cmd.OutOrStdout(), p.dataFacts())
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "\nk\tpenalty\toutliers\tcost\tlower bound\tgap\t\n")
	for _, c := range cells {
		fmt.Fprintf(table, "%d\t%s\t%d\t%s\t%s\t%s\t\n", c.Instance.K(), c.Penalty(), c.Outliers(), c.Padded(c.Cost), c.Padded(c.Bound), c.Gap())
	}
	return table.Flush()
}
