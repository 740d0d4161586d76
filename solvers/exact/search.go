package exact

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solvers/internal/numeric/parallel"
	"github.com/minsum/minsum/solvers/internal/tuning"
	"github.com/minsum/minsum/spec"
)

// search expands the vertices with the lowest bounds first.
type search struct {
	in *spec.Instance
	Options
	best clustering

	open                    []*vertex
	made                    uint64
	proofBytes, memoryBytes int
}

// task makes one child of a vertex.
type task struct {
	parent *vertex
	index  int
	child  *vertex
	err    error
}

func (s *search) run(ctx context.Context) (*vertex, error) {
	root, err := s.newBounder(0, s.Threads, true).boundRoot(ctx)
	if err != nil {
		return nil, err
	}
	s.admit(root, 0)
	for ctx.Err() == nil {
		batch := s.nextBatch()
		if len(batch) == 0 {
			break
		}
		if err := s.expand(ctx, batch); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// admit takes in a new vertex, below one whose bound was that.
func (s *search) admit(v *vertex, inherited int64) {
	if v.found != nil && v.found.cost < s.best.cost {
		s.best = *v.found
	}
	v.found, v.inherited = nil, max(v.proves(), inherited)
	s.proofBytes += v.proofBytes()
	s.memoryBytes += v.memoryBytes()
	if v.inherited < s.best.cost {
		s.open = append(s.open, v)
	}
}

// nextBatch removes the vertices to expand next, as far as there is room.
func (s *search) nextBatch() []*vertex {
	slices.SortStableFunc(s.open, func(a, b *vertex) int { return cmp.Compare(a.inherited, b.inherited) })
	if s.Progress != nil && len(s.open) > 0 {
		s.Progress(s.best.cost, min(s.open[0].inherited, s.best.cost))
	}
	count, proofBytes, memoryBytes := 0, s.proofBytes, s.memoryBytes
	for _, v := range s.open[:min(len(s.open), tuning.Batch)] {
		proofBytes += 2 * v.proofBytes()
		memoryBytes += 2 * v.memoryBytes()
		if v.inherited >= s.goal(s.best.cost) || v.rest == nil ||
			proofBytes > s.MaxProofBytes || memoryBytes/tuning.MemoryPerProofByte > s.MaxProofBytes {
			break
		}
		count++
	}
	batch := s.open[:count]
	s.open = s.open[count:]
	return batch
}

func (s *search) expand(ctx context.Context, batch []*vertex) error {
	var tasks []task
	for _, v := range batch {
		for index := range v.rest.children() {
			tasks = append(tasks, task{parent: v, index: index})
		}
	}
	parallel.For(s.Threads, len(tasks), func(_, t int) {
		b := s.newBounder(s.made+uint64(t)+1, max(1, s.Threads/len(tasks)), false)
		tasks[t].child, tasks[t].err = tasks[t].parent.rest.child(ctx, b, tasks[t].index)
	})
	s.made += uint64(len(tasks))
	for _, t := range tasks {
		if t.err != nil {
			return t.err
		}
		t.parent.children = append(t.parent.children, t.child)
		s.admit(t.child, t.parent.inherited)
	}
	for _, v := range batch {
		s.proofBytes, s.memoryBytes = s.proofBytes-v.proofBytes(), s.memoryBytes-v.memoryBytes()
		v.rest = nil
		v.shed()
		s.proofBytes += v.proofBytes()
	}
	return nil
}

func (s *search) newBounder(stream uint64, threads int, root bool) *bounder {
	b := &bounder{in: s.in, Options: s.Options, best: s.best, rng: rand.New(rand.NewPCG(s.Seed, stream)), root: root}
	if b.Threads = threads; !root {
		b.Progress = nil
	}
	return b
}

// interrupted reports whether the error only says that the context has ended.
func interrupted(ctx context.Context, err error) bool { return err != nil && errors.Is(err, ctx.Err()) }
