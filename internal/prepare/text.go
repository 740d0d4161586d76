package prepare

import (
	"io"
	"strings"

	"github.com/minsum/minsum/internal/table"
	"github.com/minsum/minsum/internal/table/text"
)

// ReadText returns a file's content as the readers see it: unpacked, and in
// UTF-8. The name labels errors.
func ReadText(r io.Reader, name string) (string, error) {
	content, err := text.Read(r, text.MaxBytes)
	return content, inFile(name, err)
}

// IsJSONObject reports whether the readers take such content for a JSON object.
func IsJSONObject(content string) bool {
	return table.Detect(content) == table.JSON && !strings.HasPrefix(strings.TrimSpace(content), "[")
}
