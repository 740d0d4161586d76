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
	neighbours
	// residual[side][i][t] is the room from i's copy on that side to that of its t-th
	// neighbour on the other. From the right, that is the flow which could be sent back.
	residual [2][][]int64
	// slack is the room from the source on the left, and to the sink on the right.
	slack [2][]int64
	level [2][]int32 // the distance from the source
	next  [2][]int   // the first arc that may still lead to the sink
}

// newNetwork starts from the flow that sends z(i,j) along both arcs of each pair.
func newNetwork(ctx context.Context, in *spec.Instance, near neighbours, start *spec.Dual) (*network, error) {
	n := in.N()
	net := &network{neighbours: near}
	for side := range 2 {
		net.residual[side], net.slack[side] = make([][]int64, n), in.Penalties()
		net.level[side], net.next[side] = make([]int32, n), make([]int, n)
	}
	for i, others := range near {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		room, flow := near.weights(in.Weights(), i), make([]int64, len(others))
		net.residual[left][i], net.residual[right][i] = room, flow
		for t, j := range others {
			if isFull(start.FullUntil, i, int(j)) {
				room[t], flow[t] = 0, room[t]
				net.slack[left][i] -= flow[t]
			}
		}
	}
	for _, pair := range start.Pairs { // none of which is full
		for _, ends := range [][2]int{{pair.I, pair.J}, {pair.J, pair.I}} {
			i, t, z := ends[0], near.place(ends[0], ends[1]), pair.Halves/2
			net.residual[left][i][t] -= z
			net.residual[right][i][t] = z
			net.slack[left][i] -= z
		}
	}
	copy(net.slack[right], net.slack[left])
	return net, nil
}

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
	var frontier []int32
	for i, slack := range net.slack[left] {
		net.level[left][i], net.level[right][i] = unreached, unreached
		if slack > 0 {
			net.level[left][i] = 0
			frontier = append(frontier, int32(i))
		}
	}
	waiting, reachesSink := [2]int{len(net.neighbours) - len(frontier), len(net.neighbours)}, false
	for side := left; len(frontier) > 0; side = 1 - side {
		var reached []int32
		for _, i := range frontier {
			reachesSink = reachesSink || side == right && net.slack[right][i] > 0
			if len(reached) == waiting[1-side] {
				continue
			}
			room, levels := net.residual[side][i], net.level[1-side]
			for t, j := range net.neighbours[i] {
				if levels[j] == unreached && room[t] > 0 {
					levels[j] = net.level[side][i] + 1
					reached = append(reached, j)
				}
			}
		}
		frontier, waiting[1-side] = reached, waiting[1-side]-len(reached)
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
	others, room, levels, onward := net.neighbours[i], net.residual[side][i], net.level[1-side], net.level[side][i]+1
	for t := net.next[side][i]; t < len(others) && sent < amount; t++ {
		net.next[side][i] = t
		j := int(others[t])
		if room[t] == 0 || levels[j] != onward {
			continue
		}
		if pushed := net.push(1-side, j, min(amount-sent, room[t])); pushed > 0 {
			room[t] -= pushed
			net.residual[1-side][j][net.place(j, i)] += pushed
			sent += pushed
		}
	}
	if sent < amount {
		net.level[side][i] = unreached // a dead end for the rest of the phase
	}
	return sent
}
