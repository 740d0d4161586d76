package lp

import (
	"context"

	"github.com/minsum/minsum/spec"
)

// The two copies of each object.
const (
	left = iota
	right
)

const unreached = -1

// network is the residual network of a flow: source → left i with capacity
// p(i), left i → right j with w(i,j), and right j → sink with p(j).
type network struct {
	n int
	// residual[side][i*n+j] is the room from i's copy on that side to j's on
	// the other. From the right, that is the flow which could be sent back.
	residual [2][]int64
	// slack is the room from the source on the left, and to the sink on the right.
	slack [2][]int64
	level [2][]int32 // the distance from the source
	next  [2][]int   // the first arc that may still lead to the sink
}

// newNetwork starts from the flow that sends z(i,j) along both arcs of each pair.
func newNetwork(in *spec.Instance, start *spec.Dual) *network {
	n := in.N()
	net := &network{n: n}
	for side := range 2 {
		net.residual[side], net.slack[side] = make([]int64, n*n), in.Penalties()
		net.level[side], net.next[side] = make([]int32, n), make([]int, n)
	}
	for _, pair := range start.Pairs {
		net.row(right, pair.I)[pair.J] = pair.Halves / 2
		net.row(right, pair.J)[pair.I] = pair.Halves / 2
	}
	for i := range n {
		room, flow := net.row(left, i), net.row(right, i)
		in.Weights().Span(i, 0, room)
		for j := range room {
			if flow[j] == 0 && isFull(start.FullUntil, i, j) {
				flow[j] = room[j]
			}
			room[j] -= flow[j]
			net.slack[left][i] -= flow[j]
		}
	}
	copy(net.slack[right], net.slack[left])
	return net
}

func (net *network) row(side, i int) []int64 { return net.residual[side][i*net.n : (i+1)*net.n] }

// maximise is Dinic's algorithm, except that a phase also uses the paths to the
// sink that are longer than the shortest.
func (net *network) maximise(ctx context.Context) error {
	for net.layer() {
		clear(net.next[left])
		clear(net.next[right])
		for i, slack := range net.slack[left] {
			if err := ctx.Err(); err != nil {
				return err
			}
			if slack > 0 {
				net.slack[left][i] -= net.push(left, i, slack)
			}
		}
	}
	return nil
}

// layer sets the levels by breadth-first search, and reports whether the sink
// can be reached.
func (net *network) layer() bool {
	var frontier []int
	var waiting [2][]int
	for i, slack := range net.slack[left] {
		net.level[left][i], net.level[right][i] = unreached, unreached
		waiting[right] = append(waiting[right], i)
		if slack > 0 {
			net.level[left][i] = 0
			frontier = append(frontier, i)
		} else {
			waiting[left] = append(waiting[left], i)
		}
	}
	reachesSink := false
	for side := left; len(frontier) > 0; side = 1 - side {
		var reached []int
		for _, i := range frontier {
			reachesSink = reachesSink || side == right && net.slack[right][i] > 0
			room, still := net.row(side, i), waiting[1-side][:0]
			for _, j := range waiting[1-side] {
				if room[j] > 0 {
					net.level[1-side][j] = net.level[side][i] + 1
					reached = append(reached, j)
				} else {
					still = append(still, j)
				}
			}
			waiting[1-side] = still
		}
		frontier = reached
	}
	return reachesSink
}

// push sends up to amount from a node to the sink through ever higher levels,
// and returns how much got there.
func (net *network) push(side, i int, amount int64) int64 {
	var sent int64
	if side == right {
		sent = min(amount, net.slack[right][i])
		net.slack[right][i] -= sent
	}
	room, levels, onward := net.row(side, i), net.level[1-side], net.level[side][i]+1
	for j := net.next[side][i]; j < net.n && sent < amount; j++ {
		net.next[side][i] = j
		if room[j] == 0 || levels[j] != onward {
			continue
		}
		if pushed := net.push(1-side, j, min(amount-sent, room[j])); pushed > 0 {
			room[j] -= pushed
			net.row(1-side, j)[i] += pushed
			sent += pushed
		}
	}
	if sent < amount {
		net.level[side][i] = unreached // a dead end for the rest of the phase
	}
	return sent
}
