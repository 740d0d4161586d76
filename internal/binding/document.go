package binding

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// ErrMismatch marks a certificate that does not fit the data it is bound to.
var ErrMismatch = errors.New("the certificate does not fit the data")

// The versions that are written: a later one only where the instance or a long
// proof needs it, so that earlier releases read the rest.
const version, ruledVersion = 2, 3

// Document is a certificate as a file holds it: in the user's units, with a
// label for each input row. Its claims mean nothing apart from the data, so only
// [Document.Claims] and [Bind] give them out.
type Document struct{ file certificateFile }

// NewDocument prepares a certificate about d for [Document.Write].
func NewDocument(d *prepare.Dataset, c *spec.Certificate) *Document {
	in, err := d.Instance()
	doc := newDocument(c, d.CostPrecision(), err == nil && exactfile.NeedsLaterVersions(in))
	doc.file.Problem, doc.file.Rounded = d.Options, d.Rounded || d.RoundedPenalties
	doc.file.Problem.Precision = new(d.Precision)
	if !c.Infeasible {
		doc.file.Labels = d.Align(c.Labels)
	}
	return doc
}

func newDocument(c *spec.Certificate, precision int, ruled bool) *Document {
	file := certificateFile{
		Version:    version,
		Instance:   c.Instance,
		Cost:       json.Number(spec.Decimal(c.Cost, precision)),
		LowerBound: json.Number(spec.Decimal(c.LowerBound, precision)),
		Infeasible: c.Infeasible,
		PrimalDual: c.PrimalDual,
		Relaxation: c.Relaxation,
		Star:       c.Star,
		Dual:       c.Dual,
		Proof:      c.Proof,
	}
	if c.LongProof != nil {
		file.Version, file.Proof, file.LongProof = exactfile.LongVersion, nil, c.Steps
	} else if c.Infeasible || ruled {
		file.Version = ruledVersion
	}
	return &Document{file}
}

// About returns the document's claims, if it names that instance and has a label for each of its objects.
func (doc *Document) About(in *spec.Instance) (c *spec.Certificate, ok bool) {
	c, err := doc.file.Claims(in.Precision())
	return c, err == nil && c.Instance == in.Hash() && len(c.Labels) == in.N()
}

// With returns a document of the same problem, with other claims about its instance.
func (doc *Document) With(in *spec.Instance, c *spec.Certificate) *Document {
	other := newDocument(c, in.Precision(), exactfile.NeedsLaterVersions(in))
	other.file.Problem, other.file.Rounded, other.file.Labels = doc.file.Problem, doc.file.Rounded, doc.Align(c.Labels)
	return other
}

// Align takes a label for each object, and adds those of the rows that the document drops.
func (doc *Document) Align(labels []int) []int {
	aligned := slices.Clone(doc.file.Labels)
	for row, label := range aligned {
		if label != prepare.Dropped {
			aligned[row], labels = labels[0], labels[1:]
		}
	}
	return aligned
}

// Claims returns what the document says of d, for package verify to check. If
// the checker accepts that, then the labels, cost and lower bound are true just
// as the file states them: nothing is rounded and no label goes unread. Every
// error wraps [ErrMismatch].
func (doc *Document) Claims(d *prepare.Dataset) (*spec.Certificate, error) {
	c, err := doc.claims(d)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrMismatch, err)
	}
	return c, nil
}

func (doc *Document) claims(d *prepare.Dataset) (*spec.Certificate, error) {
	// An integer instance has no rows and no options: the hash alone names it.
	switch {
	case d.Options.Format == prepare.InstanceFormat:
	case doc.file.Problem.Format == prepare.InstanceFormat && slices.Contains(doc.file.Labels, prepare.Dropped):
		return nil, errors.New("it is for an integer instance, which drops no row")
	case doc.file.Problem.Format != prepare.InstanceFormat:
		doc = doc.renamed(d)
		if err := doc.checkProblem(d); err != nil {
			return nil, err
		}
		if err := checkAligned(d, doc.file.Labels); err != nil && !doc.file.Infeasible {
			return nil, err
		}
	}
	if in, err := d.Instance(); err == nil {
		if err := doc.file.CheckVersion(in); err != nil {
			return nil, err
		}
	}
	c, err := doc.file.Claims(d.CostPrecision())
	if err != nil || c.Infeasible {
		return c, err
	}
	return c, cmp.Or(d.CheckOutliers(c.Labels), d.Rounding.CheckCap(d.Weights, c.Labels, d.Kept))
}

// mayBeOld reports whether [prepare.OldReading] could make a difference to it.
func (doc *Document) mayBeOld() bool {
	o := doc.file.Problem
	return o.Reading == 0 && o.Format != prepare.InstanceFormat && o.Format != tabular.TSPLIB && o.Format != tabular.PHYLIP
}

// renamed gives a document about a large TSPLIB file the hash of its points, if it
// has that of the same weights as a matrix, as the first release wrote it.
func (doc *Document) renamed(d *prepare.Dataset) *Document {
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

// checkProblem makes sure that d is the problem that the document describes.
func (doc *Document) checkProblem(d *prepare.Dataset) error {
	in, err := d.Instance()
	if err != nil {
		return err
	}
	switch stated := doc.file.Problem; {
	case stated.K > 0 && stated.K != d.K:
		return fmt.Errorf("it is for k = %d, not %d", stated.K, d.K)
	case stated.Precision == nil || *stated.Precision != d.Precision:
		return fmt.Errorf("it is for another precision than %d", d.Precision)
	case stated.Penalty != "" && !d.HasPenalty(stated.Penalty):
		return fmt.Errorf("it is for another penalty: %.40q", stated.Penalty)
	case stated.Standardize != d.Options.Standardize || stated.MetricClosure != d.Options.MetricClosure:
		return errors.New("it differs in `standardize` or `metric_closure`")
	case stated.Distance != "" && d.Distance != "" && stated.Distance != d.Distance:
		return fmt.Errorf("it is for the distance %.20q, not %s", stated.Distance, d.Distance)
	case doc.file.Instance != in.Hash():
		return errors.New("its instance hash differs, so it is for other data, another k or other penalties")
	case !doc.file.Rounded && (d.Rounded || d.RoundedPenalties):
		// Or else a certificate for the weight 3 would pass for 3.4.
		return fmt.Errorf("it is for data that is exact at precision %d, but this data would have to be rounded", d.Precision)
	}
	return nil
}

// checkAligned refuses labels that Align could not have made.
func checkAligned(d *prepare.Dataset, aligned []int) error {
	if len(aligned) != d.Rows {
		return fmt.Errorf("it has %d labels for %d rows", len(aligned), d.Rows)
	}
	for row, label := range aligned {
		switch _, kept := slices.BinarySearch(d.Kept, row); {
		case kept && label == prepare.Dropped:
			return fmt.Errorf("it marks row %d as dropped, but that row is an object", row+1)
		case !kept && label != prepare.Dropped:
			return fmt.Errorf("it gives row %d the label %d, but that row was dropped", row+1, label)
		}
	}
	return nil
}
