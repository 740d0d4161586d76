package minsum

import (
	"fmt"
	"slices"
)

// Suggestion is the cell of a sweep that seems to suit the data best. It rests
// on rules of thumb, not on a proof.
type Suggestion struct {
	*Result
	// Reason says why, for people.
	Reason string
}

// Suggest picks k by how well apart the clusters lie, and then a penalty at which
// the number of outliers holds steady.
func (s *SweepResult) Suggest() Suggestion {
	var choices []choiceOfK
	for cells := s.Cells; len(cells) > 0; {
		count := 1
		for count < len(cells) && cells[count].problem.K() == cells[0].problem.K() {
			count++
		}
		choices, cells = append(choices, s.choosePenalty(cells[:count])), cells[count:]
	}
	chosen, why := chooseK(choices)
	return Suggestion{chosen.Result, why + " " + chosen.whyPenalty}
}

// choiceOfK is the best cell of one k.
type choiceOfK struct {
	*Result
	whyPenalty string
	silhouette float64
	several    bool // it has more than one cluster, and so a silhouette
}

// choosePenalty takes the middle of the longest run of penalties that leave out
// about equally many objects.
func (s *SweepResult) choosePenalty(cells []*Result) choiceOfK {
	const mostOutliers = 0.3 // more are no outliers, but clusters that found no room
	counts := make([]int, len(cells))
	for i, r := range cells {
		counts[i] = r.Outliers()
	}
	var from, to int
	for start, count := range counts {
		end := start
		for end+1 < len(counts) && max(count-counts[end+1], counts[end+1]-count) <= count/10 {
			end++
		}
		if end-start > to-from && float64(count) <= mostOutliers*float64(s.problem.N()) {
			from, to = start, end
		}
	}
	var c choiceOfK
	switch central := slices.IndexFunc(cells, func(r *Result) bool { return s.central[r] }); {
	case len(cells) == 1:
		c.Result, c.whyPenalty = cells[0], "No other penalty was tried."
	case to > from:
		c.Result = cells[(from+to)/2]
		c.whyPenalty = fmt.Sprintf("From penalty %s to %s, the number of outliers stays at about %d.", cells[from].view().Penalty(), cells[to].view().Penalty(), c.Outliers())
	default:
		if central < 0 {
			central = len(cells) / 2
		}
		c.Result, c.whyPenalty = cells[central], "The number of outliers changes with every penalty, so no group of them stands out, and this is the middle one."
	}
	c.silhouette, c.several = c.clustering().Silhouette()
	return c
}

func chooseK(choices []choiceOfK) (chosen choiceOfK, why string) {
	// Evenly spread points reach a silhouette of about 0.4.
	const distinct = 0.5
	best := 0
	for i, c := range choices {
		if c.several && (!choices[best].several || c.silhouette > choices[best].silhouette) {
			best = i
		}
	}
	chosen = choices[best]
	if len(choices) == 1 || !chosen.several {
		return chosen, "There was no other k to compare its clusters with."
	}
	why = fmt.Sprintf("Its clusters lie best apart, with a silhouette of %.2f out of 1.", chosen.silhouette)
	// Two groups that are near, but distinct, lower the silhouette a little. Cutting
	// one of k groups in two lowers it by about 0.4 / k.
	for _, c := range choices[best+1:] {
		if _, _, split := c.clustering().Split(); !split && c.silhouette >= max(distinct, choices[best].silhouette-0.2/float64(c.problem.K())) {
			chosen, why = c, fmt.Sprintf("It has the most clusters that still lie well apart, with a silhouette of %.2f out of 1.", c.silhouette)
		}
	}
	if chosen.silhouette < distinct {
		why += " That is weak, so the data may have no natural clusters."
	}
	if chosen.Result == choices[len(choices)-1].Result {
		why += " No larger k was tried."
	}
	return chosen, why
}

// Facts presents the suggestion.
func (s Suggestion) Facts() []Fact {
	options := fmt.Sprintf("`k=%d`", s.problem.K())
	if penalty, uniform := s.problem.Penalty(); uniform {
		options += " `penalty=" + penalty.String() + "`"
	}
	return []Fact{{Name: "Suggestion", Text: options}, {Name: "Why", Text: s.Reason}}
}
