package minsum

import (
	"io"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
)

type (
	// Fact is one named line of a summary for people. Its wording may change.
	Fact = report.Fact
	// Warning has a Code and a Text, about a way in which a true result could mislead.
	Warning = report.Warning
	// Profile describes one cluster. Its fields are the keys that docs/analysis.md lists.
	Profile = report.Profile
	// FarRow describes one outlier in the same way.
	FarRow = report.FarRow
	// Move has the Row and Name of an object that went From one label To another.
	Move = report.Move
	// Score is the least sum of a row's distances to a cluster, over its penalty,
	// so that above 1 is an outlier. It is NaN for a dropped row, and infinite if
	// there is no cluster or the penalty is 0. JSON has null for both.
	Score = report.Score
)

// Facts describes the clustering and what is proved about it, for people.
func (r *Result) Facts() []Fact { return r.explained().Facts() }

// Explanation describes the first clusters and the farthest outliers, for people.
func (r *Result) Explanation() []Fact { return r.explained().Explanation() }

// Warnings returns what the user should know before relying on the result.
func (r *Result) Warnings() []Warning { return r.explained().Warnings() }

// Profiles describes each cluster in use.
func (r *Result) Profiles() []Profile { return r.explained().Profiles() }

// FarRows describes the outliers, from the highest score down.
func (r *Result) FarRows() []FarRow { return r.explained().FarRows() }

// Moved lists the rows whose labels differ from those of [SolveOptions.Like].
func (r *Result) Moved() []Move { return r.explained().Moved() }

// Scores returns a score for each row.
func (r *Result) Scores() []Score { return r.explained().Scores() }

// Estimated reports whether the problem is so large that the scores and the
// central members come from a sample of each cluster.
func (r *Result) Estimated() bool { return r.explained().Estimated() }

// WriteCertificate writes the clustering and its proof, for [Verify]. It fails
// for a long proof that Verify read, since that is not kept.
func (r *Result) WriteCertificate(w io.Writer) error {
	return binding.NewDocument(r.problem.data, new(r.checked.Certificate())).Write(w)
}

// WriteInstance writes the problem in integers, for the standalone checkers.
func (r *Result) WriteInstance(w io.Writer) error {
	return prepare.WriteIntegerInstance(w, r.checked.Instance())
}

// WriteLabels writes a CSV table with each row's name, cluster and margin.
func (r *Result) WriteLabels(w io.Writer) error { return r.explained().WriteLabels(w) }

// WriteScores writes a CSV table with each row's name, cluster and score, and
// for an outlier the columns that make it far.
func (r *Result) WriteScores(w io.Writer) error { return r.explained().WriteScores(w) }

// WriteTable writes the user's own table in its own format, with each row's
// cluster and score as two more columns. See [Problem.CheckWritable].
func (r *Result) WriteTable(w io.Writer) error {
	var scores []float64
	for _, score := range r.Scores() {
		scores = append(scores, float64(score))
	}
	return r.problem.data.WriteTable(w, r.Labels(), scores)
}

// WriteReport writes one HTML page, with pictures, that works offline.
func (r *Result) WriteReport(w io.Writer) error { return r.explained().WriteReport(w) }
