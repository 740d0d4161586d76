// Package maxsat states an instance as clauses and weighted literals, for the
// SMT oracle and the exported models.
package maxsat

import (
	"fmt"
	"strings"

	"github.com/minsum/minsum/spec"
)

// Literal is a variable, counted from 1, or minus that for its negation.
type Literal int

// Charge is a positive weight that is paid when a literal is true.
type Charge struct {
	When   Literal
	Weight int64
}

// Formula has one solution for each clustering that obeys the rules, with its
// clusters numbered in order of first appearance. Base plus the charges paid is that clustering's
// cost, and Base plus all charges is at most twice [spec.MaxTotal].
type Formula struct {
	// Names names variable v at index v−1.
	Names []string
	// Choices counts the first variables, which place objects in clusters.
	Choices int
	Clauses [][]Literal
	Charges []Charge
	// Base is always paid. It is negative only for a signed instance.
	Base int64

	member [][]Literal // by object and cluster
	out    []Literal
	always Literal
}

// Fits refuses an instance whose pairs times usable clusters pass the limit.
func Fits(in *spec.Instance, limit int64) error {
	n := int64(in.N())
	if size := n * (n - 1) / 2 * min(int64(in.K()), n); size > limit {
		return fmt.Errorf("%d objects at k=%d are too many to encode: pairs × clusters is %d, past the limit of %d", n, in.K(), size, limit)
	}
	return nil
}

// Encode builds the formula of an instance. Check its size with [Fits] first.
func Encode(in *spec.Instance) *Formula {
	f := &Formula{member: make([][]Literal, in.N())}
	for i := range f.member {
		for c := range min(in.K(), i+1) {
			f.member[i] = append(f.member[i], f.variable(fmt.Sprintf("x_%d_%d", i, c)))
		}
	}
	f.Choices = len(f.Names)
	for i := range f.member {
		f.out = append(f.out, f.place(i))
		f.orderClusters(i)
	}
	f.obey(in)
	if in.K() > 1 || in.Signed() || !f.chargeComplement(in) {
		f.chargeDirectly(in)
	}
	return f
}

// Budget returns the most that the charges may sum to, for a cost below than.
func (f *Formula) Budget(than int64) int64 {
	return min(max(than, -spec.MaxTotal), spec.MaxTotal+1) - 1 - f.Base
}

// Always returns a literal that must be true, as many solvers refuse an empty clause.
func (f *Formula) Always() Literal {
	if f.always == 0 {
		f.always = f.variable("base")
		f.require(f.always)
	}
	return f.always
}

func (f *Formula) variable(name string) Literal {
	f.Names = append(f.Names, name)
	return Literal(len(f.Names))
}

func (f *Formula) require(clause ...Literal) { f.Clauses = append(f.Clauses, clause) }

// place puts i in at most one cluster, and returns the literal for "in none".
func (f *Formula) place(i int) Literal {
	choices := f.member[i]
	if len(choices) == 1 {
		return -choices[0]
	}
	out := f.variable(fmt.Sprintf("out_%d", i))
	f.require(append([]Literal{out}, choices...)...)
	for c, choice := range choices {
		f.require(-choice, -out)
		for _, other := range choices[:c] {
			f.require(-choice, -other)
		}
	}
	return out
}

// orderClusters lets i join cluster c only if an earlier object is in c−1.
func (f *Formula) orderClusters(i int) {
	for c := 1; c < len(f.member[i]); c++ {
		clause := []Literal{-f.member[i][c]}
		for _, earlier := range f.member[c-1 : i] {
			clause = append(clause, earlier[c-1])
		}
		f.require(clause...)
	}
}

// Labels reads a clustering from the values of the first Choices variables.
func (f *Formula) Labels(isTrue func(name string) bool) []int {
	labels := make([]int, len(f.member))
	for i, choices := range f.member {
		labels[i] = spec.Outlier
		for c, choice := range choices {
			if isTrue(f.Names[choice-1]) {
				labels[i] = c
			}
		}
	}
	return labels
}

// Term writes a literal in SMT-LIB.
func (f *Formula) Term(l Literal) string {
	if l < 0 {
		return "(not " + f.Names[-l-1] + ")"
	}
	return f.Names[l-1]
}

// Assertions writes the variables and clauses in SMT-LIB.
func (f *Formula) Assertions() string {
	var script strings.Builder
	for _, name := range f.Names {
		script.WriteString("(declare-const " + name + " Bool)\n")
	}
	for _, clause := range f.Clauses {
		script.WriteString("(assert (or")
		for _, l := range clause {
			script.WriteString(" " + f.Term(l))
		}
		script.WriteString("))\n")
	}
	return script.String()
}
