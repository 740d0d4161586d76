package smt

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/verify/smt/internal/maxsat"
)

var pblePattern = regexp.MustCompile(`\(_ pble ([0-9 ]+)\)`)

// countPbles fails the test if any constraint has a number at or past limit.
func countPbles(t *testing.T, script string, limit int64) int {
	t.Helper()
	constraints := pblePattern.FindAllStringSubmatch(script, -1)
	for _, constraint := range constraints {
		var numbers []term
		for field := range strings.FieldsSeq(constraint[1]) {
			numbers = append(numbers, term{weight: testkit.Must(strconv.ParseInt(field, 10, 64))})
		}
		if numbers[0].weight >= limit || total(numbers[1:]) >= limit {
			t.Fatalf("%s is past %d", constraint[0], limit)
		}
	}
	return len(constraints)
}

// fits asks Z3 whether the weights, under a condition on a, b, c and so on, can
// stay within the budget. It also returns the number of constraints used.
func fits(t *testing.T, weights []int64, condition string, budget, limit int64) (bool, int) {
	t.Helper()
	var script strings.Builder
	script.WriteString("(set-logic QF_FD)")
	var terms []term
	for i, weight := range weights {
		terms = append(terms, term{weight, string(rune('a' + i))})
		fmt.Fprintf(&script, "(declare-const %c Bool)", 'a'+i)
	}
	writeAtMost(&script, terms, budget, limit)
	answer, err := Solver{}.Run(t.Context(), script.String()+"(assert "+condition+")")
	if err != nil {
		t.Fatal(err)
	}
	return answer.Sat, countPbles(t, script.String(), limit)
}

// As one pble, Z3 refutes the last case but two, although a and b satisfy it.
func TestBothSidesOfThePbleLimit(t *testing.T) {
	const twoOfThree = "(and (or a b) (or a c) (or b c))"
	for _, c := range []struct {
		weights []int64
		split   bool
	}{
		{[]int64{715827881, 715827882, 715827884}, false}, // 2^31 − 1 in all
		{[]int64{715827881, 715827882, 715827885}, true},
		{[]int64{2000000000, 2000000001, 2000000003}, true},
		{[]int64{3000000000, 3000000001, 3000000003}, true},
		{[]int64{1 << 60, 1<<60 + 1, 1<<60 + 3}, true},
	} {
		least := c.weights[0] + c.weights[1]
		for _, budget := range []int64{least - 1, least} {
			sat, constraints := fits(t, c.weights, twoOfThree, budget, pbleLimit)
			if sat != (budget == least) || (constraints > 1) != c.split {
				t.Errorf("%v within %d: sat is %v, with %d constraints", c.weights, budget, sat, constraints)
			}
		}
	}
}

// A low limit makes many columns, each with its carry.
func TestLongAdditionIsExact(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 30 {
		weights, condition := make([]int64, 1+rng.IntN(12)), "(and true"
		var sum int64
		for i := range weights {
			weights[i] = rng.Int64N(1 << 24)
			if rng.IntN(4) > 0 {
				sum += weights[i]
				condition += fmt.Sprintf(" %c", 'a'+i)
			}
		}
		for _, budget := range []int64{max(sum-1, 0), sum} {
			if sat, _ := fits(t, weights, condition+")", budget, 1<<10); sat != (budget == sum) {
				t.Errorf("%v under %s) within %d: sat is %v", weights, condition, budget, sat)
			}
		}
	}
}

func TestNoQueryPassesThePbleLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	most := 0
	for range 300 {
		in := testkit.Random(rng, 2+rng.IntN(30), 1+rng.IntN(3))
		query := pseudoBooleanQuery(maxsat.Encode(in), rng.Int64N(in.Weights().Total()+1))
		most = max(most, countPbles(t, query, 1<<31))
	}
	if most < 3 {
		t.Errorf("no query needed more than %d columns", most)
	}
}
