package ptas_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/papertest"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/solvers/bc"
	"github.com/minsum/minsum/solvers/ptas"
	"github.com/minsum/minsum/solvers/uc"
	"github.com/minsum/minsum/spec"
)

func TestRepairedNamesWhatItRefuses(t *testing.T) {
	small, large := testkit.Plane(papertest.Rand(1), 8, 1, 0.5), testkit.Plane(papertest.Rand(1), 40, 1, 0.5)
	for _, c := range []struct {
		in      *spec.Instance
		options ptas.Options
		want    string
	}{
		{large, ptas.Options{}, "samples of 2757, past the limit of 10^11.0 steps: use `sample=3`"},
		{large, ptas.Options{Epsilon: 0.5}, "samples of 81,"},
		{large, ptas.Options{Epsilon: 0.5 - 1e-12}, "samples of 381,"},
		{large, ptas.Options{Sample: 1, MaxWork: 1000}, ": use the budgeted mode"},
		{small, ptas.Options{Epsilon: 1}, "needs an epsilon"},
		{small, ptas.Options{Epsilon: 0.5, Sample: 2}, "not both"},
		{small, ptas.Options{Sample: -1}, "negative"},
		{small, ptas.Options{Guide: make([]int, 8)}, "only in the guided mode"},
		{papertest.Line(1, []int64{0, 1}, []int64{1, 2}), ptas.Options{}, "objects 0 and 1 differ"},
		{papertest.Line(2, []int64{0, 1}, []int64{1, 1}), ptas.Options{}, "k = 1"},
		{papertest.NonMetric(), ptas.Options{}, "triangle"},
	} {
		c.options.Mode = bc.Repaired
		if _, err := ptas.Solve(t.Context(), c.in, c.options); !errors.Is(err, spec.ErrCondition) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.options, err, c.want)
		}
	}
	if _, err := bc.Solve(t.Context(), small, bc.Options{Mode: bc.Repaired}); !errors.Is(err, spec.ErrCondition) {
		t.Errorf("bc in the repaired mode: got %v", err)
	}
}

func TestRepairedStopsAnywhere(t *testing.T) {
	in := testkit.Plane(papertest.Rand(1), 7, 1, 0.4)
	papertest.StopAnywhere(t, in, func(ctx context.Context) (*spec.Certificate, error) {
		return ptas.Solve(ctx, in, ptas.Options{Mode: bc.Repaired, Sample: 2})
	})
}

// The planted cluster is no ball, and is far larger than the sample.
func TestRepairedProgramsImproveOnUC(t *testing.T) {
	in, _ := papertest.PlantedClique(papertest.Rand(1), 40, 16, 0.5)
	ball := testkit.Must(uc.Solve(t.Context(), in, uc.Options{}))
	if c := testkit.Must(ptas.Solve(t.Context(), in, ptas.Options{Mode: bc.Repaired, Sample: 1})); c.Cost >= ball.Cost {
		t.Errorf("got %d, and UC has %d", c.Cost, ball.Cost)
	}
}
