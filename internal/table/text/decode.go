// Package text turns a file into UTF-8 with plain line ends.
package text

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/minsum/minsum/internal/memory"
)

// MaxBytes limits a file, after decompression.
const MaxBytes = 1 << 29

// Read is [Load], and then [Decode].
func Read(r io.Reader, encoding string) (string, error) {
	raw, err := Load(r, MaxBytes)
	if err != nil {
		return "", err
	}
	return Decode(raw, encoding)
}

// Load returns a file's bytes, with gzip undone. It refuses more than limit.
func Load(r io.Reader, limit int64) ([]byte, error) {
	buffered := bufio.NewReader(r)
	head, err := buffered.Peek(2)
	if r = buffered; string(head) == "\x1f\x8b" {
		r, err = gzip.NewReader(buffered)
	}
	var raw []byte
	if err == nil || errors.Is(err, io.EOF) {
		raw, err = io.ReadAll(io.LimitReader(r, limit+1))
	}
	if err != nil {
		return nil, fmt.Errorf("cannot be read: %w", err)
	}
	memory.Release(len(raw))
	return raw, CheckSize(int64(len(raw)), limit)
}

// CheckSize refuses more than limit bytes.
func CheckSize(size, limit int64) error {
	if size > limit {
		return fmt.Errorf("the file holds more than the limit of %d MiB", limit>>20)
	}
	return nil
}

// Decode reads UTF-8, or what a byte order mark says, or the named encoding.
func Decode(raw []byte, name string) (string, error) {
	from, _ := htmlindex.Get(cmp.Or(name, "utf-8"))
	if from == nil {
		return "", fmt.Errorf("unknown `encoding` %.40q: use a name such as windows-1252, utf-16le or shift_jis", name)
	}
	decoder := unicode.BOMOverride(from.NewDecoder())
	if bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")) || bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")) {
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder() // the one mark that BOMOverride lacks
	}
	decoded, _, err := transform.Bytes(decoder, raw)
	if err != nil {
		return "", fmt.Errorf("cannot be decoded: %w", err)
	}
	// Decoders put U+FFFD for bytes that are not valid, but UTF-8 may hold that itself.
	literal := utf8.Valid(raw)
	content := string(decoded)
	// Joined files have a byte order mark at each seam.
	for _, end := range []string{"\r\r\n", "\r\n", "\r", "\n\ufeff"} {
		content = strings.ReplaceAll(content, end, "\n")
	}
	if at := strings.IndexFunc(content, func(r rune) bool { return r == 0 || r == utf8.RuneError && !literal }); at >= 0 {
		return "", fmt.Errorf("line %d holds bytes that are not text in %s: save the file as UTF-8, or name its `encoding`, such as windows-1252",
			1+strings.Count(content[:at], "\n"), cmp.Or(name, "UTF-8"))
	}
	memory.Release(len(content))
	return unfence(strings.TrimSuffix(content, "\x1a")), nil // DOS ends a file with Ctrl-Z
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
