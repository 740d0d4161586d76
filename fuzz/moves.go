package fuzz

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
)

// mutate makes one to three edits, since some only pay together.
func (c *climber) mutate(t *draft) {
	for range choice.Among(c.choose, 1, 1, 2, 3) {
		if len(t.rows) > 0 {
			c.editOnce(t)
		}
	}
	if c.domain.needsMetric(t.family) && t.distance == "" {
		t.rows = closure(t.rows)
	}
}

func (c *climber) editOnce(t *draft) {
	n := len(t.rows)
	i, other := c.choose.Index(n), c.choose.Index(n)
	if len(c.domain.Rules) > 0 && c.choose.OneIn(8) {
		t.drawRules(c.domain, c.choose)
		return
	}
	switch c.choose.Index(16) {
	case 0:
		t.drop(i, i+1)
	case 1:
		t.keep(slices.Insert(everyObject(n), other, i))
	case 2:
		objects := everyObject(n)
		objects[i], objects[other] = other, i
		t.keep(objects)
	case 3: // makes room for finer steps
		if slices.Max(t.penalties) < 1<<12 {
			t.changeAll(func(value int64) int64 { return 2 * value })
		}
	case 4:
		shift := c.nudge(t.penalties[i]) - t.penalties[i]
		changeEach(t.penalties, func(penalty int64) int64 { return max(0, penalty+shift) })
	case 5, 6, 7:
		c.setPenalty(t, i, choice.Among(c.choose, c.nudge(t.penalties[i]), c.nudge(t.penalties[i]), t.penalties[other]))
	case 8:
		c.setPenalty(t, i, max(0, c.tyingPenalty(t, i, other)+choice.Among[int64](c.choose, 0, -1, 1)))
	case 9: // one more term of a series
		t.keep(slices.Insert(everyObject(n), other, i))
		parts := int64(c.choose.Between(1, n))
		c.setPenalty(t, other, t.penalties[other]-t.penalties[other]/(parts+1))
	case 10:
		c.rankPenalties(t, i)
	case 11:
		if largestIn(t.rows...) < 1<<30 {
			factor := choice.Among[int64](c.choose, 2, 16)
			t.changeRows(func(value int64) int64 { return factor * value })
		}
	default:
		c.editRow(t, i, other)
	}
}

func (c *climber) setPenalty(t *draft, i int, penalty int64) {
	if t.penalties[i] = penalty; c.domain.UniformPenalty {
		changeEach(t.penalties, func(int64) int64 { return penalty })
	}
}

// tyingPenalty returns a penalty at which object i ties with its own weights, or
// with another object in a greedy choice.
func (c *climber) tyingPenalty(t *draft, i, other int) int64 {
	weights, err := t.weights()
	if err != nil {
		return t.penalties[i]
	}
	var own, others, some int64
	for j := range t.rows {
		own, others = own+weights.At(i, j), others+weights.At(other, j)
		some += c.choose.UpTo(1) * weights.At(i, j)
	}
	inProportion := min(float64(t.penalties[other])*float64(own)/float64(max(1, others)), float64(c.domain.largestValue(len(t.rows))))
	return choice.Among(c.choose, own, some, int64(inProportion), t.penalties[other]+own-others, t.penalties[other])
}

// rankPenalties lays the other penalties on a series below that of object top,
// in the order that they have.
func (c *climber) rankPenalties(t *draft, top int) {
	if c.domain.UniformPenalty {
		return
	}
	others := slices.Delete(everyObject(len(t.rows)), top, top+1)
	slices.SortStableFunc(others, func(a, b int) int { return cmp.Compare(t.penalties[b], t.penalties[a]) })
	values := choice.Among[series](c.choose, harmonic, geometric, level)
	for rank, i := range others {
		t.penalties[i] = values(max(0, t.penalties[top]-1), rank)
	}
}

func (c *climber) editRow(t *draft, i, other int) {
	j := c.choose.Index(len(t.rows[i]))
	value := choice.Among(c.choose, c.nudge(t.rows[i][j]), c.nudge(t.rows[i][j]), t.rows[other][j], choice.Among(c.choose, 0, largestIn(t.rows...)))
	switch {
	case t.distance == "" && i == j:
	case t.family == Tree:
		t.moveAway(i, value-t.rows[i][j])
	default:
		t.set(i, j, value)
	}
}

// nudge moves a value by a step of any order of magnitude up to its own.
func (c *climber) nudge(value int64) int64 {
	size := magnitude(value)
	step := 1 + c.choose.UpTo(size>>c.choose.Index(1+min(bits.Len64(uint64(size)), 10)))
	if value += choice.Among(c.choose, -step, step); c.domain.Signed {
		return value
	}
	return max(0, value)
}
