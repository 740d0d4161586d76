package export

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
)

// writeQUBO writes, in the format of qbsolv, the cost at k = 1:
//
//	Σ p(i) − Σ p(i)·x(i) + Σ w(i,j)·x(i)·x(j).
//
// The format has no constant term, so the first sum goes in a comment.
func writeQUBO(w io.Writer, in *spec.Instance) error {
	if names := forbidding(in.Rules()); len(names) > 0 {
		return fmt.Errorf("qubo has no constraints, so it cannot hold the rules %s: use `to=lp`, `to=smt2` or `to=wcnf`", strings.Join(names, ", "))
	}
	var offset, couplers int64
	for _, penalty := range in.Penalties() {
		offset += penalty
	}
	eachPair(in, func(int, int, int64) { couplers++ })

	out := bufio.NewWriter(w)
	fmt.Fprint(out, "c Min-sum clustering with outliers, k=1. Variable i is 1 if object i is in the cluster.\n")
	fmt.Fprintf(out, "c The cost is the energy plus the offset.\nc offset %s\n", amount(offset, in.Precision()))
	fmt.Fprintf(out, "p qubo 0 %d %[1]d %d\n", in.N(), couplers)
	for i, penalty := range in.Penalties() {
		fmt.Fprintln(out, i, i, amount(-penalty, in.Precision()))
	}
	eachPair(in, func(i, j int, weight int64) { fmt.Fprintln(out, i, j, amount(weight, in.Precision())) })
	return out.Flush()
}

// forbidding names the kinds of rule that forbid some labels.
func forbidding(r spec.Rules) (names []string) {
	for name, used := range map[string]bool{"`min_size`": r.MinSize != 0, "`max_size`": r.MaxSize != 0, "`max_outliers`": r.MaxOutliers != nil} {
		if used {
			names = append(names, name)
		}
	}
	for _, link := range r.Links {
		names = append(names, strings.Fields(link.String())[0])
	}
	slices.Sort(names)
	return slices.Compact(names)
}
