package evidence

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/minsum/minsum/audit/internal/symbolic"
)

// Sizes is the range of n that a proof covers.
type Sizes struct{ From, To, DeepTo int }

// ProofUpTo asks the solver to check the theorems for each n in turn.
func ProofUpTo(role Role, title string, sizes Sizes, theorems func(n int) []symbolic.Theorem) Check {
	return Check{role, title, func(ctx context.Context, setting Setting) Finding {
		last := sizes.To
		if setting.Deep {
			last = max(last, sizes.DeepTo)
		}
		var all []symbolic.Theorem
		for n := sizes.From; n <= last; n++ {
			all = append(all, theorems(n)...)
		}
		finding := prove(ctx, setting, fmt.Sprintf("n ≤ %d", last), all)
		if finding.Outcome == Proved {
			finding.Outcome, finding.Reach = Checked, last
		}
		return finding
	}}
}

// Proof asks the solver to prove one theorem that covers every n.
func Proof(role Role, title string, theorem symbolic.Theorem) Check {
	return Check{role, title, func(ctx context.Context, setting Setting) Finding {
		return prove(ctx, setting, "all n", []symbolic.Theorem{theorem})
	}}
}

func prove(ctx context.Context, setting Setting, scope string, theorems []symbolic.Theorem) Finding {
	if len(theorems) == 0 {
		return undecided(errors.New("there is nothing to prove"))
	}
	finding := Finding{Outcome: Proved, Scope: scope, Detail: "the SMT solver finds no counterexample over the reals"}
	var scripts []string
	for _, theorem := range theorems {
		script, _ := theorem.Script()
		scripts = append(scripts, script+"(reset)\n")
		if finding.Outcome != Proved {
			continue
		}
		if values, err := theorem.Refute(ctx, setting.Solver); err != nil {
			finding = undecided(err)
		} else if values != nil {
			finding = Finding{Outcome: Refuted, Scope: "the SMT solver's counterexample is confirmed", Detail: describe(values)}
		}
	}
	finding.Script = strings.Join(scripts, "")
	return finding
}

func describe(values symbolic.Values) string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if values[name].Sign() != 0 {
			words = append(words, name+"="+values[name].Rat().RatString())
		}
	}
	if len(words) < len(values) {
		words = append(words, "any other variable 0")
	}
	return strings.Join(words, ", ")
}
