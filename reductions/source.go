package reductions

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

// Source is an optimisation problem that a [Reduction] starts from. P is the
// type of its inputs. A witness is a list of integers, and has a value. The
// decision problem asks whether some witness is as good as a given size.
type Source[P any] struct {
	// Maximise says that a higher value is better.
	Maximise bool
	// Generate draws an input on which Optimum is quick.
	Generate func(*rand.Rand) P
	// Optimum finds the best value by brute force. It may return [ErrTooLarge].
	Optimum func(P) (int64, error)
	// Value returns the value of a witness, or why it is none.
	Value func(input P, witness []int) (int64, error)

	// Every, if set, lists small inputs to try before the random ones.
	Every iter.Seq[P]
	// Shrink, if set, lists the inputs that are one step simpler.
	Shrink func(P) iter.Seq[P]
	// Sizes, if set, lists the sizes to ask about. A [Threshold] and a [Gap] need them.
	Sizes func(P) []int64
}

// better returns by how much a value is better than another.
func (s Source[P]) better(value, other int64) int64 {
	if s.Maximise {
		return value - other
	}
	return other - value
}

// GraphLimits say how many vertices or variables the inputs of a source have. Each has at least one vertex.
type GraphLimits struct {
	// Exhaustive is the size up to which every labelled graph is listed, at most 8.
	Exhaustive int
	// Random is the most vertices of a random graph, from 1 to 20.
	Random int
}

// Validate reports limits that are out of range.
func (l GraphLimits) Validate() error {
	if l.Random == 0 {
		return errors.New("a random graph needs at least 1 vertex")
	}
	return cmp.Or(checkAuditSize(l.Exhaustive, maxExhaustiveVertices), checkAuditSize(l.Random, maxAuditVertices))
}

// CliqueSource is maximum clique, with every size from 1 to n. A witness lists
// the clique's vertices.
func CliqueSource(l GraphLimits) Source[*Graph] {
	s := l.source(true, cliqueNumber, func(g *Graph, vertices []int) (int64, error) {
		return int64(len(vertices)), g.CheckClique(vertices, len(vertices))
	})
	s.Sizes = upToOrder
	return s
}

// IndependentSetSource is maximum independent set, with every size from 1 to n.
// A witness lists the set's vertices.
func IndependentSetSource(l GraphLimits) Source[*Graph] {
	s := l.source(true, func(g *Graph) int { return g.n - coverNumber(g) }, func(g *Graph, vertices []int) (int64, error) {
		return int64(len(vertices)), g.checkIndependent(vertices)
	})
	s.Sizes = upToOrder
	return s
}

// VertexCoverSource is minimum vertex cover, with no sizes. A witness lists the
// cover's vertices.
func VertexCoverSource(l GraphLimits) Source[*Graph] {
	return l.source(false, coverNumber, func(g *Graph, vertices []int) (int64, error) {
		return int64(len(vertices)), g.CheckCover(vertices)
	})
}

// MaxCutSource is maximum cut, with no sizes and with every edge of weight 1. A
// witness lists the vertices of one side.
func MaxCutSource(l GraphLimits) Source[*Graph] { return l.source(true, cutNumber, (*Graph).Cut) }

// ColouringSource is the fewest colours, with every size from 1 to n. A witness
// gives each vertex a colour, which is not negative, and its value counts the
// colours used.
func ColouringSource(l GraphLimits) Source[*Graph] {
	s := l.source(false, chromaticNumber, func(g *Graph, colouring []int) (int64, error) {
		used := map[int]bool{}
		for _, colour := range colouring {
			used[colour] = true
		}
		return int64(len(used)), g.CheckColouring(colouring, math.MaxInt)
	})
	s.Sizes = upToOrder
	return s
}

func upToOrder(g *Graph) (sizes []int64) {
	for size := range int64(g.n) {
		sizes = append(sizes, size+1)
	}
	return sizes
}

func (l GraphLimits) source(maximise bool, optimum func(*Graph) int, value func(*Graph, []int) (int64, error)) Source[*Graph] {
	return Source[*Graph]{
		Maximise: maximise, Value: value, Shrink: simplerGraphs,
		Every: everyGraph(1, min(l.Exhaustive, maxExhaustiveVertices)),
		Generate: func(rng *rand.Rand) *Graph {
			n, density := l.drawOrder(rng), rng.Float64()
			return graphWhere(n, func(_, _ int) bool { return rng.Float64() < density })
		},
		Optimum: func(g *Graph) (int64, error) {
			if err := checkAuditSize(g.n, maxAuditVertices); err != nil {
				return 0, err
			}
			return int64(optimum(g)), nil
		},
	}
}

func everyGraph(least, most int) iter.Seq[*Graph] {
	return func(yield func(*Graph) bool) {
		for n := least; n <= most; n++ {
			for pairs := range 1 << (n * (n - 1) / 2) {
				if !yield(graphWhere(n, func(u, v int) bool { return pairs>>pairIndex(u, v)&1 != 0 })) {
					return
				}
			}
		}
	}
}

func simplerGraphs(g *Graph) iter.Seq[*Graph] {
	return slices.Values(slices.DeleteFunc(shrinks(g), func(smaller *Graph) bool { return smaller.n == 0 }))
}

func (g *Graph) checkIndependent(vertices []int) error {
	listed := make([]bool, g.n)
	if err := mark(vertices, listed); err != nil {
		return err
	}
	for e := range g.eachEdge {
		if listed[e.U] && listed[e.V] {
			return fmt.Errorf("vertices %d and %d are adjacent", e.U, e.V)
		}
	}
	return nil
}
