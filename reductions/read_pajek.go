package reductions

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const arcsNote = "read the arcs as edges, with no direction"

// readPajek reads a line of a Pajek network, whose sections begin with a star.
func (r *graphReader) readPajek(words []string) error {
	if words[0][0] == '*' {
		return r.readPajekSection(words)
	}
	switch r.pajek {
	case "*vertices": // a name, and how to draw it
		if r.namedVertices++; r.namedVertices > r.graph.n {
			return fmt.Errorf(`more lines than vertices: is "*Edges" missing before %.40q?`, strings.Join(words, " "))
		}
		return nil
	case "*edges", "*arcs":
		// How to draw the edge follows as pairs, such as "c Blue".
		if len(words) > 3 && len(words)%2 == 0 && unicode.IsLetter(rune(words[2][0])) && !isNumber(words[2]) {
			words = words[:2]
		}
		return r.readEdge(words[:min(3, len(words))])
	case "*edgeslist", "*arcslist":
		for _, neighbour := range words[1:] {
			if err := r.readEdge([]string{words[0], neighbour}); err != nil {
				return err
			}
		}
		return nil
	}
	return errNoHeader
}

func (r *graphReader) readPajekSection(words []string) error {
	switch r.pajek = strings.ToLower(words[0]); {
	case r.graph == nil && r.pajek == "*network":
	case r.graph == nil && r.pajek == "*vertices" && len(words) > 1:
		return r.readSizes(words[1], "0")
	case r.graph == nil:
		return fmt.Errorf("%w, but found %.40q", errNoHeader, strings.Join(words, " "))
	case r.pajek == "*arcs", r.pajek == "*arcslist":
		if !slices.Contains(r.notes, arcsNote) {
			r.notes = append(r.notes, arcsNote)
		}
	case r.pajek != "*edges" && r.pajek != "*edgeslist":
		return fmt.Errorf("the section %.20q is not one of the edges or arcs of a single network", words[0])
	}
	return nil
}
