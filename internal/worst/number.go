package worst

import (
	"errors"
	"slices"

	"github.com/minsum/minsum/internal/worst/cone"
)

// Number is a linear form in an instance's unknown weights and penalties, or an
// infinity. Its zero value is 0. It belongs to one run of an algorithm, on one goroutine.
type Number struct {
	run      *Run
	form     []int64
	divisor  int64 // of the form; 0 stands for 1
	infinite int   // the sign of an infinity
}

// Run is one run of an algorithm. Its comparisons are answered from one instance, and recorded.
type Run struct {
	// Point has the values of the unknowns.
	Point []int64
	// Trace has an inequality for each answer, which the point meets.
	Trace []cone.Inequality

	cone.Arithmetic
}

// misuse is what a Number panics with. The search returns it as an error.
type misuse struct{ cause error }

// maxComparisons ends an algorithm that would loop for ever.
const maxComparisons = 1 << 20

// Infinity returns a number above all finite ones.
func Infinity() Number { return Number{infinite: 1} }

// Add returns a + b.
func (a Number) Add(b Number) Number {
	switch {
	case a.infinite*b.infinite < 0:
		panic(misuse{errors.New("infinity minus infinity has no value")})
	case a.infinite != 0 || b.infinite == 0 && b.run == nil:
		return a
	case b.infinite != 0 || a.run == nil:
		return b
	case a.run != b.run:
		panic(misuse{errors.New("a number was kept from an earlier run")})
	case a.divisor == b.divisor:
		return Number{run: a.run, form: a.run.Combine(1, a.form, 1, b.form), divisor: a.divisor}
	}
	x, y := max(1, a.divisor), max(1, b.divisor)
	return a.run.fraction(a.run.Combine(y, a.form, x, b.form), a.run.Mul(x, y))
}

func (r *Run) fraction(form []int64, divisor int64) Number {
	reduced := cone.Reduce(append(form, divisor))
	return Number{run: r, form: reduced[:len(form):len(form)], divisor: reduced[len(form)]}
}

// Sub returns a − b.
func (a Number) Sub(b Number) Number { return a.Add(b.Scale(-1, 1)) }

// Scale returns a × numerator / denominator. The denominator must be positive.
func (a Number) Scale(numerator, denominator int64) Number {
	switch {
	case denominator <= 0:
		panic(misuse{errors.New("the denominator of a scale must be positive")})
	case a.infinite != 0 && numerator == 0:
		panic(misuse{errors.New("infinity times 0 has no value")})
	case a.run == nil:
		return Number{infinite: a.infinite * int(max(-1, min(numerator, 1)))}
	case denominator == 1:
		return Number{run: a.run, form: a.run.Combine(numerator, a.form, 0, nil), divisor: a.divisor}
	}
	return a.run.fraction(a.run.Combine(numerator, a.form, 0, nil), a.run.Mul(max(1, a.divisor), denominator))
}

// Less reports whether a < b. The search follows each answer that is possible.
func (a Number) Less(b Number) bool {
	if a.infinite != 0 || b.infinite != 0 {
		return a.infinite < b.infinite
	}
	room := b.Sub(a)
	if !slices.ContainsFunc(room.form, func(coefficient int64) bool { return coefficient != 0 }) {
		return false
	}
	if len(room.run.Trace) >= maxComparisons {
		panic(misuse{errors.New("one run made over a million comparisons")})
	}
	answer := cone.Inequality{Form: room.form, Strict: true}
	less := room.run.Dot(room.form, room.run.Point) > 0
	if !less {
		answer = answer.Not()
	}
	room.run.Trace = append(room.run.Trace, answer)
	return less
}

// Compare returns −1, 0 or 1, as [cmp.Compare] does.
func (a Number) Compare(b Number) int {
	switch {
	case a.Less(b):
		return -1
	case b.Less(a):
		return 1
	}
	return 0
}

// Min returns the lesser of a and b.
func (a Number) Min(b Number) Number {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the greater of a and b.
func (a Number) Max(b Number) Number {
	if a.Less(b) {
		return b
	}
	return a
}
