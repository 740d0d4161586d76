package export

import (
	"fmt"
	"io"

	"github.com/minsum/minsum/spec"
)

func writeLinks(out io.Writer, in *spec.Instance) {
	for at, link := range in.Rules().Links {
		first, second := min(link.I, link.J), max(link.I, link.J)
		var each string // a row for each cluster
		switch link.Relation {
		case spec.In:
			fmt.Fprintf(out, " link_%d: out_%d = 0\n", at, link.I)
		case spec.Out:
			fmt.Fprintf(out, " link_%d: out_%d = 1\n", at, link.I)
		case spec.Together:
			fmt.Fprintf(out, " link_%d: out_%d = 0\n", at, first)
			each = " link_%d_%d: x_%d_%[2]d - x_%[4]d_%[2]d = 0\n"
		case spec.Apart:
			each = " link_%d_%d: x_%d_%[2]d + x_%[4]d_%[2]d <= 1\n"
		}
		for c := 0; each != "" && c < min(in.K(), int(first)+1); c++ {
			fmt.Fprintf(out, each, at, c, first, second)
		}
	}
}

// writeLimits writes the sizes and the cap on outliers, and returns notes for the user.
func writeLimits(out io.Writer, in *spec.Instance) (notes []string) {
	// A binary variable may be 10⁻⁶ from whole, which such a mass makes a unit.
	const heavy = 100_000
	r := in.Rules()
	row := func(name string, first int, variable, relation string, limit int64) {
		fmt.Fprintf(out, " %s:\n", name)
		for i := first; i < in.N(); i++ {
			if fmt.Fprintf(out, "  + %d "+variable+"\n", in.Mass(i), i); in.Mass(i) >= heavy {
				notes = []string{"warning: the masses are so large that a solver that uses floating point may break a limit on a size"}
			}
		}
		if first == in.N() {
			fmt.Fprint(out, "  + 0 out_0\n") // a row needs a term
		}
		fmt.Fprintf(out, "  %s %d\n", relation, limit)
	}
	if r.MaxOutliers != nil {
		row("outliers", 0, "out_%d", "<=", *r.MaxOutliers)
	}
	// Cluster n is always empty, and stands for all later ones.
	for c := range min(in.K(), in.N()+1) {
		member := fmt.Sprintf("x_%%d_%d", c)
		if r.MinSize != 0 {
			row(fmt.Sprint("min_size_", c), c, member, ">=", r.MinSize)
		}
		if r.MaxSize != 0 && c < in.N() {
			row(fmt.Sprint("max_size_", c), c, member, "<=", r.MaxSize)
		}
	}
	return notes
}
