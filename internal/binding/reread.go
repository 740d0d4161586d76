package binding

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/json"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/spec"
)

// freeClosure is the most objects whose metric closure, which is cubic work, a
// certificate may ask for on its own.
const freeClosure = 1500

// cachedFile is read again only for options that cut it into other cells.
type cachedFile struct {
	File
	table *table.Table
}

func (f *cachedFile) prepare(ctx context.Context, o prepare.Options) (*prepare.Dataset, error) {
	if f.table != nil {
		if d, err := prepare.Prepare(ctx, f.table, o); !errors.Is(err, prepare.ErrOtherReading) {
			return d, err
		}
	}
	t, err := prepare.ReadTable(f.Open(), f.Name, o)
	if err != nil {
		return nil, err
	}
	f.table = t
	return prepare.Prepare(ctx, t, o)
}

// reread reads the data with the certificate's options, and finds where those
// depart from the plain reading. It also returns what the file states, which only
// the plain reading may be trusted to say.
func reread(ctx context.Context, f File, doc *Document, r Request) (b *Binding, stated prepare.Replaced, err error) {
	file := &cachedFile{File: f}
	plain, plainErr := file.prepare(ctx, r.Options)
	chosen := overlay(doc.file.Problem, r)
	var baseline reading
	var data *prepare.Dataset
	if plainErr == nil {
		data = reuse(plain, chosen, r)
		baseline = newReading(plain, data == nil)
	} else {
		baseline = unreadable(f, r)
	}
	var usual []string
	if data == nil {
		runtime.GC() // two large matrices must not be held at once
		data, usual, err = readChosen(ctx, file, chosen, len(doc.file.Labels), r)
	}
	if err != nil && !errors.Is(err, ErrUndecided) && (plainErr == nil || errors.Is(err, ErrMismatch)) {
		err = &Mismatch{Cause: fmt.Errorf("the certificate's options do not fit the data: %w", err)}
	}
	if err != nil {
		return nil, stated, err
	}
	departures := without(differences(data.Options, baseline.options, r), usual...)
	if baseline.hasNumbersOf(data) {
		departures = slices.DeleteFunc(departures, func(d Departure) bool {
			return d.Option != "k" && d.Option != "penalty" && d.Option != "penalty_column"
		})
	}
	return &Binding{Data: data, Departures: departures}, cmp.Or(baseline.stated, data.Stated), nil
}

// reuse spares a second reading where the certificate adds at most k and a
// penalty to the plain one. Otherwise it returns nil.
func reuse(plain *prepare.Dataset, chosen prepare.Options, r Request) *prepare.Dataset {
	number, err := decimal.Parse(chosen.Penalty)
	penalty, exact, _ := number.Units(plain.Precision)
	exact = exact && err == nil && penalty >= 0
	if plain.Options.Format == prepare.InstanceFormat || chosen.Format == prepare.InstanceFormat {
		// The certificate's options are not about this file, but a share of
		// outliers leaves the penalty to it.
		if exact && r.Outliers != nil {
			return plain.WithPenalty(penalty)
		}
		return plain
	}
	added := differences(chosen, plain.Options, r)
	switch {
	case len(without(added, "k", "penalty")) > 0 || len(added) > 0 && plain.Stated != (prepare.Replaced{}) || chosen.K < 0:
		return nil
	case len(without(added, "k")) == 0:
		return plain.WithK(cmp.Or(chosen.K, plain.K))
	case exact:
		return plain.WithK(cmp.Or(chosen.K, plain.K)).WithPenalty(penalty)
	}
	return nil
}

// readChosen reads with the certificate's options. It also returns those among
// them that are no choice: a format that the others lead to, and a precision that
// rounds nothing that the default one keeps.
func readChosen(ctx context.Context, file *cachedFile, chosen prepare.Options, rows int, r Request) (data *prepare.Dataset, usual []string, err error) {
	closure := chosen.MetricClosure
	chosen.MetricClosure = false
	free := chosen
	free.Format, free.Precision = r.Options.Format, r.Options.Precision
	data, err = file.prepare(ctx, free)
	var rounded, roundedPenalties bool
	if err == nil && data.Options.Format == cmp.Or(chosen.Format, data.Options.Format) {
		usual, rounded, roundedPenalties = []string{"format"}, data.Rounded, data.RoundedPenalties
	}
	if usual == nil || data.Precision != *chosen.Precision {
		if data, err = file.prepare(ctx, chosen); err != nil {
			return nil, nil, err
		}
	}
	if (rounded || !data.Rounded) && (roundedPenalties || !data.RoundedPenalties) {
		usual = append(usual, "precision")
	}
	if !closure {
		return data, usual, nil
	}
	if rows != data.Rows {
		return nil, nil, fmt.Errorf("%w: it has %d labels for %d rows", ErrMismatch, rows, data.Rows)
	}
	if _, limited := ctx.Deadline(); !limited && !r.Options.MetricClosure && !data.Weights.KnownMetric() && data.Weights.N() > freeClosure {
		return nil, nil, fmt.Errorf("%w: the certificate asks for the metric closure of %d objects, which takes cubic time; allow it with `metric_closure` or `time_limit`",
			ErrUndecided, data.Weights.N())
	}
	chosen.MetricClosure = true
	data, err = file.prepare(ctx, chosen)
	return data, usual, err
}

// reading is what must be kept of the plain reading, which may be large.
type reading struct {
	options prepare.Options
	stated  prepare.Replaced
	// The rest is set only if it is to be compared with another.
	weights   string
	penalties []int64
	kept      []int
}

func newReading(d *prepare.Dataset, toCompare bool) reading {
	r := reading{options: d.Options, stated: d.Stated}
	if toCompare {
		r.weights, r.penalties, r.kept = weightsHash(d), d.Penalties, d.Kept
	}
	return r
}

// unreadable stands for a plain reading that fails. Instance JSON is then taken
// to be a whole problem, or a certificate could escape by calling it a table.
func unreadable(file File, r Request) reading {
	content, _ := text.Read(file.Open(), "latin1") // any other file is no JSON
	if strings.EqualFold(r.Options.Format, "json") || r.Options.Format == "" && json.Detect(content) {
		return reading{stated: prepare.Replaced{K: true, Penalties: true}} // it may state other defaults
	}
	return reading{options: prepare.Options{K: 1, Distance: spec.Euclidean}}
}

// hasNumbersOf reports whether d has the same objects, weights and penalties.
func (r reading) hasNumbersOf(d *prepare.Dataset) bool {
	return r.weights != "" && slices.Equal(r.kept, d.Kept) && r.weights == weightsHash(d) &&
		(d.Options.Penalty != "" || slices.Equal(r.penalties, d.Penalties))
}

func weightsHash(d *prepare.Dataset) string {
	in, _ := spec.New(d.Weights, 1, make([]int64, d.Weights.N()), d.Precision) // no penalty can overflow
	return in.Hash()
}
