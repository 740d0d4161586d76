package tree

import (
	"container/heap"
	"context"
	"errors"
	"time"

	"github.com/minsum/minsum/solvers/internal/budget"
)

// room limits what a search holds in memory.
type room struct {
	// held is the bytes of evidence and rests from which they go to the store.
	held int64
	// open is the number of open vertices from which the search goes depth first, and so opens no more.
	open int
	// shortProof is the most bytes of a proof that is returned in memory.
	shortProof int64
}

var usualRoom = room{held: 192 << 20, open: 200_000, shortProof: 48 << 20}

const (
	// A lasting store is saved to after a quarter of the time so far, within these limits.
	soonestSave, latestSave = time.Second, 15 * time.Second
	// checkPerByte is about what one thread takes to check a proof and write it.
	checkPerByte = 25 * time.Nanosecond
	// checkShare is the most of its time that a run gives up for that, or a resumed one might never search.
	checkShare = 4
)

// frontier holds the open vertices, and expands those with the lowest bounds first.
type frontier struct {
	Options
	State
	method Method
	// deciding says that it started with no clustering.
	deciding bool

	open   queue
	pushed uint64
	// dive has the vertices that come before all others, the next one last.
	dive []*vertex
	// underWay has the expansions that are yet to be taken in, oldest first.
	underWay []*expansion

	held, proofBytes int64
	outOfTime, full  bool
	unsaved          error
}

// run expands vertices until none is worth it. It takes them in in the order in which
// it chose them, so the tree does not depend on the threads.
func (f *frontier) run(ctx context.Context) error {
	ctx, cancel := context.WithCancel(ctx)
	crew := newCrew(f.Threads)
	defer crew.dismiss()
	defer cancel()
	f.Top.each(func(v *vertex) { f.proofBytes += v.Bytes })
	spare, sinceStart := budget.Left(ctx)/checkShare, budget.Stopwatch()
	var saved, told time.Duration
	first := f.Made
	for f.keep(f.Resumed == nil); ; {
		if now := sinceStart(); (f.Made > 1 || first > 0) && (told == 0 || now-told > time.Second) {
			f.tell(now, f.Made-first)
			told = now
		}
		check := min(time.Duration(f.proofBytes)*checkPerByte/time.Duration(f.Threads), spare)
		if late := ctx.Err() != nil || !budget.Allows(ctx, check); f.Made == 0 || !late {
			f.launch(ctx, crew)
		} else if ctx.Err() == nil {
			f.outOfTime = true
			cancel()
		}
		if len(f.underWay) == 0 {
			f.keep(f.Made > first)
			return nil
		}
		if err := f.takeIn(); err != nil {
			return err
		}
		now := sinceStart()
		if f.keep(now-saved >= min(max(now/4, soonestSave), latestSave)) {
			saved = sinceStart()
		}
	}
}

// keep saves the search if memory is short, or if that is due and the store lasts, and reports whether it tried.
func (f *frontier) keep(due bool) bool {
	// A tree that has found a first clustering has served its purpose.
	if f.unsaved != nil || f.deciding && f.Labels != nil || f.held <= f.room.held && (!due || !f.Store.Lasting()) {
		return false
	}
	f.unsaved = f.save()
	return true
}

// goal only falls, so a vertex that has reached it is closed for the rest of the run.
func (f *frontier) goal() int64 { return (&Job{Options: f.Options, Best: f.Clustering}).Goal() }

// fits reports whether the proof has room for the vertex's children, beside those under way.
func (f *frontier) fits(v *vertex) bool {
	f.full = f.MaxProofBytes > 0 && f.proofBytes+2*v.Bytes*int64(1+len(f.underWay)) > int64(f.MaxProofBytes)
	return !f.full
}

// count returns how many vertices are open.
func (f *frontier) count() int { return len(f.open) + len(f.dive) + len(f.underWay) }

func (f *frontier) push(v *vertex) {
	if f.Labels == nil || len(f.open) >= f.room.open { // a first clustering lies deep
		f.dive = append(f.dive, v)
		return
	}
	f.pushed++
	heap.Push(&f.open, queued{v, f.pushed})
}

// isSplit reports whether there are enough parts, or so little is left that making more would do most of their work.
func (f *frontier) isSplit() bool {
	if f.Parts == 0 || f.Made == 0 {
		return false
	}
	count := f.count()
	if count+len(f.underWay) >= f.Parts {
		return true
	}
	// Without closed branches, there would be half as many open vertices as were made.
	if count <= 1 || uint64(3*count) >= f.Made {
		return false
	}
	_, left := f.survey()
	return left < float64(f.Made)
}

// next removes the vertex to expand next, and returns nil if none is worth it for now.
func (f *frontier) next() *vertex {
	goal := f.goal()
	if f.method == nil || f.unsaved != nil || f.isSplit() {
		return nil
	}
	for len(f.dive) > 0 {
		v := f.dive[len(f.dive)-1]
		if v.Inherited < goal && (v.stuck() || !f.fits(v)) {
			return nil
		}
		if f.dive = f.dive[:len(f.dive)-1]; v.Inherited < goal {
			return v
		}
	}
	if len(f.open) == 0 || f.open[0].Inherited >= goal || f.open[0].stuck() || !f.fits(f.open[0].vertex) {
		return nil
	}
	return heap.Pop(&f.open).(queued).vertex
}

// takeIn waits for the oldest expansion, and gives its vertex the children.
func (f *frontier) takeIn() error {
	e, v := f.underWay[0], f.underWay[0].parent
	e.running.Wait()
	f.underWay[0], f.underWay, v.busy = nil, f.underWay[1:], false
	if err := errors.Join(e.errs...); err != nil {
		return err
	}
	if e.skipped() {
		f.push(v)
		return nil
	}
	for t, child := range e.children {
		if e.jobs[t].Best.Cost < f.Cost {
			f.Clustering = e.jobs[t].Best
		}
		f.outOfTime = f.outOfTime || e.jobs[t].OutOfTime
		v.Children, child.Inherited = append(v.Children, child), max(child.proves(), v.Inherited)
		if child.Inherited < f.goal() {
			f.push(child)
		} else if child.Inherited >= f.Cost || !f.Store.Lasting() { // or else a later run may ask for a smaller gap
			child.rest = nil
		}
		f.held, f.proofBytes = f.held+child.memory()+vertexBytes, f.proofBytes+child.Bytes
	}
	f.Trend.learn(v, f.Cost)
	f.held, f.proofBytes = f.held-v.memory(), f.proofBytes-v.Bytes
	v.shed(f.Store)
	f.held, f.proofBytes = f.held+v.memory(), f.proofBytes+v.Bytes
	return nil
}

// vertexBytes is what any vertex takes until its subtree is sealed.
const vertexBytes = 256

// queue is a heap of vertices: the lowest bound first, and then the oldest.
type queue []queued

type queued struct {
	*vertex
	age uint64
}

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(a, b int) { q[a], q[b] = q[b], q[a] }
func (q queue) Less(a, b int) bool {
	return q[a].Inherited < q[b].Inherited || q[a].Inherited == q[b].Inherited && q[a].age < q[b].age
}
func (q *queue) Push(v any) { *q = append(*q, v.(queued)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
