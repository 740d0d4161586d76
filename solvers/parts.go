package solvers

import (
	"context"
	"errors"
	"fmt"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/schedule"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/spec"
)

// Part is the clusterings that obey a path. The zero value is the whole instance.
type Part struct {
	// Path must come from a [Piece] of the same instance.
	Path []spec.Decision
	// Labels is a clustering of the whole instance, whose cost is the one to beat.
	// If it is nil, the local search finds one.
	Labels []int
}

// Piece is one step of the top of a proof. If it is Open, that step is a leaf that proves
// only Bound, and a proof of the [Part] with its Path may take its place.
type Piece = tree.Piece

// Split searches until so many branches are open, always on the one with the lowest bound,
// which leaves them about equally hard. It returns the best clustering, with no bound, and
// the steps so far, depth first. Fewer are open if the search ends first. If no clustering
// obeys the rules, the certificate proves that, and there are no pieces.
func Split(ctx context.Context, in *spec.Instance, part Part, count int, o Options) (*spec.Certificate, []Piece, error) {
	if count < 1 || o.Checkpoint != nil {
		return nil, nil, errors.New("a split needs at least one part, and takes no checkpoint")
	}
	o.Gap = 0
	result, err := runPart(ctx, in, part, count, o)
	if err != nil {
		return nil, nil, err
	}
	result.Bound = in.Floor()
	c, err := certificateOf(in, result)
	return c, result.Outline, err
}

// SolvePart is [Solve] by [Auto], but the bound and its proof hold only for the part.
// Check them with verify.CheckBound, on the instance with the path as further links.
func SolvePart(ctx context.Context, in *spec.Instance, part Part, o Options) (*spec.Certificate, error) {
	result, err := runPart(ctx, in, part, 0, o)
	if err != nil {
		return nil, err
	}
	return certificateOf(in, result)
}

func runPart(ctx context.Context, in *spec.Instance, part Part, count int, o Options) (tree.Result, error) {
	for _, d := range part.Path {
		if !d.Valid(in.N()) || part.Labels == nil {
			return tree.Result{}, fmt.Errorf("a path needs labels, and %q must be a decision on %d objects", d, in.N())
		}
	}
	o.Threads = parallel.Threads(o.Threads)
	return runEngine(ctx, in, o, schedule.Options{
		Options: tree.Options{Path: part.Path, Parts: count}, Start: part.Labels, KeepStart: part.Labels != nil, OnlyTree: true,
	})
}
