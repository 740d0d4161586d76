// Package table turns a user's file into one table. Each format has a package
// of its own below this one, and package prepare makes a problem of the result.
package table

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"

	"github.com/minsum/minsum/internal/table/arff"
	"github.com/minsum/minsum/internal/table/delimited"
	"github.com/minsum/minsum/internal/table/json"
	"github.com/minsum/minsum/internal/table/parquet"
	"github.com/minsum/minsum/internal/table/phylip"
	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/internal/table/tsplib"
	"github.com/minsum/minsum/internal/table/workbook"
	"github.com/minsum/minsum/spec/exactfile"
)

// Options settle how a file's bytes become cells. Zero values ask for detection.
type Options struct {
	Format    string // as package tabular names them
	Encoding  string
	Sheet     string
	Delimiter byte // a space stands for any run of blanks
	Mark      byte // the decimal mark of a workbook's text cells
	// Untyped takes the cells of workbooks and Parquet files as their text.
	Untyped   bool
	otherwise string // the sheet to read if there are several
}

func (o Options) forWorkbook() workbook.Options {
	return workbook.Options{Sheet: o.Sheet, Otherwise: o.otherwise, Mark: o.Mark, Untyped: o.Untyped}
}

// Folder stands in for the reader of a file, when a table is a folder of Parquet parts.
type Folder struct{ fs.FS }

func (Folder) Read([]byte) (int, error) { return 0, errors.New("it is a folder") }

// Table is what a file holds. It never changes once it is read.
type Table struct {
	*tabular.Table
	// File labels errors.
	File     string
	Original *Original
}

// Read reads a file, whose name only labels errors. The content decides the
// format unless the options do, so that a pipe is read as the file would be.
func Read(r io.Reader, name string, o Options) (*Table, error) {
	return read(r, name, o, parseText)
}

// ReadLabels is [Read] for a file of labels, which may also be a JSON array or
// the "labels" of a JSON object. The sheet counts only in a workbook that has several.
func ReadLabels(r io.Reader, name string, o Options) (*Table, error) {
	o.Sheet, o.otherwise = "", o.Sheet
	return read(r, name, o, func(content string, _ Options) (*tabular.Table, error) {
		if json.Detect(content) || strings.HasPrefix(strings.TrimSpace(content), "[") {
			return json.ReadLabels(content)
		}
		return delimited.Read(content, delimited.LabelDelimiter(content))
	})
}

// ReadWith reports whether reading the file with o would give this same table.
func (t *Table) ReadWith(o Options) bool {
	own := t.Original.options
	if t.Format != tabular.Workbook {
		own.Mark = o.Mark
	}
	if t.Format != tabular.Workbook && t.Format != tabular.Parquet {
		own.Untyped = o.Untyped
	}
	if o.Format == t.Format || t.Loose() && (o.Format == tabular.Points || o.Format == tabular.Distances) {
		own.Format = o.Format
	}
	if o.Delimiter == t.Delimiter {
		own.Delimiter = o.Delimiter
	}
	return own == o
}

// InFile puts a file's name before an error, if there is one.
func InFile(name string, err error) error {
	if err == nil || name == "" {
		return err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// PartFormat is the value of the key "format" in a part of a split search.
const PartFormat = "minsum-part"

// ErrPart refuses such a file, which is no whole problem.
var ErrPart = errors.New("this is one part of a split search: minsum solve proves it, and minsum join checks its proof")

var (
	partMark     = regexp.MustCompile(`^\s*\{(?s:.*)"format"\s*:\s*"` + PartFormat + `"`)
	instanceMark = regexp.MustCompile(`^\s*\{(?s:.*)"format"\s*:\s*"` + exactfile.InstanceFormat + `"`)
	// graphPattern matches a graph's problem line, whose edges would pass for points.
	graphPattern = regexp.MustCompile(`\A(\s*c([ \t].*)?\n)*\s*p[ \t]+(edges?|col|td|tw|vc)[ \t]+\d+[ \t]+\d+[ \t]*\n`)
)

// foreign has the opening bytes of files that people may take for tables.
var foreign = map[string]string{
	"\xd0\xcf\x11\xe0": "an Excel workbook of the old kind, or one with a password",
	"\x93NUMPY":        "a NumPy array",
	"\x89HDF":          "an HDF5 file",
	"%PDF-":            "a PDF document",
	"\xfd7zXZ":         "an xz archive",
	"\x28\xb5\x2f\xfd": "a zstd archive",
	"BZh91AY":          "a bzip2 archive",
}

// parser reads a file of text.
type parser func(content string, o Options) (*tabular.Table, error)

func read(r io.Reader, name string, o Options, parse parser) (*Table, error) {
	original := &Original{options: o}
	t, err := original.read(r, parse)
	if err != nil {
		return nil, InFile(name, err)
	}
	original.format, original.delimiter = t.Format, t.Delimiter
	return &Table{Table: t, File: name, Original: original}, nil
}

func (file *Original) read(r io.Reader, parse parser) (t *tabular.Table, err error) {
	if folder, ok := r.(Folder); ok {
		if file.parts, err = parquet.Parts(folder.FS); err != nil {
			return nil, err
		}
		return file.parse(parse)
	}
	buffered := bufio.NewReader(r)
	// An integer instance is streamed, so its size is no burden.
	if head, err := buffered.Peek(256); partMark.Match(head) {
		return nil, ErrPart
	} else if instanceMark.Match(head) {
		return readInstance(buffered)
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("cannot be read: %w", err)
	}
	if sized, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := sized.Stat(); err == nil && info.Size() > text.MaxBytes {
			return nil, text.CheckSize(info.Size(), text.MaxBytes)
		}
	}
	if file.raw, err = text.Load(buffered, text.MaxBytes); err != nil {
		return nil, err
	}
	if parquet.Detect(file.raw) {
		file.parts = []parquet.Part{{Content: file.raw}}
	}
	return file.parse(parse)
}

func (file *Original) parse(parse parser) (*tabular.Table, error) {
	raw, o := file.raw, file.options
	for magic, kind := range foreign {
		if bytes.HasPrefix(raw, []byte(magic)) {
			return nil, fmt.Errorf("this is %s: save the data as CSV", kind)
		}
	}
	switch isWorkbook, isParquet := workbook.Detect(raw), file.parts != nil; {
	case o.Sheet != "" && !isWorkbook:
		return nil, errors.New("`sheet` needs a workbook, but this is none")
	case (isWorkbook || isParquet) && o.Delimiter != 0 && o.Delimiter != ',':
		return nil, errors.New("`delimiter` applies to text, but this file has cells of its own")
	case (isWorkbook || isParquet) && o.Format != "" && o.Format != tabular.Points && o.Format != tabular.Distances:
		return nil, fmt.Errorf("`format` is %.20q, but this file can hold only points or a matrix", o.Format)
	case isWorkbook:
		return guarded(tabular.Workbook, func() (*tabular.Table, error) { return workbook.Read(raw, o.forWorkbook()) })
	case isParquet:
		return guarded(tabular.Parquet, func() (*tabular.Table, error) { return parquet.Read(file.parts, o.Untyped) })
	}
	content, err := text.Decode(raw, o.Encoding)
	if err != nil {
		return nil, err
	}
	file.raw = bytes.Clone(raw[:min(len(raw), text.MaxLineBytes)])
	t, err := parse(content, o)
	// Anything else is not written back, and may be large.
	if err == nil && t.Format == tabular.Text && t.Size() <= 2*tabular.MaxCoordinates {
		file.content = content
	}
	return t, err
}

// guarded turns a panic into an error, as the libraries trust some of a file's own offsets.
func guarded(format string, read func() (*tabular.Table, error)) (t *tabular.Table, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			t, err = nil, tabular.Damaged(format, fmt.Errorf("%v", fault))
		}
	}()
	return read()
}

func parseText(content string, o Options) (*tabular.Table, error) {
	switch detect := o.Format == ""; {
	case strings.TrimSpace(content) == "":
		return nil, tabular.ErrEmpty
	case strings.Contains(content, PartFormat) && partMark.MatchString(content):
		return nil, ErrPart
	case o.Format == tabular.Instance, strings.Contains(content, exactfile.InstanceFormat) && instanceMark.MatchString(content):
		return readInstance(strings.NewReader(content))
	case o.Format == tabular.JSON, detect && json.Detect(content):
		return json.Read(content)
	case o.Format == tabular.ARFF, detect && arff.Detect(content):
		return arff.Read(content)
	case o.Format == tabular.TSPLIB, detect && tsplib.Detect(content):
		return tsplib.Read(content)
	case o.Format == tabular.PHYLIP, detect && phylip.Detect(content):
		return phylip.Read(content)
	case detect && graphPattern.MatchString(content[:min(len(content), 1<<14)]):
		return nil, errors.New("this is a DIMACS or PACE graph, which has no distances: see minsum reduce, or name the `format`")
	case detect, o.Format == tabular.Points, o.Format == tabular.Distances:
		return delimited.Read(content, o.Delimiter)
	}
	return nil, fmt.Errorf("unknown `format` %.20q: use points, matrix, json, tsplib, phylip or arff", o.Format)
}

func readInstance(r io.Reader) (*tabular.Table, error) {
	in, err := exactfile.ReadInstance(r)
	return &tabular.Table{Format: tabular.Instance, Instance: in}, err
}
