package reductions

import (
	"context"
	"errors"
	"fmt"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"
)

const (
	maxExhaustiveVertices = 8  // 2^28 graphs
	maxDecodedVertices    = 10 // well within the fuzzer's time limit for one input
)

// Counterexample is a graph on which a [Property] fails. It is shrunk: the
// property no longer fails once any one vertex or edge is removed.
type Counterexample struct {
	Graph *Graph
	Cause error
}

func (c *Counterexample) Error() string { return fmt.Sprintf("graph %v: %v", c.Graph, c.Cause) }

// Unwrap returns the cause.
func (c *Counterexample) Unwrap() error { return c.Cause }

// Check runs p on one graph. Like the other methods, it returns nil, a
// [*Counterexample], or another error when p could not be decided.
func (p Property) Check(g *Graph) error {
	cause := p.guarded(g)
	if !refutes(cause) {
		return cause
	}
	for rest := shrinks(g); len(rest) > 0; {
		if err := p.guarded(rest[0]); refutes(err) {
			g, cause, rest = rest[0], err, shrinks(rest[0])
		} else {
			rest = rest[1:]
		}
	}
	return &Counterexample{Graph: g, Cause: cause}
}

func refutes(err error) bool {
	return err != nil && !pastLimit(err) &&
		!errors.Is(err, context.Canceled) && !errors.Is(err, context.DeadlineExceeded)
}

func (p Property) guarded(g *Graph) error {
	err := guard(func() error { return p(g) })
	if pastLimit(err) && !errors.Is(err, ErrTooLarge) {
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return err
}

// shrinks lists g without each vertex in turn, and then without each edge.
func shrinks(g *Graph) (all []*Graph) {
	for gone := range g.n {
		original := func(v int) int { return v + min(1, max(0, v-gone+1)) }
		all = append(all, graphWhere(g.n-1, func(u, v int) bool { return g.Adjacent(original(u), original(v)) }))
	}
	for e := range g.eachEdge {
		all = append(all, graphWhere(g.n, func(u, v int) bool { return g.Adjacent(u, v) && e != Edge{u, v} }))
	}
	return all
}

// Exhaustive runs p on every labelled graph of 0 to maxVertices vertices, at
// most 8, and returns how many passed. Up to 6 vertices there are 33,868; up to
// 7 there are 2,131,020.
func (p Property) Exhaustive(ctx context.Context, maxVertices int) (passed int, err error) {
	if err := checkAuditSize(maxVertices, maxExhaustiveVertices); err != nil {
		return 0, err
	}
	for g := range everyGraph(0, maxVertices) {
		if err := ctx.Err(); err != nil {
			return passed, err
		}
		if err := p.Check(g); err != nil {
			return passed, err
		}
		passed++
	}
	return passed, nil
}

func pairIndex(u, v int) int { return v*(v-1)/2 + u }

// Random runs p through gopter on that many graphs, of every density and of up
// to maxVertices vertices. The same seed gives the same graphs.
func (p Property) Random(ctx context.Context, seed int64, graphs, maxVertices int) error {
	if graphs < 1 {
		return fmt.Errorf("the number of graphs is %d, but must be at least 1", graphs)
	}
	if err := checkAuditSize(maxVertices, maxAuditVertices); err != nil {
		return err
	}
	parameters := gopter.DefaultTestParametersWithSeed(seed)
	parameters.MinSuccessfulTests = graphs
	var failure error
	result := prop.ForAllNoShrink(func(g *Graph) bool { // Check does the shrinking
		if failure = ctx.Err(); failure == nil {
			failure = p.Check(g)
		}
		return failure == nil
	}, randomGraphs(maxVertices)).Check(parameters)
	if failure == nil && !result.Passed() {
		return fmt.Errorf("gopter stopped with status %v", result.Status)
	}
	return failure
}

func randomGraphs(maxVertices int) gopter.Gen {
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		rng := parameters.Rng
		// The larger of two draws, since Exhaustive serves the small graphs.
		n, density := max(rng.Intn(maxVertices+1), rng.Intn(maxVertices+1)), rng.Float64()
		return gopter.NewGenResult(graphWhere(n, func(_, _ int) bool { return rng.Float64() < density }), gopter.NoShrinker)
	}
}

// Bytes runs p on the graph that data encodes, for go test -fuzz. Any bytes will
// do: the first, modulo 11, is the number of vertices, and each bit of the rest
// joins one pair.
func (p Property) Bytes(data []byte) error {
	if len(data) == 0 {
		return p.Check(edgeless(0))
	}
	return p.Check(graphWhere(int(data[0])%(maxDecodedVertices+1), func(u, v int) bool {
		index := pairIndex(u, v)
		return 1+index/8 < len(data) && data[1+index/8]>>(index%8)&1 != 0
	}))
}
