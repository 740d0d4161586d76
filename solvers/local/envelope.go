package local

import (
	"cmp"
	"context"
	"slices"

	"github.com/minsum/minsum/spec"
)

// line is a clustering's cost, as a function of the penalty.
type line struct {
	labels []int
	inside int64
	out    int
	mass   int64 // of those that are out
	// state found it, so is few moves away.
	state *state
	// tried lists the penalties at which a descent has started or ended here.
	tried []int64
}

func (l *line) cost(penalty int64) int64 { return l.inside + penalty*l.mass }

// envelope holds the clusterings of a level that have been met. The best of them
// leaves out ever fewer objects as the penalty rises.
type envelope struct {
	*level
	target
	lines           []*line
	masses          []int64
	lowest, highest int64
	moveWork        int
}

// forget keeps only the clustering that leaves everything out.
func (e *envelope) forget() {
	n := len(e.objects)
	labels := slices.Repeat([]int{spec.Outlier}, n)
	e.lines = []*line{{labels: labels, out: n, mass: e.massOut(labels)}}
}

func (e *envelope) massOut(labels []int) (mass int64) {
	for t, label := range labels {
		if label == spec.Outlier {
			mass += e.masses[t]
		}
	}
	return mass
}

// charge gives every object of the level that penalty, for each unit of its mass.
func (e *envelope) charge(penalty int64) {
	for t, mass := range e.masses {
		e.penalties[t] = mass * penalty
	}
}

func magnitude(amount int64) int64 { return max(amount, -amount) }

// note adds a state that has descended at that penalty.
func (e *envelope) note(s *state, penalty int64) {
	out, mass := countOutliers(s.labels), e.massOut(s.labels)
	e.lines = append(e.lines, &line{labels: slices.Clone(s.labels), inside: s.cost - penalty*mass, out: out, mass: mass, state: s, tried: []int64{penalty}})
}

// best settles a tie for the count that is nearer the wanted one.
func (e *envelope) best(penalty int64) *line {
	return slices.MinFunc(e.lines, func(a, b *line) int {
		return cmp.Or(cmp.Compare(a.cost(penalty), b.cost(penalty)), distance(a.out, e.wanted)-distance(b.out, e.wanted))
	})
}

// first returns the least penalty that leaves out at most that many, or one past the highest.
func (e *envelope) first(out int) int64 {
	low, high := e.lowest, e.highest+1
	for low < high {
		if middle := low + (high-low)/2; e.best(middle).out <= out {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// nearest returns the penalties at which the count is about as near the wanted one as it gets.
func (e *envelope) nearest() (low, high int64) {
	edge := e.first(e.wanted)
	miss := min(distance(e.best(min(edge, e.highest)).out, e.wanted), distance(e.best(max(edge-1, e.lowest)).out, e.wanted))
	slack := max(miss, e.wanted/25)
	return e.first(e.wanted + slack), e.first(e.wanted-slack-1) - 1
}

// penalty returns the middle of the nearest range, which may have no end. It keeps
// clear of where the share is missed, since a better clustering may move that edge.
func (e *envelope) penalty() int64 {
	low, high := e.nearest()
	middle := low + min((high-low)/2, magnitude(low))
	if low, high = e.first(e.most), e.first(e.least-1)-1; low <= high {
		margin := min((high-low)/2, magnitude(middle)/50)
		return min(max(middle, low+margin), high-margin)
	}
	return middle
}

// explore brackets the wanted count, starting from that penalty, and then descends
// from the clusterings at both ends of the nearest range, until those stay put.
func (e *envelope) explore(ctx context.Context, penalty int64) {
	const mostRounds = 24
	e.probe(ctx, e.best(penalty), e.highest)
	e.probe(ctx, e.best(penalty), max(penalty-magnitude(penalty)/8, e.lowest))
	for round, work := 0, 0; round < mostRounds && work < roundWork+2*len(e.objects)*e.moveWork; round++ {
		before := work
		low, high := e.nearest()
		work += e.probe(ctx, e.best(low), max(low-1, e.lowest)) + e.probe(ctx, e.best(max(low-1, e.lowest)), low)
		if high < e.highest {
			work += e.probe(ctx, e.best(high), high+1) + e.probe(ctx, e.best(high+1), high)
		}
		if work == before {
			return
		}
	}
}

func (e *envelope) reaches() bool { return e.reachedBy(e.best(e.penalty()).out) }

// edge is the penalty at which the count passes the wanted one.
func (e *envelope) edge() int64 { return min(e.first(e.wanted), e.highest) }

// bridge is for a count that lies in a jump. It follows the clustering on each side
// as if there were no other, which may fill the jump. It returns the lines of a side
// that reaches the count by itself, if one does.
func (e *envelope) bridge(ctx context.Context) (reaching []*line) {
	all, edge := e.lines, e.edge()
	for _, side := range []line{*e.best(edge), *e.best(max(edge-1, e.lowest))} {
		side.tried = nil
		e.forget()
		e.lines = append(e.lines, &side)
		e.explore(ctx, edge)
		if all = append(all, e.lines[2:]...); e.reaches() {
			reaching = e.lines
			break
		}
	}
	e.lines = all
	return reaching
}

// probe descends from a clustering at a penalty, unless one as near has been tried.
// It returns its work.
func (e *envelope) probe(ctx context.Context, l *line, penalty int64) int {
	if l.state == nil || slices.ContainsFunc(l.tried, func(p int64) bool { return magnitude(p-penalty) <= magnitude(penalty)/2000 }) {
		return 0
	}
	l.tried = append(l.tried, penalty)
	s := l.state
	s.moves, s.sweeps = 0, 0
	e.charge(penalty)
	s.load(ctx, l.labels)
	if s.descend(ctx); s.cost < l.cost(penalty) {
		e.note(s, penalty)
	}
	return s.moves*e.moveWork + s.sweeps*len(s.labels)*(s.k+8)
}
