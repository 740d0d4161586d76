package tree

import (
	"context"
	"math/rand/v2"
	"sync"
)

// So many vertices are expanded at once: a share of the open ones, within limits. The
// number must not depend on the threads, or the tree would.
const leastAtOnce, mostAtOnce, shareAtOnce = 8, 128, 16

// expansion is the work on the children of one vertex.
type expansion struct {
	parent   *vertex
	running  sync.WaitGroup
	jobs     []Job
	children []*vertex
	errs     []error
}

// skipped reports whether the context had ended before the work began.
func (e *expansion) skipped() bool { return e.children[0] == nil }

// crew runs tasks in the order in which they come, on a fixed number of threads.
type crew struct {
	tasks   chan func()
	working sync.WaitGroup
}

func newCrew(threads int) *crew {
	c := &crew{tasks: make(chan func(), 2*mostAtOnce)}
	for range max(threads, 1) {
		c.working.Go(func() {
			for task := range c.tasks {
				task()
			}
		})
	}
	return c
}

func (c *crew) dismiss() {
	close(c.tasks)
	c.working.Wait()
}

// launch starts as many expansions as there is room for.
func (f *frontier) launch(ctx context.Context, c *crew) {
	begun, jobs := len(f.underWay), 0
	for len(f.underWay) < min(max(len(f.open)/shareAtOnce, leastAtOnce), mostAtOnce) {
		v := f.next()
		if v == nil {
			break
		}
		count := 1
		if v.busy = true; v.Branch != nil {
			count = 2
		}
		f.underWay = append(f.underWay, &expansion{parent: v, jobs: make([]Job, count), children: make([]*vertex, count), errs: make([]error, count)})
	}
	for _, e := range f.underWay {
		jobs += len(e.jobs)
	}
	for _, e := range f.underWay[begun:] {
		subproblems := f.subproblems(ctx, e.parent)
		for t := range e.jobs {
			job := &e.jobs[t]
			*job = Job{Options: f.Options, Best: f.Clustering, Rand: rand.New(rand.NewPCG(f.Seed, f.Made))}
			if job.Threads = max(1, f.Threads/jobs); f.Made > 0 {
				job.Progress = nil // only the root's estimates bound the whole
			}
			f.Made++
			e.running.Add(1)
			c.tasks <- func() {
				defer e.running.Done()
				all, err := subproblems()
				if e.errs[t] = err; len(all) > 0 {
					e.children[t], e.errs[t] = all[t](ctx, job)
				}
			}
		}
	}
}

// subproblems returns a function for the jobs on a vertex's children to share. It reads the
// rest if that is stored, and gives nothing if the context has ended, but for the root.
func (f *frontier) subproblems(ctx context.Context, v *vertex) func() ([]subproblem, error) {
	held, stored, root := v.rest, v.StoredRest, f.Made == 0
	return sync.OnceValues(func() ([]subproblem, error) {
		if ctx.Err() != nil && !root {
			return nil, nil
		} else if held != nil {
			return held.children(), nil
		}
		record, err := f.Store.Get(stored)
		if err == nil {
			held, err = f.method.restore(record)
		}
		if err != nil {
			return nil, err
		}
		return held.children(), nil
	})
}
