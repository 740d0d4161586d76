package repaired

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/internal/scheme"
	"github.com/minsum/minsum/spec"
)

func search(in *spec.Instance) *scheme.Search { return testkit.Must(scheme.New("test", in)) }

func offered(ctx context.Context, in *spec.Instance, draws int) (*spec.Certificate, error) {
	s := search(in)
	return s.Run(ctx, "test", func() error { return Offer(ctx, s, draws) })
}

// In the whole scheme, UC would hide a fault of the programs on most instances.
func TestProgramsAloneMeetTheAdditiveBound(t *testing.T) {
	large := 0
	for draws := 1; draws <= 4; draws++ {
		papertest.ForAll(t, 60, 12-draws, papertest.OnePenalty, func(in *spec.Instance) error {
			c, err := offered(t.Context(), in, draws)
			optimum, labels := testkit.Optimum(in)
			if err != nil || papertest.Members(labels) <= draws {
				return err
			}
			large++
			excess, all := big.NewInt(c.Cost-optimum), big.NewInt(int64(in.N())*in.Penalty(0))
			if times(big.NewInt(int64(4*draws)), times(excess, excess)).Cmp(times(all, all)) > 0 {
				return fmt.Errorf("%d draws cost %d, and the optimum is %d", draws, c.Cost, optimum)
			}
			return nil
		})
	}
	if large < 50 {
		t.Errorf("only %d optima are larger than their samples", large)
	}
}

// naiveGap is the difference of the two values, in units of cost.
func naiveGap(in *spec.Instance, p *Program, a Answer) *big.Rat {
	add := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
	scale := func(a *big.Rat, top, bottom int64) *big.Rat { return new(big.Rat).Mul(a, big.NewRat(top, bottom)) }
	positive := func(a *big.Rat) *big.Rat { return scale(a, int64(max(0, a.Sign())), 1) }
	gap := new(big.Rat)
	for i, v := range p.Near {
		e, wx, wu := new(big.Rat), new(big.Rat), new(big.Rat)
		for _, u := range p.Sample {
			e = add(e, scale(big.NewRat(in.Weight(v, u), 1), int64(p.Size), int64(len(p.Sample))))
		}
		for j, u := range p.Near {
			wx = add(wx, scale(big.NewRat(in.Weight(v, u), 1), a.Point[j], Denominator))
			wu = add(wu, scale(big.NewRat(in.Weight(v, u), 1), a.Dual[j], Denominator))
		}
		net := add(e, big.NewRat(-2*in.Penalty(v), 1))
		gap = add(gap, add(scale(net, a.Point[i], Denominator), positive(add(wx, scale(e, -1, 1)))))
		gap = add(gap, add(scale(e, a.Dual[i], Denominator), positive(scale(add(net, wu), -1, 1))))
	}
	return scale(gap, 1, 2)
}

func randomPoint(rng *rand.Rand, count int) []int64 {
	x := make([]int64, count)
	for i := range x {
		x[i] = max(0, min(Denominator, rng.Int64N(2*Denominator)-Denominator/2))
	}
	return x
}

func TestAcceptsAgreesWithFractions(t *testing.T) {
	rng, verdicts := papertest.Rand(1), map[bool]int{}
	papertest.ForAll(t, 40, 6, papertest.OnePenalty, func(in *spec.Instance) error {
		return EachGuess(t.Context(), search(in), 2, func(p *Program) error {
			a := Answer{randomPoint(rng, len(p.Near)), randomPoint(rng, len(p.Near))}
			gap, allowed := naiveGap(in, p, a), big.NewRat(int64(in.N())*in.Penalty(0), 4)
			if gap.Sign() < 0 {
				return fmt.Errorf("the dual of %+v is above its point", a)
			}
			want := gap.Mul(gap, gap).Mul(gap, big.NewRat(2, 1)).Cmp(allowed.Mul(allowed, allowed)) <= 0
			if verdicts[want]++; p.Accepts(a) != want {
				return fmt.Errorf("%+v of %+v: accepted is not %v", a, p, want)
			}
			return nil
		})
	})
	if verdicts[true] < 50 || verdicts[false] < 50 {
		t.Errorf("the verdicts are one-sided: %v", verdicts)
	}
}

func TestInfeasibleAnswersAreRefused(t *testing.T) {
	p := newProgram(search(papertest.Formula(2, 5, func(int, int) int64 { return 0 })), 2, []int{0})
	ones, zeros := []int64{Denominator, Denominator}, []int64{0, 0}
	if !p.Accepts(Answer{ones, zeros}) {
		t.Fatal("the optimum is refused")
	}
	for _, a := range []Answer{{[]int64{Denominator + 1, Denominator}, zeros}, {ones, []int64{0, -1}}, {ones, zeros[:1]}, {}} {
		if p.Accepts(a) {
			t.Errorf("accepted %v", a)
		}
	}
}

func TestEverySampleComesOnce(t *testing.T) {
	var samples []string
	err := EachGuess(t.Context(), search(papertest.Line(1, []int64{0, 0, 1}, spec.Uniform(3, 1))), 2, func(p *Program) error {
		samples = append(samples, fmt.Sprint(p.Size, p.Sample, p.Near))
		return nil
	})
	if want := []string{"3 [0 0] [0 1]", "3 [1 0] [0 1]", "3 [1 1] [0 1]", "3 [2 2] [2]"}; err != nil || !slices.Equal(samples, want) {
		t.Errorf("got %q, %v", samples, err)
	}
}

// With 60 objects a sample of one is far smaller than the cluster, and the
// weights of an outlier can dwarf the penalty.
func TestLargerProgramsAreAccepted(t *testing.T) {
	planted, _ := papertest.PlantedClique(papertest.Rand(1), 60, 30, 0.5)
	line := make([]int64, 60)
	for i := range line {
		line[i] = int64(i%7) + int64(i/50)<<45
	}
	for _, in := range []*spec.Instance{planted, papertest.Line(1, line, spec.Uniform(60, 40))} {
		if _, err := offered(t.Context(), in, 1); err != nil {
			t.Error(err)
		}
	}
}

// BenchmarkOffer also reports the estimated steps, which should exceed its nanoseconds.
func BenchmarkOffer(b *testing.B) {
	for _, c := range []struct{ n, draws int }{{80, 1}, {30, 2}, {18, 3}, {11, 6}} {
		in := testkit.Plane(papertest.Rand(1), c.n, 1, 0.1)
		b.Run(fmt.Sprintf("n=%d,t=%d", c.n, c.draws), func(b *testing.B) {
			for b.Loop() {
				testkit.Must(offered(b.Context(), in, c.draws))
			}
			b.ReportMetric(math.Pow(10, float64(Work(c.n, c.draws))), "steps")
		})
	}
}
