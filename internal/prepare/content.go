package prepare

import (
	"errors"
	"io"

	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/binary"
	"github.com/minsum/minsum/internal/table/text"
)

// content is a file as text. A workbook or a Parquet file has become CSV.
type content struct {
	text  string
	kind  binary.Kind
	notes []string
}

func readText(r io.Reader, sheet string) (c content, err error) {
	if err := text.CheckSize(r, text.MaxBytes); err != nil {
		return c, err
	}
	r, c.kind = binary.Sniff(r)
	switch {
	case sheet != "" && c.kind != binary.Workbook:
		err = errors.New("`sheet` needs a workbook, but this is none")
	case c.kind == binary.None:
		c.text, err = text.Read(r, text.MaxBytes)
	default:
		c.text, c.notes, err = binary.AsCSV(r, c.kind, sheet)
	}
	return c, err
}

func (c content) parse(o table.Options) (*table.Source, error) {
	if c.kind != binary.None {
		if o.Delimiter != 0 && o.Delimiter != ',' {
			return nil, errors.New("`delimiter` applies to text, but this file has cells of its own")
		}
		o.Delimiter = ','
	}
	if c.kind == binary.Parquet && o.Header == nil {
		o.Header = new(true)
	}
	source, err := table.Read(c.text, o)
	source.Notes = append(c.notes, source.Notes...)
	return source, err
}
