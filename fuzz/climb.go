package fuzz

import (
	"math"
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
	return &climber{domain: d, choose: choose, score: lowestScore, milestone: lowestScore}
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

// notice goes on from a drawn case that scores more than the climb has reached.
func (c *climber) notice(drawn Case, score float64) {
	if score > c.score && slices.Contains(c.domain.families(), drawn.Family) {
		c.observe(drawn, score)
	}
}
