// Package verify is the trusted checker. It confirms the claims of a
// certificate in exact integers, without searching, and shares no code with the
// solvers beyond package spec. docs/certificates.md proves each rule.
package verify

import (
	"cmp"
	"context"
	"fmt"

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
// the context, and leaves the certificate undecided.
func Check(ctx context.Context, in *spec.Instance, c *spec.Certificate) error {
	if c == nil {
		return reject("instance", "there is no certificate")
	}
	if hash := in.Hash(); c.Instance != hash {
		return reject("instance", "the certificate is for other data, k or penalties: it has %.80q, not %q", c.Instance, hash)
	}
	cost, err := in.CostContext(ctx, c.Labels)
	if err != nil {
		return cmp.Or(ctx.Err(), reject("partition", "%v", err))
	}
	if c.Cost != cost {
		return reject("cost", "the labels cost %s, not %s", amount(in, cost), amount(in, c.Cost))
	}
	if c.LowerBound < 0 || c.LowerBound > cost {
		return reject("bound", "the lower bound %s is not between 0 and the cost %s", amount(in, c.LowerBound), amount(in, cost))
	}
	dualBound, err := checkPaperClaims(ctx, in, c)
	if err != nil {
		return err
	}
	if len(c.Proof) > 0 {
		return checkProof(ctx, in, c.Proof, c.LowerBound)
	}
	if c.LowerBound > dualBound {
		return reject("bound", "the lower bound %s has no proof beyond %s", amount(in, c.LowerBound), amount(in, dualBound))
	}
	return nil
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
