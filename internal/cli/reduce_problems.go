package cli

import (
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

// graphProblem is one of the problems that reduce takes.
type graphProblem struct {
	name string
	// sized says that it asks about a size, and does not find the best one.
	sized bool
	// loopAdvice is empty if a loop changes nothing.
	loopAdvice string
	weighted   bool
	// forward sets the instance, and interpret draws from a checked clustering
	// and bound what they prove of the graph.
	forward   func(*reducedGraph) error
	interpret func(*reducedGraph, *spec.Certificate) error
}

var graphProblems = []graphProblem{
	{
		name: "clique", sized: true,
		forward: (*reducedGraph).fromClique, interpret: (*reducedGraph).toClique,
	},
	{
		name:    "vertex-cover",
		forward: (*reducedGraph).fromCover, interpret: (*reducedGraph).toCover,
		loopAdvice: "such a vertex is in every cover: remove its edges, and add it to the answer",
	},
	{
		name: "max-cut", weighted: true,
		forward: (*reducedGraph).fromCut, interpret: (*reducedGraph).toCut,
	},
	{
		name: "colouring", sized: true,
		forward: (*reducedGraph).fromColouring, interpret: (*reducedGraph).toColouring,
		loopAdvice: "a graph with a loop has no colouring",
	},
	{
		name:    quboName,
		forward: (*reducedGraph).fromQUBO, interpret: (*reducedGraph).toQUBO,
	},
	{
		name: "partition", weighted: true,
		forward: (*reducedGraph).fromPartition, interpret: (*reducedGraph).toPartition,
	},
	{
		name: "modularity", weighted: true,
		forward: (*reducedGraph).fromModularity, interpret: (*reducedGraph).toModularity,
		loopAdvice: "definitions of modularity differ on whether a loop adds once or twice to a degree",
	},
	{
		name: "bisection", weighted: true,
		forward: (*reducedGraph).fromBisection, interpret: (*reducedGraph).toBisection,
	},
}

// quboName is the one problem whose file holds no graph.
const quboName = "qubo"

func (p graphProblem) readGraph(g *reducedGraph, r io.Reader, name string, o reductions.GraphOptions) (notes []string, err error) {
	file, err := o.Read(r, name)
	if err != nil {
		return nil, err
	}
	if p.loopAdvice != "" && len(file.Loops) > 0 {
		return nil, fmt.Errorf("%s: vertex %d has a loop, which the reduction cannot express\n%s", name, file.Loops[0]+file.First, p.loopAdvice)
	}
	g.graph, g.first, g.precision = file.Graph, file.First, file.Precision
	g.result.Vertices, g.result.Edges = g.graph.N(), g.graph.M()
	g.note("Graph", "vertices: %d, edges: %d", g.graph.N(), g.graph.M())
	return file.Notes, nil
}

func readQUBO(g *reducedGraph, r io.Reader, name string, o reductions.GraphOptions) (notes []string, err error) {
	file, err := reductions.ReadQUBO(r, name, o.Precision)
	if err != nil {
		return nil, err
	}
	g.function, g.precision = file.Function, file.Precision
	g.result.Vertices, g.result.Edges = g.function.N, len(g.function.Terms)
	g.note("QUBO", "variables: %d, terms: %d", g.function.N, len(g.function.Terms))
	return file.Notes, nil
}

// reducedGraph is a graph with its instance, and what is known so far.
type reducedGraph struct {
	graph     *reductions.Graph
	function  reductions.Weighted // in place of the graph, for a QUBO
	precision int                 // a weight of 1 is 10^-precision in the file
	objective objective
	first     int // the file's number for vertex 0
	size      int
	instance  *spec.Instance
	result    reduceJSON
	facts     []minsum.Fact
}

func (g *reducedGraph) fromClique() (err error) {
	g.result.Threshold = new(int64)
	g.instance, *g.result.Threshold, err = reductions.Clique{}.Forward(g.graph, g.size)
	g.note("Reduction", "there is a clique of size %d exactly if some clustering costs at most %d", g.size, *g.result.Threshold)
	return err
}

func (g *reducedGraph) toClique(c *spec.Certificate) error {
	if !g.decide(c) {
		return nil
	}
	clique := reductions.Clique{}.Back(g.graph, g.size, c.Labels)
	g.witness(clique, g.first)
	return g.graph.CheckClique(clique, g.size)
}

func (g *reducedGraph) fromColouring() (err error) {
	g.result.Threshold = new(int64)
	g.instance, *g.result.Threshold, err = reductions.Colouring{}.Forward(g.graph, g.size)
	g.note("Reduction", "there is a %d-colouring exactly if some clustering costs 0", g.size)
	return err
}

func (g *reducedGraph) toColouring(c *spec.Certificate) error {
	if !g.decide(c) {
		return nil
	}
	colouring := reductions.Colouring{}.Back(g.graph, g.size, c.Labels)
	g.witness(colouring, 1)
	return g.graph.CheckColouring(colouring, g.size)
}

// decide records the answer to a question, and reports whether it is yes.
func (g *reducedGraph) decide(c *spec.Certificate) bool {
	switch threshold := *g.result.Threshold; {
	case c.Cost <= threshold:
		g.result.Answer = new(true)
		g.note("Answer", "yes")
		return true
	case c.LowerBound > threshold:
		g.result.Answer, g.result.Witness = new(false), []int{}
		g.note("Answer", "no: the bound is above %d", threshold)
	default:
		g.result.Status = "undecided"
		g.note("Answer", "undecided")
	}
	return false
}

func (g *reducedGraph) fromCover() (err error) {
	g.note("Reduction", "the optimum of the instance is the size of a minimum cover")
	g.instance, err = reductions.VertexCover{}.Forward(g.graph)
	return err
}

func (g *reducedGraph) toCover(c *spec.Certificate) error {
	cover := reductions.VertexCover{}.Back(g.graph, c.Labels)
	if int64(len(cover)) == c.LowerBound {
		g.result.Size = new(len(cover))
		g.note("Answer", "a minimum cover has size %d", len(cover))
	} else {
		g.result.Status = "undecided"
		g.note("Answer", "undecided: a minimum cover has a size from %d to %d", c.LowerBound, len(cover))
	}
	g.witness(cover, g.first)
	return g.graph.CheckCover(cover)
}

// witness counts vertices as the file does, and colours and clusters from 1.
func (g *reducedGraph) witness(numbers []int, first int) {
	g.result.Witness = make([]int, len(numbers))
	words := make([]string, len(numbers))
	for i, number := range numbers {
		g.result.Witness[i], words[i] = number+first, strconv.Itoa(number+first)
	}
	g.note("Witness", "%s", cmp.Or(strings.Join(words, " "), "no vertices"))
}

func (g *reducedGraph) note(name, text string, args ...any) {
	g.facts = append(g.facts, fact(name, text, args...))
}
