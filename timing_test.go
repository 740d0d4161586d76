package minsum_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum"
	"github.com/minsum/minsum/internal/testkit"
)

func TestALimitTooShortForTheCostIsSaidFirstAndStillGivesAClustering(t *testing.T) {
	var table strings.Builder
	table.WriteString("x,y\n")
	for i := range 9000 {
		fmt.Fprintf(&table, "%d,%d\n", i*7919%1009, i*104729%997)
	}
	p := testkit.Must(minsum.Read(t.Context(), minsum.Stream("points.csv", strings.NewReader(table.String())), minsum.ReadOptions{K: 4, Penalty: "1e6"}))
	var told []minsum.Progress
	o := minsum.SearchOptions{TimeLimit: time.Microsecond, Progress: func(now minsum.Progress) { told = append(told, now) }}
	r := testkit.Must(minsum.Solve(t.Context(), p, minsum.SolveOptions{SearchOptions: o}))
	if !strings.Contains(told[0].Note, "too short to confirm the cost of 9000 objects") || told[0].Expected <= o.TimeLimit {
		t.Errorf("the first word is %+v", told[0].Note)
	}
	if r.Stopped() != minsum.OutOfTime || r.Outliers() > 900 {
		t.Errorf("it stopped for %q, with %d outliers", r.Stopped(), r.Outliers())
	}
}
