// Package schedule is the engine's one pipeline: local search, the neighbour bound,
// and then the tree, each only if the gap is still open. It decides which stage gets
// how much work. The clock matters only when time runs short, so otherwise every run
// gives the same result. No rule here can make a bound false; docs/engine.md lists them.
package schedule

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/minsum/minsum/solvers/internal/bound/neighbour"
	"github.com/minsum/minsum/solvers/internal/bound/node"
	"github.com/minsum/minsum/solvers/internal/budget"
	"github.com/minsum/minsum/solvers/internal/graph"
	"github.com/minsum/minsum/solvers/internal/tree"
	"github.com/minsum/minsum/solvers/local"
	"github.com/minsum/minsum/spec"
)

// mostDominated is the most objects on which dominance is worth its exact passes.
const mostDominated = 1 << 15

// Options steer [Run]. The tree's must all be set.
type Options struct {
	tree.Options
	// Start and Tuning are for the local search.
	Start  []int
	Tuning local.Tuning
	// NoTree ends the run at the neighbour bound. OnlyTree leaves that bound out, and
	// KeepStart the local search, so Start must then obey the rules.
	NoTree, OnlyTree, KeepStart bool
	// Aim, if set, is a deadline that only a first bound may pass.
	Aim time.Time
}

// Run returns a clustering and a bound. When the context ends it returns the best so
// far. On a large instance it ends in time for the check of its result. A result without
// labels has a proof if no clustering obeys the rules, and otherwise decides nothing.
func Run(ctx context.Context, in *spec.Instance, o Options) (tree.Result, error) {
	aimed, cancel := budget.Until(ctx, o.Aim)
	defer cancel()
	watch := budget.Stopwatch()
	if matrix := tabulate(aimed, in, o.Threads); matrix != nil {
		in = matrix
		aimed, cancel = budget.Sparing(aimed, watch()) // the checker reads the points again
		defer cancel()
	}
	penalties := in.Penalties()
	even := in.N() == 0 || slices.Max(penalties)-slices.Min(penalties) <= slices.Min(penalties)/100
	oneByOne := len(in.Rules().Links) > 0 || in.Weights() != in.Stated().Weights()
	p := newPlan(in.Stated().Weights(), in.K(), kind{rough: isRough(in, o.Gap), even: even, ruled: !in.Plain(), oneByOne: oneByOne}, budget.Left(ctx))
	o.Floor, o.Obeys = in.Floor(), in.Obeys
	r := run{Options: o, plan: p, in: in, graph: graph.Of(in.Stated().Weights())}
	if r.graph != nil && in.Weights() != in.Stated().Weights() {
		r.graph = graph.New(in.Weights())
	}
	start, err := r.search(aimed, budget.Left(ctx))
	if errors.Is(err, local.ErrNoneFound) {
		var decided tree.Result
		if decided, err = r.decide(aimed); decided.Labels == nil {
			return decided, err
		}
		r.Start = decided.Labels
		start, err = r.search(aimed, budget.Left(ctx))
	}
	if err != nil {
		return tree.Result{}, err
	}
	bounding, cancel := budget.Sparing(aimed, p.cost())
	defer cancel()
	return r.bound(ctx, bounding, start)
}

// run is the work on one instance. Where its methods take two contexts, the second
// ends when they should, and the first when they must.
type run struct {
	Options
	plan
	in    *spec.Instance
	graph *graph.Graph // nil unless the weights are like a graph's
}

// isRough reports whether exact passes over all pairs are left to the checker. With
// one cluster, dominance may leave so few objects as to prove the optimum.
func isRough(in *spec.Instance, gap float64) bool {
	dominance := in.Plain() && in.K() == 1 && gap == 0 && in.N() > budget.MostExact && in.N() <= mostDominated
	return (in.K() < in.N() || !in.Plain()) && budget.Large(in.Stated().Weights()) && !dominance
}

// tabulate reads the distances of a few wide points once, into an instance with the
// same proofs. It returns nil for other weights, or if there is no time.
func tabulate(ctx context.Context, in *spec.Instance, threads int) *spec.Instance {
	if in.N() > node.MaxDense || !isRough(in, 1) {
		return nil
	}
	ctx, cancel := budget.Part(ctx, 3)
	defer cancel()
	rules, in := in.Rules(), in.Stated()
	rows := make([][]int64, in.N())
	if !budget.ForAll(ctx, threads, len(rows), func(_, i int) {
		rows[i] = make([]int64, i)
		in.Weights().Span(i, 0, rows[i])
	}) {
		return nil
	}
	// These cannot fail, as the same numbers already make an instance.
	weights, _ := spec.Tabulate(len(rows), func(i, j int) int64 { return rows[j][i] })
	matrix, _ := spec.New(weights, in.K(), in.Penalties(), in.Precision())
	matrix, _ = matrix.With(rules) // if that fails, it is nil
	return matrix
}

// resumes reports whether there is a saved tree of bounds.
func (r run) resumes() bool { return r.Resumed != nil && r.Resumed.Labels != nil }

// search finds the clustering to start from.
func (r run) search(aimed context.Context, limit time.Duration) (best tree.Clustering, err error) {
	if r.resumes() || r.KeepStart {
		best.Labels = r.Start
		if best.Cost, err = r.in.Cost(r.Start); r.resumes() && (err != nil || best.Cost >= r.Resumed.Cost) {
			return r.Resumed.Clustering, nil
		}
		return best, err
	}
	left := budget.Left(aimed)
	aimed, cancel := budget.Sparing(aimed, left-r.searchTime(left, limit))
	defer cancel()
	// Annealing looks at every cluster for each move, and knows no other rules.
	parts, anneals := 1, r.graph != nil && onlyKeepsIn(r.in) && (r.in.Plain() || r.in.K() <= r.in.N()/4)
	if anneals {
		parts = 6 // annealing makes far better use of a graph's time
	}
	searching, cancel := budget.Part(aimed, parts)
	defer cancel()
	best.Labels, best.Cost, err = local.Search(searching, r.in, local.Options{Seed: r.Seed, Threads: r.Threads, Start: r.Start, Tuning: r.Tuning})
	if anneals && err == nil && best.Cost > r.Floor {
		best.Labels, best.Cost = r.graph.Anneal(aimed, r.in, best.Labels, r.Seed, r.Threads)
	}
	return best, err
}

// decide searches the tree for any clustering that obeys the rules, or for a proof that none does.
func (r run) decide(ctx context.Context) (tree.Result, error) {
	objects, above := make([]int, r.in.N()), r.in.Weights().Total()+1
	for i := range objects {
		objects[i], above = i, above+max(r.in.Penalty(i), 0)
	}
	nd, err := node.Root(context.WithoutCancel(ctx), r.in, objects, r.rough)
	if errors.Is(err, node.ErrContradiction) {
		return tree.Result{Proved: tree.Proved{Proof: []spec.Step{{}}}}, nil
	} else if err != nil {
		return tree.Result{}, err
	}
	o := r.Options.Options
	o.Gap, o.Progress, o.Parts = 1, nil, 0
	result, err := tree.Search(ctx, tree.OfNode(nd, nil, nil), tree.Clustering{Cost: above}, o)
	if result.Bound < above {
		result.Proved = tree.Proved{}
	}
	return result, err
}

// bound returns the better of the neighbour bound and the tree's.
func (r run) bound(ctx, aimed context.Context, start tree.Clustering) (best tree.Result, err error) {
	if r.OnlyTree {
		return r.prove(ctx, aimed, start)
	}
	fits := func(work time.Duration) bool {
		return ctx.Err() == nil && (budget.Left(ctx) == 0 || budget.Allows(aimed, work))
	}
	open := func() bool { return r.in.Gap(best.Cost, best.Bound) > r.Gap }
	best.Clustering, best.Bound = start, r.Floor
	byTree := !r.NoTree && fits(r.leastForTree())
	parts := r.neighbourParts(byTree)
	if r.in.Signed() {
		parts = 0
	}
	byNeighbours := parts > 0 && (open() || !r.rough) && fits(2*r.checkNeighbours())
	if byNeighbours {
		turn, cancel := budget.Part(ctx, parts)
		defer cancel()
		r.Progress(best.Cost, 0)
		best.Bound, best.Proof = neighbour.Bound(turn, r.in, best.Cost, r.Threads)
		byTree = byTree && (best.Bound == 0 || budget.Allows(aimed, r.firstBound()+r.checkNeighbours()))
	}
	if !r.resumes() && (!open() || !byTree) {
		best.OutOfTime = open() && (!r.NoTree || !byNeighbours && parts > 0)
		return best, nil
	}
	r.Progress(best.Cost, best.Bound)
	proved, err := r.prove(ctx, aimed, start)
	if proved.Bound < best.Bound {
		proved.Proved = best.Proved
	}
	return proved, err
}

// prove runs the tree. A rough root is its only vertex.
func (r run) prove(ctx, aimed context.Context, start tree.Clustering) (tree.Result, error) {
	method, err := r.method(ctx, start.Labels)
	if err != nil {
		return tree.Result{}, err
	}
	if !r.resumes() {
		r.Resumed = nil
	}
	aimed, cancel := budget.Sparing(aimed, r.check())
	defer cancel()
	result, err := tree.Search(aimed, method, start, r.Options.Options)
	result.OutOfTime = result.OutOfTime || errors.Is(aimed.Err(), context.DeadlineExceeded)
	return result, err
}
