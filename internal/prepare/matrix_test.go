package prepare_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

const (
	cleanMatrix = "0,3,4,5\n3,0,6,7\n4,6,0,8\n5,7,8,0\n"
	sixPairs    = "3 4 5 6 7 8"
)

var asMatrix = options{Format: "matrix"}

func TestMatrixLayouts(t *testing.T) {
	const names = "a|b|c|d"
	readings := map[string]reading{
		"square":             {content: cleanMatrix, note: "`format=points`"},
		"titled":             {content: "Road distances\n\n" + cleanMatrix, note: "skipped line 1"},
		"header":             {content: "a,b,c,d\n" + cleanMatrix, names: names},
		"numbered header":    {content: "0,1,2,3\n" + cleanMatrix},
		"pandas":             {content: ",0,1,2,3\n0,0,3,4,5\n1,3,0,6,7\n2,4,6,0,8\n3,5,7,8,0\n", names: "0|1|2|3"},
		"numeric names":      {content: ",9,2,7,5\n9,0,3,4,5\n2,3,0,6,7\n7,4,6,0,8\n5,5,7,8,0\n", options: options{Header: "yes"}, names: "9|2|7|5"},
		"R's table":          {content: "\"a\" \"b\" \"c\" \"d\"\n\"a\" 0 3 4 5\n\"b\" 3 0 6 7\n\"c\" 4 6 0 8\n\"d\" 5 7 8 0\n", names: names},
		"R's printed dist":   {content: "  a b c\nb 3\nc 4 6\nd 5 7 8\n", names: names},
		"blank diagonal":     {content: ",3,4,5\n3,,6,7\n4,6,,8\n5,7,8,\n"},
		"dashed diagonal":    {content: "a;-;3;4;5\nb;3;-;6;7\nc;4;6;-;8\nd;5;7;8;-\n", names: names},
		"shuffled columns":   {content: ",b,a,d,c\na,3,0,5,4\nb,0,3,7,6\nc,6,4,8,0\nd,7,5,0,8\n", names: names},
		"other columns":      {content: "a,b,c,d,town,size\n0,3,4,5,a,9\n3,0,6,7,b,9\n4,6,0,8,c,9\n5,7,8,0,d,9\n", names: names, note: `skipped column "size"`},
		"triangle and more":  {content: ",b,a,c,d,kind\na,,0,,,u\nb,0,3,,,u\nc,6,4,0,,v\nd,7,5,8,0,v\n", names: names},
		"triangle with tabs": {content: "3\n4\t6\n5\t7\t8\n"},
		"penalty column":     {content: "a,b,c,d,p\n0,3,4,5,1\n3,0,6,7,2\n4,6,0,8,3\n5,7,8,0,4.5\n", options: options{PenaltyColumn: "p"}, penalties: "1 2 3 4.5"},
		"filled with zeros":  {content: "0,0,0,0\n3,0,0,0\n4,6,0,0\n5,7,8,0\n", options: asMatrix},
		"flattened":          {content: "rownames,x\n1,3\n2,4\n3,5\n4,6\n5,7\n6,8\n", options: asMatrix},
		"flattened, bare":    {content: "3\n4\n5\n6\n7\n8\n", options: asMatrix},
		"pairs":              {content: "a,b,3\na,c,4\na,d,5\nb,c,6\nd,b,7\nc,d,8\n", names: names},
		"numbered pairs":     {content: "i,j,w\n1,2,3\n1,3,4\n1,4,5\n2,3,6\n2,4,7\n3,4,8\n"},
		"PHYLIP":             {content: "  4\na 0 3 4 5\nb 3 0 6 7\nc 4 6 0 8\nd 5 7 8 0\n", names: names},
		"PHYLIP, wrapped":    {content: "4\na 0 3\n 4 5\nb 3 0\n 6 7\nc 4 6\n 0 8\nd 5 7\n 8 0\n", names: names},
		"PHYLIP, lower":      {content: "4\na\nb 3\nc 4 6\nd 5 7\n 8\n", names: names},
		"PHYLIP, diagonal":   {content: "4\na\t0\nb\t3\t0\nc\t4\t6\t0\nd\t5\t7\t8\t0\n", names: names},
		"PHYLIP, upper":      {content: "4\na 3 4 5\nb 6 7\nc 8\nd\n", names: names},
		"PHYLIP, strict":     {content: "4\nTaxon 1\nTaxon 2   3\nH. sapiens4 6\nTaxon 4   5 7 8\n", names: "Taxon 1|Taxon 2|H. sapiens|Taxon 4"},
		"PHYLIP, no names":   {content: "4\n" + strings.ReplaceAll(cleanMatrix, ",", " ")},
		"JSON":               {content: `{"weights": [[0,3,4,5],[3,0,6,7],[4,6,0,8],[5,7,8,0]], "names": ["a","b","c","d"]}`, names: names},
	}
	for name, r := range readings {
		r.distances = sixPairs
		readings[name] = r
	}
	readings["one object"] = reading{content: "0\n", options: asMatrix, names: "1"}
	readings["two objects"] = reading{content: "0,2\n2,0\n", options: asMatrix, distances: "2"}
	readings["two named objects"] = reading{content: ",a,b\na,0,2\nb,2,0\n", distances: "2"}
	readings["decimal commas"] = reading{content: "0;1,5;2\n1,5;0;1\n2;1;0\n", distances: "1.5 2 1"}
	readings["dropped"] = reading{content: "0,NA,4,5\nNA,0,NA,7\n4,NA,0,8\n5,7,8,0\n", options: options{DropMissing: true}, distances: "4 5 8", names: "1|3|4"}
	readings["closure"] = reading{content: "0,1,5\n1,0,1\n5,1,0\n", options: options{MetricClosure: true}, distances: "1 2 1"}
	readings["a column that may be flattened"] = reading{content: "3\n4\n5\n6\n7\n8\n", columns: "1", note: "`format=matrix`"}
	checkReadings(t, readings)
}

func TestFaultyMatrices(t *testing.T) {
	checkRefusals(t, map[string]refusal{
		"two by two":        {content: "0,2\n2,0\n", message: "`format=matrix`|`format=points`"},
		"filled with zeros": {content: "0,0,0\n3,0,0\n3,4,0\n", message: "`format=matrix`|`format=points`"},
		"headed x, y, z":    {content: "x,y,z\n0,1,1\n1,0,1\n1,1,0\n", message: "`format=matrix`|`format=points`"},
		"flattened":         {content: "rownames,x\n1,3\n2,4\n3,5\n4,6\n5,7\n6,8\n", message: "4 objects|`format=matrix`"},
		"a row short":       {content: "0,3,4,5,1\n3,0,6,7,1\n4,6,0,8,1\n5,7,8,0,1\n", message: "4 rows and 5 columns|`format=points`"},
		"a cell short":      {content: "0,3,4,5\n3,0,6\n4,6,0,8\n5,7,8,0\n", message: "row 2, column 4|missing"},
		"not square":        {content: "1,2\n3,4\n5,6\n7,8\n", options: asMatrix, message: "4 rows of 2 cells"},
		"negative":          {content: "0,-1,2\n-1,0,3\n2,3,0\n", message: "-1 is negative"},
		"a word":            {content: "0,1,2\n1,0,far\n2,3,0\n", message: `row 2, column 3|"far"`},
		"a faulty corner":   {content: "NaN" + cleanMatrix[1:], message: "row 1, column 1|`header=yes`"},
		"an empty corner":   {content: cleanMatrix[1:], message: "row 1, column 1|`header=yes`"},
		"standardized":      {content: cleanMatrix, options: options{Standardize: true}, message: "apply to points"},
		"columns":           {content: cleanMatrix, options: options{Columns: []string{"1"}}, message: "this is a matrix"},
		"a pair twice":      {content: "from,to,km\na,b,1\na,c,2\nb,c,3\na,b,4\n", message: "line 5|second distance"},
		"a pair absent":     {content: "from,to,km\na,b,1\na,c,2\nb,c,3\na,d,4\n", message: `"b" to "d"|missing`},
		"PHYLIP, huge":      {content: "1000000000\na 0 1\n", message: "limit of 10000"},
		"PHYLIP, cut":       {content: "3\na 0 1 2\nb 1 0 3\n", message: "ends after 2 of its 3 rows"},
		"PHYLIP, short row": {content: "3\na 0 1 2\nb 1 0\nc 2 3 0\n", message: `line 3: row 2 ("b") has 2 distances`},
		"PHYLIP, two":       {content: "2\na 0 1\nb 1 0\n2\na 0 1\nb 1 0\n", message: "line 4|only one matrix"},
	})
}

// writeMatrix lays out random distances in a random way.
func writeMatrix(rng *rand.Rand) (content, want string) {
	n := 4 + rng.IntN(4)
	cells := map[[2]int]string{}
	var pairs []string
	for i := range n {
		cells[[2]int{i, i}] = "0"
		for j := i + 1; j < n; j++ {
			pairs = append(pairs, fmt.Sprint(1+rng.IntN(5)))
			cells[[2]int{i, j}], cells[[2]int{j, i}] = pairs[len(pairs)-1], pairs[len(pairs)-1]
		}
	}
	listed := []func(i, j int) bool{
		func(int, int) bool { return true },
		func(i, j int) bool { return j <= i }, func(i, j int) bool { return j < i },
		func(i, j int) bool { return j >= i }, func(i, j int) bool { return j > i },
	}[rng.IntN(5)]
	named, padded, delimiter := rng.IntN(2) == 0, rng.IntN(2) == 0, []string{",", ";", "\t"}[rng.IntN(3)]
	for i := -rng.IntN(2); i < n; i++ {
		var row []string
		if named {
			row = append(row, []string{"", "a", "b", "c", "d", "e", "f", "g"}[i+1])
		}
		for j := range n {
			switch {
			case i < 0:
				row = append(row, string(rune('a'+j)))
			case listed(i, j):
				row = append(row, cells[[2]int{i, j}])
			case padded:
				row = append(row, "")
			}
		}
		content += strings.Join(row, delimiter) + "\n"
	}
	return content, strings.Join(pairs, " ")
}

func TestRandomMatricesInEveryLayout(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 1500 {
		content, want := writeMatrix(rng)
		d := read(t, content, options{})
		testkit.Equal(t, content, distances(d), want)
		if checkResolved(t, content, d); t.Failed() {
			return
		}
	}
}

func BenchmarkReadMatrixOf1000(b *testing.B) {
	var content strings.Builder
	for i := range 1000 {
		for j := range 1000 {
			fmt.Fprintf(&content, "%.3f,", float64((i-j)*(i-j))/7)
		}
		content.WriteString("\n")
	}
	for b.Loop() {
		read(b, content.String(), options{})
	}
}
