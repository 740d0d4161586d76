package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/minsum/minsum/internal/table/tabular"
)

// Extend writes the workbook with further columns to the right of the sheet's
// last. Every other cell and part is copied as it is.
func Extend(w io.Writer, packed []byte, o Options, headerLine int, additions []tabular.Addition) error {
	s, err := readSheet(packed, o)
	if err != nil {
		return err
	}
	if s.to+len(additions) > excelize.MaxColumns {
		return fmt.Errorf("the sheet has no room for %d more columns", len(additions))
	}
	content, err := s.load(s.part)
	if err != nil {
		return err
	}
	e := extender{old: content, after: s.to, headerLine: headerLine, additions: additions}
	if err := s.eachRow(content, e.dropDimension, e.extend); err != nil {
		return err
	}
	e.copyUpTo(len(content))
	out := zip.NewWriter(w)
	for _, part := range s.File {
		if part != s.parts[s.part] {
			err = out.Copy(part)
		} else if sheet, createErr := out.CreateHeader(&zip.FileHeader{Name: part.Name, Method: zip.Deflate, Modified: part.Modified}); createErr != nil {
			err = createErr
		} else {
			_, err = e.out.WriteTo(sheet)
		}
		if err != nil {
			return err
		}
	}
	return out.Close()
}

// extender copies a sheet's XML, and puts cells into its rows.
type extender struct {
	old               []byte
	out               bytes.Buffer
	copied            int
	after, headerLine int
	additions         []tabular.Addition
}

func (e *extender) copyUpTo(place int) {
	if place > e.copied {
		e.out.Write(e.old[e.copied:place])
		e.copied = place
	}
}

// dropDimension takes out the sheet's size, which is optional and would be wrong.
func (e *extender) dropDimension(tag *element) {
	if tag.is("dimension") {
		e.copyUpTo(bytes.LastIndexByte(e.old[:tag.from], '<'))
		e.copied = tag.to
	}
}

func (e *extender) extend(r *row) error {
	var cells strings.Builder
	for i, a := range e.additions {
		name := cellName(e.after+1+i, r.line)
		switch value, found := a.Values[r.line]; {
		case r.line == e.headerLine:
			fmt.Fprintf(&cells, `<%[1]sc r="%[2]s" t="inlineStr"><%[1]sis><%[1]st>`, r.prefix, name)
			_ = xml.EscapeText(&cells, []byte(a.Heading)) // a builder takes every write
			fmt.Fprintf(&cells, `</%[1]st></%[1]sis></%[1]sc>`, r.prefix)
		case !found || math.IsNaN(value):
		case math.IsInf(value, 0): // a workbook has no such number
			fmt.Fprintf(&cells, `<%[1]sc r="%[2]s" t="inlineStr"><%[1]sis><%[1]st>%[3]s</%[1]st></%[1]sis></%[1]sc>`, r.prefix, name, a.Text(r.line))
		default:
			fmt.Fprintf(&cells, `<%[1]sc r="%[2]s"><%[1]sv>%[3]s</%[1]sv></%[1]sc>`, r.prefix, name, a.Text(r.line))
		}
	}
	if cells.Len() == 0 || len(r.cells) == 0 {
		return nil
	}
	// The cells past the last column are empty, and the new ones replace them.
	from, to := r.cells[len(r.cells)-1].to, r.cells[len(r.cells)-1].to
	if at := slices.IndexFunc(r.cells, func(c cell) bool { return c.column > e.after }); at >= 0 {
		from = r.cells[at].from
	}
	e.copyUpTo(from)
	e.out.WriteString(cells.String())
	e.copied = to
	return nil
}
