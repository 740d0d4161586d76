package tree

import (
	"errors"
	"iter"
	"slices"

	"github.com/minsum/minsum/solvers/internal/store"
	"github.com/minsum/minsum/spec"
)

// errEnough ends a walk whose reader wants no more.
var errEnough = errors.New("no more steps are wanted")

// reader turns vertices back into steps.
type reader struct{ *store.Store }

// step returns the vertex as a leaf, or else as the parent of its children.
func (r reader) step(v *vertex, leaf bool) (spec.Step, error) {
	step, e := spec.Step{Dominated: v.Dominated}, v.evidence
	if e == nil && v.StoredEvidence.Length > 0 && (leaf || v.Fixes) {
		var err error
		if e, err = load[evidence](r.Store, v.StoredEvidence); err != nil {
			return step, err
		}
	}
	if e != nil && (leaf || v.Fixes) {
		step.Landmarks, step.Bound = e.Landmarks, e.Multipliers
	}
	if !leaf {
		if step.Branch = v.Branch; v.Fixes {
			step.Fixed = e.Fixed
		}
	}
	return step, nil
}

// visitor is told of a vertex, its step, and the decisions above it, which it must not keep.
type visitor func(v *vertex, step spec.Step, path []spec.Decision) error

// walk visits the steps of as much of the subtree as the target needs, depth first.
func (r reader) walk(v *vertex, target int64, path []spec.Decision, visit visitor) (err error) {
	if v.Sealed.Length > 0 {
		if v, err = load[vertex](r.Store, v.Sealed); err != nil {
			return err
		}
		return r.walk(v, target, path, visit)
	}
	leaf := v.Bound >= target || len(v.Children) == 0
	if !leaf && !v.decides() {
		return r.walk(v.Children[0], target, path, visit)
	}
	step, err := r.step(v, leaf)
	if err == nil {
		err = visit(v, step, path)
	}
	for index := 0; err == nil && !leaf && index < len(v.Children); index++ {
		err = r.walk(v.Children[index], target, below(path, step, index), visit)
	}
	return err
}

// below returns the path of one of the step's children.
func below(path []spec.Decision, step spec.Step, child int) []spec.Decision {
	path = slices.Concat(path, step.Dominated, step.Fixed)
	switch {
	case step.Branch == nil:
		return path
	case child == 0:
		return append(path, *step.Branch)
	}
	return append(path, step.Branch.Opposite())
}

// steps yields the proof of the target, as often as it is asked.
func (r reader) steps(top *vertex, target int64) iter.Seq2[spec.Step, error] {
	return func(yield func(spec.Step, error) bool) {
		err := r.walk(top, target, nil, func(_ *vertex, step spec.Step, _ []spec.Decision) error {
			if !yield(step, nil) {
				return errEnough
			}
			return nil
		})
		if err != nil && !errors.Is(err, errEnough) {
			yield(spec.Step{}, err)
		}
	}
}

// Piece is a step of an outline. If it is Open, it is a leaf that proves only Bound,
// and stands in for a proof of the clusterings that obey Path.
type Piece struct {
	Step  spec.Step
	Open  bool
	Bound int64
	Path  []spec.Decision
}

// outline returns the whole tree, depth first, with what it leaves open below the cost.
func (f *frontier) outline() (pieces []Piece, err error) {
	err = reader{f.Store}.walk(f.Top, f.Cost, f.Path, func(v *vertex, step spec.Step, path []spec.Decision) error {
		piece := Piece{Step: step, Open: len(v.Children) == 0 && v.Bound < f.Cost}
		if piece.Open {
			piece.Bound, piece.Path = max(v.Bound, f.Floor), path
		}
		pieces = append(pieces, piece)
		return nil
	})
	return pieces, err
}
