package symbolic

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"github.com/minsum/minsum/audit/internal/exact"
	"github.com/minsum/minsum/verify/smt"
)

var errFalseCounterexample = fmt.Errorf("%w: the solver's counterexample is not one", smt.ErrUndecided)

// Theorem says that Goal holds for all values of its variables that meet Given.
type Theorem struct{ Given, Goal *Term }

// Script returns SMT-LIB that is unsatisfiable exactly when the theorem holds,
// and the variables that it declares.
func (th Theorem) Script() (script string, variables []string) {
	w := &writer{declared: map[string]bool{}}
	w.preamble.WriteString("(set-logic ALL)\n(define-fun lesser ((a Real) (b Real)) Real (ite (<= a b) a b))\n")
	given, goal := w.text(th.Given), w.text(th.Goal)
	return fmt.Sprintf("%s(assert %s)\n(assert (not %s))\n(check-sat)\n", &w.preamble, given, goal), w.variables
}

// Refute returns nil if the solver proves the theorem. Otherwise it returns the
// solver's counterexample, once exact evaluation has confirmed it.
func (th Theorem) Refute(ctx context.Context, solver smt.Solver) (Values, error) {
	script, variables := th.Script()
	answer, err := solver.Run(ctx, script, variables...)
	if err != nil || !answer.Sat {
		return nil, err
	}
	values := Values{}
	for name, value := range answer.Values {
		values[name] = exact.FromRat(value)
	}
	if th.Given.Implies(th.Goal).Evaluate(values).Sign() != 0 {
		return nil, errFalseCounterexample
	}
	return values, nil
}

type writer struct {
	preamble  strings.Builder
	declared  map[string]bool
	variables []string
}

func (w *writer) text(t *Term) string {
	switch {
	case t.kind == constant:
		return numeral(t.value.Rat())
	case t.kind != operation:
		w.declare(t)
		return t.text
	case len(t.operands) == 0:
		return t.text
	}
	words := []string{t.text}
	for _, operand := range t.operands {
		words = append(words, w.text(operand))
	}
	return "(" + strings.Join(words, " ") + ")"
}

func (w *writer) declare(t *Term) {
	if w.declared[t.text] {
		return
	}
	w.declared[t.text] = true
	if t.kind == definition {
		body := w.text(t.operands[0])
		fmt.Fprintf(&w.preamble, "(define-fun %s () Real %s)\n", t.text, body)
		return
	}
	sort := "Real"
	if t.kind == boolVariable {
		sort = "Bool"
	}
	fmt.Fprintf(&w.preamble, "(declare-const %s %s)\n", t.text, sort)
	w.variables = append(w.variables, t.text)
}

func numeral(r *big.Rat) string {
	switch {
	case r.Sign() < 0:
		return "(- " + numeral(new(big.Rat).Neg(r)) + ")"
	case r.IsInt():
		return r.Num().String() + ".0"
	}
	return fmt.Sprintf("(/ %v.0 %v.0)", r.Num(), r.Denom())
}
