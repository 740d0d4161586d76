package cli

import (
	"errors"
	"math/big"

	"github.com/minsum/minsum/internal/report"
)

// The verdicts on a claim that cost ≤ R × optimum.
const (
	ratioProved    = "proved"
	ratioDisproved = "disproved"
	ratioUndecided = "undecided"
)

// ratioClaim is the flag --ratio R, held exactly.
type ratioClaim struct {
	text  string
	value *big.Rat // nil if no claim is made
}

func (c *ratioClaim) Type() string { return "R" }

func (c *ratioClaim) String() string { return c.text }

func (c *ratioClaim) Set(text string) error {
	if value, ok := exactNumber(text); ok && value.Cmp(big.NewRat(1, 1)) >= 0 {
		c.text, c.value = text, value
		return nil
	}
	return errors.New("give a number of at least 1, such as 2, 1.05 or 4/3")
}

// threshold returns the least optimum for which the claim holds: ⌈cost / R⌉.
func (c *ratioClaim) threshold(cost int64) int64 {
	scaled := new(big.Int).Mul(big.NewInt(cost), c.value.Denom())
	quotient, remainder := scaled.QuoRem(scaled, c.value.Num(), new(big.Int))
	return quotient.Int64() + int64(remainder.Sign())
}

// verdict is empty if no claim is made.
func (c *ratioClaim) verdict(a *assessment) string {
	switch {
	case c.value == nil:
		return ""
	case a.bestCost < c.threshold(a.Cost):
		return ratioDisproved
	case a.Bound >= c.threshold(a.Cost):
		return ratioProved
	}
	return ratioUndecided
}

func (c *ratioClaim) facts(a *assessment) []report.Fact {
	var reason string
	switch c.verdict(a) {
	case ratioDisproved:
		reason = "by a clustering that costs " + a.Decimal(a.bestCost)
	case ratioProved:
		reason = "by the checked bound"
		if a.CheckedBound < c.threshold(a.Cost) {
			reason = "trusting " + a.Oracle
		}
	case ratioUndecided:
		reason = "as it needs a bound of " + a.Decimal(c.threshold(a.Cost)) + "; try a longer --time-limit"
	default:
		return nil
	}
	return []report.Fact{fact("Claim", "cost ≤ %s × optimum: %s, %s", c.text, c.verdict(a), reason)}
}

// exit is how certify ends. A claim's verdict comes before the oracle's.
func (c *ratioClaim) exit(a *assessment) error {
	switch c.verdict(a) {
	case ratioProved:
		return nil
	case ratioDisproved:
		return rejected(nil)
	case ratioUndecided:
		return undecided(nil)
	}
	return a.oracleExit()
}
