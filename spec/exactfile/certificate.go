// Package exactfile reads the two files that a verdict rests on: the integer
// instance and the certificate. It guesses nothing, and uses only the standard
// library. docs/certificates.md defines both files.
package exactfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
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
	Version    int         `json:"version"`
	Problem    Problem     `json:"problem"`
	Instance   string      `json:"instance"`
	Rounded    bool        `json:"rounded,omitempty"`
	Cost       json.Number `json:"cost"`
	LowerBound json.Number `json:"lower_bound"`
	Labels     []int       `json:"labels"`
	PrimalDual bool        `json:"primal_dual,omitempty"`
	Relaxation []int       `json:"relaxation,omitempty"`
	Star       *spec.Star  `json:"star,omitempty"`
	Dual       *spec.Dual  `json:"dual,omitempty"`
	Proof      []spec.Step `json:"proof,omitempty"`
}

// ReadCertificate reads a certificate, which may be packed with gzip. It
// refuses unknown versions, and any key that is unknown, repeated or missing.
func ReadCertificate[Problem any](r io.Reader) (*Certificate[Problem], error) {
	var c Certificate[Problem]
	d := decoder{scanner: newScanner(r, 512<<20), longest: math.MaxInt}
	newer := "" // a key of version 2
	d.afterKey = func(key string) {
		if key == "version" && c.Version != 1 && c.Version != 2 {
			d.fail("the certificate is of version %d, but this program reads only versions 1 and 2", c.Version)
		} else if n := int64(len(c.Labels)); key == "labels" {
			d.longest = int(min(1<<20+1024*n+n*n, math.MaxInt32))
		}
		if key == "triangular" || key == "landmarks" {
			newer = key
		}
		if newer != "" && c.Version == 1 {
			d.fail("the key %q needs version 2", newer)
		}
	}
	if err := d.file(reflect.ValueOf(&c).Elem()); err != nil && c.Version == 0 {
		return nil, fmt.Errorf("this is not a certificate: %w", err)
	} else if err != nil {
		return nil, err
	}
	return &c, nil
}

// Claims returns what the file says of an instance of that precision, for
// package verify to check. It fails if an amount is not on the grid.
func (c *Certificate[Problem]) Claims(precision int) (*spec.Certificate, error) {
	cost, costErr := units("cost", c.Cost, precision)
	bound, boundErr := units("lower bound", c.LowerBound, precision)
	return &spec.Certificate{
		Instance: c.Instance, Cost: cost, LowerBound: bound,
		Labels: slices.DeleteFunc(slices.Clone(c.Labels), func(label int) bool { return label == Dropped }),
		Proof:  c.Proof, Dual: c.Dual, PrimalDual: c.PrimalDual, Relaxation: c.Relaxation, Star: c.Star,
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
