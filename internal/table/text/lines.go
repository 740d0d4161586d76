package text

import "strings"

// CutWord splits trimmed text at its first run of blanks.
func CutWord(text string) (word, rest string) {
	if at := strings.IndexAny(text, " \t"); at >= 0 {
		return text[:at], strings.TrimSpace(text[at:])
	}
	return text, ""
}

// Lines yields the lines that are not blank.
type Lines struct {
	Rest   string
	Number int
}

// Next returns false at the end of the text.
func (r *Lines) Next() (line string, ok bool) {
	for r.Rest != "" {
		line, r.Rest, _ = strings.Cut(r.Rest, "\n")
		if r.Number++; strings.TrimSpace(line) != "" {
			return line, true
		}
	}
	return "", false
}

// MaxLineBytes is room for the longest row of the largest matrix.
const MaxLineBytes = 1 << 20
