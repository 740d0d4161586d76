package bc

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// twin is BC with every quantity computed afresh from its definition. It
// shares the sampler, and uses the random numbers in the same order.
type twin struct {
	in     *spec.Instance
	r      int
	rng    *rand.Rand
	degree []int64
	least  int64
}

func newTwin(in *spec.Instance, r int, seed uint64) *twin {
	w := &twin{in: in, r: r, rng: papertest.Rand(seed), least: math.MaxInt64}
	for _, row := range papertest.Rows(in) {
		var degree int64
		for _, weight := range row {
			degree += weight
		}
		w.degree = append(w.degree, degree)
	}
	w.emit(nil)
	return w
}

func (w *twin) emit(members []int) {
	labels := slices.Repeat([]int{spec.Outlier}, w.in.N())
	for _, v := range members {
		labels[v] = 0
	}
	w.least = min(w.least, testkit.Must(w.in.Cost(labels)))
}

func (w *twin) distance(v int, members []int) float64 {
	var sum int64
	for _, u := range members {
		sum += w.in.Weight(v, u)
	}
	return float64(sum)
}

func ranked(objects []int, key func(v int) float64) []int {
	return slices.SortedFunc(slices.Values(objects), func(u, v int) int { return cmp.Or(cmp.Compare(key(u), key(v)), u-v) })
}

// chooser lists the subsets of a ranked list that the guesses lead to.
type chooser func(list []int) [][]int

// everyCount takes any number of the first objects of each penalty value.
func (w *twin) everyCount(list []int) [][]int {
	subsets := [][]int{nil}
	for t, v := range list {
		for _, subset := range subsets {
			skipsOne := slices.ContainsFunc(list[:t], func(u int) bool { return w.in.Penalty(u) == w.in.Penalty(v) && !slices.Contains(subset, u) })
			if !skipsOne {
				subsets = append(subsets, append(slices.Clone(subset), v))
			}
		}
	}
	return subsets
}

// asManyAs takes from the list as many of each penalty value as the guide has among the given objects.
func (w *twin) asManyAs(guide, among, list []int) [][]int {
	counts := map[int64]int{}
	for _, v := range among {
		counts[w.in.Penalty(v)] += guide[v] + 1
	}
	return [][]int{slices.DeleteFunc(slices.Clone(list), func(v int) bool {
		counts[w.in.Penalty(v)]--
		return counts[w.in.Penalty(v)] < 0
	})}
}

func (w *twin) objects() []int {
	objects := make([]int, w.in.N())
	for v := range objects {
		objects[v] = v
	}
	return objects
}

func (w *twin) guess(subset []draw, scale float64, early, counts chooser) {
	var size float64
	for _, u := range subset {
		size += u.times
	}
	mean := func(v int) (sum float64) {
		for _, u := range subset {
			sum += float64(u.times / size / float64(w.degree[u.object]) * float64(w.in.Weight(v, u.object)))
		}
		return sum
	}
	relative := func(v int) float64 { return mean(v) / float64(w.in.Penalty(v)) }
	var sure, unsure []int
	for _, v := range ranked(w.objects(), relative) {
		if epsilon := 1 / float64(w.r); scale*relative(v) <= 1-epsilon {
			sure = append(sure, v)
		} else if scale*relative(v) <= 1+epsilon {
			unsure = append(unsure, v)
		}
	}
	for _, prefix := range early(sure) {
		w.emit(prefix)
	}
	parts := make([][]int, w.r+1)
	for t, index := range w.rng.Perm(len(unsure)) {
		parts[1+t%w.r] = append(parts[1+t%w.r], unsure[index])
	}
	clusters := [][]int{sure}
	for j := 1; j <= w.r; j++ {
		var grown [][]int
		for _, c := range clusters {
			for _, added := range counts(ranked(parts[j], func(v int) float64 {
				return w.distance(v, c) + float64(float64(w.r-j+1)/float64(w.r)*(float64(scale*mean(v))-w.distance(v, sure)))
			})) {
				grown = append(grown, slices.Concat(c, added))
			}
		}
		clusters = grown
	}
	for _, c := range clusters {
		w.emit(c)
	}
}

// scales returns the powers of 1+ε up to the sum of the degrees of the labels' members, largest first.
func (w *twin) scales(labels []int) []float64 {
	var limit int64
	for v, label := range labels {
		limit += int64(label+1) * w.degree[v]
	}
	var scales []float64
	for j := 0.0; math.Pow(1+1/float64(w.r), j) <= float64(limit); j++ {
		scales = slices.Insert(scales, 0, math.Pow(1+1/float64(w.r), j))
	}
	return scales
}

func (w *twin) everySubset(chosen, rest []draw) {
	for t := range rest {
		subset := slices.Concat(chosen, rest[t:t+1])
		for _, scale := range w.scales(make([]int, w.in.N())) {
			w.guess(subset, scale, w.everyCount, w.everyCount)
		}
		w.everySubset(subset, rest[t+1:])
	}
}

func isTrivial(in *spec.Instance) bool { return in.Weights().Total() == 0 }

// A sample of two keeps BC from finding the optimum whatever it does.
func TestPrintedMatchesTwin(t *testing.T) {
	papertest.ForAll(t, 200, 12, papertest.FewPenalties, func(in *spec.Instance) error {
		if isTrivial(in) {
			return nil
		}
		r := 2 + in.N()%4
		w := newTwin(in, r, 1)
		w.everySubset(nil, metricSample(w.rng, w.degree, 2))
		s := testkit.Must(newSearch(in, Options{Mode: Printed, Epsilon: 1 / float64(r)}))
		s.draws, s.rng = 2, papertest.Rand(1)
		if c := testkit.Must(s.Run(t.Context(), "bc", func() error { return s.run(t.Context()) })); c.Cost != w.least {
			return fmt.Errorf("cost %d, want %d", c.Cost, w.least)
		}
		return nil
	})
}

func TestGuidedMatchesTwin(t *testing.T) {
	papertest.ForAll(t, 400, 60, papertest.FewPenalties, func(in *spec.Instance) error {
		if isTrivial(in) {
			return nil
		}
		r, guide := 2+in.N()%4, testkit.Must(Solve(t.Context(), in, Options{Sample: 1})).Labels
		w := newTwin(in, r, 1)
		sample := slices.DeleteFunc(metricSample(w.rng, w.degree, 20), func(u draw) bool { return guide[u.object] == spec.Outlier })
		if len(sample) > 0 {
			w.guess(sample, w.scales(guide)[0],
				func(list []int) [][]int { return w.asManyAs(guide, w.objects(), list) },
				func(list []int) [][]int { return w.asManyAs(guide, list, list) })
		}
		c := testkit.Must(Solve(t.Context(), in, Options{Mode: Guided, Guide: guide, Sample: 20, Epsilon: 1 / float64(r), Seed: 1}))
		if c.Cost != w.least {
			return fmt.Errorf("cost %d, want %d", c.Cost, w.least)
		}
		return nil
	})
}

func TestMetricSampleFollowsDefinition41(t *testing.T) {
	degree, rng := []int64{1, 50, 9, 30, 10}, papertest.Rand(1)
	for _, draws := range []float64{1, 7, 40, 1e4, 1e13} {
		const trials = 2000
		counts := make([]float64, len(degree))
		for range trials {
			left := draws
			for _, u := range metricSample(rng, degree, draws) {
				counts[u.object] += u.times
				left -= u.times
			}
			if left != 0 {
				t.Fatalf("a sample of %g is short by %g", draws, left)
			}
		}
		for u, count := range counts {
			if want := trials * draws * float64(degree[u]) / 100; math.Abs(count-want) > 5*math.Sqrt(want) {
				t.Errorf("samples of %g: object %d was drawn %g times, want about %g", draws, u, count, want)
			}
		}
	}
}
