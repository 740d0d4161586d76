package reductions

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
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
	// First is the number that the file gives to vertex 0 of Graph: 0 or 1.
	First int
	// Precision is D, where a weight of 1 in Graph is 10^-D in the file. It is 0
	// if all the weights are whole.
	Precision int
	// Notes says what was merged or ignored.
	Notes []string
}

// GraphOptions say how a graph is read.
type GraphOptions struct {
	// Weighted keeps the weights of edges, exactly. An edge without one weighs 1.
	Weighted bool
	// Precision, if set, rounds each weight to so many decimal places.
	Precision *int
	// Format settles a file of bare numbers that fits several formats.
	Format GraphFormat
}

// Read reads a graph in the format of DIMACS, PACE, Matrix Market, METIS, Pajek or
// CP-Lib, or a list of edges, plain or gzipped. Errors begin with name and the line.
//
// It refuses more than [MaxVertices] vertices before allocating for them, lines
// over 64 KiB, more than 1 GiB of text, and more than 2^22 weighted or bare edges.
func (o GraphOptions) Read(r io.Reader, name string) (*GraphFile, error) {
	if !slices.Contains([]GraphFormat{"", EdgeList, CountedList, METIS}, o.Format) {
		return nil, fmt.Errorf("unknown `format` %.20q: use edges, counted or metis", o.Format)
	}
	if err := checkPrecision(o.Precision); err != nil {
		return nil, err
	}
	return (&graphReader{GraphOptions: o, name: name}).read(r)
}

// ReadGraph is [GraphOptions.Read] with no options.
func ReadGraph(r io.Reader, name string) (*GraphFile, error) { return GraphOptions{}.Read(r, name) }

// ReadWeightedGraph is [ReadGraph], but keeps the weights of edges.
func ReadWeightedGraph(r io.Reader, name string) (*GraphFile, error) {
	return GraphOptions{Weighted: true}.Read(r, name)
}

// at puts the file and the line before an error.
func (r *graphReader) at(line int, err error) error {
	return fmt.Errorf("%s:%d: %w", r.name, line, err)
}

func (r *graphReader) read(source io.Reader) (*GraphFile, error) {
	err := eachLine(source, r.name, func(line int, text string) error {
		r.line = line
		return r.readLine(text)
	})
	switch {
	case err != nil:
		return nil, err
	case r.list != nil:
		return r.readList()
	case r.graph == nil:
		return nil, fmt.Errorf("%s: %w", r.name, errNoHeader)
	case r.pajek != "":
		r.declared = r.edgeLines // Pajek states no count
	}
	return r.finish()
}

// eachLine visits the lines without their outer spaces, and puts the place before an error.
func eachLine(source io.Reader, name string, visit func(line int, text string) error) error {
	text, err := plainText(source)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	limited, line := &io.LimitedReader{R: text, N: maxFileBytes + 1}, 1
	scanner := bufio.NewScanner(limited)
	scanner.Buffer(nil, maxLineBytes)
	for ; scanner.Scan() && scanner.Err() == nil && limited.N > 0; line++ {
		if err := visit(line, strings.TrimSpace(scanner.Text())); err != nil {
			return fmt.Errorf("%s:%d: %w", name, line, err)
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("%s:%d: the line is past the limit of %d bytes", name, line, maxLineBytes)
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	case limited.N == 0:
		return fmt.Errorf("%s: the text is past the limit of %d bytes", name, maxFileBytes)
	}
	return nil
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

var errNoHeader = errors.New(`expected a header, "p edge N M" (DIMACS text), "p td N M" (PACE) or "*Vertices N" (Pajek), or lines of vertices that are numbers`)

type graphReader struct {
	GraphOptions
	name string
	// list holds the lines of a file of bare numbers, whose format only the whole shows.
	list             []listLine
	matrixMarket     bool
	pajek            string // the section that is being read
	namedVertices    int
	exactCount       bool // the header does not count both directions
	fromZero         bool
	notes            []string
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

func (r *graphReader) readLine(text string) error {
	words := strings.Fields(text)
	switch comment := text != "" && strings.ContainsRune("cC#%", rune(text[0])); {
	case r.line == 1 && strings.HasPrefix(strings.ToLower(text), "%%matrixmarket"):
		return r.readBanner(strings.ToLower(strings.Join(words[1:], " ")))
	case comment, text == "" && r.list == nil:
		return nil
	case r.pajek != "", r.list == nil && r.graph == nil && text[0] == '*':
		return r.readPajek(words)
	case r.list != nil, r.graph == nil && !r.matrixMarket && '0' <= text[0] && text[0] <= '9':
		if r.list = append(r.list, listLine{r.line, text}); len(r.list) > maxWeightedRows {
			return fmt.Errorf("the lines are past the limit of %d", maxWeightedRows)
		}
		return nil
	}
	switch kind := strings.ToLower(words[0]); {
	case kind == "p":
		return r.readHeader(words[1:])
	case r.graph == nil && r.matrixMarket:
		if len(words) != 3 || words[0] != words[1] {
			return fmt.Errorf(`a graph in Matrix Market is square, with the sizes "N N M", but found %.40q`, text)
		}
		return r.readSizes(words[0], words[2])
	case r.graph == nil:
		return fmt.Errorf("%w, but found %.40q", errNoHeader, text)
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
	return r.readSizes(words[1], words[2])
}

var matrixMarketGraph = regexp.MustCompile(`^matrix coordinate (pattern|integer|real) (symmetric|general)$`)

func (r *graphReader) readBanner(kind string) error {
	if r.matrixMarket, r.exactCount = true, true; !matrixMarketGraph.MatchString(kind) {
		return fmt.Errorf("a graph in Matrix Market is a symmetric or general coordinate matrix of real numbers, but this is %.60q", kind)
	}
	return nil
}

// first returns the file's number for vertex 0.
func (r *graphReader) first() int {
	if r.fromZero {
		return 0
	}
	return 1
}

func (r *graphReader) readSizes(vertices, edges string) error {
	n, err := numberWithin(vertices, 0, MaxVertices)
	if err != nil {
		return fmt.Errorf("the number of vertices: %w", err)
	}
	if r.declared, err = numberWithin(edges, 0, maxEdgeLines); err != nil {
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
		vertex, err := numberWithin(words[position], r.first(), r.graph.n-1+r.first())
		if err != nil {
			return fmt.Errorf("vertex %w", err)
		}
		ends[position] = vertex - r.first()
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
	} else if r.Weighted {
		return r.readWeight(e, "1")
	}
	return nil
}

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
		return fmt.Errorf("edge %d %d has weight %s, but line %d gave it weight %s", e.U+r.first(), e.V+r.first(), text, first.line, first.text)
	}
	return nil
}

func (r *graphReader) finish() (*GraphFile, error) {
	file := &GraphFile{Graph: r.graph, First: r.first(), Notes: r.notes}
	for v, looped := range r.looped {
		if looped {
			file.Loops = append(file.Loops, v)
		}
	}
	distinct := r.graph.M() + len(file.Loops)
	switch {
	case r.declared == r.edgeLines, r.declared == distinct:
	case r.declared == 2*distinct && !r.exactCount:
		file.Notes = append(file.Notes, fmt.Sprintf(
			"the header says %d edges and the file has %d: taken to count both directions, unless the file is cut short", r.declared, distinct))
	default:
		return nil, r.at(r.headerLine, fmt.Errorf("the header says %d edges, but the file has %d edge lines, %d of them distinct", r.declared, r.edgeLines, distinct))
	}
	if repeats := r.edgeLines - distinct; repeats > 0 {
		file.Notes = append(file.Notes, fmt.Sprintf("merged repeated edges: %d lines give %d edges", r.edgeLines, distinct))
	}
	if len(file.Loops) > 0 {
		file.Notes = append(file.Notes, fmt.Sprintf("left out loops: %d, the first at vertex %d", len(file.Loops), file.Loops[0]+file.First))
	}
	if len(r.weights) > 0 && !r.Weighted {
		file.Notes = append(file.Notes, "ignored the weights of edges")
	}
	if r.vertexWeights {
		file.Notes = append(file.Notes, "ignored the weights of vertices")
	}
	if r.Weighted {
		if err := r.weigh(file); err != nil {
			return nil, r.at(r.headerLine, err)
		}
	}
	return file, nil
}

func (r *graphReader) weigh(file *GraphFile) error {
	edges := r.graph.Edges()
	weights := make([]*big.Rat, len(edges))
	for i, e := range edges {
		weights[i], _ = exactWeight(r.weights[e].text) // readWeight has checked it
	}
	whole, err := onGrid(weights, r.Precision, r.graph.n)
	if err != nil {
		return err
	}
	file.Precision, file.Notes = whole.precision, append(file.Notes, whole.notes...)
	next := -1 // WithWeights asks in the order of Edges
	file.Graph, err = r.graph.WithWeights(func(Edge) int64 { next++; return whole.units[next] })
	return err
}
