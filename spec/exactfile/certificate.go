// Package exactfile reads the two files that a verdict rests on: the integer
// instance and the certificate. It guesses nothing, and uses only the standard
// library. docs/certificates.md defines both files.
package exactfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/spec"
)

// Dropped is the label of an input row that is no object.
const Dropped = -2

// Certificate is a certificate file, in the order of its keys. Problem says how
// the instance was read from the user's file, and is no part of any proof.
type Certificate[Problem any] struct {
	Version    int                         `json:"version"`
	Problem    Problem                     `json:"problem"`
	Instance   string                      `json:"instance"`
	Rounded    bool                        `json:"rounded,omitempty"`
	Infeasible bool                        `json:"infeasible,omitempty"` // in place of the [AnswerKeys]
	Cost       json.Number                 `json:"cost"`
	LowerBound json.Number                 `json:"lower_bound"`
	Labels     []int                       `json:"labels"`
	PrimalDual bool                        `json:"primal_dual,omitempty"`
	Relaxation []int                       `json:"relaxation,omitempty"`
	Star       *spec.Star                  `json:"star,omitempty"`
	Dual       *spec.Dual                  `json:"dual,omitempty"`
	Proof      []spec.Step                 `json:"proof,omitempty"`
	LongProof  iter.Seq2[spec.Step, error] // follows the object, in version 4
}

// AnswerKeys returns the keys that a certificate has unless it is infeasible.
func AnswerKeys() []string { return []string{"cost", "lower_bound", "labels"} }

// firstVersions gives the version that brought each later key.
var firstVersions = map[string]int{"triangular": 2, "landmarks": 2, "infeasible": 3, "upper": 3, "lower": 3, "outlier_price": 3}

// ReadCertificate reads a certificate, which may be packed with gzip. It
// refuses unknown versions, and any key that is unknown, repeated or missing.
// A long proof is read from r only as it is used.
func ReadCertificate[Problem any](r io.Reader) (*Certificate[Problem], error) {
	var c Certificate[Problem]
	d := decoder{scanner: newScanner(r, 512<<20), longest: math.MaxInt}
	newest := "" // the key so far that needs the latest version
	hasLabels := false
	d.afterKey = func(key string) {
		if key == "version" && (c.Version < 1 || c.Version > LongVersion) {
			d.fail("the certificate is of version %d, but this program reads only versions 1 to 4", c.Version)
		} else if n := int64(len(c.Labels)); key == "labels" {
			d.longest, hasLabels = int(min(1<<20+1024*n+n*n, math.MaxInt32)), true
		}
		if firstVersions[key] > firstVersions[newest] {
			newest = key
		}
		if c.Version != 0 && c.Version < firstVersions[newest] {
			d.fail("the key %q needs version %d", newest, firstVersions[newest])
		}
		if c.Infeasible && (hasLabels || c.Cost != "" || c.LowerBound != "") {
			d.fail("an infeasible certificate has no labels, cost or lower bound")
		} else if key == "infeasible" && c.Infeasible {
			d.excused = AnswerKeys()
		}
	}
	if d.value(reflect.ValueOf(&c).Elem()); c.Version != LongVersion {
		d.finish()
	} else if c.LongProof = readSteps(d.rest(), 4*min(d.longest, MaxStepNumbers/4)); len(c.Proof) > 0 {
		d.fail(`in version 4 the steps follow the object, which has no "proof"`)
	}
	if d.err != nil && c.Version == 0 {
		return nil, fmt.Errorf("this is not a certificate: %w", d.err)
	} else if d.err != nil {
		return nil, d.err
	}
	return &c, nil
}

// NeedsLaterVersions reports whether an instance has rules, negative numbers or a
// distance with constants. Its file is then of version 2, and its certificates of version 3.
func NeedsLaterVersions(in *spec.Instance) bool {
	return !in.Plain() || in.Weights().Constants() != nil
}

// CheckVersion fails if the file is of a version from before what the instance has.
func (c *Certificate[Problem]) CheckVersion(in *spec.Instance) error {
	if c.Version < 3 && NeedsLaterVersions(in) {
		return fmt.Errorf("it is of version %d, but rules, negative numbers and constants need version 3", c.Version)
	}
	return nil
}

// Claims returns what the file says of an instance of that precision, for
// package verify to check. It fails if an amount is not on the grid.
func (c *Certificate[Problem]) Claims(precision int) (*spec.Certificate, error) {
	cost, costErr := units("cost", cmp.Or(c.Cost, "0"), precision)
	bound, boundErr := units("lower bound", cmp.Or(c.LowerBound, "0"), precision)
	return &spec.Certificate{
		Instance: c.Instance, Cost: cost, LowerBound: bound, Infeasible: c.Infeasible,
		Labels: slices.DeleteFunc(slices.Clone(c.Labels), func(label int) bool { return label == Dropped }),
		Proof:  c.Proof, LongProof: c.LongProof, Dual: c.Dual, PrimalDual: c.PrimalDual, Relaxation: c.Relaxation, Star: c.Star,
	}, cmp.Or(costErr, boundErr)
}

func units(what string, amount json.Number, precision int) (int64, error) {
	digits, power, _ := strings.Cut(strings.ToLower(string(amount))+"e0", "e")
	if exponent, err := strconv.ParseInt(strings.TrimSuffix(power, "e0"), 10, 16); err == nil {
		value, ok := new(big.Rat).SetString(fmt.Sprintf("%se%d", digits, int(exponent)+precision))
		if ok && value.IsInt() && value.Num().IsInt64() {
			return value.Num().Int64(), nil
		}
	}
	return 0, fmt.Errorf("its %s %.40s is no value that a cost can have at precision %d", what, amount, precision)
}
