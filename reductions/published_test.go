package reductions_test

import (
	"bytes"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/reductions"
)

func publishedFile(t *testing.T, name string) []byte {
	t.Helper()
	return testkit.Must(os.ReadFile(testkit.Shared(t, "data/graphs/"+name)))
}

func publishedGraph(t *testing.T, name string) *reductions.Graph {
	t.Helper()
	file, err := reductions.ReadGraph(bytes.NewReader(publishedFile(t, name)), name)
	if err != nil {
		t.Fatal(err)
	}
	return file.Graph
}

func TestPublishedGraphsHaveTheirSizes(t *testing.T) {
	for name, want := range map[string][2]int{
		"brock200_2.clq": {200, 9876}, "C125.9.clq": {125, 6963}, "hamming6-2.clq": {64, 1824}, "hamming6-4.clq": {64, 704},
		"johnson8-2-4.clq": {28, 210}, "keller4.clq": {171, 9435}, "MANN_a9.clq": {45, 918},
		"myciel3.col": {11, 20}, "myciel4.col": {23, 71}, "queen5_5.col": {25, 160},
		"vc-exact_001.gr": {6160, 40207}, "vc-exact_005.gr": {200, 798}, "vc-exact_031.gr": {200, 813},
	} {
		if g := publishedGraph(t, name); [2]int{g.N(), g.M()} != want {
			t.Errorf("%s has %d vertices and %d edges, want %v", name, g.N(), g.M(), want)
		}
	}
}

func TestPublishedCoversCostTheirSize(t *testing.T) {
	for name, size := range map[string]int64{"vc-exact_001": 2586, "vc-exact_005": 129, "vc-exact_031": 136} {
		g := publishedGraph(t, name+".gr")
		var cover []int
		for line := range strings.Lines(string(publishedFile(t, name+".out"))) {
			if vertex, err := strconv.Atoi(strings.TrimSpace(line)); err == nil {
				cover = append(cover, vertex-1)
			}
		}
		var reduction reductions.VertexCover
		labels, err := reduction.Labels(g, cover)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if cost, err := testkit.Must(reduction.Forward(g)).Cost(labels); cost != size || err != nil {
			t.Errorf("%s costs %d, %v; want %d", name, cost, err, size)
		}
		if slices.Sort(cover); !slices.Equal(reduction.Back(g, labels), cover) {
			t.Errorf("%s maps back to another cover", name)
		}
	}
}
