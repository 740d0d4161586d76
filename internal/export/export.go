// Package export writes an instance as a model for other solvers.
// docs/export.md describes each format.
package export

import (
	"fmt"
	"io"
	"math"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt"
)

// Format names a kind of model.
type Format string

// The formats.
const (
	Instance Format = "instance"
	JSON     Format = "json"
	SMT2     Format = "smt2"
	LP       Format = "lp"
	WCNF     Format = "wcnf"
	WCNF2022 Format = "wcnf2022"
	QUBO     Format = "qubo"
)

// Names lists the formats, for messages.
const Names = "instance, json, smt2, lp, wcnf, wcnf2022, qubo"

// writer writes a model, and returns notes for the user.
type writer func(io.Writer, *spec.Instance) (notes []string, err error)

var writers = map[Format]writer{
	Instance: withoutNotes(prepare.WriteIntegerInstance),
	JSON:     withoutNotes(prepare.WriteInstance),
	SMT2:     withoutNotes(smt.WriteSMTLIB),
	LP:       writeLP,
	WCNF:     wcnfWriter(false),
	WCNF2022: wcnfWriter(true),
	QUBO:     withoutNotes(writeQUBO),
}

func withoutNotes(write func(io.Writer, *spec.Instance) error) writer {
	return func(w io.Writer, in *spec.Instance) ([]string, error) { return nil, write(w, in) }
}

func wcnfWriter(format2022 bool) writer {
	return func(w io.Writer, in *spec.Instance) ([]string, error) {
		largest, err := smt.WriteMaxSAT(w, in, format2022)
		var notes []string
		if err == nil && in.Floor() < 0 {
			notes = []string{"the format has no negative weights, so the cost is its objective times the unit, plus the offset " + amount(in.Floor(), in.Precision())}
		}
		if largest <= math.MaxInt32 {
			return notes, err
		}
		note := fmt.Sprintf("warning: the weight %d does not fit a signed integer of 32 bits, so some MaxSAT solvers, Z3 among them, "+
			"misread the model; a lower `precision` makes the weights smaller", largest)
		if !format2022 {
			note += ", and `to=wcnf2022` writes the format of 2022, whose solvers must read 63 bits"
		}
		return append(notes, note), err
	}
}

// Check reports why the format cannot hold n objects in k clusters. It needs no
// instance, so that a refusal can come before the search for a penalty.
func (f Format) Check(n, k int) error {
	size := int64(n) * int64(n-1) / 2 * int64(min(k, n))
	switch {
	case writers[f] == nil:
		return fmt.Errorf("unknown format %q: use one of %s", f, Names)
	case f == QUBO && k > 1:
		return fmt.Errorf("qubo needs k=1, but k is %d", k)
	case f == JSON && n > spec.MaxMatrixObjects:
		return fmt.Errorf("json lists every weight, and %d objects is past its limit of %d", n, spec.MaxMatrixObjects)
	case f != JSON && f != Instance && size > smt.MaxModelSize:
		return fmt.Errorf("%d objects at k=%d are too many for %s: pairs × clusters is %d, past the limit of %d", n, k, f, size, smt.MaxModelSize)
	}
	return nil
}

// Write writes the instance, or nothing if [Format.Check] refuses it.
func (f Format) Write(w io.Writer, in *spec.Instance) (notes []string, err error) {
	if err := f.Check(in.N(), in.K()); err != nil {
		return nil, err
	}
	return writers[f](w, in)
}

// amount writes units × 10^-precision exactly. It turns to an exponent where the
// zeros would make a line too long for some readers.
func amount(units int64, precision int) string {
	const mostZeros = 20
	if max(precision, -precision) > mostZeros {
		return fmt.Sprintf("%de%d", units, -precision)
	}
	return spec.Decimal(units, precision)
}

// eachPair visits the pairs i < j that have a weight.
func eachPair(in *spec.Instance, visit func(i, j int, weight int64)) {
	for i := range in.N() {
		for j := i + 1; j < in.N(); j++ {
			if weight := in.Weight(i, j); weight != 0 {
				visit(i, j, weight)
			}
		}
	}
}
