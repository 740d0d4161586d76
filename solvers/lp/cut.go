package lp

import "math"

// cut returns 2·y for a minimum cut of a maximum flow, with as few halves as any has.
//
// Read i's left copy as "i is in", and its right copy as "i is out". A minimum cut is a set
// of copies that holds what the source reaches, and all that its members reach. So the residual
// arcs are the implications of a 2-SAT formula, and of two copies the one further downstream
// can be chosen. Only copies that reach each other leave a half.
func (net *network) cut() []int {
	n := len(net.neighbours)
	c := components{network: net}
	for side := range 2 {
		c.low[side], c.number[side] = make([]int, n), make([]int, n)
		for i, level := range net.level[side] {
			if level != unreached {
				c.low[side][i], c.number[side][i] = finished, -1
			}
		}
	}
	halves := make([]int, n)
	for i := range halves {
		for side := range 2 {
			// The copies that reach the sink mirror those that the source reaches, and stay unvisited.
			if c.low[side][i] == 0 && net.level[1-side][i] == unreached {
				c.visit(side, i)
			}
		}
		switch in, out := c.number[left][i], c.number[right][i]; {
		case in == out:
			halves[i] = 1
		case in > out:
			halves[i] = 2
		}
	}
	return halves
}

const finished = math.MaxInt

// components is Tarjan's search for the strongly connected components of the residual network.
type components struct {
	*network
	// low is 0 for a copy that is unvisited, and else the least height on the stack that it reaches.
	low [2][]int
	// number rises upstream. It is −1 for what the source reaches.
	number [2][]int
	stack  [][2]int
	count  int
}

func (c *components) visit(side, i int) {
	c.stack = append(c.stack, [2]int{side, i})
	height := len(c.stack)
	c.low[side][i] = height
	for t, j := range c.neighbours[i] {
		if c.residual[side][i][t] == 0 {
			continue
		}
		if c.low[1-side][j] == 0 {
			c.visit(1-side, int(j))
		}
		c.low[side][i] = min(c.low[side][i], c.low[1-side][j])
	}
	if c.low[side][i] < height {
		return
	}
	c.count++
	for _, member := range c.stack[height-1:] {
		c.low[member[0]][member[1]], c.number[member[0]][member[1]] = finished, c.count
	}
	c.stack = c.stack[:height-1]
}
