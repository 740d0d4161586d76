package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

// oracleFlags choose whether to ask an SMT solver, and which.
type oracleFlags struct {
	wanted bool
	solver minsum.Oracle
}

func (f *oracleFlags) register(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.wanted, "z3", false, "ask Z3 for the optimum, and report the true ratio to it (small instances)")
	f.registerSolver(cmd)
}

func (f *oracleFlags) registerSolver(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.solver.Path, "smt-solver", "", "the `program` to run in place of z3, such as cvc5")
}

// check finds a missing solver before any long work.
func (f *oracleFlags) check(enabledBy string) error {
	if !f.wanted {
		if f.solver.Path != "" {
			return fmt.Errorf("--smt-solver needs %s", enabledBy)
		}
		return nil
	}
	_, err := f.solver.Find()
	return err
}

// asked returns the solver, or nil if none is wanted.
func (f *oracleFlags) asked() *minsum.Oracle {
	if !f.wanted {
		return nil
	}
	return &f.solver
}

// oracleExit is how a command ends whose verdict is the oracle's.
func oracleExit(r *minsum.Result) error {
	if r.OracleVerdict() == minsum.Undecided {
		return undecided(nil)
	}
	return nil
}

// keepDisagreement saves the instance on which the oracle and the checker
// disagree, if that is the error, and makes it a rejection.
func keepDisagreement(err error) error {
	found, disagree := errors.AsType[*minsum.Disagreement](err)
	if !disagree {
		return err
	}
	hash := found.Instance.Hash()
	name := "minsum-disagreement-" + hash[len(hash)-12:] + ".json"
	if unwritten := writeFile(name, func(w io.Writer) error { return writeInstanceJSON(w, found.Instance) }); unwritten != nil {
		return rejected(errors.Join(err, unwritten))
	}
	return rejected(fmt.Errorf("%w\nthe instance is saved in %s; please report it", err, name))
}
