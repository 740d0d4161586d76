package parquet

// The library sets aside whatever memory a count in the file asks for, and
// running out of it cannot be recovered from. So each count is first held
// against the bytes that are there.

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/minsum/minsum/internal/table/tabular"
	"github.com/minsum/minsum/internal/table/text"
	"github.com/minsum/minsum/spec"
)

const (
	maxValues = 1 << 27 // a little more than the largest matrix has
	// maxListValues limits one page of a list, whose rows are held whole.
	maxListValues = tabular.MaxCoordinates
	maxLeaves     = tabular.MaxColumns
	// maxRecords limits the structures of a footer, at some 500 bytes each.
	maxRecords = 1 << 21
	maxNesting = 64
)

var compact = &thrift.CompactProtocol{}

func checkFooter(raw []byte) error {
	end := len(raw) - 4 - len(magic)
	if end < len(magic) || !bytes.HasSuffix(raw, []byte(magic)) {
		return errors.New("it has no footer")
	}
	length := int64(binary.LittleEndian.Uint32(raw[end:]))
	if length > int64(end) {
		return fmt.Errorf("its footer of %d bytes is longer than the file", length)
	}
	var meta format.FileMetaData
	if _, err := decode(raw[end-int(length):end], &meta); err != nil {
		return fmt.Errorf("in its footer: %w", err)
	}
	var open []int32 // the members that each enclosing group still lacks
	for _, element := range meta.Schema {
		for len(open) > 0 && open[len(open)-1] == 0 {
			open = open[:len(open)-1]
		}
		if len(open) > 0 {
			open[len(open)-1]--
		}
		if open = append(open, element.NumChildren.V); len(open) > maxNesting || element.NumChildren.V < 0 || int(element.NumChildren.V) >= len(meta.Schema) {
			return errors.New("its schema is no tree")
		}
	}
	return nil
}

// decode reads a structure whose counts are all borne out, and returns its length.
func decode[T any](raw []byte, into *T) (int, error) {
	w := walker{Reader: compact.NewReaderFromBytes(raw)}
	if err := w.skip(thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	return w.BytesRead(), thrift.Unmarshal(compact, raw[:w.BytesRead()], into)
}

// walker passes over Thrift's values without keeping any.
type walker struct {
	thrift.Reader
	records int
}

func (w *walker) skip(kind thrift.Type, depth int) (err error) {
	if depth > maxNesting {
		return errors.New("structures are nested too deeply")
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = w.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = w.ReadInt64()
	case thrift.DOUBLE:
		_, err = w.ReadFloat64()
	case thrift.BINARY:
		_, err = w.ReadBytes()
	case thrift.LIST:
		var list thrift.List
		if list, err = w.ReadList(); list.Type == thrift.STRUCT {
			w.records += int(list.Size)
		}
		if w.records > maxRecords {
			return fmt.Errorf("it lists more than the limit of %d records", maxRecords)
		}
		for i := int32(0); i < list.Size && err == nil; i++ {
			err = w.skip(list.Type, depth+1)
		}
	case thrift.STRUCT:
		for err == nil {
			var f thrift.Field
			if f, err = w.ReadField(); err != nil || f.Type == thrift.STOP {
				break
			}
			if f.Type != thrift.TRUE && f.Type != thrift.FALSE { // a field's type is its truth
				err = w.skip(f.Type, depth+1)
			}
		}
	default:
		err = fmt.Errorf("a value has the unknown type %d", kind)
	}
	return err
}

// budget adds up what the parts of a table unpack to.
type budget struct{ rows, values, stated, unpacked float64 }

func (b *budget) check(file *parquet.File, raw []byte) error {
	leaves := file.Schema().Columns()
	for _, group := range file.Metadata().RowGroups {
		b.rows += math.Abs(float64(group.NumRows))
		for _, chunk := range group.Columns {
			b.stated += math.Abs(float64(chunk.MetaData.TotalUncompressedSize))
			b.values += math.Abs(float64(max(chunk.MetaData.NumValues, group.NumRows)))
		}
	}
	switch {
	case b.stated > text.MaxBytes:
		return text.CheckSize(int64(min(b.stated, 1<<62)), text.MaxBytes)
	case b.values > maxValues:
		return fmt.Errorf("the file is past the limit of %d values", maxValues)
	case b.rows > spec.MaxPoints:
		return tabular.ErrTooManyRows
	case len(leaves) > maxLeaves:
		return fmt.Errorf("the file is past the limit of %d columns", maxLeaves)
	}
	for i, path := range leaves {
		leaf, _ := file.Schema().Lookup(path...)
		for _, group := range file.Metadata().RowGroups {
			if group.NumRows == 0 {
				continue
			}
			if err := b.checkChunk(leaf, &group.Columns[i].MetaData, raw); err != nil {
				return damaged(fmt.Errorf("in column %.40q: %w", path[0], err))
			}
		}
	}
	return nil
}
