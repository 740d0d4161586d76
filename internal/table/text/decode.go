// Package text turns a file, however it was saved, into UTF-8 with plain line ends.
package text

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/minsum/minsum/internal/memory"
)

// MaxBytes limits a file, after decompression.
const MaxBytes = 1 << 29

// sniffBytes is how much of a file is looked at before the rest is read.
const sniffBytes = 4096

var errBinary = errors.New("this is not a text file: it holds zero bytes")

// foreign lists the opening bytes of files that people may take for tables.
var foreign = []struct{ magic, kind string }{
	{"PK\x03\x04", "a packed workbook or zip archive"},
	{"\xd0\xcf\x11\xe0", "an Excel workbook of the old kind, or one with a password"},
	{"PAR1\x15", "a packed Parquet file"},
	{"\x93NUMPY", "a NumPy array"},
	{"\x89HDF", "an HDF5 file"},
	{"%PDF-", "a PDF document"},
	{"\xfd7zXZ", "an xz archive"},
	{"\x28\xb5\x2f\xfd", "a zstd archive"},
	{"BZh91AY", "a bzip2 archive"},
}

// Read unpacks gzip, decodes UTF-8, UTF-16, UTF-32 or Windows-1252, and ends
// every line with "\n". It refuses more than limit bytes.
func Read(r io.Reader, limit int64) (string, error) {
	if err := CheckSize(r, limit); err != nil {
		return "", err
	}
	source, head, err := peek(r)
	if err == nil && strings.HasPrefix(head, "\x1f\x8b") {
		if r, err = gzip.NewReader(source); err == nil {
			source, head, err = peek(r)
		}
	}
	if err != nil {
		return "", fmt.Errorf("cannot be read: %w", err)
	}
	wide, err := sniff(head)
	if err != nil {
		return "", err
	}
	content, err := readAll(source, limit)
	if err != nil {
		return "", err
	}
	memory.Release(len(content))
	content, err = decode(content, wide)
	memory.Release(len(content))
	return content, err
}

// CheckSize refuses, without reading it, a file of more than limit bytes.
func CheckSize(r io.Reader, limit int64) error {
	if file, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Size() > limit {
			return tooLarge(limit)
		}
	}
	return nil
}

func tooLarge(limit int64) error {
	return fmt.Errorf("the file holds more than the limit of %d MiB", limit>>20)
}

func peek(r io.Reader) (*bufio.Reader, string, error) {
	buffered := bufio.NewReaderSize(r, sniffBytes)
	head, err := buffered.Peek(sniffBytes)
	if errors.Is(err, io.EOF) {
		err = nil
	}
	return buffered, string(head), err
}

// readAll gathers blocks and joins them once, so that a stream which is
// refused never takes more memory than the limit.
func readAll(r io.Reader, limit int64) (string, error) {
	var blocks []string
	buffer := make([]byte, 1<<16)
	for size := int64(0); ; {
		count, err := r.Read(buffer)
		if size += int64(count); size > limit {
			return "", tooLarge(limit)
		}
		blocks = append(blocks, string(buffer[:count]))
		if errors.Is(err, io.EOF) {
			return strings.Join(blocks, ""), nil
		}
		if err != nil {
			return "", fmt.Errorf("cannot be read: %w", err)
		}
	}
}

// sniff returns the encoding of a file in UTF-16 or UTF-32, and otherwise nil.
func sniff(head string) (encoding.Encoding, error) {
	for _, file := range foreign {
		if strings.HasPrefix(head, file.magic) {
			return nil, fmt.Errorf("this is %s: save the data as CSV", file.kind)
		}
	}
	var zeros [2]int
	for i := range len(head) {
		if head[i] == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case strings.HasPrefix(head, "\xff\xfe\x00\x00"), strings.HasPrefix(head, "\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), nil
	case strings.HasPrefix(head, "\xff\xfe"), strings.HasPrefix(head, "\xfe\xff"), zeros[1] > len(head)/4+4*zeros[0]:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), nil
	case zeros[0] > len(head)/4+4*zeros[1]:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), nil
	case zeros[0]+zeros[1] > 0:
		return nil, errBinary
	}
	return nil, nil
}

func decode(content string, from encoding.Encoding) (string, error) {
	if from == nil && !utf8.ValidString(content) {
		content, from = strings.TrimPrefix(content, "\ufeff"), charmap.Windows1252
	}
	if from != nil {
		var err error
		if content, err = from.NewDecoder().String(content); err != nil {
			return "", fmt.Errorf("cannot be decoded: %w", err)
		}
	}
	if strings.Contains(content, "\x00") {
		return "", errBinary
	}
	// Joined files have a byte-order mark at each seam, and DOS ends with Ctrl-Z.
	content = strings.ReplaceAll(strings.TrimPrefix(content, "\ufeff"), "\n\ufeff", "\n")
	content = strings.TrimSuffix(content, "\x1a")
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		content = strings.ReplaceAll(content, end, "\n")
	}
	return unfence(content), nil
}

// unfence blanks the fences round text that was copied out of Markdown.
func unfence(content string) string {
	const fence = "```"
	inside, closed := strings.CutSuffix(strings.TrimRight(content, " \n"), "\n"+fence)
	if end := strings.IndexByte(inside, '\n'); closed && end >= 0 && strings.HasPrefix(inside, fence) {
		return inside[end:]
	}
	return content
}
