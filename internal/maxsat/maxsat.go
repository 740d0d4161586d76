// Package maxsat states an instance as clauses and weighted literals, for the
// SMT oracle and the exported models.
package maxsat

import (
	"fmt"
	"strings"

	"github.com/minsum/minsum/spec"
)

// MaxSize limits the number of pairs times the number of usable clusters.
const MaxSize = 2_000_000

// Literal is a variable, counted from 1, or minus that for its negation.
type Literal int

// Charge is a positive weight that is paid when a literal is true.
type Charge struct {
	When   Literal
	Weight int64
}

// Formula has one solution for each clustering whose clusters are numbered in
// order of first appearance, and its charges sum to that clustering's cost.
type Formula struct {
	// Names names variable v at index v−1.
	Names []string
	// Choices counts the first variables, which place objects in clusters.
	Choices int
	Clauses [][]Literal
	Charges []Charge

	member [][]Literal // by object and cluster
}

// Fits refuses an instance that is past [MaxSize].
func Fits(in *spec.Instance) error {
	n := int64(in.N())
	if size := n * (n - 1) / 2 * min(int64(in.K()), n); size > MaxSize {
		return fmt.Errorf("%d objects at k=%d are too many to encode: pairs × clusters is %d, past the limit of %d", n, in.K(), size, MaxSize)
	}
	return nil
}

// Encode builds the formula of an instance that [Fits].
func Encode(in *spec.Instance) (*Formula, error) {
	if err := Fits(in); err != nil {
		return nil, err
	}
	f := &Formula{member: make([][]Literal, in.N())}
	for i := range f.member {
		for c := range min(in.K(), i+1) {
			f.member[i] = append(f.member[i], f.variable("x_%d_%d", i, c))
		}
	}
	f.Choices = len(f.Names)
	for i := range f.member {
		f.place(i, in.Penalty(i))
		f.orderClusters(i)
		for j := range i {
			f.pair(j, i, in.Weight(j, i))
		}
	}
	return f, nil
}

func (f *Formula) variable(pattern string, a, b int) Literal {
	f.Names = append(f.Names, fmt.Sprintf(pattern, a, b))
	return Literal(len(f.Names))
}

func (f *Formula) require(clause ...Literal) { f.Clauses = append(f.Clauses, clause) }

// place puts i in at most one cluster, and charges it for being in none.
func (f *Formula) place(i int, penalty int64) {
	choices := f.member[i]
	out := -choices[0]
	if len(choices) > 1 {
		f.Names = append(f.Names, fmt.Sprintf("out_%d", i))
		out = Literal(len(f.Names))
		f.require(append([]Literal{out}, choices...)...)
		for c, choice := range choices {
			f.require(-choice, -out)
			for _, other := range choices[:c] {
				f.require(-choice, -other)
			}
		}
	}
	if penalty > 0 {
		f.Charges = append(f.Charges, Charge{out, penalty})
	}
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

// pair charges i < j for sharing a cluster.
func (f *Formula) pair(i, j int, weight int64) {
	if weight == 0 {
		return
	}
	together := f.variable("y_%d_%d", i, j)
	for c, first := range f.member[i] {
		f.require(-first, -f.member[j][c], together)
	}
	f.Charges = append(f.Charges, Charge{together, weight})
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
