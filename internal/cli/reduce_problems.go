package cli

import (
	"cmp"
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
}

// reducedGraph is a graph with its instance, and what is known so far.
type reducedGraph struct {
	graph    *reductions.Graph
	first    int // the file's number for vertex 0
	size     int
	instance *spec.Instance
	result   reduceJSON
	facts    []minsum.Fact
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

func (g *reducedGraph) fromCut() (err error) {
	g.result.TotalWeight = new(g.graph.TotalWeight())
	g.note("Reduction", "a maximum cut weighs %d less the optimum of the instance", *g.result.TotalWeight)
	g.instance, err = reductions.MaxCut{}.Forward(g.graph)
	return err
}

func (g *reducedGraph) toCut(c *spec.Certificate) error {
	side := reductions.MaxCut{}.Back(g.graph, c.Labels)
	cut, err := g.graph.Cut(side)
	bound := *g.result.TotalWeight - c.LowerBound
	if g.result.Cut, g.result.UpperBound = &cut, &bound; cut == bound {
		g.note("Answer", "a maximum cut weighs %d", cut)
	} else {
		g.result.Status = "undecided"
		g.note("Answer", "undecided: a maximum cut weighs from %d to %d", cut, bound)
	}
	g.witness(side, g.first)
	return err
}

// witness counts vertices as the file does, and colours from 1.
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
