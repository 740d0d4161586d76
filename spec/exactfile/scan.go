package exactfile

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
)

// maxToken limits a number or a string, in bytes.
const maxToken = 1 << 16

// scanner reads JSON from a stream. After a fault it sees only the end of the
// file, so its callers need not test each step.
type scanner struct {
	packed, text    *io.LimitedReader // the file, before and after gzip
	limit           int64
	buffer, token   []byte
	at              int
	line, character int
	err             error
}

func newScanner(r io.Reader, limit int64) *scanner {
	s := &scanner{packed: &io.LimitedReader{R: r, N: limit + 1}, limit: limit, buffer: make([]byte, 0, 1<<16), line: 1}
	source := bufio.NewReader(s.packed)
	s.text = &io.LimitedReader{R: source, N: limit + 1}
	if head, _ := source.Peek(3); string(head) == "\ufeff" {
		_, s.err = source.Discard(len(head))
	} else if string(head) == "\x1f\x8b\x08" {
		s.text.R, s.err = gzip.NewReader(source)
	}
	return s
}

func (s *scanner) fail(format string, args ...any) {
	s.err = cmp.Or(s.err, fmt.Errorf("line %d, character %d: %w", s.line, s.character+1, fmt.Errorf(format, args...)))
	s.buffer, s.at = nil, 0
}

// current returns the next byte without consuming it, or -1 at the end.
func (s *scanner) current() int {
	for s.at == len(s.buffer) {
		if s.err != nil {
			return -1
		}
		count, err := s.text.Read(s.buffer[:cap(s.buffer)])
		s.buffer, s.at = s.buffer[:count], 0
		switch {
		case s.text.N == 0:
			s.fail("the file holds more than the limit of %d MiB", s.limit>>20)
		case err != nil && !errors.Is(err, io.EOF):
			s.fail("cannot be read: %w", err)
		case err != nil && count == 0:
			return -1
		}
	}
	return int(s.buffer[s.at])
}

func (s *scanner) advance() { s.at, s.character = s.at+1, s.character+1 }

// peek is current, after any white space.
func (s *scanner) peek() int {
	for ; ; s.advance() {
		switch c := s.current(); c {
		case '\n':
			s.line, s.character = s.line+1, -1
		case ' ', '\t', '\r':
		default:
			return c
		}
	}
}

func (s *scanner) finish() {
	if s.peek() >= 0 {
		s.fail("JSON needs the end of the file here")
	}
}

// rest returns all that follows the end of this line, with no limit on its size.
func (s *scanner) rest() io.Reader {
	if s.packed.N = math.MaxInt64; s.current() != '\n' {
		s.fail("a line feed must follow the object, and then the steps")
		return nil
	}
	return io.MultiReader(bytes.NewReader(s.buffer[s.at+1:]), s.text.R)
}

func (s *scanner) accept(c byte) bool {
	found := s.peek() == int(c)
	if found {
		s.advance()
	}
	return found
}

func (s *scanner) expect(c byte) {
	if !s.accept(c) {
		s.fail("JSON needs %q here", c)
	}
}

// list calls item for each element between the brackets.
func (s *scanner) list(opening, closing byte, item func()) {
	s.expect(opening)
	for first := true; s.err == nil && !s.accept(closing); first = false {
		if !first {
			s.expect(',')
		}
		item()
	}
}

// word returns a string with its quotes, or any other value up to its end.
func (s *scanner) word() []byte {
	s.token = s.token[:0]
	quoted, escaped := s.peek() == '"', false
	for c := s.current(); quoted && c >= 0 || c > ' ' && c != ',' && c != ']' && c != '}'; c = s.current() {
		s.token = append(s.token, byte(c))
		if s.advance(); len(s.token) > maxToken {
			s.fail("a value is longer than the limit of %d bytes", maxToken)
		}
		if quoted && c == '"' && !escaped && len(s.token) > 1 {
			break
		}
		escaped = c == '\\' && !escaped
	}
	return s.token
}

// scalar is word, for one that JSON allows.
func (s *scanner) scalar() []byte {
	if !json.Valid(s.word()) {
		s.fail("JSON needs a value here, not %.20q", s.token)
	}
	return s.token
}

func (s *scanner) integer(bits int) int64 {
	number, err := strconv.ParseInt(string(s.word()), 10, bits)
	// Go reads a plus sign and leading zeros, which JSON forbids.
	if digits := bytes.TrimPrefix(s.token, []byte("-")); err != nil || len(digits) > 1 && digits[0] <= '0' {
		s.fail("%.30q is not a whole number of %d bits", s.token, bits)
	}
	return number
}

func (s *scanner) string() (text string) {
	if token := s.scalar(); json.Unmarshal(token, &text) != nil || token[0] != '"' {
		s.fail("%.20q is not a string in double quotes", token)
	}
	return text
}
