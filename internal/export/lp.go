package export

import (
	"bufio"
	"fmt"
	"io"

	"github.com/minsum/minsum/spec"
)

// writeLP writes a mixed-integer program in the CPLEX LP format. Long sums take
// a line per term, as some readers limit the length of a line.
func writeLP(w io.Writer, in *spec.Instance) error {
	out := bufio.NewWriter(w)
	clusters := func(i int) int { return min(in.K(), i+1) }
	fmt.Fprintf(out, "\\ Min-sum clustering with outliers: n=%d, k=%d. x_i_c puts object i in cluster c.\n", in.N(), in.K())

	fmt.Fprint(out, "Minimize\n cost:\n")
	for i := range in.N() {
		fmt.Fprintf(out, "  + %s out_%d\n", amount(in, in.Penalty(i)), i)
	}
	eachPair(in, func(i, j int, weight int64) { fmt.Fprintf(out, "  + %s y_%d_%d\n", amount(in, weight), i, j) })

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
	eachPair(in, func(i, j int, _ int64) {
		for c := range clusters(i) {
			fmt.Fprintf(out, " pair_%d_%d_%d: x_%[1]d_%[3]d + x_%[2]d_%[3]d - y_%[1]d_%[2]d <= 1\n", i, j, c)
		}
	})

	// The y are integral at any optimum, and solvers are faster if not told so.
	fmt.Fprint(out, "Binaries\n")
	for i := range in.N() {
		fmt.Fprintf(out, " out_%d\n", i)
		for c := range clusters(i) {
			fmt.Fprintf(out, " x_%d_%d\n", i, c)
		}
	}
	fmt.Fprint(out, "End\n")
	return out.Flush()
}

// writeClusterOrder lets i join cluster c only if an earlier object is in c−1.
func writeClusterOrder(out io.Writer, i, c int) {
	fmt.Fprintf(out, " order_%d_%d: x_%[1]d_%[2]d\n", i, c)
	for earlier := c - 1; earlier < i; earlier++ {
		fmt.Fprintf(out, "  - x_%d_%d\n", earlier, c-1)
	}
	fmt.Fprint(out, "  <= 0\n")
}
