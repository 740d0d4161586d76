package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
)

// A row's cells count up to its last, as a table fills in those before.
const maxBytes, maxCells = 256 << 20, 1 << 23

var errTooManyCells = fmt.Errorf("the workbook is past the limit of %d cells: save the table as CSV or Parquet", maxCells)

func damaged(cause error) error { return tabular.Damaged(tabular.Workbook, cause) }

// archive holds the parts of a workbook by their names in lower case.
type archive struct {
	*zip.Reader
	parts map[string]*zip.File
}

func openArchive(packed []byte) (*archive, error) {
	r, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // nothing is unpacked to disk
		return nil, damaged(err)
	}
	a := &archive{r, map[string]*zip.File{}}
	var size uint64
	for _, part := range r.File {
		if size += min(part.UncompressedSize64, maxBytes+1); size > maxBytes {
			return nil, text.CheckSize(int64(size), maxBytes)
		}
		a.parts[partName("", part.Name)] = part
	}
	return a, nil
}

// partName resolves a name as another part gives it.
func partName(from, name string) string {
	if name = strings.ReplaceAll(name, `\`, "/"); !strings.HasPrefix(name, "/") {
		name = path.Join(path.Dir(from), name)
	}
	return strings.ToLower(strings.TrimPrefix(name, "/"))
}

// load compares the checksum and the stated size too.
func (a *archive) load(name string) ([]byte, error) {
	part := a.parts[name]
	if part == nil {
		return nil, damaged(fmt.Errorf("it lacks the part %.80q", name))
	}
	r, err := part.Open()
	if err != nil {
		return nil, damaged(err)
	}
	defer r.Close()
	content := bytes.NewBuffer(make([]byte, 0, min(part.UncompressedSize64, 1000*part.CompressedSize64)+bytes.MinRead))
	if _, err := content.ReadFrom(r); err != nil {
		return nil, damaged(err)
	}
	return content.Bytes(), nil
}

// element is an XML element that has just opened or closed.
type element struct {
	xml.StartElement
	parent string
	closed bool
	text   []byte // what a closed element holds after its last child
	// from and to are the bounds of the tag.
	from, to int
}

func (e *element) is(name string) bool { return e.Name.Local == name }

func (e *element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e *element) flag(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

// walk visits each element of a part when it opens, and again when it closes.
// The visitor may end it early with io.EOF.
func walk(content []byte, visit func(*element) error) error {
	const deepest = 64
	decoder := xml.NewDecoder(bytes.NewReader(content))
	decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		encoding, err := htmlindex.Get(name)
		if err != nil {
			return nil, err
		}
		return encoding.NewDecoder().Reader(r), nil
	}
	open, e := []xml.StartElement{{}}, &element{}
	for {
		e.from = int(decoder.InputOffset())
		token, err := decoder.RawToken()
		switch token := token.(type) {
		case xml.CharData:
			e.text = append(e.text, token...)
			continue
		case xml.StartElement:
			e.StartElement, e.parent, e.closed = token, open[len(open)-1].Name.Local, false
			if open = append(open, token); len(open) > deepest {
				return damaged(errors.New("its XML is nested too deeply"))
			}
		case xml.EndElement:
			if e.StartElement, open = open[len(open)-1], open[:len(open)-1]; e.Name != token.Name {
				return damaged(fmt.Errorf("its XML closes %.20q out of turn", token.Name.Local))
			}
			e.parent, e.closed = open[len(open)-1].Name.Local, true
		case nil:
			if errors.Is(err, io.EOF) && len(open) == 1 {
				return nil
			}
			return damaged(err)
		default:
			continue
		}
		e.to = int(decoder.InputOffset())
		if err := visit(e); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		e.text = e.text[:0]
	}
}

// closings visits the elements of a part as they close.
func (a *archive) closings(name string, visit func(*element)) error {
	content, err := a.load(name)
	if err != nil {
		return err
	}
	count := 0
	return walk(content, func(e *element) error {
		if e.closed {
			visit(e)
		} else if count++; count > 2*maxCells {
			return errTooManyCells
		}
		return nil
	})
}

// link leads from one part to another.
type link struct{ id, kind, target string }

func (a *archive) links(from string) (links []link, err error) {
	name := path.Join(path.Dir(from), "_rels", from[strings.LastIndexByte(from, '/')+1:]+".rels")
	if a.parts[name] == nil {
		return nil, nil
	}
	err = a.closings(name, func(e *element) {
		if target := e.attr("Target"); target != "" {
			links = append(links, link{e.attr("Id"), path.Base(e.attr("Type")), partName(from, target)})
		}
	})
	return links, err
}
