package cli

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/table"
)

const algorithmNames = "auto, pd, lp, uc, bc, ptas, star, local, exact, z3"

type solveCommand struct {
	problem    problemFlags
	search     searchFlags
	scheme     schemeFlags
	oracle     oracleFlags
	outputs    outputFlags
	algorithm  minsum.Algorithm
	like       string
	checkpoint checkpointFlag
}

type solveJSON struct {
	resultJSON
	explanationJSON
	Algorithm    minsum.Algorithm `json:"algorithm"`
	StoppedEarly bool             `json:"stopped_early"`
	StopReason   minsum.Stop      `json:"stop_reason,omitempty"`
	LPValue      json.Number      `json:"lp_value,omitempty"`
	LPY          []*float64       `json:"lp_y,omitzero"`
	StarCost     json.Number      `json:"star_cost,omitempty"`
	Guarantee    *guaranteeJSON   `json:"guarantee,omitempty"`
	Moved        []minsum.Move    `json:"moved,omitzero"`
	Command      string           `json:"verify_command,omitempty"`
}

type guaranteeJSON struct {
	Ratio   json.Number `json:"ratio"`
	Sample  int         `json:"sample"`
	Eta     string      `json:"eta"`
	Guesses int64       `json:"guesses"`
}

func newSolveCommand() *cobra.Command {
	var s solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Cluster a file, and prove how good the answer is",
		Long: `Cluster the points or distances in FILE (- for stdin), and prove a lower bound on
the cost of any clustering. The search ends at the gap, at the time limit or on
Ctrl-C; the best result so far is then checked and printed.

FILE may also be a part that split wrote. The gap is then 0, and there is no time
limit, unless you give one.

Exits with 1 if no clustering obeys the rules, and with 0 on a checked result. Exits
with 3 if the algorithm is exact or z3 and did not prove optimality, if no penalty
reaches the share of --outliers, or if a part is unfinished.`,
		Example: `  minsum solve points.csv -k 3
  minsum solve points.csv -k 3 --outliers 2% --standardize --report report.html
  minsum solve roads.csv --format matrix -k 4 --penalty 900 --certificate proof.json
  minsum solve instance.json --algorithm exact --time-limit 1m --json`,
		Args: arguments("FILE"),
		RunE: s.run,
	}
	cmd.Flags().SortFlags = false
	s.problem.register(cmd)
	cmd.Flags().StringVar((*string)(&s.algorithm), "algorithm", string(minsum.Auto), "the `name` of one of: "+algorithmNames)
	completeWith(cmd, "algorithm", algorithmNames)
	cmd.Flags().StringVar(&s.like, "like", "", "start from the labels in this `file`, keep their numbers, and list the rows that moved")
	s.search.register(cmd, minsum.DefaultTimeLimit)
	s.checkpoint.register(cmd)
	s.scheme.register(cmd)
	s.oracle.registerSolver(cmd)
	s.outputs.register(cmd)
	return cmd
}

func (s *solveCommand) run(cmd *cobra.Command, args []string) error {
	if !slices.Contains(strings.Split(algorithmNames, ", "), string(s.algorithm)) {
		return fmt.Errorf("unknown algorithm %q: use one of %s", s.algorithm, algorithmNames)
	}
	s.oracle.wanted = s.algorithm == minsum.Z3
	if err := cmp.Or(s.scheme.check(cmd, s.algorithm), s.oracle.check("--algorithm z3"), s.outputs.check(args[0], s.scheme.guide, s.like)); err != nil {
		return err
	}
	checkpoint, err := s.checkpoint.open(cmd)
	if err != nil {
		return err
	}
	defer checkpoint.Close()
	s.outputs.checkpoint = checkpoint
	p, err := s.problem.read(cmd, args[0])
	if errors.Is(err, table.ErrPart) {
		return s.runPart(cmd, args[0])
	} else if err != nil {
		return err
	}
	if err := s.scheme.readGuide(cmd, p); err != nil {
		return err
	}
	var like []int
	if cmd.Flags().Changed("like") {
		if like, err = p.ReadEarlier(cmd.Context(), source(cmd, s.like)); err != nil {
			return err
		}
	}
	search, end := s.search.begin(cmd, s.problem.share(cmd))
	defer end()
	r, err := minsum.Solve(cmd.Context(), p, minsum.SolveOptions{
		SearchOptions: search, Algorithm: s.algorithm, Scheme: s.scheme.options, Oracle: s.oracle.solver, Like: like, Checkpoint: checkpoint,
	})
	if proof, infeasible := errors.AsType[*minsum.Infeasible](err); infeasible {
		end()
		return s.outputs.reportInfeasible(cmd, args[0], proof)
	} else if err != nil {
		return err
	}
	search.Progress(minsum.Progress{Stage: "writing"})
	unwritten := s.outputs.write(r)
	end()
	if err := cmp.Or(s.print(cmd, r, s.outputs.verifyLine(cmd, args[0], r, unwritten)), errors.Join(r.DiskError(), unwritten)); err != nil {
		return err
	}
	if s.algorithm == minsum.Exact && !r.Optimal() {
		return undecided(fmt.Errorf("undecided: optimality is not proved; the gap is %s", r.GapText()))
	}
	if search.Outliers != nil && r.MissedShare() {
		return undecided(errors.New("undecided: no penalty was found that leaves out the share of `outliers`; the result holds for the penalty shown, which `penalty` can state"))
	}
	return oracleExit(r)
}

func (s *solveCommand) print(cmd *cobra.Command, r *minsum.Result, verifyLine string) error {
	if !s.outputs.json {
		printFacts(cmd.OutOrStdout(), r.Problem().Facts(), r.Facts(), r.Explanation())
		printVerifyLine(cmd, verifyLine)
		return nil
	}
	keys := solveJSON{resultJSON: newResultJSON(r), explanationJSON: newExplanationJSON(r), Algorithm: s.algorithm, StoppedEarly: r.Stopped() != "", StopReason: r.Stopped()}
	keys.StarCost, keys.Moved, keys.Command = ifKnown(r.StarCost()), r.Moved(), verifyLine
	if value, y, claimed := r.LP(); claimed && s.algorithm == minsum.LP {
		keys.LPValue, keys.LPY = json.Number(value), y
	}
	if g := r.Guarantee(); g != nil {
		keys.Guarantee = &guaranteeJSON{json.Number(report.RoundUp(g.Ratio, 5)), g.Sample, g.Eta.RatString(), g.Guesses}
	}
	return printJSON(cmd, keys)
}
