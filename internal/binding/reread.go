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
	if r.Options.IsAuto() {
		if plainErr != nil {
			return nil, stated, plainErr
		}
		r = r.stating(plain.Choice)
	}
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
	same := data != nil
	if data == nil {
		runtime.GC() // two large matrices must not be held at once
		data, usual, err = readChosen(ctx, file, chosen, doc, r)
	}
	if err != nil && !errors.Is(err, ErrUndecided) && (plainErr == nil || errors.Is(err, ErrMismatch)) {
		err = &Mismatch{Cause: fmt.Errorf("the certificate's options do not fit the data: %w", err)}
	}
	if err != nil {
		return nil, stated, err
	}
	b = &Binding{Data: data, Departures: without(differences(data.Options, baseline.options, r), usual...)}
	switch {
	case same || baseline.hasNumbersOf(data):
		b.Departures = slices.DeleteFunc(b.Departures, func(d Departure) bool { return !slices.Contains(besideWeights, d.Option) })
		b.unstated = baseline.unstated
	case len(without(b.Departures, besideWeights...)) == 0 && plainErr == nil && baseline.agreesAtPrecision(ctx, file, data, r):
		b.unstated = baseline.unstated
	default:
		// Whatever the options suggest, other numbers are never the user's problem.
		b.Departures = without(differences(data.Options, baseline.certain(), r), usual...)
		if data.Distance == spec.Euclidean && (b.departs("standardize") || b.departs("penalty_column")) && baseline.choice != nil {
			b.Departures = without(b.Departures, "distance") // either implies it
		}
		if len(without(b.Departures, "k", "penalty")) == 0 {
			b.Departures = differences(data.Options, prepare.Options{K: baseline.options.K}, r)
		}
		if len(without(b.Departures, "k", "penalty")) == 0 {
			return nil, stated, cmp.Or(ctx.Err(), plainErr, error(&Mismatch{Cause: errors.New("its numbers are not those that the file and the options give")}))
		}
	}
	return b, cmp.Or(baseline.stated, data.Stated), nil
}

// besideWeights are the options that matter even where the weights are the same.
var besideWeights = []string{"k", "penalty", "penalty_column"}

// stating replaces [prepare.Auto] with what it chose, which may be nothing.
func (r Request) stating(c *prepare.Choice) Request {
	if r.Options.Distance = ""; c != nil {
		r.Options = overlay(r.Options, Request{Options: c.Options})
		r.Without = append(slices.Clone(r.Without), "standardize", "same_unit")
	}
	return r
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
	case len(without(differences(plain.Options, chosen, r), "k", "format", "columns", "categories")) > 0 && plain.Choice != nil:
		return nil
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
// them that are no choice: a format and roles that the others lead to, and a precision that
// rounds nothing that the default one keeps.
func readChosen(ctx context.Context, file *cachedFile, chosen prepare.Options, doc *Document, r Request) (data *prepare.Dataset, usual []string, err error) {
	closure := chosen.MetricClosure
	chosen.MetricClosure = false
	free := chosen
	free.Format, free.Precision = r.Options.Format, r.Options.Precision
	guessed := free
	guessed.Columns, guessed.Categories = r.Options.Columns, r.Options.Categories
	data, err = file.prepare(ctx, guessed)
	switch listed := len(chosen.Columns) > 0; {
	case err == nil && (!listed && len(chosen.Categories) == 0 || slices.Equal(data.Options.Columns, chosen.Columns) && slices.Equal(data.Options.Categories, chosen.Categories)):
		usual = []string{"columns", "categories"}
	case !slices.Equal(guessed.Columns, free.Columns) || !slices.Equal(guessed.Categories, free.Categories):
		data, err = file.prepare(ctx, free)
	}
	var rounded, roundedPenalties bool
	sameFormat := err == nil && data.Options.Format == cmp.Or(chosen.Format, data.Options.Format)
	if sameFormat {
		usual, rounded, roundedPenalties = append(usual, "format"), data.Rounded, data.RoundedPenalties
	}
	if !sameFormat || data.Precision != *chosen.Precision {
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
	if rows := len(doc.file.Labels); rows != data.Rows && !doc.file.Infeasible {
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
	options  prepare.Options
	stated   prepare.Replaced
	choice   *prepare.Choice
	unstated []Departure
	// The rest is set only if it is to be compared with another.
	weights   string
	penalties []int64
	kept      []int
}

func newReading(d *prepare.Dataset, toCompare bool) reading {
	r := reading{options: d.Options, stated: d.Stated, choice: d.Choice}
	if d.Choice.ChangesUnit() {
		r.unstated = Chosen(d)
	}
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
	if r.Options.IsBare() {
		return reading{options: prepare.Options{K: 1}}
	}
	return reading{options: prepare.Options{K: 1, Distance: spec.Euclidean}}
}

// certain returns the options that stay as they are when others are added. What
// a bare run chose does not, and nor do the roles.
func (r reading) certain() prepare.Options {
	o := r.options
	if o.Columns, o.Categories = nil, nil; r.choice != nil {
		o.Distance, o.Standardize, o.SameUnit, o.MissingPairs = "", false, nil, ""
	}
	return o
}

// agreesAtPrecision reports whether the user's own options give d's numbers, with
// no more of the certificate than its k, its penalty and its precision.
func (r reading) agreesAtPrecision(ctx context.Context, file *cachedFile, d *prepare.Dataset, asked Request) bool {
	if r.choice != nil {
		asked = asked.stating(r.choice)
	}
	o := asked.Options
	if o.K, o.Precision = d.Options.K, new(d.Precision); o.PenaltyColumn == "" {
		o.Penalty = d.Options.Penalty
	}
	own, err := file.prepare(ctx, o)
	return err == nil && newReading(own, true).hasNumbersOf(d)
}

// hasNumbersOf reports whether d has the same objects, weights and penalties.
func (r reading) hasNumbersOf(d *prepare.Dataset) bool {
	return r.weights != "" && slices.Equal(r.kept, d.Kept) && r.weights == weightsHash(d) &&
		(d.Options.Penalty != "" || slices.Equal(r.penalties, d.Penalties))
}

// weightsHash covers the rules too, as they change the problem as much.
func weightsHash(d *prepare.Dataset) string {
	in, _ := d.WithK(1).Unpriced() // reading has found any overflow
	return in.Hash()
}
