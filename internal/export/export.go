// Package export writes an instance as a model for other solvers.
// docs/export.md describes each format.
package export

import (
	"fmt"
	"io"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/format"
	"github.com/minsum/minsum/verify/smt"
)

// Format is one of the values of "minsum export --to".
type Format string

// The formats.
const (
	Instance Format = "instance"
	JSON     Format = "json"
	SMT2     Format = "smt2"
	LP       Format = "lp"
	WCNF     Format = "wcnf"
	QUBO     Format = "qubo"
)

// Names lists the formats, for messages.
const Names = "instance, json, smt2, lp, wcnf, qubo"

var writers = map[Format]func(io.Writer, *spec.Instance) error{
	Instance: format.WriteIntegerInstance,
	JSON:     format.WriteInstance,
	SMT2:     smt.WriteSMTLIB,
	LP:       writeLP,
	WCNF:     smt.WriteWCNF,
	QUBO:     writeQUBO,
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
func (f Format) Write(w io.Writer, in *spec.Instance) error {
	if err := f.Check(in.N(), in.K()); err != nil {
		return err
	}
	return writers[f](w, in)
}

// amount writes a number exactly, in the user's units. It turns to an exponent
// where the zeros would make a line too long for some readers.
func amount(in *spec.Instance, units int64) string {
	const mostZeros = 20
	if precision := in.Precision(); max(precision, -precision) > mostZeros {
		return fmt.Sprintf("%de%d", units, -precision)
	}
	return spec.Decimal(units, in.Precision())
}

// eachPair visits the pairs i < j that have a positive weight.
func eachPair(in *spec.Instance, visit func(i, j int, weight int64)) {
	for i := range in.N() {
		for j := i + 1; j < in.N(); j++ {
			if weight := in.Weight(i, j); weight > 0 {
				visit(i, j, weight)
			}
		}
	}
}
