package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/export"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

type exportCommand struct {
	problem problemFlags
	to      export.Format
}

func newExportCommand() *cobra.Command {
	var e exportCommand
	cmd := &cobra.Command{
		Use:   "export FILE --to FORMAT",
		Short: "Write a problem as a model for another solver",
		Long: `Print the problem in FILE (- for stdin) in one of these formats:

  json  a minsum instance, with every weight and penalty
  smt2  an SMT-LIB script for Z3's optimiser
  lp    a mixed-integer program, for SCIP, HiGHS and the like
  wcnf  weighted clauses, for MaxSAT solvers; costs are in integer units
  qubo  a quadratic function of binary variables, for k = 1 only`,
		Example: `  minsum export points.csv -k 3 --penalty 54 --to lp > model.lp
  minsum export instance.json --to smt2 | z3 -in`,
		Args: arguments("FILE"),
		RunE: e.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar((*string)(&e.to), "to", "", "the `format` to write: "+export.Names)
	completeWith(cmd, "to", export.Names)
	e.problem.register(cmd)
	return cmd
}

func (e *exportCommand) run(cmd *cobra.Command, args []string) error {
	if e.to == "" {
		return usageError(cmd, errors.New("give --to with one of "+export.Names))
	}
	if err := e.to.Check(0, 1); err != nil { // a misspelt format, before any reading
		return err
	}
	p, err := e.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	if err := e.to.Check(p.data.Weights.N(), p.data.K); err != nil {
		return fmt.Errorf("%s: %w", p.source, err)
	}
	ctx, cancel := context.WithTimeout(cmd.Context(), defaultTimeLimit)
	defer cancel()
	if err := cmp.Or(e.problem.settlePenalty(ctx, cmd, p, solvers.Options{}), cmd.Context().Err()); err != nil {
		return err
	}
	if p.outliersAsked != "" {
		penalty := spec.Decimal(p.instance.Penalty(0), p.instance.Precision())
		fmt.Fprintf(cmd.ErrOrStderr(), "note: chose the penalty %s, for about %s outliers\n", penalty, p.outliersAsked)
	}
	return e.to.Write(cmd.OutOrStdout(), p.instance)
}
