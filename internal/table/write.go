package table

import (
	"cmp"
	"errors"
	"io"

	"github.com/minsum/minsum/internal/table/delimited"
	"github.com/minsum/minsum/internal/table/parquet"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/internal/table/workbook"
)

// Original is a file as the user gave it, kept so that it can be written back.
type Original struct {
	format    string
	options   Options
	delimiter byte
	// raw has only the start of a text, and content the whole of it, decoded.
	raw     []byte
	content string
	parts   []parquet.Part
}

// Extend writes the file in its own format, with further columns for the rows
// of a layout. In text, they get the decimal mark. All else stays as it was, but
// gzip is undone, and the parts of a folder are joined.
func (file *Original) Extend(w io.Writer, l *tabular.Layout, mark byte, additions ...tabular.Addition) error {
	switch file.format {
	case tabular.Parquet:
		return parquet.Extend(w, file.parts, additions)
	case tabular.Workbook:
		return workbook.Extend(w, file.raw, file.options.forWorkbook(), l.HeaderLine, additions)
	case tabular.Text:
		return file.extendText(w, l, cmp.Or(mark, '.'), additions)
	}
	return errors.New("only delimited text, a workbook or a Parquet file can be written back")
}

func (file *Original) extendText(w io.Writer, l *tabular.Layout, mark byte, additions []tabular.Addition) error {
	t, err := delimited.Read(file.content, file.delimiter)
	if err != nil {
		return err
	}
	content, err := delimited.Extend(file.content, t, l, mark, additions)
	if err != nil {
		return err
	}
	encoded, err := text.EncodeLike(content, file.raw, file.options.Encoding)
	if err != nil {
		return err
	}
	_, err = w.Write(encoded)
	return err
}
