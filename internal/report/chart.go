package report

import (
	"fmt"
	"math"
	"strconv"
)

// The room around a chart's plotting area, for its ticks and titles.
const (
	marginLeft   = 64
	marginRight  = 16
	marginTop    = 12
	marginBottom = 46
)

// frame is the size and the two axes of an SVG chart.
type frame struct {
	Width, Height float64
	X, Y          axis
}

// axis maps the values from low to high onto the pixels From to To.
type axis struct {
	Name        string
	From, To    float64
	Ticks       []tick
	low, high   float64
	logarithmic bool
}

type tick struct {
	At    float64
	Label string
}

func newFrame(width, height float64, xName, yName string) frame {
	return frame{
		Width: width, Height: height,
		X: axis{Name: Shorten(xName, 60), From: marginLeft, To: width - marginRight},
		Y: axis{Name: Shorten(yName, 50), From: height - marginBottom, To: marginTop},
	}
}

// Middle returns the pixel half way along the axis.
func (a axis) Middle() float64 { return (a.From + a.To) / 2 }

func (a axis) pixels() float64 { return math.Abs(a.To - a.From) }

// at returns the pixel of a value, or the nearer end if it is out of range.
func (a axis) at(value float64) float64 {
	share := (value - a.low) / (a.high - a.low)
	if a.logarithmic {
		share = math.Log(value/a.low) / math.Log(a.high/a.low)
	}
	if math.IsNaN(share) {
		share = 0.5
	}
	return math.Round(10*(a.From+min(1, max(0, share))*(a.To-a.From))) / 10
}

// linear spans a range, with round ticks that are at least finest apart.
func (a axis) linear(low, high, finest float64) axis {
	if high <= low {
		high = low + max(1, math.Abs(low))
	}
	a.low, a.high, a.Ticks = low, high, nil
	wanted := max(finest, (high-low)*48/a.pixels())
	step := math.Pow(10, math.Floor(math.Log10(wanted)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= wanted {
			step *= factor
			break
		}
	}
	for count := range int(a.pixels()/48) + 1 {
		if value := (math.Ceil(low/step) + float64(count)) * step; value <= high {
			a.Ticks = append(a.Ticks, tick{a.at(value), tickLabel(value)})
		}
	}
	return a
}

// log spans a positive range on a logarithmic scale, if it is wide enough to
// need one.
func (a axis) log(low, high float64) axis {
	if low <= 0 || high < 10*low {
		room := (high - low) / 20
		return a.linear(max(0, low-room), high+room, 0)
	}
	a.low, a.high, a.logarithmic = low/1.15, high*1.15, true
	for exponent := int(math.Floor(math.Log10(a.low))); exponent <= int(math.Log10(a.high)); exponent++ {
		for _, factor := range []float64{1, 2, 5} {
			value := factor * math.Pow10(exponent)
			crowded := len(a.Ticks) > 0 && math.Abs(a.at(value)-a.Ticks[len(a.Ticks)-1].At) < 30
			if value >= a.low && value <= a.high && !crowded {
				a.Ticks = append(a.Ticks, tick{a.at(value), tickLabel(value)})
			}
		}
	}
	return a
}

func tickLabel(value float64) string {
	suffix := ""
	switch size := math.Abs(value); {
	case size == 0:
		return "0"
	case size >= 1e12:
	case size >= 1e9:
		value, suffix = value/1e9, "G"
	case size >= 1e6:
		value, suffix = value/1e6, "M"
	case size >= 1e4:
		value, suffix = value/1e3, "k"
	}
	return strconv.FormatFloat(value, 'g', 9, 64) + suffix
}

// The colours are six of Okabe and Ito's and Tol's indigo, all designed for
// colour blindness. With the shapes, they tell 28 series apart.
var (
	colours = [...]string{"#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288"}
	shapes  = [...]string{"circle", "square", "triangle", "diamond"}
)

// style is the look of one series.
type style struct{ Colour, Shape string }

var outlierStyle = style{"#1b1f24", "cross"}

func (p point) String() string { return fmt.Sprintf("%g,%g", p.X, p.Y) }
