package cli

import (
	"cmp"
	"fmt"
	"os/exec"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/verify/smt"
)

// oracleFlags choose whether to ask an SMT solver, and which.
type oracleFlags struct {
	wanted bool
	solver smt.Solver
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
	program := cmp.Or(f.solver.Path, "z3")
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("cannot run %s\n%w", program, smt.ErrNotInstalled)
	}
	return nil
}

func (f *oracleFlags) name() string {
	if f.solver.Path == "" {
		return "Z3"
	}
	return filepath.Base(f.solver.Path)
}
