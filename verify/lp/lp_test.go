package lp_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

func complete(n, k int) *spec.Instance {
	return testkit.Must(spec.New(testkit.Must(spec.Formula(n, func(_, _ int) int64 { return 1 })), k, spec.Uniform(n, 1), 0))
}

func ExampleCheck() {
	var claims lp.Claims
	for i := range 4 {
		claims.Y = append(claims.Y, big.NewRat(1, 2))
		for j := range i {
			claims.Z = append(claims.Z, lp.Pair{I: i, J: j, Value: big.NewRat(1, 3)})
		}
	}
	report, err := lp.Check(context.Background(), complete(4, 1), claims)
	fmt.Println(report.DualValue, report.Holds(lp.Maximal), report.Holds(lp.Optimal), err)
	// Output: 2/1 true true <nil>
}

// In sixths, every value is a small integer, and the definitions are plain sums.
func TestCheckAgreesWithTheDefinitions(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(1, 0)), map[string]int{}
	for range 20_000 {
		n := 1 + rng.IntN(3)
		penalties := make([]int64, n)
		for i := range penalties {
			penalties[i] = rng.Int64N(3)
		}
		in := testkit.Must(spec.New(testkit.Must(spec.Formula(n, func(_, _ int) int64 { return rng.Int64N(3) })), 1, penalties, 0))
		sixths := func() int64 { return []int64{0, 0, 2, 3, 4, 6, 6, 7, -1}[rng.IntN(9)] }
		claims, load, y, z := lp.Claims{Z: []lp.Pair{}}, make([]int64, n), make([]int64, n), map[[2]int]int64{}
		want := map[lp.Property]bool{lp.DualFeasible: true, lp.Maximal: true, lp.PrimalFeasible: true, lp.HalfIntegral: true}
		require := func(property lp.Property, holds bool) { want[property] = want[property] && holds }
		var dual, primal int64
		for i := range n {
			y[i] = sixths()
			claims.Y, primal = append(claims.Y, big.NewRat(y[i], 6)), primal+y[i]*penalties[i]
			require(lp.PrimalFeasible, y[i] >= 0)
			require(lp.HalfIntegral, y[i] == 0 || y[i] == 3 || y[i] == 6)
			for j := range i {
				value := sixths()
				if z[[2]int{i, j}] = value; value != 0 {
					claims.Z = append(claims.Z, lp.Pair{I: i, J: j, Value: big.NewRat(value, 6)})
				}
				load[i], load[j], dual, primal = load[i]+value, load[j]+value, dual+value, primal+max(0, 6-y[i]-y[j])*in.Weight(i, j)
				require(lp.DualFeasible, 0 <= value && value <= 6*in.Weight(i, j))
			}
		}
		for i := range n {
			require(lp.DualFeasible, load[i] <= 6*penalties[i])
			for j := range i {
				require(lp.Maximal, z[[2]int{i, j}] == 6*in.Weight(i, j) || load[i] == 6*penalties[i] || load[j] == 6*penalties[j])
			}
		}
		require(lp.Maximal, want[lp.DualFeasible])
		want[lp.Optimal] = want[lp.DualFeasible] && want[lp.PrimalFeasible] && dual == primal
		report := testkit.Must(lp.Check(t.Context(), in, claims))
		for property, holds := range want {
			if seen[fmt.Sprint(property, holds)]++; report.Holds(property) != holds {
				t.Fatalf("%+v: %s is %v, want %v", claims, property, report.Findings[property], holds)
			}
		}
		if report.DualValue.Cmp(big.NewRat(dual, 6)) != 0 || report.PrimalValue.Cmp(big.NewRat(primal, 6)) != 0 {
			t.Fatalf("%+v: got %v and %v, want %d/6 and %d/6", claims, report.DualValue, report.PrimalValue, dual, primal)
		}
	}
	if len(seen) != 10 {
		t.Errorf("some outcome never came: %v", seen)
	}
}

func TestCompareTrustsNoSolver(t *testing.T) {
	in := complete(3, 1)
	claims := lp.Claims{Z: []lp.Pair{{I: 0, J: 1, Value: big.NewRat(1, 1)}}} // maximal, but the optimum is 3/2
	report := testkit.Must(lp.Check(t.Context(), in, claims))
	optimum := testkit.Must(solvers.Solve(t.Context(), in, solvers.Options{Algorithm: solvers.LP}))
	forged := *optimum
	forged.Relaxation = []int{2, 2, 2}
	for _, c := range []*spec.Certificate{&forged, testkit.Must(solvers.Solve(t.Context(), in, solvers.Options{Algorithm: solvers.PD}))} {
		if report.Compare(t.Context(), in, c) == nil {
			t.Errorf("took %+v for an optimum", c)
		}
	}
	if err := report.Compare(t.Context(), in, optimum); err != nil || !strings.HasSuffix(fmt.Sprint(report.Findings[lp.Optimal]), "optimum is 1.5") {
		t.Errorf("got %v and %v", err, report.Findings)
	}
}

func TestMalformedClaimsGetNoReport(t *testing.T) {
	one := big.NewRat(1, 1)
	for want, claims := range map[string]lp.Claims{
		"z(0,0) does not":  {Z: []lp.Pair{{Value: one}}},
		"z(0,3) does not":  {Z: []lp.Pair{{J: 3, Value: one}}},
		"z(-1,0) does not": {Z: []lp.Pair{{I: -1, Value: one}}},
		"(0,1) twice":      {Z: []lp.Pair{{I: 1, Value: one}, {J: 1, Value: one}}},
		"is missing":       {Y: make([]*big.Rat, 3)},
		"1 values for 3":   {Y: []*big.Rat{one}},
	} {
		if _, err := lp.Check(t.Context(), complete(3, 1), claims); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := lp.Check(t.Context(), complete(3, 2), lp.Claims{Z: []lp.Pair{}}); err == nil {
		t.Error("a dual passed for k = 2")
	}
	fine := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), 4096))
	if _, err := lp.Check(t.Context(), complete(1, 1), lp.Claims{Y: []*big.Rat{fine}}); !errors.Is(err, lp.ErrTooFine) {
		t.Errorf("got %v", err)
	}
}
