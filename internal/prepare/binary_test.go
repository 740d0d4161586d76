package prepare_test

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/prepare"
	"github.com/minsum/minsum/internal/testkit"
)

const plainPets = "name,mass,tame\ncat,5.1,true\n\"dog, old\",24,true\neel,0.125,false\n"

var born = time.Date(2020, 1, 2, 0, 0, 0, 0, time.UTC)

// petsWorkbook has a title, a margin, dates, and a number shown as a percentage.
func petsWorkbook(change func(*excelize.File) error) string {
	book := excelize.NewFile()
	for cell, row := range map[string][]any{
		"B1": {"Pets, 2020"}, "B3": {"name", "born", "mass", "tame"},
		"B4": {"cat", born, 5.1, true}, "B5": {"dog, old", born, 24, true}, "B6": {"eel", born.Add(time.Hour), 0.125, false},
	} {
		testkit.Must(0, book.SetSheetRow("Sheet1", cell, &row))
	}
	testkit.Must(0, book.SetCellStyle("Sheet1", "D6", "D6", testkit.Must(book.NewStyle(&excelize.Style{CustomNumFmt: new(`0%" dry"`)}))))
	testkit.Must(0, book.SetCellDefault("Sheet1", "D4", "5.0999999999999996"))
	testkit.Must(book.NewSheet("Other"))
	if change != nil {
		testkit.Must(0, change(book))
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

type pet struct {
	Name string    `parquet:"name"`
	Born time.Time `parquet:"born,timestamp"`
	Mass *float32  `parquet:"mass,optional"`
	Tame bool      `parquet:"tame"`
}

func parquetOf[Row any](rows ...Row) string {
	var file bytes.Buffer
	testkit.Must(0, parquet.Write(&file, rows))
	return file.String()
}

func petsParquet() string {
	return parquetOf(pet{"cat", born, new(float32(5.1)), true}, pet{"dog, old", born, new(float32(24)), true}, pet{"eel", born, new(float32(0.125)), false})
}

func withSecondSheet(book *excelize.File) error { return book.SetCellStr("Other", "A1", "notes") }

func TestWorkbooksAndParquetReadAsTheirCSV(t *testing.T) {
	for name, c := range map[string]struct{ content, sheet string }{
		"workbook":      {petsWorkbook(nil), ""},
		"a named sheet": {petsWorkbook(withSecondSheet), "sheet1"},
		"merged cells": {petsWorkbook(func(book *excelize.File) error {
			return book.MergeCell("Sheet1", "E4", "E5")
		}), ""},
		"Parquet": {petsParquet(), ""},
	} {
		for _, o := range []options{{Penalty: "1"}, {Penalty: "1", Distance: prepare.Gower}} {
			want := read(t, plainPets, o)
			o.Sheet = c.sheet
			got := read(t, c.content, o)
			testkit.Equal(t, name, testkit.Must(got.Instance()).Hash(), testkit.Must(want.Instance()).Hash())
			testkit.Equal(t, name, got.Names, want.Names)
			testkit.Mentions(t, strings.Join(got.Notes, "\n"), `"born" (dates)`)
		}
	}
}

func TestAFormulaGivesItsSavedValue(t *testing.T) {
	saved := rezipped(petsWorkbook(nil), "<v>24</v>", "<f>4*6</f><v>24</v>")
	testkit.Equal(t, "distances", upperTriangle(read(t, saved, options{})), upperTriangle(read(t, plainPets, options{})))
}

func TestAParquetListBecomesColumns(t *testing.T) {
	type row struct {
		Vector []float64 `parquet:"v,list"`
	}
	d := read(t, parquetOf(row{}, row{[]float64{1, 1}}, row{[]float64{4, 5}}), options{DropMissing: true, Format: "points"})
	testkit.Equal(t, "columns", d.Columns, []string{"v_1", "v_2"})
	testkit.Equal(t, "rows", d.Kept, []int{1, 2})
	requireNear(t, upperTriangle(d), []float64{5})
	_, err := prepare.Read(t.Context(), strings.NewReader(parquetOf(row{[]float64{1, 1}}, row{[]float64{4}})), "input", options{})
	testkit.FailsWith(t, err, "row 2", "has 1 values")
}

// rezipped returns a workbook with some of its XML replaced.
func rezipped(workbook, old, replacement string) string {
	var changed bytes.Buffer
	w := zip.NewWriter(&changed)
	for _, part := range testkit.Must(zip.NewReader(strings.NewReader(workbook), int64(len(workbook)))).File {
		var xml bytes.Buffer
		testkit.Must(xml.ReadFrom(testkit.Must(part.Open())))
		testkit.Must(testkit.Must(w.Create(part.Name)).Write(bytes.Replace(xml.Bytes(), []byte(old), []byte(replacement), 1)))
	}
	testkit.Must(0, w.Close())
	if changed.String() == workbook {
		panic("nothing was replaced")
	}
	return changed.String()
}

func TestFaultyWorkbooksAndParquetAreRefused(t *testing.T) {
	var bomb bytes.Buffer
	w := zip.NewWriter(&bomb)
	testkit.Must(w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 30}))
	testkit.Must(0, w.Close())
	good := petsWorkbook(nil)
	for message, c := range map[string]struct{ content, sheet string }{
		`["Sheet1" "Other"]: name one`:  {petsWorkbook(withSecondSheet), ""},
		`no sheet "Pets"`:               {good, "Pets"},
		"needs a workbook":              {plainPets, "Pets"},
		"D5 has no saved value":         {rezipped(good, "<v>24</v>", "<f>4*6</f>"), ""},
		`line 5 (row 2), column "mass"`: {petsWorkbook(func(book *excelize.File) error { return book.SetCellStr("Sheet1", "D5", "#DIV/0!") }), ""},
		"workbook is damaged":           {good[:len(good)/2], ""},
		"is damaged":                    {rezipped(good, `<row r="6"`, `<row <r="6"`), ""},
		"limit of 256 MiB":              {bomb.String(), ""},
		"limit of 8388608 cells":        {rezipped(good, "</sheetData>", strings.Repeat(`<row><c><v>1</v></c></row>`, 600)+`<row><c r="XFD700"><v>1</v></c></row>`+"</sheetData>"), "Sheet1"},
		"Parquet file is damaged":       {petsParquet()[:300], ""},
		"the value is missing":          {parquetOf(pet{Name: "a", Mass: new(float32(1))}, pet{Name: "b"}), ""},
	} {
		_, err := prepare.Read(t.Context(), strings.NewReader(c.content), "input", options{Sheet: c.sheet, Penalty: "1"})
		testkit.FailsWith(t, err, "input: ", message)
	}
}
