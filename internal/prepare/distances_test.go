package prepare_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// upperTriangle returns the distances in the user's units.
func upperTriangle(d *prepare.Dataset) (distances []float64) {
	for i := range d.Weights.N() {
		for j := i + 1; j < d.Weights.N(); j++ {
			distances = append(distances, float64(d.Weights.At(i, j))*math.Pow10(-d.Precision))
		}
	}
	return distances
}

func requireNear(t *testing.T, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-5*max(1, b) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

const (
	animals = "name,mass,coat,tame,born\ncat,4,fur,True,2020-01-02\ndog,24,fur,TRUE,2020-01-02\neel,14,none,false,2021-03-04\n"
	degree  = 6371.0088 * math.Pi / 180
)

func TestDistancesHaveTheirDefinedValues(t *testing.T) {
	gower := options{Distance: prepare.Gower}
	for name, c := range map[string]struct {
		content string
		options options
		want    []float64
	}{
		"squares":             {"x,y\n0,0\n0.3,0.4\n-2,1\n", options{Distance: spec.SquaredEuclidean}, []float64{0.25, 5, 5.65}},
		"squares of scores":   {"x,y\n0,1\n10,3\n", options{Distance: spec.SquaredEuclidean, Standardize: true, Format: "points"}, []float64{8}},
		"cosine":              {"x,y\n2,0\n0,1e-9\n-3,4\n", options{Distance: prepare.Cosine}, []float64{1, 1.6, 0.2}},
		"cosine in JSON":      {`{"distance": "cosine", "points": [[1,1],[5,5],[1,0]]}`, options{}, []float64{0, 1 - math.Sqrt(0.5), 1 - math.Sqrt(0.5)}},
		"across the dateline": {"a,b\n0,179\n0,-179\n90,7\n", options{Distance: prepare.Haversine}, []float64{2 * degree, 90 * degree, 90 * degree}},
		"longitude first":     {"Lng,depth,lat\n10,5,60\n190,6,60\n10,7,-30\n", options{Distance: prepare.Haversine}, []float64{60 * degree, 90 * degree, 150 * degree}},
		"gower":               {animals, gower, []float64{1.0 / 3, 2.5 / 3, 2.5 / 3}},
		"gower with gaps":     {strings.NewReplacer("24,fur", "24,NA", "14", "").Replace(animals), gower, []float64{0.5, 1, 1}},
		"gower on words":      {"a;b\nx;p\nx;q\ny;q\n", gower, []float64{0.5, 1, 0.5}},
		"gower on codes":      {"zone,flat\n1,5\n2,5\n9,5\n", options{Distance: prepare.Gower, Categories: []string{"zone"}}, []float64{0.5, 0.5, 0.5}},
		"gower, no overlap":   {"a,b\n1,NA\nNA,2\n3,4\n", options{Distance: prepare.Gower, MissingPairs: "0.7"}, []float64{0.7, 1, 1}},
		"gower in ARFF":       {"@relation r\n@attribute m numeric\n@attribute c {1,2,3}\n@data\n0,1\n?,2\n4,3\n", gower, []float64{1, 1, 1}},
		"correlations":        {",a,b,c\na,1,0.25,-0.5\nb,0.25,0.9999999999999998,0\nc,-0.5,0,1\n", options{Similarity: true}, []float64{0.75, 1.5, 1}},
		"identity triangle":   {"a 100\nb 90.5 100\nc 20 30 100\n", options{Similarity: true}, []float64{9.5, 80, 70}},
		"similar pairs":       {"from,to,sim\na,a,10\na,b,9\nb,c,2\nc,d,1\n", options{Similarity: true, MissingPairs: "50"}, []float64{1, 50, 50, 8, 50, 9}},
		"some pairs":          {"a b 1\nc d 2\ne a 3\nb a 1\n", options{MissingPairs: "9"}, []float64{1, 9, 9, 3, 9, 9, 9, 2, 9, 9}},
		"blank cells":         {",a,b,c\na,0,,2\nb,NA,0,\nc,2,3,0\n", options{MissingPairs: "7"}, []float64{7, 2, 3}},
		"a placeholder":       {"9999,1,2\n1,9999,3\n2,3,9999\n", options{IgnoreDiagonal: true}, []float64{1, 2, 3}},
		"a word for one":      {",a,b,c\na,X,1,2\nb,1,X,3\nc,2,3,X\n", options{IgnoreDiagonal: true}, []float64{1, 2, 3}},
	} {
		t.Run(name, func(t *testing.T) {
			d := read(t, c.content, c.options)
			requireNear(t, upperTriangle(d), c.want)
			testkit.Equal(t, "read again", upperTriangle(read(t, c.content, d.Options)), upperTriangle(d))
		})
	}
}

// These integers are in users' certificates, so no platform or release may change them.
func TestNewDistancesGiveFixedIntegers(t *testing.T) {
	const content = "lat,lon\n59.9139,10.7522\n-33.8688,151.2093\n41.9028,-12.4964\n"
	for distance, want := range map[spec.Distance][]int64{
		prepare.Haversine: {15949377, 2554294}, prepare.Cosine: {104276562984833, 10725580872737}, prepare.Gower: {9289927, 1670330},
	} {
		d := read(t, content, options{Distance: distance})
		testkit.Equal(t, string(distance), []int64{d.Weights.At(0, 1), d.Weights.At(0, 2)}, want)
	}
}

func TestFaultsWithTheNewDistancesAreNamed(t *testing.T) {
	for message, c := range map[string]struct {
		content string
		options options
	}{
		"row 2 is all zeros":        {"x,y\n1,2\n0,0\n3,1\n", options{Distance: prepare.Cosine}},
		"row 1 has the latitude 99": {"a,b\n99,2\n0,0\n", options{Distance: prepare.Haversine}},
		"there are 3 columns":       {"a,b,c\n9,2,1\n0,0,1\n", options{Distance: prepare.Haversine}},
		"rows 1 and 2 have no":      {"a,b\n1,NA\nNA,2\n3,4\n", options{Distance: prepare.Gower}},
		"`categories` compares":     {"a,b\n1,1\n2,2\n3+,4\n", options{Distance: prepare.Gower}},
		"has its own scale":         {animals, options{Distance: prepare.Gower, Standardize: true}},
		"must be even":              {"x\n1\n2\n", options{Distance: spec.SquaredEuclidean, Precision: new(3)}},
		"is above the diagonal":     {"1,2,0\n2,1,0\n0,0,1\n", options{Similarity: true}},
		"all along the diagonal":    {"4,1,0\n1,3,0\n0,0,4\n", options{Similarity: true}},
		"the file gives none":       {"from,to,sim\na,b,1\nb,c,2\na,c,3\n", options{Similarity: true}},
		"`missing_pairs` is":        {"0,1\n1,0\n", options{MissingPairs: "-1"}},
		"this file holds points":    {`{"points": [[1],[2]]}`, options{Similarity: true}},
		"`distance=gower` keeps":    {"x,y\n1,2\nNA,0\n3,1\n", options{}},
	} {
		_, err := prepare.Read(t.Context(), strings.NewReader(c.content), "input", c.options)
		testkit.FailsWith(t, err, "", message)
	}
}

func TestANoteNamesTheDistanceThatWouldSuit(t *testing.T) {
	testkit.Mentions(t, strings.Join(read(t, animals, asWritten).Notes, "\n"), "`distance=gower`")
	testkit.Mentions(t, strings.Join(read(t, "latitude,long\n1,2\n3,5\n", asWritten).Notes, "\n"), "`distance=haversine`")
	if notes := strings.Join(read(t, "name,plate,belong\na,1,2\nb,3,5\n", options{}).Notes, "\n"); strings.Contains(notes, "distance") {
		t.Error(notes)
	}
}

func TestNewRowsGetTheColumnsAndScalingOfTheData(t *testing.T) {
	const matrix = ",a,b\na,10,4\nb,4,10\n"
	for name, c := range map[string]struct {
		data, fresh string
		options     options
		want        []float64
	}{
		"standardized": {"id,x,y\na,0,0\nb,2,20\n", "y,extra,x\n50,7,1\n", options{Standardize: true, Distance: spec.Manhattan}, []float64{6, 4}},
		"no headings":  {"1,1\n4,5\n1,2\n", "1,5\n", options{}, []float64{4, 3, 3}},
		"gower":        {animals, "tame,coat,mass\nfalse,scales,44\n", options{Distance: prepare.Gower}, []float64{4.0 / 3, 1, 2.5 / 3}},
		"gower, gaps":  {animals, "tame,coat,mass\nNA,none,\n", options{Distance: prepare.Gower}, []float64{1, 1, 0}},
		"haversine":    {"lon,lat\n0,0\n0,10\n", "lat,lon\n30,0\n", options{Distance: prepare.Haversine}, []float64{30 * degree, 20 * degree}},
		"similarities": {matrix, "name,b,a\nc,1,7\n", options{Similarity: true}, []float64{3, 9}},
	} {
		t.Run(name, func(t *testing.T) {
			d := read(t, c.data, c.options)
			got := make([]float64, d.Weights.N())
			testkit.Must(d.ReadNew(strings.NewReader(c.fresh), "new", options{})).Distances(0, got)
			requireNear(t, got, c.want)
		})
	}
	for message, c := range map[string][2]string{
		`there is no column "y"`: {"x,y\n1,2\n3,5\n", "x,z\n1,2\n"},
		"has 3 columns":          {"1,2\n3,5\n4,4\n", "1,2,3\n"},
		"needs its 2 distances":  {",a,b\na,0,4\nb,4,0\n", "a\n1\n"},
		"only 1 of its 2":        {",a,b\na,0,4\nb,4,0\n", "b,z\n1,2\n"},
	} {
		_, err := read(t, c[0], options{}).ReadNew(strings.NewReader(c[1]), "new", options{})
		testkit.FailsWith(t, err, "new: ", message)
	}
}

func TestGowerAsksAboutCategoriesThatLookAlike(t *testing.T) {
	for word, want := range map[string]struct{ differs, asked bool }{
		"cafe\u0301": {}, "Café": {true, true}, "café.": {true, true}, "ｃａｆé": {true, true}, "ca fé": {true, true}, "café+": {true, false},
	} {
		content, o := "x,place\n1,café\n1,"+word+"\n2,pub\n3,pub\n4,pub\n", options{Penalty: "1", Distance: prepare.Gower}
		if want.asked {
			_, err := tryRead(t, content, o)
			testkit.FailsWith(t, err, "line 3", "`categories`")
			o.Categories = []string{"place"}
		}
		testkit.Equal(t, word+" differs", read(t, content, o).Weights.At(0, 1) > 0, want.differs)
	}
}
