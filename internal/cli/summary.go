package cli

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/minsum/minsum"
)

const summaryWidth, factIndent = 80, 13

func fact(name, format string, args ...any) minsum.Fact {
	return minsum.Fact{Name: name, Text: fmt.Sprintf(format, args...)}
}

// printFacts prints paragraphs of facts in two columns, wrapped to a terminal.
func printFacts(w io.Writer, paragraphs ...[]minsum.Fact) {
	var text strings.Builder
	for _, facts := range paragraphs {
		if text.Len() > 0 && len(facts) > 0 {
			text.WriteByte('\n')
		}
		for _, f := range facts {
			fmt.Fprintf(&text, "%-*s", factIndent-1, f.Name)
			column := factIndent - 1
			for _, word := range strings.Fields(printable(withFlags(f.Text))) {
				width := 1 + utf8.RuneCountInString(word)
				if column >= factIndent && column+width > summaryWidth {
					text.WriteString("\n" + strings.Repeat(" ", factIndent-1))
					column = factIndent - 1
				}
				text.WriteString(" " + word)
				column += width
			}
			text.WriteByte('\n')
		}
	}
	fmt.Fprint(w, text.String())
}
