package report

import (
	"math"
	"slices"
)

// reach is how far outside the clusters, in multiples of their extent, an
// outlier still widens the picture.
const reach = 2.0

// scatter is the map of all objects.
type scatter struct {
	Frame  frame
	Remark string
	// Pinned counts the objects drawn at the edge, as they lie far beyond it.
	Pinned int
	// MarkerScale shrinks the markers of a crowded picture.
	MarkerScale float64
	Captions    []caption
	pixels      []point
}

type box struct{ low, high point }

func boxAround(points []point) box {
	if len(points) == 0 {
		return box{}
	}
	b := box{points[0], points[0]}
	for _, p := range points {
		b = box{point{min(b.low.X, p.X), min(b.low.Y, p.Y)}, point{max(b.high.X, p.X), max(b.high.Y, p.Y)}}
	}
	return b
}

func (b box) size() point { return point{b.high.X - b.low.X, b.high.Y - b.low.Y} }

func (b box) grown(x, y float64) box {
	return box{point{b.low.X - x, b.low.Y - y}, point{b.high.X + x, b.high.Y + y}}
}

func (b box) excludes(p point) bool {
	return p.X < b.low.X || p.X > b.high.X || p.Y < b.low.Y || p.Y > b.high.Y
}

func newScatter(r Result, about About) scatter {
	placed := place(r, about)
	height := 520.0
	if clusters, _ := r.Members(); len(clusters) > len(colours) {
		height = 680 // as tall as the legend beside it
	}
	s := scatter{
		Frame:       newFrame(760, height, placed.xName, placed.yName),
		Remark:      placed.remark,
		MarkerScale: min(1, max(0.3, math.Pow(150/float64(len(r.Labels)+1), 0.22))),
	}
	view := s.fit(placed, framed(r))
	s.Frame.X = s.Frame.X.linear(view.low.X, view.high.X, view.size().X/10)
	s.Frame.Y = s.Frame.Y.linear(view.low.Y, view.high.Y, 0)
	if placed.flat {
		s.Frame.Y.Ticks = nil
	}
	for _, p := range placed.points {
		if view.excludes(p) {
			s.Pinned++
		}
		s.pixels = append(s.pixels, point{s.Frame.X.at(p.X), s.Frame.Y.at(p.Y)})
	}
	s.Captions = s.captions(r)
	return s
}

// fit returns the part of the plane to show: the core objects and those near
// them. Both axes have one scale, so that distances look as they are, unless
// that would leave a mere stripe.
func (s *scatter) fit(placed placement, core []int) box {
	var points []point
	for _, i := range core {
		points = append(points, placed.points[i])
	}
	inner := boxAround(points)
	room := reach * max(inner.size().X, inner.size().Y)
	view := boxAround(slices.DeleteFunc(slices.Clone(placed.points), inner.grown(room, room).excludes))
	if view.size() == (point{}) {
		view = boxAround(placed.points)
	}
	view = view.grown(view.size().X/25, view.size().Y/25)
	if view.size() == (point{}) {
		view = view.grown(1, 1)
	}
	if placed.flat {
		view.low.Y, view.high.Y = -1, 2
		return view
	}
	width, height := s.Frame.X.pixels(), s.Frame.Y.pixels()
	x, y := view.size().X/width, view.size().Y/height
	if min(x, y) > 0 && max(x, y) > 4*min(x, y) {
		s.Remark += " The two axes have different scales."
		return view
	}
	return view.grown((max(x, y)-x)*width/2, (max(x, y)-y)*height/2)
}

// centre returns the pixel at the median of some objects, of which there is one
// at least.
func (s *scatter) centre(objects []int) point {
	var xs, ys []float64
	for _, i := range objects {
		xs, ys = append(xs, s.pixels[i].X), append(ys, s.pixels[i].Y)
	}
	slices.Sort(xs)
	slices.Sort(ys)
	return point{xs[len(xs)/2], ys[len(ys)/2]}
}
