package verify

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/minsum/minsum/spec"
)

// fork is the second child of a branch, waiting for its turn.
type fork struct {
	depth    int // how many decisions lie above the branch
	decision spec.Decision
}

// checkProof walks the tree depth first. It derives the second child of each
// branch itself, so the leaves always cover every clustering.
func checkProof(ctx context.Context, in *spec.Instance, proof []spec.Step, target int64) error {
	var waiting []fork
	path := slices.Clone(in.Rules().Links)
	of := "" // what the steps are about, if not the objects
	if l := proof[0].Landmarks; l != nil {
		smaller, deficit, err := onLandmarks(ctx, in, l)
		if err != nil {
			return err
		}
		in, target, of = smaller, target+deficit, " on landmarks, whose deficit adds "+amount(in, deficit)
	}
	// Every step replays its path, so repeats could make the time quadratic in
	// the proof's length. There are at most n² questions to decide.
	longest := int64(in.N())*int64(in.N()) + spec.MaxProofDepth + int64(len(path))
	for index, step := range proof {
		if index > 0 && step.Landmarks != nil {
			return reject("landmark", "step %d: only the first step may have landmarks", index)
		}
		if err := checkStep(ctx, in, path, step, target); err != nil {
			if rejection, ok := errors.AsType[*Rejection](err); ok {
				rejection.Detail = fmt.Sprintf("step %d%s: %s", index, of, rejection.Detail)
			}
			return err
		}
		path = append(append(path, step.Dominated...), step.Fixed...)
		switch {
		case step.Branch != nil:
			waiting = append(waiting, fork{depth: len(path), decision: step.Branch.Opposite()})
			path = append(path, *step.Branch)
		case len(step.Fixed) > 0:
		case len(waiting) > 0:
			next := waiting[len(waiting)-1]
			waiting = waiting[:len(waiting)-1]
			path = append(path[:next.depth], next.decision)
		case index == len(proof)-1:
			return nil
		default:
			return reject("tree", "the tree is complete at step %d, but more steps follow", index)
		}
		if len(waiting) > spec.MaxProofDepth {
			return reject("limit", "step %d: the tree is deeper than %d branches", index, spec.MaxProofDepth)
		}
		if int64(len(path)) > longest {
			return reject("limit", "step %d: more than %d decisions lie on one path", index, longest)
		}
	}
	return reject("tree", "the proof ends with the case %q still open", path[len(path)-1])
}

// checkStep confirms what one step claims of the clusterings that obey path.
func checkStep(ctx context.Context, in *spec.Instance, path []spec.Decision, step spec.Step, target int64) error {
	if err := checkDecisions(in.N(), step); err != nil {
		return err
	}
	if len(step.Dominated) > 0 {
		if err := checkDominated(ctx, in, path, step.Dominated); err != nil {
			return err
		}
		path = slices.Concat(path, step.Dominated)
	}
	if step.Branch != nil && step.Bound == nil && len(step.Fixed) == 0 {
		return ctx.Err()
	}
	node, consistent := newNode(ctx, in, path)
	if !consistent {
		return ctx.Err() // if nil, no clustering obeys the path, so every claim holds
	}
	bound, err := evaluate(ctx, node, step.Bound, len(step.Fixed) > 0)
	if err != nil {
		return err
	}
	shortfall := bound.shortfall(target)
	if step.Branch == nil && len(step.Fixed) == 0 && shortfall.Sign() > 0 {
		return reject("bound", "the multipliers do not prove the lower bound %s", amount(in, target))
	}
	return bound.checkFixed(ctx, step.Fixed, shortfall)
}

func checkDecisions(n int, step spec.Step) error {
	decisions := slices.Concat(step.Dominated, step.Fixed)
	if step.Branch != nil {
		decisions = append(decisions, *step.Branch)
	}
	for _, d := range decisions {
		if !d.Valid(n) {
			return reject("decision", "%q is not a decision on %d objects", d, n)
		}
	}
	return nil
}
