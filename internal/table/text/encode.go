package text

import (
	"bytes"
	"cmp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// marked lists the encodings that a byte order mark announces, the longest mark first.
var marked = []struct {
	mark     string
	encoding encoding.Encoding
}{
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.UseBOM)},
	{"\xef\xbb\xbf", unicode.UTF8BOM},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
}

// EncodeLike undoes [Decode]: it gives text the encoding and the line ends
// that the start of the original shows.
func EncodeLike(content string, original []byte, name string) ([]byte, error) {
	to, err := htmlindex.Get(cmp.Or(name, "utf-8"))
	for _, m := range marked {
		if bytes.HasPrefix(original, []byte(m.mark)) {
			to, err = m.encoding, nil
			break
		}
	}
	if err != nil {
		return nil, err
	}
	start, err := to.NewDecoder().Bytes(original)
	if err != nil {
		return nil, err
	}
	if at := bytes.IndexAny(start, "\r\n"); at >= 0 && start[at] == '\r' {
		content = strings.ReplaceAll(content, "\n", "\r\n")
	}
	return to.NewEncoder().Bytes([]byte(content))
}
