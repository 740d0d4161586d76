package parquet

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"slices"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/minsum/minsum/internal/table/text"
)

// oldDictionary is the encoding PLAIN_DICTIONARY, which many files still have.
const oldDictionary format.Encoding = 2

var errCounts = errors.New("a page does not hold what its header says")

// chunkBytes returns where a column's pages are, or fails.
func chunkBytes(chunk *format.ColumnMetaData, raw []byte) (start int64, pages []byte, err error) {
	start = cmp.Or(chunk.DictionaryPageOffset, chunk.DataPageOffset)
	if size := chunk.TotalCompressedSize; start < 0 || size < 0 || size > int64(len(raw))-start {
		return 0, nil, errors.New("its pages lie outside the file")
	}
	return start, raw[start:][:chunk.TotalCompressedSize], nil
}

// checkChunk checks the counts in the pages of one column of one row group.
func (b *budget) checkChunk(leaf parquet.LeafColumn, chunk *format.ColumnMetaData, raw []byte) error {
	_, pages, err := chunkBytes(chunk, raw)
	width := 0.0
	if leaf.Node.Type().Kind() == parquet.FixedLenByteArray {
		width = float64(leaf.Node.Type().Length())
	}
	for left := chunk.NumValues; err == nil && len(pages) > 0; {
		var h format.PageHeader
		length, err := decode(pages, &h)
		if err != nil {
			return err
		}
		values := int64(max(h.DataPageHeader.V.NumValues, h.DataPageHeaderV2.V.NumValues))
		entries := int64(h.DictionaryPageHeader.V.NumValues)
		left, b.unpacked = left-values, b.unpacked+float64(h.UncompressedPageSize)
		if h.CompressedPageSize < 0 || int(h.CompressedPageSize) > len(pages)-length || h.UncompressedPageSize < 0 || b.unpacked > text.MaxBytes ||
			left < 0 || h.DataPageHeaderV2.V.NumNulls < 0 || entries > max(2, int64(h.UncompressedPageSize)) || float64(max(values, entries))*width > text.MaxBytes ||
			leaf.MaxRepetitionLevel > 0 && values > maxListValues {
			return errCounts
		}
		if err := b.checkPage(leaf, &h, chunk.Codec, pages[length:][:h.CompressedPageSize]); err != nil {
			return err
		}
		pages = pages[length+int(h.CompressedPageSize):]
	}
	return err
}

func (b *budget) checkPage(leaf parquet.LeafColumn, h *format.PageHeader, codec format.CompressionCodec, body []byte) (err error) {
	c := cursor{rest: body, count: uint64(max(0, h.DataPageHeader.V.NumValues))}
	depths, encoding := []int{leaf.MaxRepetitionLevel, leaf.MaxDefinitionLevel}, h.DataPageHeader.V.Encoding
	if v2 := h.DataPageHeaderV2.V; h.Type == format.DataPageV2 {
		c.count, encoding = uint64(max(0, v2.NumValues)), v2.Encoding
		for i, length := range []int32{v2.RepetitionLevelsByteLength, v2.DefinitionLevelsByteLength} {
			if levels := c.take(uint64(length)); depths[i] > 0 {
				c.runs(levels, bits.Len(uint(depths[i])))
			}
		}
		if v2.IsCompressed.Valid && !v2.IsCompressed.V {
			codec = format.Uncompressed
		}
	}
	if c.rest, err = unpack(codec, c.rest, int(h.UncompressedPageSize)); err != nil {
		return err
	}
	if h.Type == format.DictionaryPage {
		encoding = format.Plain
		c.failed = !slices.Contains([]format.Encoding{format.Plain, oldDictionary}, h.DictionaryPageHeader.V.Encoding)
	}
	for i, scheme := range []format.Encoding{h.DataPageHeader.V.RepetitionLevelEncoding, h.DataPageHeader.V.DefinitionLevelEncoding} {
		if h.Type == format.DataPage && depths[i] > 0 {
			if levels := c.prefixed(); scheme != format.BitPacked {
				c.runs(levels, bits.Len(uint(depths[i])))
			}
		}
	}
	switch {
	case len(c.rest) == 0:
	case encoding == oldDictionary, encoding == format.RLEDictionary:
		c.runs(c.rest[1:], int(c.rest[0]))
	case encoding == format.RLE:
		c.failed = c.failed || leaf.Node.Type().Kind() != parquet.Boolean
		c.runs(c.prefixed(), 1)
	case encoding == format.DeltaBinaryPacked, encoding == format.DeltaLengthByteArray:
		c.deltas()
	case encoding == format.DeltaByteArray:
		b.unpacked += c.lengths() + c.lengths()
	}
	if c.failed || b.unpacked > 2*text.MaxBytes {
		return errCounts
	}
	return nil
}

var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true))
})

// unpack refuses to give more than the size that a page states.
func unpack(codec format.CompressionCodec, packed []byte, size int) (page []byte, err error) {
	var stream io.Reader
	switch {
	case codec == format.Uncompressed, len(packed) == 0 && codec != format.Lz4Raw:
		return packed, nil
	case codec == format.Snappy:
		if length, err := snappy.DecodedLen(packed); err != nil || length > size {
			return nil, errCounts
		}
		return snappy.Decode(nil, packed)
	case codec == format.Zstd:
		decoder, err := zstdDecoder()
		if err != nil {
			return nil, err
		}
		return decoder.DecodeAll(packed, make([]byte, 0, size))
	case codec == format.Lz4Raw:
		page = make([]byte, size)
		size, err = lz4.UncompressBlock(packed, page)
		return page[:max(0, size)], err
	case codec == format.Brotli:
		stream = brotli.NewReader(bytes.NewReader(packed))
	case codec == format.Gzip:
		if stream, err = gzip.NewReader(bytes.NewReader(packed)); err != nil {
			return nil, err
		}
	default:
		return nil, fmt.Errorf("the compression %v is not supported", codec)
	}
	if page, err = io.ReadAll(io.LimitReader(stream, int64(size)+1)); len(page) > size {
		return nil, errCounts
	}
	return page, err
}

// cursor goes through a page that is said to hold count values.
type cursor struct {
	rest   []byte
	count  uint64
	failed bool
}

func (c *cursor) take(length uint64) []byte {
	if length > uint64(len(c.rest)) {
		c.failed, length = true, uint64(len(c.rest))
	}
	taken := c.rest[:length]
	c.rest = c.rest[length:]
	return taken
}

func (c *cursor) prefixed() []byte {
	if length := c.take(4); len(length) == 4 {
		return c.take(uint64(binary.LittleEndian.Uint32(length)))
	}
	return nil
}

func (c *cursor) number() uint64 {
	value, length := binary.Uvarint(c.rest)
	c.failed = c.failed || length <= 0
	c.take(uint64(max(0, length)))
	return value
}

// runs checks the hybrid of run lengths and packed bits.
func (c *cursor) runs(encoded []byte, width int) {
	const padding = 1 << 10 // writers fill up their last block
	runs := cursor{rest: encoded}
	for total := uint64(0); len(runs.rest) > 0 && !c.failed; {
		header := runs.number()
		count, size := min(header>>1, 1<<32), uint64(width+7)/8
		if header&1 == 1 {
			count, size = 8*count, count*uint64(width)
		}
		if count == 0 {
			size = 0
		}
		total += count
		c.failed = runs.failed || total > c.count+padding
		runs.take(min(size, uint64(len(runs.rest))))
	}
}

// deltas checks and returns a sequence of packed differences.
func (c *cursor) deltas() []byte {
	start := c.rest
	block, parts, count := c.number(), c.number(), c.number()
	if c.number(); count > c.count || parts == 0 || block < parts || block > 1<<16 {
		c.failed = true
	}
	for read := uint64(1); read < count && !c.failed; {
		c.number()
		for _, width := range c.take(parts) {
			if read < count {
				c.take(min(block/parts*uint64(width)/8, uint64(len(c.rest))))
				read += block / parts
			}
		}
	}
	return start[:len(start)-len(c.rest)]
}

// lengths adds up a sequence of packed differences.
func (c *cursor) lengths() (sum float64) {
	encoded := c.deltas()
	if c.failed {
		return 0
	}
	lengths, err := parquet.DeltaBinaryPacked.DecodeInt32(nil, encoded)
	c.failed = err != nil
	for _, length := range lengths {
		sum += float64(max(0, length))
	}
	return sum
}
