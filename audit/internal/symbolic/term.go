// Package symbolic states theorems over the reals. A theorem can be written as
// SMT-LIB, and evaluated exactly, so that a solver's counterexample need not be
// trusted.
package symbolic

import (
	"strconv"

	"github.com/minsum/minsum/audit/internal/exact"
)

// Term is a real or Boolean expression.
type Term struct {
	kind     kind
	text     string // the name of a variable or a definition, or the operator
	operands []*Term
	value    exact.Number
}

type kind int

const (
	constant kind = iota
	realVariable
	boolVariable
	definition
	operation
)

func indexed(name string, indices []int) string {
	for _, index := range indices {
		name += "_" + strconv.Itoa(index)
	}
	return name
}

// Real returns the real variable of that name and indices, such as w_0_1.
func Real(name string, indices ...int) *Term {
	return &Term{kind: realVariable, text: indexed(name, indices)}
}

// Bool returns the Boolean variable of that name and indices.
func Bool(name string, indices ...int) *Term {
	return &Term{kind: boolVariable, text: indexed(name, indices)}
}

// Const returns a constant.
func Const(value exact.Number) *Term { return &Term{value: value} }

// Int returns an integer constant.
func Int[T int | int64](n T) *Term { return Const(exact.Int(n)) }

// Frac returns the constant above/below.
func Frac(above, below int) *Term { return Const(exact.Frac(above, below)) }

// Named lets a script write a real term once. The name must be its own.
func (t *Term) Named(name string, indices ...int) *Term {
	return &Term{kind: definition, text: indexed(name, indices), operands: []*Term{t}}
}

func apply(operator string, operands ...*Term) *Term {
	return &Term{kind: operation, text: operator, operands: operands}
}

func fold(operator string, empty *Term, operands []*Term) *Term {
	switch len(operands) {
	case 0:
		return empty
	case 1:
		return operands[0]
	}
	return apply(operator, operands...)
}

// Sum adds any number of terms.
func Sum(terms ...*Term) *Term { return fold("+", Int(0), terms) }

// All is the conjunction of any number of terms.
func All(terms ...*Term) *Term { return fold("and", apply("true"), terms) }

// Any is the disjunction of any number of terms.
func Any(terms ...*Term) *Term { return fold("or", apply("false"), terms) }

// If chooses between two real terms.
func If(condition, then, otherwise *Term) *Term { return apply("ite", condition, then, otherwise) }

// Min is the lesser of two terms.
func Min(a, b *Term) *Term { return apply("lesser", a, b) }

// Abs is |t|.
func (t *Term) Abs() *Term { return Int(0).Minus(Min(t, Int(0).Minus(t))) }

// Plus is t + u.
func (t *Term) Plus(u *Term) *Term { return apply("+", t, u) }

// Minus is t − u.
func (t *Term) Minus(u *Term) *Term { return apply("-", t, u) }

// Times is t·u.
func (t *Term) Times(u *Term) *Term { return apply("*", t, u) }

// AtMost is t ≤ u.
func (t *Term) AtMost(u *Term) *Term { return apply("<=", t, u) }

// Below is t < u.
func (t *Term) Below(u *Term) *Term { return apply("<", t, u) }

// Equals is t = u.
func (t *Term) Equals(u *Term) *Term { return apply("=", t, u) }

// NonNegative is 0 ≤ t.
func (t *Term) NonNegative() *Term { return Int(0).AtMost(t) }

// Positive is 0 < t.
func (t *Term) Positive() *Term { return Int(0).Below(t) }

// Not negates t.
func (t *Term) Not() *Term { return apply("not", t) }

// Implies is t ⇒ u.
func (t *Term) Implies(u *Term) *Term { return Any(t.Not(), u) }

// Values gives each variable a value. False is 0 and true is 1.
type Values map[string]exact.Number

// Set gives a variable its value.
func (v Values) Set(variable *Term, value exact.Number) { v[variable.text] = value }

// Evaluate returns the value of t. A variable with no value is 0.
func (t *Term) Evaluate(values Values) exact.Number {
	switch t.kind {
	case constant:
		return t.value
	case realVariable, boolVariable:
		return values[t.text]
	case definition:
		return t.operands[0].Evaluate(values)
	}
	operands := make([]exact.Number, len(t.operands))
	for i, operand := range t.operands {
		operands[i] = operand.Evaluate(values)
	}
	return operate(t.text, operands)
}

func operate(operator string, x []exact.Number) exact.Number {
	var sum exact.Number
	for _, operand := range x {
		sum = sum.Plus(operand)
	}
	switch operator {
	case "+":
		return sum
	case "-":
		return x[0].Minus(x[1])
	case "*":
		return x[0].Times(x[1])
	case "ite":
		return choose(x[0].Sign() != 0, x[1], x[2])
	case "lesser":
		return choose(x[0].Cmp(x[1]) <= 0, x[0], x[1])
	case "<=":
		return truth(x[0].Cmp(x[1]) <= 0)
	case "<":
		return truth(x[0].Cmp(x[1]) < 0)
	case "=":
		return truth(x[0].Cmp(x[1]) == 0)
	case "not":
		return truth(sum.Sign() == 0)
	case "and", "true":
		return truth(sum.Cmp(exact.Int(len(x))) == 0)
	case "or", "false":
		return truth(sum.Sign() != 0)
	}
	panic("symbolic: unknown operator " + operator)
}

func choose(condition bool, then, otherwise exact.Number) exact.Number {
	if condition {
		return then
	}
	return otherwise
}

func truth(holds bool) exact.Number { return choose(holds, exact.Int(1), exact.Number{}) }
