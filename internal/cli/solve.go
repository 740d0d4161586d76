package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

const (
	z3Algorithm    = solvers.Algorithm("z3")
	algorithmNames = "auto, pd, lp, uc, bc, ptas, star, local, exact, z3"
)

type solveCommand struct {
	problem   problemFlags
	search    searchFlags
	scheme    schemeFlags
	oracle    oracleFlags
	outputs   outputFlags
	algorithm solvers.Algorithm
}

type solveJSON struct {
	resultJSON
	optimumJSON
	Algorithm    solvers.Algorithm `json:"algorithm"`
	StoppedEarly bool              `json:"stopped_early"`
	LPValue      json.Number       `json:"lp_value,omitempty"`
	LPY          []*float64        `json:"lp_y,omitzero"`
	StarCost     json.Number       `json:"star_cost,omitempty"`
}

func newSolveCommand() *cobra.Command {
	var s solveCommand
	cmd := &cobra.Command{
		Use:   "solve FILE",
		Short: "Cluster a file, and prove how good the answer is",
		Long: `Cluster the points or distances in FILE (- for stdin), and prove a lower bound on
the cost of any clustering. The search ends at the gap, at the time limit or on
Ctrl-C; the best result so far is then checked and printed.

Exits with 0 on any checked result, but with 3 if the algorithm is exact or z3
and did not prove optimality.`,
		Example: `  minsum solve points.csv -k 3
  minsum solve points.csv -k 3 --outliers 2% --standardize --report report.html
  minsum solve roads.csv --format matrix -k 4 --penalty 900 --certificate proof.json
  minsum solve instance.json --algorithm exact --time-limit 1m --json`,
		Args: arguments("FILE"),
		RunE: s.run,
	}
	cmd.Flags().SortFlags = false
	s.problem.register(cmd)
	cmd.Flags().StringVar((*string)(&s.algorithm), "algorithm", string(solvers.Auto), "the `name` of one of: "+algorithmNames)
	completeWith(cmd, "algorithm", algorithmNames)
	s.search.register(cmd, defaultTimeLimit)
	s.scheme.register(cmd)
	s.oracle.registerSolver(cmd)
	s.outputs.register(cmd)
	return cmd
}

func (s *solveCommand) run(cmd *cobra.Command, args []string) error {
	if !slices.Contains(strings.Split(algorithmNames, ", "), string(s.algorithm)) {
		return fmt.Errorf("unknown algorithm %q: use one of %s", s.algorithm, algorithmNames)
	}
	s.oracle.wanted = s.algorithm == z3Algorithm
	if err := cmp.Or(s.scheme.check(cmd, s.algorithm), s.oracle.check("--algorithm z3"), s.outputs.check(args[0], s.scheme.guide)); err != nil {
		return err
	}
	p, err := s.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	if err := s.scheme.readGuide(cmd, p); err != nil {
		return err
	}
	ctx, end := s.search.begin(cmd)
	defer end()
	if err := s.problem.settlePenalty(ctx, cmd, p, s.search.options()); err != nil {
		return err
	}
	status := startProgress(cmd.ErrOrStderr(), "searching")
	defer status.stop()
	c, a, err := s.solve(ctx, p, status)
	if err != nil {
		return err
	}
	status.show("writing")
	unwritten := s.outputs.write(p, c, a.Result)
	status.stop()
	if err := cmp.Or(s.print(cmd, p, c, a), unwritten); err != nil {
		return err
	}
	if s.algorithm == solvers.Exact && !a.Optimal() {
		return undecided(fmt.Errorf("undecided: optimality is not proved; the gap is %s", a.Gap()))
	}
	return a.oracleExit()
}

func (s *solveCommand) solve(ctx context.Context, p *problem, status *progress) (*spec.Certificate, *assessment, error) {
	o := s.search.options()
	o.Algorithm, o.Scheme = s.algorithm, s.scheme.options
	searchCtx := ctx
	if s.oracle.wanted {
		// Local search gives Z3 a start, and the certificate a checkable bound.
		o.Algorithm = solvers.Local
		var cancel context.CancelFunc
		searchCtx, cancel = partOf(ctx, 4)
		defer cancel()
	}
	c, cutShort, err := p.search(searchCtx, o, status)
	if err != nil {
		return nil, nil, err
	}
	status.show("checking")
	result, err := p.accept(c)
	if err != nil {
		return nil, nil, err
	}
	a := newAssessment(result)
	if !s.oracle.wanted {
		a.cutShort = cutShort
		return c, a, nil
	}
	if err := a.askOptimum(ctx, &s.oracle, status); err != nil {
		return nil, nil, err
	}
	a.Labels, a.Cost = a.best, a.bestCost
	c = relabelled(c, a.Labels, a.Cost)
	_, err = p.accept(c)
	return c, a, err
}

func (s *solveCommand) print(cmd *cobra.Command, p *problem, c *spec.Certificate, a *assessment) error {
	if !s.outputs.json {
		printFacts(cmd.OutOrStdout(), p.facts(), slices.Concat(p.resultFacts(a.Result), claimFacts(p, c), a.optimumFacts(), a.stopFacts()))
		return nil
	}
	keys := solveJSON{resultJSON: newResultJSON(p, a.Result), optimumJSON: a.optimumJSON(), Algorithm: s.algorithm, StoppedEarly: a.stopFacts() != nil}
	if c.Star != nil {
		keys.StarCost = amountJSON(a.Result, c.Star.Cost)
	}
	if s.algorithm == solvers.LP && len(c.Relaxation) == p.instance.N() {
		keys.LPValue, keys.LPY = json.Number(relaxationValue(p.instance, c.Relaxation)), make([]*float64, p.data.Rows)
		for i, twice := range c.Relaxation {
			keys.LPY[p.data.Kept[i]] = new(float64(twice) / 2)
		}
	}
	return printJSON(cmd, keys)
}

// claimFacts describes what a checked certificate claims beyond cost and bound.
func claimFacts(p *problem, c *spec.Certificate) []report.Fact {
	var facts []report.Fact
	if c.PrimalDual {
		facts = append(facts, fact("Dual", "feasible and maximal; the outliers are its tight objects; cost ≤ 2 × dual"))
	}
	if len(c.Relaxation) > 0 {
		facts = append(facts, fact("LP value", "%s (optimal and half-integral; the clustering is its rounding)", relaxationValue(p.instance, c.Relaxation)))
	}
	if c.Star != nil {
		facts = append(facts, fact("Star cost", "%s", spec.Decimal(c.Star.Cost, p.instance.Precision())))
	}
	return facts
}

// relaxationValue writes the LP objective exactly, given 2·y. Each pair pays for
// the share of it that y leaves uncovered.
func relaxationValue(in *spec.Instance, twiceY []int) string {
	var halves int64
	for i, out := range twiceY {
		halves += int64(out) * in.Penalty(i)
		for j, other := range twiceY[:i] {
			if uncovered := 2 - out - other; uncovered > 0 {
				halves += int64(uncovered) * in.Weight(i, j)
			}
		}
	}
	value, _ := new(big.Rat).SetString(spec.Decimal(halves, in.Precision()))
	places, _ := value.Quo(value, big.NewRat(2, 1)).FloatPrec()
	return value.FloatString(places)
}
