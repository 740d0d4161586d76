package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/spec"
)

// Cell is one checked result of a sweep.
type Cell struct {
	Result
	// Central marks, for each k, the penalty around which the others vary.
	Central bool
}

// UniformPenalty returns the penalty that all objects share, if they do.
func (r Result) UniformPenalty() (penalty int64, uniform bool) {
	penalties := slices.Compact(r.stated().Penalties())
	if len(penalties) != 1 {
		return 0, len(penalties) == 0
	}
	return penalties[0], true
}

// Penalty describes the penalty in the user's units.
func (r Result) Penalty() string {
	in := r.stated()
	if penalty, uniform := r.UniformPenalty(); uniform {
		return spec.Decimal(penalty, in.Precision())
	}
	return spec.Decimal(slices.Min(in.Penalties()), in.Precision()) + " to " + spec.Decimal(slices.Max(in.Penalties()), in.Precision())
}

// Outliers counts the objects left out.
func (r Result) Outliers() int {
	_, outliers := r.Members()
	return len(outliers)
}

// Sweep is the cells of a sweep, in order of k, then of penalty.
type Sweep struct {
	Problem Problem
	Cells   []Cell
}

// Table has a row of headings, and then one for each cell.
func (s Sweep) Table() [][]string {
	table := [][]string{{"k", "penalty", "outliers", "cost", "lower bound", "gap"}}
	for _, c := range s.Cells {
		table = append(table, []string{fmt.Sprint(c.Instance.K()), c.Penalty(), fmt.Sprint(c.Outliers()), c.Padded(c.Cost), c.Padded(c.Bound), c.Gap()})
	}
	return table
}

// WritePage writes the plots, with the suggestion.
func (s Sweep) WritePage(w io.Writer) error {
	about := s.Problem.about(Problem.DataFacts)
	at, reason := s.Suggest()
	if about.Suggestion = "None. " + reason; at >= 0 {
		about.Suggestion = fmt.Sprintf("k = %d, penalty %s. %s", s.Cells[at].Instance.K(), s.Cells[at].Penalty(), reason)
	}
	return WriteSweep(w, about, s.Cells)
}

// byK groups cells that are in order of k.
func byK(cells []Cell) (groups [][]Cell) {
	for i, cell := range cells {
		if i == 0 || cellK(cell) != cellK(cells[i-1]) {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], cell)
	}
	return groups
}

// sweepPage is what pages/sweep.html shows.
type sweepPage struct {
	About
	Cells  []Cell
	Charts []lineChart
}

type lineChart struct {
	Title, Advice string
	Frame         frame
	Lines         []line
}

type line struct {
	style
	Name string
	// Path joins the marks, and Band reaches from them down to their bounds.
	Path, Band string
	Marks      []mark
}

type mark struct {
	point
	Title string
}

// measure reads a value off a cell.
type measure func(Cell) float64

func cellK(c Cell) float64        { return float64(c.Instance.K()) }
func cellCost(c Cell) float64     { return c.float(c.Cost) }
func cellBound(c Cell) float64    { return c.float(c.Bound) }
func cellOutliers(c Cell) float64 { return float64(c.Outliers()) }
func cellPenalty(c Cell) float64 {
	penalty, _ := c.UniformPenalty()
	return c.float(penalty)
}

// WriteSweep writes one HTML page that needs no network. The cells are in
// order of k, then of penalty.
func WriteSweep(w io.Writer, about About, cells []Cell) error {
	byK, central := byK(cells), slices.DeleteFunc(slices.Clone(cells), func(c Cell) bool { return !c.Central })
	page := sweepPage{About: about, Cells: cells}
	if len(central) > 1 {
		page.Charts = append(page.Charts, chartByK(central))
	}
	if len(central) < 2 || len(cells) > len(byK) {
		page.Charts = append(page.Charts, chartsByPenalty(cells, byK)...)
	}
	return render(w, "sweep.html", page)
}

func chartByK(cells []Cell) lineChart {
	chart := lineChart{
		Title:  "Choose k",
		Advice: "Even random clusters cost about 1/k as much as one, so this shows cost × k, for the rows marked in the table. Look for the k after which it flattens.",
		Frame:  newFrame(1080, 260, "k", "cost × k"),
	}
	cost := func(c Cell) float64 { return cellCost(c) * cellK(c) }
	bound := func(c Cell) float64 { return cellBound(c) * cellK(c) }
	low, high := extent(cells, cellK)
	chart.Frame.X = chart.Frame.X.linear(low-0.3, high+0.3, 1)
	_, high = extent(cells, cost)
	chart.Frame.Y = chart.Frame.Y.linear(0, 1.08*high, 0)
	chart.Lines = []line{chart.newLine(style{outlierStyle.Colour, "circle"}, cells, cellK, cost, bound)}
	return chart
}

func chartsByPenalty(cells []Cell, byK [][]Cell) []lineChart {
	outliers := lineChart{
		Title:  "Choose the penalty",
		Advice: "Where a line is level, the number of outliers does not depend on the exact penalty.",
		Frame:  newFrame(520, 380, "penalty", "outliers"),
	}
	costs := lineChart{
		Title:  "Cost and lower bound",
		Advice: "The best possible cost lies in the shaded band under each line, which may be too thin to see.",
		Frame:  newFrame(520, 380, "penalty", "cost"),
	}
	outliers.Frame.X = outliers.Frame.X.log(extent(cells, cellPenalty))
	costs.Frame.X = outliers.Frame.X
	_, most := extent(cells, cellOutliers)
	outliers.Frame.Y = outliers.Frame.Y.linear(-0.03*most, 1.05*most, 1)
	lowest, _ := extent(cells, cellBound)
	_, highest := extent(cells, cellCost)
	costs.Frame.Y = costs.Frame.Y.log(lowest, highest)
	styles := stylesAt(make([]point, len(byK)))
	for series, row := range byK {
		name := fmt.Sprintf("k = %d", row[0].Instance.K())
		outliers.Lines = append(outliers.Lines, outliers.newLine(styles[series], row, cellPenalty, cellOutliers, cellOutliers))
		costs.Lines = append(costs.Lines, costs.newLine(styles[series], row, cellPenalty, cellCost, cellBound))
		outliers.Lines[series].Name, costs.Lines[series].Name = name, name
	}
	return []lineChart{outliers, costs}
}

func (c lineChart) newLine(look style, cells []Cell, x, y, floor measure) line {
	l := line{style: look}
	var top, bottom []string
	for _, cell := range cells {
		at := point{c.Frame.X.at(x(cell)), c.Frame.Y.at(y(cell))}
		top = append(top, at.String())
		bottom = append(bottom, point{at.X, c.Frame.Y.at(floor(cell))}.String())
		l.Marks = append(l.Marks, mark{at, fmt.Sprintf("k = %d, penalty %s: %s, cost %s, bound %s",
			cell.Instance.K(), cell.Penalty(), Count(cell.Outliers(), "outlier"), cell.Decimal(cell.Cost), cell.Decimal(cell.Bound))})
	}
	slices.Reverse(bottom)
	l.Path, l.Band = strings.Join(top, " "), strings.Join(append(top, bottom...), " ")
	return l
}

func extent(cells []Cell, value measure) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, cell := range cells {
		low, high = min(low, value(cell)), max(high, value(cell))
	}
	return low, high
}
