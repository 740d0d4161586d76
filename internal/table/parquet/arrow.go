package parquet

import (
	"encoding/base64"

	flatbuffers "github.com/google/flatbuffers/go"
)

// arrowKey names the note in which Arrow keeps its own schema, as a message of
// its stream format. Arrow's Go library would set aside whatever memory a
// damaged note asks for, so the few slots that matter are read here.
const arrowKey = "ARROW:schema"

// The slots of Arrow's tables, and the tags of its types, from Schema.fbs and Message.fbs.
const (
	messageVersion, messageKind, messageHeader                              = 0, 1, 2
	schemaFields, schemaNotes                                               = 1, 2
	fieldName, fieldNullable, fieldKind, fieldType, fieldDict, fieldMembers = 0, 1, 2, 3, 4, 5
	fieldNotes                                                              = 6
	dictOrdered                                                             = 2
	schemaTag                                                               = 1
	intTag, floatTag, stringTag, durationTag                                = 2, 3, 5, 18
	// A message starts with a mark and its length.
	messagePrefix = 8
)

type arrowField struct {
	name                string
	dictionary, ordered bool
	places              int // of a duration's unit: 3 for milliseconds
	notes               map[string]string
}

// flat is a table of a flat buffer. Its methods panic if the buffer is damaged.
type flat struct{ *flatbuffers.Table }

func slot(number int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*number) }

func (f flat) offset(number int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(f.Offset(slot(number)))
}

func (f flat) at(position flatbuffers.UOffsetT) flat {
	return flat{&flatbuffers.Table{Bytes: f.Bytes, Pos: f.Indirect(position)}}
}

func (f flat) table(number int) flat { return f.at(f.Pos + f.offset(number)) }

func (f flat) text(number int) string {
	if f.offset(number) == 0 {
		return ""
	}
	return f.String(f.Pos + f.offset(number))
}

func (f flat) tables(number, most int) (tables []flat) {
	if at := f.offset(number); at != 0 {
		for i := range min(f.VectorLen(at), most) {
			tables = append(tables, f.at(f.Vector(at)+flatbuffers.UOffsetT(4*i)))
		}
	}
	return tables
}

// arrowMessage returns the root of the note, or panics.
func arrowMessage(note string) flat {
	raw, _ := base64.StdEncoding.DecodeString(note)
	if string(raw[:4]) != "\xff\xff\xff\xff" {
		raw = append(make([]byte, 4), raw...) // early versions wrote no mark
	}
	return flat{&flatbuffers.Table{Bytes: raw[messagePrefix:]}}.at(0)
}

// arrowFields returns nil if there is no note, or a damaged one.
func arrowFields(note string) (fields []arrowField) {
	if note == "" {
		return nil
	}
	defer func() {
		if recover() != nil {
			fields = nil
		}
	}()
	const mostNotes = 16
	for _, f := range arrowMessage(note).table(messageHeader).tables(schemaFields, maxLeaves) {
		field := arrowField{name: f.text(fieldName), dictionary: f.offset(fieldDict) != 0, notes: map[string]string{}}
		if field.dictionary {
			field.ordered = f.table(fieldDict).GetBoolSlot(slot(dictOrdered), false)
		}
		if f.GetByteSlot(slot(fieldKind), 0) == durationTag {
			field.places = 3 * int(f.table(fieldType).GetInt16Slot(slot(0), 1)&3)
		}
		for _, pair := range f.tables(fieldNotes, mostNotes) {
			field.notes[pair.text(0)] = pair.text(1)
		}
		fields = append(fields, field)
	}
	return fields
}

// extendArrow returns the note with further fields, or "" if it is damaged. The
// old buffer goes whole into the new one, whose tables point into it.
func extendArrow(note string, added []addedField) (extended string) {
	defer func() {
		if recover() != nil {
			extended = ""
		}
	}()
	message := arrowMessage(note)
	schema, b := message.table(messageHeader), flatbuffers.NewBuilder(2*len(note))
	b.Prep(8, len(message.Bytes))
	start := b.CreateByteVector(message.Bytes) - 4
	moved := func(old []flat) (offsets []flatbuffers.UOffsetT) {
		for _, table := range old {
			offsets = append(offsets, start-table.Pos)
		}
		return offsets
	}
	fields := moved(schema.tables(schemaFields, maxLeaves))
	for _, f := range added {
		fields = append(fields, buildField(b, f))
	}
	fieldList, noteList := b.CreateVectorOfTables(fields), b.CreateVectorOfTables(moved(schema.tables(schemaNotes, maxLeaves)))
	b.StartObject(schemaNotes + 1)
	b.PrependUOffsetTSlot(schemaFields, fieldList, 0)
	b.PrependUOffsetTSlot(schemaNotes, noteList, 0)
	header := b.EndObject()
	b.StartObject(messageHeader + 1)
	b.PrependInt16Slot(messageVersion, message.GetInt16Slot(slot(messageVersion), 0), 0)
	b.PrependByteSlot(messageKind, schemaTag, 0)
	b.PrependUOffsetTSlot(messageHeader, header, 0)
	b.Finish(b.EndObject())
	prefix := []byte("\xff\xff\xff\xff....")
	flatbuffers.WriteUint32(prefix[4:], uint32(len(b.FinishedBytes())))
	return base64.StdEncoding.EncodeToString(append(prefix, b.FinishedBytes()...))
}

func buildField(b *flatbuffers.Builder, f addedField) flatbuffers.UOffsetT {
	const doublePrecision = 2
	name, members := b.CreateString(f.name), b.CreateVectorOfTables(nil)
	b.StartObject(2)
	switch f.tag {
	case intTag:
		b.PrependInt32Slot(0, 64, 0)
		b.PrependBoolSlot(1, true, false)
	case floatTag:
		b.PrependInt16Slot(0, doublePrecision, 0)
	}
	kind := b.EndObject()
	b.StartObject(fieldMembers + 1)
	b.PrependUOffsetTSlot(fieldName, name, 0)
	b.PrependBoolSlot(fieldNullable, true, false)
	b.PrependByteSlot(fieldKind, f.tag, 0)
	b.PrependUOffsetTSlot(fieldType, kind, 0)
	b.PrependUOffsetTSlot(fieldMembers, members, 0)
	return b.EndObject()
}
