package main

import (
	"slices"
	"testing"
	"time"

	"github.com/minsum/minsum/tools/internal/cases"
)

func TestEachTargetCanBeMissedAlone(t *testing.T) {
	target := trial{Case: cases.Case{BestKnown: 100}, gap: 0.01, solve: time.Minute, verify: 2 * time.Second, timeLimit: 10 * time.Second}
	good := cases.Result{
		Claim: cases.Claim{Cost: 100.005, Gap: 0.01},
		Solve: cases.Usage{Time: 11500 * time.Millisecond}, Verify: cases.Usage{Time: time.Second},
	}
	if missed := target.missed(good); missed != nil {
		t.Fatalf("a good result missed %v", missed)
	}
	for name, spoil := range map[string]func(*trial, *cases.Result){
		"cost":        func(_ *trial, r *cases.Result) { r.Cost = 100.02 },
		"gap":         func(_ *trial, r *cases.Result) { r.Gap = 0.011 },
		"solve time":  func(t *trial, _ *cases.Result) { t.solve = time.Second },
		"time limit":  func(_ *trial, r *cases.Result) { r.Solve.Time = 13 * time.Second },
		"verify time": func(_ *trial, r *cases.Result) { r.Solve.Time = time.Second / 2 },
		"certificate": func(_ *trial, r *cases.Result) { r.CertificateBytes = 51e6 },
		"memory":      func(_ *trial, r *cases.Result) { r.Verify.Memory = 2e9 },
	} {
		spoiledTarget, result := target, good
		spoil(&spoiledTarget, &result)
		if missed := spoiledTarget.missed(result); !slices.Equal(missed, []string{name}) {
			t.Errorf("spoiling the %s missed %v", name, missed)
		}
	}
}

func TestTargetsOnGraphs(t *testing.T) {
	timed := cases.Case{BestKnown: 0.4198, TargetTime: 2 * time.Second}
	small, large := cases.Case{BestKnown: 1000}, cases.Case{BestKnown: 1000, SemidefiniteCut: 1100}
	for _, c := range []struct {
		graph  cases.Case
		result cases.Reduced
		want   bool
	}{
		{small, cases.Reduced{Value: 1000, Bound: 1000, Status: "decided"}, true},
		{timed, cases.Reduced{Value: 0.41979, Status: "decided"}, true},
		{timed, cases.Reduced{Value: 0.4197, Status: "decided"}, false},
		{timed, cases.Reduced{Value: 0.4198, Status: "decided", Usage: cases.Usage{Time: 3 * time.Second}}, false},
		{small, cases.Reduced{Value: 1000, Bound: 1001}, false},
		{small, cases.Reduced{Value: 999, Bound: 999, Status: "decided"}, false},
		{large, cases.Reduced{Value: 998, Bound: 1101}, true},
		{large, cases.Reduced{Value: 996, Bound: 1101}, false},
		{large, cases.Reduced{Value: 998, Bound: 1102}, false},
		{large, cases.Reduced{Value: 998, Bound: 1101, Usage: cases.Usage{Time: 61 * time.Second}}, false},
	} {
		if got := meetsGraphTargets(c.graph, c.result); got != c.want {
			t.Errorf("%+v on %+v: got %v", c.result, c.graph, got)
		}
	}
}
