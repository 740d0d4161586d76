package prepare_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/parquet-go/parquet-go"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

// stations is a clean table, which other tests save in awkward ways.
const stations = "name,depth,flow\na,1.25,40.5\nb,2.5,31.25\nc,9.75,12\nd,4,77.5\ne,6.5,58.25\nf,12,20.5\n"

var (
	unscaled = options{Distance: spec.Manhattan}
	mixed    = options{Distance: prepare.Gower}
)

// sameAs requires that a file gives the rows and the distances of its clean twin.
func sameAs(t *testing.T, twin, content string, o options) {
	t.Helper()
	got, want := read(t, content, o), read(t, twin, options{Distance: o.Distance})
	testkit.Equal(t, "rows", got.Rows, want.Rows)
	testkit.Equal(t, "distances", distances(got), distances(want))
	checkResolved(t, content, got)
}

func TestTotalsAndHeadersAreNoRows(t *testing.T) {
	_, rows, _ := strings.Cut(stations, "\n")
	for name, content := range map[string]string{
		"a total and a mean": stations + "Total,36,240\nMean,6,40\n",
		"called All":         stations + "All,36,240\n",
		"called nothing":     stations + ",36,240\n",
		"at the top":         "name,depth,flow\nWorld,36,240\n" + rows,
		"subtotals":          strings.Replace(stations, "d,4", "North total,13.5,83.75\nd,4", 1) + "South total,22.5,156.25\nGrand total,36,240\n",
		"years in a level":   "name,Level,\n,2023,2024\n" + rows,
		"two levels":         ",river,river\n,depth,flow\nname,,\n" + rows,
	} {
		t.Run(name, func(t *testing.T) { sameAs(t, stations, content, unscaled) })
	}
	sameAs(t, stations, stations+"Mean,6,40\n", options{Distance: spec.Manhattan, Totals: "skip"})
	testkit.Equal(t, "rows, with the total", read(t, stations+"All,36,240\n", options{Totals: "keep"}).Rows, 7)
	checkRefusals(t, map[string]refusal{
		"a coarse mean": {stations + "Mean,6,40\n", unscaled, "line 8|`totals=skip`"},
		"a false total": {stations + "Total,99,999\n", unscaled, "line 8|`totals=keep`"},
	})
}

func TestSmallNumbersAreNeverTakenForTotals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 9))
	for range 3000 {
		rows, low, levels := 6+rng.IntN(20), -2*rng.IntN(2), 2+rng.IntN(5)
		words := [][]string{{"Y", "N"}, {"all", "some", ""}, {"min", "max"}, {"a", "b", ""}}[rng.IntN(4)]
		content := "kind,u,v\n"
		for range rows {
			content += fmt.Sprintf("%s,%d,%d\n", words[rng.IntN(len(words))], low+rng.IntN(levels), low+rng.IntN(levels))
		}
		if d, err := tryRead(t, content, options{Format: "points", Distance: spec.Manhattan}); err != nil {
			testkit.FailsWith(t, err, "`totals=keep`")
		} else if d.Rows != rows {
			t.Fatalf("%d of %d rows are left of\n%s", d.Rows, rows, content)
		}
	}
}

func TestPlaceholdersAreAskedAbout(t *testing.T) {
	for _, mark := range []string{"-999", "-9999.9", "9999", "999999999"} {
		content := stations + "g,3," + mark + "\nh,8," + mark + "\n"
		_, err := tryRead(t, content, mixed)
		testkit.FailsWith(t, err, `line 8 (row 7), column "flow"`, "`missing="+mark+"`")
		sameAs(t, stations+"g,3,\nh,8,\n", content, options{Distance: prepare.Gower, Missing: []string{mark}})
		for _, word := range []string{mark, "all"} {
			d := read(t, content, options{Distance: prepare.Gower, NotMissing: []string{word}})
			testkit.Equal(t, "the value", strconv.FormatFloat(d.Features[1].Values[7], 'g', 12, 64), mark)
		}
	}
}

func TestMeasurementsInTextAreNeverSkipped(t *testing.T) {
	checkRefusals(t, map[string]refusal{
		"a currency":   {"x,price\n1,CHF 2.50\n2,CHF 7.10\n", unscaled, `line 2|"price"|take the unit off`},
		"an embedding": {"x,v\n1,\"[0.1, 0.2]\"\n2,\"[0.3, 0.4]\"\n", unscaled, `line 2|"v"|list of numbers`},
		"one column":   {"x\n1\n2\n", options{Distance: prepare.Cosine}, "the only column"},
	})
}

func TestPlacesGoByTheirHeadings(t *testing.T) {
	const twin = "lat,lon\n0,0\n45,90\n-45,0\n"
	for _, content := range []string{
		"X,Y\n0,0\n90,45\n0,-45\n",
		"Längengrad,Breitengrad\n0,0\n90,45\n0,-45\n",
		"lat_rad,lon_rad\n0,0\n0.7853981633974483,1.5707963267948966\n-0.7853981633974483,0\n",
	} {
		sameAs(t, twin, content, options{Distance: prepare.Haversine})
	}
}

func TestOrdinalsCountByTheirRanks(t *testing.T) {
	const sizes = "size\nhigh\nlow\nmid\n"
	checkReadings(t, map[string]reading{"ranked": {content: sizes, options: options{Distance: prepare.Gower, Ordinal: []string{"size=low,mid,high"}}, distances: "1 0.5 0.5"}})
	checkRefusals(t, map[string]refusal{
		"a level is lacking": {sizes, options{Ordinal: []string{"size=low,high"}}, `line 4|"mid"|levels`},
		"a level repeats":    {sizes, options{Ordinal: []string{"size=low,low"}}, "different levels"},
	})
}

// savedBy adds the note that pandas leaves in a file.
func savedBy[Row any](pandas string, rows ...Row) string {
	var file bytes.Buffer
	testkit.Must(0, parquet.Write(&file, rows, parquet.KeyValueMetadata("pandas", pandas)))
	return file.String()
}

type coded[Code any] struct {
	Code Code    `parquet:"code"`
	X    float64 `parquet:"x"`
}

func withCodes[Code any](codes ...Code) []coded[Code] {
	return []coded[Code]{{codes[0], 0}, {codes[1], 1.5}, {codes[2], 4}, {codes[3], 8}}
}

func TestParquetKeepsItsTypes(t *testing.T) {
	const plain, worded = "x\n0\n1.5\n4\n8\n", "code,x\np,0\nq,1.5\np,4\nr,8\n"
	type price struct {
		Cents int32 `parquet:"price,decimal(2:9),dict"`
	}
	type size struct {
		Size string `parquet:"size,dict"`
	}
	type sparkVector struct {
		Type    int32     `parquet:"type"`
		Size    int32     `parquet:"size"`
		Indices []int32   `parquet:"indices,list"`
		Values  []float64 `parquet:"values,list"`
	}
	type features struct {
		V sparkVector `parquet:"v"`
	}
	noted := func(kind, more string) string {
		return `{"columns": [{"field_name": "code", "pandas_type": "` + kind + `"` + more + `}]}`
	}
	for name, c := range map[string]struct {
		twin, content string
		o             options
	}{
		"digits as strings":      {plain, parquetOf(withCodes("10", "70", "20", "90")...), unscaled},
		"a saved index":          {plain, savedBy(`{"index_columns": ["code"]}`, withCodes(10, 70, 20, 90)...), unscaled},
		"periods":                {plain, savedBy(noted("object", `, "numpy_type": "period[M]"`), withCodes(600, 640, 610, 690)...), unscaled},
		"an ignored ragged list": {plain, parquetOf(withCodes([]int{1}, []int{1, 2}, nil, []int{3})...), options{Distance: spec.Manhattan, Ignore: []string{"code"}}},
		"categories of digits":   {worded, savedBy(noted("categorical", ""), withCodes(1, 2, 1, 9)...), mixed},
		"the region NA":          {worded, parquetOf(withCodes("NA", "EU", "NA", "null")...), mixed},
		"negative decimals":      {"price\n-1.25\n3\n-1.25\n", parquetOf(price{-125}, price{300}, price{-125}), unscaled},
		"ordered categories": {"size\n1\n2\n3\n1\n", savedBy(strings.Replace(noted("categorical", `, "metadata": {"ordered": true}`), "code", "size", 1),
			size{"low"}, size{"mid"}, size{"high"}, size{"low"}), mixed},
		"Spark's vectors": {"a,b\n3,4\n0,7\n1,1\n", parquetOf(features{sparkVector{1, 0, nil, []float64{3, 4}}},
			features{sparkVector{0, 2, []int32{1}, []float64{7}}}, features{sparkVector{1, 0, nil, []float64{1, 1}}}), unscaled},
	} {
		t.Run(name, func(t *testing.T) { sameAs(t, c.twin, c.content, c.o) })
	}
}

func TestALastRowOfNullsKeepsItsPlace(t *testing.T) {
	type row struct {
		X *float64 `parquet:"x,optional"`
	}
	d := read(t, parquetOf(row{new(1.0)}, row{new(3.0)}, row{}), options{DropMissing: true})
	testkit.Equal(t, "labels", d.Align([]int{0, 1}), []int{0, 1, prepare.Dropped})
}

func TestAFolderOfPartsIsOneTable(t *testing.T) {
	rows := withCodes("a", "b", "c", "d")
	part := func(content string) *fstest.MapFile { return &fstest.MapFile{Data: []byte(content)} }
	folder := fstest.MapFS{
		"part.9.parquet": part(parquetOf(rows[:1]...)), "part.10.parquet": part(parquetOf(rows[1:]...)),
		"part.11.parquet": part(parquetOf(rows[:0]...)), "_SUCCESS": part(""), ".part.crc": part("crc"),
	}
	d := testkit.Must(prepare.Read(t.Context(), table.Folder{FS: folder}, "input", unscaled))
	testkit.Equal(t, "names", d.Names, []string{"a", "b", "c", "d"})
	testkit.Equal(t, "distances", distances(d), "1.5 4 8 2.5 6.5 4")
	folder["part.12.parquet"] = part(petsParquet())
	_, err := prepare.Read(t.Context(), table.Folder{FS: folder}, "input", unscaled)
	testkit.FailsWith(t, err, "part.12.parquet", "different columns")
}
