package prepare_test

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
)

func writtenBack(t *testing.T, content string, o options, labels []int, scores ...float64) string {
	t.Helper()
	var file strings.Builder
	d := read(t, content, o)
	if err := d.WriteTable(&file, labels, scores); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestTextIsWrittenBackAsItWas(t *testing.T) {
	for content, want := range map[string]string{
		"Pets\n\nname,mass,age\n\"a, b\",1.50,1\nc,NA,1\nd,4,2\n": "Pets\n\nname,mass,age,cluster,score\n\"a, b\",1.50,1,0,0.5\nc,NA,1,,\nd,4,2,-1,2\n",
		"\ufeffx;y\r\n1,5;0\r\n;1\r\n4;2\r\n":                     "\ufeffx;y;cluster;score\r\n1,5;0;0;0,5\r\n;1;;\r\n4;2;-1;2\r\n",
		"x,score\n1,0\n?,1\n4,2":                                  "x,score,cluster_2,score_2\n1,0,0,0.5\n?,1,,\n4,2,-1,2\n",
	} {
		testkit.Equal(t, "the file", writtenBack(t, content, options{DropMissing: true}, []int{0, prepare.Dropped, -1}, 0.5, math.NaN(), 2), want)
	}
	testkit.FailsWith(t, read(t, cleanMatrix, options{}).CheckWritable(), "table of points")
}

func TestAWorkbookIsWrittenBackWithItsOtherSheets(t *testing.T) {
	content := writtenBack(t, petsWorkbook(withSecondSheet), options{Sheet: sheet}, []int{1, 0, -1}, 0.5, 0.25, 2)
	book := testkit.Must(excelize.OpenReader(strings.NewReader(content)))
	rows := testkit.Must(book.GetRows(sheet))
	testkit.Equal(t, "the header", rows[2], []string{"", "name", "born", "mass", "tame", "cluster", "score"})
	testkit.Equal(t, "a row", rows[5][3:], []string{"13% dry", "FALSE", "-1", "2"})
	testkit.Equal(t, "the other sheet", testkit.Must(book.GetCellValue("Other", "A1")), "notes")
}

func TestParquetIsWrittenBackWithItsTypes(t *testing.T) {
	type labelled struct {
		pet
		Cluster *int64   `parquet:"cluster,optional"`
		Score   *float64 `parquet:"score,optional"`
	}
	content := writtenBack(t, petsParquet(), options{}, []int{1, 0, -1}, 0.5, 0.25, 2)
	rows := testkit.Must(parquet.Read[labelled](bytes.NewReader([]byte(content)), int64(len(content))))
	testkit.Equal(t, "a pet", rows[2].pet, pet{"eel", born, new(float32(0.125)), false})
	testkit.Equal(t, "its cluster and score", []float64{float64(*rows[2].Cluster), *rows[2].Score}, []float64{-1, 2})
}

func TestATableThatWasWrittenBackGivesItsProblemAndItsLabels(t *testing.T) {
	labels := []int{1, 0, -1}
	for _, original := range []string{plainPets, petsWorkbook(nil), petsParquet()} {
		content := writtenBack(t, original, options{K: 2}, labels, 0.5, 0.25, 2)
		d := read(t, original, options{K: 2})
		testkit.Equal(t, "distances", distances(read(t, content, options{})), distances(d))
		testkit.Equal(t, "labels", testkit.Must(prepare.ReadLabels(strings.NewReader(content), "labels", d)), labels)
	}
}

func TestLabelsAreReadFromWorkbooksAndParquet(t *testing.T) {
	type labelled struct {
		Name    string `parquet:"name"`
		Cluster int    `parquet:"cluster"`
	}
	d := read(t, plainPets, options{K: 2})
	for _, content := range []string{parquetOf(labelled{"eel", -1}, labelled{"cat", 1}, labelled{"dog, old", 0}), workbookOf("label\n1\n0\n-1")} {
		testkit.Equal(t, "labels", testkit.Must(prepare.ReadLabels(strings.NewReader(content), "labels", d)), []int{1, 0, -1})
	}
}
