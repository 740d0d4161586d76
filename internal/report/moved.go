package report

import (
	"fmt"

	"github.com/minsum/minsum/spec"
)

// Move is a row whose label differs from its earlier one.
type Move struct {
	// Row counts from 0.
	Row  int    `json:"row"`
	Name string `json:"name"`
	From int    `json:"from"`
	To   int    `json:"to"`
}

// Moved returns nil if there is no earlier clustering.
func (r *Outcome) Moved() (moves []Move) {
	if r.Earlier != nil {
		moves = []Move{}
	}
	for i, from := range r.Earlier {
		if from >= spec.Outlier && from != r.Labels[i] {
			moves = append(moves, Move{r.Problem.Data.Kept[i], r.Names[i], from, r.Labels[i]})
		}
	}
	return moves
}

func (r *Outcome) movedFacts() []Fact {
	if r.Earlier == nil {
		return nil
	}
	var moves []string
	for _, m := range r.Moved() {
		moves = append(moves, fmt.Sprintf("%s (%d→%d)", Shorten(m.Name, listedLength-12), m.From, m.To))
	}
	fresh := 0
	for _, from := range r.Earlier {
		if from < spec.Outlier {
			fresh++
		}
	}
	return []Fact{fact("Moved", "%s", countedList(": ", moves)), fact("New", "%s", Count(fresh, "row"))}
}
