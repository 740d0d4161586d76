package verify_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

// attracting has the floor −7.
func attracting(r spec.Rules) *spec.Instance {
	rows := [][]int64{{0, -4, 2}, {-4, 0, 1}, {2, 1, 0}}
	return testkit.Must(testkit.Must(spec.FromMatrix(rows, 1, []int64{2, 1, -3})).With(r))
}

func answer(in *spec.Instance, labels []int, bound int64, proof ...spec.Step) *spec.Certificate {
	cost, _ := in.Cost(labels)
	return &spec.Certificate{Instance: in.Hash(), Labels: labels, Cost: cost, LowerBound: bound, Proof: proof}
}

func TestClaimsUnderSignsAndRules(t *testing.T) {
	in := attracting(spec.Rules{Links: decisions("in 2")})
	for _, f := range []forgery{
		{"the floor needs no proof", "", "", func(*spec.Certificate) {}},
		{"above the floor", "bound", "-6 has no proof beyond -7", func(c *spec.Certificate) { c.LowerBound++ }},
		{"below the floor", "bound", "-8 is not between -7 and", func(c *spec.Certificate) { c.LowerBound-- }},
		{"a bound that needs the link", "", "", func(c *spec.Certificate) { c.LowerBound, c.Proof = -4, fullTree(2) }},
		{"a broken link", "rule", `"in 2"`, func(c *spec.Certificate) { c.Labels[2], c.Cost = spec.Outlier, -7 }},
		{"a dual", "plain", "", func(c *spec.Certificate) { c.Dual = &spec.Dual{} }},
		{"PD", "plain", "", func(c *spec.Certificate) { c.PrimalDual = true }},
		{"the LP", "plain", "", func(c *spec.Certificate) { c.Relaxation = []int{0} }},
		{"an empty list is no claim", "", "", func(c *spec.Certificate) { c.Relaxation = []int{} }},
		{"a star", "plain", "", func(c *spec.Certificate) { c.Star = &spec.Star{} }},
	} {
		c := answer(in, []int{0, 0, 0}, -7)
		f.edit(c)
		expect(t, f.name, verify.Check(t.Context(), in, c), f.rule, f.offender)
	}
}

func TestLandmarksNeedAPlainInstance(t *testing.T) {
	points := testkit.Must(spec.Points([][]int64{{0}}, spec.Euclidean))
	step := spec.Step{Landmarks: &spec.Landmarks{Points: []int64{0}, Blends: []int32{0}, Shares: []int32{spec.WholeBlend}}}
	for penalty, rule := range map[int64]string{0: "", -1: "landmark"} {
		in := testkit.Must(spec.New(points, 1, []int64{penalty}, 0))
		expect(t, rule, verify.Check(t.Context(), in, answer(in, []int{0}, 0, step)), rule, "")
	}
}

func TestInfeasibility(t *testing.T) {
	in := attracting(spec.Rules{MaxSize: 2, Links: decisions("together 0 1", "in 2")})
	for _, f := range []forgery{
		{"an empty root", "", "", func(*spec.Certificate) {}},
		{"no proof", "infeasible", "", func(c *spec.Certificate) { c.Proof = nil }},
		{"a label", "infeasible", "", func(c *spec.Certificate) { c.Labels = []int{0} }},
		{"a cost", "infeasible", "", func(c *spec.Certificate) { c.Cost = 1 }},
		{"a bound", "infeasible", "", func(c *spec.Certificate) { c.LowerBound = 1 }},
		{"an open case", "tree", "", func(c *spec.Certificate) { c.Proof = []spec.Step{branch("in 0"), leaf} }},
	} {
		c := &spec.Certificate{Instance: in.Hash(), Infeasible: true, Proof: []spec.Step{leaf}}
		f.edit(c)
		expect(t, f.name, verify.Check(t.Context(), in, c), f.rule, f.offender)
	}
	plain := twoObjects()
	c := &spec.Certificate{Instance: plain.Hash(), Infeasible: true, Proof: []spec.Step{leaf}, Star: &spec.Star{}}
	expect(t, "with a star", verify.Check(t.Context(), plain, c), "plain", "")
}

// The one clustering that is left pays every positive amount, and no other.
func TestTheDearestClusteringIsNoProofOfInfeasibility(t *testing.T) {
	rows := [][]int64{{0, 0, -5}, {0, 0, 3}, {-5, 3, 0}}
	in := testkit.Must(testkit.Must(spec.FromMatrix(rows, 1, []int64{4, 0, -1})).With(spec.Rules{Links: decisions("together 1 2", "out 0")}))
	c := &spec.Certificate{Instance: in.Hash(), Infeasible: true, Proof: []spec.Step{leaf}}
	expect(t, "a cost of 7", verify.Check(t.Context(), in, c), "bound", "lower bound 8")
}

func TestStoppedCheckUnderRulesIsUndecided(t *testing.T) {
	for _, infeasible := range []bool{false, true} {
		check := func(ctx context.Context) error {
			in := attracting(spec.Rules{MaxSize: 1}) // anew, as it keeps its floor
			if infeasible {
				return verify.Check(ctx, in, &spec.Certificate{Instance: in.Hash(), Infeasible: true, Proof: []spec.Step{leaf}})
			}
			return verify.Check(ctx, in, &spec.Certificate{Instance: in.Hash()})
		}
		for polls := range papertest.Polls(func(ctx context.Context) { _ = check(ctx) }) {
			if err := check(papertest.EndsAfter(polls)); !errors.Is(err, context.Canceled) {
				t.Errorf("stopped at poll %d: %v", polls, err)
			}
		}
	}
}

func TestLimitsOnPricesOfRules(t *testing.T) {
	const most = spec.MaxRowTotal
	none, capped, upTo, atLeast := spec.Rules{}, spec.Rules{MaxOutliers: new(int64(3))}, spec.Rules{MaxSize: 4}, spec.Rules{MinSize: 1}
	last := func(price int64) []int64 { return []int64{0, 0, price} }
	for _, test := range []struct {
		name           string
		rules          spec.Rules
		m              spec.Multipliers
		rule, offender string
	}{
		{"the greatest shift", spec.Rules{Masses: []int64{1, 1, 0}}, spec.Multipliers{Shift: 57}, "", ""},
		{"too great a shift", none, spec.Multipliers{Shift: 57}, "limit", "shift 57"},
		{"the least cluster price", atLeast, spec.Multipliers{ClusterPrice: -most}, "", ""},
		{"below it", atLeast, spec.Multipliers{ClusterPrice: -most - 1}, "price", "cluster price"},
		{"negative, where a cluster may be empty", upTo, spec.Multipliers{ClusterPrice: -1}, "price", "cluster price"},
		{"the greatest outlier price", capped, spec.Multipliers{OutlierPrice: most / 3}, "", ""},
		{"above it", capped, spec.Multipliers{OutlierPrice: most/3 + 1}, "price", "too large"},
		{"the same with no mass", spec.Rules{Masses: last(0), MaxOutliers: new(int64(0))}, spec.Multipliers{OutlierPrice: most}, "", ""},
		{"a negative outlier price", capped, spec.Multipliers{OutlierPrice: -1}, "price", "-1"},
		{"an outlier price with no limit", upTo, spec.Multipliers{OutlierPrice: 1}, "price", "does not have"},
		{"the greatest upper price", upTo, spec.Multipliers{Upper: last(most / 4)}, "", ""},
		{"above it", upTo, spec.Multipliers{Upper: last(most/4 + 1)}, "price", "too large"},
		{"a negative upper price", upTo, spec.Multipliers{Upper: last(-1)}, "price", "-1"},
		{"an upper price with no limit", atLeast, spec.Multipliers{Upper: []int64{1}}, "price", "does not have"},
		{"too few upper prices", upTo, spec.Multipliers{Upper: []int64{1}}, "shape", "1 upper"},
		{"the greatest lower price", atLeast, spec.Multipliers{Lower: last(most / 3)}, "", ""},
		{"a negative lower price", atLeast, spec.Multipliers{Lower: last(-1)}, "price", "-1"},
		{"a lower price with no limit", upTo, spec.Multipliers{Lower: []int64{1}}, "price", "does not have"},
		{"too few lower prices", atLeast, spec.Multipliers{Lower: []int64{1}}, "shape", "1 lower"},
	} {
		in, step := attracting(test.rules), branch("in 0")
		step.Bound = &test.m
		expect(t, test.name, verify.Check(t.Context(), in, answer(in, []int{0, 0, 0}, in.Floor(), step, leaf, leaf)), test.rule, test.offender)
	}
}

func TestLinksDoNotCountAgainstAPath(t *testing.T) {
	const most = 9 + spec.MaxProofDepth
	in := attracting(spec.Rules{Links: decisions("in 1", "in 1")})
	for count, rule := range map[int]string{most: "", most + 1: "limit"} {
		step := spec.Step{Fixed: slices.Repeat(decisions("in 0"), count)}
		expect(t, rule, verify.Check(t.Context(), in, answer(in, []int{0, 0, 0}, in.Floor(), step, leaf)), rule, "")
	}
}
