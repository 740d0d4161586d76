package cli

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum"
)

// surveyFile has an identifier, two axes, a measure, and further cells by the row's number.
func surveyFile(t *testing.T, headings string, cells func(row int) string) string {
	rng, content := rand.New(rand.NewPCG(2, 3)), "id,x,y,income"+headings+"\n"
	for row := range 20 {
		content += fmt.Sprintf("%d,%.2f,%.2f,%d%s\n", 500+3*row, rng.Float64(), 9*rng.Float64(), rng.IntN(90000), cells(row))
	}
	return tempFile(t, "survey.csv", content)
}

func noCells(int) string { return "" }

func school(row int) string { return []string{",low", ",high", ",mid"}[row%3] }

func TestDescribeShowsEachColumn(t *testing.T) {
	file := surveyFile(t, ",school,class,seen", func(row int) string { return fmt.Sprintf("%s,%d,2024-01-%02d", school(row), row%2, 1+row%9) })
	run(t, "describe", file).expect(t, exitDone, "--distance gower --same-unit x,y", "a class", "divided by its range")
	var got []string
	for _, c := range decodeJSON[struct{ Columns []minsum.Column }](t, run(t, "describe", file, "--json", "--ordinal", "school=low,mid,high")).Columns {
		got = append(got, fmt.Sprintf("%s %s %s %.1g", c.Name, c.Type, c.Role, c.Scale))
	}
	want := []string{"id number name 0", "x number measure 0.1", "y number measure 0.1", "income number measure 1e-05", "school category ordinal 0.5", "class number skipped 0", "seen date date 0"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestABareRunSaysWhatItChose(t *testing.T) {
	page := filepath.Join(t.TempDir(), "report.html")
	solve := []string{"solve", surveyFile(t, ",school", school), "-k", "3", "--algorithm", "local"}
	run(t, append(solve, "--report", page)...).expect(t, exitDone, "Chosen       --distance gower")
	run(t, append(solve, "--json")...).expect(t, exitDone, `"columns":["x","y","income","school"],"distance":"gower","chosen":[{"option":"distance","value":"gower"}`)
	for _, phrase := range []string{"as the table has categories", "<bdi>school</bdi><td>category<td>category"} {
		if !strings.Contains(fileContent(t, page), phrase) {
			t.Errorf("the page lacks %q", phrase)
		}
	}
}

// Whatever made a certificate, verify may exit with 0 only for the same numbers,
// and the command that it offers must confirm any other.
func TestVerifyTellsEveryReadingFromEveryOther(t *testing.T) {
	readings := [][]string{
		nil, {"--distance", "auto"}, {"--distance", "euclidean"}, {"--standardize"}, {"--standardize", "--same-unit", "x,y"}, {"--same-unit", "x,income"},
		{"--distance", "gower"}, {"--distance", "gower", "--same-unit", "x,y"}, {"--ignore", "income"}, {"--columns", "x,y", "--distance", "manhattan"},
		{"--penalty", "7"}, {"--penalty", "7", "--distance", "auto"}, {"--precision", "8"},
	}
	for _, file := range []string{surveyFile(t, "", noCells), surveyFile(t, ",school", school)} {
		var distances []string
		for _, flags := range readings {
			distances = append(distances, posedDistance(t, file, flags))
		}
		for i, solved := range readings {
			certified, certificate := solveAndVerify(t, file, append([]string{"-k", "2", "--algorithm", "local"}, solved...)...)
			for j, posed := range readings {
				got := run(t, append([]string{"verify", file, certificate, "-k", "2", "--json"}, posed...)...)
				if got.code == exitUndecided {
					run(t, argumentsOf(decodeJSON[answer](t, got).Command)...).expect(t, exitDone)
				}
				if same := distances[i] == distances[j]; got.code == exitDone && !same {
					t.Errorf("a certificate for %q passed for %q", solved, posed)
				} else if got.code != exitDone && same && !slices.Contains(posed, "--penalty") && !slices.Contains(solved, "--penalty") &&
					!slices.Contains(posed, "--precision") && !slices.Contains(posed, "--ignore") && !strings.Contains(certified.Verify, "--penalty") {
					t.Errorf("a certificate for %q failed for %q: %s", solved, posed, got.stdout)
				}
			}
		}
	}
}

// posedDistance shows the distance that some flags pose, by its name and its scales.
func posedDistance(t *testing.T, file string, flags []string) string {
	d := decodeJSON[describeJSON](t, run(t, append([]string{"describe", file, "--json"}, flags...)...))
	posed := string(d.Distance)
	for _, c := range d.Columns {
		posed += fmt.Sprint(" ", c.Scale)
	}
	return posed
}

func TestTheCommandStatesTheChoiceBesideAPenalty(t *testing.T) {
	for chosen, content := range map[string]string{
		"--distance euclidean --standardize --same-unit x,y": "x,y,mass\n" + strings.Repeat("0,0,0\n1,5,900\n", 30),
		"--distance gower": "coat,mass\n" + strings.Repeat("fur,0\nscales,900\n", 30),
	} {
		file := tempFile(t, "twins.csv", content)
		solved, certificate := solveAndVerify(t, file, "-k", "2")
		if !strings.Contains(solved.Verify, "--penalty") || !strings.HasSuffix(solved.Verify, chosen) {
			t.Errorf("got %s", solved.Verify)
		}
		run(t, argumentsOf(answerOf(t, exitUndecided, "verify", file, certificate, "-k", "2").Command)...).expect(t, exitDone)
	}
}

func TestNewRowsGetTheChosenScales(t *testing.T) {
	file := tempFile(t, "data.csv", "x,y,mass\n0,0,0\n0,1,100\n9,0,1000\n9,1,1100\n")
	solved, certificate := solveAndVerify(t, file, "-k", "2", "--outliers", "0")
	// By its mass alone, this row would join the first two.
	if got := answerOf(t, exitDone, "assign", file, certificate, tempFile(t, "new.csv", "x,y,mass\n9,0,450\n")); got.Labels[0] != solved.Labels[2] {
		t.Errorf("got %v beside %v", got.Labels, solved.Labels)
	}
}

func TestTheCertificateOfAWideTableVerifies(t *testing.T) {
	var content strings.Builder
	for row, kind := range []string{"kind", "a", "b", "a", "b"} {
		content.WriteString(kind)
		for column := range 9000 {
			if row == 0 {
				fmt.Fprintf(&content, ",gene_%d", column)
			} else {
				fmt.Fprintf(&content, ",%d.5", row*column%7)
			}
		}
		content.WriteString("\n")
	}
	if _, certificate := solveAndVerify(t, tempFile(t, "wide.csv", content.String()), "-k", "2"); !strings.Contains(fileContent(t, certificate), `"same_unit":["2-9001"]`) {
		t.Errorf("got %.400s", fileContent(t, certificate))
	}
}
