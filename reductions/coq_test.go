//go:build coq

package reductions_test

import (
	"math/rand/v2"
	"testing"

	coq "github.com/minsum/minsum/internal/coqtest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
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
		g := testkit.Must(c.g.WithWeights(func(reductions.Edge) int64 { return c.rng.Int64N(10) }))
		graph := coq.Apply("read_weighted_graph %v", coq.Matrix(g.N(), g.Weight))
		c.Equal(coq.Apply("show_instance (max_cut_instance %v)", graph), coq.Table(testkit.Must(reductions.MaxCut{}.Forward(g))))
		c.Equal(coq.Apply("total_weight %v", graph), coq.Z(g.TotalWeight()))
		labels, clustering := c.labels(2)
		side := reductions.MaxCut{}.Back(g, labels)
		c.Equal(coq.Apply("show_set %v (max_cut_back %v)", g.N(), clustering), coq.Zs(side))
		c.Equal(coq.Apply("cut %v (read_set %v)", graph, coq.Zs(side)), coq.Z(testkit.Must(g.Cut(side))))
		c.Equal(coq.Apply("show_labels %v (two_clusters (read_set %v))", g.N(), coq.Zs(side)),
			coq.Zs(testkit.Must(reductions.MaxCut{}.Labels(g, side))))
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
