package reductions_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/minsum/minsum/reductions"
	"github.com/minsum/minsum/spec"
)

func completed(g *reductions.Graph, k int, edge, nonEdge, penalty int64) (*spec.Instance, error) {
	weights, err := spec.Formula(g.N(), func(u, v int) int64 {
		if g.Adjacent(u, v) {
			return edge
		}
		return nonEdge
	})
	if err != nil {
		return nil, err
	}
	return spec.New(weights, k, spec.Uniform(g.N(), penalty), 0)
}

// integerPenalty rounds the paper's penalty l − ½ to l − less.
type integerPenalty struct {
	reductions.Clique
	less int64
}

func (r integerPenalty) Forward(g *reductions.Graph, size int) (*spec.Instance, int64, error) {
	l := int64(size)
	in, err := completed(g, 1, 1, 2, l-r.less)
	return in, l*(l-1)/2 + (int64(g.N())-l)*(l-r.less), err
}

type shiftedThreshold struct {
	reductions.Clique
	shift int64
}

func (r shiftedThreshold) Forward(g *reductions.Graph, size int) (*spec.Instance, int64, error) {
	in, threshold, err := r.Clique.Forward(g, size)
	return in, threshold + r.shift, err
}

type firstVertices struct{ reductions.Clique }

func (firstVertices) Back(_ *reductions.Graph, size int, _ []int) []int {
	return []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}[:size]
}

type everyVertex struct{ reductions.VertexCover }

func (everyVertex) Back(g *reductions.Graph, _ []int) []int {
	return firstVertices{}.Back(g, g.N(), nil)
}

type otherCover struct {
	reductions.VertexCover
	k       int
	penalty int64
}

func (r otherCover) Forward(g *reductions.Graph) (*spec.Instance, error) {
	return completed(g, r.k, int64(g.N()), 0, r.penalty)
}

type panicking struct{ reductions.VertexCover }

func (r panicking) Back(g *reductions.Graph, labels []int) []int {
	return r.VertexCover.Back(g, labels[:min(2, len(labels))])
}

type failing struct{ reductions.VertexCover }

func (failing) Forward(*reductions.Graph) (*spec.Instance, error) { return nil, errors.New("no") }

func TestWrongReductionsAreCaughtAndShrunk(t *testing.T) {
	for name, c := range map[string]struct {
		property    reductions.Property
		maxVertices int
		cause       string
	}{
		"penalty l":         {reductions.CliqueProperty(integerPenalty{}), 2, "there are 2 vertices, not 1"},
		"penalty l-1":       {reductions.CliqueProperty(integerPenalty{less: 1}), 0, "no such clique"},
		"threshold + 1":     {reductions.CliqueProperty(shiftedThreshold{shift: 1}), 0, "no such clique"},
		"threshold - 1":     {reductions.CliqueProperty(shiftedThreshold{shift: -1}), 1, "more than the threshold"},
		"made-up clique":    {reductions.CliqueProperty(firstVertices{}), 3, "not adjacent"},
		"ignores the edges": {reductions.CoverProperty(outliersOnly{}), 2, "edge 0-1 is not covered"},
		"wasteful cover":    {reductions.CoverProperty(everyVertex{}), 1, "larger cover"},
		"penalty 2":         {reductions.CoverProperty(otherCover{k: 1, penalty: 2}), 2, "the optimum is 2"},
		"two clusters":      {reductions.CoverProperty(otherCover{k: 2, penalty: 1}), 2, "larger cover"},
		"panic":             {reductions.CoverProperty(panicking{}), 3, "panic: "},
		"error":             {reductions.CoverProperty(failing{}), 0, "forward map fails"},
	} {
		_, exhaustive := c.property.Exhaustive(t.Context(), 4)
		for way, err := range map[string]error{
			"exhaustive": exhaustive,
			"random":     c.property.Random(t.Context(), 1, 100, 10),
			"bytes":      c.property.Bytes([]byte{7, 0xb6, 0x5d, 0x13}),
		} {
			found, ok := errors.AsType[*reductions.Counterexample](err)
			if !ok || found.Graph.N() > c.maxVertices || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("%s, %s: got %v, want %q on at most %d vertices", name, way, err, c.cause, c.maxVertices)
			}
		}
	}
}

func TestBothReductionsPass(t *testing.T) {
	for _, p := range []reductions.Property{
		reductions.CliqueProperty(reductions.Clique{}), reductions.CoverProperty(reductions.VertexCover{}),
	} {
		if passed, err := p.Exhaustive(t.Context(), 5); passed != 1+1+2+8+64+1024 || err != nil {
			t.Errorf("exhaustive: %d graphs, %v", passed, err)
		}
		if err := p.Random(t.Context(), 1, 100, 12); err != nil {
			t.Error(err)
		}
	}
}

func TestExhaustiveRepeatsNoGraph(t *testing.T) {
	seen := map[string]bool{}
	passed, err := reductions.Property(func(g *reductions.Graph) error {
		seen[g.String()] = true
		return nil
	}).Exhaustive(t.Context(), 4)
	if err != nil || len(seen) != passed {
		t.Errorf("%d distinct graphs of %d, %v", len(seen), passed, err)
	}
}

type padded struct{ reductions.VertexCover }

func (padded) Forward(*reductions.Graph) (*spec.Instance, error) {
	g, err := reductions.NewGraph(40, nil)
	if err != nil {
		return nil, err
	}
	return reductions.VertexCover{}.Forward(g)
}

func TestUndecidedIsNeitherPassNorCounterexample(t *testing.T) {
	p := reductions.CoverProperty(reductions.VertexCover{})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	large, err := reductions.NewGraph(20+1, nil)
	if err != nil {
		t.Fatal(err)
	}
	_, tooMany := p.Exhaustive(t.Context(), 9)
	_, cancelled := p.Exhaustive(ended, 3)
	for name, c := range map[string]struct{ got, want error }{
		"exhaustive limit":     {tooMany, reductions.ErrTooLarge},
		"exhaustive cancelled": {cancelled, context.Canceled},
		"random limit":         {p.Random(t.Context(), 1, 1, 21), reductions.ErrTooLarge},
		"random cancelled":     {p.Random(ended, 1, 5, 5), context.Canceled},
		"large cover":          {p.Check(large), reductions.ErrTooLarge},
		"large clique":         {reductions.CliqueProperty(reductions.Clique{}).Check(large), reductions.ErrTooLarge},
		"large instance":       {reductions.CoverProperty(padded{}).Bytes(nil), reductions.ErrTooLarge},
	} {
		if _, refuted := errors.AsType[*reductions.Counterexample](c.got); refuted || !errors.Is(c.got, c.want) {
			t.Errorf("%s: got %v, want %v", name, c.got, c.want)
		}
	}
	if p.Random(t.Context(), 1, 0, 5) == nil || p.Random(t.Context(), 1, 5, -1) == nil {
		t.Error("a run of no graphs passed")
	}
}

func fuzzProperty(f *testing.F, p reductions.Property) {
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := p.Bytes(data); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzClique(f *testing.F) { fuzzProperty(f, reductions.CliqueProperty(reductions.Clique{})) }

func FuzzVertexCover(f *testing.F) {
	fuzzProperty(f, reductions.CoverProperty(reductions.VertexCover{}))
}
