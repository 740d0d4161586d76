package smt

import (
	"fmt"
	"math/bits"
	"strings"

	"github.com/minsum/minsum/verify/smt/internal/maxsat"
)

// pbleLimit is where Z3's pseudo-Boolean solver starts to answer wrongly. The
// bound and the sum of the coefficients of each constraint stay below it.
const pbleLimit = 1 << 31

// term is a weight that is paid when a Boolean expression is true.
type term struct {
	weight    int64
	condition string
}

func total(terms []term) (sum int64) {
	for _, t := range terms {
		sum += t.weight
	}
	return sum
}

// beginQuery writes the clauses and returns the terms of the cost. A term that
// alone would pass the budget is forbidden instead, to keep the numbers small.
func beginQuery(script *strings.Builder, logic string, formula *maxsat.Formula, budget int64) (terms []term) {
	fmt.Fprintf(script, "(set-logic %s)\n%s", logic, formula.Assertions())
	if budget < 0 {
		script.WriteString("(assert false)\n")
	}
	for _, charge := range formula.Charges {
		if charge.Weight > budget {
			fmt.Fprintf(script, "(assert %s)\n", formula.Term(-charge.When))
		} else {
			terms = append(terms, term{charge.Weight, formula.Term(charge.When)})
		}
	}
	return terms
}

// pseudoBooleanQuery asks Z3 for a clustering whose charges fit the budget.
func pseudoBooleanQuery(formula *maxsat.Formula, budget int64) string {
	var script strings.Builder
	writeAtMost(&script, beginQuery(&script, "QF_FD", formula, budget), max(budget, 0), pbleLimit)
	return script.String()
}

// writeAtMost asserts that the terms sum to at most budget ≥ 0, by pble
// constraints whose numbers stay below limit. Larger sums are split as in long
// addition: with weights and budget written as high·base + low, the sum fits
// exactly when some carry ≥ 0 has
//
//	Σ low ≤ budget's low + carry·base   and   Σ high + carry ≤ budget's high.
func writeAtMost(script *strings.Builder, terms []term, budget, limit int64) {
	for column := 0; total(terms) > budget; column++ {
		if total(terms) < limit {
			writePble(script, terms, budget)
			return
		}
		// The carry need never exceed the number of terms. The base is the
		// least that fits what remains, as Z3 prunes by the last constraint.
		carryBits := bits.Len(uint(len(terms)))
		base := min(total(terms)/(limit/2)+1, limit>>(carryBits+1))
		var low, high []term
		for _, t := range terms {
			low = append(low, term{t.weight % base, t.condition})
			high = append(high, term{t.weight / base, t.condition})
		}
		for bit := range carryBits {
			carry := fmt.Sprintf("carry_%d_%d", column, bit)
			fmt.Fprintf(script, "(declare-const %s Bool)\n", carry)
			low = append(low, term{base << bit, "(not " + carry + ")"})
			high = append(high, term{1 << bit, carry})
		}
		writePble(script, low, budget%base+base<<carryBits-base)
		terms, budget = high, budget/base
	}
}

func writePble(script *strings.Builder, terms []term, budget int64) {
	var weights, conditions strings.Builder
	for _, t := range terms {
		if t.weight > 0 {
			fmt.Fprintf(&weights, " %d", t.weight)
			conditions.WriteString(" " + t.condition)
		}
	}
	fmt.Fprintf(script, "(assert ((_ pble %d%s)%s))\n", budget, &weights, &conditions)
}

// integerQuery asks the same in standard SMT-LIB, for other solvers.
func integerQuery(formula *maxsat.Formula, budget int64) string {
	var script strings.Builder
	if terms := beginQuery(&script, "QF_LIA", formula, budget); len(terms) > 0 {
		script.WriteString("(assert (<= (+ 0")
		for _, t := range terms {
			fmt.Fprintf(&script, "\n (ite %s %d 0)", t.condition, t.weight)
		}
		fmt.Fprintf(&script, ") %d))\n", budget)
	}
	return script.String()
}
