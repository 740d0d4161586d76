package fuzz

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/minsum/minsum/spec"
)

// This runs on a fake clock.
func TestOnlyASlowCaseInAWorkerSkipsFurtherProperties(t *testing.T) {
	for _, test := range []struct {
		patience, pause time.Duration
		skips           bool
	}{{workerPatience, 3 * time.Second, true}, {workerPatience, time.Millisecond, false}, {0, 3 * time.Second, false}} {
		synctest.Test(t, func(t *testing.T) {
			calls := 0
			j, err := newJudge(func(_ context.Context, in *spec.Instance) (*spec.Certificate, error) {
				calls++
				time.Sleep(test.pause)
				labels := slices.Repeat([]int{spec.Outlier}, in.N())
				cost, err := in.Cost(labels)
				return &spec.Certificate{Labels: labels, Cost: cost}, err
			}, Options{Metamorphic: []Property{Relabelling}})
			if err != nil {
				t.Fatal(err)
			}
			j.patience = test.patience
			if _, failure := j.try(t.Context(), Domain{MinObjects: 3}.Decode(nil)); failure != nil || (calls == 1) != test.skips {
				t.Errorf("%+v: %d calls, and the failure %v", test, calls, failure)
			}
		})
	}
}
