package fuzz

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/minsum/minsum/fuzz/internal/choice"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

var someDomains = []Domain{
	{},
	{Metric: true},
	{K: 1, UniformPenalty: true, MaxValue: leastMaxValue},
	{K: 20, MinObjects: 11, MaxValue: leastMaxValue, Metric: true},
	{K: 2, MinObjects: 3, MaxObjects: 5, MaxValue: 1 << 33},
	{MaxObjects: 1},
}

// outside says how a case leaves its domain or class, from the definitions.
func outside(d Domain, c Case) string {
	n, w := c.N(), c.Weight
	if n < d.MinObjects || n > d.mostObjects() || d.K != 0 && c.K() != d.K {
		return "size"
	}
	isMetric := d.Metric || !slices.Contains(append([]Family{General, Ties, Zeros, Huge}, hardFamilies...), c.Family)
	isTree := c.Family == Tree || c.Family == Line || c.Family == TightStar
	for index := range n * n * n * n {
		i, j, l, m := index%n, index/n%n, index/n/n%n, index/n/n/n
		switch {
		case m > 0 && !isTree:
			return ""
		case d.MaxValue != 0 && max(w(i, j), c.Penalty(i)) > d.MaxValue:
			return "value"
		case d.UniformPenalty && c.Penalty(i) != c.Penalty(j):
			return "uniform"
		case c.Family == OneTwo && i != j && (w(i, j) < 1 || w(i, j) > 2):
			return "one-two"
		case isMetric && w(i, j) > w(i, l)+w(l, j):
			return "metric"
		case isTree && w(i, j)+w(l, m) > max(w(i, l)+w(j, m), w(i, m)+w(j, l)):
			return "tree"
		}
	}
	return ""
}

func taken[T any](list steps[T]) (values []T) {
	for _, step := range list {
		if value, ok := step(); ok {
			values = append(values, value)
		}
	}
	return values
}

func size(c Case) (total int64) {
	t := draftOf(c)
	for _, value := range slices.Concat(append(t.rows, t.penalties)...) {
		total += value
	}
	return total + int64(c.N()+c.K())
}

func TestCasesKeepTheirClassWhenDrawnShrunkAndClimbed(t *testing.T) {
	choose := choice.Random(1)
	for _, d := range someDomains {
		for _, family := range everyFamily {
			d.Families = []Family{family}
			guide := newClimber(d, choose)
			for range 1 + 6/(1+d.MinObjects) {
				c := d.draw(choose)
				guide.observe(c, 1)
				related := append(taken(d.smaller(c)), c)
				for _, next := range related[:len(related)-1] {
					if next.N() > c.N() || next.N() == c.N() && size(next) >= size(c) {
						t.Fatalf("%v shrinks to %v", c, next)
					}
				}
				related = related[max(0, len(related)-40):]
				for range 10 {
					related = append(related, guide.propose())
				}
				for _, next := range related {
					if reason := outside(d, next); reason != "" {
						t.Fatalf("%+v: %v is outside: %s", d, next, reason)
					}
				}
			}
		}
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte{}, uint8(0))
	for family := range allFamilies {
		for domain := range someDomains {
			f.Add(append([]byte{byte(family), 7}, slices.Repeat([]byte{255, byte(family * 37)}, 200)...), uint8(domain))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte, domain uint8) {
		d := someDomains[int(domain)%len(someDomains)]
		c := d.Decode(data)
		if reason := outside(d, c); reason != "" {
			t.Fatalf("%+v: %v is outside: %s", d, c, reason)
		}
		if again := d.Decode(data); again.Hash() != c.Hash() {
			t.Fatalf("the same bytes give %v and %v", c, again)
		}
		if g := DecodeGraph(data, int(domain%12)); g.N() > int(domain%12) {
			t.Fatalf("%v has more than %d vertices", g, domain%12)
		}
	})
}

func shrunkBy[T any](t *testing.T, gen gopter.Gen, holds func(T) bool) T {
	t.Helper()
	result := prop.ForAll(holds, gen).Check(gopter.DefaultTestParametersWithSeed(1))
	if result.Status != gopter.TestFailed {
		t.Fatalf("the false property ended as %v", result.Status)
	}
	return result.Args[0].Arg.(T)
}

func TestGopterShrinksToTheSmallestExample(t *testing.T) {
	got := shrunkBy(t, Domain{Families: []Family{ShortestPath}}.Gen(), func(c Case) bool { return c.N() < 3 || c.Weight(0, 1) < 2 })
	if c := got; c.N() != 3 || c.K() != 1 || c.Weight(0, 1) != 2 || c.Weights().Total() != 4 || slices.Max(c.Penalties()) != 0 {
		t.Errorf("got %v, want a least metric with w(0,1) = 2", c)
	}
	graph := shrunkBy(t, Graphs(9), func(g *reductions.Graph) bool {
		return everyPair(g.N(), func(u, v int) bool {
			return !g.Adjacent(u, v) || !slices.ContainsFunc(everyObject(v), func(w int) bool { return g.Adjacent(u, w) && g.Adjacent(v, w) })
		})
	})
	if diff := cmp.Diff("n=3 edges=[0-1 0-2 1-2]", graph.String()); diff != "" {
		t.Error(diff)
	}
}

func TestOptimumAgreesWithEnumeration(t *testing.T) {
	choose := choice.Random(2)
	for range 2000 {
		c := Domain{MaxObjects: 7}.draw(choose)
		got, labels, err := Optimum(c.Instance)
		if want, _ := testkit.Optimum(c.Instance); err != nil || got != want || testkit.Must(c.Cost(labels)) != want {
			t.Fatalf("%v: got %d, %v, %v; want %d", c, got, labels, err, want)
		}
	}
	if _, _, err := Optimum(testkit.Random(rand.New(rand.NewPCG(1, 1)), MaxObjects+1, 1)); err == nil {
		t.Error("an instance past the limit is not refused")
	}
}

func TestCaseStringIsInstanceJSON(t *testing.T) {
	for want, in := range map[string]*spec.Instance{
		`{"k":2,"weights":[[0,3],[3,0]],"penalties":[5,4]}`: testkit.Must(spec.FromMatrix([][]int64{{0, 3}, {3, 0}}, 2, []int64{5, 4})),
		`{"k":1,"weights":[],"penalties":[]}`:               testkit.Must(spec.FromMatrix(nil, 1, nil)),
	} {
		if diff := cmp.Diff(want, Case{Instance: in}.String()); diff != "" {
			t.Error(diff)
		}
	}
}
