package minsum

import (
	"io"
	"path/filepath"
	"slices"

	"github.com/minsum/minsum/internal/binding"
	"github.com/minsum/minsum/internal/explain"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
)

// WriteCertificate writes the clustering and its proof, for [Verify].
func (r *Result) WriteCertificate(w io.Writer) error {
	return binding.NewDocument(r.problem.data, new(r.checked.Certificate())).Write(w)
}

// WriteInstance writes the problem in integers, for the standalone checkers.
func (r *Result) WriteInstance(w io.Writer) error {
	return prepare.WriteIntegerInstance(w, r.checked.Instance())
}

// WriteLabels writes a CSV table with each row's name, cluster and margin.
func (r *Result) WriteLabels(w io.Writer) error {
	return report.WriteLabels(w, r.view(), r.fullMargins(), r.problem.data.RowNames, r.problem.data.Kept)
}

// WriteReport writes one HTML page, with pictures, that works offline.
func (r *Result) WriteReport(w io.Writer) error {
	about := r.problem.about((*Problem).Facts)
	about.Warnings = r.warningFacts()
	return report.WritePage(w, about, r.view(), r.fullMargins())
}

// WriteScores writes a CSV table with each row's name, cluster and score, and
// for an outlier the columns that make it far.
func (r *Result) WriteScores(w io.Writer) error {
	rows := scoreRows(r.problem.data.RowNames, r.Labels(), r.Scores())
	for _, far := range r.FarRows() {
		rows[far.Row].Far = far.Columns
	}
	return report.WriteScores(w, rows, true)
}

// fullMargins takes quadratic time, so it keeps its answer. Past
// [spec.MaxObjects], that would be hours, and estimates must do.
func (r *Result) fullMargins() []explain.Margin {
	if !r.Estimated() || r.problem.N() > spec.MaxObjects {
		return r.quickMargins()
	}
	r.fullOnce.Do(func() { r.full = r.clustering().Margins(r.problem.N()) })
	return r.full
}

// about heads a page. Pages get passed on, so it leaves out the file's folder.
func (p *Problem) about(facts func(*Problem) []Fact) report.About {
	shared := *p
	shared.source = filepath.Base(p.source)
	axes := slices.Clone(p.data.Columns)
	for i := range axes {
		if p.data.Options.Standardize {
			axes[i] += " (standardized)"
		}
	}
	return report.About{Source: shared.source, Facts: append(facts(&shared), p.NoteFacts()...), Axes: axes, Distance: p.data.Distance, Features: p.data.Features}
}
