package fuzz_test

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/minsum/minsum/fuzz"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// attempt is a clustering under construction, with the steps that textbook
// heuristics are made of.
type attempt struct {
	*spec.Instance
	labels []int
}

func start(in *spec.Instance, label int) attempt {
	return attempt{in, slices.Repeat([]int{label}, in.N())}
}

func (a attempt) cost() int64 { return testkit.Must(a.Cost(a.labels)) }

// pays returns what object i would pay with that label.
func (a attempt) pays(i, label int) (sum int64) {
	if label == spec.Outlier {
		return a.Penalty(i)
	}
	for j, other := range a.labels {
		if other == label {
			sum += a.Weight(i, j)
		}
	}
	return sum
}

// peel leaves out the worst object by a score, while any pays more than its penalty.
func (a attempt) peel(score func(pays, penalty float64) float64) attempt {
	for {
		worst, highest := -1, 0.0
		for i, label := range a.labels {
			if pays := a.pays(i, label); pays > a.Penalty(i) {
				if s := score(float64(pays), float64(a.Penalty(i))); worst < 0 || s > highest {
					worst, highest = i, s
				}
			}
		}
		if worst < 0 {
			return a
		}
		a.labels[worst] = spec.Outlier
	}
}

func byRatio(pays, penalty float64) float64  { return pays / penalty }
func byExcess(pays, penalty float64) float64 { return pays - penalty }

// place moves each object in turn to its cheapest place.
func (a attempt) place(order []int) attempt {
	for _, i := range order {
		for label := spec.Outlier; label < a.K(); label++ {
			if a.pays(i, label) < a.pays(i, a.labels[i]) {
				a.labels[i] = label
			}
		}
	}
	return a
}

func (a attempt) descend() attempt {
	for before := int64(-1); a.cost() != before; a.place(a.sorted(nil)) {
		before = a.cost()
	}
	return a
}

func (a attempt) swap() attempt {
	for i := range a.labels {
		for j := range i {
			swapped := attempt{a.Instance, slices.Clone(a.labels)}
			if swapped.labels[i], swapped.labels[j] = a.labels[j], a.labels[i]; a.labels[i] != a.labels[j] && a.N() <= 20 && swapped.cost() < a.cost() {
				return swapped.descend().swap()
			}
		}
	}
	return a
}

func (a attempt) sorted(key func(i int) int64) (order []int) {
	for i := range a.labels {
		order = append(order, i)
	}
	if key != nil {
		slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(key(i), key(j)) })
	}
	return order
}

func (a attempt) dearestFirst() []int { return a.sorted(func(i int) int64 { return -a.Penalty(i) }) }

func cheaper(a, b attempt) attempt {
	if b.cost() < a.cost() {
		return b
	}
	return a
}

// bestPrefix tries each start of the order as the one cluster.
func (a attempt) bestPrefix(order []int) attempt {
	best := start(a.Instance, spec.Outlier)
	for _, i := range order {
		a.labels[i] = 0
		best = cheaper(best, attempt{a.Instance, slices.Clone(a.labels)})
	}
	return best
}

// cover treats a pair that weighs more than a penalty as an edge to cover.
func (a attempt) cover(both bool) attempt {
	for i := range a.labels {
		for j := range i {
			if a.labels[i] == 0 && a.labels[j] == 0 && a.Weight(i, j) > min(a.Penalty(i), a.Penalty(j)) {
				if both || a.Penalty(i) < a.Penalty(j) {
					a.labels[i] = spec.Outlier
				}
				if both || a.Penalty(i) >= a.Penalty(j) {
					a.labels[j] = spec.Outlier
				}
			}
		}
	}
	return a.peel(byRatio)
}

// farthestFirst is the k-centre heuristic.
func (a attempt) farthestFirst() attempt {
	centres := []int{0}
	for label := 1; label < a.K() && a.N() > 0; label++ {
		nearest := func(i int) int64 { return a.Weight(i, centres[a.labels[i]]) }
		centres = append(centres, a.sorted(func(i int) int64 { return -nearest(i) })[0])
		for i := range a.labels {
			if a.Weight(i, centres[label]) < nearest(i) {
				a.labels[i] = label
			}
		}
	}
	return a
}

// agglomerate merges the two closest clusters until k are left.
func (a attempt) agglomerate(link func(so, weight int64) int64) attempt {
	a.labels = a.sorted(nil)
	for clusters := a.N(); clusters > a.K(); clusters-- {
		links := map[[2]int]int64{}
		for i, first := range a.labels {
			for j, second := range a.labels {
				if so, seen := links[[2]int{first, second}]; first < second && seen {
					links[[2]int{first, second}] = link(so, a.Weight(i, j))
				} else if first < second {
					links[[2]int{first, second}] = a.Weight(i, j)
				}
			}
		}
		closest := [2]int{0, 1}
		for pair, weight := range links {
			if cmp.Or(cmp.Compare(weight, links[closest]), slices.Compare(pair[:], closest[:])) < 0 {
				closest = pair
			}
		}
		for i, label := range a.labels {
			if label == closest[1] {
				a.labels[i] = closest[0]
			}
		}
		a.labels = spec.Renumber(a.labels)
	}
	return a
}

var twoMetric = fuzz.Domain{K: 2, Metric: true}

// students are plausible algorithms, each wrongly claimed to be within twice the optimum.
var students = []struct {
	name   string
	domain fuzz.Domain
	solve  func(in, out attempt) attempt // all objects start in one cluster, or left out
}{
	{"peel by ratio", oneCluster, func(in, _ attempt) attempt { return in.peel(byRatio) }},
	{"peel by excess", oneCluster, func(in, _ attempt) attempt { return in.peel(byExcess) }},
	{"peel by degree", oneCluster, func(in, _ attempt) attempt { return in.peel(func(pays, _ float64) float64 { return pays }) }},
	{"peel the cheapest", oneCluster, func(in, _ attempt) attempt { return in.peel(func(_, penalty float64) float64 { return -penalty }) }},
	{"peel, then put back", oneCluster, func(in, _ attempt) attempt { return in.peel(byRatio).descend() }},
	{"insert in order", oneCluster, func(_, out attempt) attempt { return out.place(out.sorted(nil)) }},
	{"insert the dearest first", oneCluster, func(_, out attempt) attempt { return out.place(out.dearestFirst()) }},
	{"better of peeling and inserting", oneCluster, func(in, out attempt) attempt { return cheaper(in.peel(byRatio), out.place(out.dearestFirst())) }},
	{"single moves", oneCluster, func(in, _ attempt) attempt { return in.descend() }},
	{"moves and swaps", oneCluster, func(in, _ attempt) attempt { return in.descend().swap() }},
	{"matching of heavy pairs", oneCluster, func(in, _ attempt) attempt { return in.cover(true) }},
	{"cheaper end of heavy pairs", oneCluster, func(in, _ attempt) attempt { return in.cover(false) }},
	{"best prefix by penalty", oneMetric, func(_, out attempt) attempt { return out.bestPrefix(out.dearestFirst()) }},
	{"best ball round the medoid", oneMetric, func(in, out attempt) attempt {
		central := in.sorted(func(i int) int64 { return in.pays(i, 0) })
		return out.bestPrefix(in.sorted(func(i int) int64 { return in.Weight(i, central[0]) }))
	}},
	{"farthest first, then peel", twoMetric, func(in, _ attempt) attempt { return in.farthestFirst().peel(byRatio) }},
	{"farthest first, then moves", twoMetric, func(in, _ attempt) attempt { return in.farthestFirst().descend() }},
	{"single linkage, then peel", twoMetric, func(in, _ attempt) attempt {
		return in.agglomerate(func(so, weight int64) int64 { return min(so, weight) }).peel(byRatio)
	}},
	{"cheapest merges, then peel", twoMetric, func(in, _ attempt) attempt {
		return in.agglomerate(func(so, weight int64) int64 { return so + weight }).peel(byRatio)
	}},
}

// survivals returns how many cases the student passed from each seed, sorted.
func survivals(tb testing.TB, student, seeds int) (counts []int) {
	s := students[student]
	solver := func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
		return labelled(in, s.solve(start(in, 0), start(in, spec.Outlier)).labels), nil
	}
	for seed := range uint64(seeds) {
		summary, err := fuzz.Run(tb.Context(), solver, fuzz.Options{Domain: s.domain, Ratio: 2, Seed: seed, Cases: 20_000})
		if failure, found := errors.AsType[*fuzz.Counterexample](err); !found || failure.Broken != fuzz.Ratio {
			tb.Fatalf("%s, seed %d: %v after %d cases", s.name, seed, err, summary.Cases)
		}
		counts = append(counts, summary.Cases)
	}
	slices.Sort(counts)
	return counts
}

func TestPlausibleAlgorithmsAreCaught(t *testing.T) {
	for student, s := range students {
		if counts := survivals(t, student, 3); counts[1] > 500 {
			t.Errorf("%s survived %v cases", s.name, counts)
		}
	}
}

func TestGreedyPeelingIsCaughtSoon(t *testing.T) {
	if counts := survivals(t, 0, 10); counts[9] >= 500 {
		t.Errorf("it survived %v cases", counts)
	}
}

// BenchmarkStudents gives the figures in docs/fuzzing.md.
func BenchmarkStudents(b *testing.B) {
	for student, s := range students {
		b.Run(s.name, func(b *testing.B) {
			for b.Loop() {
				counts := survivals(b, student, 51)
				b.ReportMetric(float64(counts[25]), "median")
				b.ReportMetric(float64(counts[50]), "most")
			}
		})
	}
}
