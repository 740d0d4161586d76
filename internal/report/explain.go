package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/spec"
)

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

func (r *Outcome) clustering() Clustering {
	data := r.Problem.Data
	return Clustering{Instance: r.stated(), Labels: r.Labels, Distance: data.Distance, Features: data.Features}
}

// quickMargins takes about a second at most, and keeps its answer.
func (r *Outcome) quickMargins() []Margin {
	r.quickOnce.Do(func() { r.quick = r.margins(r.clustering().QuickReferences()) })
	return r.quick
}

// Estimated reports whether the problem is so large that the scores and the
// central members come from a sample of each cluster.
func (r *Outcome) Estimated() bool { return r.clustering().QuickReferences() < len(r.Labels) }

// Scores returns a score for each row.
func (r *Outcome) Scores() []Score {
	scores := slices.Repeat([]Score{Score(math.NaN())}, r.Problem.Data.Rows)
	for i, margin := range r.quickMargins() {
		scores[r.Problem.Data.Kept[i]] = Score(margin.Score())
	}
	return scores
}

// Profiles describes each cluster in use.
func (r *Outcome) Profiles() []Profile {
	profiles := r.clustering().Profiles(r.quickMargins())
	for at, p := range profiles {
		profiles[at].Central, profiles[at].CentralRow = r.Names[p.central], r.Problem.Data.Kept[p.central]
	}
	return profiles
}

// FarRows describes the outliers, from the highest score down.
func (r *Outcome) FarRows() []FarRow { return r.farRows(len(r.Labels)) }

func (r *Outcome) farRows(most int) []FarRow {
	c, data, scores := r.clustering(), r.Problem.Data, r.Scores()
	var outliers []int
	for i, label := range c.Labels {
		if label == spec.Outlier {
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
func (r *Outcome) Explanation() (facts []Fact) {
	const mostClusters, mostOutliers = 12, 5
	name := func(text string, row int) string {
		if text == strconv.Itoa(row+1) {
			return "row " + text
		}
		return Shorten(text, listedLength)
	}
	profiles := r.Profiles()
	for _, p := range profiles[:min(len(profiles), mostClusters)] {
		facts = append(facts, fact(fmt.Sprint("Cluster ", p.Cluster), "%s around %s%s", Count(p.Size, "object"), name(p.Central, p.CentralRow), afterColon(p.Columns)))
	}
	if more := len(profiles) - mostClusters; more > 0 {
		facts = append(facts, fact("", "and %d more, which `json` and `report` describe", more))
	}
	for t, far := range r.farRows(mostOutliers) {
		facts = append(facts, fact("", "%s, score %s%s", name(far.Name, far.Row), Rounded(float64(far.Score), 3), afterColon(far.Columns)))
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
	return ": " + strings.Join(TraitTexts(traits), "; ")
}

// fullMargins takes quadratic time, so it keeps its answer. Past
// [spec.MaxObjects], that would be hours, and estimates must do.
func (r *Outcome) fullMargins() []Margin {
	if !r.Estimated() || len(r.Labels) > spec.MaxObjects {
		return r.quickMargins()
	}
	r.fullOnce.Do(func() { r.full = r.margins(len(r.Labels)) })
	return r.full
}

// WriteLabels writes a CSV table with each row's name, cluster and margin.
func (r *Outcome) WriteLabels(w io.Writer) error {
	return WriteLabels(w, r.Result, r.fullMargins(), r.Problem.Data.RowNames, r.Problem.Data.Kept)
}

// WriteReport writes one HTML page, with pictures, that works offline.
func (r *Outcome) WriteReport(w io.Writer) error {
	about := r.Problem.about(Problem.Facts)
	about.Facts = append(about.Facts, r.movedFacts()...)
	about.Warnings = r.warningFacts()
	return WritePage(w, about, r.Result, r.fullMargins())
}

// WriteScores writes a CSV table with each row's name, cluster and score, and
// for an outlier the columns that make it far.
func (r *Outcome) WriteScores(w io.Writer) error {
	rows := ScoreRows(r.Problem.Data.RowNames, r.Problem.Data.Align(r.Labels), r.Scores())
	for _, far := range r.FarRows() {
		rows[far.Row].Far = far.Columns
	}
	return WriteScores(w, rows, true)
}

// about heads a page. Pages get passed on, so it leaves out the file's folder.
func (p Problem) about(facts func(Problem) []Fact) About {
	p.Source = filepath.Base(p.Source)
	axes := slices.Clone(p.Data.Columns)
	for i := range axes {
		if p.Data.Options.Standardize {
			axes[i] += " (standardized)"
		}
	}
	return About{Source: p.Source, Facts: append(facts(p), p.NoteFacts()...), Axes: axes, Distance: p.Data.Distance, Features: p.Data.Features, Columns: p.Data.Roles}
}

// ScoreRows joins the lists, which have an entry for each row.
func ScoreRows(names []string, labels []int, scores []Score) []ScoreRow {
	rows := make([]ScoreRow, len(names))
	for row, name := range names {
		rows[row] = ScoreRow{Name: name, Label: labels[row], Score: float64(scores[row])}
	}
	return rows
}
