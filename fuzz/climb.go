package fuzz

import (
	"math"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/fuzz/internal/choice"
)

const (
	patience     = 150   // steps without progress before a new start, at ratio 1
	progress     = 0.001 // the least relative rise that counts as progress
	lowestScore  = -math.MaxFloat64
	editAttempts = 50
)

// climber is a hill climb on a score, by default the ratio. It also takes steps
// that keep the score, since a solver is optimal on wide plateaus.
type climber struct {
	domain Domain
	choose *choice.Source

	current   Case
	score     float64
	milestone float64 // the score at the last progress
	stepsLeft int
}

func newClimber(d Domain, choose *choice.Source) *climber {
	isTight := func(family Family) bool { return family == TightPD || family == TightStar }
	if random := slices.DeleteFunc(slices.Clone(d.families()), isTight); len(random) > 0 {
		d.Families = random
	}
	return &climber{domain: d, choose: choose}
}

func (c *climber) propose() Case {
	for attempt := 0; c.stepsLeft > 0 && attempt < editAttempts; attempt++ {
		if next, ok := c.domain.edited(c.current, c.mutate); ok {
			return next
		}
	}
	c.score, c.milestone = lowestScore, lowestScore
	return c.domain.draw(c.choose)
}

func (c *climber) observe(proposed Case, score float64) {
	c.stepsLeft--
	if score >= c.score {
		c.current, c.score = proposed, score
	}
	if score > c.milestone+progress*math.Abs(c.milestone) {
		c.milestone, c.stepsLeft = score, patience
		if score > 1 { // a slope deserves more time than the plain
			c.stepsLeft *= 4
		}
	}
}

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
	switch c.choose.Index(12) {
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
		t.penalties[i] = choice.Among(c.choose, c.nudge(t.penalties[i]), c.nudge(t.penalties[i]), t.penalties[other])
		if c.domain.UniformPenalty {
			changeEach(t.penalties, func(int64) int64 { return t.penalties[i] })
		}
	default:
		c.editRow(t, i, other)
	}
}

func (c *climber) editRow(t *draft, i, other int) {
	j := c.choose.Index(len(t.rows[i]))
	value := choice.Among(c.choose, c.nudge(t.rows[i][j]), c.nudge(t.rows[i][j]), t.rows[other][j])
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
	step := 1 + c.choose.UpTo(value>>c.choose.Index(1+min(bits.Len64(uint64(value)), 10)))
	return max(0, value+choice.Among(c.choose, -step, step))
}
