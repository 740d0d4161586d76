package external

import (
	"encoding/json"

	"github.com/minsum/minsum/reductions"
)

// Input is an input of a source problem, as a request holds it. One field is set.
type Input struct {
	Graph  *Graph          `json:"graph,omitempty"`
	QUBO   *QUBO           `json:"qubo,omitempty"`
	CNF    *CNF            `json:"cnf,omitempty"`
	Custom json.RawMessage `json:"input,omitempty"`
	// N counts its vertices or variables, or is the size that a program was asked for.
	N int `json:"-"`
}

// Graph has two ends for each edge, and then its weight if the source has weights.
type Graph struct {
	N     int       `json:"n"`
	Edges [][]int64 `json:"edges"`
}

// QUBO has two variables and a weight for each term.
type QUBO struct {
	N     int       `json:"n"`
	Terms [][]int64 `json:"terms"`
}

// CNF has the literals of each clause.
type CNF struct {
	N       int     `json:"n"`
	Clauses [][]int `json:"clauses"`
}

// GraphInput lists the edges in order.
func GraphInput(g *reductions.Graph) Input {
	edges := [][]int64{}
	for _, e := range g.Edges() {
		edges = append(edges, []int64{int64(e.U), int64(e.V)})
	}
	return Input{Graph: &Graph{g.N(), edges}, N: g.N()}
}

func triples(w reductions.Weighted) [][]int64 {
	listed := [][]int64{}
	for _, t := range w.Terms {
		listed = append(listed, []int64{int64(t.U), int64(t.V), t.Weight})
	}
	return listed
}

// WeightedInput takes the terms for edges.
func WeightedInput(g reductions.Weighted) Input { return Input{Graph: &Graph{g.N, triples(g)}, N: g.N} }

// QUBOInput takes the terms for those of a quadratic function.
func QUBOInput(q reductions.Weighted) Input { return Input{QUBO: &QUBO{q.N, triples(q)}, N: q.N} }

// CNFInput lists the clauses in order.
func CNFInput(f reductions.CNF) Input { return Input{CNF: &CNF{f.N, f.Clauses}, N: f.N} }
