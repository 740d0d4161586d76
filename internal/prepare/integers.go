package prepare

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"strconv"

	"github.com/minsum/minsum/internal/decimal"
	"github.com/minsum/minsum/internal/table/field"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

// InstanceFormat is the [Options.Format] of an integer instance file.
const InstanceFormat = tabular.Instance

// WriteIntegerInstance writes the file that package exactfile reads. Equal
// instances give equal bytes, with one point or row of weights a line.
func WriteIntegerInstance(w io.Writer, in *spec.Instance) error {
	version, rules := 1, in.Rules()
	if exactfile.NeedsLaterVersions(in) {
		version = 2
	}
	in = in.Stated()
	n, weights := in.N(), in.Weights()
	if weights.Distance() == "" && n > spec.MaxMatrixObjects {
		return fmt.Errorf("an instance file would list every weight, and %d objects is past its limit of %d", n, spec.MaxMatrixObjects)
	}
	out := bufio.NewWriter(w) // it keeps its first error for Flush to return
	fmt.Fprintf(out, "{\n  \"format\": %q,\n  \"version\": %d,\n  \"k\": %d,\n  \"precision\": %d,\n  \"penalties\": %s,\n",
		exactfile.InstanceFormat, version, in.K(), in.Precision(), appendDecimals(nil, in.Penalties(), 0))
	if !rules.None() {
		encoded, err := json.Marshal(rules)
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "  \"rules\": %s,\n", encoded)
	}
	row := weights.Point
	if weights.Distance() != "" {
		fmt.Fprintf(out, "  \"distance\": %q,\n", weights.Distance())
		if constants := weights.Constants(); constants != nil {
			fmt.Fprintf(out, "  \"constants\": %s,\n", appendDecimals(nil, constants, 0))
		}
		fmt.Fprint(out, `  "points": [`)
	} else {
		fmt.Fprint(out, `  "weights": [`)
		span := make([]int64, n)
		row = func(i int) []int64 {
			weights.Span(i, i+1, span[i+1:])
			return span[i+1:]
		}
	}
	var line []byte
	for i, separator := 0, ""; i < n; i, separator = i+1, "," {
		line = appendDecimals(append(append(line[:0], separator...), "\n    "...), row(i), 0)
		_, _ = out.Write(line)
	}
	fmt.Fprint(out, "\n  ]\n}\n")
	return out.Flush()
}

// fromInstance lets the options replace k and the penalty, and nothing else.
func fromInstance(ctx context.Context, in *spec.Instance, o Options) (*Dataset, error) {
	d := NewDataset(in)
	others := o
	others.K, others.Penalty, others.Format, others.Encoding, others.Signed = 0, "", "", "", false
	if o.Precision != nil && *o.Precision == d.Precision {
		others.Precision = nil
	}
	if o.Distance == d.Weights.Distance() || o.IsAuto() {
		others.Distance = ""
	}
	if !reflect.ValueOf(others).IsZero() {
		return nil, errors.New("an integer instance is read as it stands: only `k` and `penalty` apply to it")
	}
	if o.K == AnyK {
		o.K = max(1, in.N())
	}
	if d.K = cmp.Or(o.K, d.K); d.K != in.K() {
		d.Options.K, d.Replaced.K = d.K, true
		d.Notes = append(d.Notes, fmt.Sprintf("k is %d, in place of the file's %d", d.K, in.K()))
	}
	if o.Penalty == "" {
		return d, nil
	}
	penalty, err := field.Penalty(o.Penalty)
	if penalty == decimal.Infinity {
		d.Replaced.Penalties, d.Notes = true, append(d.Notes, "the penalty is inf, in place of the file's")
		return d.WithoutOutliers(ctx)
	}
	units, exact, fits := penalty.Units(d.Precision)
	if err == nil && units < 0 && in.Plain() && !o.Signed {
		err = fmt.Errorf("the penalty %.40q is negative; `signed` allows that", o.Penalty)
	}
	if err != nil || !exact || !fits {
		return nil, cmp.Or(err, fmt.Errorf("the penalty %.40q is no multiple of the instance's unit, %s, that it can hold", o.Penalty, spec.Decimal(1, d.Precision)))
	}
	if d.HasPenalty(o.Penalty) {
		return d, nil
	}
	d = d.WithPenalty(units)
	d.Replaced.Penalties, d.Notes = true, append(d.Notes, "the penalty is "+d.Options.Penalty+", in place of the file's")
	return d, nil
}

// NewDataset presents an instance as if its integer file had been read. The
// objects are named by their numbers from 1.
func NewDataset(in *spec.Instance) *Dataset {
	rules, in := in.Rules(), in.Stated()
	d := &Dataset{
		Rules:   rules,
		Weights: in.Weights(), Precision: in.Precision(), K: in.K(), Penalties: in.Penalties(), Rows: in.N(),
		Options: Options{Format: InstanceFormat, Precision: new(in.Precision())},
		Stated:  Replaced{K: true, Penalties: true},
	}
	for i := range in.N() {
		d.Names, d.Kept = append(d.Names, strconv.Itoa(i+1)), append(d.Kept, i)
	}
	d.RowNames, d.geometry = d.Names, geometryOf(in)
	d.Distance, d.Features = d.geometry.distance, d.geometry.features
	return d
}
