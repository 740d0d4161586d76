package smt

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/smt/internal/maxsat"
)

func bitVectorQuery(formula *maxsat.Formula, budget int64) string {
	var script strings.Builder
	terms := beginQuery(&script, "QF_BV", formula, budget)
	if total(terms) > max(budget, 0) {
		width := bits.Len64(uint64(total(terms)))
		fmt.Fprintf(&script, "(assert (bvule (bvadd (_ bv0 %d)", width)
		for _, t := range terms {
			fmt.Fprintf(&script, "\n (ite %s (_ bv%d %d) (_ bv0 %[3]d))", t.condition, t.weight, width)
		}
		fmt.Fprintf(&script, ") (_ bv%d %d)))\n", budget, width)
	}
	return script.String()
}

// softQuery ignores the budget: Z3 finds the optimum and proves it.
func softQuery(formula *maxsat.Formula, _ int64) string {
	script := formula.Assertions()
	for _, charge := range formula.Charges {
		script += fmt.Sprintf("(assert-soft %s :weight %d)", formula.Term(-charge.When), charge.Weight)
	}
	return script
}

// Each encoding refutes "cheaper than the optimum". The metric is the solver's
// user CPU time; a run that is stopped counts with what it had used.
func BenchmarkEncodings(b *testing.B) {
	for _, size := range [][2]int{{20, 1}, {12, 3}} {
		for _, c := range []struct {
			name, want string
			query      func(*maxsat.Formula, int64) string
			command    []string
		}{
			{"pble", "unsat", pseudoBooleanQuery, []string{"z3", "-in"}},
			{"integers", "unsat", integerQuery, []string{"z3", "-in"}},
			{"vectors", "unsat", bitVectorQuery, []string{"z3", "-in"}},
			{"soft", "sat", softQuery, []string{"z3", "-in"}},
			{"cvc5-integers", "unsat", integerQuery, []string{"cvc5"}},
			{"cvc5-vectors", "unsat", bitVectorQuery, []string{"cvc5"}},
		} {
			b.Run(fmt.Sprintf("n=%d,k=%d/%s", size[0], size[1], c.name), func(b *testing.B) {
				var used, stopped float64
				for seed := uint64(0); b.Loop(); seed++ {
					ctx, cancel := context.WithTimeout(b.Context(), 20*time.Second)
					command := exec.CommandContext(ctx, c.command[0], c.command[1:]...)
					command.Stdin = strings.NewReader(refutation(ctx, quarterOut(seed, size[0], size[1]), c.query))
					reply, err := command.Output()
					if ctx.Err() != nil {
						stopped++
					} else if err != nil || strings.TrimSpace(string(reply)) != c.want {
						b.Fatalf("got %q, %v", reply, err)
					}
					cancel()
					used += command.ProcessState.UserTime().Seconds()
				}
				b.ReportMetric(used/float64(b.N), "cpu-s/op")
				b.ReportMetric(stopped, "stopped")
			})
		}
	}
}

func refutation(ctx context.Context, in *spec.Instance, query func(*maxsat.Formula, int64) string) string {
	_, cost := guess(ctx, in, nil, math.MaxInt64)
	formula := maxsat.Encode(in)
	return query(formula, formula.Budget(cost)) + "(check-sat)"
}
