package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"

	"github.com/minsum/minsum/spec"
)

// mostPairsAtOnce limits the memory of the steps that are checked side by side.
const mostPairsAtOnce = 1 << 22

// fork is the second child of a branch, waiting for its turn.
type fork struct {
	depth    int // how many decisions lie above the branch
	decision spec.Decision
}

// walk follows a tree depth first. It derives the second child of each branch
// itself, so the leaves always cover every clustering.
type walk struct {
	in       *spec.Instance
	target   int64
	of       string // what the steps are about, if not the objects
	index    int
	path     []spec.Decision
	waiting  []fork
	complete bool
	running  []chan error // the verdicts still to come, oldest first
}

// checkProof keeps only the steps that it is checking, a few for each core.
func checkProof(ctx context.Context, in *spec.Instance, steps iter.Seq2[spec.Step, error], target int64) (err error) {
	w := walk{in: in, target: target, path: slices.Clone(in.Rules().Links)}
	for step, unread := range steps {
		if err = unread; err != nil {
			break
		} else if err = w.take(ctx, step); err != nil {
			break
		} else if first := w.await(int(min(int64(4*runtime.GOMAXPROCS(0)), mostPairsAtOnce/(w.pairs()+1)))); first != nil {
			return first
		}
	}
	if err == nil && w.index == 0 {
		err = reject("tree", "the proof has no steps")
	} else if err == nil && !w.complete {
		err = reject("tree", "the proof ends with the case %q still open", w.path[len(w.path)-1])
	}
	return cmp.Or(w.await(0), err)
}

func (w *walk) pairs() int64 { return int64(w.in.N()) * int64(w.in.N()) }

// await waits until so many steps are running, or for all if one fails, and returns the first fault.
func (w *walk) await(left int) (first error) {
	for ; len(w.running) > left || first != nil && len(w.running) > 0; w.running = w.running[1:] {
		first = cmp.Or(first, <-w.running[0])
	}
	return first
}

// take starts the check of the next step, and moves to the case after it.
func (w *walk) take(ctx context.Context, step spec.Step) error {
	switch {
	case w.complete:
		return reject("tree", "the tree is complete at step %d, but more steps follow", w.index-1)
	case step.Landmarks != nil && w.index > 0:
		return reject("landmark", "step %d: only the first step may have landmarks", w.index)
	case step.Landmarks != nil:
		smaller, deficit, err := onLandmarks(ctx, w.in, step.Landmarks)
		if err != nil {
			return err
		}
		w.in, w.target, w.of = smaller, w.target+deficit, " on landmarks, whose deficit adds "+amount(w.in, deficit)
	}
	// Later steps replay these decisions without waiting for this step's verdict.
	if err := checkDecisions(w.in.N(), step); err != nil {
		return w.placed(err)
	}
	here, verdict := walk{in: w.in, target: w.target, of: w.of, index: w.index, path: slices.Clone(w.path)}, make(chan error, 1)
	go func() { verdict <- here.placed(checkStep(ctx, here.in, here.path, step, here.target)) }()
	w.running, w.path = append(w.running, verdict), append(append(w.path, step.Dominated...), step.Fixed...)
	switch {
	case step.Branch != nil:
		w.waiting = append(w.waiting, fork{depth: len(w.path), decision: step.Branch.Opposite()})
		w.path = append(w.path, *step.Branch)
	case len(step.Fixed) > 0:
	case len(w.waiting) > 0:
		next := w.waiting[len(w.waiting)-1]
		w.waiting, w.path = w.waiting[:len(w.waiting)-1], append(w.path[:next.depth], next.decision)
	default:
		w.complete, w.path = true, nil
	}
	// Every step replays its path, so repeats could make the time quadratic in
	// the proof's length. There are at most n² questions to decide.
	if longest := w.pairs() + spec.MaxProofDepth + int64(len(w.in.Rules().Links)); int64(len(w.path)) > longest {
		return reject("limit", "step %d: more than %d decisions lie on one path", w.index, longest)
	} else if len(w.waiting) > spec.MaxProofDepth {
		return reject("limit", "step %d: the tree is deeper than %d branches", w.index, spec.MaxProofDepth)
	}
	w.index++
	return nil
}

// placed names the step in a rejection.
func (w *walk) placed(err error) error {
	if rejection, ok := errors.AsType[*Rejection](err); ok {
		rejection.Detail = fmt.Sprintf("step %d%s: %s", w.index, w.of, rejection.Detail)
	}
	return err
}

// checkStep confirms what one step claims of the clusterings that obey path.
func checkStep(ctx context.Context, in *spec.Instance, path []spec.Decision, step spec.Step, target int64) error {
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
