package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// GraphFormat names one of the formats that do not announce themselves.
type GraphFormat string

// The formats of bare numbers.
const (
	// EdgeList has only "U V" or "U V WEIGHT" lines, as networkx writes them.
	EdgeList GraphFormat = "edges"
	// CountedList has a line "N M" before those.
	CountedList GraphFormat = "counted"
	// METIS has a line "N M", and then the neighbours of each vertex on a line.
	METIS GraphFormat = "metis"
)

// listLine is a line of a file that has no "p" header. Only a blank one has no text.
type listLine struct {
	number int
	text   string
}

// attributes matches the dictionary that networkx writes after an edge.
var (
	attributes      = regexp.MustCompile(`\{.*\}\s*$`)
	weightAttribute = regexp.MustCompile(`['"]weight['"]: (?:np\.\w+\()?([^,)}]*)`)
)

func (l listLine) words() []string {
	text := l.text
	if strings.Contains(text, "{") {
		text = attributes.ReplaceAllStringFunc(text, func(all string) string {
			if match := weightAttribute.FindStringSubmatch(all); match != nil {
				return match[1]
			}
			return ""
		})
	}
	return strings.Fields(strings.ReplaceAll(text, ",", " "))
}

// readList reads bare numbers in the one format that they fit.
func (r *graphReader) readList() (*GraphFile, error) {
	readers := map[GraphFormat]func(graphReader) (*GraphFile, error){EdgeList: graphReader.readEdgeList, CountedList: graphReader.readCounted, METIS: graphReader.readMETIS}
	if r.Format != "" {
		return readers[r.Format](*r)
	}
	if len(r.list[0].words()) == 1 {
		return r.readTriangle()
	}
	counted, countedErr := r.readCounted()
	adjacent, err := r.readMETIS()
	switch {
	case err == nil && countedErr == nil && counted.Graph.String() != adjacent.Graph.String():
		return nil, r.at(r.list[0].number, errors.New("the lines below may be edges, or the neighbours of each vertex: say which with `format=counted` or `format=metis`"))
	case countedErr == nil:
		return counted, nil
	case err == nil:
		return adjacent, nil
	case slices.ContainsFunc(r.list, func(l listLine) bool { return len(l.words()) > 3 }) && r.mayBeCounts():
		return nil, fmt.Errorf("%w (read as METIS; see `format`)", err)
	case r.mayBeCounts():
		return nil, fmt.Errorf("%w; if line %d is an edge, say `format=edges`", countedErr, r.list[0].number)
	}
	return r.readEdgeList()
}

// mayBeCounts reports whether the first line may be that of a faulty file with
// counts, which must not pass for an edge.
func (r *graphReader) mayBeCounts() bool {
	first := r.list[0].words()
	if len(first) < 2 || strings.Contains(r.list[0].text, "{") {
		return false
	}
	n, _ := strconv.Atoi(first[0])
	m, _ := strconv.Atoi(first[1])
	lines, highest, alike := 0, 0, true
	for _, l := range r.list[1:] {
		if words := l.words(); len(words) > 0 {
			lines, alike = lines+1, alike && len(words) == len(first)
			for _, word := range words[:min(2, len(words))] {
				vertex, _ := strconv.Atoi(word)
				highest = max(highest, vertex)
			}
		}
	}
	return n > 0 && (!alike || len(first) == 2 && (highest <= n || m == lines && m > highest))
}

func (r graphReader) readCounted() (*GraphFile, error) {
	header := r.list[0]
	words := header.words()
	r.line = header.number
	if !isListHeader(words) || strings.Contains(header.text, "{") {
		return nil, r.at(r.line, fmt.Errorf(`expected the counts "N M", but found %.40q`, header.text))
	}
	if len(words) == 3 {
		r.notes = []string{fmt.Sprintf("ignored the word %.20q in the header", words[2])}
	}
	if err := r.readSizes(words[0], words[1]); err != nil {
		return nil, r.at(r.line, err)
	}
	return r.readEdges(r.list[1:])
}

// isListHeader allows a stray word after "N M", but no number: three numbers
// are the first edge of a list that has no header.
func isListHeader(words []string) bool {
	return len(words) == 2 || len(words) == 3 && !isNumber(words[2])
}

func isNumber(word string) bool {
	_, err := strconv.ParseFloat(word, 64)
	return !errors.Is(err, strconv.ErrSyntax)
}

func (r graphReader) readEdgeList() (*GraphFile, error) {
	lowest, highest, edges := 1, 0, 0
	for _, l := range r.list {
		words := l.words()
		for _, word := range words[:min(2, len(words))] {
			vertex, err := numberWithin(word, 0, MaxVertices)
			if err != nil {
				return nil, r.at(l.number, fmt.Errorf("vertex %w", err))
			}
			lowest, highest = min(lowest, vertex), max(highest, vertex)
		}
		edges += min(1, len(words))
	}
	r.line = r.list[0].number
	if err := r.readSizes(strconv.Itoa(highest-lowest+1), strconv.Itoa(edges)); err != nil {
		return nil, r.at(r.line, err)
	}
	return r.readEdges(r.list)
}

// readEdges counts the vertices from 0 if one is called so.
func (r *graphReader) readEdges(lines []listLine) (*GraphFile, error) {
	r.exactCount, r.fromZero = true, slices.ContainsFunc(lines, func(l listLine) bool {
		words := l.words()
		return slices.Contains(words[:min(2, len(words))], "0")
	})
	for _, l := range lines {
		if r.line = l.number; l.text == "" {
			continue
		}
		if err := r.readEdge(l.words()); err != nil {
			return nil, r.at(r.line, err)
		}
	}
	return r.finish()
}

var metisHeader = regexp.MustCompile(`^(\d+) (\d+)(?: ([01]{1,3})(?: (\d{1,3}))?)?$`)

func (r graphReader) readMETIS() (*GraphFile, error) {
	r.line = r.list[0].number
	header := metisHeader.FindStringSubmatch(strings.Join(r.list[0].words(), " "))
	if header == nil {
		return nil, r.at(r.line, fmt.Errorf(`expected the header "N M FORMAT", but found %.40q`, r.list[0].text))
	}
	if err := r.readSizes(header[1], header[2]); err != nil {
		return nil, r.at(r.line, err)
	}
	// The digits announce a vertex's size, its weights, and the weights of edges.
	has, _ := strconv.Atoi(header[3])
	weights, _ := strconv.Atoi(cmp.Or(header[4], "1"))
	lead, stride := has/100+has/10%10*weights, 1+has%10
	r.vertexWeights = lead > 0
	listed := map[[2]string]bool{}
	for v, l := range r.list[1:] {
		words, own := l.words(), strconv.Itoa(v+1)
		if r.line = l.number; len(words) == 0 {
			continue
		}
		if len(words) < lead || (len(words)-lead)%stride != 0 {
			return nil, r.at(r.line, errors.New("the line lacks a weight that the header announces"))
		}
		for neighbour := range slices.Chunk(words[lead:], stride) {
			if err := r.readEdge(append([]string{own}, neighbour...)); err != nil {
				return nil, r.at(r.line, err)
			}
			// An edge stays listed until its other end has named it too.
			if back := [2]string{neighbour[0], own}; listed[back] {
				delete(listed, back)
			} else {
				listed[[2]string{own, neighbour[0]}] = true
			}
			if len(listed) > maxWeightedRows {
				return nil, r.at(r.line, fmt.Errorf("the edges are past the limit of %d", maxWeightedRows))
			}
		}
	}
	if len(listed) > 0 || r.edgeLines != 2*r.declared || r.graph.M() != r.declared {
		return nil, r.at(r.headerLine, fmt.Errorf("the header says %d edges, but the lines do not list each of that many from both its ends", r.declared))
	}
	r.edgeLines = r.declared
	return r.finish()
}

// readTriangle reads CP-Lib's format: N, and then the weights above the diagonal,
// row by row, with lines broken anywhere. A weight of 0 is no edge.
func (r graphReader) readTriangle() (*GraphFile, error) {
	r.line = r.list[0].number
	if err := r.readSizes(r.list[0].words()[0], "0"); err != nil {
		return nil, r.at(r.line, err)
	}
	n, count := r.graph.n, 0
	for _, l := range r.list[1:] {
		count += len(l.words())
	}
	if count != n*(n-1)/2 {
		return nil, r.at(r.line, fmt.Errorf("%d vertices have %d weights above the diagonal, but %d numbers follow", n, n*(n-1)/2, count))
	}
	u, v := 1, 1
	for _, l := range r.list[1:] {
		r.line = l.number
		for _, word := range l.words() {
			if v++; v > n {
				u, v = u+1, u+2
			}
			if weight, valid := exactWeight(word); valid && weight.Sign() == 0 {
				continue
			}
			if err := r.readEdge([]string{strconv.Itoa(u), strconv.Itoa(v), word}); err != nil {
				return nil, r.at(r.line, err)
			}
		}
	}
	r.declared = r.edgeLines
	return r.finish()
}
