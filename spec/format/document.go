package format

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format/internal/decimal"
)

// ErrMismatch marks a certificate that does not fit the data it is bound to.
// Callers should treat it as a rejection.
var ErrMismatch = errors.New("the certificate does not fit the data")

// Document is a certificate as a file holds it: in the user's units, with a
// label for each input row. Its claims are only given out by [Document.Bind],
// since they mean nothing apart from the data.
type Document struct {
	// Problem has the options to read the data with.
	Problem Options

	file certificateFile
}

// NewDocument prepares a certificate about d for [WriteCertificate].
func NewDocument(d *Dataset, c *spec.Certificate) *Document {
	doc := &Document{Problem: d.Options, file: certificateFile{
		Version:    certificateVersion,
		Instance:   c.Instance,
		Rounded:    d.rounded || d.RoundedPenalties,
		Cost:       json.Number(spec.Decimal(c.Cost, d.Precision)),
		LowerBound: json.Number(spec.Decimal(c.LowerBound, d.Precision)),
		Labels:     d.Align(c.Labels),
		PrimalDual: c.PrimalDual,
		Star:       c.Star,
		Dual:       c.Dual,
		Proof:      c.Proof,
	}}
	doc.Problem.Precision = new(d.Precision)
	if c.Relaxation != nil {
		doc.file.Relaxation = new(c.Relaxation)
	}
	return doc
}

// Bind returns the document's claims about d, for package verify to check. If
// the checker accepts them, then the labels, cost and lower bound are true just
// as the file states them: nothing is rounded and no label goes unread. Every
// error wraps [ErrMismatch].
func (doc *Document) Bind(d *Dataset) (*spec.Certificate, error) {
	c, err := doc.bind(d)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMismatch, err)
	}
	return c, nil
}

func (doc *Document) bind(d *Dataset) (*spec.Certificate, error) {
	f := &doc.file
	if err := doc.checkProblem(d); err != nil {
		return nil, err
	}
	c := &spec.Certificate{Instance: f.Instance, Proof: f.Proof, Dual: f.Dual, PrimalDual: f.PrimalDual, Star: f.Star}
	if f.Relaxation != nil {
		c.Relaxation = *f.Relaxation
	}
	var err error
	if c.Cost, err = onGrid("cost", f.Cost, d.Precision); err != nil {
		return nil, err
	}
	if c.LowerBound, err = onGrid("lower bound", f.LowerBound, d.Precision); err != nil {
		return nil, err
	}
	c.Labels, err = d.unalign(f.Labels)
	return c, err
}

// checkProblem makes sure that d is the problem that the document describes.
func (doc *Document) checkProblem(d *Dataset) error {
	in, err := d.Instance()
	if err != nil {
		return err
	}
	switch stated := doc.Problem; {
	case stated.K != 0 && stated.K != d.K:
		return fmt.Errorf("it is for k = %d, not %d", stated.K, d.K)
	case stated.Precision == nil || *stated.Precision != d.Precision:
		return fmt.Errorf("it is for another precision than %d", d.Precision)
	case stated.Penalty != "" && !d.hasPenalty(stated.Penalty):
		return fmt.Errorf("it is for another penalty: %.40q", stated.Penalty)
	case stated.Standardize != d.Options.Standardize || stated.MetricClosure != d.Options.MetricClosure:
		return errors.New("it differs in `standardize` or `metric_closure`")
	case stated.Distance != "" && d.Weights.Distance() != "" && stated.Distance != d.Weights.Distance():
		return fmt.Errorf("it is for the distance %.20q, not %s", stated.Distance, d.Weights.Distance())
	case doc.file.Instance != in.Hash():
		return errors.New("its instance hash differs, so it is for other data, another k or other penalties")
	case !doc.file.Rounded && (d.rounded || d.RoundedPenalties):
		// Or else a certificate for the weight 3 would pass for 3.4.
		return fmt.Errorf("it is for data that is exact at precision %d, but this data would have to be rounded", d.Precision)
	}
	return nil
}

func (d *Dataset) hasPenalty(text string) bool {
	penalty, err := decimal.Parse(text)
	units, _, fits := penalty.Units(d.Precision)
	return err == nil && fits && !slices.ContainsFunc(d.Penalties, func(p int64) bool { return p != units })
}

func onGrid(what string, text json.Number, precision int) (int64, error) {
	x, err := decimal.Parse(string(text))
	units, exact, _ := x.Units(precision)
	if err != nil || !exact {
		return 0, fmt.Errorf("its %s %.40s is no value that a cost can have at precision %d", what, text, precision)
	}
	return units, nil
}

// unalign undoes Align, and refuses labels that Align could not have made.
func (d *Dataset) unalign(aligned []int) ([]int, error) {
	if len(aligned) != d.Rows {
		return nil, fmt.Errorf("it has %d labels for %d rows", len(aligned), d.Rows)
	}
	labels := make([]int, 0, len(d.Kept))
	for row, label := range aligned {
		kept := len(labels) < len(d.Kept) && d.Kept[len(labels)] == row
		switch {
		case kept && label == Dropped:
			return nil, fmt.Errorf("it marks row %d as dropped, but that row is an object", row+1)
		case kept:
			labels = append(labels, label)
		case label != Dropped:
			return nil, fmt.Errorf("it gives row %d the label %d, but that row was dropped", row+1, label)
		}
	}
	return labels, nil
}
