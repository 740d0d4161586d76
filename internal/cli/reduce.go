package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

type reduceCommand struct {
	size                       int
	solve, json                bool
	out, instance, certificate string
	encoding                   string
	format                     reductions.GraphFormat
	precision                  int
	limit                      timeLimit
	seed                       uint64
	checkpoint                 checkpointFlag
}

// reduceJSON gives an answer or a size only once it is proved.
type reduceJSON struct {
	Problem     string      `json:"problem"`
	Vertices    int         `json:"vertices"`
	Edges       int         `json:"edges"`
	TotalWeight json.Number `json:"total_weight,omitempty"`
	Threshold   *int64      `json:"threshold,omitempty"`
	Status      string      `json:"status"`
	Answer      *bool       `json:"answer,omitempty"`
	Size        *int        `json:"size,omitempty"`
	Cut         json.Number `json:"cut,omitempty"`
	UpperBound  json.Number `json:"upper_bound,omitempty"`
	Value       json.Number `json:"value,omitempty"`
	Bound       json.Number `json:"bound,omitempty"`
	ExactValue  string      `json:"exact_value,omitempty"`
	ExactBound  string      `json:"exact_bound,omitempty"`
	Witness     []int       `json:"witness,omitzero"`
	Cost        *int64      `json:"cost,omitempty"`
	LowerBound  *int64      `json:"lower_bound,omitempty"`
	StopReason  minsum.Stop `json:"stop_reason,omitempty"`
}

func newReduceCommand() *cobra.Command {
	r := reduceCommand{limit: timeLimit(time.Minute)}
	names := graphProblemNames()
	cmd := &cobra.Command{
		Use:   "reduce " + strings.Join(names, "|") + " GRAPH",
		Short: "Turn a graph problem or a QUBO into clustering, and solve it",
		Long: `Reduce a graph or a QUBO (- for stdin) to a clustering instance. A graph may be a list
of edges, or in the format of DIMACS, PACE, Matrix Market, METIS, Pajek or CP-Lib.
A QUBO may be in that of Biq Mac, qbsolv or Matrix Market. With --solve, solve the
instance exactly and map the answer back. "No", "minimum" and "maximum" come only
from a checked bound, and every witness is checked against the file.

Exits with 0 on an answer, be it yes or no, and with 3 if the search ended first.`,
		Example: `  minsum reduce clique graph.clq --size 4 --solve
  minsum reduce colouring graph.col --size 3 --solve
  minsum reduce vertex-cover graph.gr --solve --json
  minsum reduce modularity network.net --solve
  minsum reduce max-cut edges.txt --solve --out instance.json --certificate proof.json`,
		Args:              arguments(strings.Join(names, "|"), "GRAPH"),
		ValidArgsFunction: completeFirst(names),
		RunE:              r.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.IntVar(&r.size, "size", 0, "ask for a clique of this `number` of vertices, or a colouring with so many colours")
	flags.BoolVar(&r.solve, "solve", false, "solve the instance exactly, and map the answer back")
	flags.Var(&r.limit, "time-limit", "stop searching after this long")
	flags.Uint64Var(&r.seed, "seed", 0, "pick other random choices with this `number`")
	r.checkpoint.register(cmd)
	flags.StringVar((*string)(&r.format), "format", "", "the `kind` of a file of bare numbers: edges, counted, metis (default: detected)")
	completeWith(cmd, "format", "edges, counted, metis")
	flags.IntVar(&r.precision, "precision", 0, "round the weights to this `number` of decimal places (default: exact)")
	registerEncoding(cmd, &r.encoding)
	flags.StringVar(&r.out, "out", "", "write the instance to this JSON `file`")
	flags.StringVar(&r.instance, "instance", "", "write it to this JSON `file` in the form that minsum-check reads")
	flags.StringVar(&r.certificate, "certificate", "", "with --solve, write the clustering and its proof to this `file`")
	flags.BoolVar(&r.json, "json", false, "print the result as JSON")
	return cmd
}

func graphProblemNames() (names []string) {
	for _, problem := range graphProblems {
		names = append(names, problem.name)
	}
	return names
}

// completeFirst offers the words for the first argument.
func completeFirst(words []string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) == 0 {
			return words, cobra.ShellCompDirectiveNoFileComp
		}
		return nil, cobra.ShellCompDirectiveDefault
	}
}

func (r *reduceCommand) choose(cmd *cobra.Command, name string) (graphProblem, error) {
	names := graphProblemNames()
	at := slices.Index(names, name)
	if at < 0 {
		return graphProblem{}, fmt.Errorf("unknown problem %q: use one of %s", name, strings.Join(names, ", "))
	}
	switch problem, sized := graphProblems[at], cmd.Flags().Changed("size"); {
	case problem.sized && !sized:
		return problem, fmt.Errorf("%s needs --size", name)
	case !problem.sized && sized:
		return problem, fmt.Errorf("%s finds the optimum, and takes no --size", name)
	case problem.name == quboName && r.format != "":
		return problem, errors.New("--format is for graphs")
	case r.certificate != "" && !r.solve:
		return problem, errors.New("--certificate needs --solve")
	case r.checkpoint != "" && !r.solve:
		return problem, errors.New("--checkpoint needs --solve")
	default:
		return problem, nil
	}
}

func (r *reduceCommand) run(cmd *cobra.Command, args []string) error {
	problem, err := r.choose(cmd, args[0])
	if err != nil {
		return usageError(cmd, err)
	}
	if err := checkOutputs(args[1:], r.out, r.instance, r.certificate); err != nil {
		return err
	}
	checkpoint, err := r.checkpoint.open(cmd)
	if err != nil {
		return err
	}
	defer checkpoint.Close()
	reduced, err := r.reduce(cmd, problem, args[1])
	if err != nil {
		return err
	}
	if err := r.save(cmd.Context(), reduced.instance); err != nil {
		return err
	}
	var unwritten error
	if r.solve {
		result, err := r.decide(cmd, problem, reduced, checkpoint)
		if err != nil {
			return err
		}
		unwritten = errors.Join(result.DiskError(), writeProof(r.certificate, result.WriteCertificate, checkpoint))
	} else if r.out == "" && r.instance == "" {
		printNotes(cmd, "--solve answers the question, and --out saves the instance")
	}
	if !r.json {
		printFacts(cmd.OutOrStdout(), reduced.facts)
	} else if err := printJSON(cmd, reduced.result); err != nil {
		return err
	}
	if reduced.result.Status == "undecided" {
		return cmp.Or(unwritten, undecided(errors.New("undecided: the search stopped "+report.Stopped(reduced.result.StopReason))))
	}
	return unwritten
}

func (r *reduceCommand) reduce(cmd *cobra.Command, problem graphProblem, path string) (*reducedGraph, error) {
	options := reductions.GraphOptions{Weighted: problem.weighted, Format: r.format}
	if cmd.Flags().Changed("precision") {
		options.Precision = &r.precision
	}
	return readInput(cmd, path, func(file io.Reader, name string) (*reducedGraph, error) {
		content, err := text.Read(file, r.encoding)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		reduced, read := &reducedGraph{size: r.size, result: reduceJSON{Problem: problem.name, Status: "reduced"}}, problem.readGraph
		if problem.name == quboName {
			read = readQUBO
		}
		notes, err := read(reduced, strings.NewReader(content), name, options)
		if err != nil {
			return nil, err
		}
		printNotes(cmd, notes...)
		if err := problem.forward(reduced); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return reduced, nil
	})
}

func (r *reduceCommand) save(ctx context.Context, in *spec.Instance) error {
	return errors.Join(
		writeFile(r.out, func(w io.Writer) error { return writeInstanceJSON(w, in) }),
		writeFile(r.instance, func(w io.Writer) error {
			_, err := minsum.Export(ctx, w, minsum.NewProblem(in), minsum.ExportOptions{Format: minsum.ToInstance})
			return err
		}),
	)
}

func (r *reduceCommand) decide(cmd *cobra.Command, problem graphProblem, reduced *reducedGraph, checkpoint *minsum.Checkpoint) (*minsum.Result, error) {
	status := startProgress(cmd.ErrOrStderr(), "searching")
	defer status.stop()
	status.logSoon(cmd)
	search := minsum.SearchOptions{Gap: new(0.0), TimeLimit: time.Duration(r.limit), Seed: r.seed, Progress: func(now minsum.Progress) {
		status.follow(reduced.restate(now))
	}}
	result, err := minsum.Solve(cmd.Context(), minsum.NewProblem(reduced.instance), minsum.SolveOptions{
		SearchOptions: search, Algorithm: minsum.Exact, Threshold: reduced.result.Threshold, Checkpoint: checkpoint,
	})
	if err != nil {
		return nil, err
	}
	c := &spec.Certificate{Labels: result.Labels(), Cost: result.Cost().Units, LowerBound: result.CheckedBound().Units}
	reduced.result.Cost, reduced.result.LowerBound, reduced.result.Status = &c.Cost, &c.LowerBound, "decided"
	reduced.note("Cost", "%d", c.Cost)
	reduced.note("Lower bound", "%d (checked)", c.LowerBound)
	if err := problem.interpret(reduced, c); err != nil {
		return nil, ownFault(err)
	}
	if reduced.result.Status == "undecided" {
		reduced.result.StopReason = result.Stopped()
		reduced.facts = append(reduced.facts, report.StopFacts(result.Stopped())...)
	}
	return result, nil
}
