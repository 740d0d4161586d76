package smt

import (
	"bufio"
	"fmt"
	"io"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt/internal/maxsat"
)

// MaxModelSize limits the number of pairs times min(k, n) in a written model.
const MaxModelSize = 1_000_000

// WriteSMTLIB writes the oracle's model as a script for Z3's optimiser, which
// prints the least cost in the user's units and a clustering that has it.
// docs/export.md describes the variables.
func WriteSMTLIB(w io.Writer, in *spec.Instance) error {
	if err := maxsat.Fits(in, MaxModelSize); err != nil {
		return err
	}
	formula, out := maxsat.Encode(in), bufio.NewWriter(w)
	fmt.Fprintf(out, "; Min-sum clustering with outliers: n=%d, k=%d. x_i_c puts object i in cluster c.\n", in.N(), in.K())
	fmt.Fprint(out, formula.Assertions())
	// They share one id, or Z3 would rank them instead of summing them.
	const soft = "(assert-soft %s :weight %s :id cost)\n"
	for _, charge := range formula.Charges {
		fmt.Fprintf(out, soft, formula.Term(-charge.When), spec.Decimal(charge.Weight, in.Precision()))
	}
	if formula.Base != 0 {
		fmt.Fprintf(out, soft, "false", spec.Decimal(formula.Base, in.Precision()))
	} else if len(formula.Charges) == 0 {
		fmt.Fprintf(out, soft, "true", "1") // so that there is an objective to print
	}
	fmt.Fprint(out, "(check-sat)\n(get-objectives)\n(get-model)\n")
	return out.Flush()
}

// WriteQuery writes a script in standard SMT-LIB that is unsat exactly if no
// clustering costs less than the given number of units.
func WriteQuery(w io.Writer, in *spec.Instance, than int64) error {
	if err := maxsat.Fits(in, MaxModelSize); err != nil {
		return err
	}
	formula := maxsat.Encode(in)
	_, err := fmt.Fprintf(w, "; Min-sum clustering with outliers: n=%d, k=%d. x_i_c puts object i in cluster c.\n"+
		"; unsat proves that no clustering costs less than %s. The weights count units of %s.\n%s(check-sat)\n",
		in.N(), in.K(), spec.Decimal(than, in.Precision()), spec.Decimal(1, in.Precision()), integerQuery(formula, formula.Budget(than)))
	return err
}

// WriteMaxSAT writes the oracle's model as weighted clauses, whose optimum is the
// least cost in integer units, less any offset that a comment states. The format of 2022 has no "p" line, and marks hard
// clauses with h. It returns the largest weight written, as some solvers read
// only 32 bits of one.
func WriteMaxSAT(w io.Writer, in *spec.Instance, format2022 bool) (largest int64, err error) {
	if err := maxsat.Fits(in, MaxModelSize); err != nil {
		return 0, err
	}
	formula, out := maxsat.Encode(in), bufio.NewWriter(w)
	if formula.Base > 0 {
		formula.Charges = append(formula.Charges, maxsat.Charge{When: formula.Always(), Weight: formula.Base})
	}
	top := int64(1)
	for _, charge := range formula.Charges {
		top, largest = top+charge.Weight, max(largest, charge.Weight)
	}
	fmt.Fprintf(out, "c Min-sum clustering with outliers: n=%d, k=%d. x_i_c puts object i in cluster c.\n", in.N(), in.K())
	fmt.Fprintf(out, "c unit %s\n", spec.Decimal(1, in.Precision()))
	if formula.Base < 0 {
		fmt.Fprintf(out, "c The cost is the objective times the unit, plus the offset.\nc offset %s\n", spec.Decimal(formula.Base, in.Precision()))
	}
	for v, name := range formula.Names[:formula.Choices] {
		fmt.Fprintf(out, "c variable %d %s\n", v+1, name)
	}
	hard := "h"
	if !format2022 {
		hard, largest = fmt.Sprint(top), top
		fmt.Fprintf(out, "p wcnf %d %d %d\n", len(formula.Names), len(formula.Clauses)+len(formula.Charges), top)
	}
	for _, clause := range formula.Clauses {
		fmt.Fprint(out, hard)
		for _, l := range clause {
			fmt.Fprint(out, " ", l)
		}
		fmt.Fprint(out, " 0\n")
	}
	for _, charge := range formula.Charges {
		fmt.Fprintln(out, charge.Weight, -charge.When, 0)
	}
	return largest, out.Flush()
}
