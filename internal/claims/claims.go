// Package claims reads what another program says of an instance beside its
// labels, and restates that in the instance's units. It decides nothing.
// docs/fuzzing.md lists the keys.
package claims

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
)

var (
	// boundKeys each say that no clustering costs less than their value.
	boundKeys = []string{"lower_bound", "checked_lower_bound", "lp_value", "optimum"}
	// evidenceKeys are those of a certificate that package verify checks.
	evidenceKeys = []string{"primal_dual", "relaxation", "star", "dual", "proof"}
	// reportKeys are what minsum's own JSON says about a run. They draw no
	// warning there, and claim nothing that a verdict would rest on.
	reportKeys = strings.Fields(`algorithm better_labels claims_verdict columns departures notes penalty problem profiles
		far_rows scores_estimated ratio_verdict scores star_cost status stop_reason stopped_early trusts_z3 verdict verify_command warnings z3`)
)

// Stated is what one JSON object claims.
type Stated struct {
	// Cost is that of the labels, Optimum the least of any, and Better that of
	// some other clustering. Each may be nil.
	Cost, Optimum, Better *Number
	// Hash names the instance, as a certificate does, or is empty.
	Hash string
	// Report marks the JSON that minsum itself prints about a result.
	Report bool
	// Unknown lists the keys that were not understood.
	Unknown []string

	n, k, penalty, gap, ratio *Number
	bounds                    map[string]*Number
	optimal                   bool
	z                         []triple
	y                         []Number
	evidence                  Object
	version                   json.RawMessage
}

// Read takes every key that is left in the object, but for "labels".
func Read(o Object) (*Stated, error) {
	s := &Stated{bounds: map[string]*Number{}, evidence: Object{}, Report: o["checked_lower_bound"] != nil}
	for key, vacuous := range map[string]string{"lower_bound": `"-Infinity"`, "gap": `"Infinity"`, "ratio": `"Infinity"`} {
		if string(o[key]) == vacuous {
			delete(o, key)
		}
	}
	err := errors.Join(
		Take(o, "cost", &s.Cost), Take(o, "gap", &s.gap), Take(o, "ratio", &s.ratio),
		s.readLP(o),
	)
	for _, key := range boundKeys {
		var bound *Number
		err = errors.Join(err, Take(o, key, &bound))
		s.bounds[key] = bound
	}
	s.Optimum = s.bounds["optimum"]
	if status := strings.ToLower(string(o["status"])); status == `"optimal"` || status == `"bounded"` {
		s.optimal = status == `"optimal"`
		delete(o, "status")
	}
	s.readCertificate(o)
	if s.Report { // from another tool, k could as well count the clusters used
		err = errors.Join(err, Take(o, "n", &s.n), Take(o, "k", &s.k), Take(o, "better_cost", &s.Better))
		if penalty := new(Number); penalty.UnmarshalJSON(o["penalty"]) == nil {
			s.penalty = penalty
		}
	}
	s.Unknown = slices.DeleteFunc(o.Keys(), func(key string) bool {
		return key == "labels" || s.Report && slices.Contains(reportKeys, key)
	})
	return s, err
}

func (s *Stated) readCertificate(o Object) {
	// Other tools use these keys too, as for the name of a file.
	if bytes.HasPrefix(o["instance"], []byte(`"sha256:`)) && Take(o, "instance", &s.Hash) == nil {
		s.version = o["version"]
		for _, key := range []string{"version", "problem", "rounded"} {
			delete(o, key)
		}
	}
	for _, key := range evidenceKeys {
		if value, given := o[key]; given {
			s.evidence[key] = value
			delete(o, key)
		}
	}
}

// Mismatch returns how the problem that the claims say they are about differs
// from the instance, or nil if they do not say so.
func (s *Stated) Mismatch(in *spec.Instance) error {
	differs := func(stated *Number, precision int, actual int64) bool {
		return stated != nil && stated.Units(precision).Cmp(big.NewRat(actual, 1)) != 0
	}
	switch {
	case differs(s.n, 0, int64(in.N())):
		return fmt.Errorf("n is %v, not %d", s.n, in.N())
	case differs(s.k, 0, int64(in.K())):
		return fmt.Errorf("k is %v, not %d", s.k, in.K())
	case s.Hash != "" && s.Hash != in.Hash():
		return errors.New("the instance hash differs")
	}
	for i := range in.N() {
		if differs(s.penalty, in.Precision(), in.Penalty(i)) {
			return fmt.Errorf("the penalty is %v, not %s", s.penalty, spec.Decimal(in.Penalty(i), in.Precision()))
		}
	}
	return nil
}

// Bound says that no clustering costs less than Units.
type Bound struct {
	Units int64
	// Source is the key, and its value, that says so.
	Source string
}

// Bound returns the highest lower bound that any key states or implies, given
// the true cost of the labels. It is rounded up, as every cost is whole.
func (s *Stated) Bound(in *spec.Instance, cost int64) (highest Bound) {
	offer := func(units int64, key string, value fmt.Stringer) {
		if units > highest.Units {
			highest = Bound{units, fmt.Sprintf("%q: %v", key, value)}
		}
	}
	for _, key := range boundKeys {
		if bound := s.bounds[key]; bound != nil {
			offer(wholeBound(*bound, in.Precision()), key, bound)
		}
	}
	if s.optimal && cost > highest.Units {
		highest = Bound{cost, `"status": "optimal"`}
	}
	// A float gets the benefit of the tolerance, unless it claims the optimum.
	ofCost := func(share *big.Rat, stated *Number) int64 {
		if stated.float && share.Cmp(big.NewRat(1, 1)) != 0 {
			share.Sub(share, new(big.Rat).SetFloat64(DefaultTolerance))
		}
		return Ceiling(share.Mul(share, big.NewRat(cost, 1)))
	}
	if s.gap != nil {
		offer(ofCost(new(big.Rat).Sub(big.NewRat(1, 1), s.gap.value), s.gap), "gap", s.gap)
	}
	if s.ratio != nil && s.ratio.value.Sign() > 0 {
		offer(ofCost(new(big.Rat).Inv(s.ratio.value), s.ratio), "ratio", s.ratio)
	} else if s.ratio != nil && cost > 0 {
		offer(cost+1, "ratio", s.ratio) // no optimum could make it true
	}
	return highest
}

// HasDual reports whether there is a "z".
func (s *Stated) HasDual() bool { return s.z != nil }

func wholeBound(bound Number, precision int) int64 {
	return min(Ceiling(bound.Units(precision)), Ceiling(bound.Snapped(precision, DefaultTolerance)))
}

// Certificate returns the claims that package verify can check, for labels of
// that cost. Where there is a proof, it must establish "lower_bound".
func (s *Stated) Certificate(in *spec.Instance, labels []int, cost int64) (*spec.Certificate, error) {
	c := &spec.Certificate{Labels: labels, Cost: cost}
	if len(s.evidence) == 0 {
		return c, nil
	}
	// The reader limits the other lists by the number of labels.
	listed, _ := json.Marshal(labels) // integers always encode
	text := fmt.Appendf(nil, `{"version":%s,"problem":{},"instance":"","cost":0,"lower_bound":0,"labels":%s`, cmp.Or(string(s.version), "2"), listed)
	for _, key := range s.evidence.Keys() {
		text = fmt.Appendf(text, ",\n%q:%s", key, s.evidence[key])
	}
	file, err := exactfile.ReadCertificate[exactfile.Ignored](bytes.NewReader(append(text, '}')))
	if err != nil {
		return nil, fmt.Errorf(`%q must be as in a certificate, while "z" and "y" take any fractions: %w`, s.evidence.Keys(), err)
	}
	c.Proof, c.Dual, c.PrimalDual, c.Relaxation, c.Star = file.Proof, file.Dual, file.PrimalDual, file.Relaxation, file.Star
	if bound := s.bounds["lower_bound"]; bound != nil && len(c.Proof) > 0 {
		c.LowerBound = wholeBound(*bound, in.Precision())
	}
	return c, nil
}
