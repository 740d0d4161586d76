package parquet

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/minsum/minsum/internal/table/tabular"
)

// addedField is a further column, with its value in a line of a part.
type addedField struct {
	name  string
	tag   byte // Arrow's
	value func(part, line int) parquet.Value
}

// Extend writes the parts as one file with further columns. Their pages are
// copied as they are, so that every value and type stays the same.
func Extend(w io.Writer, parts []Part, additions []tabular.Addition) error {
	files, err := open(parts)
	if err != nil {
		return err
	}
	meta := *files[0].Metadata()
	added := addedFields(parts, additions)
	meta.RowGroups, meta.ColumnOrders, meta.NumRows = nil, nil, 0
	out := bytes.NewBufferString(magic)
	var schema []format.SchemaElement
	for part, file := range files {
		if !parquet.EqualNodes(file.Schema(), files[0].Schema()) {
			return errors.New("the parts store their columns in different ways, so they cannot be joined")
		}
		for _, group := range file.Metadata().RowGroups {
			if group.NumRows == 0 {
				continue
			}
			joined := format.RowGroup{NumRows: group.NumRows}
			err := copyChunks(out, &joined, group.Columns, parts[part].Content)
			schema = nil
			for _, f := range added {
				content, own, writeErr := f.write(part, int(meta.NumRows)+2, int(group.NumRows))
				if writeErr != nil {
					return writeErr
				}
				schema, err = append(schema, own.Schema[1]), errors.Join(err, copyChunks(out, &joined, own.RowGroups[0].Columns, content))
			}
			if err != nil {
				return err
			}
			meta.RowGroups, meta.NumRows = append(meta.RowGroups, joined), meta.NumRows+group.NumRows
		}
	}
	meta.Schema = slices.Concat(meta.Schema, schema)
	meta.Schema[0].NumChildren.V += int32(len(schema))
	meta.KeyValueMetadata = extendNotes(meta.KeyValueMetadata, added)
	footer, err := thrift.Marshal(compact, &meta)
	if err != nil {
		return err
	}
	out.Write(append(binary.LittleEndian.AppendUint32(footer, uint32(len(footer))), magic...))
	_, err = out.WriteTo(w)
	return err
}

// addedFields has the columns that folders stood for, and then the additions.
func addedFields(parts []Part, additions []tabular.Addition) (added []addedField) {
	var keys [][]*column
	for _, part := range parts {
		keys = append(keys, part.keyColumns())
	}
	for i, key := range keys[0] {
		added = append(added, addedField{key.name, stringTag, func(part, _ int) parquet.Value {
			if keys[part][i].value == "" {
				return parquet.NullValue()
			}
			return parquet.ByteArrayValue([]byte(keys[part][i].value))
		}})
	}
	for _, a := range additions {
		f := addedField{a.Heading, floatTag, func(_, line int) parquet.Value {
			switch value, found := a.Values[line]; {
			case !found || math.IsNaN(value):
				return parquet.NullValue()
			case a.Whole:
				return parquet.Int64Value(int64(value))
			default:
				return parquet.DoubleValue(value)
			}
		}}
		if a.Whole {
			f.tag = intTag
		}
		added = append(added, f)
	}
	return added
}

// write makes a file of the field's values in some lines.
func (f addedField) write(part, first, count int) ([]byte, *format.FileMetaData, error) {
	node := map[byte]parquet.Node{intTag: parquet.Int(64), floatTag: parquet.Leaf(parquet.DoubleType), stringTag: parquet.String()}[f.tag]
	var content bytes.Buffer
	w := parquet.NewWriter(&content, parquet.NewSchema("", parquet.Group{f.name: parquet.Optional(node)}), parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1))
	rows := make([]parquet.Row, count)
	for i := range rows {
		value := f.value(part, first+i)
		if rows[i] = (parquet.Row{value.Level(0, 1, 0)}); value.IsNull() {
			rows[i][0] = value.Level(0, 0, 0)
		}
	}
	_, err := w.WriteRows(rows)
	if err = errors.Join(err, w.Close()); err != nil {
		return nil, nil, err
	}
	file, err := parquet.OpenFile(bytes.NewReader(content.Bytes()), int64(content.Len()))
	if err != nil {
		return nil, nil, err
	}
	return content.Bytes(), file.Metadata(), nil
}

// copyChunks leaves out the indexes and filters, which point to the old places.
func copyChunks(out *bytes.Buffer, group *format.RowGroup, chunks []format.ColumnChunk, raw []byte) error {
	for _, chunk := range chunks {
		m := chunk.MetaData
		start, pages, err := chunkBytes(&m, raw)
		if err != nil {
			return damaged(err)
		}
		shift := int64(out.Len()) - start
		if m.DataPageOffset += shift; m.DictionaryPageOffset != 0 {
			m.DictionaryPageOffset += shift
		}
		m.IndexPageOffset, m.BloomFilterOffset, m.BloomFilterLength, m.Statistics = 0, 0, 0, format.Statistics{}
		group.Columns, group.TotalByteSize = append(group.Columns, format.ColumnChunk{MetaData: m}), group.TotalByteSize+m.TotalUncompressedSize
		out.Write(pages)
	}
	return nil
}

// extendNotes keeps the notes true. Spark would take its own for the whole schema.
func extendNotes(notes []format.KeyValue, added []addedField) (extended []format.KeyValue) {
	for _, note := range notes {
		if note.Key == arrowKey {
			note.Value = extendArrow(note.Value, added)
		}
		if note.Value != "" && !slices.Contains([]string{"org.apache.spark.sql.parquet.row.metadata", "parquet.avro.schema"}, note.Key) {
			extended = append(extended, note)
		}
	}
	return extended
}
