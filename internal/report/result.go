// Package report explains and presents checked results: as facts for a summary,
// tables, and a self-contained HTML page. It checks nothing itself, so callers pass it only what
// package verify has accepted.
package report

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/minsum/minsum/spec"
)

// Result is a checked clustering and its lower bound.
type Result struct {
	Instance *spec.Instance
	// Stated, if set, is the instance without its rules.
	Stated *spec.Instance
	// Names has one name per object.
	Names  []string
	Labels []int
	Cost   int64
	// Bound is the best lower bound known, and CheckedBound the part of it that
	// the checker confirmed. Any difference rests on trusting Oracle.
	Bound, CheckedBound int64
	Oracle              string
}

// Optimal reports whether no clustering costs less.
func (r Result) Optimal() bool { return r.Cost == r.Bound }

// TrustsOracle reports whether the bound goes past what the checker confirmed.
func (r Result) TrustsOracle() bool { return r.Bound > r.CheckedBound }

// Decimal writes an amount exactly, in the user's units.
func (r Result) Decimal(units int64) string { return spec.Decimal(units, r.Instance.Precision()) }

// Padded is Decimal with trailing zeros, so that a column of amounts lines up.
func (r Result) Padded(units int64) string {
	whole, fraction, _ := strings.Cut(r.Decimal(units), ".")
	if places := r.Instance.Precision(); places > 0 {
		return whole + "." + fraction + strings.Repeat("0", places-len(fraction))
	}
	return whole
}

// Gap writes the gap as a percentage of three digits, rounded up so that it
// never claims more than was proved.
func (r Result) Gap() string {
	if r.Optimal() {
		return "0%"
	}
	gap := big.NewRat(r.Cost-r.Bound, r.Cost-r.Instance.Floor())
	return RoundUp(gap.Mul(gap, big.NewRat(100, 1)), 3) + "%"
}

// Members returns the objects of each cluster in use, by label, and the outliers.
func (r Result) Members() (clusters map[int][]int, outliers []int) {
	clusters = map[int][]int{}
	for i, label := range r.Labels {
		if label == spec.Outlier {
			outliers = append(outliers, i)
		} else {
			clusters[label] = append(clusters[label], i)
		}
	}
	return clusters, outliers
}

func labelName(label int) string {
	if label == spec.Outlier {
		return "outlier"
	}
	return fmt.Sprint("cluster ", label)
}

// TraitTexts writes each trait for people.
func TraitTexts(traits []Trait) (texts []string) {
	for _, trait := range traits {
		trait.Column = Shorten(trait.Column, 40)
		texts = append(texts, trait.String())
	}
	return texts
}

// RoundUp writes a positive number with at least the given significant digits.
func RoundUp(number *big.Rat, digits int) string {
	ten := big.NewInt(10)
	least := new(big.Int).Exp(ten, big.NewInt(int64(digits-1)), nil)
	least.Mul(least, number.Denom())
	scaled, places := new(big.Int).Set(number.Num()), 0
	for ; scaled.Cmp(least) < 0; places++ {
		scaled.Mul(scaled, ten)
	}
	quotient, remainder := scaled.QuoRem(scaled, number.Denom(), new(big.Int))
	if remainder.Sign() != 0 {
		quotient.Add(quotient, big.NewInt(1))
	}
	if places == 0 {
		return quotient.String()
	}
	return spec.Decimal(quotient.Int64(), places)
}

// Count writes "1 cluster" or "3 clusters".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Shorten cuts text that is longer than the limit, counted in characters.
func Shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return strings.TrimSpace(string(runes[:limit-1])) + "…"
	}
	return text
}
