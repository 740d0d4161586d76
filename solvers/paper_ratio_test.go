package solvers_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/spec"
)

// BenchmarkPaperRatios measures cost ÷ optimum for docs/algorithms.md. Each case
// has 300 seeded sets of uniform points in a square, with one penalty that aims
// to leave out a random share from 5% to 80%. The optimum is by enumeration.
func BenchmarkPaperRatios(b *testing.B) {
	for _, test := range []struct {
		algorithm solvers.Algorithm
		mode      bc.Mode
		n, k      int
	}{
		{solvers.PD, "", 16, 1},
		{solvers.LP, "", 16, 1},
		{solvers.UC, "", 16, 1},
		{solvers.BC, bc.Budgeted, 16, 1},
		{solvers.BC, bc.Guided, 16, 1},
		{solvers.BC, bc.Printed, 10, 1},
		{solvers.PTAS, bc.Budgeted, 16, 1},
		{solvers.Star, "", 16, 1},
		{solvers.Star, "", 12, 2},
		{solvers.Star, "", 10, 3},
	} {
		b.Run(fmt.Sprintf("%s,%s,n=%d,k=%d", test.algorithm, test.mode, test.n, test.k), func(b *testing.B) {
			reportRatios(b, 300, test.algorithm, test.mode, func(rng *rand.Rand) (*spec.Instance, []int) {
				in := testkit.Plane(rng, test.n, test.k, 0.05+0.75*rng.Float64())
				_, optimum := testkit.Optimum(in)
				return in, optimum
			})
		})
	}
}

// BenchmarkPlantedRatios does the same on 20 planted cliques among 300 objects,
// where the scheme's search for small cases cannot reach the optimum.
func BenchmarkPlantedRatios(b *testing.B) {
	for _, test := range []struct {
		algorithm solvers.Algorithm
		mode      bc.Mode
	}{
		{solvers.PD, ""}, {solvers.LP, ""}, {solvers.UC, ""}, {solvers.Star, ""},
		{solvers.BC, bc.Budgeted}, {solvers.BC, bc.Guided}, {solvers.PTAS, bc.Budgeted}, {solvers.PTAS, bc.Guided},
	} {
		b.Run(fmt.Sprintf("%s,%s", test.algorithm, test.mode), func(b *testing.B) {
			reportRatios(b, 20, test.algorithm, test.mode, func(rng *rand.Rand) (*spec.Instance, []int) {
				return papertest.PlantedClique(rng, 300, 90+rng.IntN(121), 0.2+0.7*rng.Float64())
			})
		})
	}
}

func reportRatios(b *testing.B, cases uint64, algorithm solvers.Algorithm, mode bc.Mode, build func(*rand.Rand) (*spec.Instance, []int)) {
	b.Helper()
	var mean, worst float64
	for b.Loop() {
		mean, worst = 0, 0
		for seed := range cases {
			in, optimum := build(papertest.Rand(seed))
			o := solvers.Options{Algorithm: algorithm, Seed: seed + cases, Scheme: solvers.SchemeOptions{Mode: mode}}
			if mode == bc.Guided {
				o.Scheme.Guide = optimum
			}
			ratio := float64(testkit.Must(solvers.Solve(b.Context(), in, o)).Cost) / float64(testkit.Must(in.Cost(optimum)))
			mean, worst = mean+ratio/float64(cases), max(worst, ratio)
		}
	}
	b.ReportMetric(mean, "mean-ratio")
	b.ReportMetric(worst, "worst-ratio")
}
