// Package cone decides, in exact arithmetic, whether homogeneous linear
// inequalities have a solution x ≥ 0. It calls a cone empty only once a Farkas
// certificate has been checked, by code that shares nothing with the search.
package cone

import (
	"errors"
	"slices"
)

// ErrOverflow marks a calculation that outgrew 64 bits, and so decided nothing.
var ErrOverflow = errors.New("the numbers of a linear program outgrew 64 bits")

// Inequality says that the sum of Form[i]·x[i] is at least 0, or with Strict above 0.
type Inequality struct {
	Form   []int64
	Strict bool
}

// Not returns the inequality that holds exactly where this one fails.
func (q Inequality) Not() Inequality {
	negated := make([]int64, len(q.Form))
	for i, coefficient := range q.Form {
		negated[i] = -coefficient
	}
	return Inequality{negated, !q.Strict}
}

// Cone is a set of solutions that is not empty. It is immutable.
type Cone struct {
	// A solution can be scaled until each strict inequality has a slack of 1.
	rows []Inequality
	at   vertex
}

// Orthant returns the cone of all x ≥ 0.
func Orthant(unknowns int) *Cone {
	c := &Cone{at: origin(slices.Repeat([]int64{1}, unknowns))}
	for i := range unknowns {
		c.rows = append(c.rows, Inequality{Form: make([]int64, unknowns)})
		c.rows[i].Form[i] = 1
	}
	return c
}

// With returns the part of the cone that meets more inequalities, or nil if there is none.
func (c *Cone) With(more ...Inequality) (*Cone, error) {
	next := &Cone{rows: append(slices.Clip(c.rows), more...), at: c.at}
	if found, err := next.solve(len(c.rows)); !found {
		return nil, err
	}
	return next, nil
}

// Point returns a solution in small whole numbers.
func (c *Cone) Point() []int64 { return slices.Clone(c.at.point[:len(c.at.rays)]) }

// Least returns a point of the cone's closure at which the objective, divided by
// the least of the forms, is least. It is nil if a form is 0 throughout. The
// objective has no negative coefficient. Nothing checks that the point is the
// best: to confirm that, ask [Cone.With] for a better one.
func (c *Cone) Least(objective []int64, forms [][]int64) ([]int64, error) {
	closure := &Cone{at: origin(objective)}
	for _, row := range c.rows {
		closure.rows = append(closure.rows, Inequality{Form: row.Form})
	}
	for _, form := range forms {
		closure.rows = append(closure.rows, Inequality{form, true})
	}
	if found, err := closure.solve(0); !found {
		return nil, err
	}
	return closure.Point(), nil
}
