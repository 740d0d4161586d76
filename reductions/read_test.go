package reductions_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/minsum/minsum/reductions"
)

func readText(text string) (*reductions.GraphFile, error) {
	return reductions.ReadGraph(strings.NewReader(text), "g")
}

func gzipped(t *testing.T, text string) string {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, text)
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestReadGraphAcceptsEachDialect(t *testing.T) {
	const dimacs = "p edge 4 2\ne 1 2\ne 3 2\n"
	for name, c := range map[string]struct{ text, note string }{
		"DIMACS":             {dimacs, ""},
		"PACE":               {"p td 4 2\n1 2\n2 3\n", ""},
		"METIS":              {"% a path\n4 2\n2\n1 3\n2\n\n", ""},
		"counted":            {"4 2\n1 2\n2 3\n", ""},
		"Matrix Market":      {"%%MatrixMarket matrix coordinate pattern general\n4 4 2\n2 1\n3 2\n", ""},
		"comments":           {"c a path\nc\n\n% more\np col 4 2\n# between\ne 1 2\ne 2 3\nc end", ""},
		"spacing and case":   {"P  EDGE\t4 2 \r\n\tE 1\t2\r\ne 2 3", ""},
		"gzip":               {gzipped(t, dimacs), ""},
		"UTF-8 mark":         {"\ufeff" + dimacs, ""},
		"UTF-16":             {"\xff\xfe" + strings.Join(strings.Split(dimacs, ""), "\x00") + "\x00", ""},
		"both directions":    {"p edge 4 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", "4 lines give 2 edges"},
		"repeat not counted": {"p td 4 2\n1 2\n2 3\n1 2\n", "3 lines give 2 edges"},
		"count doubled":      {"p edge 4 4\ne 1 2\ne 2 3\n", "unless the file is cut short"},
		"equal weights":      {"p edge 4 2\ne 1 2 1.50\ne 2 3 7\ne 2 1 15e-1\n", "ignored the weights of edges"},
		"vertex weights":     {dimacs + "n 1 5\n", "ignored the weights of vertices"},
		"loop":               {"p edge 4 3\ne 1 2\ne 4 4\ne 2 3\n", "the first at vertex 4"},
	} {
		file, err := readText(c.text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		notes := strings.Join(file.Notes, "\n")
		if file.Graph.String() != "n=4 edges=[0-1 1-2]" || !strings.Contains(notes, c.note) || (notes == "") != (c.note == "") {
			t.Errorf("%s: got %v with notes %q, want the path with note %q", name, file.Graph, notes, c.note)
		}
		if slices.Equal(file.Loops, []int{3}) != (name == "loop") {
			t.Errorf("%s: loops %v", name, file.Loops)
		}
	}
}

func TestReadGraphNamesThePlaceAndTheCause(t *testing.T) {
	packed := gzipped(t, "p edge 2 1\ne 1 2\n")
	for _, c := range []struct{ text, want string }{
		{"", "g: expected a header"},
		{"c only a comment\n", "g: expected a header"},
		{"c\ne 1 2\n", "g:2: expected a header"},
		{"a b\nb c\n", "vertices that are numbers"},
		{"0 1\n1 x\n", `g:2: vertex "x" is not a whole number`},
		{"4 5\n1 2\n2 3\n", "if line 1 is an edge, say `format=edges`"},
		{"3 9\n0 1\n1 2\n", "g:1: the header says 9 edges"},
		{"5 4\n2 3 4 5\n1\n1\n1\n", "from both its ends (read as METIS"},
		{"%%MatrixMarket matrix array real general\n2 2\n", "g:1: a graph in Matrix Market"},
		{"%%MatrixMarket matrix coordinate real general\n2 3 0\n", "g:2: a graph in Matrix Market is square"},
		{"p cnf 3 1\n", `but found "p cnf 3 1"`},
		{"p edge 3\n", "g:1: expected a header"},
		{"p edge 2 0\np edge 2 0\n", "g:2: a second header; the first is on line 1"},
		{"p edge 1000000000 1\n", "g:1: the number of vertices: 1000000000 is outside the limits"},
		{"p edge 99999999999999999999 1\n", "is outside the limits"},
		{"p edge 3 -1\n", "g:1: the number of edges: -1 is outside"},
		{"p edge 3 1\ne 0 1\n", "g:2: vertex 0 is outside the limits of 1 to 3"},
		{"p edge 3 1\ne 1 4\n", "g:2: vertex 4 is outside the limits of 1 to 3"},
		{"p edge 3 1\ne 1 2.5\n", `g:2: vertex "2.5" is not a whole number`},
		{"p edge 3 1\ne 1\n", "g:2: an edge is two vertices"},
		{"p edge 3 1\ne 1 2 3 4\n", "g:2: an edge is two vertices"},
		{"p edge 3 1\ne 1 2 NaN\n", `g:2: weight "NaN" is not a number`},
		{"p edge 3 1\ne 1 2 1e999999999\n", "g:2: weight"},
		{"p edge 3 1\ne 1 2 5\ne 2 1 6\n", "g:3: edge 1 2 has weight 6, but line 2 gave it weight 5"},
		{"c\np edge 3 3\ne 1 2\n", "g:2: the header says 3 edges, but the file has 1 edge lines"},
		{"p edge 3 1\nc " + strings.Repeat("x", 1<<16), "g:2: the line is past the limit"},
		{packed[:len(packed)-4], "g: unexpected EOF"},
		{"\x1f\x8bnot gzip at all", "g: gzip: invalid header"},
	} {
		if _, err := readText(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.40q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestReadGraphReportsAFailedRead(t *testing.T) {
	broken := errors.New("the disk failed")
	for _, before := range []string{"", "p edge 2 1\ne 1 2\n", "p edge 2 1\ne 1"} {
		_, err := reductions.ReadGraph(io.MultiReader(strings.NewReader(before), iotest.ErrReader(broken)), "g")
		if !errors.Is(err, broken) {
			t.Errorf("after %q: got %v", before, err)
		}
	}
}

// FuzzReadGraph requires an error that names the file, or a graph that survives
// being written and read again.
func FuzzReadGraph(f *testing.F) {
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := readText(string(data))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "g:") {
				t.Fatalf("the error does not name the file: %v", err)
			}
			return
		}
		var text strings.Builder
		fmt.Fprintf(&text, "p td %d %d\n", file.Graph.N(), file.Graph.M())
		for _, e := range file.Graph.Edges() {
			fmt.Fprintf(&text, "%d %d\n", e.V+1, e.U+1)
		}
		again, err := readText(text.String())
		if err != nil || again.Graph.String() != file.Graph.String() || len(again.Notes) > 0 {
			t.Fatalf("%v was read back as %+v, %v", file.Graph, again, err)
		}
	})
}

func TestReadWeightedGraph(t *testing.T) {
	for text, want := range map[string]string{
		"3 2\n1 2 5\n3 2 0\n":                          "weights 5 0 0, total 5",
		"3 2 J\n1 2 5.0\n2 3\n":                        "weights 5 1 0, total 6",
		"p edge 3 3\ne 1 3 4\ne 3 1 4\ne 2 2 9":        "weights 0 0 4, total 4",
		"1 2 5\n2 3 1\n":                               "weights 5 1 0, total 6",
		"0 1 {'weight': 5, 'colour': 'red'}\n1 2 {}\n": "weights 5 1 0, total 6",
		"0 1 {'weight': np.float64(5.0)}\n1,2,3\n":     "weights 5 3 0, total 8",
		"3 2\n0 1 5\n2 1 1\n":                          "weights 5 1 0, total 6",
		"3 2 1\n2 5\n1 5 3 7\n2 7\n":                   "weights 5 7 0, total 12",
		"3 2 011 2\n9 9 2 5\n9 9 1 5 3 7\n9 9 2 7\n":   "weights 5 7 0, total 12",
		"%%MatrixMarket matrix coordinate real symmetric\n%\n3 3 2\n2 1 5e0\n3 2 1\n": "weights 5 1 0, total 6",
		"3 2\n1 2 5\n":                         "g:1: the header says 2 edges",
		"3 1\n1 2 -1\n":                        "weights -1 0 0, total -1, precision 0",
		"3 2\n1 2 0.5\n2 3 -125e-2\n":          "weights 50 -125 0, total -75, precision 2",
		"3 1\n1 2 1e30\n":                      "g:1: the weights are past the limit",
		"3 1\n1 2 -9e18\n":                     "g:1: the weights are past the limit",
		"3 1\n1 2 0.12345678901234567890123\n": "`precision=18`",
		"3\r\n5 0\r\n-2\r\n":                   "weights 5 -2 0, total 3",
		"3\n1 2 3\n":                           "weights 1 3 2, total 6",
		"3\n0 1 2\n0 3\n0\n":                   "g:1: 3 vertices have 3 weights above the diagonal, but 6",
		"3\n1 2\nx\n":                          `g:3: weight "x"`,
		"*Network n\n*Vertices 3\n1 \"a b\" 0.1 0.2\n*Arcs\n1 2 5.00\n2 1 5\n*edges\n2 3 2 c Blue\n1 3 c Red\n": "weights 5 2 1, total 8",
		"% c\n*vertices 3\n*Edgeslist\n1 2 3\n": "weights 1 0 1, total 2",
		"*Vertices 3\n*Edges\n1 2 1,5\n":        `g:3: weight "1,5"`,
		"*Vertices 3\n1 a\n2 b\n3 c\n1 2\n":     "g:5: more lines than vertices",
		"*Vertices 2\n*Matrix\n0 1\n1 0\n":      `g:2: the section "*Matrix"`,
		"*Edges\n1 2\n":                         "g:1: expected a header",
		"3 2\n1 2 5\n2 1\n":                     "g:3: edge 1 2 has weight 1, but line 2 gave it weight 5",
	} {
		file, err := reductions.ReadWeightedGraph(strings.NewReader(text), "g")
		got := fmt.Sprint(err)
		if err == nil {
			g := file.Graph
			got = fmt.Sprintf("weights %d %d %d, total %d, precision %d", g.Weight(1, 0), g.Weight(1, 2), g.Weight(0, 2), g.TotalWeight(), file.Precision)
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestBareNumbersThatFitSeveralFormatsNeedOneNamed(t *testing.T) {
	const ring = "5 5\n2 5\n1 3\n2 4\n3 5\n1 4\n"
	if _, err := readText(ring); err == nil || !strings.Contains(err.Error(), "`format=counted` or `format=metis`") {
		t.Errorf("got %v", err)
	}
	for format, want := range map[reductions.GraphFormat]string{
		reductions.METIS:       "n=5 edges=[0-1 0-4 1-2 2-3 3-4] []",
		reductions.CountedList: "n=5 edges=[0-2 0-3 1-3 1-4 2-4] []",
		reductions.EdgeList:    "n=5 edges=[0-2 0-3 1-3 1-4 2-4] [4]",
	} {
		file, err := reductions.GraphOptions{Format: format}.Read(strings.NewReader(ring), "g")
		if err != nil || fmt.Sprint(file.Graph, file.Loops) != want {
			t.Errorf("%s: got %v, %v", format, file, err)
		}
	}
}

func TestAnEdgeListKeepsItsOwnNumbers(t *testing.T) {
	for text, first := range map[string]int{"0 1 {}\n1 2 {}\n": 0, "1 0\n1 2\n": 0, "1 2\n2 3\n": 1} {
		if file, err := readText(text); err != nil || file.Graph.String() != "n=3 edges=[0-1 1-2]" || file.First != first {
			t.Errorf("%q: got %v, %v", text, file, err)
		}
	}
}
