package repaired

import (
	"context"
	"iter"
	"math/rand/v2"
	"slices"
)

// sketch describes a cluster C by a central member z, by m = |C|, by w(z,C)
// rounded down to the grid, and by t members in rising order, repeats allowed.
// The zero value describes an empty cluster.
type sketch struct {
	centre, population int
	spread             int64
	sample             []int
}

// eachGuess makes every guess in turn the current one: k sketches that together
// hold at most n objects.
func (s *Search) eachGuess(ctx context.Context, visit func() error) error {
	var from func(j, room int) error
	from = func(j, room int) error {
		if j == len(s.guess) {
			return visit()
		}
		for described := range s.sketches(room) {
			if err := s.setSketch(ctx, j, described); err != nil {
				return err
			}
			if err := from(j+1, room-described.population); err != nil {
				return err
			}
		}
		return nil
	}
	return from(0, s.in.N())
}

// sketches yields those of at most so many objects. It reuses the sample.
func (s *Search) sketches(room int) iter.Seq[sketch] {
	return func(yield func(sketch) bool) {
		if !yield(sketch{}) {
			return
		}
		for z := 0; z < s.in.N() && room > 0; z++ {
			if !s.sketchesAround(z, room, yield) {
				return
			}
		}
	}
}

func (s *Search) sketchesAround(z, room int, yield func(sketch) bool) bool {
	weights, widest := slices.Clone(s.rows.Row(z)), int64(0)
	for _, weight := range weights {
		widest += weight
	}
	for m := 1; m <= room; m++ {
		if !yield(sketch{centre: z, population: m}) {
			return false
		}
	}
	// Only a cluster of several objects has a spread, and with it a sample.
	for spread := int64(1); spread <= widest && room > 1; spread = s.stretch(spread) + 1 {
		var near []int
		for u, weight := range weights {
			if weight > 0 && weight <= s.stretch(spread) {
				near = append(near, u)
			}
		}
		for sample := range multisets(s.Draws, near) {
			for m := 2; m <= room; m++ {
				if !yield(sketch{z, m, spread, sample}) {
					return false
				}
			}
		}
	}
	return true
}

// multisets yields each way to make so many choices, in the choices' order. It
// reuses the slice.
func multisets(size int, choices []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		if len(choices) == 0 {
			return
		}
		chosen, last := slices.Repeat(choices[:1], size), choices[len(choices)-1]
		for yield(chosen) && chosen[0] != last {
			at := size - 1
			for chosen[at] == last {
				at--
			}
			next := choices[slices.Index(choices, chosen[at])+1]
			for ; at < size; at++ {
				chosen[at] = next
			}
		}
	}
}

// outline is a known cluster's sketch, but for the sample.
type outline struct {
	sketch
	members []int
	// ends holds the running sums of the members' weights to the centre.
	ends []int64
}

// outlines describes each cluster of the labels.
func (s *Search) outlines(ctx context.Context, labels []int) ([]outline, error) {
	if err := s.place(ctx, labels); err != nil {
		return nil, err
	}
	all := make([]outline, len(s.guess))
	for j := range all {
		o := &all[j]
		for v, label := range labels {
			if label != j {
				continue
			}
			if o.members == nil || s.reach[j][v] < s.reach[j][o.centre] {
				o.centre = v
			}
			o.members = append(o.members, v)
		}
		var sum int64
		for _, u := range o.members {
			sum += s.in.Weight(o.centre, u)
			o.ends = append(o.ends, sum)
		}
		o.population, o.spread = len(o.members), s.onGrid(sum)
	}
	return all, nil
}

// draw completes the sketch as the analysis does: each member is drawn with a
// chance in proportion to its weight to the centre.
func (o outline) draw(rng *rand.Rand, draws int) sketch {
	drawn := o.sketch
	for o.spread > 0 && len(drawn.sample) < draws {
		at, _ := slices.BinarySearch(o.ends, 1+rng.Int64N(o.ends[len(o.ends)-1]))
		drawn.sample = append(drawn.sample, o.members[at])
	}
	slices.Sort(drawn.sample)
	return drawn
}
