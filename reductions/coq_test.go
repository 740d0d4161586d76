//go:build coq

package reductions_test

import (
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	coq "github.com/minsum/minsum/internal/coqtest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

// tie is one random graph, in Go and in Coq, and the script that compares them.
type tie struct {
	*coq.Script
	rng   *rand.Rand
	g     *reductions.Graph
	graph coq.Term
}

// labels returns a random clustering with k clusters, in both languages.
func (c tie) labels(k int) ([]int, coq.Term) {
	labels := make([]int, c.g.N())
	for v := range labels {
		labels[v] = c.rng.IntN(k+1) - 1
	}
	return labels, coq.Apply("read_labels %v", coq.Zs(labels))
}

// weighted gives the edges weights from least, which often have a common divisor.
func (c tie) weighted(least int64) (*reductions.Graph, coq.Term) {
	unit := 1 + c.rng.Int64N(3)
	g := testkit.Must(c.g.WithWeights(func(reductions.Edge) int64 { return unit * (least + c.rng.Int64N(10-least)) }))
	return g, coq.Apply("read_weighted_graph %v", coq.Matrix(g.N(), g.Weight))
}

// inLowestTerms compares an instance, and requires its divisor to be one.
func (c tie) inLowestTerms(name string, graph coq.Term, in *spec.Instance, divisor int64) {
	c.Equal(coq.Apply("show_instance (%v_instance %v %v)", name, graph, divisor), coq.Table(in))
	c.Equal(coq.Apply("pairs %v (fun u v => %v_weight %v u v mod %v)", in.N(), name, graph, divisor), coq.Z(0))
}

// parts compares the way back to a partition, up to the numbers of its parts.
func (c tie) parts(g *reductions.Graph, graph coq.Term) ([]int, coq.Term) {
	labels, clustering := c.labels(max(1, g.N()))
	parts, back := reductions.Partition{}.Back(g, labels), coq.Apply("partition_back %v %v", graph, clustering)
	c.Equal(coq.Apply("show_matrix %v (fun u v => Z.b2z (Nat.eqb (%v u) (%v v)))", g.N(), back, back), coq.Matrix(g.N(), func(u, v int) int64 {
		if parts[u] == parts[v] {
			return 1
		}
		return 0
	}))
	return parts, back
}

// times returns a product that must be whole.
func times(fraction *big.Rat, factor int64) int64 {
	return testkit.Must(strconv.ParseInt(new(big.Rat).Mul(fraction, big.NewRat(factor, 1)).RatString(), 10, 64))
}

// ties has an entry for each reduction, in the words of proofs/Paper/Reductions.v
// and Tables.v. Each compares the instance and the way back.
var ties = map[string]func(c tie){
	"clique": func(c tie) {
		size := 1 + c.rng.IntN(c.g.N()+1)
		in, threshold, err := reductions.Clique{}.Forward(c.g, size)
		c.Equal(coq.Apply("show_instance (clique_instance %v %v)", c.graph, size), coq.Table(testkit.Must(in, err)))
		c.Equal(coq.Apply("clique_threshold %v %v", c.graph, size), coq.Z(threshold))
		labels, clustering := c.labels(1)
		c.Equal(coq.Apply("show_set %v (members %v)", c.g.N(), clustering), coq.Zs(reductions.Clique{}.Back(c.g, size, labels)))
	},
	"vertex cover": func(c tie) {
		c.Equal(coq.Apply("show_instance (cover_instance %v)", c.graph), coq.Table(testkit.Must(reductions.VertexCover{}.Forward(c.g))))
		labels, clustering := c.labels(1)
		cover := reductions.VertexCover{}.Back(c.g, labels)
		c.Equal(coq.Apply("show_set %v (cover_back %v %v)", c.g.N(), c.graph, clustering), coq.Zs(cover))
		c.Equal(coq.Apply("show_labels %v (one_cluster (complement (read_set %v)))", c.g.N(), coq.Zs(cover)),
			coq.Zs(testkit.Must(reductions.VertexCover{}.Labels(c.g, cover))))
	},
	"colouring": func(c tie) {
		colours := 1 + c.rng.IntN(4)
		in, _, err := reductions.Colouring{}.Forward(c.g, colours)
		c.Equal(coq.Apply("show_instance (colouring_instance %v %v)", c.graph, coq.Nat(colours)), coq.Table(testkit.Must(in, err)))
		labels, clustering := c.labels(colours)
		c.Equal(coq.Apply("map (colouring_back %v) (seq 0 %v)", clustering, c.g.N()),
			coq.List(reductions.Colouring{}.Back(c.g, colours, labels), coq.Nat))
	},
	"max-cut": func(c tie) {
		g, graph := c.weighted(-9)
		c.Equal(coq.Apply("show_instance (max_cut_instance %v)", graph), coq.Table(testkit.Must(reductions.MaxCut{}.Forward(g))))
		c.Equal(coq.Apply("total_weight %v", graph), coq.Z(g.TotalWeight()))
		labels, clustering := c.labels(2)
		side := reductions.MaxCut{}.Back(g, labels)
		c.Equal(coq.Apply("show_set %v (max_cut_back %v)", g.N(), clustering), coq.Zs(side))
		c.Equal(coq.Apply("cut %v (read_set %v)", graph, coq.Zs(side)), coq.Z(testkit.Must(g.Cut(side))))
		c.Equal(coq.Apply("show_labels %v (two_clusters (read_set %v))", g.N(), coq.Zs(side)),
			coq.Zs(testkit.Must(reductions.MaxCut{}.Labels(g, side))))
	},
	"bisection": func(c tie) {
		g, graph := c.weighted(-9)
		in, value, err := reductions.Bisection{}.Forward(g)
		c.Equal(coq.Apply("show_instance (bisection_instance %v)", graph), coq.Table(testkit.Must(in, err)))
		r := in.Rules()
		c.Equal(coq.Apply("let R := bisection_rules %v in (Rules.min_size R, Rules.max_size R, Rules.max_outliers R, total_weight %v)", g.N(), graph),
			coq.Apply("%v, Some %v, Some %v, %v", coq.Z(r.MinSize), coq.Z(r.MaxSize), coq.Z(*r.MaxOutliers), coq.Z(times(value.Offset, 1))))
		labels, clustering := c.labels(2)
		c.Equal(coq.Apply("show_set %v (max_cut_back %v)", g.N(), clustering), coq.Zs(reductions.Bisection{}.Back(g, labels)))
	},
	"qubo": func(c tie) {
		q := reductions.QUBOSource(reductions.GraphLimits{Random: 8}).Generate(c.rng)
		graph := coq.Apply("read_weighted_graph %v", coq.Matrix(q.N, func(u, v int) int64 {
			for _, t := range q.Terms {
				if t.U == min(u, v) && t.V == max(u, v) {
					return t.Weight
				}
			}
			return 0
		}))
		in, value, err := reductions.QUBO{}.Forward(q)
		c.inLowestTerms("qubo", graph, testkit.Must(in, err), times(value.Scale, 2))
		c.Equal(coq.Apply("total_weight %v", graph), coq.Z(times(value.Offset, -2)))
		labels := make([]int, in.N())
		for v := range labels {
			labels[v] = c.rng.IntN(3) - 1
		}
		x, back := reductions.QUBO{}.Back(q, labels), coq.Apply("qubo_back %v (read_labels %v)", graph, coq.Zs(labels))
		c.Equal(coq.Apply("map (fun v => Z.b2z (%v v)) (seq 0 %v)", back, q.N), coq.Zs(x))
		c.Equal(coq.Apply("quadratic %v %v", graph, back), coq.Z(testkit.Must(reductions.QUBO{}.Value(q, x))))
	},
	"partition": func(c tie) {
		g, graph := c.weighted(-9)
		in, value, err := reductions.Partition{}.Forward(g)
		c.inLowestTerms("partition", graph, testkit.Must(in, err), times(value.Scale, -1))
		parts, back := c.parts(g, graph)
		c.Equal(coq.Apply("inside %v (edge_weight %v) %v", g.N(), graph, back), coq.Z(testkit.Must(reductions.Partition{}.Value(g, parts))))
	},
	"modularity": func(c tie) {
		g, graph := c.weighted(1)
		square := 4 * g.TotalWeight() * g.TotalWeight()
		if square == 0 {
			return
		}
		in, value, err := reductions.Modularity{}.Forward(g)
		c.inLowestTerms("modularity", graph, testkit.Must(in, err), times(value.Scale, -square/2))
		c.Equal(coq.Apply("squared_degrees %v", graph), coq.Z(times(value.Offset, -square)))
		parts, back := c.parts(g, graph)
		c.Equal(coq.Apply("scaled_modularity %v %v", graph, back), coq.Z(times(testkit.Must(reductions.Modularity{}.Value(g, parts)), square)))
	},
}

func TestCoqAgrees(t *testing.T) {
	for name, compare := range ties {
		t.Run(name, func(t *testing.T) {
			c := tie{Script: new(coq.Script), rng: rand.New(rand.NewPCG(1, 0))}
			for round := range 100 {
				n, density := round%10, c.rng.Float64()
				var edges []reductions.Edge
				for u := range n {
					for v := range u {
						if c.rng.Float64() < density {
							edges = append(edges, reductions.Edge{U: u, V: v})
						}
					}
				}
				c.g = testkit.Must(reductions.NewGraph(n, edges))
				c.graph = coq.Apply("read_graph %v", coq.Matrix(n, func(u, v int) int64 {
					if c.g.Adjacent(u, v) {
						return 1
					}
					return 0
				}))
				compare(c)
			}
			c.Check(t)
		})
	}
}
