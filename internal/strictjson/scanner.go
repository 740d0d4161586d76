// Package strictjson reads JSON that has exactly one meaning. Unlike
// encoding/json it refuses repeated keys, keeps numbers as text, names the line
// of every fault, and bounds the memory that a file can claim.
package strictjson

import (
	"encoding/json"
	"fmt"
	"strings"
)

const (
	maxDepth = 16
	maxKeys  = 1 << 17
)

// Scanner reads one JSON value, piece by piece.
type Scanner struct {
	text  string
	at    int
	depth int
}

// NewScanner starts at the beginning of text.
func NewScanner(text string) *Scanner { return &Scanner{text: text} }

// Errorf returns an error that names the current place.
func (s *Scanner) Errorf(format string, arguments ...any) error {
	before := s.text[:s.at]
	line, column := 1+strings.Count(before, "\n"), s.at-strings.LastIndexByte(before, '\n')
	return fmt.Errorf("line %d, character %d: %w", line, column, fmt.Errorf(format, arguments...))
}

// Peek returns the first byte of what comes next, or 0 at the end.
func (s *Scanner) Peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c != ' ' && c != '\n' && c != '\t' && c != '\r' {
			return c
		}
	}
	return 0
}

// Accept consumes the given text if it comes next.
func (s *Scanner) Accept(word string) bool {
	if s.Peek() != word[0] || !strings.HasPrefix(s.text[s.at:], word) {
		return false
	}
	s.at += len(word)
	return true
}

func (s *Scanner) expected(what string) error {
	if s.Peek(); s.at == len(s.text) {
		return s.Errorf("the JSON ends where %s should be", what)
	}
	found, _, _ := strings.Cut(s.text[s.at:], "\n")
	return s.Errorf("JSON needs %s here, not %.12q", what, found)
}

// End fails if anything but white space is left.
func (s *Scanner) End() error {
	if s.Peek(); s.at < len(s.text) {
		return s.expected("the end of the file")
	}
	return nil
}

// Array calls element to read each element of an array.
func (s *Scanner) Array(element func() error) error { return s.list("[", "]", "an array", element) }

// Object calls value to read the value of each key of an object. Keys that
// differ only in letter case count as repeats.
func (s *Scanner) Object(value func(key string) error) error {
	seen := map[string]bool{}
	return s.list("{", "}", "an object", func() error {
		key, err := s.Text()
		if err != nil {
			return err
		}
		folded := strings.ToLower(strings.ToUpper(key))
		if seen[folded] {
			return s.Errorf("the key %.40q appears twice", key)
		}
		if seen[folded] = true; len(seen) > maxKeys {
			return s.Errorf("an object is past the limit of %d keys", maxKeys)
		}
		if !s.Accept(":") {
			return s.expected("a colon")
		}
		return value(key)
	})
}

func (s *Scanner) list(opening, closing, what string, item func() error) error {
	if !s.Accept(opening) {
		return s.expected(what)
	}
	if s.depth++; s.depth > maxDepth {
		return s.Errorf("the JSON is nested past the limit of %d levels", maxDepth)
	}
	for first := true; !s.Accept(closing); first = false {
		if !first && !s.Accept(",") {
			return s.expected("a comma or " + closing)
		}
		if err := item(); err != nil {
			return err
		}
	}
	s.depth--
	return nil
}

// Text reads a string.
func (s *Scanner) Text() (string, error) {
	if s.Peek() != '"' {
		return "", s.expected("a string in double quotes")
	}
	plain := true
	for end := s.at + 1; end < len(s.text); end++ {
		switch c := s.text[end]; {
		case c == '\\':
			plain = false
			end++
		case c < ' ':
			plain = false
		case c == '"' && plain:
			value := s.text[s.at+1 : end]
			s.at = end + 1
			return value, nil
		case c == '"':
			return s.unescape(end + 1)
		}
	}
	return "", s.Errorf("a string is never closed")
}

func (s *Scanner) unescape(end int) (string, error) {
	var value string
	if err := json.Unmarshal([]byte(s.text[s.at:end]), &value); err != nil {
		return "", s.Errorf("%w", err)
	}
	s.at = end
	return value, nil
}

// Number reads a number and returns it as written.
func (s *Scanner) Number() (string, error) {
	s.Peek()
	start := s.at
	s.skipOne("-")
	ok := s.skipOne("0") || s.skipDigits()
	if ok && s.skipOne(".") {
		ok = s.skipDigits()
	}
	if ok && s.skipOne("eE") {
		s.skipOne("+-")
		ok = s.skipDigits()
	}
	if !ok {
		s.at = start
		return "", s.expected("a number")
	}
	return s.text[start:s.at], nil
}

func (s *Scanner) skipOne(choices string) bool {
	if s.at == len(s.text) || s.text[s.at] != choices[0] && s.text[s.at] != choices[len(choices)-1] {
		return false
	}
	s.at++
	return true
}

func (s *Scanner) skipDigits() bool {
	start := s.at
	for s.at < len(s.text) && s.text[s.at]-'0' <= 9 {
		s.at++
	}
	return s.at > start
}

// Scalar reads a number, a string or a bare word, and returns its text. The
// words include NaN and Infinity, which Python writes, so that the caller can
// say which value is missing.
func (s *Scanner) Scalar() (string, error) {
	if s.Peek() == '"' {
		return s.Text()
	}
	if s.Peek()-'0' > 9 {
		for _, word := range []string{"null", "true", "false", "NaN", "Infinity", "-Infinity"} {
			if s.Accept(word) {
				return word, nil
			}
		}
	}
	return s.Number()
}

// Skip reads any value and discards it.
func (s *Scanner) Skip() error {
	switch s.Peek() {
	case '{':
		return s.Object(func(string) error { return s.Skip() })
	case '[':
		return s.Array(s.Skip)
	}
	_, err := s.Scalar()
	return err
}

// Count returns the length of the array that comes next, without consuming it
// or allocating. It only counts commas: reading the array finds any fault.
func (s *Scanner) Count() int {
	if s.Peek() != '[' {
		return 0
	}
	commas, depth := 0, 0
	for at := s.at; at < len(s.text); at++ {
		switch s.text[at] {
		case ',':
			if depth == 1 {
				commas++
			}
		case '[', '{':
			depth++
		case ']', '}':
			if depth--; depth == 0 {
				return commas + min(1, len(strings.TrimSpace(s.text[s.at+1:at])))
			}
		case '"':
			for at++; at < len(s.text) && s.text[at] != '"'; at++ {
				if s.text[at] == '\\' {
					at++
				}
			}
		}
	}
	return commas + 1
}

// Raw reads any value, and returns it as written.
func (s *Scanner) Raw() (string, error) {
	s.Peek()
	start := s.at
	err := s.Skip()
	return s.text[start:s.at], err
}
