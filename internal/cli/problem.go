package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/internal/report"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format"
)

// problem is an instance, with the file that it came from.
type problem struct {
	source   string
	data     *format.Dataset
	instance *spec.Instance
	// outliersAsked is the share for which the penalty was chosen, if it was.
	outliersAsked string
}

func (p *problem) instantiate() (err error) {
	if p.instance, err = p.data.Instance(); err != nil {
		return fmt.Errorf("%s: %w", p.source, err)
	}
	return nil
}

// dataFacts describes the objects and their distances.
func (p *problem) dataFacts() []report.Fact {
	n, o := p.data.Weights.N(), p.data.Options
	objects := report.Count(n, "object")
	if dropped := p.data.Rows - n; dropped > 0 {
		objects += ", without " + report.Count(dropped, "incomplete row")
	}
	facts := []report.Fact{fact("Data", "%s: %s", p.source, objects)}
	if len(p.data.Columns) > 0 {
		facts = append(facts, fact("Columns", "%s", shortList(p.data.Columns)))
	}
	distance := "as the file gives it"
	if metric := p.data.Weights.Distance(); metric != "" {
		distance = string(metric)
	} else if o.MetricClosure {
		distance = "shortest paths through the file's distances"
	}
	if o.Standardize {
		distance += " on standardized columns"
	}
	return append(facts, fact("Distance", "%s, in steps of %s", distance, spec.Decimal(1, p.data.Precision)))
}

// facts describes the whole problem.
func (p *problem) facts() []report.Fact {
	penalty := report.Result{Instance: p.instance}.Penalty()
	if column := p.data.Options.PenaltyColumn; column != "" {
		penalty += ", from column " + column
	}
	if p.outliersAsked != "" {
		penalty += " (chosen for about " + p.outliersAsked + " outliers)"
	}
	return append(p.dataFacts(), fact("Problem", "k = %d, penalty %s", p.instance.K(), penalty))
}

// about heads a page. Pages get passed on, so it leaves out the file's folder.
func (p *problem) about(facts func(*problem) []report.Fact) report.About {
	shared := *p
	shared.source = filepath.Base(p.source)
	axes := slices.Clone(p.data.Columns)
	for i := range axes {
		if p.data.Options.Standardize {
			axes[i] += " (standardized)"
		}
	}
	return report.About{Source: shared.source, Facts: append(facts(&shared), p.noteFacts()...), Axes: axes}
}

// notesBeyondFacts leaves out the note that only repeats the columns.
func (p *problem) notesBeyondFacts() []string {
	return slices.DeleteFunc(slices.Clone(p.data.Notes), func(note string) bool { return strings.HasPrefix(note, "using column") })
}

func (p *problem) noteFacts() []report.Fact {
	var facts []report.Fact
	for _, note := range p.notesBeyondFacts() {
		facts = append(facts, report.Fact{Name: "Note", Text: note})
	}
	return facts
}

// readLabels reads a clustering of the problem's objects.
func readLabels(cmd *cobra.Command, path string, p *problem) ([]int, error) {
	return readInput(cmd, path, func(r io.Reader, name string) ([]int, error) { return format.ReadLabels(r, name, p.data) })
}
