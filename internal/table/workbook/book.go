package workbook

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"github.com/xuri/nfp"
)

// book is what the sheets of a workbook share.
type book struct {
	*archive
	sheets  []tab
	strings []string
	styles  []display
	// from1904 counts dates as early Macs did. stale says that the formulas were
	// to be calculated on opening.
	from1904, stale bool
}

type tab struct {
	name, part string
	hidden     bool
}

// display is what a style shows a number as.
type display int

const (
	plain display = iota
	date
	duration
)

func openBook(packed []byte) (*book, error) {
	a, err := openArchive(packed)
	if err != nil {
		return nil, err
	}
	roots, err := a.links("")
	if err != nil {
		return nil, err
	}
	root := "xl/workbook.xml"
	if at := slices.IndexFunc(roots, func(l link) bool { return l.kind == "officeDocument" }); at >= 0 {
		root = roots[at].target
	}
	if a.parts[root] == nil || !strings.HasSuffix(root, "workbook.xml") {
		return nil, errors.New("this is a zip archive, but no .xlsx workbook: unpack it, or save the data as .xlsx or CSV")
	}
	links, err := a.links(root)
	if err != nil {
		return nil, err
	}
	b, sheets, shared := &book{archive: a}, map[string]string{}, map[string]string{"sharedStrings": "xl/sharedstrings.xml", "styles": "xl/styles.xml"}
	for _, l := range links {
		if shared[l.kind] = l.target; l.kind == "worksheet" {
			sheets[l.id] = l.target
		}
	}
	err = a.closings(root, func(e *element) {
		switch {
		case e.is("sheet"):
			b.sheets = append(b.sheets, tab{e.attr("name"), sheets[e.attr("id")], e.attr("state") != "" && e.attr("state") != "visible"})
		case e.is("workbookPr"):
			b.from1904 = b.from1904 || e.flag("date1904")
		case e.is("calcPr"):
			b.stale = e.flag("fullCalcOnLoad")
		}
	})
	if part := shared["sharedStrings"]; err == nil && a.parts[part] != nil {
		err = b.readStrings(part)
	}
	if part := shared["styles"]; err == nil && a.parts[part] != nil {
		err = b.readStyles(part)
	}
	return b, err
}

func (b *book) readStrings(part string) error {
	var runs []byte
	return b.closings(part, func(e *element) {
		if e.is("si") {
			b.strings, runs = append(b.strings, unescape(string(runs))), runs[:0]
		} else if isRun(e) {
			runs = append(runs, e.text...)
		}
	})
}

// isRun spots a piece of a string, apart from the guides to its pronunciation.
func isRun(e *element) bool { return e.is("t") && e.parent != "rPh" }

var escape = regexp.MustCompile(`_x[0-9a-fA-F]{4}_`)

func unescape(text string) string {
	if strings.Contains(text, "_x") {
		text = escape.ReplaceAllStringFunc(text, func(code string) string {
			letter, _ := strconv.ParseUint(code[2:6], 16, 16)
			return string(rune(letter))
		})
	}
	return strings.TrimSpace(text)
}

func (b *book) readStyles(part string) error {
	custom := map[string]display{}
	return b.closings(part, func(e *element) {
		switch id := e.attr("numFmtId"); {
		case e.is("numFmt") && e.parent == "numFmts":
			custom[id] = customDisplay(e.attr("formatCode"))
		case e.is("xf") && e.parent == "cellXfs":
			shown, found := custom[id]
			if number, _ := strconv.Atoi(id); !found {
				shown = builtInDisplay(number)
			}
			b.styles = append(b.styles, shown)
		}
	})
}

func builtInDisplay(id int) display {
	switch {
	case 45 <= id && id <= 47:
		return duration
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 50 <= id && id <= 58, 71 <= id && id <= 81:
		return date
	}
	return plain
}

func customDisplay(code string) display {
	const longest = 255 // as in Excel
	parser, letters := nfp.NumberFormatParser(), ""
	for _, section := range parser.Parse(code[:min(len(code), longest)]) {
		for _, token := range section.Items {
			switch token.TType {
			case nfp.TokenTypeElapsedDateTimes:
				return duration
			case nfp.TokenTypeDateTimes:
				letters += strings.ToLower(token.TValue)
			}
		}
	}
	switch {
	case strings.Contains(letters, "s") && !strings.ContainsAny(letters, "hdy"): // minutes and seconds
		return duration
	case strings.ContainsAny(letters, "dmyhs"):
		return date
	}
	return plain
}

// choose asks unless exactly one sheet shows anything.
func (b *book) choose(o Options) (tab, error) {
	names := func(tabs []tab) (names []string) {
		for _, t := range tabs[:min(len(tabs), 50)] {
			names = append(names, t.name)
		}
		return names
	}
	if o.Sheet != "" {
		number, _ := strconv.Atoi(o.Sheet)
		if at := slices.IndexFunc(b.sheets, func(t tab) bool { return strings.EqualFold(t.name, o.Sheet) }); at >= 0 {
			number = at + 1
		}
		if number < 1 || number > len(b.sheets) || b.sheets[number-1].part == "" {
			return tab{}, fmt.Errorf("`sheet`: there is no sheet %.40q with cells; the workbook has %.40q", o.Sheet, names(b.sheets))
		}
		return b.sheets[number-1], nil
	}
	var filled []tab
	seen := map[string]bool{"": true} // a chart has no part with cells
	for _, t := range b.sheets {
		if t.hidden || seen[t.part] || o.Untyped && utf8.RuneCountInString(t.name) > excelize.MaxSheetNameLength {
			continue
		}
		seen[t.part] = true
		if has, err := b.hasContent(t); err != nil {
			return tab{}, err
		} else if has {
			filled = append(filled, t)
		}
	}
	switch len(filled) {
	case 0:
		return tab{}, errors.New("no visible sheet of the workbook holds anything")
	case 1:
		return filled[0], nil
	}
	if o.Otherwise != "" {
		return b.choose(Options{Sheet: o.Otherwise})
	}
	return tab{}, fmt.Errorf("the workbook has the sheets %.40q: name one with `sheet`", names(filled))
}

func (b *book) hasContent(t tab) (has bool, err error) {
	content, err := b.load(t.part)
	if err != nil {
		return false, err
	}
	if countCells(content) > maxCells {
		return true, nil
	}
	err = b.eachRow(content, nil, func(r *row) error {
		if has = slices.ContainsFunc(r.cells, func(c cell) bool { return c.value != "" || c.formula != nil }); has {
			return io.EOF
		}
		return nil
	})
	return has, err
}
