// Package verify is the trusted checker. It confirms the claims of a
// certificate in exact integers, without searching, and shares no code with the
// solvers beyond package spec. docs/certificates.md proves each rule.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/minsum/minsum/spec"
)

// Rejection says why a certificate was not accepted. Objects, groups and proof
// steps are counted from 0, and amounts are in the instance's integer units
// unless they are a cost or a bound.
type Rejection struct {
	// Rule is a short, stable name for the rule that is broken.
	Rule string
	// Detail names the offender.
	Detail string
}

func (r *Rejection) Error() string { return r.Rule + ": " + r.Detail }

func reject(rule, format string, args ...any) error {
	return &Rejection{Rule: rule, Detail: fmt.Sprintf(format, args...)}
}

// Check returns nil if every claim of the certificate holds for the instance,
// and a [*Rejection] if one is false or unproved. Any other error comes from
// the context or from reading a long proof, and leaves the certificate undecided.
func Check(ctx context.Context, in *spec.Instance, c *spec.Certificate) error {
	if c == nil {
		return reject("instance", "there is no certificate")
	}
	if hash := in.Hash(); c.Instance != hash {
		return reject("instance", "the certificate is for other data, k or penalties: it has %.80q, not %q", c.Instance, hash)
	}
	hasPaperClaims := c.Dual != nil || c.PrimalDual || len(c.Relaxation) > 0 || c.Star != nil
	if hasPaperClaims && (c.Infeasible || !in.Plain()) {
		return reject("plain", "a dual, PD, the LP and a star cost need labels, no rules and nothing negative")
	}
	floor, err := in.FloorContext(ctx) // later calls of Floor take no time
	if err != nil {
		return err
	}
	if c.Infeasible {
		return checkInfeasible(ctx, in, c)
	}
	cost, err := in.CostContext(ctx, c.Labels)
	if errors.Is(err, spec.ErrRule) {
		return reject("rule", "%v", err)
	} else if err != nil {
		return cmp.Or(ctx.Err(), reject("partition", "%v", err))
	}
	if c.Cost != cost {
		return reject("cost", "the labels cost %s, not %s", amount(in, cost), amount(in, c.Cost))
	}
	if c.LowerBound < floor || c.LowerBound > cost {
		return reject("bound", "the lower bound %s is not between %s and the cost %s", amount(in, c.LowerBound), amount(in, floor), amount(in, cost))
	}
	dualBound, err := checkPaperClaims(ctx, in, c)
	if err != nil {
		return err
	}
	if c.HasProof() {
		return checkProof(ctx, in, c.Steps, c.LowerBound)
	}
	// Only a plain instance has a dual, and its floor is 0.
	if free := dualBound + floor; c.LowerBound > free {
		return reject("bound", "the lower bound %s has no proof beyond %s", amount(in, c.LowerBound), amount(in, free))
	}
	return nil
}

// checkInfeasible confirms that every clustering costs more than any can.
func checkInfeasible(ctx context.Context, in *spec.Instance, c *spec.Certificate) error {
	if len(c.Labels) != 0 || c.Cost != 0 || c.LowerBound != 0 || !c.HasProof() {
		return reject("infeasible", "the claim that no clustering obeys the rules needs a proof, and no labels, cost or bound")
	}
	var ceiling int64
	row := make([]int64, in.N())
	for i := 0; i < in.N() && ctx.Err() == nil; i++ {
		in.Weights().Span(i, 0, row[:i])
		row[i] = in.Penalty(i)
		for _, amount := range row[:i+1] {
			ceiling += max(amount, 0)
		}
	}
	return cmp.Or(ctx.Err(), checkProof(ctx, in, c.Steps, ceiling+1))
}

// CheckBound is [Check] for one claim alone: that the steps prove the lower bound.
// It needs no clustering, so it suits a part of a problem, which may have none.
func CheckBound(ctx context.Context, in *spec.Instance, steps iter.Seq2[spec.Step, error], bound int64) error {
	if floor, err := in.FloorContext(ctx); err != nil || bound == floor {
		return err
	} else if bound < floor || bound > unbounded {
		return reject("bound", "the lower bound %s is below the floor, or above any cost", amount(in, bound))
	}
	return checkProof(ctx, in, steps, bound)
}

// Checked is a certificate that the checker has accepted. Only [Accept] makes one.
type Checked struct {
	instance    *spec.Instance
	certificate spec.Certificate
}

// Accept is [Check], with a value to show for it. The caller must not change
// what the certificate points to afterwards.
func Accept(ctx context.Context, in *spec.Instance, c *spec.Certificate) (*Checked, error) {
	if err := Check(ctx, in, c); err != nil {
		return nil, err
	}
	return &Checked{instance: in, certificate: *c}, nil
}

// Instance returns the problem that the claims are true of.
func (c *Checked) Instance() *spec.Instance { return c.instance }

// Certificate returns the claims. Its slices are shared, and must not be changed.
func (c *Checked) Certificate() spec.Certificate { return c.certificate }

// amount writes a cost or a bound in the user's units.
func amount(in *spec.Instance, units int64) string { return spec.Decimal(units, in.Precision()) }
