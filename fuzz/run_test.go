package fuzz

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
	"github.com/minsum/minsum/verify/lp"
)

func leaveAllOut(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
	labels := make([]int, in.N())
	for i := range labels {
		labels[i] = spec.Outlier
	}
	cost, err := in.Cost(labels)
	return &spec.Certificate{Labels: labels, Cost: cost}, err
}

func TestRatiosAreComparedExactly(t *testing.T) {
	for ratio, want := range map[float64]string{1: "1", 2: "2", 4.0 / 3: "4/3", 1.1: "11/10", 1.95: "39/20", 1.00001: "100001/100000"} {
		if got := fractionOf(ratio); got.RatString() != want {
			t.Errorf("%v is read as %v, want %s", ratio, got, want)
		}
	}
	if two := big.NewRat(2, 1); exceeds(1<<60, 1<<59, two) || !exceeds(1<<60+1, 1<<59, two) || !exceeds(1, 0, two) {
		t.Error("the comparison is not exact")
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for want, o := range map[string]Options{
		"ratio is 0.5":           {Ratio: 0.5},
		"ratio is NaN":           {Ratio: math.NaN()},
		"negative":               {Cases: -1},
		"k is -1":                {Domain: Domain{K: -1}},
		"0 to 2001 objects":      {Domain: Domain{MaxObjects: 2001}},
		"needs `runs`":           {ExpectedRatio: 2},
		"needs `ratio`":          {Runs: 5, Success: 0.5},
		"chance of success is 2": {Runs: 5, Ratio: 2, Success: 2},
		"only one of":            {Runs: 5, Ratio: 2, Success: 0.5, ExpectedRatio: 2},
		"false-alarm rate is 1":  {FalseAlarm: 1},
		"needs k = 1":            {Require: []lp.Property{lp.Maximal}},
		"cannot require":         {Domain: Domain{K: 1}, Require: []lp.Property{"round"}},
		"3 to 2 objects":         {Domain: Domain{MinObjects: 3, MaxObjects: 2}},
		"at least 16":            {Domain: Domain{MaxValue: 1}},
		"unknown family":         {Domain: Domain{Families: []Family{"round"}}},
		"not a metamorphic":      {Metamorphic: []Property{Cost}},
		"k is not fixed":         {Domain: Domain{K: 2}, Metamorphic: []Property{MonotoneInK}},
	} {
		if _, err := Run(t.Context(), leaveAllOut, o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheSeedDecidesTheCases(t *testing.T) {
	casesOf := func(seed uint64) string {
		var seen strings.Builder
		summary := testkit.Must(Run(t.Context(), func(ctx context.Context, in *spec.Instance) (*spec.Certificate, error) {
			seen.WriteString(in.Hash())
			return leaveAllOut(ctx, in)
		}, Options{Seed: seed, Cases: 300}))
		if summary.Cases != 300 || !math.IsInf(summary.WorstRatio, 1) {
			t.Errorf("got %v", summary)
		}
		return seen.String()
	}
	if first := casesOf(1); first != casesOf(1) || first == casesOf(2) {
		t.Error("the cases do not follow the seed")
	}
}

func TestCancellingIsNoCounterexample(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Run(ctx, func(ctx context.Context, _ *spec.Instance) (*spec.Certificate, error) {
		cancel()
		return nil, ctx.Err()
	}, Options{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// recorder stands in for a test that is meant to fail.
type recorder struct {
	testing.TB
	failure string
}

func (r *recorder) Fatalf(format string, args ...any) { r.failure = fmt.Sprintf(format, args...) }

func TestTestFailsWithTheShrunkCase(t *testing.T) {
	r := &recorder{TB: t}
	Test(r, leaveAllOut, Options{Ratio: 100})
	if !strings.Contains(r.failure, `{"k":1,"weights":[[0]],"penalties":[1]}`) {
		t.Errorf("got %q", r.failure)
	}
}
