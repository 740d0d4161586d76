// Package claims reads what another solver says beside its labels, and judges
// it. docs/fuzzing.md lists the keys.
package claims

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/spec/exactfile"
	"github.com/minsum/minsum/verify/lp"
)

// Claims are what a solver says beyond its labels, in the instance's units.
type Claims struct {
	// LowerBound says, with no proof, that no clustering costs less.
	LowerBound int64
	// Optimum, if set, says what the cheapest clustering costs.
	Optimum *int64
	// LP has a dual or a point of the linear program, for k = 1. Each must be feasible.
	LP lp.Claims
	// Score is not checked, but handed to the fuzzing kit's objective.
	Score float64
	// Source, if set, names the claims in messages.
	Source string

	// The rest is what [Read] found, in the user's units.
	numbers  map[string]*Number
	optimal  field // the key that calls the answer optimal, if one does
	z        []triple
	y        []Number
	evidence []field
	// hash and version are a certificate's, and own marks what minsum itself prints.
	hash, version string
	own           bool
	unknown       []string
}

var (
	// boundKeys each say that no clustering costs less than their value, and
	// reachedKeys that some clustering costs no more.
	boundKeys   = []string{"lower_bound", "checked_lower_bound", "lp_value", "optimum"}
	reachedKeys = []string{"optimum", "upper_bound", "better_cost"}
	otherKeys   = []string{"cost", "gap", "ratio", "dual_value", "primal_value", "n", "k", "penalty", "floor", "radius"}
	// evidenceKeys are those of a certificate that package verify checks.
	evidenceKeys = []string{"primal_dual", "relaxation", "star", "dual", "proof"}
	// ownKeys describe a run in minsum's own JSON, and say nothing of the optimum.
	ownKeys = strings.Fields(`algorithm better_labels claims_verdict columns command departures notes problem profiles far_rows
		scores_estimated ratio_verdict scores star_cost stop_reason stopped_early trusts_z3 verdict verify_command warnings z3
		chosen distance guarantee moved roles`)
	// vacuous has the values that claim nothing.
	vacuous = map[string]string{"lower_bound": "-Infinity", "upper_bound": "Infinity", "gap": "Infinity", "ratio": "Infinity"}
	// optimalWords says whether a value of "optimal" or "status" claims optimality.
	optimalWords = map[string]map[string]bool{
		"optimal": {"true": true, "yes": true, "false": false, "no": false},
		"status":  {"optimal": true, "optimum": true, "provedoptimal": true, "provenoptimal": true, "bounded": false, "feasible": false, "timelimit": false},
	}
)

// Read takes every key that is left in the object.
func Read(o Object) (*Claims, error) {
	c := &Claims{numbers: map[string]*Number{}, own: o[nameOf("checked_lower_bound")] != nil}
	errs := []error{c.readOptimal(o), c.readCertificate(o), c.readLP(o)}
	for _, key := range slices.Concat(boundKeys, reachedKeys, otherKeys) {
		if fields := o[nameOf(key)]; len(fields) == 1 && strings.Trim(fields[0].value, `"`) == vacuous[key] && vacuous[key] != "" {
			delete(o, nameOf(key))
		}
		number, err := o.Number(key)
		if errs = append(errs, err); number != nil {
			c.numbers[key] = number
		}
	}
	for _, key := range ownKeys {
		if c.own {
			delete(o, nameOf(key))
		}
	}
	c.unknown = append(c.unknown, o.Keys()...)
	return c, errors.Join(errs...)
}

func (c *Claims) readOptimal(o Object) error {
	var denial field
	for _, key := range []string{"optimal", "status"} {
		for _, f := range o[key] {
			if claimed, known := optimalWords[key][strings.ToLower(separators.Replace(strings.Trim(f.value, `"`)))]; !known {
				c.unknown = append(c.unknown, f.key)
			} else if claimed {
				c.optimal = f
			} else {
				denial = f
			}
		}
		delete(o, key)
	}
	if c.optimal.key != "" && denial.key != "" {
		return disagreement(c.optimal, denial)
	}
	return nil
}

func (c *Claims) readCertificate(o Object) (err error) {
	// Other tools use this key too, as for the name of a file.
	if fields := o["instance"]; fields != nil && strings.HasPrefix(fields[0].value, `"sha256:`) {
		var errVersion error
		c.hash, err = o.Take("instance")
		c.version, errVersion = o.Take("version")
		c.hash, err = strings.Trim(c.hash, `"`), errors.Join(err, errVersion)
		delete(o, "problem")
		delete(o, "rounded")
	}
	for _, key := range evidenceKeys {
		value, errValue := o.Take(key)
		if err = errors.Join(err, errValue); value != "" {
			c.evidence = append(c.evidence, field{key, value})
		}
	}
	return err
}

// Unknown lists the keys that cannot be checked on the instance. Where another
// tool's "n", "k", "penalty", "floor" or "radius" is not the instance's, it may mean something else.
func (c *Claims) Unknown(in *spec.Instance) []string {
	keys := slices.Clone(c.unknown)
	differs := func(key string, precision int, actual ...int64) {
		stated := c.numbers[key]
		if stated != nil && slices.ContainsFunc(actual, func(units int64) bool { return stated.Units(precision).Cmp(big.NewRat(units, 1)) != 0 }) {
			keys = append(keys, stated.Key)
		}
	}
	differs("n", 0, int64(in.N()))
	differs("k", 0, int64(in.K()))
	differs("penalty", in.Precision(), slices.Compact(in.Stated().Penalties())...)
	differs("floor", in.Precision(), in.Floor())
	differs("radius", in.Precision(), in.Rules().Radius)
	return keys
}

// elsewhere says how the problem that the claims name differs from the instance,
// or is empty.
func (c *Claims) elsewhere(in *spec.Instance) string {
	if differing := c.Unknown(in)[len(c.unknown):]; c.own && len(differing) > 0 {
		return fmt.Sprintf("%q differs", differing[0])
	}
	if c.hash == "" || c.hash == in.Hash() {
		return ""
	}
	// A solver is sent the matrix of weights, whose hash is not that of the points.
	if weights, err := spec.Tabulate(in.N(), in.Stated().Weight); err == nil {
		matrix, err := spec.New(weights, in.K(), in.Stated().Penalties(), in.Precision())
		if err == nil {
			matrix, err = matrix.With(in.Rules())
		}
		if err == nil && matrix.Hash() == c.hash {
			return ""
		}
	}
	return "the instance hash differs"
}

// limit is one side of the optimum, with the claim that it comes from.
type limit struct {
	units  int64
	source string
}

// lowest returns the highest lower bound that is stated or implied, given the
// true cost of the labels. It is rounded up, as every cost is whole.
func (c *Claims) lowest(precision int, floor, cost int64) limit {
	highest := limit{units: floor}
	offer := func(units int64, source fmt.Stringer) {
		if units > highest.units {
			highest = limit{units, source.String()}
		}
	}
	if c.LowerBound != 0 {
		offer(c.LowerBound, field{"lower_bound", spec.Decimal(c.LowerBound, precision)})
	}
	if c.Optimum != nil {
		offer(*c.Optimum, field{"optimum", spec.Decimal(*c.Optimum, precision)})
	}
	for _, key := range boundKeys {
		if bound := c.numbers[key]; bound != nil {
			offer(bound.ceiling(precision), bound.field())
		}
	}
	if c.optimal.key != "" {
		offer(cost, c.optimal)
	}
	// A float gets the benefit of the tolerance, unless it claims the optimum.
	offerShare := func(share *big.Rat, stated *Number) {
		if stated.float && share.Cmp(big.NewRat(1, 1)) != 0 {
			share.Sub(share, new(big.Rat).SetFloat64(DefaultTolerance))
		}
		offer(floor+Ceiling(share.Mul(share, big.NewRat(cost-floor, 1))), stated.field())
	}
	if gap := c.numbers["gap"]; gap != nil {
		offerShare(new(big.Rat).Sub(big.NewRat(1, 1), gap.value), gap)
	}
	if ratio := c.numbers["ratio"]; ratio != nil && ratio.value.Sign() > 0 {
		offerShare(new(big.Rat).Inv(ratio.value), ratio)
	} else if ratio != nil && cost > floor {
		offer(cost+1, ratio.field()) // no optimum could make it true
	}
	return highest
}

// reached returns the least cost that some clustering is said not to exceed, or nil.
func (c *Claims) reached(precision int) (least *limit) {
	if c.Optimum != nil {
		least = &limit{*c.Optimum, "the optimum " + spec.Decimal(*c.Optimum, precision)}
	}
	for _, key := range reachedKeys {
		if cost := c.numbers[key]; cost != nil && (least == nil || cost.floor(precision) < least.units) {
			least = &limit{cost.floor(precision), cost.field().String()}
		}
	}
	return least
}

// certificate returns the evidence as package verify takes it. Where there is a
// proof, it must establish "lower_bound".
func (c *Claims) certificate(in *spec.Instance, labels []int, cost int64) (*spec.Certificate, error) {
	// The reader limits the other lists by the number of labels.
	listed := strings.ReplaceAll(fmt.Sprint(labels), " ", ",")
	text := fmt.Appendf(nil, `{"version":%s,"problem":{},"instance":"","cost":0,"lower_bound":0,"labels":%s`, cmp.Or(c.version, "3"), listed)
	for _, f := range c.evidence {
		text = fmt.Appendf(text, ",\n%q:%s", f.key, f.value)
	}
	file, err := exactfile.ReadCertificate[exactfile.Ignored](bytes.NewReader(append(text, '}')))
	if err != nil {
		return nil, fmt.Errorf(`its evidence must be as in a certificate, while "z" and "y" take any fractions: %w`, err)
	}
	certificate := &spec.Certificate{
		Instance: in.Hash(), Labels: labels, Cost: cost, LowerBound: in.Floor(),
		Proof: file.Proof, Dual: file.Dual, PrimalDual: file.PrimalDual, Relaxation: file.Relaxation, Star: file.Star,
	}
	if bound := c.numbers["lower_bound"]; bound != nil && len(file.Proof) > 0 {
		certificate.LowerBound = max(in.Floor(), bound.ceiling(in.Precision()))
	}
	return certificate, nil
}
