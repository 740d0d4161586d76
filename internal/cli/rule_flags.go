package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/prepare"
)

// clusterCount is the flag -k.
type clusterCount int

func (k *clusterCount) Type() string { return "number" }

func (k *clusterCount) String() string {
	if *k == minsum.AnyK {
		return "any"
	}
	return strconv.Itoa(int(*k))
}

func (k *clusterCount) Set(text string) error {
	count, err := strconv.Atoi(text)
	switch {
	case strings.EqualFold(text, "any"):
		count = minsum.AnyK
	case err != nil:
		return errors.New("give a whole number, or any")
	case count < 1:
		return fmt.Errorf("k is %d, but must be at least 1", count)
	}
	*k = clusterCount(count)
	return nil
}

func (f *problemFlags) registerRules(cmd *cobra.Command) {
	flags, o := cmd.Flags(), &f.options
	flags.StringVar(&o.WeightColumn, "weight-column", "", "take each object's mass from this `column`")
	flags.StringVar(&o.MinSize, "min-size", "", "use all k clusters, each of at least this `size`")
	flags.StringVar(&o.MaxSize, "max-size", "", "the greatest `size` of a cluster")
	flags.StringVar(&o.MaxOutliers, "max-outliers", "", "leave out at most this `size`, or a share such as 5%; the penalty is then 0 by default")
	flags.Var((*repeated)(&f.ruleFiles), "rules", "obey the rows of this CSV `file`: together,A,B or apart,A,B or in,A or out,A")
	flags.Var((*repeated)(&o.Rules), "rule", "obey one such `row`; may be repeated")
	flags.StringVar(&o.Radius, "radius", "", "take this `distance` off every pair, or auto, so that groups may differ in size")
	flags.BoolVar(&o.Signed, "signed", false, "let a matrix or a list of pairs, and the penalties, be negative")
}

// readRules adds those of the files to the options.
func (f *problemFlags) readRules(cmd *cobra.Command, o *minsum.ReadOptions) error {
	if f.ruleFiles == nil {
		return nil
	}
	var outputs []string
	for _, name := range []string{"certificate", "instance", "labels", "scores", "table", "report", "out"} {
		if flag := cmd.Flags().Lookup(name); flag != nil {
			outputs = append(outputs, flag.Value.String())
		}
	}
	if err := cmp.Or(checkInputs(append(cmd.Flags().Args(), f.ruleFiles...)...), checkOutputs(f.ruleFiles, outputs...)); err != nil {
		return err
	}
	f.rulePlaces = make([]string, len(o.Rules))
	for _, path := range f.ruleFiles {
		rules, err := readInput(cmd, path, func(r io.Reader, name string) ([]string, error) {
			rules, lines, err := prepare.ReadRules(r, name, o.Encoding)
			for _, line := range lines {
				f.rulePlaces = append(f.rulePlaces, fmt.Sprintf("%s: line %d", name, line))
			}
			return rules, err
		})
		if o.Rules = append(o.Rules, rules...); err != nil {
			return err
		}
	}
	return nil
}

// placeRule names the file and the line of a faulty rule.
func (f *problemFlags) placeRule(err error) error {
	if fault, found := errors.AsType[*prepare.RuleError](err); found && fault.Index < len(f.rulePlaces) && f.rulePlaces[fault.Index] != "" {
		return fmt.Errorf("%s: %w", f.rulePlaces[fault.Index], fault)
	}
	return err
}

type infeasibleJSON struct {
	Verdict    string             `json:"verdict,omitempty"`
	Departures []minsum.Departure `json:"departures,omitzero"`
	N          int                `json:"n"`
	K          int                `json:"k"`
	Status     string             `json:"status"`
	Conflict   []string           `json:"conflict"`
	Command    string             `json:"verify_command,omitempty"`
}

// printInfeasible takes the keys that depend on the command.
func printInfeasible(cmd *cobra.Command, proof *minsum.Infeasible, asJSON bool, keys infeasibleJSON) error {
	for _, name := range []string{"labels", "scores", "table", "report", "z3"} {
		if cmd.Flags().Changed(name) {
			printNotes(cmd, "--"+name+" has no effect, as there is no clustering")
		}
	}
	if keys.N, keys.K, keys.Status, keys.Conflict = proof.Problem.N(), proof.Problem.K(), "infeasible", proof.Conflict; asJSON {
		return printJSON(cmd, keys)
	}
	facts := []minsum.Fact{fact("Infeasible", "%s", proof.Error())}
	if keys.Verdict != "" {
		facts = append(facts, fact("Verdict", "%s", keys.Verdict))
	}
	printFacts(cmd.OutOrStdout(), proof.Problem.Facts(), facts)
	printVerifyLine(cmd, keys.Command)
	return nil
}

// reportInfeasible writes the files that need no clustering.
func (f *outputFlags) reportInfeasible(cmd *cobra.Command, data string, proof *minsum.Infeasible) error {
	var keys infeasibleJSON
	unwritten := errors.Join(writeFile(f.certificate, proof.WriteCertificate), writeFile(f.instance, proof.WriteInstance))
	if f.certificate != "" && unwritten == nil {
		keys.Command = verifyLine(cmd, data, f.certificate, nil)
	}
	return cmp.Or(printInfeasible(cmd, proof, f.json, keys), unwritten, rejected(nil))
}
