package minsum

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table/json"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/spec"
)

// freeClosure is the most objects whose metric closure, which is cubic work, a
// certificate may ask for on its own.
const freeClosure = 1500

// readAsCertified reads the data with the certificate's options, and finds where
// those depart from the plain reading. It also reports whether the file states
// a whole problem, which only the plain reading may be trusted to say.
func readAsCertified(ctx context.Context, file *input, document *prepare.Document, o VerifyOptions) (p *Problem, whole bool, err error) {
	plain, plainErr := prepare.Read(ctx, file.next(), file.name, o.ReadOptions)
	chosen := overlay(document.Problem, o) //nolint:staticcheck // this is the use that replaces all others
	var baseline reading
	var data *prepare.Dataset
	if plainErr == nil {
		data = reuse(plain, chosen, o)
		baseline = newReading(plain, data == nil)
	} else {
		baseline = unreadable(file, o)
	}
	var usual []string
	if data == nil {
		runtime.GC() // two large matrices must not be held at once
		data, usual, err = readChosen(ctx, file, chosen, document.Rows(), o)
	}
	switch {
	case errors.Is(err, ErrUndecided):
		return nil, false, err
	case err != nil && (plainErr == nil || errors.Is(err, prepare.ErrMismatch)):
		return nil, false, mismatch(nil, fmt.Errorf("the certificate's options do not fit the data: %w", err))
	case err != nil:
		return nil, false, err
	}
	p = &Problem{source: file.name, data: data, departures: without(differences(data.Options, baseline.options, o), usual...)}
	if o.Outliers != nil {
		p.departures = without(p.departures, "penalty") // the share stands for it
	}
	if baseline.hasNumbersOf(data, p.departures) {
		p.departures = slices.DeleteFunc(p.departures, func(d Departure) bool {
			return d.Option != "k" && d.Option != "penalty" && d.Option != "penalty_column"
		})
	}
	data.Stated = cmp.Or(baseline.stated, data.Stated)
	return p, data.Stated.K && (data.Stated.Penalties || data.Options.PenaltyColumn != ""), nil
}

// reuse spares a second reading where the certificate adds at most k and a
// penalty to the plain one. Otherwise it returns nil.
func reuse(plain *prepare.Dataset, chosen ReadOptions, o VerifyOptions) *prepare.Dataset {
	if plain.Options.Format == prepare.InstanceFormat || chosen.Format == prepare.InstanceFormat {
		// The certificate's options are not about this file, but a share of
		// outliers leaves the penalty to it.
		if penalty, exact := exactUnits(chosen.Penalty, plain.Precision); exact && o.Outliers != nil {
			return plain.WithPenalty(penalty)
		}
		return plain
	}
	added := differences(chosen, plain.Options, o)
	if len(without(added, "k", "penalty")) > 0 || len(added) > 0 && plain.Stated != (prepare.Replaced{}) || chosen.K < 0 {
		return nil
	}
	data := withK(plain, cmp.Or(chosen.K, plain.K))
	if len(without(added, "k")) == 0 {
		return data
	}
	if penalty, exact := exactUnits(chosen.Penalty, plain.Precision); exact {
		return data.WithPenalty(penalty)
	}
	return nil
}

// readChosen reads with the certificate's options. It also returns those among
// them that the others lead to anyway.
func readChosen(ctx context.Context, file *input, chosen ReadOptions, rows int, o VerifyOptions) (data *prepare.Dataset, usual []string, err error) {
	closure := chosen.MetricClosure
	chosen.MetricClosure = false
	free := chosen
	free.Format, free.Precision = o.Format, o.Precision
	data, err = prepare.Read(ctx, file.next(), file.name, free)
	if err == nil && data.Options.Format == cmp.Or(chosen.Format, data.Options.Format) {
		if usual = []string{"format"}; data.Precision == *chosen.Precision {
			usual = append(usual, "precision")
		}
	}
	if len(usual) < 2 {
		data, err = prepare.Read(ctx, file.next(), file.name, chosen)
	}
	if err != nil || !closure {
		return data, usual, err
	}
	if rows != data.Rows {
		return nil, nil, fmt.Errorf("%w: it has %d labels for %d rows", prepare.ErrMismatch, rows, data.Rows)
	}
	if _, limited := ctx.Deadline(); !limited && !o.MetricClosure && !data.Weights.KnownMetric() && data.Weights.N() > freeClosure {
		return nil, nil, fmt.Errorf("%w: the certificate asks for the metric closure of %d objects, which takes cubic time; allow it with `metric_closure` or `time_limit`",
			ErrUndecided, data.Weights.N())
	}
	data.Options.MetricClosure = true
	data.Weights, err = data.Weights.MetricClosure(ctx)
	return data, usual, err
}

// reading is what must be kept of the plain reading, which may be large.
type reading struct {
	options ReadOptions
	stated  prepare.Replaced
	// The rest is set only if it is to be compared with another.
	weights   string
	penalties []int64
	kept      []int
	exact     bool
}

func newReading(d *prepare.Dataset, toCompare bool) reading {
	r := reading{options: d.Options, stated: d.Stated}
	if toCompare {
		r.weights, r.penalties, r.kept, r.exact = weightsHash(d), d.Penalties, d.Kept, d.Exact()
	}
	return r
}

// unreadable stands for a plain reading that fails. Instance JSON is then taken
// to be a whole problem, or a certificate could escape by calling it a table.
func unreadable(file *input, o VerifyOptions) reading {
	content, _ := text.Read(file.next(), "latin1") // any other file is no JSON
	r := reading{options: ReadOptions{K: 1, Distance: spec.Euclidean}}
	if strings.EqualFold(o.Format, "json") || o.Format == "" && json.Detect(content) {
		r = reading{stated: prepare.Replaced{K: true, Penalties: true}} // it may state other defaults
	}
	return r
}

// hasNumbersOf reports whether d has the same objects, weights and penalties,
// although it was read with those departures.
func (r reading) hasNumbersOf(d *prepare.Dataset, departures []Departure) bool {
	if r.weights == "" || !slices.Equal(r.kept, d.Kept) {
		return false
	}
	if *r.options.Precision != d.Precision {
		return r.exact && d.Exact() && len(without(departures, "k", "penalty", "precision")) == 0
	}
	return r.weights == weightsHash(d) && (d.Options.Penalty != "" || slices.Equal(r.penalties, d.Penalties))
}

func weightsHash(d *prepare.Dataset) string {
	in, _ := spec.New(d.Weights, 1, make([]int64, d.Weights.N()), d.Precision) // no penalty can overflow
	return in.Hash()
}
