// Package binding decides whether a certificate is about the user's problem. It
// reads and writes certificates, and leaves their claims to package verify.
package binding

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
)

// DefaultOutliers is the share of outliers that a problem without a penalty asks for.
const DefaultOutliers = 0.05

// ErrUndecided marks a check that was not finished, for another reason than the
// context's.
var ErrUndecided = errors.New("undecided")

// Request is what the user states of the problem, beside the file.
type Request struct {
	Options prepare.Options
	// Without lists the options that must be off, by key.
	Without []string
	// Outliers is the share that was asked for, if one was.
	Outliers *float64
	// Strict makes every departure a mismatch.
	Strict bool
}

// File is the user's data. Open gives its content from the start, each time.
type File struct {
	Name string
	Open func() io.Reader
}

// Binding is the problem that a certificate is about, with what it claims of it.
type Binding struct {
	Data   *prepare.Dataset
	Claims *spec.Certificate
	// Departures is empty only if the problem is the user's own.
	Departures []Departure
	// unstated is what a bare run chose, if the certificate agrees with that.
	unstated []Departure
}

// Mismatch says why a certificate cannot be about the user's problem.
type Mismatch struct {
	// Binding is as much as was found of it.
	Binding
	Cause error
}

func (m *Mismatch) Error() string { return m.Cause.Error() }

// Bind finds the problem that a certificate is about, and how that departs from
// the user's. It runs no search. Errors other than a [*Mismatch], [ErrUndecided]
// and the context's concern a file that cannot be read.
func Bind(ctx context.Context, file File, doc *Document, r Request) (*Binding, error) {
	b, err := bind(ctx, file, doc, r)
	if fits(err) || ctx.Err() != nil || !doc.mayBeOld() || r.Options.Reading != 0 {
		return b, err
	}
	// A certificate does not say which rules it was read by, but its hash does.
	old := *doc
	old.file.Problem.Reading = prepare.OldReading
	if b, err := bind(ctx, file, &old, r); fits(err) {
		return b, err
	}
	return b, err
}

// fits reports whether an error of bind leaves no doubt about the reading.
func fits(err error) bool {
	mismatch, found := errors.AsType[*Mismatch](err)
	return err == nil || errors.Is(err, ErrUndecided) || found && mismatch.Claims != nil
}

func bind(ctx context.Context, file File, doc *Document, r Request) (*Binding, error) {
	b, stated, err := reread(ctx, file, doc, r)
	if err != nil {
		return nil, err
	}
	if b.Claims, err = doc.Claims(b.Data); err == nil {
		err = b.settlePenalty(r, stated)
	}
	if err != nil {
		return nil, &Mismatch{*b, err}
	}
	b.settlePrecision(r)
	if b.departs("penalty") {
		b.Departures = append(b.Departures, b.unstated...)
	}
	if err := b.checkDepartures(r, stated); err != nil {
		return nil, &Mismatch{*b, err}
	}
	return b, nil
}

// Reaches reports whether the outliers among the labels are within a fifth of the
// share, or within one object of a share above 0.
func Reaches(labels []int, share float64) bool {
	wanted, outliers := share*float64(len(labels)), 0.0
	for _, label := range labels {
		if label == spec.Outlier {
			outliers++
		}
	}
	return math.Abs(outliers-wanted) <= max(math.Ceil(share), wanted/5)
}

// Unposed lists the departures of labels from a problem that was posed by a share
// of outliers, or by none if that is nil.
func Unposed(d *prepare.Dataset, labels []int, share *float64) []Departure {
	if share == nil || Reaches(labels, *share) {
		return nil
	}
	departures := []Departure{{Option: "penalty", Value: d.Options.Penalty}}
	if d.Rounded && !d.StatedPrecision { // a stated penalty may leave room for a finer one
		departures = append(departures, Departure{Option: "precision", Value: strconv.Itoa(d.Precision)})
	}
	if d.Choice != nil && !d.Choice.Asked {
		departures = append(departures, Chosen(d)...)
	}
	return departures
}

// settlePenalty lets any one penalty stand for a share that its outliers reach.
func (b *Binding) settlePenalty(r Request, stated prepare.Replaced) error {
	penalties := b.Data.Penalties
	uniform := len(penalties) == 0 || slices.Min(penalties) == slices.Max(penalties) || b.Data.Options.Penalty != ""
	switch {
	case b.Claims.Infeasible: // whatever the penalty, unless it is infinite
		if b.Data.NeverOutlier != nil && (r.Outliers == nil || *r.Outliers > 0) {
			return nil
		}
	case r.Outliers == nil && (stated.Penalties || b.Data.Rules.MaxOutliers != nil || !Reaches(b.Claims.Labels, DefaultOutliers)):
		return nil
	case r.Outliers != nil && !uniform:
		return errors.New("`outliers` asks for one penalty, but the certificate has several")
	case r.Outliers != nil && !Reaches(b.Claims.Labels, *r.Outliers):
		return fmt.Errorf("the certificate's outliers are not near the share of %.12g%% that `outliers` asks for; if its problem is the one you mean, give %s instead",
			100**r.Outliers, Join(append([]Departure{{Option: "penalty", Value: spec.Decimal(penalties[0], b.Data.Precision)}}, b.unstated...), " "))
	}
	b.Departures = without(b.Departures, "penalty")
	return nil
}

func (b *Binding) departs(option string) bool {
	return slices.ContainsFunc(b.Departures, func(d Departure) bool { return d.Option == option })
}

// settlePrecision makes the precision a departure if its rounding shows in the claims.
func (b *Binding) settlePrecision(r Request) {
	if r.Options.Precision == nil && b.Data.Rounding.CheckTolerance(b.Claims.Labels, b.Claims.Cost, b.Claims.LowerBound) != nil && !b.departs("precision") {
		b.Departures = append(b.Departures, Departure{Option: "precision", Value: strconv.Itoa(b.Data.Precision)})
	}
}

// checkDepartures lets only the user overrule a file. One that states k and the
// penalties leaves the certificate no choice at all.
func (b *Binding) checkDepartures(r Request, stated prepare.Replaced) error {
	whole := stated.K && (stated.Penalties || b.Data.Options.PenaltyColumn != "")
	overruled := map[string]bool{
		"k": stated.K, "distance": stated.Distance, "penalty": stated.Penalties, "penalty_column": stated.Penalties,
		"radius": stated.Rules, "min_size": stated.Rules, "max_size": stated.Rules, "max_outliers": stated.Rules,
		"precision": stated.Penalties && b.Data.RoundedPenalties,
	}
	var what string
	switch {
	case slices.ContainsFunc(b.Departures, func(d Departure) bool { return whole || overruled[d.Option] }):
		what = "overrules the problem that the file states"
	case b.departs("precision") && b.Data.RoundedPenalties && r.Options.Penalty != "":
		what = "rounds the penalty that was asked for"
	case r.Strict && len(b.Departures) > 0:
		what = "departs from the plain reading"
	default:
		return nil
	}
	return fmt.Errorf("the certificate %s; if that problem is the one you mean, add %s", what, Join(b.Departures, " "))
}
