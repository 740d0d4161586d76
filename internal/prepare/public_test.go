package prepare_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testkit"
)

// The tests here read public data sets, and skip without them.

func TestPublicFiles(t *testing.T) {
	for name, want := range map[string]struct {
		objects, dimensions int
		options             options
	}{
		"points/USArrests.csv": {objects: 50, dimensions: 4}, "points/faithful.csv": {objects: 272, dimensions: 2},
		"points/iris.csv": {objects: 150, dimensions: 4}, "points/ruspini.csv": {objects: 75, dimensions: 2},
		"points/s-set1.arff": {objects: 5000, dimensions: 2}, "points/starsCYG.csv": {objects: 47, dimensions: 2},
		"points/wine.arff": {objects: 178, dimensions: 13}, "points/xclara.csv": {objects: 3000, dimensions: 2},
		"points/wine.csv":        {178, 13, options{Ignore: []string{"Class"}}},
		"points/penguins.csv":    {objects: 344, dimensions: 8},
		"matrices/UScitiesD.csv": {10, 0, asMatrix},
		"matrices/eurodist.csv":  {objects: 21}, "matrices/european_city_distances.csv": {objects: 24},
		"matrices/phylipdist-36.out": {objects: 39}, "matrices/phylipdist.out": {objects: 5},
		"matrices/watervoles.csv": {objects: 14}, "tsplib/burma14.tsp": {objects: 14},
		"tsplib/dsj1000.tsp": {objects: 1000}, "tsplib/gr17.tsp": {objects: 17}, "tsplib/si175.tsp": {objects: 175},
	} {
		t.Run(name, func(t *testing.T) {
			content := shared(t, "data/"+name)
			d := read(t, content, want.options)
			testkit.Equal(t, "objects", d.Weights.N(), want.objects)
			testkit.Equal(t, "dimensions", len(d.Columns), want.dimensions)
			checkResolved(t, content, d)
		})
	}
}

func TestPublicFilesThatNeedAFlag(t *testing.T) {
	checkRefusals(t, map[string]refusal{
		"penguins":  {content: shared(t, "data/points/penguins.csv"), options: asWritten, message: "row 4|\"bill_length_mm\"|`drop_missing`"},
		"UScitiesD": {content: shared(t, "data/matrices/UScitiesD.csv"), message: "10 objects|`format=matrix`"},
	})
	cities := read(t, shared(t, "data/matrices/UScitiesD.csv"), asMatrix)
	testkit.Equal(t, "Chicago to Denver", cities.Weights.At(1, 2), 920)
}

func TestWineIsTheSameInBothFormats(t *testing.T) {
	csv := read(t, shared(t, "data/points/wine.csv"), options{Standardize: true, Ignore: []string{"class"}})
	arff := read(t, shared(t, "data/points/wine.arff"), options{Standardize: true})
	testkit.Equal(t, "same distances", distances(csv) == distances(arff), true)
}

func TestPublishedTourLengths(t *testing.T) {
	for name, want := range map[string]int64{
		"a280": 2579, "att48": 10628, "bayg29": 1610, "bays29": 2020, "berlin52": 7542, "eil51": 426,
		"fri26": 937, "kroA100": 21282, "pr1002": 259045, "ulysses22": 7013,
	} {
		d := read(t, shared(t, "data/tsplib/"+name+".tsp"), options{})
		_, section, _ := strings.Cut(shared(t, "data/tsplib/"+name+".opt.tour"), "TOUR_SECTION")
		n := d.Weights.N()
		stops := strings.Fields(section)[:n]
		var length int64
		for i := range stops {
			length += d.Weights.At(testkit.Must(strconv.Atoi(stops[i]))-1, testkit.Must(strconv.Atoi(stops[(i+1)%n]))-1)
		}
		testkit.Equal(t, name, length, want)
		testkit.Equal(t, name+" precision", d.Precision, 0)
	}
}

// These two come with a published length but no tour, and are small enough for
// the Held-Karp recurrence to find it.
func TestPublishedShortestTours(t *testing.T) {
	for name, want := range map[string]int64{"burma14": 3323, "gr17": 2085} {
		w := read(t, shared(t, "data/tsplib/"+name+".tsp"), options{}).Weights
		home := w.N() - 1
		// rest[left][at] is the shortest way from at, through the set left, to home.
		rest := make([][17]int64, 1<<home)
		for left := range rest {
			for at := range w.N() {
				rest[left][at] = w.At(at, home) + min(int64(left), 1)<<40
				for next := range home {
					if left>>next&1 == 1 {
						rest[left][at] = min(rest[left][at], w.At(at, next)+rest[left^1<<next][next])
					}
				}
			}
		}
		testkit.Equal(t, name, rest[len(rest)-1][home], want)
	}
}
