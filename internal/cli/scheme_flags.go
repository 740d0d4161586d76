package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
)

const modeNames = "budgeted, printed, guided, repaired"

// schemeFlags steer the parts of the approximation scheme.
type schemeFlags struct {
	options minsum.SchemeOptions
	guide   string
}

func (f *schemeFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Float64Var(&f.options.Epsilon, "epsilon", 0, "the `accuracy` of bc and ptas, between 0 and 1 (default 0.2)")
	flags.StringVar((*string)(&f.options.Mode), "mode", "", "`how` bc and ptas guess: "+modeNames+" (default budgeted)")
	flags.IntVar(&f.options.Sample, "sample", 0, "the `number` of draws in each run of bc, or in each sample of --mode repaired (default: to suit the mode)")
	flags.StringVar(&f.guide, "guide", "", "the labels `file` of a known optimum, for --mode guided")
	completeWith(cmd, "mode", modeNames)
}

// check refuses a flag that the algorithm would ignore.
func (f *schemeFlags) check(cmd *cobra.Command, algorithm minsum.Algorithm) error {
	inScheme := algorithm == minsum.UC || algorithm == minsum.BC || algorithm == minsum.PTAS
	for _, flag := range []string{"epsilon", "mode", "sample", "guide"} {
		if cmd.Flags().Changed(flag) && !inScheme {
			return fmt.Errorf("--%s applies only to --algorithm uc, bc and ptas", flag)
		}
	}
	if epsilon := f.options.Epsilon; cmd.Flags().Changed("epsilon") && (epsilon <= 0 || epsilon >= 1 || math.IsNaN(epsilon)) {
		return fmt.Errorf("--epsilon is %v, but must lie between 0 and 1", epsilon)
	}
	if mode := string(f.options.Mode); mode != "" && !slices.Contains(strings.Split(modeNames, ", "), mode) {
		return fmt.Errorf("unknown mode %q: use one of %s", mode, modeNames)
	}
	if (f.options.Mode == "guided") != (f.guide != "") {
		return errors.New("--mode guided and --guide go together")
	}
	return nil
}

func (f *schemeFlags) readGuide(cmd *cobra.Command, p *minsum.Problem) (err error) {
	if f.guide != "" {
		f.options.Guide, err = p.ReadLabels(cmd.Context(), source(cmd, f.guide))
	}
	return err
}
