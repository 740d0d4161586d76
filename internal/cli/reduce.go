package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

const (
	cliqueProblem = "clique"
	coverProblem  = "vertex-cover"
)

type reduceCommand struct {
	size        int
	solve, json bool
	out         string
	limit       timeLimit
}

// reduceJSON gives an answer or a size only once it is proved.
type reduceJSON struct {
	Problem    string `json:"problem"`
	Vertices   int    `json:"vertices"`
	Edges      int    `json:"edges"`
	Threshold  *int64 `json:"threshold,omitempty"`
	Status     string `json:"status"`
	Answer     *bool  `json:"answer,omitempty"`
	Size       *int   `json:"size,omitempty"`
	Witness    []int  `json:"witness,omitzero"`
	Cost       *int64 `json:"cost,omitempty"`
	LowerBound *int64 `json:"lower_bound,omitempty"`
}

// reducedGraph is a graph with its instance, and what is known so far.
type reducedGraph struct {
	graph    *reductions.Graph
	instance *spec.Instance
	result   reduceJSON
	facts    []minsum.Fact
}

func newReduceCommand() *cobra.Command {
	r := reduceCommand{limit: timeLimit(time.Minute)}
	cmd := &cobra.Command{
		Use:   "reduce clique|vertex-cover GRAPH",
		Short: "Turn a clique or vertex cover problem into clustering, and solve it",
		Long: `Reduce a DIMACS or PACE graph (- for stdin) to a clustering instance, as in the
paper's hardness proofs. With --solve, solve that instance exactly and map the
answer back. "No" and "minimum" come only from a checked lower bound, and every
witness is checked against the graph.

Exits with 0 on an answer, be it yes or no, and with 3 if time ran out first.`,
		Example: `  minsum reduce clique graph.clq --size 4 --solve
  minsum reduce vertex-cover graph.gr --solve --json
  minsum reduce vertex-cover graph.gr --out instance.json`,
		Args: arguments("clique|vertex-cover", "GRAPH"),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return []string{cliqueProblem, coverProblem}, cobra.ShellCompDirectiveNoFileComp
			}
			return nil, cobra.ShellCompDirectiveDefault
		},
		RunE: r.run,
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().IntVar(&r.size, "size", 0, "ask for a clique of this `number` of vertices")
	cmd.Flags().BoolVar(&r.solve, "solve", false, "solve the instance exactly, and map the answer back")
	cmd.Flags().Var(&r.limit, "time-limit", "stop searching after this long")
	cmd.Flags().StringVar(&r.out, "out", "", "write the instance to this JSON `file`")
	cmd.Flags().BoolVar(&r.json, "json", false, "print the result as JSON")
	return cmd
}

func (r *reduceCommand) checkUsage(cmd *cobra.Command, problem string) error {
	sized := cmd.Flags().Changed("size")
	switch {
	case problem != cliqueProblem && problem != coverProblem:
		return usageError(cmd, fmt.Errorf("unknown problem %q: use %s or %s", problem, cliqueProblem, coverProblem))
	case problem == cliqueProblem && !sized:
		return usageError(cmd, errors.New("clique needs --size"))
	case problem == coverProblem && sized:
		return usageError(cmd, errors.New("vertex-cover finds the minimum, and takes no --size"))
	}
	return nil
}

func (r *reduceCommand) run(cmd *cobra.Command, args []string) error {
	problem, path := args[0], args[1]
	if err := cmp.Or(r.checkUsage(cmd, problem), checkOutputs([]string{path}, r.out)); err != nil {
		return err
	}
	reduced, err := r.reduce(cmd, problem, path)
	if err != nil {
		return err
	}
	if err := writeFile(r.out, func(w io.Writer) error { return writeInstanceJSON(w, reduced.instance) }); err != nil {
		return err
	}
	if r.solve {
		if err := r.decide(cmd, reduced); err != nil {
			return err
		}
	} else if r.out == "" {
		fmt.Fprintln(cmd.ErrOrStderr(), "note: --solve answers the question, and --out saves the instance")
	}
	if !r.json {
		printFacts(cmd.OutOrStdout(), reduced.facts)
	} else if err := printJSON(cmd, reduced.result); err != nil {
		return err
	}
	if reduced.result.Status == "undecided" {
		return undecided(errors.New("undecided: the search ended before the bound settled it; --time-limit allows longer"))
	}
	return nil
}

func (r *reduceCommand) reduce(cmd *cobra.Command, problem, path string) (*reducedGraph, error) {
	file, err := readInput(cmd, path, reductions.ReadGraph)
	if err != nil {
		return nil, err
	}
	if problem == coverProblem && len(file.Loops) > 0 {
		return nil, fmt.Errorf("%s: vertex %d has a loop, which the reduction cannot express\n"+
			"such a vertex is in every cover: remove its edges, and add it to the answer", path, file.Loops[0]+1)
	}
	for _, note := range file.Notes {
		fmt.Fprintln(cmd.ErrOrStderr(), "note:", note)
	}
	g := file.Graph
	reduced := &reducedGraph{graph: g, result: reduceJSON{Problem: problem, Vertices: g.N(), Edges: g.M(), Status: "reduced"}}
	reduced.note("Graph", "vertices: %d, edges: %d", g.N(), g.M())
	if problem == coverProblem {
		reduced.note("Reduction", "the optimum of the instance is the size of a minimum cover")
		reduced.instance, err = reductions.VertexCover{}.Forward(g)
		return reduced, err
	}
	var threshold int64
	reduced.instance, threshold, err = reductions.Clique{}.Forward(g, r.size)
	reduced.result.Threshold = &threshold
	reduced.note("Reduction", "there is a clique of size %d exactly if some clustering costs at most %d", r.size, threshold)
	return reduced, err
}

func (r *reduceCommand) decide(cmd *cobra.Command, reduced *reducedGraph) error {
	status := startProgress(cmd.ErrOrStderr(), "searching")
	defer status.stop()
	result, err := minsum.Solve(cmd.Context(), minsum.NewProblem(reduced.instance), minsum.SolveOptions{
		SearchOptions: minsum.SearchOptions{TimeLimit: time.Duration(r.limit), Progress: status.follow},
		Algorithm:     minsum.Exact, Threshold: reduced.result.Threshold,
	})
	if err != nil {
		return err
	}
	if err := reduced.interpret(result, r.size); err != nil {
		return ownFault(err)
	}
	return nil
}

// interpret draws from a result what it proves of the graph.
func (g *reducedGraph) interpret(result *minsum.Result, size int) error {
	c := &spec.Certificate{Labels: result.Labels(), Cost: result.Cost().Units, LowerBound: result.CheckedBound().Units}
	g.result.Cost, g.result.LowerBound, g.result.Status = &c.Cost, &c.LowerBound, "decided"
	g.note("Cost", "%d", c.Cost)
	g.note("Lower bound", "%d (checked)", c.LowerBound)
	if g.result.Problem == coverProblem {
		return g.interpretCover(c)
	}
	switch threshold := *g.result.Threshold; {
	case c.Cost <= threshold:
		clique := reductions.Clique{}.Back(g.graph, size, c.Labels)
		g.result.Answer = new(true)
		g.note("Answer", "yes")
		g.witness(clique)
		return g.graph.CheckClique(clique, size)
	case c.LowerBound > threshold:
		g.result.Answer, g.result.Witness = new(false), []int{}
		g.note("Answer", "no: the bound is above %d", threshold)
	default:
		g.result.Status = "undecided"
		g.note("Answer", "undecided")
	}
	return nil
}

func (g *reducedGraph) interpretCover(c *spec.Certificate) error {
	cover := reductions.VertexCover{}.Back(g.graph, c.Labels)
	if int64(len(cover)) == c.LowerBound {
		g.result.Size = new(len(cover))
		g.note("Answer", "a minimum cover has size %d", len(cover))
	} else {
		g.result.Status = "undecided"
		g.note("Answer", "undecided: a minimum cover has a size from %d to %d", c.LowerBound, len(cover))
	}
	g.witness(cover)
	return g.graph.CheckCover(cover)
}

// witness numbers the vertices from 1, as the file does.
func (g *reducedGraph) witness(vertices []int) {
	g.result.Witness = make([]int, len(vertices))
	words := make([]string, len(vertices))
	for i, v := range vertices {
		g.result.Witness[i], words[i] = v+1, strconv.Itoa(v+1)
	}
	g.note("Witness", "%s", cmp.Or(strings.Join(words, " "), "no vertices"))
}

func (g *reducedGraph) note(name, text string, args ...any) {
	g.facts = append(g.facts, fact(name, text, args...))
}
