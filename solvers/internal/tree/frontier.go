package tree

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
)

const (
	// batchSize is the most vertices expanded between two meetings of the threads.
	// It must not depend on their number, or the result would.
	batchSize = 8
	// memoryPerProofByte limits the open vertices along with the proof, so that one
	// option bounds both.
	memoryPerProofByte = 8
)

// frontier holds the open vertices, and expands those with the lowest bounds first.
type frontier struct {
	Options
	Result

	open                    []*vertex
	made                    uint64
	proofBytes, memoryBytes int
}

// nextBatch removes the vertices to expand next, as far as there is room.
func (f *frontier) nextBatch(ctx context.Context) []*vertex {
	if ctx.Err() != nil || len(f.open) == 0 {
		return nil
	}
	slices.SortStableFunc(f.open, func(a, b *vertex) int { return cmp.Compare(a.inherited, b.inherited) })
	job := Job{Options: f.Options, Best: f.Clustering}
	job.Report(float64(f.open[0].inherited))
	count, proofBytes, memoryBytes := 0, f.proofBytes, f.memoryBytes
	for _, v := range f.open[:min(len(f.open), batchSize)] {
		proofBytes += 2 * v.proofBytes()
		memoryBytes += 2 * v.memoryBytes
		if v.inherited >= job.Goal() || v.rest == nil || max(proofBytes, memoryBytes/memoryPerProofByte) > f.MaxProofBytes {
			break
		}
		count++
	}
	batch := f.open[:count]
	f.open = f.open[count:]
	return batch
}

// expand gives the vertices their children.
func (f *frontier) expand(ctx context.Context, batch []*vertex) error {
	var parts []Subproblem
	for _, v := range batch {
		parts = append(parts, v.rest...)
	}
	jobs, children, errs := make([]Job, len(parts)), make([]*vertex, len(parts)), make([]error, len(parts))
	parallel.For(f.Threads, len(parts), func(_, t int) {
		jobs[t] = Job{Options: f.Options, Best: f.Clustering, Rand: rand.New(rand.NewPCG(f.Seed, f.made+uint64(t)))}
		if jobs[t].Threads = max(1, f.Threads/len(parts)); f.made > 0 {
			jobs[t].Progress = nil // only the root's estimates bound the whole
		}
		children[t], errs[t] = parts[t](ctx, &jobs[t])
	})
	if err := errors.Join(errs...); err != nil {
		return err
	}
	f.made += uint64(len(parts))
	for _, v := range batch {
		for t := range v.rest {
			f.admit(children[t], &jobs[t], v)
		}
		children, jobs = children[len(v.rest):], jobs[len(v.rest):]
		f.proofBytes, f.memoryBytes = f.proofBytes-v.proofBytes(), f.memoryBytes-v.memoryBytes
		v.shed()
		f.proofBytes += v.proofBytes()
	}
	return nil
}

// admit takes in a new vertex, and what its job has found.
func (f *frontier) admit(v *vertex, job *Job, parent *vertex) {
	if job.Best.Cost < f.Cost {
		f.Clustering = job.Best
	}
	f.OutOfTime = f.OutOfTime || job.OutOfTime
	parent.children, v.inherited = append(parent.children, v), max(v.proves(), parent.inherited)
	f.proofBytes += v.proofBytes()
	f.memoryBytes += v.memoryBytes
	switch {
	case v.inherited >= f.Cost:
	case f.Labels == nil: // a first clustering lies deep
		f.open = slices.Insert(f.open, 0, v)
	default:
		f.open = append(f.open, v)
	}
}
