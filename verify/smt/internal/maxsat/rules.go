package maxsat

import (
	"fmt"
	"math/bits"

	"github.com/minsum/minsum/spec"
)

// obey adds the rules that forbid clusterings. The others are in the weights.
func (f *Formula) obey(in *spec.Instance) {
	r := in.Rules()
	for _, link := range r.Links {
		f.link(link)
	}
	if r.MaxOutliers != nil {
		f.atMost(f.size(in, 0, func(i int) Literal { return f.out[i] }), *r.MaxOutliers)
	}
	// Cluster n is always empty, and stands for all later ones.
	for c := 0; c < min(in.K(), in.N()+1) && (r.MinSize != 0 || r.MaxSize != 0); c++ {
		size := f.size(in, c, func(i int) Literal { return f.member[i][c] })
		if f.atLeast(size, r.MinSize); r.MaxSize != 0 {
			f.atMost(size, r.MaxSize)
		}
	}
}

func (f *Formula) link(link spec.Decision) {
	first, second := min(link.I, link.J), max(link.I, link.J)
	switch link.Relation {
	case spec.In:
		f.require(-f.out[link.I])
	case spec.Out:
		f.require(f.out[link.I])
	case spec.Together:
		f.require(-f.out[first])
		for c, choice := range f.member[first] {
			f.require(-choice, f.member[second][c])
		}
	case spec.Apart:
		for c, choice := range f.member[first] {
			f.require(-choice, -f.member[second][c])
		}
	}
}

// size returns the binary digits, lowest first, of the mass of the objects from
// first on whose literal is true.
func (f *Formula) size(in *spec.Instance, first int, counted func(i int) Literal) (digits []Literal) {
	columns := map[int][]Literal{}
	for i := first; i < in.N(); i++ {
		for mass := uint64(in.Mass(i)); mass != 0; mass &= mass - 1 {
			place := bits.TrailingZeros64(mass)
			columns[place] = append(columns[place], counted(i))
		}
	}
	for place := 0; len(columns) > 0; place++ {
		column := columns[place]
		delete(columns, place)
		for len(column) > 1 {
			added := column[:min(3, len(column))]
			columns[place+1] = append(columns[place+1], f.digit(added, 1))
			column = append(column[len(added):], f.digit(added, 0))
		}
		if len(column) == 0 {
			column = append(column, -f.Always())
		}
		digits = append(digits, column[0])
	}
	return digits
}

// digit defines a binary digit of the number of true literals, by its truth table.
func (f *Formula) digit(added []Literal, place int) Literal {
	digit := f.variable(fmt.Sprintf("sum_%d", len(f.Names)+1))
	for values := range uint(1) << len(added) {
		clause := []Literal{negatedIf(bits.OnesCount(values)>>place&1 == 0, digit)}
		for at, l := range added {
			clause = append(clause, negatedIf(values>>at&1 == 1, l))
		}
		f.require(clause...)
	}
	return digit
}

func negatedIf(negate bool, l Literal) Literal {
	if negate {
		return -l
	}
	return l
}

// atMost forbids a 1 where the limit has a 0, unless a higher digit is below the limit's.
func (f *Formula) atMost(digits []Literal, limit int64) {
	if limit < 0 {
		f.require(-f.Always())
	}
	var lower []Literal
	for place := len(digits) - 1; place >= 0 && limit>>len(digits) == 0; place-- {
		if limit>>place&1 == 1 {
			lower = append(lower, -digits[place])
		} else {
			f.require(append([]Literal{-digits[place]}, lower...)...)
		}
	}
}

// atLeast limits the complement.
func (f *Formula) atLeast(digits []Literal, limit int64) {
	complement := make([]Literal, len(digits))
	for place, digit := range digits {
		complement[place] = -digit
	}
	f.atMost(complement, 1<<len(digits)-1-limit)
}
