package export

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/minsum/minsum/spec"
)

// writeLP writes a mixed-integer program in the CPLEX LP format. Long sums take
// a line per term, as some readers limit the length of a line.
func writeLP(w io.Writer, in *spec.Instance) (notes []string, err error) {
	out := bufio.NewWriter(w)
	clusters := func(i int) int { return min(in.K(), i+1) }
	fmt.Fprintf(out, "\\ Min-sum clustering with outliers: n=%d, k=%d. x_i_c puts object i in cluster c.\n", in.N(), in.K())
	precision, notes := objectivePrecision(in)
	if precision != in.Precision() {
		unit := fmt.Sprintf("1e%d", precision-in.Precision())
		fmt.Fprintf(out, "\\ The model is scaled to suit floating point: the cost is the objective times the unit.\n\\ unit %s\n", unit)
		notes = append(notes, "the model is scaled to suit floating point: the cost is its objective times "+unit)
	}

	fmt.Fprint(out, "Minimize\n cost:\n")
	for i := range in.N() {
		fmt.Fprintf(out, "  %s out_%d\n", signed(in.Penalty(i), precision), i)
	}
	eachPair(in, func(i, j int, weight int64) { fmt.Fprintf(out, "  %s y_%d_%d\n", signed(weight, precision), i, j) })

	fmt.Fprint(out, "Subject To\n")
	for i := range in.N() {
		fmt.Fprintf(out, " place_%d: out_%[1]d\n", i)
		for c := range clusters(i) {
			fmt.Fprintf(out, "  + x_%d_%d\n", i, c)
		}
		fmt.Fprint(out, "  = 1\n")
		for c := 1; c < clusters(i); c++ {
			writeClusterOrder(out, i, c)
		}
	}
	eachPair(in, func(i, j int, weight int64) {
		// The objective pushes y one way, so only that side needs a limit.
		row := " pair_%d_%d_%d: x_%[1]d_%[3]d + x_%[2]d_%[3]d - y_%[1]d_%[2]d <= 1\n"
		if weight < 0 {
			row = " pair_%d_%d_%d: x_%[1]d_%[3]d - x_%[2]d_%[3]d + y_%[1]d_%[2]d <= 1\n"
			fmt.Fprintf(out, " pair_%d_%d_in: out_%[1]d + y_%[1]d_%[2]d <= 1\n", i, j)
		}
		for c := range clusters(i) {
			fmt.Fprintf(out, row, i, j, c)
		}
	})
	writeLinks(out, in)
	notes = append(notes, writeLimits(out, in)...)

	// The y are integral at any optimum, and solvers are faster if not told so.
	fmt.Fprint(out, "Binaries\n")
	for i := range in.N() {
		fmt.Fprintf(out, " out_%d\n", i)
		for c := range clusters(i) {
			fmt.Fprintf(out, " x_%d_%d\n", i, c)
		}
	}
	fmt.Fprint(out, "End\n")
	return notes, out.Flush()
}

// signed writes a coefficient with its sign apart, as a term of a sum.
func signed(units int64, precision int) string {
	if units < 0 {
		return "- " + amount(-units, precision)
	}
	return "+ " + amount(units, precision)
}

// objectivePrecision returns the decimal places to write the coefficients with.
// MIP solvers take differences below about 10⁻⁶ for 0, and amounts from 10¹⁵ for
// infinite. The user's own unit is kept if it is well clear of both.
func objectivePrecision(in *spec.Instance) (precision int, notes []string) {
	const leastPower, mostPower, widestRange = -4, 14, 12
	// An optimum is made of the objects' cheapest terms, so those must be resolved.
	cheapest, largest := in.Penalties(), int64(0)
	for i, penalty := range cheapest {
		cheapest[i], largest = max(penalty, -penalty), max(largest, penalty, -penalty)
	}
	eachPair(in, func(i, j int, weight int64) {
		weight = max(weight, -weight)
		for _, end := range []int{i, j} {
			cheapest[end] = min(cmp.Or(cheapest[end], weight), weight)
		}
		largest = max(largest, weight)
	})
	cheapest = slices.DeleteFunc(cheapest, func(term int64) bool { return term == 0 })
	if len(cheapest) == 0 {
		return in.Precision(), nil
	}
	slices.Sort(cheapest)
	power := func(units int64) int { return len(strconv.FormatInt(units, 10)) - 1 }
	low, high := power(cheapest[(len(cheapest)-1)/2]), power(largest)
	if high-low > widestRange {
		notes = []string{fmt.Sprintf("warning: the coefficients span %d powers of ten, so a solver that uses floating point may report a wrong optimum", high-low)}
	}
	if low-in.Precision() >= leastPower && high-in.Precision() <= mostPower {
		return in.Precision(), notes
	}
	return max(low, high-mostPower), notes
}

// writeClusterOrder lets i join cluster c only if an earlier object is in c−1.
func writeClusterOrder(out io.Writer, i, c int) {
	fmt.Fprintf(out, " order_%d_%d: x_%[1]d_%[2]d\n", i, c)
	for earlier := c - 1; earlier < i; earlier++ {
		fmt.Fprintf(out, "  - x_%d_%d\n", earlier, c-1)
	}
	fmt.Fprint(out, "  <= 0\n")
}
