package minsum

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/internal/explain"
	"github.com/minsum/minsum/internal/report"
)

// Trait is a column in which a cluster differs from the other clusters, or a row
// from its nearest cluster, with both values in the user's units.
type Trait = explain.Trait

// Profile describes one cluster.
type Profile struct {
	Cluster int `json:"cluster"`
	Size    int `json:"size"`
	// Central names the member whose distances to the others sum least, and
	// CentralRow counts its row from 0.
	Central    string `json:"central"`
	CentralRow int    `json:"central_row"`
	// Columns are those that set the cluster apart, the strongest first.
	Columns []Trait `json:"columns"`
}

// Score is the least sum of a row's distances to a cluster, over its penalty, so
// that above 1 is an outlier. It is NaN for a dropped row, and infinite if there
// is no cluster or the penalty is 0. JSON has null for both.
type Score float64

// MarshalJSON writes a number, or null.
func (s Score) MarshalJSON() ([]byte, error) {
	if x := float64(s); !math.IsNaN(x) && !math.IsInf(x, 0) {
		return strconv.AppendFloat(nil, x, 'g', -1, 64), nil
	}
	return []byte("null"), nil
}

// FarRow describes one outlier.
type FarRow struct {
	// Row counts from 0.
	Row   int    `json:"row"`
	Name  string `json:"name"`
	Score Score  `json:"score"`
	// Columns are those that put it far from its nearest cluster.
	Columns []Trait `json:"columns"`
}

func (r *Result) clustering() explain.Clustering {
	data := r.problem.data
	return explain.Clustering{Instance: r.checked.Instance(), Labels: r.checked.Certificate().Labels, Distance: data.Distance, Features: data.Features}
}

// quickMargins takes about a second at most, and keeps its answer.
func (r *Result) quickMargins() []explain.Margin {
	r.quickOnce.Do(func() { r.quick = r.clustering().Margins(r.clustering().QuickReferences()) })
	return r.quick
}

// Estimated reports whether the problem is so large that the scores and the
// central members come from a sample of each cluster.
func (r *Result) Estimated() bool { return r.clustering().QuickReferences() < r.problem.N() }

// Scores returns a score for each row.
func (r *Result) Scores() []Score {
	scores := slices.Repeat([]Score{Score(math.NaN())}, r.problem.data.Rows)
	for i, margin := range r.quickMargins() {
		scores[r.problem.data.Kept[i]] = Score(margin.Score(r.checked.Instance().Penalty(i)))
	}
	return scores
}

// Profiles describes each cluster in use.
func (r *Result) Profiles() []Profile {
	profiles := []Profile{}
	for _, p := range r.clustering().Profiles(r.quickMargins()) {
		profiles = append(profiles, Profile{p.Label, p.Size, r.problem.data.Names[p.Central], r.problem.data.Kept[p.Central], p.Traits})
	}
	return profiles
}

// FarRows describes the outliers, from the highest score down.
func (r *Result) FarRows() []FarRow { return r.farRows(r.problem.N()) }

func (r *Result) farRows(most int) []FarRow {
	c, data, scores := r.clustering(), r.problem.data, r.Scores()
	var outliers []int
	for i, label := range c.Labels {
		if label == Outlier {
			outliers = append(outliers, i)
		}
	}
	slices.SortStableFunc(outliers, func(i, j int) int { return cmp.Compare(scores[data.Kept[j]], scores[data.Kept[i]]) })
	rows := []FarRow{}
	for t, traits := range c.Far(outliers[:min(len(outliers), most)], r.quickMargins()) {
		row := data.Kept[outliers[t]]
		rows = append(rows, FarRow{row, data.RowNames[row], scores[row], traits})
	}
	return rows
}

// Explanation describes the first clusters and the farthest outliers, for people.
func (r *Result) Explanation() (facts []Fact) {
	const mostClusters, mostOutliers = 12, 5
	name := func(text string, row int) string {
		if text == strconv.Itoa(row+1) {
			return "row " + text
		}
		return report.Shorten(text, listedLength)
	}
	profiles := r.Profiles()
	for _, p := range profiles[:min(len(profiles), mostClusters)] {
		facts = append(facts, fact(fmt.Sprint("Cluster ", p.Cluster), "%s around %s%s", report.Count(p.Size, "object"), name(p.Central, p.CentralRow), afterColon(p.Columns)))
	}
	if more := len(profiles) - mostClusters; more > 0 {
		facts = append(facts, fact("", "and %d more, which `json` and `report` describe", more))
	}
	for t, far := range r.farRows(mostOutliers) {
		facts = append(facts, fact("", "%s, score %s%s", name(far.Name, far.Row), explain.Rounded(float64(far.Score), 3), afterColon(far.Columns)))
		if t == 0 {
			facts[len(facts)-1].Name = "Farthest"
		}
	}
	if r.Estimated() {
		facts = append(facts, fact("Note", "at this size, scores and central members are estimated from a sample"))
	}
	return facts
}

func afterColon(traits []Trait) string {
	if len(traits) == 0 {
		return ""
	}
	return ": " + strings.Join(report.TraitTexts(traits), "; ")
}
