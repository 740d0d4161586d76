package prepare

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
)

// ErrMismatch marks a certificate that does not fit the data it is bound to.
// Callers should treat it as a rejection.
var ErrMismatch = errors.New("the certificate does not fit the data")

// Document is a certificate as a file holds it: in the user's units, with a
// label for each input row. Its claims are only given out by [Document.Bind],
// since they mean nothing apart from the data.
type Document struct {
	// Problem has the options that the certificate's author read the data with.
	//
	// Deprecated: reading with them lets the certificate choose the problem. Use
	// minsum.Verify, which holds them to the user's file and options.
	Problem Options

	file certificateFile
}

// NewDocument prepares a certificate about d for [WriteCertificate].
func NewDocument(d *Dataset, c *spec.Certificate) *Document {
	doc := &Document{Problem: d.Options, file: certificateFile{
		Version:    leastVersion(c),
		Instance:   c.Instance,
		Rounded:    d.rounded || d.RoundedPenalties,
		Cost:       json.Number(spec.Decimal(c.Cost, d.Precision)),
		LowerBound: json.Number(spec.Decimal(c.LowerBound, d.Precision)),
		Labels:     d.Align(c.Labels),
		PrimalDual: c.PrimalDual,
		Relaxation: c.Relaxation,
		Star:       c.Star,
		Dual:       c.Dual,
		Proof:      c.Proof,
	}}
	doc.Problem.Precision = new(d.Precision)
	return doc
}

// leastVersion lets older readers open every certificate that they could check.
func leastVersion(c *spec.Certificate) int {
	if slices.ContainsFunc(c.Proof, func(step spec.Step) bool {
		return step.Landmarks != nil || step.Bound != nil && step.Bound.Triangular
	}) {
		return 2
	}
	return 1
}

// Bind returns the document's claims about d, for package verify to check. If
// the checker accepts them, then the labels, cost and lower bound are true just
// as the file states them: nothing is rounded and no label goes unread. Every
// error wraps [ErrMismatch].
//
// Bind takes d for the user's problem. Read with [Document.Problem], d is the
// problem that the certificate's author chose instead, which may be an easier
// one. To check a certificate from someone else, use minsum.Verify.
func (doc *Document) Bind(d *Dataset) (*spec.Certificate, error) {
	c, err := doc.bind(d)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMismatch, err)
	}
	return c, nil
}

func (doc *Document) bind(d *Dataset) (*spec.Certificate, error) {
	// An integer instance has no rows and no options: the hash alone names it.
	switch {
	case d.Options.Format == InstanceFormat:
	case doc.Problem.Format == InstanceFormat && slices.Contains(doc.file.Labels, Dropped):
		return nil, errors.New("it is for an integer instance, which drops no row")
	case doc.Problem.Format != InstanceFormat:
		doc = doc.renamed(d)
		if err := cmp.Or(doc.checkProblem(d), d.checkAligned(doc.file.Labels)); err != nil {
			return nil, err
		}
	}
	c, err := doc.file.Claims(d.Precision)
	if err != nil {
		return nil, err
	}
	return c, d.CheckOutliers(c.Labels)
}

// renamed gives a document about a large TSPLIB file the hash of its points, if it
// has that of the same weights as a matrix, as the first release wrote it.
func (doc *Document) renamed(d *Dataset) *Document {
	in, err := d.Instance()
	if err != nil || d.Options.Format != tabular.TSPLIB || d.Weights.Distance() == "" || doc.file.Version != 1 || doc.file.Instance == in.Hash() {
		return doc
	}
	weights, err := spec.Formula(in.N(), in.Weight)
	if err != nil {
		return doc
	}
	if listed, err := spec.New(weights, d.K, d.Penalties, d.Precision); err != nil || listed.Hash() != doc.file.Instance {
		return doc
	}
	renamed := *doc
	renamed.file.Instance = in.Hash()
	return &renamed
}

// Rows returns the number of rows that the document has labels for.
func (doc *Document) Rows() int { return len(doc.file.Labels) }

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
	case stated.Distance != "" && d.Distance != "" && stated.Distance != d.Distance:
		return fmt.Errorf("it is for the distance %.20q, not %s", stated.Distance, d.Distance)
	case doc.file.Instance != in.Hash():
		return errors.New("its instance hash differs, so it is for other data, another k or other penalties")
	case !doc.file.Rounded && (d.rounded || d.RoundedPenalties):
		// Or else a certificate for the weight 3 would pass for 3.4.
		return fmt.Errorf("it is for data that is exact at precision %d, but this data would have to be rounded", d.Precision)
	}
	return nil
}

func (d *Dataset) hasPenalty(text string) bool {
	penalty, err := field.Penalty(text)
	if penalty == decimal.Infinity {
		return len(d.NeverOutlier) == d.Weights.N() && !slices.Contains(d.NeverOutlier, false)
	}
	units, _, fits := penalty.Units(d.Precision)
	return err == nil && fits && !slices.ContainsFunc(d.Penalties, func(p int64) bool { return p != units })
}

// checkAligned refuses labels that Align could not have made.
func (d *Dataset) checkAligned(aligned []int) error {
	if len(aligned) != d.Rows {
		return fmt.Errorf("it has %d labels for %d rows", len(aligned), d.Rows)
	}
	for row, label := range aligned {
		switch _, kept := slices.BinarySearch(d.Kept, row); {
		case kept && label == Dropped:
			return fmt.Errorf("it marks row %d as dropped, but that row is an object", row+1)
		case !kept && label != Dropped:
			return fmt.Errorf("it gives row %d the label %d, but that row was dropped", row+1, label)
		}
	}
	return nil
}
