package fuzz

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/minsum/minsum/spec"
)

// Solver is the code under test. It fills in Labels and Cost. Anything else
// that it claims, such as a lower bound or a dual, must pass verify.Check; the
// Instance hash may be left empty. An error or a panic is a [Crash].
type Solver func(context.Context, *spec.Instance) (*spec.Certificate, error)

// DefaultTimeout is how long one call of a solver may take, unless set.
const DefaultTimeout = 5 * time.Second

const defaultCases = 2000

// Options say what a solver promises, and how hard to test it. The zero value
// asks for a valid partition and an honest cost on the default [Domain].
type Options struct {
	Domain Domain
	// Ratio promises cost ≤ Ratio × optimum, so 1 promises optimality. 0 promises
	// nothing. The comparison is exact, and reads 4.0/3 as the fraction 4/3.
	Ratio float64
	// Metamorphic lists further promises: any of [Relabelling], [Scaling],
	// [MonotoneInK] and [MonotoneInPenalty]. An exact solver keeps all four.
	Metamorphic []Property

	// Seed selects the sequence of cases. The same seed gives the same one.
	Seed uint64
	// Cases limits how many are tried. If it and TimeLimit are 0, it is 2,000.
	Cases int
	// TimeLimit, if set, is when to start no more cases. Shrinking may take as
	// long again, or twice Timeout if that is more.
	TimeLimit time.Duration
	// Timeout is how long one call of the solver may take before it is a
	// [Hang]. If it is 0, it is [DefaultTimeout].
	Timeout time.Duration
}

// Property names a promise that a solver can break.
type Property string

// The promises of every solver, and that of [Options].Ratio.
const (
	Crash       Property = "crash"       // it returns an answer, and no error
	Hang        Property = "hang"        // it returns in time
	Partition   Property = "partition"   // there is one label per object, in -1..k-1
	Cost        Property = "cost"        // the cost is that of the labels
	Certificate Property = "certificate" // the checker accepts its other claims
	Ratio       Property = "ratio"       // the cost is within the ratio of the optimum
)

// The metamorphic promises, which compare the costs of two related instances.
const (
	Relabelling       Property = "relabelling"         // reordering the objects keeps the cost
	Scaling           Property = "scaling"             // tripling every value triples it
	MonotoneInK       Property = "monotone-in-k"       // one more cluster does not raise it
	MonotoneInPenalty Property = "monotone-in-penalty" // higher penalties do not lower it
)

func (o Options) validate() error {
	switch {
	case o.Ratio != 0 && (o.Ratio < 1 || math.IsNaN(o.Ratio) || math.IsInf(o.Ratio, 0)):
		return fmt.Errorf("the ratio is %v, but must be finite and at least 1", o.Ratio)
	case o.Cases < 0 || o.TimeLimit < 0 || o.Timeout < 0:
		return errors.New("the number of cases, the time limit and the timeout may not be negative")
	case o.Domain.K != 0 && slices.Contains(o.Metamorphic, MonotoneInK):
		return fmt.Errorf("%s needs a domain whose k is not fixed", MonotoneInK)
	}
	for _, property := range o.Metamorphic {
		if _, known := relations[property]; !known {
			return fmt.Errorf("%q is not a metamorphic property: use %s, %s, %s or %s",
				property, Relabelling, Scaling, MonotoneInK, MonotoneInPenalty)
		}
	}
	return o.Domain.Validate()
}
