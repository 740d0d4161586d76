package cli

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/export"
)

type exportCommand struct {
	problem problemFlags
	options minsum.ExportOptions
}

func newExportCommand() *cobra.Command {
	var e exportCommand
	cmd := &cobra.Command{
		Use:   "export FILE --to FORMAT",
		Short: "Write a problem as a model for another solver",
		Long: `Print the problem in FILE (- for stdin) in one of these formats:

  instance  the problem in integers, for minsum-check
  json      a minsum instance, with every weight and penalty
  smt2      an SMT-LIB script for Z3's optimiser; with --cheaper-than, a query
            for any SMT solver, whose unsat proves that nothing costs less
  lp        a mixed-integer program, for SCIP, HiGHS and the like
  wcnf      weighted clauses, for MaxSAT solvers; costs are in integer units
  wcnf2022  the same in the format of 2022
  qubo      a quadratic function of binary variables, for k = 1 only`,
		Example: `  minsum export points.csv -k 3 --penalty 54 --to lp > model.lp
  minsum export instance.json --to smt2 | z3 -in
  minsum export instance.json --to smt2 --cheaper-than 482 | cvc5 --lang smt2`,
		Args: arguments("FILE"),
		RunE: e.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar((*string)(&e.options.Format), "to", "", "the `format` to write: "+export.Names)
	cmd.Flags().StringVar(&e.options.CheaperThan, "cheaper-than", "", "ask whether any clustering is cheaper than this `cost` (smt2)")
	completeWith(cmd, "to", export.Names)
	e.problem.register(cmd)
	return cmd
}

func (e *exportCommand) run(cmd *cobra.Command, args []string) error {
	if e.options.Format == "" {
		return usageError(cmd, errors.New("give --to with one of "+export.Names))
	}
	if err := e.options.Format.Check(0, 1); err != nil { // a misspelt format, before any reading
		return err
	}
	if cmd.Flags().Changed("cheaper-than") && e.options.CheaperThan == "" {
		return errors.New("--cheaper-than is empty")
	}
	p, err := e.problem.read(cmd, args[0])
	if err != nil {
		return err
	}
	e.options.Outliers = e.problem.share(cmd)
	notes, err := minsum.Export(cmd.Context(), cmd.OutOrStdout(), p, e.options)
	printNotes(cmd, notes...)
	return err
}
