package report

import (
	"fmt"
	"slices"
)

// Suggest picks k by how well apart the clusters lie, and then a penalty at which
// the number of outliers holds steady.
// It returns the place of that cell and the reason. If no cell will do, the place is −1.
func (s Sweep) Suggest() (at int, reason string) {
	var choices []choiceOfK
	for _, cells := range byK(s.Cells) {
		// Such a group needs a cluster or a higher penalty, however steady its count.
		cells = slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool { return Clustering{Instance: c.stated(), Labels: c.Labels}.LeavesOutAGroup() })
		if len(cells) > 0 {
			choices = append(choices, choosePenalty(cells))
		}
	}
	if choices == nil {
		return -1, "Every cell leaves out a compact group of rows, so try a larger k or higher penalties."
	}
	chosen, why := chooseK(choices)
	if chosen.several && len(choices) > 1 && chosen.Instance.K() == s.Cells[len(s.Cells)-1].Instance.K() {
		why += " No larger k was tried."
	}
	return slices.IndexFunc(s.Cells, func(c Cell) bool { return c.Instance == chosen.Instance }), why + " " + chosen.whyPenalty
}

// SuggestionFacts presents the suggested cell.
func (r Result) SuggestionFacts(reason string, none bool) []Fact {
	options := fmt.Sprintf("`k=%d`", r.Instance.K())
	if _, uniform := r.UniformPenalty(); none {
		options = "none"
	} else if uniform {
		options += " `penalty=" + r.Penalty() + "`"
	}
	return []Fact{{"Suggestion", options}, {"Why", reason}}
}

// choiceOfK is the best cell of one k.
type choiceOfK struct {
	Cell
	whyPenalty string
	silhouette float64
	several    bool // it has more than one cluster, and so a silhouette
}

func (c choiceOfK) clustering() Clustering { return Clustering{Instance: c.stated(), Labels: c.Labels} }

// choosePenalty takes the middle of the longest run of penalties that leave out
// about equally many objects.
func choosePenalty(cells []Cell) choiceOfK {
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
		if end-start > to-from && float64(count) <= mostOutliers*float64(len(cells[0].Labels)) {
			from, to = start, end
		}
	}
	var c choiceOfK
	switch central := slices.IndexFunc(cells, func(c Cell) bool { return c.Central }); {
	case len(cells) == 1:
		c.Cell, c.whyPenalty = cells[0], "No other penalty was tried, or the others leave out a compact group."
	case to > from:
		c.Cell = cells[(from+to)/2]
		c.whyPenalty = fmt.Sprintf("From penalty %s to %s, the number of outliers stays at about %d.", cells[from].Penalty(), cells[to].Penalty(), c.Outliers())
	default:
		if central < 0 {
			central = len(cells) / 2
		}
		c.Cell, c.whyPenalty = cells[central], "The number of outliers changes with every penalty, so no group of them stands out, and this is the middle one."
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
		if _, _, split := c.clustering().Split(); !split && c.silhouette >= max(distinct, choices[best].silhouette-0.2/float64(c.Instance.K())) {
			chosen, why = c, fmt.Sprintf("It has the most clusters that still lie well apart, with a silhouette of %.2f out of 1.", c.silhouette)
		}
	}
	if chosen.silhouette < distinct {
		why += " That is weak, so the data may have no natural clusters."
	}
	return chosen, why
}
