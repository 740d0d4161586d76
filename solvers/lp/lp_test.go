package lp_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/lp"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
	"github.com/minsum/minsum/verify/smt"
)

func Example() {
	in, _ := spec.FromMatrix([][]int64{{0, 9, 9}, {9, 0, 9}, {9, 9, 0}}, 1, spec.Uniform(3, 2))
	c, _ := lp.Solve(context.Background(), in)
	fmt.Println("2y:", c.Relaxation, "cost:", c.Cost, "bound:", c.LowerBound)
	// Output: 2y: [1 1 1] cost: 6 bound: 3
}

// objective returns the LP's objective at y, both in halves.
func objective(in *spec.Instance, y []int) int64 {
	var value int64
	for i := range y {
		value += int64(y[i]) * in.Penalty(i)
		for j := range i {
			value += int64(max(0, 2-y[i]-y[j])) * in.Weight(i, j)
		}
	}
	return value
}

// naive tries every half-integral point that extends y.
func naive(in *spec.Instance, y []int) int64 {
	if len(y) == in.N() {
		return objective(in, y)
	}
	least := int64(math.MaxInt64)
	for halves := range 3 {
		least = min(least, naive(in, append(y, halves)))
	}
	return least
}

func TestMatchesEnumeration(t *testing.T) {
	papertest.ForAll(t, 1000, 7, papertest.General, func(in *spec.Instance) error {
		c := testkit.Must(lp.Solve(t.Context(), in))
		value, want := objective(in, c.Relaxation), naive(in, nil)
		if optimum, _ := testkit.Optimum(in); value != want || c.LowerBound != (want+1)/2 || c.LowerBound > optimum || c.Cost > value {
			return fmt.Errorf("%d halves, want %d; bound %d, optimum %d, cost %d", value, want, c.LowerBound, optimum, c.Cost)
		}
		return nil
	})
}

// wholeInSomeOptimum marks the objects whose y is 0 or 1 in some point of that value that extends y.
func wholeInSomeOptimum(in *spec.Instance, y []int, value int64, whole []bool) {
	if len(y) < in.N() {
		for halves := range 3 {
			wholeInSomeOptimum(in, append(y, halves), value, whole)
		}
	} else if objective(in, y) == value {
		for i := range y {
			whole[i] = whole[i] || y[i] != 1
		}
	}
}

// sparse has many weights of 0, and many ties.
func sparse(rng *rand.Rand, n int) *spec.Instance {
	odds := 2 + rng.IntN(4)
	return papertest.Formula(n, 1+rng.Int64N(2), func(int, int) int64 { return max(0, rng.Int64N(int64(odds+2))-int64(odds-1)) })
}

func TestLeavesOnlyTheHalvesOfEveryOptimum(t *testing.T) {
	for _, build := range []func(*rand.Rand, int) *spec.Instance{sparse, papertest.General} {
		papertest.ForAll(t, 500, 7, build, func(in *spec.Instance) error {
			c, whole := testkit.Must(lp.Solve(t.Context(), in)), make([]bool, in.N())
			wholeInSomeOptimum(in, nil, naive(in, nil), whole)
			for i, y := range c.Relaxation {
				if whole[i] == (y == 1) {
					return fmt.Errorf("2y is %v, but the objects that can be whole are %v", c.Relaxation, whole)
				}
			}
			return verify.Check(t.Context(), in, c)
		})
	}
}

func TestSparseWeightsMayHaveMoreObjects(t *testing.T) {
	const n = 6002
	triangleAndPath := papertest.Formula(n, 1, func(i, j int) int64 {
		if j == i+1 && j != 3 || j == 2 {
			return n
		}
		return 0
	})
	c := testkit.Must(lp.Solve(t.Context(), triangleAndPath))
	testkit.Equal(t, "the bound", c.LowerBound, 2+(n-3)/2)
	testkit.Equal(t, "the cost", c.Cost, 3+(n-3)/2)
}

func TestCheckerConfirmsOptimality(t *testing.T) {
	papertest.ForAll(t, 1000, 60, papertest.General, func(in *spec.Instance) error {
		c := testkit.Must(lp.Solve(t.Context(), in))
		if len(c.Relaxation) != in.N() {
			return errors.New("no relaxation is claimed")
		}
		return verify.Check(t.Context(), in, c)
	})
}

// overTheReals states the LP, with twice its objective compared to a value.
func overTheReals(in *spec.Instance, relation string, halves int64) string {
	var script, sum strings.Builder
	for i := range in.N() {
		fmt.Fprintf(&script, "(declare-const y%d Real) (assert (>= y%[1]d 0.0))\n", i)
		fmt.Fprintf(&sum, " (* %d.0 y%d)", in.Penalty(i), i)
		for j := range i {
			fmt.Fprintf(&script, "(declare-const x%d_%d Real) (assert (>= x%[1]d_%[2]d 0.0)) (assert (>= (+ y%[1]d y%[2]d x%[1]d_%[2]d) 1.0))\n", i, j)
			fmt.Fprintf(&sum, " (* %d.0 x%d_%d)", in.Weight(i, j), i, j)
		}
	}
	return fmt.Sprintf("(set-logic QF_LRA)\n%s(assert (%s (* 2.0 (+ 0.0 0.0%s)) %d.0))", &script, relation, &sum, halves)
}

func TestValueMatchesZ3OverTheReals(t *testing.T) {
	papertest.ForAll(t, 40, 12, papertest.General, func(in *spec.Instance) error {
		value := objective(in, testkit.Must(lp.Solve(t.Context(), in)).Relaxation)
		for relation, want := range map[string]bool{"<=": true, "<": false} {
			answer, err := smt.Solver{}.Run(t.Context(), overTheReals(in, relation, value))
			if err != nil {
				return err
			}
			if answer.Sat != want {
				return fmt.Errorf("objective %s %d halves: satisfiable is %t", relation, value, answer.Sat)
			}
		}
		return nil
	})
}

// polyhedron returns rows (a, b) that stand for a·v ≥ b. The variables are y and then x.
func polyhedron(n int) [][]int64 {
	variables := n + n*(n-1)/2
	var rows [][]int64
	add := func(bound int64, columns ...int) {
		row := make([]int64, variables+1)
		for _, column := range columns {
			row[column] = 1
		}
		row[variables] = bound
		rows = append(rows, row)
	}
	x := n
	for i := range n {
		add(0, i)
		for j := range i {
			add(0, x)
			add(1, i, j, x)
			x++
		}
	}
	return rows
}

// intersect solves a square system by fraction-free elimination, or returns nil if it is singular.
func intersect(equations [][]int64) []*big.Rat {
	rows := make([][]int64, len(equations))
	for i, row := range equations {
		rows[i] = slices.Clone(row)
	}
	previous := int64(1)
	for column := range rows {
		offset := slices.IndexFunc(rows[column:], func(row []int64) bool { return row[column] != 0 })
		if offset < 0 {
			return nil
		}
		rows[column], rows[column+offset] = rows[column+offset], rows[column]
		pivot := rows[column]
		for i, row := range rows {
			factor := row[column]
			for t := 0; t < len(row) && i != column; t++ {
				row[t] = (row[t]*pivot[column] - factor*pivot[t]) / previous
			}
		}
		previous = pivot[column]
	}
	point := make([]*big.Rat, len(rows))
	for i, row := range rows {
		point[i] = big.NewRat(row[len(rows)], row[i])
	}
	return point
}

func violates(row []int64, point []*big.Rat) bool {
	sum := new(big.Rat)
	for column, value := range point {
		sum.Add(sum, new(big.Rat).Mul(value, big.NewRat(row[column], 1)))
	}
	return sum.Cmp(big.NewRat(row[len(point)], 1)) < 0
}

// vertices returns the feasible points at which as many independent
// inequalities are tight as there are variables.
func vertices(rows [][]int64) map[string][]*big.Rat {
	found := map[string][]*big.Rat{}
	var choose func(tight, rest [][]int64)
	choose = func(tight, rest [][]int64) {
		if len(tight) < len(rows[0])-1 {
			for t, row := range rest {
				choose(append(tight, row), rest[t+1:])
			}
			return
		}
		point := intersect(tight)
		if point != nil && !slices.ContainsFunc(rows, func(row []int64) bool { return violates(row, point) }) {
			found[fmt.Sprint(point)] = point
		}
	}
	choose(nil, rows)
	return found
}

// coordinates lists the values that occur in any vertex.
func coordinates(rows [][]int64) []string {
	var values []string
	for _, vertex := range vertices(rows) {
		for _, value := range vertex {
			values = append(values, value.RatString())
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

func TestVerticesAreHalfIntegral(t *testing.T) {
	// A half needs an odd cycle, and so three objects.
	for n, want := range map[int][]string{1: {"0"}, 2: {"0", "1"}, 3: {"0", "1", "1/2"}, 4: {"0", "1", "1/2"}} {
		if got := coordinates(polyhedron(n)); !slices.Equal(got, want) {
			t.Errorf("n = %d: the vertices have coordinates %v, want %v", n, got, want)
		}
	}
	if got := coordinates(append(polyhedron(2), []int64{3, 0, 0, 1})); !slices.Contains(got, "1/3") {
		t.Errorf("with the extra constraint 3y ≥ 1, no third is among %v", got)
	}
}

func TestStoppedFlowClaimsNoRelaxation(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 15, 1, 0.1)
	papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) {
		c, err := lp.Solve(ctx, in)
		if (c.Relaxation == nil) != (err != nil) {
			t.Fatalf("relaxation %v with error %v", c.Relaxation, err)
		}
		return c, err
	})
}

func TestRefusesTooManyObjects(t *testing.T) {
	if _, err := lp.Solve(t.Context(), testkit.Plane(papertest.Rand(1), 6001, 1, 0.1)); !errors.Is(err, spec.ErrCondition) {
		t.Fatalf("got %v", err)
	}
}

func Benchmark1000(b *testing.B) { papertest.Benchmark(b, 1000, 1, 1, lp.Solve) }

func Benchmark1000AnyPenalties(b *testing.B) { papertest.Benchmark(b, 1000, 1, 1000, lp.Solve) }
