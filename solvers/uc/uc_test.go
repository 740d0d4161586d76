package uc_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/uc"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify"
)

func Example() {
	in, _ := spec.FromMatrix([][]int64{{0, 1, 9}, {1, 0, 8}, {9, 8, 0}}, 1, spec.Uniform(3, 4))
	c, _ := uc.Solve(context.Background(), in, uc.Options{})
	fmt.Println(c.Labels, c.Cost)
	// Output: [0 0 -1] 5
}

func solve(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
	return uc.Solve(ctx, in, uc.Options{})
}

// isBall reports whether, for each penalty value, the members are the objects nearest to v.
func isBall(in *spec.Instance, labels []int, v int) bool {
	for member := range labels {
		for outlier := range labels {
			if labels[member] == 0 && labels[outlier] == spec.Outlier && in.Penalty(member) == in.Penalty(outlier) &&
				cmp.Or(cmp.Compare(in.Weight(v, member), in.Weight(v, outlier)), member-outlier) > 0 {
				return false
			}
		}
	}
	return true
}

func TestReturnsTheCheapestBall(t *testing.T) {
	papertest.ForAll(t, 600, 9, papertest.FewPenalties, func(in *spec.Instance) error {
		want := testkit.Must(in.Cost(slices.Repeat([]int{spec.Outlier}, in.N())))
		testkit.EachClustering(in, func(labels []int, cost int64) {
			for v := range labels {
				if cost < want && isBall(in, labels, v) {
					want = cost
				}
			}
		})
		c := testkit.Must(solve(t.Context(), in))
		if c.Cost != want {
			return fmt.Errorf("cost %d, want %d", c.Cost, want)
		}
		return verify.Check(t.Context(), in, c)
	})
}

// With ε the share of outliers, 1 + 4ε/(1−ε) is (members + 4·outliers) / members.
func TestTheorem44(t *testing.T) {
	papertest.ForAll(t, 2000, 12, papertest.FewPenalties, func(in *spec.Instance) error {
		cost := testkit.Must(solve(t.Context(), in)).Cost
		optimum, labels := testkit.Optimum(in)
		members := int64(papertest.Members(labels))
		ratio := big.NewRat(2, 1)
		if outliers := int64(in.N()) - members; 4*outliers < members && slices.Min(in.Penalties()) == slices.Max(in.Penalties()) {
			ratio.SetFrac64(members+4*outliers, members)
		}
		if cost > 0 && big.NewRat(optimum, cost).Cmp(new(big.Rat).Inv(ratio)) < 0 {
			return fmt.Errorf("cost %d is over %v times the optimum %d", cost, ratio, optimum)
		}
		return nil
	})
}

// The optimum skips the nearest object, whose penalty is too low to be worth it.
func TestRemark413CountsEachPenaltyValue(t *testing.T) {
	in := papertest.Line(1, []int64{0, 1, 2}, []int64{9, 1, 9})
	if c := testkit.Must(solve(t.Context(), in)); !slices.Equal(c.Labels, []int{0, spec.Outlier, 0}) {
		t.Fatalf("got %v", c.Labels)
	}
}

func TestRefusesTooManyCounts(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 400, 1, 0.2)
	penalties := in.Penalties()
	for v := range penalties {
		penalties[v] += int64(v % 8)
	}
	if _, err := solve(t.Context(), papertest.WithPenalties(in, penalties)); !errors.Is(err, spec.ErrCondition) {
		t.Fatalf("got %v", err)
	}
}

func TestStopsAnywhere(t *testing.T) {
	in := papertest.Line(1, []int64{0, 1, 3, 7, 8, 20}, []int64{9, 12, 9, 12, 9, 30})
	papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) { return solve(ctx, in) })
}

func Benchmark1000(b *testing.B) { papertest.Benchmark(b, 1000, 1, 1, solve) }

func Benchmark1000TwoPenalties(b *testing.B) { papertest.Benchmark(b, 1000, 1, 2, solve) }
