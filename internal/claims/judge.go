package claims

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
	"github.com/minsum/minsum/verify/lp"
)

// Judge holds claims to an instance and a clustering. It gives a false claim a
// [*verify.Rejection]. Any other error is about malformed claims.
type Judge struct {
	Instance *spec.Instance
	// Labels must be a clustering of that Cost. Without them, a cost and
	// optimality are claimed of z and y.
	Labels []int
	Cost   int64
	// Rounding, if set, says how far another tool's cost of some labels may be
	// from the instance's, whose numbers are rounded.
	Rounding func(labels []int) int64
	// Require lists properties of z and y, and Tolerance is for snapping them.
	Require   []lp.Property
	Tolerance float64
	// SolveTime, if set, is for solving the linear program where one side is missing.
	SolveTime time.Duration
}

// Note is a remark on the claims. Each code but [Rounded] leaves them undecided.
type Note struct{ Code, Text string }

// The codes.
const (
	UnknownKeys = "unknown-keys"
	Elsewhere   = "claims-elsewhere"
	Open        = "claims-undecided"
	Rounded     = "claims-rounded"
)

// Hearing is claims whose evidence has been checked. What they say of the optimum
// waits for [Hearing.Settle].
type Hearing struct {
	Judge
	// Made says whether anything was claimed.
	Made  bool
	Notes []Note
	// Proved is the lower bound that the claims' own evidence establishes.
	Proved int64
	// LP is about z and y, if there are any, and Snapped counts their floats that
	// were read as nearby fractions.
	LP      *lp.Report
	Snapped int

	lowest  limit
	reached *limit
}

// Hear checks all that needs no search for the optimum. It returns the hearing
// with an error too. Evidence that the context cuts short is undecided.
func (j Judge) Hear(ctx context.Context, c *Claims) (*Hearing, error) {
	in, floor := j.Instance, j.Instance.Floor()
	h := &Hearing{Judge: j, Proved: floor, lowest: limit{units: floor}}
	if c.hash != "" || c.own || j.Rounding == nil {
		h.Rounding = func([]int) int64 { return 0 }
	}
	if difference := c.elsewhere(in); difference != "" {
		h.note(Elsewhere, "the claims are about another problem, as %s; `ignore_claims` passes over them", difference)
		return h, nil
	}
	h.lowest, h.reached = c.lowest(in.Precision(), floor, j.Cost), c.reached(in.Precision())
	if unknown := append(c.Unknown(in), c.withoutSubject(j.Labels != nil)...); len(unknown) > 0 {
		h.note(UnknownKeys, "%s", Unchecked(unknown))
	}
	h.Made = h.Made || c.numbers["cost"] != nil || h.lowest.units > floor || h.reached != nil || c.evidence != nil || c.HasLP()
	if err := h.checkCost(c.numbers["cost"]); err != nil {
		return h, err
	}
	err := h.checkEvidence(ctx, c)
	if err == nil {
		err = h.checkLP(ctx, c)
	}
	switch {
	case errors.Is(err, lp.ErrTooFine):
		h.note(Open, "%v", err)
	case err != nil && errors.Is(err, ctx.Err()):
		h.note(Open, "the evidence was not checked to the end, as the time ran out or an interrupt came")
	case err != nil:
		return h, err
	}
	return h, h.refuteBound(j.Labels, j.Cost)
}

// withoutSubject lists the keys that are about labels, z or y that are not there.
func (c *Claims) withoutSubject(hasLabels bool) (keys []string) {
	for key, hasSubject := range map[string]bool{"gap": hasLabels, "ratio": hasLabels, "dual_value": c.z != nil, "primal_value": c.y != nil} {
		if stated := c.numbers[key]; stated != nil && !hasSubject {
			keys = append(keys, stated.Key)
		}
	}
	for _, f := range c.evidence {
		if !hasLabels {
			keys = append(keys, f.key)
		}
	}
	slices.Sort(keys)
	return keys
}

func (h *Hearing) note(code, format string, args ...any) {
	h.Made, h.Notes = true, append(h.Notes, Note{code, fmt.Sprintf(format, args...)})
}

func reject(rule, format string, args ...any) error {
	return &verify.Rejection{Rule: rule, Detail: fmt.Sprintf(format, args...)}
}

func (h *Hearing) amount(units int64) string { return spec.Decimal(units, h.Instance.Precision()) }

func (h *Hearing) checkCost(claimed *Number) error {
	if claimed == nil || h.Labels == nil {
		return nil
	}
	miss := claimed.Snapped(h.Instance.Precision(), DefaultTolerance)
	switch miss.Abs(miss.Sub(miss, big.NewRat(h.Cost, 1))); {
	case miss.Cmp(big.NewRat(h.Rounding(h.Labels), 1)) > 0:
		return reject("cost", "the labels cost %s, not %v", h.amount(h.Cost), claimed)
	case miss.Sign() > 0:
		h.note(Rounded, "the labels cost %s, not %v, which rounding to steps of %s may explain", h.amount(h.Cost), claimed, h.amount(1))
	}
	return nil
}

func (h *Hearing) checkEvidence(ctx context.Context, c *Claims) error {
	if c.evidence == nil || h.Labels == nil {
		return nil
	}
	evidence, err := c.certificate(h.Instance, h.Labels, h.Cost)
	if err != nil {
		return err
	}
	if err := verify.Check(ctx, h.Instance, evidence); err != nil {
		return err
	}
	// A dual that falls short of the bound leaves it to the search.
	if h.Proved = evidence.LowerBound; evidence.Proof == nil && evidence.Dual != nil {
		if evidence.LowerBound = h.lowest.units; verify.Check(ctx, h.Instance, evidence) == nil {
			h.Proved = evidence.LowerBound
		}
	}
	return nil
}

func (h *Hearing) checkLP(ctx context.Context, c *Claims) (err error) {
	if !c.HasLP() && len(h.Require) == 0 {
		return nil
	}
	if !h.Instance.Plain() {
		return errors.New("the linear program is only for problems with no rules and nothing negative")
	}
	var values lp.Claims
	values, h.Snapped = c.values(ctx, h.Instance, h.Tolerance)
	if h.LP, err = lp.Check(ctx, h.Instance, values); err != nil {
		return err
	}
	if h.Labels == nil && c.optimal.key != "" {
		h.Require = append(slices.Clip(h.Require), lp.Optimal)
	}
	if required := slices.Contains(h.Require, lp.Optimal); required || h.Labels == nil {
		if err := h.solveLP(ctx); err != nil && required {
			h.note(Open, "the program was not solved, so give both z and y: %v", err)
		}
	}
	if property, reason := h.LP.Broken(h.Require); reason != nil {
		return reject("not "+string(property), "%v", reason)
	}
	if h.LP.DualValue != nil {
		h.Proved = max(h.Proved, Ceiling(h.LP.DualValue))
	}
	err = cmp.Or(h.checkValue(c.numbers["dual_value"], h.LP.DualValue), h.checkValue(c.numbers["primal_value"], h.LP.PrimalValue))
	if h.Labels == nil {
		err = cmp.Or(err, h.checkValue(cmp.Or(c.numbers["cost"], c.numbers["lp_value"]), h.LP.DualValue, h.LP.PrimalValue))
	}
	return err
}

// checkValue requires that a number is the value of one of the sides given.
func (h *Hearing) checkValue(claimed *Number, sides ...*big.Rat) error {
	if sides = slices.DeleteFunc(sides, func(value *big.Rat) bool { return value == nil }); claimed == nil || len(sides) == 0 {
		return nil
	}
	for _, value := range sides {
		if precision := h.Instance.Precision(); claimed.Units(precision).Cmp(value) == 0 || claimed.Snapped(precision, h.Tolerance).Cmp(value) == 0 {
			return nil
		}
	}
	return reject("value", "%v is false, as the value is %s", claimed.field(), lp.Amount(h.Instance, sides[0]))
}

// solveLP decides whether a lone side is optimal.
func (h *Hearing) solveLP(ctx context.Context) error {
	if _, decided := h.LP.Findings[lp.Optimal]; decided {
		return nil
	}
	search, cancel := context.WithTimeout(ctx, h.SolveTime)
	defer cancel()
	optimum, err := solvers.Solve(search, h.Instance, solvers.Options{Algorithm: solvers.LP})
	if err = cmp.Or(err, search.Err()); err != nil {
		return err
	}
	return h.LP.Compare(ctx, h.Instance, optimum)
}

func (h *Hearing) refuteBound(labels []int, cost int64) error {
	if labels != nil && h.lowest.units > cost+h.Rounding(labels) {
		return reject("bound", "%s is false, as a clustering costs %s", h.lowest.source, h.amount(cost))
	}
	return nil
}

// Thresholds lists the costs on whose sides a search should place the optimum.
func (h *Hearing) Thresholds() (costs []int64) {
	if h.lowest.units > h.Proved {
		costs = append(costs, h.lowest.units)
	}
	if h.reached != nil {
		costs = append(costs, h.reached.units+1)
	}
	return costs
}

// Settle holds the claims to all that is known of the optimum: the cheapest
// clustering, its cost, and a proved bound.
func (h *Hearing) Settle(cheapest []int, cost, bound int64) error {
	if err := h.refuteBound(cheapest, cost); err != nil {
		return err
	}
	switch bound = max(bound, h.Proved); {
	case h.reached != nil && h.reached.units+h.Rounding(cheapest) < bound:
		return reject("optimum", "%s is false, as no clustering costs less than %s", h.reached.source, h.amount(bound))
	case h.lowest.units > bound:
		h.note(Open, "%s is undecided: the optimum is from %s to %s", h.lowest.source, h.amount(bound), h.amount(cost))
	case h.reached != nil && h.reached.units < cost:
		h.note(Open, "%s is undecided: the cheapest clustering found costs %s", h.reached.source, h.amount(cost))
	}
	return nil
}

// Doubt returns the first note that leaves the claims undecided, or nil.
func (h *Hearing) Doubt() *Note {
	if at := slices.IndexFunc(h.Notes, func(n Note) bool { return n.Code != Rounded }); at >= 0 {
		return &h.Notes[at]
	}
	return nil
}
