package reductions

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
)

// QUBOFile is a quadratic function, with what the reader had to decide about its file.
type QUBOFile struct {
	Function Weighted
	// Precision is D, where a weight of 1 in Function is 10^-D in the file.
	Precision int
	// Notes says how the entries were read.
	Notes []string
}

// ReadQUBO reads a matrix Q, and returns xᵀQx. The file is in the format of Biq Mac,
// qbsolv or Matrix Market. Biq Mac and a symmetric Matrix Market file list one
// triangle of a symmetric Q, so an entry off the diagonal counts twice.
//
// A precision, if set, rounds each term to so many decimal places. Errors and
// limits are those of [GraphOptions.Read].
func ReadQUBO(source io.Reader, name string, precision *int) (*QUBOFile, error) {
	if err := checkPrecision(precision); err != nil {
		return nil, err
	}
	r := quboReader{first: 1, symmetric: true, places: map[Edge]int{}}
	if err := eachLine(source, name, r.readLine); err != nil {
		return nil, err
	}
	file, err := r.finish(precision)
	if err != nil {
		return nil, fmt.Errorf("%s:%d: %w", name, max(1, r.headerLine), err)
	}
	return file, nil
}

var errNoQUBOHeader = errors.New(`expected the header of a QUBO: "N M" (Biq Mac), "p qubo 0 N DIAGONAL OTHERS" (qbsolv) or that of Matrix Market`)

type quboReader struct {
	n, first, declared, headerLine int
	matrixMarket                   bool
	// symmetric says that an entry stands for its mirror image too.
	symmetric bool
	entries   []quboEntry
	places    map[Edge]int // in entries, by row and column
}

type quboEntry struct {
	row, column, line int
	value             *big.Rat
}

func (r *quboReader) readLine(line int, text string) error {
	words := strings.Fields(strings.ToLower(text))
	switch {
	case line == 1 && len(words) > 0 && words[0] == "%%matrixmarket":
		kind := matrixMarketGraph.FindStringSubmatch(strings.Join(words[1:], " "))
		if kind == nil {
			return errors.New("a QUBO in Matrix Market is a symmetric or general coordinate matrix of real numbers")
		}
		r.matrixMarket, r.symmetric = true, kind[2] == "symmetric"
	case text == "" || strings.ContainsRune("cC#%", rune(text[0])):
	case r.headerLine == 0:
		r.headerLine = line
		return r.readHeader(words)
	default:
		return r.readEntry(line, words)
	}
	return nil
}

func (r *quboReader) readHeader(words []string) (err error) {
	switch {
	case r.matrixMarket && len(words) == 3 && words[0] == words[1]:
		words = words[1:]
	case !r.matrixMarket && len(words) == 6 && words[0] == "p" && words[1] == "qubo":
		words, r.first, r.symmetric = words[3:], 0, false
	case r.matrixMarket || len(words) != 2:
		return fmt.Errorf("%w, but found %.40q", errNoQUBOHeader, strings.Join(words, " "))
	}
	if r.n, err = numberWithin(words[0], 0, MaxVertices-1); err != nil {
		return fmt.Errorf("the number of variables: %w", err)
	}
	for _, word := range words[1:] {
		count, err := numberWithin(word, 0, maxWeightedRows)
		if err != nil {
			return fmt.Errorf("the number of entries: %w", err)
		}
		r.declared += count
	}
	return nil
}

func (r *quboReader) readEntry(line int, words []string) error {
	if len(words) != 3 {
		return fmt.Errorf("an entry is two variables and a weight, but found %.40q", strings.Join(words, " "))
	}
	var ends [2]int
	for position := range ends {
		variable, err := numberWithin(words[position], r.first, r.n-1+r.first)
		if err != nil {
			return fmt.Errorf("variable %w", err)
		}
		ends[position] = variable - r.first
	}
	value, valid := exactWeight(words[2])
	earlier, repeated := r.places[Edge{ends[0], ends[1]}]
	switch {
	case !valid:
		return fmt.Errorf("weight %.20q is not a number", words[2])
	case repeated:
		return fmt.Errorf("line %d gave the entry %s %s already", r.entries[earlier].line, words[0], words[1])
	case len(r.entries) == r.declared:
		return fmt.Errorf("the header says %d entries, but there are more", r.declared)
	}
	r.places[Edge{ends[0], ends[1]}] = len(r.entries)
	r.entries = append(r.entries, quboEntry{ends[0], ends[1], line, value})
	return nil
}

func (r *quboReader) finish(precision *int) (*QUBOFile, error) {
	if r.headerLine == 0 {
		return nil, errNoQUBOHeader
	} else if len(r.entries) != r.declared {
		return nil, fmt.Errorf("the header says %d entries, but the file has %d", r.declared, len(r.entries))
	}
	file := &QUBOFile{Function: Weighted{N: r.n}}
	var weights []*big.Rat
	var alone, mirrored int // a line of each kind
	for at, e := range r.entries {
		weight := new(big.Rat).Set(e.value)
		switch mirror, listed := r.places[Edge{e.column, e.row}]; {
		case e.row == e.column:
		case listed && mirror < at:
			continue
		case listed:
			mirrored = e.line
			weight.Add(weight, r.entries[mirror].value)
		case r.symmetric && weight.Sign() != 0:
			alone = e.line
			weight.Add(weight, weight)
		}
		file.Function.Terms = append(file.Function.Terms, Term{U: min(e.row, e.column), V: max(e.row, e.column)})
		weights = append(weights, weight)
	}
	if alone != 0 && mirrored != 0 {
		return nil, fmt.Errorf("the entry on line %d has its mirror image and that on line %d has none, so this is neither one triangle nor a whole symmetric matrix", mirrored, alone)
	} else if alone != 0 {
		file.Notes = []string{"read one triangle of a symmetric matrix, so an entry off the diagonal counts twice"}
	}
	whole, err := onGrid(weights, precision, r.n+1)
	if err != nil {
		return nil, err
	}
	for i, units := range whole.units {
		file.Function.Terms[i].Weight = units
	}
	file.Precision, file.Notes = whole.precision, append(file.Notes, whole.notes...)
	return file, nil
}
