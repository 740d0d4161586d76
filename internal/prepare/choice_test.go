package prepare_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// measured has a column of random numbers for each heading, times its factor.
func measured(headings string, factors ...float64) string {
	rng, content := rand.New(rand.NewPCG(7, 7)), headings+"\n"
	for range 30 {
		var cells []string
		for _, factor := range factors {
			cells = append(cells, fmt.Sprintf("%.6g", factor*float64(rng.IntN(8000))/100))
		}
		content += strings.Join(cells, ",") + "\n"
	}
	return content
}

func withKinds(content string) string {
	lines := strings.Split(strings.TrimSpace(content), "\n")
	for i := range lines {
		lines[i] += "," + []string{"kind", "red", "blue"}[min(i, 1+i%2)]
	}
	return strings.Join(lines, "\n") + "\n"
}

func TestABareRunSuitsTheTable(t *testing.T) {
	standardized, gower := options{Distance: spec.Euclidean, Standardize: true}, options{Distance: prepare.Gower}
	for name, c := range map[string]struct {
		content string
		want    options
	}{
		"unlike measures":  {measured("age,income", 1, 1), standardized},
		"two of one unit":  {measured("bill_mm,wing_mm,mass_g", 1, 1, 1), standardized},
		"all of one unit":  {measured("length (cm),width (cm)", 1, 50), asWritten},
		"axes":             {measured("posX,posY", 1, 50), asWritten},
		"years":            {measured("X1990,X1991,X1992", 1, 50, 900), asWritten},
		"months":           {measured("Jan,Feb,Mar", 1, 50, 900), asWritten},
		"components":       {measured("PC1,PC2", 90, 1), asWritten},
		"unnamed, alike":   {measured("V1,V2", 1, 3), asWritten},
		"unnamed, unlike":  {measured("V1,V2", 1, 1000), standardized},
		"places":           {measured("lon,lat", 2, 1), options{Distance: prepare.Haversine}},
		"axes and a price": {measured("x,y,price", 1, 50, 1), options{Distance: spec.Euclidean, Standardize: true, SameUnit: []string{"x,y"}}},
		"categories":       {withKinds(measured("age,income", 1, 1)), gower},
		"axes and a kind":  {withKinds(measured("x,y", 1, 50)), options{Distance: prepare.Gower, SameUnit: []string{"x,y"}}},
		"only categories":  {"coat,diet\nfur,meat\nfur,grass\nscales,meat\nfur,meat\n", gower},
		"a gap":            {measured("age,income", 1, 1) + "3,NA\n", gower},
		"no shared column": {measured("age,income", 1, 1) + "3,\n,\n,4\n", options{Distance: prepare.Gower, MissingPairs: "1"}},
		"a class":          {strings.Replace(withKinds(measured("x,y", 1, 50)), "kind", "label", 1), asWritten},
	} {
		t.Run(name, func(t *testing.T) {
			d := read(t, c.content, options{})
			testkit.Equal(t, "choice", d.Choice.Options, c.want)
			testkit.Equal(t, "rows", d.Weights.N(), strings.Count(c.content, "\n")-1)
			testkit.Equal(t, "as stated", distances(read(t, c.content, c.want)), distances(d))
			testkit.Equal(t, "beside a penalty", distances(read(t, c.content, options{Penalty: "1", Distance: prepare.Auto})), distances(d))
			checkResolved(t, c.content, d)
		})
	}
}

func TestNothingIsChosenOnceThereIsAUnit(t *testing.T) {
	table := measured("age,income", 1, 1)
	for _, o := range []options{{Penalty: "1"}, {PenaltyColumn: "age"}, {Standardize: true}, asWritten} {
		testkit.Equal(t, fmt.Sprint(o), read(t, table, o).Choice, nil)
	}
	for _, content := range []string{cleanMatrix, tsplibNodes("EUC_2D", "0 0", "1 1000", "2 2"), `{"points": [[0, 0], [1, 1000]]}`} {
		testkit.Equal(t, content, distances(read(t, content, options{Distance: prepare.Auto})), distances(read(t, content, asWritten)))
	}
}

func TestTheUnitOfAMeasureChangesNoDistance(t *testing.T) {
	for _, dress := range []func(string) string{strings.Clone, withKinds} {
		want := distances(read(t, dress(measured("x,y,mass,age", 1, 7, 1, 1)), options{}))
		testkit.Equal(t, "distances", distances(read(t, dress(measured("x,y,mass,age", 1, 7, 1000, 1)), options{})), want)
	}
}

func TestColumnsOfOneUnitKeepTheirProportions(t *testing.T) {
	// The deviations are 3, 4 and 50. The first two are divided by √12.5.
	d := read(t, "x,y,mass\n0,0,0\n6,0,0\n0,8,100\n6,8,100\n", options{})
	requireNear(t, upperTriangle(d)[:2], []float64{6 / math.Sqrt(12.5), math.Sqrt(64/12.5 + 4)})
	requireNear(t, []float64{d.Roles[0].Scale, d.Roles[1].Scale, d.Roles[2].Scale}, []float64{1 / math.Sqrt(12.5), 1 / math.Sqrt(12.5), 0.02})
	testkit.Equal(t, "gower", distances(read(t, "a,b\n0,0\n2,0\n0,8\n", options{Distance: prepare.Gower, SameUnit: []string{"a,b"}})), "0.125 0.5 0.625")
	checkRefusals(t, map[string]refusal{
		"unscaled":  {stations, options{Penalty: "1", SameUnit: []string{"depth,flow"}}, "needs `standardize`"},
		"a name":    {stations, options{SameUnit: []string{"name,flow"}}, `column "name"`},
		"auto, too": {stations, options{Distance: prepare.Auto, Standardize: true}, "`distance=auto`"},
	})
}

func TestABareRunTakesNoBrokenRowForGaps(t *testing.T) {
	table := withKinds(measured("age,income", 1, 1))
	checkRefusals(t, map[string]refusal{
		"a short row":  {table + "3,4\n5,6,red\n", options{}, "line 32|missing"},
		"a lone cell":  {table + "3,,\n5,6,red\n", options{}, "line 32|missing"},
		"an empty row": {table + ",,\n5,6,red\n", options{}, "line 32|`skip_empty_rows`"},
	})
}

func TestTheOptionsRecordEveryRole(t *testing.T) {
	d := read(t, "id,coat,mass,class\n1,fur,3.5,1\n2,fur,4,2\n3,scales,9,1\n", options{})
	testkit.Equal(t, "columns", d.Options.Columns, []string{"coat", "mass"})
	testkit.Equal(t, "categories", d.Options.Categories, []string{"coat"})
}
