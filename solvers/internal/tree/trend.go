package tree

import (
	"math"
	"time"
)

const (
	// recent is about how many branches the trend remembers.
	recent = 1000
	// leastKnown is how many it needs for a forecast.
	leastKnown = 20
	// farthest keeps a forecast within the range of a duration.
	farthest = 100 * 365 * 24 * time.Hour
)

// trend is the mean gain of a branch, from which the size of a subtree is guessed.
type trend struct {
	Gain  float64
	Known int
}

// learn takes in a vertex that has just got its children. A closed child would have
// gained more if it had needed to, so it counts as no less than the mean.
func (t *trend) learn(v *vertex, cost int64) {
	if v.Branch == nil {
		return
	}
	for _, child := range v.Children {
		gain := float64(min(child.Inherited, cost) - v.Inherited)
		if child.Inherited >= cost {
			gain = max(gain, t.Gain)
		}
		t.Known++
		t.Gain += (gain - t.Gain) / float64(min(t.Known, recent))
	}
}

// below guesses how many vertices it takes to raise a bound by so much: they double with each gain.
func (t *trend) below(shortfall int64) float64 {
	if shortfall <= 0 {
		return 0
	}
	return 2 * (math.Exp2(0.5+float64(shortfall)/t.Gain) - 1)
}

// survey returns the lowest bound of an open vertex, and guesses how many vertices are to come.
func (f *frontier) survey() (lowest int64, left float64) {
	goal := f.goal()
	lowest = f.Cost
	note := func(v *vertex) { lowest, left = min(lowest, v.Inherited), left+f.Trend.below(goal-v.Inherited) }
	for _, q := range f.open {
		note(q.vertex)
	}
	for _, v := range f.dive {
		note(v)
	}
	for _, e := range f.underWay {
		note(e.parent)
	}
	return lowest, left
}

// tell reports the bound and the outlook of a run that has made so many vertices in that time.
func (f *frontier) tell(spent time.Duration, made uint64) {
	lowest, left := f.survey()
	if f.Outlook != nil && f.Labels != nil {
		var forecast time.Duration
		if f.Trend.Known >= leastKnown && made >= leastKnown {
			forecast = time.Duration(min(left*float64(spent)/float64(made), float64(farthest)))
		}
		f.Outlook(f.count(), forecast)
	}
	if lowest < f.goal() {
		(&Job{Options: f.Options, Best: f.Clustering}).Report(float64(lowest))
	}
}
