package fuzz_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers"
	"github.com/minsum/minsum/spec"
)

// A maker is a solver with a switch for its fault, so that the test can show
// that the fault, and nothing else, is what the kit catches.
type maker func(in *spec.Instance, faulty bool) *spec.Certificate

func (m maker) solver(faulty bool) fuzz.Solver {
	return func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) { return m(in, faulty), nil }
}

var (
	oneCluster = fuzz.Domain{K: 1}
	optimal    = fuzz.Options{Ratio: 1}
	dualRatio  = fuzz.Options{Ratio: 2, Domain: oneCluster}
	starRatio  = fuzz.Options{Ratio: 2, Domain: fuzz.Domain{K: 1, Metric: true}}
)

func only(property fuzz.Property) fuzz.Options {
	return fuzz.Options{Metamorphic: []fuzz.Property{property}}
}

var wrongSolvers = []struct {
	name    string
	maker   maker
	options fuzz.Options
	broken  fuzz.Property
	detail  string
	objects int // the most that the shrunk case may have
}{
	{"non-maximal dual", primalDual("last pair skipped"), dualRatio, fuzz.Certificate, "pd-maximal", 2},
	{"dual charged to one end", primalDual("one end"), dualRatio, fuzz.Certificate, "dual-penalty", 3},
	{"dual above the weight", primalDual("no cap"), dualRatio, fuzz.Certificate, "dual-weight", 2},
	{"tight object kept", primalDual("free objects kept"), dualRatio, fuzz.Certificate, "pd-tight", 1},
	{"dual read in whole units", primalDual("halves"), dualRatio, fuzz.Certificate, "bound", 3},
	{"dual used for any k", dualForAnyK, fuzz.Options{}, fuzz.Certificate, "only for k = 1", 1},
	{"size factor dropped from the ranking", star("ranking"), starRatio, fuzz.Ratio, "above 2", 6},
	{"size factor dropped from the star cost", star("reported"), starRatio, fuzz.Certificate, "star-cost", 3},
	{"metric assumed", metricAssumed, dualRatio, fuzz.Ratio, "above 2", 4},
	{"uniform penalty assumed", exactOn(firstPenalty), optimal, fuzz.Ratio, "above 1", 3},
	{"weights held in 32 bits", exactOn(narrowed(func(v int64) int64 { return int64(uint32(v)) })), optimal, fuzz.Ratio, "", 3},
	{"weights held in floats", exactOn(narrowed(func(v int64) int64 { return int64(float64(v)) })), optimal, fuzz.Ratio, "", 4},
	{"third cluster never opened", exactOn(twoClusters), optimal, fuzz.Ratio, "", 3},
	{"local optimum called optimal", localOptimum, optimal, fuzz.Ratio, "", 4},
	{"stale cost", staleCost, fuzz.Options{}, fuzz.Cost, "Cost:", 2},
	{"cost overflows", spoilt(func(_ *spec.Instance, c *spec.Certificate) { c.Cost = int64(int32(c.Cost)) }), optimal, fuzz.Cost, "", 3},
	{"one cluster too many", oneTooMany, fuzz.Options{}, fuzz.Partition, "outside -1..0", 2},
	{"trailing outlier lost", spoilt(loseTrailingOutlier), optimal, fuzz.Partition, "labels for", 2},
	{"bound one too high", spoilt(raiseBound), fuzz.Options{}, fuzz.Certificate, "bound", 5},
	{"missing branch", missingBranch, fuzz.Options{}, fuzz.Certificate, "tree", 1},
	{"panic when k exceeds n", spoilt(func(in *spec.Instance, c *spec.Certificate) { _ = slices.Clip(c.Labels)[:in.K()] }),
		fuzz.Options{Domain: fuzz.Domain{MinObjects: 1}}, fuzz.Crash, "out of range", 1},
	{"order matters", localOptimum, only(fuzz.Relabelling), fuzz.Relabelling, "reordering", 4},
	{"absolute tolerance", exactOn(narrowed(func(v int64) int64 { return v &^ 1 })), only(fuzz.Scaling), fuzz.Scaling, "tripling", 3},
	{"even k wasted", exactOn(evenKWasted), only(fuzz.MonotoneInK), fuzz.MonotoneInK, "one more cluster", 3},
	{"cheap objects dropped first", dropCheap, only(fuzz.MonotoneInPenalty), fuzz.MonotoneInPenalty, "higher penalties", 2},
}

func TestWrongSolversAreCaughtAndShrunk(t *testing.T) {
	for _, wrong := range wrongSolvers {
		t.Run(wrong.name, func(t *testing.T) {
			o := wrong.options
			o.Timeout, o.Cases, o.Domain.MaxObjects = time.Minute, 400, 8
			if _, err := fuzz.Run(t.Context(), wrong.maker.solver(false), o); err != nil {
				t.Fatalf("without the fault: %v", err)
			}
			o.Cases = 50_000
			for o.Seed = range 5 {
				summary, err := fuzz.Run(t.Context(), wrong.maker.solver(true), o)
				failure, caught := errors.AsType[*fuzz.Counterexample](err)
				if !caught || failure.Broken != wrong.broken || !strings.Contains(failure.Detail, wrong.detail) ||
					failure.Case.N() > wrong.objects {
					t.Fatalf("seed %d: want %s with %q on at most %d objects, got %v", o.Seed, wrong.broken, wrong.detail, wrong.objects, err)
				}
				if fuzz.Replay(t.Context(), wrong.maker.solver(true), failure.Case.Instance, o) == nil {
					t.Fatalf("seed %d: the counterexample does not replay: %v", o.Seed, failure)
				}
				t.Logf("case %d: %v", summary.Cases+1, failure.Case)
			}
		})
	}
}

func labelled(in *spec.Instance, labels []int) *spec.Certificate {
	return &spec.Certificate{Labels: labels, Cost: testkit.Must(in.Cost(labels))}
}

func best(in *spec.Instance) *spec.Certificate {
	cost, labels, err := fuzz.Optimum(in)
	return testkit.Must(&spec.Certificate{Labels: labels, Cost: cost}, err)
}

// spoilt solves exactly, and then damages the answer.
func spoilt(damage func(*spec.Instance, *spec.Certificate)) maker {
	return func(in *spec.Instance, faulty bool) *spec.Certificate {
		c := best(in)
		if faulty {
			damage(in, c)
		}
		return c
	}
}

// exactOn solves a misread instance exactly, and reports the true cost.
func exactOn(misread func(*spec.Instance) *spec.Instance) maker {
	return spoilt(func(in *spec.Instance, c *spec.Certificate) { *c = *labelled(in, best(misread(in)).Labels) })
}

func withK(in *spec.Instance, k int) *spec.Instance {
	return testkit.Must(spec.New(in.Weights(), k, in.Penalties(), 0))
}

func twoClusters(in *spec.Instance) *spec.Instance { return withK(in, min(in.K(), 2)) }

func evenKWasted(in *spec.Instance) *spec.Instance { return withK(in, max(1, in.K()*(in.K()%2))) }

func firstPenalty(in *spec.Instance) *spec.Instance {
	penalties := in.Penalties()
	for i := range penalties {
		penalties[i] = penalties[0]
	}
	return testkit.Must(spec.New(in.Weights(), in.K(), penalties, 0))
}

func narrowed(store func(int64) int64) func(*spec.Instance) *spec.Instance {
	return func(in *spec.Instance) *spec.Instance {
		weights := testkit.Must(spec.Formula(in.N(), func(i, j int) int64 { return store(in.Weight(i, j)) }))
		return testkit.Must(spec.New(weights, in.K(), in.Penalties(), 0))
	}
}

func loseTrailingOutlier(_ *spec.Instance, c *spec.Certificate) {
	if last := len(c.Labels) - 1; last >= 0 && c.Labels[last] == spec.Outlier {
		c.Labels = c.Labels[:last]
	}
}

func raiseBound(in *spec.Instance, c *spec.Certificate) {
	*c = *testkit.Must(solvers.Solve(context.Background(), in, solvers.Options{Algorithm: solvers.Local, Threads: 1}))
	c.LowerBound = min(c.LowerBound+1, c.Cost)
}

func missingBranch(in *spec.Instance, faulty bool) *spec.Certificate {
	c := best(in)
	if in.N() > 0 {
		c.Proof = []spec.Step{{Branch: &spec.Decision{Relation: spec.In}}, {}, {}}
		if faulty {
			c.Proof = c.Proof[:2]
		}
	}
	return c
}

func oneTooMany(in *spec.Instance, faulty bool) *spec.Certificate {
	if faulty {
		return best(withK(in, in.K()+1))
	}
	return best(in)
}

// descend makes the best move of each object in turn, until none helps.
func descend(in *spec.Instance) *spec.Certificate {
	c := labelled(in, make([]int, in.N()))
	for improved := true; improved; {
		improved = false
		for move := range in.N() * (in.K() + 1) {
			labels := slices.Clone(c.Labels)
			labels[move/(in.K()+1)] = move%(in.K()+1) - 1
			if next := labelled(in, labels); next.Cost < c.Cost {
				c, improved = next, true
			}
		}
	}
	return c
}

var localOptimum = spoilt(func(in *spec.Instance, c *spec.Certificate) { *c = *descend(in) })

// staleCost moves objects, but reports the cost from before the moves.
func staleCost(in *spec.Instance, faulty bool) *spec.Certificate {
	c := descend(in)
	if faulty {
		c.Cost = labelled(in, make([]int, in.N())).Cost
	}
	return c
}

// dropCheap leaves out every object whose penalty is below 3, as if it were free.
var dropCheap = spoilt(func(in *spec.Instance, c *spec.Certificate) {
	for i := range c.Labels {
		if in.Penalty(i) < 3 {
			c.Labels[i] = spec.Outlier
		}
	}
	*c = *labelled(in, c.Labels)
})

func primalDual(fault string) maker {
	return func(in *spec.Instance, faulty bool) *spec.Certificate {
		has := func(name string) bool { return faulty && fault == name }
		slack, dual, value := in.Penalties(), &spec.Dual{}, int64(0)
		for i := range in.N() {
			for j := i + 1; j < in.N() && (i < in.N()-2 || !has("last pair skipped")); j++ {
				z := min(slack[i], slack[j])
				if !has("no cap") {
					z = min(z, in.Weight(i, j))
				}
				if slack[i] -= z; !has("one end") || z == slack[j] {
					slack[j] -= z
				}
				dual.Pairs, value = append(dual.Pairs, spec.DualPair{I: i, J: j, Halves: 2 * z}), value+z
			}
		}
		labels := make([]int, in.N())
		for i := range labels {
			if slack[i] == 0 && (in.Penalty(i) > 0 || !has("free objects kept")) {
				labels[i] = spec.Outlier
			}
		}
		c := labelled(in, labels)
		c.Dual, c.PrimalDual, c.LowerBound = dual, !has("one end"), value
		if has("halves") {
			c.LowerBound = min(2*value, c.Cost)
		}
		return c
	}
}

func dualForAnyK(in *spec.Instance, faulty bool) *spec.Certificate {
	if faulty || in.K() == 1 {
		return primalDual("")(in, false)
	}
	return best(in)
}

// star tries every centre and every cluster, for k = 1.
func star(fault string) maker {
	return func(in *spec.Instance, faulty bool) *spec.Certificate {
		answer, least := best(in), int64(math.MaxInt64)
		testkit.EachClustering(in, func(labels []int, cost int64) {
			for centre := range labels {
				var size, spokes, penalties int64
				for i, label := range labels {
					if label == spec.Outlier {
						penalties += in.Penalty(i)
					} else {
						size, spokes = size+1, spokes+in.Weight(centre, i)
					}
				}
				sized := map[bool]int64{false: size*spokes + penalties, true: spokes + penalties}
				if rank := sized[faulty && fault == "ranking"]; rank < least {
					claim := &spec.Star{Centres: []int{centre}, Cost: sized[faulty && fault == "reported"]}
					answer, least = &spec.Certificate{Labels: slices.Clone(labels), Cost: cost, Star: claim}, rank
				}
			}
		})
		return answer
	}
}

func metricAssumed(in *spec.Instance, faulty bool) *spec.Certificate {
	if !faulty && in.Weights().CheckMetric(context.Background()) != nil {
		return best(in)
	}
	return labelled(in, star("")(in, false).Labels)
}

func TestHangsAndOddEndingsAreCaught(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	for want, end := range map[string]func(ctx context.Context) error{
		"hang: the solver gave no answer within 1ms": func(context.Context) error { <-release; return nil },
		"hang: the solver gave no answer":            func(ctx context.Context) error { <-ctx.Done(); return nil },
		"crash: no luck":                             func(context.Context) error { return errors.New("no luck") },
		"crash: the solver returned neither":         func(context.Context) error { return nil },
	} {
		o := fuzz.Options{Timeout: time.Minute}
		if strings.HasPrefix(want, "hang") {
			o.Timeout = time.Millisecond
		}
		_, err := fuzz.Run(t.Context(), func(ctx context.Context, _ *spec.Instance) (*spec.Certificate, error) { return nil, end(ctx) }, o)
		if !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
