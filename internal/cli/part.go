package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/parts"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
)

// partJSON describes the proof of a part. Its bound holds for that part alone.
type partJSON struct {
	Status     string      `json:"status"`
	Cost       json.Number `json:"cost"`
	LowerBound json.Number `json:"lower_bound"`
	Labels     []int       `json:"labels"`
	StopReason minsum.Stop `json:"stop_reason,omitempty"`
}

func amountIn(in *spec.Instance, units int64) minsum.Amount {
	return minsum.Amount{Units: units, Precision: in.Precision()}
}

func newPartJSON(part *parts.Part, proof *parts.Proof) partJSON {
	in := part.Instance
	keys := partJSON{Status: "closed", Cost: number(amountIn(in, proof.Cost)), LowerBound: number(amountIn(in, proof.LowerBound)), Labels: proof.Labels}
	if proof.LowerBound < proof.Cost {
		keys.Status, keys.StopReason = "open", proof.Stop
	}
	return keys
}

func (keys partJSON) facts() []minsum.Fact {
	return append([]minsum.Fact{fact("Cost to beat", "%s", keys.Cost), fact("Lower bound", "%s (checked)", keys.LowerBound)}, report.StopFacts(keys.StopReason)...)
}

// readPart refuses every flag that a part would have to pass over, but for those named.
func readPart(cmd *cobra.Command, path string, flags ...string) (*parts.Part, error) {
	var err error
	cmd.Flags().Visit(func(flag *pflag.Flag) {
		if !slices.Contains(append(flags, "time-limit", "seed", "threads", "json"), flag.Name) {
			err = fmt.Errorf("%s is a part of a split search, which takes no --%s", path, flag.Name)
		}
	})
	if path == stdinPath {
		err = errors.New("a part cannot come from stdin")
	}
	if err != nil {
		return nil, err
	}
	return parts.Read(path)
}

// forPart restates the options of a search.
func forPart(o minsum.SearchOptions, part *parts.Part) parts.Options {
	return parts.Options{Gap: *o.Gap, Seed: o.Seed, Threads: o.Threads, Progress: func(now parts.Progress) {
		in := part.Instance
		o.Progress(minsum.Progress{
			Stage: now.Stage, Cost: amountIn(in, now.Cost), LowerBound: amountIn(in, now.LowerBound), Floor: amountIn(in, now.Floor), Open: now.Open, Left: now.Left,
		})
	}}
}

// faultIfRejected is for a proof of our own making.
func faultIfRejected(err error) error {
	if parts.IsFalse(err) {
		return ownFault(err)
	}
	return err
}

// runPart has no time limit and a gap of 0, and writes the proof that join looks for, unless the flags say otherwise.
func (s *solveCommand) runPart(cmd *cobra.Command, path string) error {
	part, err := readPart(cmd, path, "gap", "certificate", "checkpoint")
	if err != nil {
		return err
	}
	certificate := cmp.Or(s.outputs.certificate, parts.ProofPath(path))
	if err := checkOutputs([]string{path}, certificate); err != nil {
		return err
	}
	if !cmd.Flags().Changed("gap") {
		s.search.gap = 0
	}
	search, end := s.search.begin(cmd, nil)
	defer end()
	ctx, o := cmd.Context(), forPart(search, part)
	if o.Checkpoint = s.outputs.checkpoint; search.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, search.TimeLimit)
		defer cancel()
	}
	proof, err := part.Solve(ctx, o)
	if err != nil {
		return faultIfRejected(err)
	}
	end()
	var unwritten error
	if proof.Outdone(certificate) {
		printNotes(cmd, certificate+" is left as it is, since it holds more than this run has proved")
	} else {
		unwritten = writeProof(certificate, proof.Write, o.Checkpoint)
	}
	if keys := newPartJSON(part, proof); s.outputs.json {
		err = printJSON(cmd, keys)
	} else {
		printFacts(cmd.OutOrStdout(), append([]minsum.Fact{fact("Part", "%s is %s; its bound holds for this part alone", part.Name, keys.Status)}, keys.facts()...))
	}
	if err = cmp.Or(err, errors.Join(proof.Cause, unwritten)); err == nil && part.Instance.Gap(proof.Cost, proof.LowerBound) > o.Gap {
		return undecided(errors.New("undecided: the part is unfinished"))
	}
	return err
}

// posedJSON says which problem a split search is about.
type posedJSON struct {
	N       int         `json:"n"`
	K       int         `json:"k"`
	Penalty json.Number `json:"penalty,omitempty"`
}

func newPosedJSON(p *minsum.Problem) posedJSON { return posedJSON{p.N(), p.K(), ifKnown(p.Penalty())} }
