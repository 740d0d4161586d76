package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/parts"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/table"
)

// mostParts keeps the top of the proof, which split holds in memory, to about a gigabyte.
const mostParts = 4096

type splitCommand struct {
	problem problemFlags
	search  searchFlags
	count   int
	out     string
	json    bool
}

type splitJSON struct {
	posedJSON
	partJSON
	Parts []string `json:"parts"`
}

func newSplitCommand() *cobra.Command {
	var s splitCommand
	cmd := &cobra.Command{
		Use:   "split FILE --parts N --out DIR",
		Short: "Cut the search for an optimum into parts, for other machines",
		Long: `Search until N branches are open, and write each as DIR/part-1.json and so on.
solve proves a part, and join makes one certificate of their proofs. There are
fewer parts if the search is too short for so many, and none if it is complete.

FILE may itself be a part that takes too long. Its own parts are then named after
it, and belong in the same folder.`,
		Example: `  minsum split instance.json --parts 64 --out parts
  minsum solve parts/part-1.json --gap 0 --certificate parts/part-1.proof
  minsum join parts --certificate proof.json`,
		Args: arguments("FILE"),
		RunE: s.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().IntVar(&s.count, "parts", 0, "write at most this `number` of parts")
	cmd.Flags().StringVar(&s.out, "out", "", "write them to this `folder`")
	s.problem.register(cmd)
	s.search.registerEffort(cmd, 10*time.Minute, "end after about this long, with the parts so far")
	cmd.Flags().BoolVar(&s.json, "json", false, "print JSON in place of the summary")
	return cmd
}

func (s *splitCommand) run(cmd *cobra.Command, args []string) error {
	if s.count < 1 || s.count > mostParts || s.out == "" {
		return usageError(cmd, fmt.Errorf("split needs --out, and --parts from 1 to %d", mostParts))
	}
	part := &parts.Part{Name: parts.Whole}
	p, err := s.problem.read(cmd, args[0])
	if errors.Is(err, table.ErrPart) {
		part, err = readPart(cmd, args[0], "parts", "out")
	}
	if err != nil {
		return err
	}
	if err := errors.Join(os.MkdirAll(s.out, 0o777), part.Enter(s.out)); err != nil {
		return err
	}
	search, end := s.search.begin(cmd, s.problem.share(cmd))
	defer end()
	ctx, cancel := context.WithTimeout(cmd.Context(), time.Duration(s.search.limit))
	defer cancel()
	var first *minsum.Result
	var files, more []parts.File
	if p == nil {
		p = minsum.NewProblem(part.Instance)
	} else if first, err = s.start(ctx, p, search, part); err != nil {
		return err
	} else {
		p, files = first.Problem(), []parts.File{{Name: parts.StartName, Write: first.WriteCertificate}, {Name: parts.InstanceName, Write: first.WriteInstance}}
	}
	var top *parts.Proof
	settled := first != nil && first.Optimal()
	if settled {
		top, more = part.Settled(first.Cost().Units)
	} else if top, more, err = part.Split(ctx, s.count, forPart(search, part)); err != nil {
		return faultIfRejected(err)
	} else if top.Cause != nil {
		return top.Cause
	}
	keys := splitJSON{newPosedJSON(p), newPartJSON(part, top), []string{}}
	if settled {
		keys.Status, keys.LowerBound = "closed", keys.Cost
	}
	for _, file := range append(files, more...) {
		if err := writeFile(filepath.Join(s.out, file.Name), file.Write); err != nil {
			return err
		}
	}
	for _, file := range more[:top.Parts()] {
		keys.Parts = append(keys.Parts, filepath.Join(s.out, file.Name))
	}
	if end(); s.json {
		return printJSON(cmd, keys)
	}
	printFacts(cmd.OutOrStdout(), p.Facts(), append(keys.facts(), s.partsFact(keys)))
	return nil
}

// start settles the problem, and gives the part its instance and the clustering to beat. Any gap will do for that.
func (s *splitCommand) start(ctx context.Context, p *minsum.Problem, search minsum.SearchOptions, whole *parts.Part) (*minsum.Result, error) {
	search.TimeLimit, search.Gap = time.Duration(s.search.limit)/2, new(1.0)
	first, err := minsum.Solve(ctx, p, minsum.SolveOptions{SearchOptions: search})
	if err != nil {
		return nil, err
	}
	if search.Outliers != nil && first.MissedShare() {
		return nil, undecided(errors.New("undecided: no penalty was found that leaves out the share of `outliers`; state one with `penalty`"))
	}
	whole.Labels = slices.DeleteFunc(first.Labels(), func(label int) bool { return label == minsum.Dropped })
	whole.Instance, err = first.Problem().Instance()
	return first, err
}

func (s *splitCommand) partsFact(keys splitJSON) minsum.Fact {
	switch count := len(keys.Parts); count {
	case 0:
		return fact("Parts", "none, as the search is complete; join writes its certificate")
	case s.count:
		return fact("Parts", "%s in %s", report.Count(count, "file"), s.out)
	default:
		return fact("Parts", "%s in %s; the search is too short for more, or the time ran out", report.Count(count, "file"), s.out)
	}
}
