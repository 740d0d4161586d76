package prepare_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

const (
	cleanPoints    = "name,x,y\nÅre,-1.5,1000\nBø,0,1002\nSão Luís,1.5,1004\n"
	cleanDistances = "2.5 5 2.5"
)

func zipped(content string) string {
	var buffer bytes.Buffer
	w := gzip.NewWriter(&buffer)
	testkit.Must(w.Write([]byte(content)))
	testkit.Must(0, w.Close())
	return buffer.String()
}

func TestDialectsGiveTheSamePoints(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanPoints) }
	encode := func(e encoding.Encoding) string { return testkit.Must(e.NewEncoder().String(cleanPoints)) }
	readings := map[string]reading{}
	for name, content := range map[string]string{
		"clean":               cleanPoints,
		"semicolons":          replace(",", ";"),
		"tabs":                replace(",", "\t"),
		"pipes":               replace(",", " | "),
		"spaces":              replace(",", "   ", "São Luís", `"São Luís"`),
		"spaces after commas": replace(",", ", "),
		"decimal commas":      replace(",", ";", ".", ","),
		"tabs and commas":     replace(",", "\t", ".", ","),
		"quoted commas":       replace("-1.5", `"-1,5"`, "1.5", `"1,5"`),
		"thousands commas":    replace(",100", "\t1,00", ",", "\t"),
		"thousands points":    replace(",100", ";1.00", ",", ";", ".", ","),
		"thousands spaces":    replace(",100", ",1\u202f00"),
		"minus sign":          replace("-", "−"),
		"trailing minus":      replace("-1.5", "1.5-"),
		"brackets":            replace("-1.5", "(1.5)"),
		"currency":            replace(",100", ",$100"),
		"exponents":           replace("1000", "1E+3", "-1.5", "-.15e1"),
		"full-width digits":   replace("1002", "１００２"),
		"quotes":              `"` + strings.TrimSuffix(replace(",", `","`, "\n", "\"\n\""), `"`),
		"CRLF":                replace("\n", "\r\n"),
		"CR":                  replace("\n", "\r"),
		"no final newline":    strings.TrimSpace(cleanPoints),
		"BOM":                 "\ufeff" + cleanPoints,
		"UTF-16":              encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-32":              encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"gzip":                zipped(cleanPoints),
		"sep line":            "sep=;\n" + replace(",", ";"),
		"title":               "Survey of 2019, final\n\n" + cleanPoints,
		"padded title":        "Survey,,\n,,\n" + cleanPoints,
		"settings":            "Version,2\nDate:,2019-01-02\n" + cleanPoints,
		"comments":            "# made by hand\n" + replace("Bø", "# the second\nBø"),
		"commented header":    "# " + cleanPoints,
		"units":               replace("y\n", "y\n,(m),[km]\n"),
		"currency units":      replace("y\n", "y\n,$,-\n"),
		"empty rows":          replace("\n", "\n\n,,\n  \n"),
		"empty columns":       "," + replace("\n", ",,\n,"),
		"repeated header":     replace("Bø", "name,x,y\nBø"),
		"footer":              cleanPoints + "\nSource: a survey\n",
		"total":               cleanPoints + "Total,0,3006\n",
		"R's row names":       replace("name,", ""),
		"fenced":              "```csv\n" + cleanPoints + "```\n",
		"Markdown table":      "| name | x | y |\n|---|--:|--:|\n| Åre | -1.5 | 1000 |\n| Bø | 0 | 1002 |\n| São Luís | 1.5 | 1004 |\n",
	} {
		readings[name] = reading{content: content, distances: cleanDistances, names: "Åre|Bø|São Luís", columns: "x|y"}
	}
	for name, e := range map[string]encoding.Encoding{
		"windows-1252": charmap.Windows1252, "macintosh": charmap.Macintosh, "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"latin1": unicode.UTF8BOM, // the mark overrules the name
	} {
		readings[name] = reading{content: encode(e), options: options{Encoding: name}, distances: cleanDistances, names: "Åre|Bø|São Luís"}
	}
	checkReadings(t, readings)
}

func counted(header, row string, n int) string {
	for i := range n {
		header += fmt.Sprintf(row, i+1, i*i%7, i*i%5)
	}
	return header
}

func TestColumns(t *testing.T) {
	const table = "id,a,kind,B,p\n7,0,u,0,1.5\n9,3,u,4,2\n"
	checkReadings(t, map[string]reading{
		"detected":            {content: table, columns: "a|B|p", names: "7|9", note: `skipped column "id" (row names or numbers); column "kind" (constant)`},
		"ignored":             {content: table, options: options{Ignore: []string{"P"}, Distance: asWritten.Distance}, distances: "5", note: "\"p\" (`ignore`)"},
		"chosen":              {content: table, options: options{Columns: []string{"b", "1"}}, columns: "B|id"},
		"penalties":           {content: table, options: options{PenaltyColumn: "p"}, distances: "5", penalties: "1.5 2"},
		"manhattan":           {content: "0,0\n3,4\n", options: options{Distance: spec.Manhattan}, distances: "7"},
		"chebyshev":           {content: "0,0\n3,4\n", options: options{Distance: "Chebyshev"}, distances: "4"},
		"one column":          {content: "1\n4\n6\n7\n", distances: "3 5 6 2 3 1"},
		"one headed column":   {content: "height\n1\n4\n", distances: "3", columns: "height"},
		"one point":           {content: "1.5,2\n", names: "1"},
		"zeros in a corner":   {content: "0,0\n3,0\n3,4\n", distances: "3 5 4"},
		"pandas":              {content: ",0,1\n0,0,0\n1,3,4\n", distances: "5", names: "0|1"},
		"pandas, no index":    {content: "0,1\n0.5,0.0\n1.5,0.0\n2.5,0.0\n3.5,0.0\n", distances: "1 2 3 1 2 1", note: "`header=no`"},
		"years":               {content: "name,2019,2020\na,0,0\nb,3,4\n", distances: "5"},
		"forced header":       {content: "10,20\n0,0\n3,4\n", options: options{Header: "yes"}, distances: "5", note: "line 1 is read as the header"},
		"names with digits":   {content: "car,x\nFiat,1\n911,2\nSaab,3\nAudi,4\nKia,5\n", columns: "x", names: "Fiat|911|Saab|Audi|Kia"},
		"names with #":        {content: "name,x\n#1,1\nb,3\n#3,4\n", distances: "2 3 1", names: "#1|b|#3"},
		"quotes in names":     {content: "name,x\n5\" pipe,1\n\"a \"\"b\"\",\nc\",3\n", names: "5\" pipe|a \"b\",\nc"},
		"dates":               {content: "day,x\n2020-01-02,1\n2020-01-03,3\n", columns: "x"},
		"a count":             {content: counted("case,a,b\n", "%d,%d,%d\n", 12), columns: "a|b"},
		"a count called x":    {content: counted("x,y,z\n", "%d,%d,%d\n", 12), columns: "x|y|z", note: "may be a row number"},
		"a measured index":    {content: "index,x\n0.5,0\n3.5,4\n", options: asWritten, distances: "5"},
		"a class":             {content: "Class,x\n1,0\n1,4\n", columns: "x", note: `"Class" (a class)`},
		"a date as a number":  {content: "Order date,x\n20210304,0\n20210415,4\n", columns: "Order date|x", note: "may be a date"},
		"names in text":       {content: "stop,x\na,0\nb,4\n", names: "a|b", note: `"stop" (row names or numbers)`},
		"a firm called Total": {content: "firm,x,y\nBP,1,2\nEni,5,7\nTotal,2,1\n", names: "BP|Eni|Total", note: "line 4 is read as data"},
		"a rounded total":     {content: "firm\t2019\nBP\t1,200.4\nEni\t900.4\nTotal\t2,100.9\n", options: options{Header: "yes"}, names: "BP|Eni"},
		"days since 1900":     {content: "joined,x\n44259,0\n44301,4\n", columns: "joined|x", note: "may be a date"},
		"decimal flag":        {content: "x;y\n1.000;0\n4.000;0\n", options: options{Decimal: "comma"}, distances: "3000"},
		"delimiter flag":      {content: "x\n1,5\n2,25\n", options: options{Delimiter: "semicolon"}, distances: "0.75"},
	})
}

func TestFaultyTables(t *testing.T) {
	checkRefusals(t, map[string]refusal{
		"empty":               {content: " \n", message: "input: |empty"},
		"only a header":       {content: "x,y\n", message: "no rows"},
		"prose":               {content: "one thing\nand another\n", message: "no column holds numbers"},
		"stray word":          {content: "x,y\n1,2\n3,oops\n5,6\n", message: "line 3 (row 2), column \"y\"|\"oops\"|`ignore`"},
		"stray word first":    {content: "x,y\noops,2\n3,4\n5,6\n", message: `line 2 (row 1), column "x"|"oops"`},
		"stray word alone":    {content: "x\noops\n3\n5\n", message: `line 2|"oops"`},
		"stray beside a name": {content: "Site name,x\na,oops\nb,3\nc,5\n", message: `line 2|"oops"`},
		"stray row":           {content: "name,x,y\na,lost,lost\nb,3,4\nc,5,6\n", message: `line 2|"lost"`},
		"stray word last":     {content: "x\n3\n5\n6\noops\n", message: `line 5|"oops"`},
		"stray, no header":    {content: "1,oops\n3,4\n5,6\n", message: "`header=yes`|\"oops\""},
		"mostly one word":     {content: "x,y\n1,?!\n2,?!\n3,?!\n4,?!\n5,6\n", message: `column "y"`},
		"not dropped":         {content: "x,y\n1,2\n3,oops\n5,6\n", options: options{DropMissing: true}, message: "oops"},
		"units in cells":      {content: "x,y\n1,2 cm\n3,4 cm\n", message: `"2 cm" is not a number`},
		"percentages":         {content: "x,y\n1,2%\n3,4%\n", message: `"2%" is not a number`},
		"missing":             {content: "x,y\n1,2\n\n3,NA\n", message: "line 4 (row 2), column \"y\"|`drop_missing`"},
		"short row":           {content: "x,y\n1,2\n3\n5,6\n", message: `line 3 (row 2), column "y"|missing`},
		"long row":            {content: "x,y\n1,2\n3,4,5\n5,6\n", message: "line 3 has 3 cells"},
		"all missing":         {content: "x,y\n1,\n,2\n", options: options{DropMissing: true}, message: "every one"},
		"infinite":            {content: "x,y\n1,2\n3,-Inf\n", message: "not a finite number"},
		"huge exponent":       {content: "x,y\n1,2\n3,1e999999999\n", message: "line 3|outside the range"},
		"unclosed quote":      {content: "name,x\na,1\n\"b,2\nc,3\n", message: "line 3|never closed"},
		"thousands or not":    {content: "x\ty\n1,234\t5\n2,345\t6\n", message: "\"1,234\"|`decimal=comma`"},
		"points or not":       {content: "x;y\n1.234;5\n2.345;6\n", message: "\"1.234\"|`decimal=comma`"},
		"mixed marks":         {content: "x;y\n1,5;5\n2,5;6\n3.5;7\n", message: "line 4|another decimal mark"},
		"one column or two":   {content: "x\n1,5\n2,25\n", message: "`delimiter=comma`"},
		"years or data":       {content: "2019,2020\n1,2\n3,4\n", message: "`header=yes`"},
		"no such column":      {content: "x,y\n1,2\n", options: options{Ignore: []string{"z"}}, message: `no column "z"|"x", "y"`},
		"equal headings":      {content: "x,x\n1,2\n", options: options{Ignore: []string{"x"}}, message: "several columns"},
		"column twice":        {content: "x,y\n1,2\n", options: options{Columns: []string{"x", "1"}}, message: "twice"},
		"text column":         {content: "x,y\n1,a\n", options: options{Columns: []string{"y"}, Penalty: "1"}, message: `"a" is not a number`},
		"nothing left":        {content: "x,y\n1,a\n", options: options{Ignore: []string{"x"}}, message: "no column is left"},
		"negative penalty":    {content: "x,p\n1,2\n2,-1\n", options: options{PenaltyColumn: "p"}, message: "row 2|negative"},
		"a graph":             {content: "c a path\nc\np td 3 2\n1 2\n2 3\n", message: "graph|minsum reduce"},
		"workbook":            {content: "\xd0\xcf\x11\xe0rest", message: "save the data as CSV"},
		"binary":              {content: "x,y\n1,2\x00\n", message: "line 2|not text"},
		"not UTF-8":           {content: "name,x\r\na,1\r\nB\xf8,2\r\n", message: "line 3|`encoding`"},
		"not Shift JIS":       {content: "name,x\n\x82,1\n", options: options{Encoding: "shift_jis"}, message: "line 2|shift_jis|`encoding`"},
		"no such encoding":    {content: cleanPoints, options: options{Encoding: "runes"}, message: "unknown `encoding`"},
		"cut gzip":            {content: zipped(cleanPoints)[:30], message: "cannot be read"},
		"too many rows":       {content: strings.Repeat("1,2\n", spec.MaxPoints+1), message: "limit of 1048576"},
		"too many columns":    {content: strings.Repeat("1,", 40_000), options: options{Delimiter: ","}, message: "limit of 32768"},
	})
}

func TestFaultyOptions(t *testing.T) {
	for message, o := range map[string]options{
		"k is -2":          {K: -2},
		"not a number":     {Penalty: "five"},
		"is negative":      {Penalty: "-1"},
		"outside":          {Penalty: "1e999999999"},
		"not both":         {Penalty: "1", PenaltyColumn: "x"},
		"unknown `format`": {Format: "xml"},
		"unknown distance": {Distance: "nearby"},
		"`precision=301`":  {Precision: new(301)},
		"`header`":         {Header: "maybe"},
		"`decimal`":        {Decimal: "dash"},
		"`delimiter`":      {Delimiter: "\n"},
	} {
		_, err := tryRead(t, cleanPoints, o)
		testkit.FailsWith(t, err, message)
	}
}

func TestDropMissingKeepsRowsAligned(t *testing.T) {
	d := read(t, "name,x,y,kind\na,0,0,NA\nb,NA,1,u\nc,3,4,u\nd,2,,u\n", options{DropMissing: true})
	testkit.Equal(t, "distances", distances(d), "5")
	testkit.Equal(t, "names", d.Names, []string{"a", "c"})
	testkit.Equal(t, "row names", d.RowNames, []string{"a", "b", "c", "d"})
	testkit.Equal(t, "aligned", d.Align([]int{0, -1}), []int{0, -2, -1, -2})
	testkit.Mentions(t, notes(d), "dropped 2 of 4 rows", "rows 2, 4")
}

// Small tables of small numbers are the likeliest to be taken for something else.
func TestRandomPointsAreReadExactlyOrRefused(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		points := make([][]int64, 1+rng.IntN(7))
		dimensions, named, delimiter := 1+rng.IntN(4), rng.IntN(2) == 0, []string{",", ";", "\t", " ", ", "}[rng.IntN(5)]
		join := func(name string, cells []string) string {
			if named {
				cells = slices.Insert(cells, 0, name)
			}
			return strings.Join(cells, delimiter) + "\n"
		}
		var content string
		if rng.IntN(2) == 0 {
			content = join("site", strings.Fields("a b c d")[:dimensions])
		}
		for i := range points {
			var cells []string
			for range dimensions {
				points[i] = append(points[i], rng.Int64N(6)-1)
				cells = append(cells, fmt.Sprint(points[i][len(cells)]))
			}
			content += join(fmt.Sprint("p", i), cells)
		}
		d, err := tryRead(t, content, options{Precision: new(0), Distance: asWritten.Distance})
		if err != nil || d.Options.Format != "points" {
			if !strings.Contains(fmt.Sprint(err), "`format=points`") && (err != nil || !strings.Contains(notes(d), "`format=points`")) || len(points) > dimensions+1 {
				t.Fatalf("%v in\n%s", err, content)
			}
			d = read(t, content, options{Precision: new(0), Format: "points", Distance: asWritten.Distance})
		}
		var got [][]int64
		for i := range d.Weights.N() {
			got = append(got, d.Weights.Point(i))
		}
		if testkit.Equal(t, content, got, points); t.Failed() {
			return
		}
	}
}

func BenchmarkRead50000Points(b *testing.B) {
	rng := rand.New(rand.NewPCG(1, 2))
	var content strings.Builder
	content.WriteString("name,x,y\n")
	for i := range 50_000 {
		fmt.Fprintf(&content, "p%d,%.6f,%.6f\n", i, rng.NormFloat64(), rng.NormFloat64())
	}
	for name, o := range map[string]options{"plain": {}, "standardized": {Standardize: true}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				read(b, content.String(), o)
			}
		})
	}
}
