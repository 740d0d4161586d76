package prepare_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/testkit"
	"github.com/minsum/minsum/spec"
)

const sheet = "Sheet1"

// workbookOf types each cell of plain CSV, and then makes some changes.
func workbookOf(csv string, changes ...func(*excelize.File) error) string {
	book := excelize.NewFile()
	for y, line := range strings.Split(strings.TrimSpace(csv), "\n") {
		for x, cell := range strings.Split(line, ",") {
			name := testkit.Must(excelize.CoordinatesToCellName(x+1, y+1))
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				testkit.Must(0, book.SetCellFloat(sheet, name, number, -1, 64))
			} else if cell != "" {
				testkit.Must(0, book.SetCellStr(sheet, name, cell))
			}
		}
	}
	for _, change := range changes {
		testkit.Must(0, change(book))
	}
	return testkit.Must(book.WriteToBuffer()).String()
}

func typedIn(cell, text string) func(*excelize.File) error {
	return func(book *excelize.File) error { return book.SetCellStr(sheet, cell, text) }
}

func hiding(row int) func(*excelize.File) error {
	return func(book *excelize.File) error { return book.SetRowVisible(sheet, row, false) }
}

func TestWorkbooksKeepWhatTheyDeclare(t *testing.T) {
	asTable := func(book *excelize.File) error { return book.AddTable(sheet, &excelize.Table{Range: "A1:C8"}) }
	elapsed := func(book *excelize.File) error {
		return book.SetCellStyle(sheet, "A2", "A4", testkit.Must(book.NewStyle(&excelize.Style{CustomNumFmt: new("[h]:mm")})))
	}
	datedColumn := func(book *excelize.File) error {
		style := testkit.Must(book.NewStyle(&excelize.Style{NumFmt: 14}))
		testkit.Must(0, book.SetColStyle(sheet, "B", style))
		return book.SetCellStyle(sheet, "B1", "B7", 0)
	}
	for name, c := range map[string]struct {
		twin, content string
		o             options
	}{
		"a declared totals row": {stations, rezipped(workbookOf(stations+",0,0", asTable), `<table `, `<table totalsRowCount="1" `), unscaled},
		"a row of formulas":     {stations, rezipped(workbookOf(stations+"x,,777"), "<v>777</v>", "<f>SUM(C2:C7)</f><v>0</v>"), unscaled},
		"a hidden row":          {stations, workbookOf(stations+"g,1,1", hiding(8)), options{Distance: spec.Manhattan, Hidden: "skip"}},
		"a hidden row, kept":    {stations, workbookOf(stations, hiding(3)), options{Distance: spec.Manhattan, Hidden: "keep"}},
		"commas in text cells":  {stations, workbookOf(stations, typedIn("B3", "2,5")), options{Distance: spec.Manhattan, Decimal: "comma"}},
		"a column's own style":  {stations, workbookOf(stations, datedColumn), unscaled},
		"elapsed times":         {"took\n21600\n129600\n43200\n", workbookOf("took\n0.25\n1.5\n0.5", elapsed), unscaled},
	} {
		t.Run(name, func(t *testing.T) { sameAs(t, c.twin, c.content, c.o) })
	}
}

func TestDoubtfulWorkbooksAreRefused(t *testing.T) {
	stale := workbookOf("a,b\n1,777\n5,0\n", func(book *excelize.File) error {
		return book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)})
	})
	longName := rezipped(workbookOf(stations, func(book *excelize.File) error {
		testkit.Must(book.NewSheet("Other"))
		return withSecondSheet(book)
	}), `name="Sheet1"`, `name="`+strings.Repeat("long", 9)+`"`)
	checkRefusals(t, map[string]refusal{
		"hidden":            {workbookOf(stations, hiding(3)), unscaled, "line 3|`hidden=skip`"},
		"uncalculated":      {rezipped(stale, "<v>777</v>", "<f>2*A2</f><v>0</v>"), unscaled, "B2|without being calculated"},
		"thousands as text": {workbookOf("a,b\n1,2100\n5,3400\n2,1900\n", typedIn("B3", "3.400")), unscaled, "B3|`decimal=comma`"},
		"a long sheet name": {longName, unscaled, "longlong|`sheet`"},
		"unnamed cells":     {rezipped(workbookOf(stations), "</sheetData>", strings.Repeat("<row>"+strings.Repeat("<c/>", 1<<13)+"</row>", 1025)+"</sheetData>"), unscaled, "limit of 8388608 cells"},
	})
}
