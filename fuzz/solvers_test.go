package fuzz_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

var (
	metric         = fuzz.Domain{Metric: true}
	oneMetric      = fuzz.Domain{K: 1, Metric: true}
	oneUniform     = fuzz.Domain{K: 1, Metric: true, UniformPenalty: true}
	scaling        = []fuzz.Property{fuzz.Scaling}
	everyRelation  = []fuzz.Property{fuzz.Relabelling, fuzz.Scaling, fuzz.MonotoneInK, fuzz.MonotoneInPenalty}
	everyAlgorithm = []solvers.Algorithm{
		solvers.Local, solvers.Auto, solvers.Exact, solvers.PD, solvers.LP, solvers.UC, solvers.BC, solvers.PTAS, solvers.Star,
	}
)

func ours(algorithm solvers.Algorithm) fuzz.Solver {
	return func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		return solvers.Solve(ctx, in, solvers.Options{Algorithm: algorithm, Threads: 1})
	}
}

// fuzzOurs also requires the certificate to make the claim that is expected of
// the algorithm, since the checker is content with one that claims nothing.
func fuzzOurs(f *testing.F, algorithm solvers.Algorithm, o fuzz.Options, claims func(*spec.Certificate) bool) {
	o.Timeout, o.Domain.MaxObjects = time.Minute, cmp.Or(o.Domain.MaxObjects, 10)
	fuzz.Fuzz(f, func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		c, err := ours(algorithm)(ctx, in)
		if err == nil && claims != nil && in.N() > 0 && !claims(c) {
			err = fmt.Errorf("the certificate claims too little: %+v", c)
		}
		return c, err
	}, o)
}

func FuzzPD(f *testing.F) {
	fuzzOurs(f, solvers.PD, fuzz.Options{Domain: oneCluster, Ratio: 2, Metamorphic: scaling},
		func(c *spec.Certificate) bool { return c.PrimalDual && c.Cost <= 2*c.LowerBound })
}

func FuzzLP(f *testing.F) {
	fuzzOurs(f, solvers.LP, fuzz.Options{Domain: oneCluster, Ratio: 2, Metamorphic: scaling},
		func(c *spec.Certificate) bool { return len(c.Relaxation) > 0 && c.Cost <= 2*c.LowerBound })
}

func FuzzUC(f *testing.F) {
	fuzzOurs(f, solvers.UC, fuzz.Options{Domain: fuzz.Domain{K: 1, Metric: true, MaxObjects: 8}, Ratio: 2, Metamorphic: scaling, Cases: 500}, nil)
}

func FuzzBC(f *testing.F) { fuzzOurs(f, solvers.BC, fuzz.Options{Domain: oneUniform, Cases: 200}, nil) }

// On so few objects the scheme's exhaustive search covers every cluster.
func FuzzPTAS(f *testing.F) {
	fuzzOurs(f, solvers.PTAS, fuzz.Options{Domain: fuzz.Domain{K: 1, Metric: true, UniformPenalty: true, MaxObjects: 8}, Ratio: 1, Cases: 200}, nil)
}

func FuzzStar(f *testing.F) {
	fuzzOurs(f, solvers.Star, fuzz.Options{Domain: metric, Ratio: 2, Cases: 500}, func(c *spec.Certificate) bool { return c.Star != nil })
}

func FuzzLocal(f *testing.F) { fuzzOurs(f, solvers.Local, fuzz.Options{Cases: 500}, nil) }

func FuzzAuto(f *testing.F) {
	fuzzOurs(f, solvers.Auto, fuzz.Options{Ratio: 1, Cases: 200}, provesOptimality)
}

// The kit takes a bound of 0 for none, and an impossibility on trust, so the checker sees the certificate as it is.
func FuzzExactUnderRules(f *testing.F) {
	fuzz.Fuzz(f, func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		c, err := ours(solvers.Exact)(ctx, in)
		if err == nil && !provesOptimality(c) {
			err = fmt.Errorf("the certificate claims too little: %+v", c)
		} else if err == nil {
			err = verify.Check(ctx, in, c)
		}
		return c, err
	}, fuzz.Options{Domain: everyRule, Ratio: 1, Metamorphic: everyRelation, Cases: 300, Timeout: time.Minute})
}

func FuzzExact(f *testing.F) {
	fuzzOurs(f, solvers.Exact, fuzz.Options{Ratio: 1, Metamorphic: everyRelation, Cases: 150, Timeout: time.Minute}, provesOptimality)
}

// bracketsTheOptimum returns "" if the algorithm declines the case, or gives a
// certificate that is accepted and has bound ≤ optimum ≤ cost by enumeration.
// That must also hold when it is stopped before it starts.
func bracketsTheOptimum(ctx context.Context, algorithm solvers.Algorithm, c fuzz.Case, stopped bool) string {
	search, stop := context.WithCancel(ctx)
	defer stop()
	if stopped {
		stop()
	}
	answer, err := ours(algorithm)(search, c.Instance)
	if errors.Is(err, spec.ErrCondition) {
		return ""
	}
	if err == nil {
		err = verify.Check(ctx, c.Instance, answer)
	}
	if err != nil {
		return err.Error()
	}
	if optimum, _ := testkit.Optimum(c.Instance); answer.LowerBound > optimum || optimum > answer.Cost {
		return fmt.Sprintf("the optimum %d is not between the bound %d and the cost %d", optimum, answer.LowerBound, answer.Cost)
	}
	return ""
}

func TestBoundsBracketTheOptimum(t *testing.T) {
	for _, algorithm := range everyAlgorithm {
		// Each property has its own seed, so that adding one changes no other.
		properties := gopter.NewProperties(gopter.DefaultTestParametersWithSeed(1))
		properties.Property(string(algorithm), prop.ForAll(func(c fuzz.Case) string {
			return bracketsTheOptimum(t.Context(), algorithm, c, false) + bracketsTheOptimum(t.Context(), algorithm, c, true)
		}, fuzz.Domain{MaxObjects: 7}.Gen()))
		properties.TestingRun(t)
	}
}

func FuzzBounds(f *testing.F) {
	f.Fuzz(func(t *testing.T, data []byte, which uint8, stopped bool) {
		algorithm, c := everyAlgorithm[int(which)%len(everyAlgorithm)], fuzz.Domain{}.Decode(data)
		if fault := bracketsTheOptimum(t.Context(), algorithm, c, stopped); fault != "" {
			t.Fatalf("%s on %v: %s", algorithm, c, fault)
		}
	})
}

// A climb is told a ratio that is too good, and must refute it.
var climbs = []struct {
	algorithm solvers.Algorithm
	options   fuzz.Options
}{
	{solvers.PD, fuzz.Options{Domain: oneCluster, Ratio: 1.95}},
	{solvers.Star, fuzz.Options{Domain: metric, Ratio: 1.9}},
}

func climb(tb testing.TB, algorithm solvers.Algorithm, o fuzz.Options) (cases int) {
	o.Cases, o.Timeout = 500_000, time.Minute
	summary, err := fuzz.Climb(tb.Context(), ours(algorithm), o)
	failure, found := errors.AsType[*fuzz.Counterexample](err)
	if !found || failure.Broken != fuzz.Ratio || failure.Case.Family == fuzz.TightPD || failure.Case.Family == fuzz.TightStar {
		tb.Fatalf("%s, seed %d: reached only %v in %d cases: %v", algorithm, o.Seed, summary.WorstRatio, summary.Cases, err)
	}
	return summary.Cases + 1
}

func TestClimbNearsTheWorstRatio(t *testing.T) {
	for _, c := range climbs {
		for c.options.Seed = range 3 {
			t.Logf("%s passed %v after %d cases", c.algorithm, c.options.Ratio, climb(t, c.algorithm, c.options))
		}
	}
}

// On tiny values, luck alone finds the ties that reach a ratio of 2. This solver
// is exact there, so only a real climb gets far.
func TestClimbBeatsRandomDraws(t *testing.T) {
	const cases = 3000
	solver := func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
		if exact := best(in); exact.Cost < 1000 {
			return exact, nil
		}
		return ours(solvers.Star)(ctx, in)
	}
	domain := fuzz.Domain{K: 1, MinObjects: 7, Families: []fuzz.Family{fuzz.Euclidean}}
	var drawn float64
	gen, parameters := domain.Gen(), gopter.DefaultGenParameters().CloneWithSeed(1)
	for range cases {
		in := gen(parameters).Result.(fuzz.Case).Instance
		drawn = max(drawn, float64(testkit.Must(solver(t.Context(), in)).Cost)/float64(max(1, best(in).Cost)))
	}
	climbed, err := fuzz.Climb(t.Context(), solver, fuzz.Options{Domain: domain, Cases: cases, Timeout: time.Minute})
	if t.Log(drawn, climbed.WorstRatio); err != nil || climbed.WorstRatio < 1.1*drawn {
		t.Errorf("random draws reach %v, and the climb %v, %v", drawn, climbed.WorstRatio, err)
	}
}

func TestTightFamiliesAreTight(t *testing.T) {
	for family, algorithm := range map[fuzz.Family]solvers.Algorithm{fuzz.TightPD: solvers.PD, fuzz.TightStar: solvers.Star} {
		o := fuzz.Options{Domain: fuzz.Domain{K: 1, Families: []fuzz.Family{family}}, Ratio: 2, Cases: 100, Timeout: time.Minute}
		if summary, err := fuzz.Run(t.Context(), ours(algorithm), o); err != nil || summary.WorstRatio < 1.999 {
			t.Errorf("%s: got %v, %v", family, summary, err)
		}
	}
}

// BenchmarkClimb times one search, from a new seed each time, with its shrinking.
func BenchmarkClimb(b *testing.B) {
	for _, c := range climbs {
		b.Run(string(c.algorithm), func(b *testing.B) {
			total, most := 0, 0
			for b.Loop() {
				c.options.Seed++
				cases := climb(b, c.algorithm, c.options)
				total, most = total+cases, max(most, cases)
			}
			b.ReportMetric(float64(total)/float64(b.N), "cases/op")
			b.ReportMetric(float64(most), "most-cases")
		})
	}
}

// BenchmarkThroughput times the whole loop: each instance is generated, solved
// by PD, checked, and compared with its exact optimum. Run it with -cpu 1.
func BenchmarkThroughput(b *testing.B) {
	for _, least := range []int{0, 8} {
		b.Run(fmt.Sprintf("n=%d..8", least), func(b *testing.B) {
			const cases = 10_000
			o := fuzz.Options{Domain: fuzz.Domain{K: 1, MinObjects: least, MaxObjects: 8}, Ratio: 2, Cases: cases}
			for b.Loop() {
				o.Seed++
				if _, err := fuzz.Run(b.Context(), ours(solvers.PD), o); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(cases*float64(b.N)/b.Elapsed().Seconds(), "instances/s")
		})
	}
}
