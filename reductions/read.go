package reductions

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Limits on a graph file, beside [MaxVertices].
const (
	maxLineBytes    = 1 << 16
	maxFileBytes    = 1 << 30 // after decompression
	maxEdgeLines    = MaxVertices * MaxVertices
	maxWeightedRows = 1 << 22
)

// graphKinds are the words after "p" that announce an undirected graph.
var graphKinds = []string{"edge", "edges", "col", "clq", "td", "tw", "vc", "ds", "cep"}

// GraphFile is a graph, with what the reader had to decide about its file.
type GraphFile struct {
	Graph *Graph
	// Loops lists the vertices that the file joins to themselves, which Graph
	// cannot hold. They change no clique, but would belong to every cover.
	Loops []int
	// Notes says what was merged or ignored.
	Notes []string
}

// ReadGraph reads a DIMACS graph ("p edge N M", then "e U V" lines) or a PACE
// graph ("p td N M", then "U V" lines), plain or gzipped. Vertices count from 1
// in the file. M may count the edge lines, the distinct edges, or each edge in
// both directions. Errors begin with name and the line.
//
// It refuses more than [MaxVertices] vertices before allocating for them, lines
// over 64 KiB, more than 1 GiB of text, and more than 2^22 weighted edges.
func ReadGraph(r io.Reader, name string) (*GraphFile, error) {
	text, err := plainText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	limited := &io.LimitedReader{R: text, N: maxFileBytes + 1}
	scanner := bufio.NewScanner(limited)
	scanner.Buffer(nil, maxLineBytes)
	var reader graphReader
	for scanner.Scan() && scanner.Err() == nil && limited.N > 0 {
		reader.line++
		if err := reader.readLine(strings.Fields(scanner.Text())); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, reader.line, err)
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return nil, fmt.Errorf("%s:%d: the line is past the limit of %d bytes", name, reader.line+1, maxLineBytes)
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case limited.N == 0:
		return nil, fmt.Errorf("%s: the text is past the limit of %d bytes", name, maxFileBytes)
	case reader.graph == nil:
		return nil, fmt.Errorf("%s: %w", name, errNoHeader)
	}
	file, err := reader.finish()
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, reader.headerLine, err)
	}
	return file, nil
}

// plainText undoes gzip, and whatever encoding a byte order mark announces.
func plainText(r io.Reader) (io.Reader, error) {
	buffered := bufio.NewReader(r)
	magic, err := buffered.Peek(2)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	r = buffered
	if string(magic) == "\x1f\x8b" {
		if r, err = gzip.NewReader(buffered); err != nil {
			return nil, err
		}
	}
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop)), nil
}

var errNoHeader = errors.New(`expected a header, "p edge N M" (DIMACS text) or "p td N M" (PACE)`)

type graphReader struct {
	graph            *Graph
	line, headerLine int
	declared         int // edges, according to the header
	edgeLines        int
	looped           []bool
	weights          map[Edge]listedWeight
	vertexWeights    bool
}

type listedWeight struct {
	text string
	line int
}

func (r *graphReader) readLine(words []string) error {
	if len(words) == 0 || strings.ContainsRune("cC#%", rune(words[0][0])) {
		return nil
	}
	switch kind := strings.ToLower(words[0]); {
	case kind == "p":
		return r.readHeader(words[1:])
	case r.graph == nil:
		return fmt.Errorf("%w, but found %.40q", errNoHeader, strings.Join(words, " "))
	case kind == "e":
		return r.readEdge(words[1:])
	case kind == "n":
		r.vertexWeights = true
		return nil
	}
	return r.readEdge(words)
}

func (r *graphReader) readHeader(words []string) error {
	if r.graph != nil {
		return fmt.Errorf("a second header; the first is on line %d", r.headerLine)
	}
	if len(words) != 3 || !slices.Contains(graphKinds, strings.ToLower(words[0])) {
		return fmt.Errorf("%w, but found %.40q", errNoHeader, "p "+strings.Join(words, " "))
	}
	n, err := numberWithin(words[1], 0, MaxVertices)
	if err != nil {
		return fmt.Errorf("the number of vertices: %w", err)
	}
	if r.declared, err = numberWithin(words[2], 0, maxEdgeLines); err != nil {
		return fmt.Errorf("the number of edges: %w", err)
	}
	r.graph, r.looped, r.headerLine = edgeless(n), make([]bool, n), r.line
	r.weights = map[Edge]listedWeight{}
	return nil
}

func numberWithin(word string, low, high int) (int, error) {
	number, err := strconv.Atoi(word)
	if errors.Is(err, strconv.ErrSyntax) {
		return 0, fmt.Errorf("%.20q is not a whole number", word)
	}
	if err != nil || number < low || number > high {
		return 0, fmt.Errorf("%.20s is outside the limits of %d to %d", word, low, high)
	}
	return number, nil
}

func (r *graphReader) readEdge(words []string) error {
	if len(words) != 2 && len(words) != 3 {
		return fmt.Errorf("an edge is two vertices and perhaps a weight, but found %.40q", strings.Join(words, " "))
	}
	var ends [2]int
	for position := range ends {
		vertex, err := numberWithin(words[position], 1, r.graph.n)
		if err != nil {
			return fmt.Errorf("vertex %w", err)
		}
		ends[position] = vertex - 1
	}
	e := Edge{min(ends[0], ends[1]), max(ends[0], ends[1])}
	r.edgeLines++
	if e.U == e.V {
		r.looped[e.U] = true
	} else {
		r.graph.join(e.U, e.V)
	}
	if len(words) == 3 {
		return r.readWeight(e, words[2])
	}
	return nil
}

// readWeight only looks for contradictions, since neither reduction has weights.
func (r *graphReader) readWeight(e Edge, text string) error {
	weight, valid := exactWeight(text)
	if !valid {
		return fmt.Errorf("weight %.20q is not a number", text)
	}
	first, seen := r.weights[e]
	if !seen {
		if len(r.weights) == maxWeightedRows {
			return fmt.Errorf("the weighted edges are past the limit of %d", maxWeightedRows)
		}
		r.weights[e] = listedWeight{strings.Clone(text), r.line}
	} else if earlier, _ := exactWeight(first.text); earlier.Cmp(weight) != 0 {
		return fmt.Errorf("edge %d %d has weight %s, but line %d gave it weight %s", e.U+1, e.V+1, text, first.line, first.text)
	}
	return nil
}

func exactWeight(text string) (*big.Rat, bool) {
	// Bounding the length and the exponent keeps the fraction small.
	const maxLength, maxExponentLength = 40, len("-308")
	_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
	if len(text) > maxLength || len(exponent) > maxExponentLength || strings.Trim(text, "0123456789+-.eE") != "" {
		return nil, false
	}
	return new(big.Rat).SetString(text)
}

func (r *graphReader) finish() (*GraphFile, error) {
	file := &GraphFile{Graph: r.graph}
	for v, looped := range r.looped {
		if looped {
			file.Loops = append(file.Loops, v)
		}
	}
	distinct := r.graph.M() + len(file.Loops)
	switch r.declared {
	case r.edgeLines, distinct:
	case 2 * distinct:
		file.Notes = append(file.Notes, fmt.Sprintf(
			"the header says %d edges and the file has %d: taken to count both directions, unless the file is cut short", r.declared, distinct))
	default:
		return nil, fmt.Errorf("the header says %d edges, but the file has %d edge lines, %d of them distinct", r.declared, r.edgeLines, distinct)
	}
	if repeats := r.edgeLines - distinct; repeats > 0 {
		file.Notes = append(file.Notes, fmt.Sprintf("merged repeated edges: %d lines give %d edges", r.edgeLines, distinct))
	}
	if len(file.Loops) > 0 {
		file.Notes = append(file.Notes, fmt.Sprintf("left out loops: %d, the first at vertex %d", len(file.Loops), file.Loops[0]+1))
	}
	if len(r.weights) > 0 {
		file.Notes = append(file.Notes, "ignored the weights of edges")
	}
	if r.vertexWeights {
		file.Notes = append(file.Notes, "ignored the weights of vertices")
	}
	return file, nil
}
