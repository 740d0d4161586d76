package prepare_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
)

// These files could pass for something that they are not.

func TestLabelsFollowTheirNames(t *testing.T) {
	const (
		named    = "site,x\nash,5\nelm,1\noak,9\nyew,2\n"
		numbered = "id,x\n007,5\n012,1\n003,9\n040,2\n"
		shuffled = "id,x\n3,5\n1,1\n4,9\n2,2\n"
		unnamed  = "x,y\n5,0\n1,0\n9,0\n2,1\n"
	)
	// Each case has the data, the labels, and the error if there must be one.
	for name, c := range map[string][3]string{
		"after a new index":    {named, ",site,cluster\n0,ash,0\n1,oak,0\n2,elm,1\n3,yew,1\n"},
		"after the old index":  {named, ",site,cluster\n0,ash,0\n2,oak,0\n1,elm,1\n3,yew,1\n"},
		"names second":         {named, "cluster,site\n0,ash\n0,oak\n1,elm\n1,yew\n"},
		"second, no header":    {named, "0,ash\n0,oak\n1,elm\n1,yew\n"},
		"PLINK":                {named, "ash ash 0\noak oak 0\nelm elm 1\nyew yew 1\n"},
		"one family":           {named, "f ash 0\nf oak 0\nf elm 1\nf yew 1\n", "3 columns"},
		"in capitals":          {named, "site,cluster\nASH,0\nOAK,0\nELM,1\nYEW,1\n"},
		"a series":             {named, "0\n0\n1\n0\n1\n"},
		"a series with names":  {named, "site,0\nash,0\noak,0\nelm,1\nyew,1\n"},
		"zeros lost":           {numbered, "id,cluster\n7,0\n3,0\n12,1\n40,1\n"},
		"as floats":            {numbered, "cluster,id\n0,7.0\n0,3.0\n1,12.0\n1,40.0\n"},
		"sorted by identifier": {shuffled, "id,cluster\n1,1\n2,1\n3,0\n4,0\n"},
		"pandas' sorted index": {unnamed, ",cluster\n0,0\n2,0\n1,1\n3,1\n"},
		"R's sorted row names": {named, "\"\",\"x\"\n\"1\",0\n\"3\",0\n\"2\",1\n\"4\",1\n"},
		"beside the data":      {unnamed, "x,y,cluster\n5.0,0,0\n1.0,0,1\n9.0,0,0\n2.0,1,1\n"},
		"names the data lacks": {unnamed, "site,cluster\nash,0\nelm,1\noak,0\nyew,1\n"},
		"a stranger":           {named, "site,cluster\nash,0\nfir,0\nelm,1\nyew,1\n", `line 3 (row 2), column "site": no row of the data is called "fir"`},
		"all strangers":        {numbered, "id,cluster\n81,0\n84,0\n82,1\n83,1\n", `called "81"`},
		"a stranger, second":   {shuffled, "cluster,plot\n0,3\n0,4\n1,1\n1,9\n", `called "9"`},
		"sorted, unnamed":      {counted("a,b,c\n", "%d.5,%d,%d\n", 10), "site,cluster\nj,0\nc,0\na,0\nf,0\nh,0\nb,1\ni,1\nd,1\ng,1\ne,1\n", "sorted by cluster"},
		"a name twice":         {named, "site,cluster\nash,0\nash,0\nelm,1\nyew,1\n", `"ash" has a second label`},
		"namesakes":            {"name,x\na,1\nb,2\na,3\nc,4\n", "name,cluster\nb,0\na,0\na,1\nc,1\n", "share a name"},
		"a count or names":     {shuffled, ",cluster\n1,1\n2,1\n3,0\n4,0\n", "may count the labels or name their rows"},
		"a shuffled index":     {unnamed, ",cluster\n2,0\n1,1\n0,0\n3,1\n", "row numbers in another order"},
		"sorted with the data": {unnamed, "x,y,cluster\n5,0,0\n9,0,0\n1,0,1\n2,1,1\n", `column "x" differs`},
		"a heading or a label": {"x\n1\nNA\n3\n4\n", "0\n1\n0\n1\n", "may be a label or the heading"},
		"two orders of names":  {named, "a,b,cluster\nash,elm,0\nelm,ash,1\noak,oak,0\nyew,yew,1\n", "both hold the names"},
	} {
		t.Run(name, func(t *testing.T) {
			d := read(t, c[0], options{K: 2, DropMissing: true})
			labels, err := prepare.ReadLabels(strings.NewReader(c[1]), "labels", d)
			if c[2] != "" {
				testkit.FailsWith(t, err, c[2])
				return
			}
			testkit.Equal(t, "error", err, nil)
			testkit.Equal(t, "labels", labels, []int{0, 1, 0, 1})
		})
	}
}

// listPairs writes the pairs of cleanMatrix. A row's arguments are its number,
// two objects from 1, and their distance.
func listPairs(header, row string, bothWays bool) string {
	count := 0
	for i, line := range strings.Fields(cleanMatrix) {
		for j, distance := range strings.Split(line, ",") {
			if i < j || bothWays {
				count++
				header += fmt.Sprintf(row+"\n", count, i+1, j+1, distance)
			}
		}
	}
	return header
}

func TestPairsAreNeverPoints(t *testing.T) {
	mash := listPairs("", "s%[2]d\ts%[3]d\t%[4]s\t1e-%[1]d\t9/1000", true)
	numbered := listPairs("", "%[2]d %[3]d %[4]s", false)
	plink := listPairs("FID1 IID1 FID2 IID2 Z0 DST\n", "f s%[2]d f s%[3]d 0.%[1]d %[4]s", false)
	readings := map[string]reading{
		"after an index":   {content: listPairs(",a,b,km\n", "%d,s%d,s%d,%s", false)},
		"R's melt":         {content: listPairs(`"","Var1","Var2","value"`+"\n", `"%d",%d,%d,%s`, true)},
		"a headed column":  {content: listPairs("a,b,minutes,distance\n", "s%[2]d,s%[3]d,%[1]d,%[4]s", false), note: `from column "distance"`},
		"distance first":   {content: listPairs("km,a,b\n", "%[4]s,s%[2]d,s%[3]d", false)},
		"beside text":      {content: listPairs("a,b,road,km\n", "s%[2]d,s%[3]d,A%[1]d,%[4]s", false)},
		"a chosen column":  {content: mash, options: options{Format: "matrix", Columns: []string{"3"}}},
		"an ignored one":   {content: plink, options: options{Ignore: []string{"Z0"}}, names: "s1|s2|s3|s4"},
		"numbered, stated": {content: numbered, options: asMatrix},
	}
	for name, r := range readings {
		r.distances = sixPairs
		readings[name] = r
	}
	readings["a grid of heights"] = reading{content: listPairs("x,y,z\n", "%[2]d,%[3]d,%[1]d", true), columns: "x|y|z"}
	readings["two factors"] = reading{content: listPairs("soil,seed,yield\n", "s%[2]d,t%[3]d,%[1]d", true), columns: "soil|seed|yield"}
	readings["a questionnaire"] = reading{content: "item1,item2,item3,item4\n1,2,3,4\n2,3,1,1\n4,1,2,2\n3,3,5,1\n5,4,1,2\n2,2,2,5\n", columns: "item1|item2|item3|item4"}
	readings["parents"] = reading{content: "who,parent,x,y\na,b,0,1\nb,c,2,3\nc,d,5,1\nd,a,7,7\n", columns: "x|y"}
	readings["as points"] = reading{content: numbered, options: options{Format: "points"}, columns: "1|2|3"}
	checkReadings(t, readings)
	checkRefusals(t, map[string]refusal{
		"mash":         {content: mash, message: "list of pairs|`columns`|`format=points`"},
		"PLINK":        {content: plink, message: `"IID1" and "IID2"`},
		"numbered":     {content: numbered, message: "`format=matrix`"},
		"both ways":    {content: listPairs("", "%[2]d %[3]d %[4]s", true), message: "`format=matrix`"},
		"a path":       {content: "source,target,weight\n1,2,30\n2,3,20\n3,4,50\n4,5,10\n5,6,70\n", message: "only 5 of the 15 pairs"},
		"BLAST":        {content: "a\ta\t100\t90\na\tb\t91\t80\nb\ta\t91\t80\nc\td\t75\t60\nd\te\t70\t66\ne\tf\t72\t61\n", message: "list of pairs"},
		"edges":        {content: "1 2 7\n1 5 3\n2 3 1\n2 8 2\n3 4 9\n3 7 1\n4 5 2\n5 6 4\n6 7 8\n7 8 3\n", message: "only 10 of the 28 pairs"},
		"neighbours":   {content: "point,nearest,distance\n1,2,0.5\n2,1,0.5\n3,4,0.7\n4,3,0.7\n5,6,2\n6,5,2\n", message: "only 3 of the 15 pairs"},
		"similarities": {content: listPairs("a,b,similarity\n", "s%[2]d,s%[3]d,0.%[4]s", false), message: "similarities"},
	})
}

func TestMatricesInDisguise(t *testing.T) {
	const names = "91|27|75|58"
	readings := map[string]reading{
		"codes above":         {content: "91,27,75,58\n" + cleanMatrix, names: names},
		"codes beside":        {content: "91,0,3,4,5\n27,3,0,6,7\n75,4,6,0,8\n58,5,7,8,0\n", names: names},
		"codes both ways":     {content: "plot,91,27,75,58\n91,0,3,4,5\n27,3,0,6,7\n75,4,6,0,8\n58,5,7,8,0\n", names: names},
		"R's table of codes":  {content: "91 27 75 58\n91 0 3 4 5\n27 3 0 6 7\n75 4 6 0 8\n58 5 7 8 0\n", names: names},
		"shuffled codes":      {content: "id,27,91,58,75\n91,3,0,5,4\n27,0,3,7,6\n75,6,4,8,0\n58,7,5,0,8\n", names: names},
		"a noisy diagonal":    {content: "0.0005,3,4,5\n3,0.001,6,7\n4,6,0,8\n5,7,8,0.0002\n", note: "read as 0"},
		"a noisy triangle":    {content: "0.0005\n3,0.001\n4,6,0\n5,7,8,0.0002\n"},
		"PHYLIP, two counts":  {content: "4 4\na 0 3 4 5\nb 3 0 6 7\nc 4 6 0 8\nd 5 7 8 0\n", names: "a|b|c|d"},
		"PHYLIP, one wrapped": {content: "4\na 0 3 4\n 5\nb 3 0 6\n 7\nc 4 6 0\n 8\nd 5 7 8\n 0\n", names: "a|b|c|d"},
	}
	for name, r := range readings {
		r.distances = sixPairs
		readings[name] = r
	}
	readings["a point with equal coordinates"] = reading{content: "2 2\n5 6\n2 2\n", distances: "5 0 5"}
	checkReadings(t, readings)
	var triangle string
	for row := range 12 {
		triangle += fmt.Sprint(52600+row, strings.Repeat(",1.5", row), "\n")
	}
	checkRefusals(t, map[string]refusal{
		"a coded triangle": {content: triangle, message: "numbers that name the rows"},
		"more than noise":  {content: "0.05,3,4,5\n3,0,6,7\n4,6,0,8\n5,7,8,0\n", message: "diagonal must be 0"},
		"two codes beside": {content: "1,91,0,3,4,5\n1,27,3,0,6,7\n2,75,4,6,0,8\n2,58,5,7,8,0\n", message: "looks like a distance matrix"},
	})
}

func TestIdentifiersAndMeasurements(t *testing.T) {
	const rows = "52,0,0\n18,3,4\n35,6,8\n"
	readings := map[string]reading{
		"PLINK":             {content: "#FID IID a b\n0 52 0 0\n0 18 3 4\n", columns: "a|b", names: "52|18"},
		"leading zeros":     {content: "tag,a,b\n052,0,0\n118,3,4\n", columns: "a|b", names: "052|118"},
		"R's X, filtered":   {content: counted("X,a,b\n", "%d0,%d,%d\n", 12), columns: "a|b"},
		"saved twice":       {content: counted(",X,a,b\n", "%d,%[1]d0,%d,%d\n", 12), columns: "a|b"},
		"Excel's Column1":   {content: counted("Column1,a,b\n", "%d0,%d,%d\n", 12), columns: "a|b"},
		"all placeholders":  {content: counted("V1,V2,V3\n", "%d0,%d,%d\n", 12), columns: "V1|V2|V3"},
		"grouped digits":    {content: "id\ta\n52,625\t0.5\n18,255\t3.5\n", columns: "a"},
		"a count of rows":   {content: "obs,a\n1,0\n2,3\n3,7\n", columns: "a"},
		"filtered rows":     {content: "row,a\n2,0\n5,3\n9,7\n", columns: "a"},
		"row and column":    {content: "row,col\n1,0\n2,3\n3,7\n", columns: "row|col"},
		"repeated obs":      {content: "obs,pred\n4,0\n4,3\n9,7\n", columns: "obs|pred"},
		"readxl's headings": {content: "...1,...2,...3\n" + rows, columns: "...1|...2|...3"},
		"unknown codes":     {content: counted("tag,a,b\n", "9%04d7,%d,%d\n", 12), columns: "tag|a|b", note: "may be an identifier"},
		"consecutive codes": {content: counted("tag,a,b\n", "9%04d,%d,%d\n", 12), columns: "a|b"},
		"obs, as stated":    {content: "obs,a,b\n" + rows, options: options{Columns: []string{"obs", "a"}}, columns: "obs|a"},
	}
	for _, heading := range []string{"...1", "SUBJID", "userid", "ANIMALID", "Subject", "patient_no", "Sample", "SEQN", "ID_1", "Zip code", "No."} {
		readings[heading] = reading{content: heading + ",a,b\n" + rows, columns: "a|b", names: "52|18|35"}
	}
	for _, heading := range []string{"acid", "LIPID", "humid", "NO", "samples", "cases"} {
		readings[heading] = reading{content: heading + ",a,b\n" + rows, columns: heading + "|a|b"}
	}
	checkReadings(t, readings)
	checkRefusals(t, map[string]refusal{
		"obs, either way":  {content: "obs,a,b\n" + rows, message: "\"obs\" may identify|`ignore`|`columns`"},
		"PLINK, no header": {content: counted("", "7%[1]d 7%[1]d 0.%d 0.%d\n", 12), message: "first columns may identify"},
		"codes, no header": {content: counted("", "7%04d 0.%d 0.%d\n", 12), message: "first columns may identify"},
	})
}

func TestEmptyRowsKeepTheirPlaces(t *testing.T) {
	for content, kept := range map[string][]int{
		"x,y\n0,0\n,\n3,4\n":               {0, 2},
		"x,y\n,\n0,0\n3,4\n":               {1, 2},
		"x,y\n-,-\n0,0\n3,4\n":             {1, 2},
		",\n0,0\n3,4\n":                    {1, 2},
		"x\ty\n0\t0\n\t\n\t\n3\t4\n":       {0, 3},
		"x\n0\n\"\"\n5\n":                  {0, 2},
		"x\n0\n\n5\n6\n":                   {0, 2, 3},
		"x\n0\n\n5\n\n6\n\n":               {0, 2, 4},
		"name,x,y\na,0,0\n,,\n,,\nb,3,4\n": {0, 3},
	} {
		d := read(t, content, options{DropMissing: true})
		testkit.Equal(t, content, d.Kept, kept)
		checkResolved(t, content, d)
	}
	checkReadings(t, map[string]reading{
		"as spacing":    {content: "x,y\n0,0\n,\n3,4\n", options: options{SkipEmptyRows: true}, names: "1|2", note: "skipped line 3"},
		"double-spaced": {content: "x\n\n0\n\n5\n", names: "1|2"},
		"at the end":    {content: "x,y\n0,0\n3,4\n,\n,\n", names: "1|2"},
	})
	checkRefusals(t, map[string]refusal{
		"unasked": {content: "x,y\n0,0\n,\n3,4\n", message: "line 3: every value is missing|`drop_missing`|`skip_empty_rows`"},
	})
}
