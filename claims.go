package minsum

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/minsum/minsum/internal/claims"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// The warnings about [Claims].
const (
	// UnknownKeys lists the keys that were not understood, and so not checked.
	UnknownKeys WarningCode = "unknown-keys"
	// ClaimsElsewhere says that the claims name another problem, and were not checked.
	ClaimsElsewhere WarningCode = "claims-elsewhere"
	// ClaimsRounded says that a claimed cost is right only up to rounding.
	ClaimsRounded WarningCode = "claims-rounded"
	// ClaimsUndecided says that a claim was neither proved nor disproved.
	ClaimsUndecided WarningCode = "claims-undecided"
)

// Claims are what a file of labels says beside them: a cost, a lower bound, a
// certificate's evidence, or a dual and a point of the linear program.
type Claims struct {
	name   string
	stated *claims.Stated
}

// IsReport reports whether the file is the JSON that the command prints about a
// result, which repeats a bound and leaves out its proof.
func (c *Claims) IsReport() bool { return c != nil && c.stated.Report }

// ReadAnswer is [Problem.ReadLabels], and also returns the file's other claims,
// for [CertifyOptions]. They are nil unless it is a JSON object.
func (p *Problem) ReadAnswer(ctx context.Context, answer Source) ([]int, *Claims, error) {
	content, err := readSource(ctx, answer, func(r io.Reader, name string) (string, error) {
		raw, err := text.Load(r, text.MaxBytes)
		return string(raw), table.InFile(name, err)
	})
	if err != nil {
		return nil, nil, err
	}
	labels, err := p.ReadLabels(ctx, Stream(answer.name, strings.NewReader(content)))
	if content, _ = text.Decode([]byte(content), p.data.Options.Encoding); err != nil || !strings.HasPrefix(strings.TrimSpace(content), "{") {
		return labels, nil, err
	}
	c := &Claims{name: answer.name}
	object, err := claims.ReadObject([]byte(content))
	if err == nil {
		c.stated, err = claims.Read(object)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", c.name, err)
	}
	return labels, c, nil
}

func unknownKeys(name string, stated *claims.Stated) []Warning {
	if len(stated.Unknown) == 0 {
		return []Warning{}
	}
	return []Warning{{UnknownKeys, name + ": " + claims.NotUnderstood(stated.Unknown...)}}
}

// heldClaims are claims whose evidence has passed, and whose bounds wait for
// the search.
type heldClaims struct {
	problem  *Problem
	name     string
	made     bool
	warnings []Warning
	bound    claims.Bound
	// proved is the bound that the claims' own evidence establishes.
	proved int64
	// reached, if set, is a cost that some clustering is said not to exceed.
	reached   *int64
	reachedBy string // the key that says so
	// exact says that the claims allow for no rounding of the file's numbers.
	exact bool
}

// hold checks all that needs no search.
func (c *Claims) hold(ctx context.Context, p *Problem, in *spec.Instance, labels []int, cost int64) (*heldClaims, error) {
	if c == nil {
		return &heldClaims{exact: true}, nil
	}
	s := c.stated
	h := &heldClaims{problem: p, name: c.name, warnings: unknownKeys(c.name, s), exact: p.data.Exact() || s.Hash != "" || s.Report}
	if err := s.Mismatch(in); err != nil {
		h.warn(ClaimsElsewhere, "only the labels are used, since the other claims are about another problem: %v", err)
		return h, nil
	}
	evidence, err := s.Certificate(in, labels, cost)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.name, err)
	}
	h.bound = s.Bound(in, cost)
	for _, claim := range []struct {
		key  string
		cost *claims.Number
	}{{"optimum", s.Optimum}, {"better_cost", s.Better}} {
		if claim.cost != nil && (h.reached == nil || claim.cost.Floor(in.Precision()) < *h.reached) {
			h.reached, h.reachedBy = new(claim.cost.Floor(in.Precision())), claim.key
		}
	}
	hasEvidence := evidence.Proof != nil || evidence.Dual != nil || evidence.PrimalDual || evidence.Relaxation != nil || evidence.Star != nil
	h.made = s.Cost != nil || h.bound.Units > 0 || h.reached != nil || hasEvidence || s.HasLP()
	if s.Cost != nil {
		err = h.checkCost(*s.Cost, labels, cost)
	}
	ctx, cancel := withTimeToCheck(ctx)
	defer cancel()
	if err == nil && hasEvidence {
		err = h.checkEvidence(ctx, in, evidence)
	}
	if err == nil && s.HasLP() {
		err = h.checkLP(ctx, in, s)
	}
	if err != nil && errors.Is(err, ctx.Err()) {
		h.warn(ClaimsUndecided, "its evidence was not checked to the end, as the time ran out or an interrupt came")
		err = nil
	}
	if err == nil {
		err = h.refuteBound(labels, cost)
	}
	return h, err
}

// withTimeToCheck gives evidence a second at least, so that a limit which is meant
// to skip the search leaves no small proof unread.
func withTimeToCheck(ctx context.Context) (context.Context, context.CancelFunc) {
	if deadline, limited := ctx.Deadline(); !limited || time.Until(deadline) > time.Second || errors.Is(ctx.Err(), context.Canceled) {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(context.WithoutCancel(ctx), time.Second)
}

func (h *heldClaims) warn(code WarningCode, format string, args ...any) {
	h.warnings = append(h.warnings, Warning{code, h.name + ": " + fmt.Sprintf(format, args...)})
}

func (h *heldClaims) reject(rule, format string, args ...any) error {
	return &Rejection{rule, h.name + ": " + fmt.Sprintf(format, args...) + "\n`ignore_claims` would use the labels alone", h.problem}
}

// rounding returns about how far the cost of the labels may be from what
// another tool gets with the file's own numbers: a unit for each rounded term, and for
// each coordinate behind it.
func (h *heldClaims) rounding(labels []int) (units int64) {
	if h.exact {
		return 0
	}
	sizes, weights := map[int]int64{}, *h.problem.data
	weights.RoundedPenalties = false
	for _, label := range labels {
		if label == Outlier && h.problem.data.RoundedPenalties {
			units++
		} else if label != Outlier && !weights.Exact() {
			units += sizes[label] * int64(1+len(h.problem.data.Columns))
			sizes[label]++
		}
	}
	return units
}

func (h *heldClaims) checkCost(claimed claims.Number, labels []int, cost int64) error {
	precision := h.problem.data.Precision
	miss := claimed.Snapped(precision, DefaultTolerance)
	switch miss.Abs(miss.Sub(miss, big.NewRat(cost, 1))); {
	case miss.Cmp(big.NewRat(h.rounding(labels), 1)) > 0:
		return h.reject("cost", "the labels cost %s, not %v", h.problem.amount(cost), claimed)
	case miss.Sign() > 0:
		h.warn(ClaimsRounded, "the labels cost %s, not %v, which rounding to steps of %s may explain", h.problem.amount(cost), claimed, h.problem.amount(1))
	}
	return nil
}

func (h *heldClaims) checkEvidence(ctx context.Context, in *spec.Instance, c *spec.Certificate) error {
	c.Instance = in.Hash()
	err := verify.Check(ctx, in, c)
	if rejection, ok := errors.AsType[*verify.Rejection](err); ok {
		return h.reject(rejection.Rule, "%s", rejection.Detail)
	} else if err != nil {
		return err
	}
	// A dual that falls short of the bound leaves it to the search.
	if h.proved = c.LowerBound; c.Proof == nil && c.Dual != nil {
		if c.LowerBound = h.bound.Units; verify.Check(ctx, in, c) == nil {
			h.proved = c.LowerBound
		}
	}
	return nil
}

func (h *heldClaims) checkLP(ctx context.Context, in *spec.Instance, s *claims.Stated) error {
	if err := h.problem.checkNumbering(s, h.name); err != nil {
		return err
	}
	values, _ := s.LP(ctx, in, DefaultTolerance)
	report, err := checkLP(ctx, in, values, h.name)
	if err != nil {
		return err
	}
	if property, reason := report.Broken(nil); reason != nil {
		return h.reject(string(property), "%v", reason)
	}
	if report.DualValue != nil {
		h.proved = max(h.proved, claims.Ceiling(report.DualValue))
	}
	return nil
}

func (h *heldClaims) refuteBound(labels []int, cost int64) error {
	if h.bound.Units > cost+h.rounding(labels) {
		return h.reject("bound", "%s is false, as a clustering costs %s", h.bound.Source, h.problem.amount(cost))
	}
	return nil
}

// thresholds lists the costs on whose sides the search should place the optimum.
func (h *heldClaims) thresholds() (costs []int64) {
	if h.bound.Units > h.proved {
		costs = append(costs, h.bound.Units)
	}
	if h.reached != nil {
		costs = append(costs, *h.reached+1)
	}
	return costs
}

// judgeClaims holds the bounds to all that is known of the optimum.
func (r *Result) judgeClaims() error {
	h, best := r.claims, r.best.Certificate()
	if err := h.refuteBound(best.Labels, best.Cost); err != nil {
		return err
	}
	proved := max(h.proved, r.bound)
	switch {
	case h.reached != nil && *h.reached+h.rounding(best.Labels) < proved:
		return h.reject("bound", "%q is false, as no clustering costs less than %s", h.reachedBy, r.problem.amount(proved))
	case h.bound.Units > proved:
		h.warn(ClaimsUndecided, "%s is undecided: the optimum is from %s to %s", h.bound.Source, r.problem.amount(proved), r.problem.amount(best.Cost))
	case h.reached != nil && *h.reached < best.Cost:
		h.warn(ClaimsUndecided, "%q is undecided: the cheapest clustering found costs %s", h.reachedBy, r.problem.amount(best.Cost))
	}
	return nil
}

// ClaimsVerdict is about [CertifyOptions.Claims], and is empty if none was
// checked. It is never [Disproved], since a false claim gives a [*Rejection].
func (r *Result) ClaimsVerdict() Verdict {
	switch {
	case r.claims == nil || !r.claims.made:
		return ""
	case slices.ContainsFunc(r.claims.warnings, func(w Warning) bool { return w.Code == ClaimsUndecided }):
		return Undecided
	}
	return Proved
}

func (r *Result) claimsWarnings() []Warning {
	if r.claims == nil {
		return nil
	}
	return r.claims.warnings
}

func (r *Result) givenClaimsFacts() []Fact {
	if verdict := r.ClaimsVerdict(); verdict != "" {
		if verdict == Proved && slices.ContainsFunc(r.claims.warnings, func(w Warning) bool { return w.Code == ClaimsRounded }) {
			verdict += " only up to rounding"
		}
		return []Fact{fact("Claims", "%s (those that %s makes beside its labels)", verdict, r.claims.name)}
	}
	return nil
}
