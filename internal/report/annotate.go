package report

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/minsum/minsum/spec"
)

const (
	// namedObjects is the most objects, or else outliers, to name on the map.
	namedObjects = 30
	// The room that a name takes, in pixels.
	letterWidth, letterHeight = 7, 13
)

// caption is a name beside its marker.
type caption struct {
	point
	Text, Anchor string
}

// captions names as many objects as fit without covering each other: all of a
// small instance, or else a few outliers.
func (s *scatter) captions(r Result) []caption {
	var wanted []int
	for i, label := range r.Labels {
		if len(r.Labels) <= namedObjects || label == spec.Outlier {
			wanted = append(wanted, i)
		}
	}
	if len(wanted) > namedObjects {
		return nil
	}
	var taken []box
	for _, p := range s.pixels {
		taken = append(taken, box{p, p}.grown(2, 2))
	}
	var captions []caption
	for _, i := range wanted {
		text, at := Shorten(r.Names[i], 24), s.pixels[i]
		width := float64(letterWidth * utf8.RuneCountInString(text))
		for _, side := range []struct {
			anchor    string
			direction float64
		}{{"start", 1}, {"end", -1}} {
			near := point{at.X + 8*side.direction, at.Y}
			room := boxAround([]point{near, {near.X + width*side.direction, at.Y}}).grown(0, letterHeight/2)
			if room.low.X > s.Frame.X.From && room.high.X < s.Frame.Width && !slices.ContainsFunc(taken, room.overlaps) {
				taken, captions = append(taken, room), append(captions, caption{near, text, side.anchor})
				break
			}
		}
	}
	return captions
}

func (b box) overlaps(other box) bool {
	return b.low.X < other.high.X && other.low.X < b.high.X && b.low.Y < other.high.Y && other.low.Y < b.high.Y
}

// stylesAt gives clusters at these centres different styles, as far as those
// last. Of the colours used least, each takes the one used furthest from it.
func stylesAt(centres []point) []style {
	var users [len(colours)][]point
	styles := make([]style, len(centres))
	for series, centre := range centres {
		round := series / len(colours)
		best, clearest := 0, -1.0
		for colour, others := range users {
			if len(others) > round {
				continue
			}
			clearance := math.Inf(1)
			for _, other := range others[max(0, round-2*len(shapes)):] {
				clearance = min(clearance, math.Hypot(centre.X-other.X, centre.Y-other.Y))
			}
			if clearance > clearest {
				best, clearest = colour, clearance
			}
		}
		users[best] = append(users[best], centre)
		styles[series] = style{colours[best], shapes[(best+round)%len(shapes)]}
	}
	return styles
}
