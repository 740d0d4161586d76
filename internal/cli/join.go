package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/parts"
)

type joinCommand struct {
	certificate string
	json        bool
}

type joinJSON struct {
	posedJSON
	Status     string      `json:"status"`
	Cost       json.Number `json:"cost"`
	LowerBound json.Number `json:"lower_bound"`
	Labels     []int       `json:"labels"`
	Proved     int         `json:"proved"`
	Missing    []string    `json:"missing"`
	Unfinished []string    `json:"unfinished"`
}

func newJoinCommand() *cobra.Command {
	var j joinCommand
	cmd := &cobra.Command{
		Use:   "join DIR",
		Short: "Check the proofs of a split search, and make one certificate",
		Long: `Put together the proofs in a folder that split wrote. That of DIR/part-X.json must
be DIR/part-X.proof. The certificate is for the file and the flags that split was given.

Exits with 0 only for a proved optimum, and with 1 if a part's proof is false. Exits
with 3 if one is missing or unfinished; the certificate then has a weaker bound.`,
		Example: `  minsum join parts --certificate proof.json`,
		Args:    arguments("DIR"),
		RunE:    j.run,
	}
	cmd.Flags().StringVar(&j.certificate, "certificate", "", "write the clustering and its proof to this `file`")
	cmd.Flags().BoolVar(&j.json, "json", false, "print JSON in place of the summary")
	return cmd
}

func (j *joinCommand) run(cmd *cobra.Command, args []string) error {
	joint, err := parts.Join(args[0])
	if err == nil {
		err = checkOutputs(joint.Files(), j.certificate)
	}
	if err == nil {
		err = j.write(cmd, joint)
	}
	if parts.IsFalse(err) {
		return rejected(fmt.Errorf("rejected: %w", err))
	} else if err != nil {
		return err
	}
	in, p := joint.Instance, minsum.NewProblem(joint.Instance)
	keys := joinJSON{
		posedJSON: newPosedJSON(p), Status: "optimal", Cost: number(amountIn(in, joint.Best.Cost)), LowerBound: number(amountIn(in, joint.Best.LowerBound)), Labels: joint.Labels(),
		Proved: joint.Proved, Missing: append([]string{}, joint.Missing...), Unfinished: append([]string{}, joint.Unfinished...),
	}
	if keys.Cost != keys.LowerBound {
		keys.Status = "bounded"
	}
	if !j.json {
		printFacts(cmd.OutOrStdout(), p.Facts(), keys.facts())
	} else if err := printJSON(cmd, keys); err != nil {
		return err
	}
	if keys.Status != "optimal" {
		return undecided(errors.New("undecided: a part is missing or unfinished"))
	}
	return nil
}

func (j *joinCommand) write(cmd *cobra.Command, joint *parts.Joint) (err error) {
	status := startProgress(cmd.ErrOrStderr(), "checking")
	defer status.stop()
	if j.certificate == "" {
		return joint.Write(cmd.Context(), io.Discard)
	}
	unwritten := writeFile(j.certificate, func(w io.Writer) error {
		err = joint.Write(cmd.Context(), w)
		return err
	})
	if parts.IsFalse(err) {
		return err
	}
	return unwritten
}

func (keys joinJSON) facts() []minsum.Fact {
	facts := []minsum.Fact{
		fact("Cost", "%s", keys.Cost), fact("Lower bound", "%s (checked)", keys.LowerBound), fact("Status", "%s", keys.Status),
		fact("Parts", "%d of %d are closed", keys.Proved, keys.Proved+len(keys.Missing)+len(keys.Unfinished)),
	}
	if len(keys.Missing) > 0 {
		facts = append(facts, fact("Missing", "%s", strings.Join(keys.Missing, ", ")))
	}
	if len(keys.Unfinished) > 0 {
		facts = append(facts, fact("Unfinished", "%s", strings.Join(keys.Unfinished, ", ")))
	}
	return facts
}
