package prepare_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
)

func tsplibNodes(kind string, nodes ...string) string {
	var content strings.Builder
	fmt.Fprintf(&content, "NAME: t\nTYPE: TSP\nDIMENSION: %d\nEDGE_WEIGHT_TYPE : %s\nNODE_COORD_SECTION\n", len(nodes), kind)
	for i, node := range nodes {
		fmt.Fprintln(&content, i+1, node)
	}
	return content.String() + "EOF\n"
}

func tsplibWeights(layout, weights string) string {
	return "DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: " + layout + "\nEDGE_WEIGHT_SECTION\n" + weights + "\nDISPLAY_DATA_SECTION\n1 0 0\n"
}

func TestTSPLIB(t *testing.T) {
	readings := map[string]reading{
		"EUC_3D":     {content: tsplibNodes("EUC_3D", "0 0 0", "1 2 2"), distances: "3"},
		"MAN_2D":     {content: tsplibNodes("MAN_2D", "0 0", "1.25 -2.25"), distances: "4"},
		"MAN_3D":     {content: tsplibNodes("MAN_3D", "0 0 0", "1 2 2"), distances: "5"},
		"MAX_2D":     {content: tsplibNodes("MAX_2D", "0 0", "1 -2.5"), distances: "3"},
		"MAX_3D":     {content: tsplibNodes("MAX_3D", "0 0 0", "1 2 4"), distances: "4"},
		"CEIL_2D":    {content: tsplibNodes("CEIL_2D", "0 0", "1 1", "3e0 4"), distances: "2 5 4"},
		"lower case": {content: strings.ToLower(tsplibNodes("EUC_2D", "0 0", "1 1")), distances: "1"},
		"penalty":    {content: tsplibNodes("EUC_2D", "0 0", "1 1"), options: options{Penalty: "0.25"}, distances: "1", penalties: "0.25 0.25"},
		"coarse":     {content: tsplibNodes("EUC_2D", "0 0", "15 0"), options: options{Precision: new(-1)}, distances: "20", note: "nearest 10"},
	}
	for layouts, weights := range map[string]string{
		"FULL_MATRIX":                   "0 3 4 5 3 0\n6 7 4 6 0 8 5 7 8 0",
		"UPPER_ROW LOWER_COL":           "3 4 5 6 7 8",
		"LOWER_ROW UPPER_COL":           "3 4 6 5 7 8",
		"UPPER_DIAG_ROW LOWER_DIAG_COL": "0 3 4 5 0 6 7 0 8 0",
		"LOWER_DIAG_ROW UPPER_DIAG_COL": "0 3 0 4 6 0 5 7 8 0",
	} {
		for layout := range strings.FieldsSeq(layouts) {
			readings[layout] = reading{content: tsplibWeights(layout, weights), distances: sixPairs}
		}
	}
	checkReadings(t, readings)
}

func TestFaultyTSPLIB(t *testing.T) {
	two := tsplibNodes("EUC_2D", "0 0", "1 1")
	checkRefusals(t, map[string]refusal{
		"huge":          {content: strings.Replace(two, ": 2", ": 1000000000", 1), message: "limit of 1048576"},
		"huge matrix":   {content: strings.Replace(tsplibWeights("UPPER_ROW", "1"), ": 4", ": 20000", 1), message: "limit of 10000"},
		"few nodes":     {content: strings.Replace(two, ": 2", ": 3", 1), message: "2 nodes, but DIMENSION is 3"},
		"many nodes":    {content: strings.Replace(two, ": 2", ": 1", 1), message: "line 7|more nodes"},
		"node twice":    {content: strings.Replace(two, "2 1 1", "1 1 1", 1), message: "line 7|twice"},
		"keyword twice": {content: "DIMENSION: 2\n" + two, message: "DIMENSION appears twice"},
		"after the end": {content: two + "3 4 5\n", message: "follows EOF"},
		"NaN":           {content: tsplibNodes("EUC_2D", "0 0", "NaN 1"), message: `line 7|"NaN"`},
		"far":           {content: tsplibNodes("EUC_2D", "0 0", "1e200 1"), message: `"1e200"`},
		"few weights":   {content: tsplibWeights("UPPER_ROW", "1 2"), message: "2 weights, but UPPER_ROW needs 6"},
		"many weights":  {content: tsplibWeights("UPPER_ROW", "1 2 3 4 5 6 7"), message: "more than the 6"},
		"layout":        {content: tsplibWeights("SPIRAL", "1"), message: `"SPIRAL"`},
		"tour":          {content: "TYPE: TOUR\nDIMENSION: 1\nTOUR_SECTION\n1\n-1\n", message: "tour"},
		"overflow":      {content: two, options: options{Precision: new(19)}, message: "too large"},
	})
}

func nodesOnALine(n int) string {
	nodes := make([]string, n)
	for i := range nodes {
		nodes[i] = fmt.Sprint(i, " 0")
	}
	return tsplibNodes("EUC_2D", nodes...)
}

func TestTSPLIBNeedsNoMatrix(t *testing.T) {
	d := read(t, nodesOnALine(10_001), options{})
	testkit.Equal(t, "distance", d.Weights.At(10_000, 1), 9999)
}

func TestReadingEndsWithTheContext(t *testing.T) {
	content := nodesOnALine(60_000)
	ctx, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	if _, err := prepare.Read(ctx, strings.NewReader(content), "line.tsp", options{}); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the context's error", err)
	}
}
